//! Finding a type's shape by running its `Deserialize`.
//!
//! Each run follows a route from the root to one place, asks one question there and stops. Types
//! are told apart by their visitors, so each is explored once, through the shortest route.

mod explore;
mod names;
mod replay;
mod samples;
mod script;
mod search;

use core::marker::PhantomData;

use serde::Deserialize;

pub(crate) use self::samples::{Given, Samples, own_candidates};
use self::script::{Answer, Goal, Run, Script};
use crate::ground::error::Result;
use crate::shape::Tree;
use crate::shape::{Graph, Place, ROOT, Shape};

/// Runs a type's `Deserialize` on a script. This is all that tracing knows of the type.
#[derive(Clone, Copy)]
pub(crate) struct Subject(fn(&Run<'_>, Script<'_>));

impl Subject {
    pub fn of<'de, T: Deserialize<'de>>() -> Self {
        Self(|run, script| _ = run.feed(script, PhantomData::<T>))
    }

    pub fn trace(self) -> Result<Shape> {
        explore::explore(self).map(Shape::new)
    }

    /// Asks a question at a place, passing earlier parts their samples.
    fn ask(self, graph: &Graph, samples: &Samples, place: Place, goal: Goal<'_>) -> Answer {
        let (route, run) = (graph.route(place), Run::new(graph, samples, goal));
        (self.0)(&run, Script::Route(&route));
        run.into_answer()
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
    let samples = Samples::default();
    Run::new(graph, &samples, Goal::Look).feed(Script::Tree(graph.at(ROOT), tree), PhantomData)
}

/// Runs the type's code on a made-up value; `None` if it panics.
pub(crate) fn surviving_panics<R>(run: impl FnOnce() -> R) -> Option<R> {
    #[cfg(feature = "std")]
    return std::panic::catch_unwind(core::panic::AssertUnwindSafe(run)).ok();
    #[cfg(not(feature = "std"))]
    Some(run())
}
