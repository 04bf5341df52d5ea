//! Noticing when a type's impls call godel on that same type while it is being studied.
//!
//! This needs each thread's own memory, so without `std` nothing is noticed.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::{Any, TypeId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Activity {
    Tracing,
    /// Finding samples, or making an experiment.
    Probing,
    /// Making a message's round trip.
    Checking,
    /// Finding a grammar to generate values by.
    Learning,
}

/// What a nested call is given in place of starting the same activity again.
pub(super) type StandIn = Option<Arc<dyn Any + Send + Sync>>;

/// What happened during an activity.
#[derive(Clone, Copy, Default)]
pub(super) struct Reentries {
    pub of_itself: bool,
    /// It is one of several types whose tracing needs each other.
    pub in_a_circle: bool,
}

struct Active {
    key: (Activity, TypeId),
    stand_in: StandIn,
    reentries: Reentries,
}

#[cfg(feature = "std")]
fn with_active<R>(change: impl FnOnce(&mut Vec<Active>) -> R) -> Option<R> {
    std::thread_local!(static ACTIVE: core::cell::RefCell<Vec<Active>> = const { core::cell::RefCell::new(Vec::new()) });
    ACTIVE.try_with(|active| change(&mut active.borrow_mut())).ok()
}

#[cfg(not(feature = "std"))]
fn with_active<R>(_: impl FnOnce(&mut Vec<Active>) -> R) -> Option<R> {
    None
}

/// Ends the activity when it is dropped.
pub(super) struct Guard(());

/// Starts an activity on a type. If this thread is in the middle of it, gives its stand-in instead.
pub(super) fn enter(activity: Activity, id: TypeId, stand_in: StandIn) -> Result<Guard, StandIn> {
    let entered = with_active(|active| {
        let key = (activity, id);
        let Some(at) = active.iter().position(|outer| outer.key == key) else {
            active.push(Active { key, stand_in, reentries: Reentries::default() });
            return Ok(());
        };
        let is_circle = active[at + 1..].iter().any(|inner| inner.key.0 == activity);
        for member in active[at..].iter_mut().filter(|member| member.key.0 == activity) {
            member.reentries.in_a_circle |= is_circle;
        }
        active[at].reentries.of_itself = true;
        Err(active[at].stand_in.clone())
    });
    entered.unwrap_or(Ok(())).map(Guard)
}

impl Guard {
    pub fn reentries(&self) -> Reentries {
        with_active(|active| active.last().map(|own| own.reentries)).flatten().unwrap_or_default()
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        with_active(Vec::pop);
    }
}
