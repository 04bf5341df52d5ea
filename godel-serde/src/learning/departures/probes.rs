//! A few different values for a place, to see what `Serialize` makes of each.

use alloc::vec;
use alloc::vec::Vec;

use crate::ground::scalar::Scalar;
use crate::learning::trace::{Samples, own_candidates};
use crate::shape::Tree;
use crate::shape::{Form, Graph, Place};

const DEEPEST: u32 = 3;
const MOST_PARTS: usize = 8;

/// The place's sample, and values that differ from it. The type may refuse any of the latter.
pub(super) fn at(graph: &Graph, samples: &Samples, place: Place) -> Vec<Tree> {
    let mut probes: Vec<_> = samples.first(place).cloned().into_iter().collect();
    for probe in variations(graph, samples, place, 0) {
        if !probes.contains(&probe) {
            probes.push(probe);
        }
    }
    probes
}

fn variations(graph: &Graph, samples: &Samples, place: Place, depth: u32) -> Vec<Tree> {
    let (id, sample) = (graph.at(place), samples.first(place));
    let mut trees = match graph[id].form() {
        Form::Int(int) => {
            let numbers = [1, 2, 3, 4, 20, int.greatest()];
            numbers.map(|number| Tree::Scalar(Scalar::Int(int, number))).into()
        }
        Form::Bytes => {
            let len = if let Some(Tree::Bytes(bytes)) = sample { bytes.len().max(1) } else { 1 };
            vec![Tree::Bytes([1; 64][..len.min(64)].into())]
        }
        Form::Any => [1.into(), "a".into(), true.into()].map(Tree::any).into(),
        form if graph[id].parts.is_empty() => own_candidates(form),
        _ if depth == DEEPEST => Vec::new(),
        form => {
            // A conversion may take `Some("")` for `None`, so only direct places get such values.
            let is_direct = graph[place.node].parts[place.part].is_direct;
            let parts =
                (0..graph[id].parts.len().min(MOST_PARTS)).map(|part| Place { node: id, part });
            let around = |part: Place| {
                let varied = variations(graph, samples, part, depth + 1).into_iter().take(2);
                let plain = samples.first(part).filter(|_| is_direct || form == Form::Enum);
                let inner: Vec<_> = varied.chain(plain.cloned()).collect();
                inner.into_iter().filter_map(move |tree| samples.around(graph, part, tree))
            };
            parts.flat_map(around).collect()
        }
    };
    trees.retain(|tree| Some(tree) != sample);
    trees
}
