//! Changing as little of a tree as makes its type accept it.

use alloc::format;
use alloc::vec::Vec;

use super::entropy::Entropy;
use super::nearby;
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::value::Value;
use crate::learning::trace::{Samples, Subject};
use crate::shape::Tree;
use crate::shape::{Form, Graph, Place};

/// The most leaves of a sample that are drawn afresh: each costs a run of `Deserialize`.
const MOST_REDRAWN: usize = 32;

pub(super) struct Repairer<'a, 'e> {
    pub subject: Subject,
    pub graph: &'a Graph,
    pub samples: &'a Samples,
    pub entropy: Entropy<'e>,
}

impl Repairer<'_, '_> {
    fn offer(&self, place: Place, tree: &Tree) -> Result<()> {
        let outcome = self.subject.offer(self.graph, self.samples, place, tree);
        outcome
            .unwrap_or_else(|| Err(Error::new(ErrorKind::Refused, "an earlier part has no sample")))
    }

    pub fn repair(&mut self, place: Place, tree: &mut Tree) -> Result<()> {
        let Err(refusal) = self.offer(place, tree) else { return Ok(()) };
        let in_parts = self.repair_parts(place, tree);
        if in_parts.is_ok() && !tree.parts().is_empty() && self.offer(place, tree).is_ok() {
            return Ok(());
        }
        let samples = self.samples.all(place);
        let nearby = nearby::candidates(
            self.graph[self.graph.at(place)].form(),
            tree,
            samples.first(),
            &mut self.entropy,
        );
        if let Some(accepted) = nearby.into_iter().find(|tree| self.offer(place, tree).is_ok()) {
            *tree = accepted;
        } else if let Some(sample) = self.choose(place, tree) {
            *tree = self.redrawn(place, sample);
        } else {
            in_parts?;
            return Err(refusal.restate(ErrorKind::Refused, |cause| {
                format!("no accepted value is known ({cause}); add one with `Codec::with_sample`")
            }));
        }
        Ok(())
    }

    /// A collection drops what cannot be repaired.
    fn repair_parts(&mut self, place: Place, tree: &mut Tree) -> Result<()> {
        let (graph, node) = (self.graph, self.graph.at(place));
        if graph[node].form().is_collection() {
            let mut kept = Vec::new();
            for entry in tree.parts_mut().chunks_mut(graph[node].parts.len()) {
                let mut parts = entry.iter_mut().enumerate();
                if parts.all(|(part, tree)| self.repair(Place { node, part }, tree).is_ok()) {
                    kept.extend_from_slice(entry);
                }
            }
            *tree = Tree::list(kept);
            return Ok(());
        }
        (0..tree.parts().len()).try_for_each(|index| {
            let part = tree.place_of(graph, node, index);
            let repaired = self.repair(part, &mut tree.parts_mut()[index]);
            repaired.map_err(|error| error.inside(graph.segment(part)))
        })
    }

    /// One of the place's samples; for an adjacently tagged enum, the one with the same tag.
    fn choose(&mut self, place: Place, tree: &Tree) -> Option<Tree> {
        let samples = self.samples.all(place);
        let is_adjacent = self.graph.is_adjacently_tagged(self.graph.at(place));
        let same_tag =
            samples.iter().find(|sample| is_adjacent && sample.parts()[0] == tree.parts()[0]);
        same_tag.or_else(|| samples.get(self.entropy.below(samples.len().max(1)))).cloned()
    }

    /// A sample of a self-describing type is all zeros, so each leaf is drawn from the input instead,
    /// as far as the type allows.
    fn redrawn(&mut self, place: Place, mut sample: Tree) -> Tree {
        let node = self.graph.at(place);
        let is_adjacent = self.graph.is_adjacently_tagged(node);
        let content = if is_adjacent { &sample.parts()[1] } else { &sample };
        let (Tree::Any(value), true) =
            (content, is_adjacent || self.graph[node].form() == Form::Any)
        else {
            return sample;
        };
        let mut value = Value::clone(value);
        for index in 0..MOST_REDRAWN {
            let mut changed = value.clone();
            let Some(leaf) = nearby::leaves(&mut changed).into_iter().nth(index) else { break };
            nearby::redraw(leaf, &mut self.entropy);
            let content = Tree::any(changed.clone());
            let tree = if is_adjacent { sample.with_part(1, content) } else { content };
            if self.offer(place, &tree).is_ok() {
                (value, sample) = (changed, tree);
            }
        }
        sample
    }
}
