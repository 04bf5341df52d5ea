//! Noticing that the tracer's premise is false: that a visitor's type decides what it reads.

use super::replay::Replay;
use super::script::{Answer, Goal, Script, Trial};
use super::{Samples, Subject, surviving_panics};
use crate::codes::decode::Call;
use crate::shape::{Form, Graph, Place};

/// The parts of a shared node that are looked at from each of its places.
const MOST_PARTS: usize = 8;

impl Subject {
    /// Whether some node's parts ask for something else when they are reached by another route.
    pub fn has_mixed_visitor(mut self, graph: &Graph, samples: &Samples) -> bool {
        let mut look = |route: &[Place]| {
            let trial = Trial::new(graph, samples, Goal::Look);
            surviving_panics(|| Replay::play(&trial, Script::Route(route), &mut self.read));
            let Answer::Saw(sighting) = trial.into_answer() else { return None::<Call> };
            Some(sighting.call)
        };
        let places = graph.nodes.iter().enumerate().flat_map(|(node, parent)| {
            (0..parent.children().len()).map(move |part| Place { node, part })
        });
        let is_second_way = |&place: &Place| {
            graph[graph.at(place)].origin != place && !graph[place.node].parts[place.part].is_direct
        };
        places.filter(is_second_way).any(|place| {
            let node = graph.at(place);
            let first = usize::from(graph[node].form() == Form::Option);
            (first..graph[node].children().len().min(MOST_PARTS)).any(|part| {
                let mut other_way = graph.route(place);
                other_way.push(Place { node, part });
                let calls = look(&graph.route(Place { node, part })).zip(look(&other_way));
                calls.is_some_and(|(traced, other)| traced != other)
            })
        })
    }
}
