//! Finding a type's shape by running its `Deserialize`.
//!
//! Each trial follows a route from the root to one place, asks one question there and stops. Types
//! are told apart by their visitors, so each is explored once, through the shortest route.

mod explore;
mod mixed;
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
pub(crate) use self::samples::{Samples, own_candidates};
pub(crate) use self::script::ServeValue;
use self::script::{Answer, Goal, Script, Trial};
use crate::codes::decode::Source;
use crate::door::{read_part, serve_value};
use crate::ground::error::{Error, Result};
use crate::ground::stack::with_room_for_all_levels;
use crate::shape::{Graph, Place, ROOT, Shape, Slot, Tree};

/// Runs a type's `Deserialize` on a source. This is all that tracing knows of the type.
#[derive(Clone, Copy)]
pub(crate) struct Subject {
    read: fn(&mut dyn Source, &'static Slot) -> Outcome,
    id: fn() -> TypeId,
}

impl Subject {
    pub fn of<'de, T: Deserialize<'de>>() -> Self {
        let read = |source: &mut dyn Source, slot| {
            (read_part(source, slot, PhantomData::<T>).map(drop), typeid::of::<PhantomData<T>>())
        };
        Self { read, id: typeid::of::<T> }
    }

    pub fn id(self) -> TypeId {
        (self.id)()
    }

    pub fn trace(self) -> Result<Shape> {
        explore::explore(self).map(Shape::new)
    }

    /// Asks a question at a place, passing earlier parts their samples.
    fn ask(self, graph: &Graph, samples: &Samples, place: Place, goal: Goal<'_>) -> Answer {
        self.run(Trial::new(graph, samples, goal), place)
    }

    fn run(mut self, trial: Trial<'_>, place: Place) -> Answer {
        let route = trial.graph.route(place);
        if surviving_panics(|| Replay::play(&trial, Script::Route(&route), &mut self.read))
            .is_none()
        {
            trial.conclude(Answer::Panicked);
        }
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
        self.offer_with(graph, samples, place, tree, &serve_value)
    }

    /// [`offer`](Self::offer), with another way to give the values of self-describing positions.
    pub fn offer_with(
        self,
        graph: &Graph,
        samples: &Samples,
        place: Place,
        tree: &Tree,
        serve_value: ServeValue<'_>,
    ) -> Option<Result<()>> {
        let mut trial = Trial::new(graph, samples, Goal::Offer(graph.at(place), tree));
        trial.serve_value = serve_value;
        match with_room_for(tree, || self.run(trial, place)) {
            Answer::Outcome(outcome) => Some(outcome),
            Answer::Panicked => Some(Err(Error::panicked())),
            _ => None,
        }
    }
}

/// The value that a tree stands for.
pub(crate) fn build<'de, T: Deserialize<'de>>(graph: &Graph, tree: &Tree) -> Result<T> {
    build_with(graph, tree, &serve_value)
}

/// [`build`], with another way to give the values of self-describing positions.
pub(crate) fn build_with<'de, T: Deserialize<'de>>(
    graph: &Graph,
    tree: &Tree,
    serve_value: ServeValue<'_>,
) -> Result<T> {
    let (samples, mut value) = (Samples::NONE, None);
    let mut trial = Trial::new(graph, &samples, Goal::Look);
    trial.serve_value = serve_value;
    let read = &mut |source: &mut dyn Source, slot| {
        let built = read_part(source, slot, PhantomData);
        (built.map(|built| value = Some(built)), TypeId::of::<()>())
    };
    with_room_for(tree, || Replay::play(&trial, Script::Tree(graph.at(ROOT), tree), read))?;
    value.ok_or_else(Error::stop)
}

/// In a debug build serde's own frames for a deep value that it has buffered are large.
fn with_room_for<R>(tree: &Tree, run: impl FnOnce() -> R) -> R {
    if cfg!(debug_assertions) && tree.holds_deep_value() {
        with_room_for_all_levels(run)
    } else {
        run()
    }
}

/// Runs the type's code on a made-up value; `None` if it panics.
pub(crate) fn surviving_panics<R>(run: impl FnOnce() -> R) -> Option<R> {
    #[cfg(feature = "std")]
    return std::panic::catch_unwind(core::panic::AssertUnwindSafe(run)).ok();
    #[cfg(not(feature = "std"))]
    Some(run())
}
