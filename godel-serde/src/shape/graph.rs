//! What the tracer finds: a graph with a node for each type.

use alloc::vec::Vec;
use core::ops::Index;

use crate::ground::assumptions::is_adjacent_tagging;
use crate::ground::error::Segment;
use crate::ground::form::Form;
use crate::ground::name::Name;

pub(crate) type NodeId = usize;

/// One of a node's parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub node: NodeId,
    pub part: usize,
}

/// Where the traced type stands: node 0 exists to hold it.
pub(crate) const ROOT: Place = Place { node: 0, part: 0 };

#[derive(Clone, Debug)]
pub(crate) struct Part {
    /// A field's or variant's name, then its aliases; empty for other parts.
    pub names: Vec<Name>,
    /// Which of those is written. A variant's must stay in serde's order, which does not tell.
    pub own_name: usize,
    pub node: NodeId,
    /// Whether its type is just what it reads, with no conversion that could merge values.
    pub is_direct: bool,
    /// Known in a schema, and not after tracing alone.
    pub presence: Presence,
}

/// Whether a struct can do without a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Presence {
    Required,
    Optional,
    /// No value was found for a required field before it, so the struct could not be asked.
    Unknown,
}

impl Part {
    pub fn unknown(names: Vec<&'static str>) -> Self {
        Self {
            names: names.into_iter().map(Name::Static).collect(),
            own_name: 0,
            node: Graph::UNKNOWN,
            is_direct: false,
            presence: Presence::Required,
        }
    }

    /// Of a field or a variant.
    pub fn name(&self) -> &Name {
        &self.names[self.own_name]
    }

    pub fn goes_by(&self, name: &str) -> bool {
        self.names.iter().any(|own| **own == *name)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    /// The form that the type asks for; see [`Node::form`].
    pub asked: Form,
    /// serde's name for it, if any.
    pub name: Name,
    pub parts: Vec<Part>,
    /// The place through which the tracer first came here.
    pub origin: Place,
    /// Whether the type turned out not to have the form that it asks for.
    pub opaque: bool,
    /// A struct that takes no sequence, or an enum that takes no variant index.
    pub needs_names: bool,
    /// A struct that takes no map, or in a schema an enum that takes no names.
    pub needs_order: bool,
    /// In a schema: a struct that ignores unknown fields, or an enum with a variant for the rest.
    pub takes_unknown: bool,
    /// A `Value` position whose type is known to give back whatever it wrote.
    pub faithful: bool,
    /// One that is read through `serde_json::Value`.
    pub is_json: bool,
}

impl Node {
    pub fn new(asked: Form, origin: Place) -> Self {
        Self {
            asked,
            name: Name::NONE,
            parts: Vec::new(),
            origin,
            opaque: false,
            needs_names: false,
            needs_order: false,
            takes_unknown: false,
            faithful: false,
            is_json: false,
        }
    }

    /// The form on the wire.
    pub fn form(&self) -> Form {
        if self.opaque { Form::Any } else { self.asked }
    }

    /// The nodes of the parts on the wire.
    pub fn children(&self) -> impl ExactSizeIterator<Item = NodeId> + Clone {
        self.parts[..if self.opaque { 0 } else { self.parts.len() }].iter().map(|part| part.node)
    }

    pub fn has_names(&self) -> bool {
        self.parts.first().is_some_and(|part| !part.names.is_empty())
    }

    /// Of the products without fields, the structs are those that the tracer gave no map.
    pub fn is_struct(&self) -> bool {
        self.form() == Form::Product && (self.has_names() || self.needs_order)
    }

    /// Whether the tracer can reach a part only by passing those before it.
    pub fn is_ordered(&self) -> bool {
        self.asked == Form::Product && (!self.has_names() || self.needs_order)
    }

    /// Whether its elements of one type are traced once: reaching each would take quadratic time.
    pub fn is_long_tuple(&self) -> bool {
        self.parts.len() > 32 && !self.has_names()
    }

    pub fn is_map(&self) -> bool {
        matches!(self.asked, Form::Map | Form::Pairs)
    }

    /// The part that goes by this name.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.parts.iter().position(|part| part.goes_by(name))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
}

impl Graph {
    /// Stands for a part that is not traced yet: no part leads back to node 0.
    pub const UNKNOWN: NodeId = 0;

    /// A graph whose root is still unknown.
    pub fn empty() -> Self {
        let mut holder = Node::new(Form::Product, ROOT);
        holder.parts.push(Part::unknown(Vec::new()));
        Self { nodes: alloc::vec![holder] }
    }

    pub fn at(&self, place: Place) -> NodeId {
        self.nodes[place.node].parts[place.part].node
    }

    /// The step to a field or a variant, for an error's path.
    pub fn segment(&self, place: Place) -> Segment {
        let name = self.nodes[place.node].parts[place.part].names.first();
        name.map_or(Segment::Index(place.part as i128), |name| Segment::Name(name.clone()))
    }

    /// The steps from the traced type down to `place`.
    pub fn route(&self, mut place: Place) -> Vec<Place> {
        let mut route = Vec::with_capacity(16);
        while place != ROOT {
            route.push(place);
            place = self.nodes[place.node].origin;
        }
        route.reverse();
        route
    }

    /// Whether the node is an enum with `#[serde(tag, content)]`.
    pub fn is_adjacently_tagged(&self, node: NodeId) -> bool {
        let node = &self[node];
        let [tag, content] = &node.parts[..] else { return false };
        let (tag, content) = (&self[tag.node], &self[content.node]);
        node.has_names()
            && is_adjacent_tagging([node.form(), tag.form(), content.form()], &node.name, &tag.name)
    }
}

impl Index<NodeId> for Graph {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node]
    }
}
