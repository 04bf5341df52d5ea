//! Finding a type's shape by running its `Deserialize`.
//!
//! Each trial follows a route from the root to one place, asks one question there and stops. Types
//! are told apart by their visitors, so each is explored once, through the shortest route.

mod explore;
mod names;
mod refusals;
mod replay;
mod samples;
mod script;
mod search;
mod tolerance;

use core::any::TypeId;
use core::marker::PhantomData;

use serde::Deserialize;

use self::replay::{Outcome, Replay};
pub(crate) use self::samples::{OwnSamples, Samples, own_candidates};
use self::script::{Answer, Goal, Script, Trial};
use crate::codes::decode::Source;
use crate::door::read_part;
use crate::ground::error::{Error, Result};
use crate::shape::{Graph, Place, ROOT, Shape, Slot, Tree};

/// Runs a type's `Deserialize` on a source. This is all that tracing knows of the type.
#[derive(Clone, Copy)]
pub(crate) struct Subject(fn(&mut dyn Source, &'static Slot) -> Outcome);

impl Subject {
    pub fn of<'de, T: Deserialize<'de>>() -> Self {
        Self(|source, slot| {
            (read_part(source, slot, PhantomData::<T>).map(drop), typeid::of::<PhantomData<T>>())
        })
    }

    pub fn trace(self) -> Result<Shape> {
        explore::explore(self).map(Shape::new)
    }

    /// Asks a question at a place, passing earlier parts their samples.
    fn ask(mut self, graph: &Graph, samples: &Samples, place: Place, goal: Goal<'_>) -> Answer {
        let (route, trial) = (graph.route(place), Trial::new(graph, samples, goal));
        _ = Replay::play(&trial, Script::Route(&route), &mut self.0);
        trial.into_answer()
    }

    /// What the type at `place` says to a value; `None` if the place is out of reach.
    pub fn offer(
        self,
        graph: &Graph,
        samples: &Samples,
        place: Place,
        tree: &Tree,
    ) -> Option<Result<()>> {
        match self.ask(graph, samples, place, Goal::Offer(graph.at(place), tree)) {
            Answer::Outcome(outcome) => Some(outcome),
            _ => None,
        }
    }
}

/// The value that a tree stands for.
pub(crate) fn build<'de, T: Deserialize<'de>>(graph: &Graph, tree: &Tree) -> Result<T> {
    let (samples, mut value) = (Samples::default(), None);
    let trial = Trial::new(graph, &samples, Goal::Look);
    Replay::play(&trial, Script::Tree(graph.at(ROOT), tree), &mut |source, slot| {
        let built = read_part(source, slot, PhantomData);
        (built.map(|built| value = Some(built)), TypeId::of::<()>())
    })?;
    value.ok_or_else(Error::stop)
}

/// Runs the type's code on a made-up value; `None` if it panics.
pub(crate) fn surviving_panics<R>(run: impl FnOnce() -> R) -> Option<R> {
    #[cfg(feature = "std")]
    return std::panic::catch_unwind(core::panic::AssertUnwindSafe(run)).ok();
    #[cfg(not(feature = "std"))]
    Some(run())
}
