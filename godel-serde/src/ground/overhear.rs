//! Hearing the errors that a type makes and then throws away, as an untagged enum does.
//!
//! serde makes an error without any context, so the listener is the thread's.

use alloc::vec::Vec;

use super::error::Clue;

#[cfg(feature = "std")]
std::thread_local! {
    static HEARD: core::cell::Cell<Option<Vec<Clue>>> = const { core::cell::Cell::new(None) };
}

/// Runs `run`, and returns the clues of all errors that were made meanwhile, oldest first.
#[cfg(feature = "std")]
pub(crate) fn overhear<R>(run: impl FnOnce() -> R) -> (R, Vec<Clue>) {
    /// Puts the outer listener back, also after a panic.
    struct Outer(Option<Vec<Clue>>);

    impl Drop for Outer {
        fn drop(&mut self) {
            _ = HEARD.try_with(|heard| heard.set(self.0.take()));
        }
    }

    let _outer = Outer(HEARD.try_with(|heard| heard.replace(Some(Vec::new()))).unwrap_or(None));
    (run(), HEARD.try_with(|heard| heard.take()).unwrap_or(None).unwrap_or_default())
}

#[cfg(feature = "std")]
pub(super) fn report(clue: Clue) {
    _ = HEARD.try_with(|heard| {
        heard.set(heard.take().map(|mut clues| {
            clues.push(clue);
            clues
        }));
    });
}

#[cfg(not(feature = "std"))]
static BORROWS: core::sync::atomic::AtomicUsize = core::sync::atomic::AtomicUsize::new(0);

/// Without threads' own memory, all that is heard is that some type wanted to borrow.
#[cfg(not(feature = "std"))]
pub(crate) fn overhear<R>(run: impl FnOnce() -> R) -> (R, Vec<Clue>) {
    let count = || BORROWS.load(core::sync::atomic::Ordering::Relaxed);
    let (before, outcome) = (count(), run());
    (outcome, (count() != before).then_some(Clue::WantsToBorrow).into_iter().collect())
}

#[cfg(not(feature = "std"))]
pub(super) fn report(clue: Clue) {
    if clue == Clue::WantsToBorrow {
        BORROWS.fetch_add(1, core::sync::atomic::Ordering::Relaxed);
    }
}
