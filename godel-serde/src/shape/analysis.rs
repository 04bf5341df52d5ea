//! What follows from a graph: which nodes have values, how many, and how they recurse.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;

use godel_format::wire::{BitWriter, Truncated};

use super::{Form, Graph, NodeId};

/// A map or set with more possible keys than this is vast.
const FEW_KEYS: u64 = 256;

/// How many values a node has. The order is that of size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Size {
    /// This many, or `u64::MAX` if more.
    Finite(u64),
    Vast,
    Infinite,
}

impl Size {
    fn combine(self, other: Self, op: fn(u64, u64) -> u64) -> Self {
        match (self, other) {
            (Self::Finite(a), Self::Finite(b)) => Self::Finite(op(a, b)),
            _ => self.max(other),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Facts {
    pub size: Size,
    /// Of the shallowest value; `None` if there is no value.
    pub height: Option<u32>,
    /// Whether this is a choice on a cycle, which counts towards the depth limit.
    pub recursive: bool,
    /// A sum's inhabited variants, in the order of their tags.
    pub choices: Vec<usize>,
    /// The same, split for the final code.
    pub finite: Vec<usize>,
    pub infinite: Vec<usize>,
    /// Whether each finite variant has one value.
    pub finite_are_units: bool,
    /// The width of the delimited code, if all its words have the same.
    pub width: Option<u64>,
    /// No finite value's delimited word is longer than this. Without maps and sets, one is as long.
    pub longest: u64,
    /// The delimited code takes no bits while the depth that is left is below this.
    pub silent_below: u64,
}

impl Facts {
    pub fn is_infinite(&self) -> bool {
        self.size == Size::Infinite
    }
}

pub(super) fn analyse(graph: &Graph) -> Vec<Facts> {
    let heights = heights(graph);
    let live: Vec<Vec<NodeId>> = (graph.nodes.iter())
        .map(|node| {
            let inhabited = node.children().filter(|&child| heights[child].is_some());
            let whole = node.form().is_sum() || inhabited.clone().count() == node.children().len();
            inhabited.filter(|_| whole).collect()
        })
        .collect();
    let (order, on_cycle) = components(&live);
    let mut facts: Vec<Facts> = (0..live.len())
        .map(|id| Facts {
            size: if on_cycle[id] { Size::Infinite } else { Size::Finite(0) },
            height: heights[id],
            recursive: on_cycle[id] && graph[id].form() != Form::Product,
            choices: Vec::new(),
            finite: Vec::new(),
            infinite: Vec::new(),
            finite_are_units: true,
            width: None,
            longest: u64::MAX,
            silent_below: 0,
        })
        .collect();
    for &id in order.iter().filter(|&&id| heights[id].is_some()) {
        if !on_cycle[id] {
            facts[id].size = size(graph[id].form(), live[id].iter().map(|&c| facts[c].size));
        }
    }
    for &id in order.iter().filter(|&&id| graph[id].form().is_sum()) {
        order_choices(graph, id, &mut facts);
    }
    // Within a component the least value leads to lower nodes, so those must come first.
    let mut order = order;
    order.retain(|&id| heights[id].is_some());
    for cycle in order.chunk_by_mut(|&a, &b| on_cycle[a] && on_cycle[b]) {
        cycle.sort_by_key(|&id| heights[id]);
    }
    for id in order {
        // No value is that wide, and sums of such widths could overflow.
        facts[id].width = width(graph, id, &facts).filter(|&width| width < 1 << 40);
        facts[id].longest = longest(graph, id, &facts);
        facts[id].silent_below = silent_below(graph, id, &facts);
    }
    facts
}

/// Works upward from the leaves, level by level.
fn heights(graph: &Graph) -> Vec<Option<u32>> {
    let mut parents = vec![Vec::new(); graph.nodes.len()];
    let mut awaited = vec![0usize; graph.nodes.len()];
    for (id, node) in graph.nodes.iter().enumerate() {
        if node.form().is_sum() || node.form() == Form::Product {
            awaited[id] = if node.form().is_sum() { 1 } else { node.children().len() };
            node.children().for_each(|child| parents[child].push(id));
        }
    }
    let mut heights = vec![None; graph.nodes.len()];
    let mut ready: VecDeque<_> =
        (0..awaited.len()).filter(|&id| awaited[id] == 0).map(|id| (id, 0)).collect();
    while let Some((id, height)) = ready.pop_front() {
        heights[id] = Some(height);
        for &parent in &parents[id] {
            if awaited[parent] == 1 {
                ready.push_back((parent, height + 1));
            }
            awaited[parent] = awaited[parent].saturating_sub(1);
        }
    }
    heights
}

/// Whether each node holds itself, with values or without.
pub(crate) fn on_cycles(graph: &Graph) -> Vec<bool> {
    components(&Vec::from_iter(graph.nodes.iter().map(|node| node.children().collect()))).1
}

/// Tarjan's algorithm: the nodes, children first, and whether each lies on a cycle.
pub(crate) fn components(edges: &[Vec<NodeId>]) -> (Vec<NodeId>, Vec<bool>) {
    const NEW: usize = 0;
    const DONE: usize = usize::MAX;
    let (mut low, mut on_cycle) = (vec![NEW; edges.len()], vec![false; edges.len()]);
    let (mut order, mut open) = (Vec::new(), Vec::new());
    let mut path: Vec<(NodeId, usize, usize)> = Vec::new();
    for start in 0..edges.len() {
        let mut next = Some(start).filter(|&id| low[id] == NEW);
        loop {
            if let Some(id) = next.take() {
                open.push(id);
                low[id] = open.len();
                path.push((id, 0, open.len()));
            }
            let Some((id, edge, entered)) = path.last_mut() else { break };
            match edges[*id].get(*edge) {
                Some(&child) if low[child] == NEW => next = Some(child),
                Some(&child) => {
                    on_cycle[*id] |= low[child] != DONE;
                    low[*id] = low[*id].min(low[child]);
                    *edge += 1;
                }
                None => {
                    if low[*id] == *entered {
                        let component = open.drain(*entered - 1..);
                        order.extend(component.inspect(|&member| low[member] = DONE));
                    }
                    path.pop();
                }
            }
        }
    }
    (order, on_cycle)
}

fn size(form: Form, mut parts: impl ExactSizeIterator<Item = Size>) -> Size {
    match form {
        Form::Unit => Size::Finite(1),
        Form::Bool => Size::Finite(2),
        Form::Int(int) => {
            Size::Finite(u64::try_from(int.max_rank()).map_or(!0, |n| n.saturating_add(1)))
        }
        Form::F32 | Form::F64 | Form::Char => Size::Finite(u64::MAX),
        Form::Text | Form::Bytes | Form::Any => Size::Infinite,
        Form::Option | Form::Enum => {
            parts.fold(Size::Finite(0), |sum, part| sum.combine(part, u64::saturating_add))
        }
        Form::Product => {
            parts.fold(Size::Finite(1), |product, part| product.combine(part, u64::saturating_mul))
        }
        _ if parts.len() == 0 => Size::Finite(1),
        Form::Seq | Form::Pairs => Size::Infinite,
        Form::Map | Form::Set => {
            let keys = match parts.next() {
                Some(keys @ (Size::Finite(..=FEW_KEYS) | Size::Infinite)) => keys,
                _ => Size::Vast,
            };
            let values = parts.next().unwrap_or(Size::Finite(1));
            keys.combine(values, |k, v| v.saturating_add(1).saturating_pow(k as u32))
        }
    }
}

fn order_choices(graph: &Graph, id: NodeId, facts: &mut [Facts]) {
    let of = |variant: usize| &facts[graph[id].parts[variant].node];
    let mut choices: Vec<_> = (0..graph[id].parts.len()).collect();
    choices.retain(|&variant| of(variant).height.is_some());
    if facts[id].recursive {
        // Zeros must lead out of the cycle.
        choices.sort_by_key(|&variant| of(variant).height);
    }
    let (infinite, finite): (_, Vec<_>) = choices.iter().partition(|&&v| of(v).is_infinite());
    let finite_are_units = finite.iter().all(|&variant| of(variant).size == Size::Finite(1));
    let facts = &mut facts[id];
    (facts.choices, facts.finite, facts.infinite) = (choices, finite, infinite);
    facts.finite_are_units = finite_are_units;
}

fn width(graph: &Graph, id: NodeId, facts: &[Facts]) -> Option<u64> {
    let (node, own) = (&graph[id], &facts[id]);
    match node.form() {
        _ if own.size == Size::Finite(1) => Some(0),
        _ if own.is_infinite() => None,
        Form::Bool => Some(1),
        Form::Int(int) if int.bits == 8 && !int.nonzero => Some(8),
        Form::F32 => Some(32),
        Form::F64 => Some(64),
        Form::Product => node.children().map(|child| facts[child].width).sum(),
        Form::Option | Form::Enum => {
            let code = Truncated::new(own.choices.len() as u64);
            let mut widths = own.choices.iter().zip(0..).map(|(&variant, tag)| {
                Some(u64::from(code.word(tag).1) + facts[node.parts[variant].node].width?)
            });
            let first = widths.next()?;
            first.filter(|_| widths.all(|width| width == first))
        }
        _ => None,
    }
}

fn longest(graph: &Graph, id: NodeId, facts: &[Facts]) -> u64 {
    let (node, own) = (&graph[id], &facts[id]);
    let of = |part: &usize| facts[node.parts[*part].node].longest;
    match (node.form(), own.width) {
        (_, Some(width)) => width,
        (Form::Int(int), _) if int.bits == 8 => 8,
        (Form::Int(int), _) => {
            let mut greatest = BitWriter::default();
            greatest.put_integer(int.max_rank(), int.max_rank());
            greatest.position()
        }
        (Form::Char, _) => 25,
        (Form::Product, _) => {
            (0..node.parts.len()).map(|part| of(&part)).fold(0, u64::saturating_add)
        }
        (Form::Option | Form::Enum, _) if own.is_infinite() => {
            let tag = u64::from(own.choices.len().ilog2()) + 1;
            own.finite.iter().map(of).max().unwrap_or(0).saturating_add(tag)
        }
        (Form::Option | Form::Enum, _) => {
            let code = Truncated::new(own.choices.len() as u64);
            let words = own.choices.iter().zip(0..);
            words
                .map(|(part, tag)| of(part).saturating_add(code.word(tag).1.into()))
                .max()
                .unwrap_or(0)
        }
        (Form::Map | Form::Set, _) => {
            let Size::Finite(keys @ ..=FEW_KEYS) = facts[node.parts[0].node].size else {
                return u64::MAX;
            };
            // A count or a gap of 8-bit keys takes at most 12 bits. A word takes a bit to announce
            // it, and no more than its own length to say which zero of the one before is raised.
            let key = of(&0).saturating_mul(2).saturating_add(2);
            let value = if node.form() == Form::Map { of(&1) } else { 0 };
            key.saturating_add(value).saturating_mul(keys).saturating_add(12)
        }
        _ => u64::MAX,
    }
}

fn silent_below(graph: &Graph, id: NodeId, facts: &[Facts]) -> u64 {
    let (node, own) = (&graph[id], &facts[id]);
    match node.form() {
        _ if own.size == Size::Finite(1) => u64::MAX,
        Form::Product => node.children().map(|child| facts[child].silent_below).min().unwrap_or(0),
        Form::Option | Form::Enum => {
            let least = facts[node.parts[own.choices[0]].node].silent_below;
            match (own.choices.len(), own.recursive) {
                (1, true) if least > 0 => least.saturating_add(1),
                (1, _) => least,
                (_, recursive) => least.min(recursive.into()),
            }
        }
        _ => own.recursive.into(),
    }
}
