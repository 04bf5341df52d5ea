//! What the encoder asks where `Serialize` departs from the shape.

use core::sync::atomic::AtomicBool;

use crate::shape::Slot;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    /// Is this field, which was just skipped, skipped for its least value and for no other?
    Skipped(&'static str),
    /// Is this unlisted name the one under which the field is written?
    Renamed(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Yes,
    No,
    /// The encoder goes on as if it were yes, and the message must be checked.
    Unknown,
}

/// Knows how one type's `Serialize` behaves.
pub(crate) trait Oracle {
    fn ask(&self, field: &Slot, question: Question) -> Answer;

    /// Whether a field that was not written when it was due is known to be written at some time.
    fn writes_elsewhere(&self, field: &Slot) -> bool;

    /// The first unlisted name under which the field was written.
    fn other_name(&self, field: &Slot) -> Option<&'static str>;

    /// The variant that is read where `Serialize` writes this index and name, and whether that is
    /// more than a guess.
    fn variant(&self, sum: &Slot, index: u32, name: &'static str) -> Option<(usize, bool)>;

    /// A field of a tuple struct that is read and never written.
    fn unwritten_field(&self, product: &Slot) -> Option<usize>;
}

#[derive(Clone, Copy)]
pub(crate) struct Departures<'s> {
    pub oracle: &'s dyn Oracle,
    /// By node: the tuple structs that were found to have no unwritten field.
    pub audited: &'s [AtomicBool],
}

impl Departures<'_> {
    /// For a value that follows its shape to the letter, and for the shape of `Value`.
    pub const NONE: Self = Self { oracle: &Literal, audited: &[] };
}

struct Literal;

impl Oracle for Literal {
    fn ask(&self, _: &Slot, _: Question) -> Answer {
        Answer::No
    }

    fn writes_elsewhere(&self, _: &Slot) -> bool {
        false
    }

    fn other_name(&self, _: &Slot) -> Option<&'static str> {
        None
    }

    fn variant(&self, _: &Slot, _: u32, _: &'static str) -> Option<(usize, bool)> {
        None
    }

    fn unwritten_field(&self, _: &Slot) -> Option<usize> {
        None
    }
}
