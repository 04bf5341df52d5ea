//! One line of a report.

use alloc::string::String;
use core::fmt::{self, Display};

pub(super) const UNNAMED: &str =
    "`Deserialize` does not name the optional fields around a `flatten`";

/// A place where generated values fall short. It prints with its cause and what to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SamplingGap {
    pub(super) path: String,
    pub(super) kind: SamplingGapKind,
    pub(super) what: &'static str,
    pub(super) cause: String,
    pub(super) advice: &'static str,
}

/// How a [`SamplingGap`] falls short.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SamplingGapKind {
    /// No generated value has this field, variant or element.
    NeverReached,
    /// It always has the same value.
    NeverVaries,
    /// It has a flattened enum, whose variants serde lists nowhere. Some are known, and only you can
    /// tell whether they are all, so this stays in the report.
    PartlyKnown,
}

impl SamplingGap {
    /// A gap that examples close.
    pub(super) fn new(path: &str, kind: SamplingGapKind, cause: impl Into<String>) -> Self {
        let (what, advice) = match kind {
            SamplingGapKind::NeverReached => (
                "is never reached",
                "unless that is meant, pass `Codec::with_examples` a value that has it",
            ),
            SamplingGapKind::NeverVaries => (
                "never varies",
                "unless that is meant, pass `Codec::with_examples` values that differ there",
            ),
            SamplingGapKind::PartlyKnown => (
                "may have variants that are never reached",
                "unless those are all, pass `Codec::with_examples` a value of each other variant",
            ),
        };
        Self { path: path.into(), kind, what, cause: cause.into(), advice }
    }

    pub(crate) fn is_fixed_by_a_check(&self) -> bool {
        self.kind == SamplingGapKind::NeverVaries && self.cause != UNNAMED
    }

    /// The place, such as `orders[].price`; empty for the value itself.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// How it falls short.
    pub fn kind(&self) -> SamplingGapKind {
        self.kind
    }
}

impl Display for SamplingGap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = self.what;
        match &*self.path {
            "" => write!(f, "the value {what}")?,
            path => write!(f, "`{path}` {what}")?,
        }
        write!(f, " ({}); {}", self.cause, self.advice)
    }
}
