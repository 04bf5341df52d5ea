//! Hearing what a type says of a made-up value, also in the errors that it throws away.
//!
//! serde makes an error without any context, so the listener is the thread's. Without `std` nothing
//! is heard.

use alloc::string::String;
use alloc::vec::Vec;

use serde::de::Unexpected;

use super::error::Clue;
use super::value::Value;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Complaint {
    pub text: String,
    pub clue: Option<Clue>,
    /// The marked value that it is about.
    pub mark: Option<Mark>,
}

/// A value that nearly every type refuses, and that can be told again in the refusal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mark {
    /// Stands where a value is sought, to hear what is expected there.
    Hole,
    /// Stands after that place, so it is met only if the value there is accepted.
    Sentinel,
    /// Stands first in a map, to stop a type that would read all of it.
    Decoy,
}

impl Mark {
    /// No string has these bytes.
    fn spelling(self) -> [u8; 3] {
        [0xFF, 0xFE, self as u8]
    }

    fn number(self) -> f64 {
        -7_654_321.25 - f64::from(self as u8)
    }

    pub fn bytes(self) -> Value {
        Value::Bytes(self.spelling().into())
    }

    /// For the types that take byte strings.
    pub fn float(self) -> Value {
        Value::F64(self.number())
    }

    pub fn of(found: Unexpected<'_>) -> Option<Self> {
        [Self::Hole, Self::Sentinel, Self::Decoy].into_iter().find(|mark| match found {
            Unexpected::Bytes(bytes) => bytes == mark.spelling(),
            Unexpected::Float(number) => number == mark.number(),
            _ => false,
        })
    }
}

#[cfg(feature = "std")]
std::thread_local! {
    static HEARD: core::cell::Cell<Option<Vec<Complaint>>> = const { core::cell::Cell::new(None) };
}

/// Puts another list in the place of the thread's, if it has such a place.
fn exchange(list: Option<Vec<Complaint>>) -> Option<Vec<Complaint>> {
    #[cfg(feature = "std")]
    return HEARD.try_with(|heard| heard.replace(list)).unwrap_or(None);
    #[cfg(not(feature = "std"))]
    list.and(None)
}

/// Runs `run`, and returns all refusals that were made meanwhile, oldest first.
pub(crate) fn listen<R>(run: impl FnOnce() -> R) -> (R, Vec<Complaint>) {
    /// Puts the outer listener back, also after a panic.
    struct Outer(Option<Vec<Complaint>>);

    impl Drop for Outer {
        fn drop(&mut self) {
            exchange(self.0.take());
        }
    }

    let _outer = Outer(exchange(Some(Vec::new())));
    (run(), exchange(None).unwrap_or_default())
}

pub(super) fn complain(text: &str, clue: Option<Clue>, found: Option<Unexpected<'_>>) {
    if let Some(mut heard) = exchange(None) {
        heard.push(Complaint { text: text.into(), clue, mark: found.and_then(Mark::of) });
        exchange(Some(heard));
    }
}
