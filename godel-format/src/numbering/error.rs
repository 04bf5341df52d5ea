//! Why a numbering refused.

use alloc::string::{String, ToString};
use core::fmt;

/// The result of making or using a numbering.
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// A refusal: its [`ErrorKind`], and a message that names the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The parameters describe no numbering.
    InvalidParameter,
    /// The value is not one of those that are numbered.
    NotInDomain,
    /// The numbering is finite, and ends before this number.
    OutOfRange,
    /// This number has no value, though later ones do.
    Unassigned,
    /// The bits end inside a number.
    Truncated,
    /// A number would pass [`Limits::max_bits`](super::Limits::max_bits).
    TooManyBits,
    /// A value would pass [`Limits::max_items`](super::Limits::max_items).
    TooManyItems,
    /// The work would pass [`Limits::max_work`](super::Limits::max_work).
    TooMuchWork,
}

impl Error {
    /// An error for a numbering of your own.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, message: message.to_string() }
    }

    /// What kind of refusal this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Whether higher [`Limits`](super::Limits) might let the call succeed.
    pub fn is_over_limit(&self) -> bool {
        use ErrorKind::{TooManyBits, TooManyItems, TooMuchWork};
        matches!(self.kind, TooManyBits | TooManyItems | TooMuchWork)
    }

    /// Says where in a larger value the fault lies.
    pub(crate) fn at(self, place: impl fmt::Display) -> Self {
        Self::new(self.kind, format_args!("{place}: {}", self.message))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for Error {}

/// An [`Error`] of the named kind, with a formatted message.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::numbering::Error::new(
            $crate::numbering::ErrorKind::$kind,
            format_args!($($message)+),
        )
    };
}

/// Returns an [`Error`] unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($error:tt)+) => {
        if !$condition {
            return Err(error!($($error)+));
        }
    };
}

/// Checks the lower bound of a parameter.
pub(crate) fn at_least(least: u64, parameter: &str, given: u64) -> Result<u64> {
    ensure!(given >= least, InvalidParameter, "{parameter} is {given}; make it at least {least}");
    Ok(given)
}
