//! A value of a shape, without its Rust type. The codec itself never builds one; tracing,
//! sampling and dense numbers do.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;

use crate::codes::decode::{Decoder, Opened};
use crate::ground::error::Result;
use crate::ground::scalar::Scalar;
use crate::ground::value::Value;
use crate::shape::{Form, Graph, NodeId, Place, Slot};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Tree {
    Scalar(Scalar),
    /// Static where possible, so that borrowing types can take it.
    Text(Cow<'static, str>),
    Bytes(Cow<'static, [u8]>),
    Any(Arc<Value>),
    /// A variant of an enum or an option, by its position.
    Variant(usize, Box<Tree>),
    /// Fields, elements, members, or keys and values in turn.
    List(Arc<Vec<Tree>>),
}

impl Tree {
    pub const UNIT: Self = Self::Scalar(Scalar::Unit);

    pub fn variant(index: usize, payload: Self) -> Self {
        Self::Variant(index, Box::new(payload))
    }

    pub fn list(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::List(Arc::new(parts.into_iter().collect()))
    }

    pub fn any(value: Value) -> Self {
        Self::Any(Arc::new(value))
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Variant(_, payload) => core::slice::from_ref(payload),
            Self::List(parts) => parts,
            _ => &[],
        }
    }

    pub fn parts_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Variant(_, payload) => core::slice::from_mut(payload),
            Self::List(parts) => Arc::make_mut(parts).as_mut_slice(),
            _ => &mut [],
        }
    }

    /// A copy with another part at `index`.
    pub fn with_part(&self, index: usize, part: Self) -> Self {
        let mut tree = self.clone();
        tree.parts_mut()[index] = part;
        tree
    }

    /// Where the part at `index` stands, if this is a value of `node`.
    pub fn place_of(&self, graph: &Graph, node: NodeId, index: usize) -> Place {
        match *self {
            Self::Variant(part, _) => Place { node, part },
            _ => Place { node, part: index % graph[node].parts.len() },
        }
    }

    /// Whether this is a value of `node`.
    pub fn fits(&self, graph: &Graph, node: NodeId) -> bool {
        let (form, arity) = (graph[node].form(), graph[node].parts.len());
        let is_of_form = match (self, form) {
            (Self::Scalar(scalar), _) => scalar.form() == form,
            (Self::Text(_), Form::Text)
            | (Self::Bytes(_), Form::Bytes)
            | (Self::Any(_), Form::Any) => true,
            (Self::Variant(variant, _), _) => form.is_sum() && *variant < arity,
            (Self::List(fields), Form::Product) => fields.len() == arity,
            (Self::List(parts), _) => form.is_collection() && parts.len() % arity == 0,
            _ => false,
        };
        let mut parts = self.parts().iter().enumerate();
        is_of_form
            && parts
                .all(|(index, part)| part.fits(graph, graph.at(self.place_of(graph, node, index))))
    }

    /// A copy with each scalar changed.
    pub fn map_scalars(&self, change: &impl Fn(Scalar) -> Scalar) -> Self {
        match self {
            Self::Scalar(scalar) => Self::Scalar(change(*scalar)),
            Self::Variant(index, payload) => Self::variant(*index, payload.map_scalars(change)),
            Self::List(parts) => Self::list(parts.iter().map(|part| part.map_scalars(change))),
            _ => self.clone(),
        }
    }

    pub fn read<'s>(decoder: &mut Decoder<'_, 's, '_>, slot: &'s Slot) -> Result<Self> {
        if slot.form == Form::Any {
            return decoder.read(slot).map(Self::any);
        }
        decoder.check_inhabited(slot)?;
        let mut parts = Vec::new();
        let opened = decoder.walk(slot, &mut |decoder, part| {
            parts.push(Self::read(decoder, part)?);
            Ok(())
        })?;
        Ok(match opened {
            Opened::Scalar(scalar) => Self::Scalar(scalar),
            Opened::Text(slot) => match decoder.text(slot) {
                "" => Self::Text("".into()),
                text => Self::Text(Cow::Owned(text.into())),
            },
            Opened::Bytes(slot) => match decoder.bytes(slot) {
                [] => Self::Bytes(Cow::Borrowed(&[])),
                bytes => Self::Bytes(Cow::Owned(bytes.into())),
            },
            Opened::None => Self::variant(0, Self::UNIT),
            Opened::Some(payload) | Opened::Variant(payload) => {
                Self::variant(payload.part as usize, parts.swap_remove(0))
            }
            Opened::Items(..) | Opened::Entries(_) => Self::list(parts),
        })
    }
}
