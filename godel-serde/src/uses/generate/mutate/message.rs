//! The message of a shape's tree, written with no help from the type.

use alloc::vec::Vec;

use godel_format::wire::number_to_digits;
use serde::ser::{SerializeMap, SerializeStruct, SerializeTuple};
use serde::{Serialize, Serializer};

use crate::codes::encode::{Departures, encode};
use crate::ground::error::Result;
use crate::ground::limits::Bounds;
use crate::shape::{Form, Graph, NodeId, ROOT, Shape, Tree};

pub(super) fn message(shape: &Shape, bounds: Bounds, tree: &Tree) -> Result<Vec<u8>> {
    let (graph, mut bytes) = (&shape.graph, Vec::with_capacity(64));
    encode(
        shape,
        bounds,
        Departures::NONE,
        &&Typed { graph, node: graph.at(ROOT), tree },
        &mut bytes,
    )?;
    number_to_digits(&mut bytes, 0);
    Ok(bytes)
}

/// Makes the calls that a derived `Serialize` would.
struct Typed<'a> {
    graph: &'a Graph,
    node: NodeId,
    tree: &'a Tree,
}

impl Serialize for Typed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (graph, node) = (self.graph, &self.graph[self.node]);
        let part = |at: usize, tree| Typed { graph, node: node.parts[at].node, tree };
        let name = |at: usize| node.parts[at].names[0].as_static().unwrap_or_default();
        match (self.tree, node.form()) {
            (Tree::Scalar(value), _) => value.serialize(serializer),
            (Tree::Text(text), _) => serializer.serialize_str(text),
            (Tree::Bytes(bytes), _) => serializer.serialize_bytes(bytes),
            (Tree::Any(value), _) => value.serialize(serializer),
            (Tree::Variant(0, _), Form::Option) => serializer.serialize_none(),
            (Tree::Variant(_, payload), Form::Option) => {
                serializer.serialize_some(&part(1, payload))
            }
            (Tree::Variant(at, payload), _) => {
                serializer.serialize_newtype_variant("", *at as u32, name(*at), &part(*at, payload))
            }
            (Tree::List(parts), Form::Product) if node.has_names() => {
                let mut fields = serializer.serialize_struct("", parts.len())?;
                for (at, tree) in parts.iter().enumerate() {
                    fields.serialize_field(name(at), &part(at, tree))?;
                }
                fields.end()
            }
            (Tree::List(parts), Form::Product) => {
                let mut fields = serializer.serialize_tuple(parts.len())?;
                for (at, tree) in parts.iter().enumerate() {
                    fields.serialize_element(&part(at, tree))?;
                }
                fields.end()
            }
            (Tree::List(parts), Form::Map | Form::Pairs) => {
                let mut entries = serializer.serialize_map(Some(parts.len() / 2))?;
                for entry in parts.chunks_exact(2) {
                    entries.serialize_entry(&part(0, &entry[0]), &part(1, &entry[1]))?;
                }
                entries.end()
            }
            (Tree::List(parts), _) => {
                serializer.collect_seq(parts.iter().map(|tree| part(0, tree)))
            }
        }
    }
}
