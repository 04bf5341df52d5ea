//! Finding the nodes of a graph that no walk can tell apart.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::{Graph, NodeId};

/// A class for each node. Two share one if their headings are equal and their parts pairwise share
/// one.
///
/// When a class splits, its largest piece keeps its number, so a node moves at most log n times.
pub(super) fn classes<H: Ord>(graph: &Graph, heading: impl Fn(NodeId) -> H) -> Vec<usize> {
    let mut mentions = vec![Vec::new(); graph.nodes.len()];
    let mut pieces = BTreeMap::<_, Vec<_>>::new();
    for (id, node) in graph.nodes.iter().enumerate() {
        node.children().enumerate().for_each(|(part, child)| mentions[child].push((id, part)));
        pieces.entry((heading(id), node.children().len())).or_default().push(id);
    }
    let mut partition = Partition {
        class: vec![0; graph.nodes.len()],
        members: vec![(0..graph.nodes.len()).collect()],
        moved: Vec::new(),
    };
    partition.split(0, pieces.into_values().collect());
    while !partition.moved.is_empty() {
        let mut changes = BTreeMap::<_, Vec<_>>::new();
        for child in mem::take(&mut partition.moved) {
            for &(parent, part) in &mentions[child] {
                changes.entry(parent).or_default().push((part, partition.class[child]));
            }
        }
        let mut splits = BTreeMap::<_, BTreeMap<_, Vec<_>>>::new();
        for (parent, mut change) in changes {
            change.sort_unstable();
            splits
                .entry(partition.class[parent])
                .or_default()
                .entry(change)
                .or_default()
                .push(parent);
        }
        for (class, pieces) in splits {
            partition.split(class, pieces.into_values().collect());
        }
    }
    partition.class
}

struct Partition {
    class: Vec<usize>,
    members: Vec<BTreeSet<NodeId>>,
    /// Those whose parents have yet to hear of their new class.
    moved: Vec<NodeId>,
}

impl Partition {
    /// Splits a class into these pieces and the rest.
    fn split(&mut self, class: usize, pieces: Vec<Vec<NodeId>>) {
        pieces.iter().flatten().for_each(|id| _ = self.members[class].remove(id));
        for piece in pieces {
            let mut piece = BTreeSet::from_iter(piece);
            if piece.len() > self.members[class].len() {
                mem::swap(&mut piece, &mut self.members[class]);
            }
            if !piece.is_empty() {
                piece.iter().for_each(|&id| self.class[id] = self.members.len());
                self.moved.extend(&piece);
                self.members.push(piece);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shape::{Form, Node, Part, ROOT};

    #[test]
    fn the_classes_are_those_of_refining_every_pair_until_nothing_changes() {
        let mut state = 1u32;
        let mut below = |count: usize| {
            state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (state >> 16) as usize % count
        };
        for count in (1..25).cycle().take(600) {
            let node = |_| {
                let (arity, mut node) = ([1, 1, 1, 2, 0][below(5)], Node::new(Form::Product, ROOT));
                node.parts
                    .resize_with(arity, || Part { node: below(count), ..Part::unknown(vec![]) });
                node
            };
            let graph = Graph { nodes: (0..count).map(node).collect() };
            let pairs = (0..count).flat_map(|a| (0..count).map(move |b| (a, b)));
            let mut alike = BTreeSet::from_iter(pairs.clone());
            for _ in 0..count {
                let before = alike.clone();
                alike.retain(|&(a, b)| {
                    let (left, right) = (graph[a].children(), graph[b].children());
                    (a % 7 == 0, left.len()) == (b % 7 == 0, right.len())
                        && left.zip(right).all(|pair| before.contains(&pair))
                });
            }
            let class = classes(&graph, |id| id % 7 == 0);
            assert!(pairs.filter(|&(a, b)| class[a] == class[b]).eq(alike));
        }
    }
}
