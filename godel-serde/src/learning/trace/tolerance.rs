//! What a type lets pass when it reads by names: missing fields, and names that it does not know.

use alloc::vec::Vec;

use super::Subject;
use super::samples::Sampler;
use super::script::{Answer, Goal, Identifier};
use crate::ground::error::Clue;
use crate::shape::{Form, Graph, Node, NodeId, Place, Presence, ROOT, Tree};

const UNHEARD_OF: &str = "\u{1}no field or variant goes by this name";

impl Subject {
    /// The type's graph with `Part::presence`, `Node::takes_unknown` and enums' `needs_order`.
    pub fn with_tolerances(self, traced: &Graph) -> Graph {
        let (mut graph, mut sampler) = (traced.clone(), Sampler::new(self));
        for (id, node) in traced.nodes.iter().enumerate() {
            if node.form() != Form::Enum && !node.is_struct() {
                continue;
            }
            sampler.pave(traced, node.origin);
            let takes = |name| {
                let goal = Goal::Identify(Identifier::Name(name));
                let answer = self.ask(traced, &sampler.samples, node.origin, goal);
                matches!(answer, Answer::Identity(Some(_)))
            };
            let first = node.parts.first().and_then(|part| part.names[0].as_static());
            let (takes_unknown, takes_names) = (takes(UNHEARD_OF), first.is_none_or(takes));
            graph.nodes[id].takes_unknown = takes_unknown;
            if node.form() == Form::Enum {
                graph.nodes[id].needs_order = !takes_names;
            } else if !node.needs_order {
                self.find_presences(&mut graph, &mut sampler, id);
            }
        }
        graph
    }

    /// Offers a struct no fields, and then each that it misses, until it is content.
    fn find_presences(self, graph: &mut Graph, sampler: &mut Sampler, id: NodeId) {
        // A node that nothing leads to says which fields are offered.
        let offered = graph.nodes.len();
        graph.nodes.push(Node { needs_names: true, ..Node::new(Form::Product, ROOT) });
        let (mut required, mut fields) = (Vec::new(), Vec::new());
        let decided = loop {
            let tree = Tree::list(fields.iter().cloned());
            let goal = Goal::Offer(offered, &tree);
            let missed = match self.ask(graph, &sampler.samples, graph[id].origin, goal) {
                Answer::Outcome(Ok(())) => break graph[id].parts.len(),
                Answer::Outcome(Err(error)) => match error.clue() {
                    Some(Clue::MissingField(name)) => graph[id].position(name),
                    _ => None,
                },
                _ => None,
            };
            let Some(part) = missed.filter(|part| !required.contains(part)) else {
                break required.last().copied().unwrap_or(0);
            };
            required.push(part);
            let place = Place { node: id, part };
            sampler.find(graph, place);
            // Fields are missed in their order, so those before this one are settled.
            let Some(sample) = sampler.samples.first(place) else { break part };
            fields.push(sample.clone());
            let field = graph[id].parts[part].clone();
            graph.nodes[offered].parts.push(field);
        };
        graph.nodes.pop();
        for (index, field) in graph.nodes[id].parts.iter_mut().enumerate() {
            field.presence = if index < decided { Presence::Optional } else { Presence::Unknown };
        }
        for part in required {
            graph.nodes[id].parts[part].presence = Presence::Required;
        }
    }
}
