//! Growing the graph, one place at a time.

use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::vec;
use alloc::vec::Vec;
use core::any::TypeId;
use core::cell::Cell;
use core::mem;

use super::samples::Sampler;
use super::script::{Answer, Goal, Identifier, Sighting};
use super::{Subject, names};
use crate::codes::decode::{Call, Listed};
use crate::ground::assumptions::{
    is_json_value, is_unordered_map, is_unordered_set, reads_what_it_writes,
};
use crate::ground::error::{Clue, Error, ErrorKind, Result};
use crate::ground::scalar::Scalar;
use crate::ground::value::Value;
use crate::shape::Tree;
use crate::shape::{Form, Graph, Int, Node, NodeId, Part, Place, ROOT};

/// Only a `Deserialize` that makes up new types as it goes can reach these.
const MOST_NODES: usize = 1 << 20;
const LONGEST_ROUTE: usize = 512;

/// A longer tuple is taken for a sequence in disguise, and becomes a `Value` position.
const LONGEST_TUPLE: usize = 1 << 17;

struct Explorer {
    subject: Subject,
    graph: Graph,
    sampler: Sampler,
    known: BTreeMap<(TypeId, Call, bool), NodeId>,
    /// Options whose payload has no order.
    unordered: BTreeSet<NodeId>,
    /// Compound nodes whose values are converted at some place.
    converted: Vec<NodeId>,
    /// What the visitors of options make.
    options: BTreeMap<NodeId, TypeId>,
    /// A place where a panic left a question open.
    undecided: Cell<Option<Place>>,
    /// Places that can be reached, nearest first.
    ready: VecDeque<Place>,
    /// Places that can be reached once the part before them has a sample.
    waiting: Vec<Place>,
}

pub(super) fn explore(subject: Subject) -> Result<Graph> {
    let mut explorer = Explorer {
        subject,
        graph: Graph::empty(),
        sampler: Sampler::new(subject),
        known: BTreeMap::new(),
        unordered: BTreeSet::new(),
        converted: Vec::new(),
        options: BTreeMap::new(),
        undecided: Cell::new(None),
        ready: VecDeque::from([ROOT]),
        waiting: Vec::new(),
    };
    explorer.run()?;
    explorer.put_primary_names_first();
    explorer.distrust_converted();
    match explorer.undecided.get() {
        Some(place) => Err(panicked_at(&explorer.graph, place)),
        None => Ok(explorer.graph),
    }
}

/// A panic may happen in debug builds alone, so it must not decide a shape.
#[cold]
fn panicked_at(graph: &Graph, place: Place) -> Error {
    let error = Error::new(
        ErrorKind::Refused,
        "`Deserialize` panics here on the made-up values by which godel finds a type's shape; have \
         it return an error instead, as `try_from` does",
    );
    let named = |step: &&Place| graph[step.node].asked != Form::Option;
    let route = graph.route(place);
    route.iter().rev().filter(named).fold(error, |error, &step| error.inside(graph.segment(step)))
}

fn previous(place: Place) -> Place {
    Place { part: place.part - 1, ..place }
}

impl Explorer {
    fn run(&mut self) -> Result<()> {
        loop {
            while let Some(place) = self.ready.pop_front() {
                self.visit(place)?;
            }
            if self.waiting.is_empty() {
                return Ok(());
            }
            let mut progressed = false;
            for place in mem::take(&mut self.waiting) {
                if self.sampler.find(&self.graph, previous(place)) {
                    progressed = true;
                    let place = self.pass_alike(place);
                    self.ready.extend(place);
                } else {
                    self.waiting.push(place);
                }
            }
            if !progressed {
                for place in mem::take(&mut self.waiting) {
                    self.note_missing_sample(previous(place));
                    self.give_up(place);
                }
            }
        }
    }

    fn ask(&self, place: Place, goal: Goal<'_>) -> Answer {
        let answer = self.subject.ask(&self.graph, &self.sampler.samples, place, goal);
        // An integer stays plain, and a long array is traced element by element.
        if matches!(answer, Answer::Panicked)
            && !matches!(goal, Goal::Offer(..) | Goal::CountAlike(..))
        {
            self.undecided.set(self.undecided.get().or(Some(place)));
        }
        answer
    }

    fn note_missing_sample(&self, place: Place) {
        if self.sampler.has_panicked_within(&self.graph, place) {
            self.undecided.set(self.undecided.get().or(Some(place)));
        }
    }

    fn add(&mut self, place: Place, node: Node) -> NodeId {
        self.graph.nodes.push(node);
        self.link(place, self.graph.nodes.len() - 1)
    }

    fn link(&mut self, place: Place, node: NodeId) -> NodeId {
        self.graph.nodes[place.node].parts[place.part].node = node;
        node
    }

    /// What is out of reach is a `Value` position: the rest of a tuple, or the whole of a map.
    fn give_up(&mut self, place: Place) {
        let rest = match self.graph[place.node].is_map() || self.graph[place.node].is_ordered() {
            true => self.graph[place.node].parts.len(),
            false => place.part + 1,
        };
        self.graph.nodes[place.node].opaque = self.graph[place.node].is_map();
        for part in place.part..rest {
            let place = Place { part, ..place };
            self.add(place, Node::new(Form::Any, place));
        }
    }

    fn visit(&mut self, place: Place) -> Result<()> {
        if self.graph.nodes.len() > MOST_NODES || self.graph.route(place).len() > LONGEST_ROUTE {
            let message = "the type's shape has no end; encode it with `godel_serde::any`";
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let in_map = self.graph[place.node].is_map();
        match self.ask(place, Goal::Look) {
            // Keys that are identifiers mean a struct whose fields are not listed: `flatten`.
            Answer::Saw(Sighting { call: Call::Identifier, .. }) if in_map && place.part == 0 => {
                self.give_up(place);
                return Ok(());
            }
            Answer::Saw(sighting) => self.enter(place, &sighting),
            Answer::Outcome(outcome) => {
                self.add(
                    place,
                    Node::new(if outcome.is_ok() { Form::Unit } else { Form::Any }, place),
                );
            }
            _ if in_map
                && place.part == 1
                && self.sampler.samples.first(previous(place)).is_none() =>
            {
                self.waiting.push(place);
                return Ok(());
            }
            _ => {
                self.give_up(place);
                return Ok(());
            }
        }
        let next = Place { part: place.part + 1, ..place };
        if next.part < self.graph[place.node].parts.len() {
            if in_map {
                self.ready.push_back(next);
            } else if self.graph[place.node].is_ordered() {
                self.waiting.push(next);
            }
        }
        Ok(())
    }

    fn enter(&mut self, place: Place, sighting: &Sighting) {
        let converts = matches!(sighting.call, Call::Leaf(_) | Call::Identifier)
            && !sighting.visitor.makes_primitive();
        self.graph.nodes[place.node].parts[place.part].is_direct = sighting.is_whole && !converts;
        let form = match sighting.call {
            Call::Leaf(form) => form,
            Call::Identifier => Form::Any,
            call => {
                let next = self.graph.nodes.len();
                let is_unordered = (sighting.is_unordered || self.unordered.contains(&place.node))
                    && matches!(call, Call::Option | Call::Seq | Call::Map);
                match *self.known.entry((sighting.visitor.id, call, is_unordered)).or_insert(next) {
                    node if node == next => self.enter_compound(place, sighting, is_unordered),
                    node => _ = self.link(place, node),
                }
                if !sighting.is_whole {
                    self.converted.push(self.graph.at(place));
                }
                return;
            }
        };
        let mut node = Node::new(form, place);
        // These read whatever they write, so their messages need no check, unless they are converted.
        let is_payload = self.options.get(&place.node) == Some(&sighting.visitor.optional);
        node.faithful = (sighting.is_whole || is_payload)
            && (sighting.visitor.makes::<Value>()
                || reads_what_it_writes(sighting.visitor.product));
        node.is_json = is_json_value(sighting.visitor.product);
        let node = self.add(place, node);
        if let Form::Int(int) = form {
            let offer = |number| {
                let tree = Tree::Scalar(Scalar::Int(int, number));
                self.ask(place, Goal::Offer(node, &tree))
            };
            let nonzero = matches!(offer(0), Answer::Outcome(Err(_)))
                && matches!(offer(1 + u128::from(int.signed)), Answer::Outcome(Ok(())));
            self.graph.nodes[node].asked = Form::Int(Int { nonzero, ..int });
        }
    }

    fn enter_compound(&mut self, place: Place, sighting: &Sighting, is_unordered: bool) {
        let unnamed = |count| vec![Vec::new(); count];
        let mut node = Node::new(Form::Any, place);
        let parts;
        (node.asked, parts) = match sighting.call {
            Call::Option => (Form::Option, unnamed(2)),
            Call::Seq if is_unordered && sighting.takes_empty => (Form::Set, unnamed(1)),
            Call::Seq if is_unordered_set(sighting.visitor.product) => (Form::Set, unnamed(1)),
            Call::Seq if sighting.takes_empty => (Form::Seq, unnamed(1)),
            Call::Map if is_unordered || is_unordered_map(sighting.visitor.product) => {
                (Form::Map, unnamed(2))
            }
            Call::Map => (Form::Pairs, unnamed(2)),
            Call::Tuple(name, len) if len <= LONGEST_TUPLE => {
                node.name = name.into();
                (Form::Product, unnamed(len))
            }
            Call::Struct(name, Listed(fields)) => {
                node.name = name.into();
                self.struct_fields(place, fields, &mut node)
            }
            // It has variants and does not list them.
            Call::Enum(_, Listed([])) if self.identify(place, Identifier::Index(0)).is_some() => {
                (Form::Any, Vec::new())
            }
            Call::Enum(name, Listed(variants)) => {
                let identify = |key| self.identify(place, key);
                let variants = names::group(variants, identify);
                (node.name, node.needs_names) = (name.into(), !variants.take_indexes(identify));
                (Form::Enum, variants.into_names())
            }
            // Newtypes that wrap one another without end.
            Call::Newtype => (Form::Enum, Vec::new()),
            _ => (Form::Any, Vec::new()),
        };
        node.parts = parts.into_iter().map(Part::unknown).collect();
        let (form, count) = (node.asked, node.parts.len());
        let node = self.add(place, node);
        let reachable = match form {
            Form::Option => {
                self.options.insert(node, sighting.visitor.seed);
                self.unordered.extend(is_unordered.then_some(node));
                let none = Place { node, part: 0 };
                self.add(none, Node::new(Form::Unit, none));
                1..2
            }
            _ if self.graph[node].is_map() || self.graph[node].is_ordered() => 0..count.min(1),
            _ => 0..count,
        };
        self.ready.extend(reachable.map(|part| Place { node, part }));
    }

    fn identify(&self, place: Place, key: Identifier) -> Option<u64> {
        match self.ask(place, Goal::Identify(key)) {
            Answer::Identity(identity) => identity,
            _ => None,
        }
    }

    fn struct_fields(
        &self,
        place: Place,
        fields: &'static [&'static str],
        node: &mut Node,
    ) -> (Form, Vec<Vec<&'static str>>) {
        let takes_seq = match self.ask(place, Goal::TrySeq) {
            Answer::Count(_) => !fields.is_empty(),
            answer => fields.is_empty() && matches!(answer, Answer::Outcome(Ok(()))),
        };
        let takes_map = fields
            .first()
            .is_some_and(|&name| self.identify(place, Identifier::Name(name)).is_some());
        (node.needs_names, node.needs_order) = (!takes_seq, !takes_map);
        match (takes_seq, takes_map) {
            (_, true) => {
                (Form::Product, names::group(fields, |key| self.identify(place, key)).into_names())
            }
            (true, false) => (Form::Product, fields.iter().map(|&name| vec![name]).collect()),
            (false, false) => (Form::Any, Vec::new()),
        }
    }

    /// In a long array, gives the first element's node to all like it. Returns the next place.
    fn pass_alike(&mut self, place: Place) -> Option<Place> {
        let (node, first) = (&self.graph[place.node], Place { part: 0, ..place });
        let len = node.parts.len();
        if place.part > 1 || !node.is_long_tuple() {
            return Some(place);
        }
        let (element, sample) = (self.graph.at(first), self.sampler.samples.first(first)?.clone());
        let alike = match self.ask(node.origin, Goal::CountAlike(element, &sample)) {
            Answer::Count(count) => count.clamp(1, len),
            Answer::Outcome(Ok(())) => len,
            _ => 1,
        };
        for part in 1..alike {
            self.link(Place { part, ..place }, element);
            self.sampler.samples.push(Place { part, ..place }, sample.clone());
        }
        (alike < len).then_some(Place { part: alike, ..place })
    }

    /// A conversion may be reading itself from the `Value` in an option or a collection.
    fn distrust_converted(&mut self) {
        let mut seen = BTreeSet::new();
        while let Some(id) = self.converted.pop() {
            let node = &mut self.graph.nodes[id];
            node.faithful = false;
            if (node.form() == Form::Option || node.form().is_collection()) && seen.insert(id) {
                self.converted.extend(node.children());
            }
        }
    }

    /// Aliases are listed in alphabetical order, but errors should use a field's own name.
    fn put_primary_names_first(&mut self) {
        for node in 0..self.graph.nodes.len() {
            for part in 0..self.graph[node].parts.len() {
                let (place, names) = (Place { node, part }, &self.graph[node].parts[part].names);
                let is_aliased = names.len() > 1 && self.graph[node].asked == Form::Product;
                if !is_aliased {
                    continue;
                }
                if !self.sampler.find(&self.graph, place) {
                    self.note_missing_sample(place);
                }
                let Some(sample) = self.sampler.samples.first(place) else { continue };
                let goal = Goal::Twice(
                    names[0].as_static().unwrap_or_default(),
                    self.graph.at(place),
                    sample,
                );
                if let Answer::Outcome(Err(error)) = self.ask(self.graph[node].origin, goal)
                    && let Some(Clue::DuplicateField(name)) = error.clue()
                    && let Some(primary) = names.iter().position(|alias| **alias == *name)
                {
                    self.graph.nodes[node].parts[part].names[..=primary].rotate_right(1);
                }
            }
        }
    }
}
