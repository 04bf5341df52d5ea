//! A type's shape: the signature of its term algebra, and all that both directions derive from it.

mod analysis;
mod dense;
mod display;
mod fingerprint;
mod graph;
mod slot;
mod tree;

use alloc::boxed::Box;
use alloc::vec::Vec;

use once_cell::race::OnceBox;

pub(crate) use analysis::{Facts, Size};
pub(crate) use dense::Counts;
pub use fingerprint::Fingerprint;
pub(crate) use graph::{Form, Graph, Int, Node, NodeId, Part, Place, ROOT, VARIANT_NAME};
pub(crate) use slot::{Hook, KeyCode, Mode, Op, Slot, label};
pub(crate) use tree::Tree;

use crate::learning::trace::{Samples, Subject};

pub(crate) struct Shape {
    pub graph: Graph,
    /// By node.
    pub facts: Vec<Facts>,
    /// The root's comes first.
    pub slots: Vec<Slot>,
    /// Values that the type accepts, found when they are first needed.
    samples: OnceBox<Samples>,
    counts: OnceBox<Option<Counts>>,
}

impl Shape {
    pub fn new(graph: Graph) -> Self {
        let facts = analysis::analyse(&graph);
        let slots = slot::lay_out(&graph, &facts);
        Self { graph, facts, slots, samples: OnceBox::new(), counts: OnceBox::new() }
    }

    /// `subject` is the type that was traced.
    pub fn samples(&self, subject: Subject) -> &Samples {
        self.samples.get_or_init(|| Box::new(Samples::complete(subject, &self.graph, &[])))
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
        let facts = self.facts_of(self.root());
        let most = usize::try_from(facts.longest.div_ceil(8)).ok().filter(|_| !facts.is_infinite());
        most.and_then(|most| bytes.get(..most)).unwrap_or(bytes)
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
