//! The one error type.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Write};

use serde::de::{Expected, Unexpected};

use super::assumptions::wants_to_borrow;
use super::complaints::complain;
use super::name::Name;
use super::overhear::report;

/// What went wrong, where in the value, and what to do about it.
pub struct Error(Box<Details>);

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The type's own `Serialize` or `Deserialize` refused the value.
    Refused,
    /// The depth limit, the budget or another bound on a value was reached.
    Limit,
    /// Strict decoding found input that the value cannot take up.
    Surplus,
    /// Strict decoding found a spelling that the type turns into another one.
    NonCanonical,
    /// The value does not fit its type's shape, so it would not come back as it is.
    Mismatch,
    /// The type borrows from its input, and no [`Scratch`](crate::Scratch) was lent.
    NeedsScratch,
    /// The input ends inside a frame, a number or a fingerprint.
    Incomplete,
    /// An option has a value that means nothing, such as base 0.
    InvalidOption,
    /// A message is over the [size limit](crate::Codec::with_size_limit), or does not fit the buffer that it is put in.
    TooLong,
    /// The other end has another [`Fingerprint`](crate::Fingerprint).
    WrongFingerprint,
    /// The reader, writer or buffer failed. The error of a reader or writer is the
    /// [`source`](core::error::Error::source).
    Io,
    /// Bytes or text are no [`Schema`](crate::Schema).
    InvalidSchema,
    /// A type cannot read all that a [`Schema`](crate::Schema) allows, or a file has another.
    Incompatible,
    /// The input is not a godel file or model, or is one of a later version.
    UnknownFile,
    /// A part of a file or a model has changed since it was written, or is missing; or a packed
    /// stream has lost its place.
    Damaged,
}

struct Details {
    kind: ErrorKind,
    message: String,
    /// Innermost first.
    path: Vec<Segment>,
    offset: Option<u64>,
    clue: Option<Clue>,
    source: Option<Box<dyn core::error::Error + Send + Sync>>,
}

/// One step into a value.
#[derive(Clone, Debug)]
pub(crate) enum Segment {
    Name(Name),
    Key(String),
    Index(i128),
}

impl Segment {
    pub const fn name(name: &'static str) -> Self {
        Self::Name(Name::Static(name))
    }
}

/// What a refusal reveals about the values that a type accepts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Clue {
    MissingField(&'static str),
    DuplicateField(&'static str),
    Variants(&'static [&'static str]),
    /// It takes no sequence, or no index.
    RefusedPositions,
    /// It takes a string or a byte string that it can borrow, and no other.
    WantsToBorrow,
    /// It reads a field that it does not write.
    Unwritten,
    /// One side skips something else.
    Skipped,
    Panicked,
}

pub(crate) type Result<T, E = Error> = core::result::Result<T, E>;

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The place in the value, such as `orders[3].price`; empty for the value itself. The
    /// error's text leaves out the middle of a long one.
    pub fn path(&self) -> String {
        let mut path = String::new();
        for segment in self.0.path.iter().rev() {
            let dot = if path.is_empty() { "" } else { "." };
            let is_word = |key: &str| key.chars().all(|c| c.is_alphanumeric() || c == '_');
            _ = match segment {
                Segment::Name(name) => write!(path, "{dot}{name}"),
                Segment::Key(key) if !key.is_empty() && is_word(key) => write!(path, "{dot}{key}"),
                Segment::Key(key) => write!(path, "[{key:?}]"),
                Segment::Index(index) => write!(path, "[{index}]"),
            };
        }
        path
    }

    /// For an error in a file, where the block or the damage starts, in bytes.
    pub fn offset(&self) -> Option<u64> {
        self.0.offset
    }

    #[cfg(feature = "std")]
    pub(crate) fn at_offset(mut self, offset: u64) -> Self {
        self.0.offset = Some(offset);
        self
    }

    /// The path with its middle left out, if it is long.
    fn short_path(&self) -> String {
        const END: usize = 48;
        let path: Vec<char> = self.path().chars().collect();
        if path.len() <= 3 * END {
            return path.iter().collect();
        }
        let is_boundary = |&at: &usize| matches!(path[at], '.' | '[');
        let head = (END / 2..=END).rfind(is_boundary).unwrap_or(END);
        let tail = (path.len() - END..path.len() - END / 2).find(is_boundary);
        let (head, tail) = (&path[..head], &path[tail.unwrap_or(path.len() - END)..]);
        head.iter().chain(&[' ', '…', ' ']).chain(tail).collect()
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Display) -> Self {
        let message = message.to_string();
        let (path, offset) = (Vec::new(), None);
        Self(Box::new(Details { kind, message, path, offset, clue: None, source: None }))
    }

    #[cold]
    pub(crate) fn mismatch(message: impl Display) -> Self {
        Self::new(ErrorKind::Mismatch, message)
    }

    /// A mismatch that comes of something being skipped on one side.
    #[cold]
    pub(crate) fn skip_mismatch(clue: Clue, message: &str) -> Self {
        let mut error = Self::mismatch(message);
        error.0.clue = Some(clue);
        error
    }

    /// Stands for a panic of the type's code on a value that was made up.
    #[cold]
    pub(crate) fn panicked() -> Self {
        Self::with_clue(Clue::Panicked, "`Deserialize` panicked")
    }

    /// Ends a run whose outcome is recorded elsewhere.
    pub(crate) fn stop() -> Self {
        Self::new(ErrorKind::Refused, "")
    }

    #[cold]
    pub(crate) fn inside(mut self, segment: Segment) -> Self {
        self.0.path.push(segment);
        self
    }

    /// The same place with another cause.
    #[cold]
    pub(crate) fn restate(mut self, kind: ErrorKind, say: impl FnOnce(&str) -> String) -> Self {
        self.0.kind = kind;
        self.0.message = say(&self.0.message);
        self
    }

    pub(crate) fn clue(&self) -> Option<Clue> {
        self.0.clue
    }

    fn with_clue(clue: Clue, message: impl Display) -> Self {
        let mut error = Self::new(ErrorKind::Refused, message);
        report(clue);
        error.0.clue = Some(clue);
        error.told(None)
    }

    /// Lets whoever listens hear a refusal of `Deserialize`.
    fn told(self, found: Option<Unexpected<'_>>) -> Self {
        complain(&self.0.message, self.0.clue, found);
        self
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(offset) = self.0.offset {
            write!(f, "at offset {offset}: ")?;
        }
        if !self.0.path.is_empty() {
            write!(f, "at `{}`: ", self.short_path())?;
        }
        f.write_str(&self.0.message)
    }
}

impl Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut f = f.debug_struct("Error");
        f.field("kind", &self.0.kind).field("path", &self.short_path());
        if let Some(offset) = &self.0.offset {
            f.field("offset", offset);
        }
        f.field("message", &self.0.message).finish()
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(self.0.source.as_deref()?)
    }
}

#[cfg(feature = "std")]
impl From<std::io::Error> for Error {
    #[cold]
    fn from(source: std::io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, format_args!("I/O failed: {source}"));
        error.0.source = Some(Box::new(source));
        error
    }
}

/// An error of the reader or writer comes back as it was. Any other becomes the new error's content.
#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    #[cold]
    fn from(mut error: Error) -> Self {
        use std::io::ErrorKind::{InvalidData, InvalidInput, Other, UnexpectedEof};
        match error.0.source.take().map(|source| source.downcast()) {
            Some(Ok(original)) => return *original,
            other => error.0.source = other.and_then(Result::err),
        }
        let kind = match error.kind() {
            ErrorKind::Incomplete => UnexpectedEof,
            ErrorKind::Mismatch | ErrorKind::InvalidOption => InvalidInput,
            ErrorKind::Io => Other,
            _ => InvalidData,
        };
        Self::new(kind, error)
    }
}

impl serde::ser::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        Self::new(ErrorKind::Refused, message)
    }
}

impl serde::de::Error for Error {
    #[cold]
    fn custom<T: Display>(message: T) -> Self {
        Self::new(ErrorKind::Refused, message).told(None)
    }

    #[cold]
    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let message = format_args!("invalid value: {found}, expected {expected}");
        Self::new(ErrorKind::Refused, message).told(Some(found))
    }

    #[cold]
    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let expected = expected.to_string();
        if wants_to_borrow(found, &expected) {
            report(Clue::WantsToBorrow);
            return Self::new(
                ErrorKind::NeedsScratch,
                format_args!(
                    "the type wants {expected}, but messages are packed; lend a scratch buffer \
                     to `from_bytes_borrowed`, or use an owned type"
                ),
            );
        }
        let message = format_args!("invalid type: {found}, expected {expected}");
        let mut error = Self::new(ErrorKind::Refused, message).told(Some(found));
        error.0.clue = matches!(found, Unexpected::Seq | Unexpected::Unsigned(_))
            .then_some(Clue::RefusedPositions);
        error
    }

    #[cold]
    fn unknown_variant(variant: &str, expected: &'static [&'static str]) -> Self {
        let message = format!("unknown variant `{variant}`, expected one of {expected:?}");
        Self::with_clue(Clue::Variants(expected), message)
    }

    #[cold]
    fn missing_field(field: &'static str) -> Self {
        Self::with_clue(Clue::MissingField(field), format_args!("missing field `{field}`"))
    }

    #[cold]
    fn duplicate_field(field: &'static str) -> Self {
        Self::with_clue(Clue::DuplicateField(field), format_args!("duplicate field `{field}`"))
    }
}
