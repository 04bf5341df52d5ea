//! Where a type does more than read its shape, and so may refuse a value of it.

use alloc::collections::BTreeSet;
use alloc::vec;

use super::Subject;
use super::samples::Sampler;
use super::script::{Answer, Goal};
use crate::ground::assumptions::{is_open_collection, option_holds};
use crate::shape::{Form, Graph, Place, on_cycles};

impl Subject {
    pub fn refusing_places(self, graph: &Graph) -> BTreeSet<Place> {
        let (mut sampler, on_cycle) = (Sampler::new(self), on_cycles(graph));
        let (mut refusing, mut products) = (BTreeSet::new(), vec![""; graph.nodes.len()]);
        for (id, parent) in graph.nodes.iter().enumerate() {
            for (part, child) in parent.children().enumerate() {
                let (place, node) = (Place { node: id, part }, &graph[child]);
                // Reaching each element of a long array would take quadratic time.
                if parent.is_long_tuple() && part > 0 && parent.parts[part - 1].node == child {
                    continue;
                }
                sampler.pave(graph, place);
                let Answer::Saw(sighting) = self.ask(graph, &sampler.samples, place, Goal::Look)
                else {
                    continue;
                };
                let visitor = sighting.visitor;
                // A node's first place comes before its parts.
                products[child] = visitor.product;
                let is_whole = match parent.form() {
                    Form::Option => {
                        option_holds(products[id], node.form(), &node.name, visitor.product)
                    }
                    // A type that holds itself has a pointer there, which looks like a conversion.
                    _ => sighting.is_whole || (on_cycle[id] && on_cycle[child]),
                };
                let takes_all = match node.form() {
                    Form::Unit | Form::Option | Form::Enum | Form::Product | Form::Any => true,
                    form if form.is_collection() => is_open_collection(visitor.product),
                    _ => visitor.makes_primitive() || visitor.makes_nonzero(),
                };
                if !(is_whole && takes_all) {
                    refusing.insert(place);
                }
            }
        }
        refusing
    }
}
