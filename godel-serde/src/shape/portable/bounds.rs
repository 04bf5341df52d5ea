//! How large a schema may be, and how deep its values can nest.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt::Display;

use crate::ground::error::{Error, ErrorKind, Result};
use crate::shape::analysis::{analyse, components};
use crate::shape::{Facts, Form, Graph, NodeId, ROOT, Shape};

/// Of all nodes together. An alias counts as one more.
const MOST_PARTS: usize = 1 << 18;
const MOST_BYTES: usize = 4 << 20;
const LONGEST_NAME: usize = 1024;

/// A few nodes that each hold the next twice make a value that no machine can go through.
const LARGEST_LEAST_VALUE: u64 = 1 << 24;

#[cold]
fn too_large(what: impl Display) -> Error {
    Error::new(
        ErrorKind::Limit,
        format_args!(
            "the schema is too large: {what}; for such a type use `godel_serde::any`, which needs \
             no schema"
        ),
    )
}

pub(super) fn check_parts(count: usize) -> Result<()> {
    match count {
        ..=MOST_PARTS => Ok(()),
        _ => Err(too_large(format_args!("it has more than {MOST_PARTS} parts"))),
    }
}

pub(super) fn check_len(bytes: usize) -> Result<()> {
    match bytes {
        ..=MOST_BYTES => Ok(()),
        _ => Err(too_large(format_args!("it has more than {MOST_BYTES} bytes"))),
    }
}

pub(super) fn check(graph: &Graph) -> Result<()> {
    let parts = || graph.nodes[1..].iter().flat_map(|node| &node.parts);
    check_parts(parts().map(|part| part.names.len().max(1)).sum())?;
    if parts().flat_map(|part| &part.names).any(|name| name.len() > LONGEST_NAME) {
        return Err(too_large(format_args!("a name has more than {LONGEST_NAME} bytes")));
    }
    check_len(super::bytes::write(graph, u32::MAX).len())?;
    let facts = analyse(graph);
    let mut sizes = vec![1u64; facts.len()];
    for id in upward(graph, &facts).0 {
        let node = &graph[id];
        sizes[id] += match facts[id].choices.first() {
            Some(&least) => sizes[node.parts[least].node],
            None if node.form() == Form::Product => node.children().map(|part| sizes[part]).sum(),
            None => 0,
        };
        if sizes[id] > LARGEST_LEAST_VALUE {
            let what = format_args!("a least value has more than {LARGEST_LEAST_VALUE} parts");
            return Err(too_large(what));
        }
    }
    Ok(())
}

/// The inhabited nodes, each after the parts that it can have with no levels left; and those parts.
fn upward(graph: &Graph, facts: &[Facts]) -> (Vec<NodeId>, Vec<Vec<NodeId>>) {
    let is_inhabited = |id: &NodeId| facts[*id].height.is_some();
    let parts = |(id, own): (NodeId, &Facts)| match (own.recursive, graph[id].form().is_sum()) {
        (true, _) => own.choices.iter().take(1).map(|&least| graph[id].parts[least].node).collect(),
        (_, false) if !graph[id].children().all(|part| is_inhabited(&part)) => Vec::new(),
        _ => graph[id].children().filter(is_inhabited).collect(),
    };
    let edges: Vec<_> = facts.iter().enumerate().map(parts).collect();
    let mut order = components(&edges).0;
    order.retain(is_inhabited);
    (order, edges)
}

/// The longest chains of parts, each inside the one before, that values with few levels can have.
pub(crate) struct Nesting {
    /// By the number of levels.
    chains: Vec<u64>,
    /// What each further [`ROUNDS`] levels may add.
    growth: u64,
}

/// Past this many levels the rest is worked out in proportion.
const ROUNDS: u32 = 128;

impl Nesting {
    pub fn of(shape: &Shape) -> Self {
        let Shape { graph, facts, .. } = shape;
        let (order, edges) = upward(graph, facts);
        let (mut by_node, mut chains) = (vec![0; facts.len()], Vec::new());
        for levels in 0..=ROUNDS {
            let before = by_node.clone();
            for &id in &order {
                by_node[id] = 1 + match graph[id].form() {
                    Form::Any => u64::from(levels),
                    _ if levels > 0 && facts[id].recursive => {
                        graph[id].children().map(|part| before[part]).max().unwrap_or(0)
                    }
                    _ => edges[id].iter().map(|&part| by_node[part]).max().unwrap_or(0),
                };
            }
            chains.push(by_node[graph.at(ROOT)]);
            if by_node == before {
                return Self { chains, growth: 0 };
            }
        }
        Self { chains, growth: by_node.into_iter().max().unwrap_or(0) }
    }

    /// The most levels with which no value has a chain of more than `parts`; `None` if 0 are too many.
    pub fn levels_within(&self, parts: u64) -> Option<u32> {
        match self.chains.iter().position(|&chain| chain > parts) {
            Some(levels) => (levels as u32).checked_sub(1),
            None => {
                let rounds = parts.checked_div(self.growth).unwrap_or(u64::MAX).max(1);
                Some(rounds.saturating_mul(ROUNDS.into()).try_into().unwrap_or(u32::MAX))
            }
        }
    }
}
