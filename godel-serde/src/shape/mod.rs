//! A type's shape: the signature of its term algebra, and all that both directions derive from it.

mod analysis;
mod dense;
mod display;
mod fingerprint;
mod graph;
mod label;
mod layout;
mod partition;
pub(crate) mod portable;
mod slot;
mod tree;

use alloc::boxed::Box;
use alloc::vec::Vec;

pub(crate) use analysis::{Facts, Size, components, on_cycles};
pub(crate) use dense::{Counts, Dense};
pub use fingerprint::Fingerprint;
pub(crate) use graph::{Graph, Node, NodeId, Part, Place, Presence, ROOT};
pub(crate) use label::Label;
use once_cell::race::OnceBox;
pub(crate) use slot::{Hook, KeyCode, Mode, Op, Slot};
pub(crate) use tree::Tree;

use crate::ground::error::Segment;
pub(crate) use crate::ground::form::{Form, Int};
use crate::ground::name::Name;

/// The name of a variant's own struct or tuple, to which serde gives none.
pub(crate) const VARIANT_NAME: &str = "_";

/// The name of the newtype that says that a collection has no order.
pub(crate) const UNORDERED: &str = "$godel_serde::unordered";

/// Plain data, which never changes once it is made.
pub(crate) struct Shape {
    pub graph: Graph,
    /// By node.
    pub facts: Vec<Facts>,
    /// The root's comes first.
    pub slots: Vec<Slot>,
    pub has_unfaithful: bool,
    /// Whether any part of it is.
    pub is_recursive: bool,
}

impl Shape {
    pub fn new(graph: Graph) -> Self {
        let facts = analysis::analyse(&graph);
        let slots = layout::lay_out(&graph, &facts);
        let has_unfaithful = slots.iter().any(|slot| slot.unfaithful);
        let is_recursive = slots.iter().any(|slot| slot.recursive);
        Self { has_unfaithful, is_recursive, graph, facts, slots }
    }

    /// A shape whose products and enums take no type at its word.
    pub fn for_any_type(graph: Graph) -> Self {
        let mut shape = Self::new(graph);
        for slot in &mut shape.slots {
            slot.op = match slot.op {
                Op::Fields => Op::TheirFields,
                Op::Enum | Op::RecursiveEnum => Op::TheirEnum,
                Op::FinalEnum => Op::Other,
                op => op,
            };
            (slot.exact_fields, slot.has_units_alone) = (u32::MAX, false);
        }
        shape
    }

    /// The shape of `Value`: one node.
    #[inline]
    pub fn of_value() -> &'static Self {
        static SHAPE: OnceBox<Shape> = OnceBox::new();
        SHAPE.get_or_init(|| {
            let mut graph = Graph::empty();
            graph.nodes.push(Node { faithful: true, ..Node::new(Form::Any, ROOT) });
            graph.nodes[ROOT.node].parts[ROOT.part].node = 1;
            Box::new(Self::new(graph))
        })
    }

    /// The name of a field or a variant.
    #[inline]
    pub fn name_of(&self, slot: &Slot) -> Option<&Name> {
        let part = self.graph[slot.parent as usize].parts.get(slot.part as usize)?;
        part.names.get(part.own_name)
    }

    /// The step from a slot's parent, for an error's path.
    pub fn segment(&self, slot: &Slot) -> Segment {
        self.name_of(slot).cloned().map_or(Segment::Index(slot.part.into()), Segment::Name)
    }

    #[inline(always)]
    pub fn root(&self) -> &Slot {
        &self.slots[0]
    }

    #[inline]
    pub fn facts_of(&self, slot: &Slot) -> &Facts {
        &self.facts[slot.node as usize]
    }

    #[inline]
    pub fn node_of(&self, slot: &Slot) -> &Node {
        &self.graph.nodes[slot.node as usize]
    }

    #[inline]
    pub fn children(&self, slot: &Slot) -> &[Slot] {
        slot.children(&self.slots)
    }

    #[inline]
    pub fn key_code(&self, key: &Slot) -> KeyCode {
        KeyCode::new(key.form, self.facts_of(key).size)
    }

    /// The input less what a finite type cannot reach. Carries go upward, so that changes no bit
    /// that is read.
    pub fn readable_part<'b>(&self, bytes: &'b [u8]) -> &'b [u8] {
        self.max_len().and_then(|most| bytes.get(..most)).unwrap_or(bytes)
    }

    /// The most bits of an element, if the root is a sequence of small finite ones. Such a message can
    /// be read from start to end in steps of a known size.
    pub fn stride(&self) -> Option<u64> {
        let root = self.root();
        let element =
            self.facts_of(self.children(root).first().filter(|_| root.form == Form::Seq)?);
        let is_finite = matches!(element.size, Size::Finite(1..)) && root.is_final();
        (is_finite && (1..=1 << 13).contains(&element.longest)).then_some(element.longest)
    }

    /// The most bytes of a message, unless the shape is infinite or vast.
    pub fn max_len(&self) -> Option<usize> {
        let facts = self.facts_of(self.root());
        let bits = match facts.size {
            Size::Finite(0) => 0,
            Size::Finite(_) if facts.longest < u64::MAX => facts.longest,
            _ => return None,
        };
        bits.div_ceil(8).try_into().ok()
    }

    /// Takes a level for a typed collection, unless it can only be empty and so takes no bits.
    #[inline]
    pub fn enter_collection(&self, slot: &Slot, depth: &mut u32) -> bool {
        let is_open = u64::from(*depth) >= self.facts_of(slot).silent_below;
        *depth -= u32::from(is_open && slot.recursive);
        is_open
    }

    /// Whether a sequence's elements take no bits with `depth` levels left, and their width if it
    /// is fixed.
    #[inline]
    pub fn element_width(&self, sequence: &Slot, depth: u32) -> (bool, Option<u64>) {
        match sequence.form {
            Form::Any => (false, None),
            Form::Bytes => (false, Some(8)),
            _ => {
                let parts = || self.children(sequence).iter().map(|part| self.facts_of(part));
                let silent = parts().all(|part| u64::from(depth) < part.silent_below);
                (silent, parts().map(|part| part.width).sum())
            }
        }
    }
}
