//! A value of a shape, without its Rust type. The codec itself never builds one; tracing,
//! sampling and dense numbers do.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;

use crate::ground::scalar::Scalar;
use crate::ground::value::Value;
use crate::shape::{Form, Graph, NodeId, Place};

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

    /// Whether a `Value` in it has more than a few levels.
    pub fn holds_deep_value(&self) -> bool {
        fn passes(value: &Value, levels: u32) -> bool {
            let is_deep = |part| levels == 0 || passes(part, levels - 1);
            match value {
                Value::Some(inner) => is_deep(inner),
                Value::Seq(items) => items.iter().any(is_deep),
                Value::Map(entries) => entries.values().any(is_deep),
                _ => false,
            }
        }
        match self {
            Self::Any(value) => passes(value, 8),
            _ => self.parts().iter().any(Self::holds_deep_value),
        }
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
}
