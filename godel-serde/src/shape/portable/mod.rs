//! A shape as data that can leave the program: its normal form, its bytes and its text.
//!
//! It may come back from a stranger, so nothing here recurses without a bound.

mod bounds;
pub(crate) mod bytes;
mod parse;
mod print;

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;

pub(crate) use self::bounds::Nesting;
pub(crate) use self::parse::parse;
pub(crate) use self::print::print;
use super::analysis::analyse;
use super::{Form, Graph, Int, Node, NodeId, Part, Place, ROOT, VARIANT_NAME, partition};
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::name::Name;

const VERSION: u8 = 1;

/// A type's name is a mere label, and is cut to this many bytes.
const LONGEST_LABEL: usize = 64;

/// The forms that a word and the number of parts describe in full, in the order of their codes.
const SIMPLE_FORMS: [(Form, usize); 13] = [
    (Form::Unit, 0),
    (Form::Bool, 0),
    (Form::F32, 0),
    (Form::F64, 0),
    (Form::Char, 0),
    (Form::Text, 0),
    (Form::Bytes, 0),
    (Form::Any, 0),
    (Form::Option, 2),
    (Form::Seq, 1),
    (Form::Set, 1),
    (Form::Map, 2),
    (Form::Pairs, 2),
];

fn integers() -> impl Iterator<Item = Int> {
    (0..20).map(|n| Int { bits: 8 << (n % 5), signed: n / 5 % 2 == 1, nonzero: n >= 10 })
}

/// A graph with no node but the one that holds the root.
fn holder(root: NodeId) -> Graph {
    let mut graph = Graph::empty();
    graph.nodes[ROOT.node].parts[ROOT.part].node = root;
    graph
}

fn unnamed(node: NodeId) -> Part {
    Part { node, ..Part::unknown(Vec::new()) }
}

/// A tuple's parts, as nodes and how many times in a row each comes.
fn runs(node: &Node) -> impl Iterator<Item = (NodeId, usize)> {
    node.parts.chunk_by(|a, b| a.node == b.node).map(|run| (run[0].node, run.len()))
}

fn is_tuple(node: &Node) -> bool {
    node.form() == Form::Product && !node.is_struct()
}

/// All that a schema keeps of a node.
fn essence(node: &Node) -> Node {
    let mut kept = Node { faithful: true, ..Node::new(node.form(), ROOT) };
    let parts = node.parts.iter().take(node.children().len());
    kept.parts = parts.map(|part| Part { is_direct: false, ..part.clone() }).collect();
    if matches!(node.form(), Form::Product | Form::Enum) {
        kept.name = label(&node.name);
        (kept.needs_names, kept.needs_order) = (node.needs_names, node.needs_order);
        kept.takes_unknown = node.takes_unknown;
    }
    kept
}

fn label(name: &Name) -> Name {
    match (0..=LONGEST_LABEL).rev().find(|&end| name.is_char_boundary(end)) {
        _ if **name == *VARIANT_NAME => Name::NONE,
        Some(end) if end < name.len() => String::from(&name[..end]).into(),
        _ => name.clone(),
    }
}

/// The graph with its nodes merged as far as possible and numbered breadth first, so that it is
/// the same whichever of them are one Rust type. Refuses one that is past the bounds of a schema.
pub(crate) fn normalize(graph: &Graph) -> Result<Graph> {
    let graph = Graph { nodes: graph.nodes.iter().map(essence).collect() };
    let facts = analyse(&graph);
    let class = partition::classes(&graph, |id| (facts[id].recursive, bytes::heading(&graph[id])));
    let (mut normal, mut numbers) = (holder(graph.at(ROOT)), BTreeMap::new());
    let mut next = ROOT.node;
    while next < normal.nodes.len() {
        for part in 0..normal[next].parts.len() {
            let origin = Place { node: next, part };
            let old = normal.at(origin);
            normal.nodes[next].parts[part].node = *numbers.entry(class[old]).or_insert_with(|| {
                normal.nodes.push(Node { origin, ..graph[old].clone() });
                normal.nodes.len() - 1
            });
        }
        next += 1;
    }
    bounds::check(&normal)?;
    normal.nodes.iter().try_for_each(check_names).map(|()| normal)
}

/// Of two parts with one name, the second would be read as the first.
fn check_names(node: &Node) -> Result<()> {
    let mut seen = BTreeSet::new();
    match node.parts.iter().flat_map(|part| &part.names).find(|name| !seen.insert(&***name)) {
        Some(name) if !node.needs_order => Err(Error::new(
            ErrorKind::InvalidSchema,
            format_args!("two fields or variants go by the name {name:?}; rename one of them"),
        )),
        _ => Ok(()),
    }
}
