//! How much memory and time one call may take.

use alloc::format;
use core::cell::Cell;

use super::{Error, ErrorKind, Result};

/// The most that one call may build and do.
///
/// ```
/// use godel_format::numbering::{Budget, ErrorKind, Limits, Numbering, numerals::bit_string};
///
/// let budget = Budget::new(Limits::default().with_max_bits(64));
/// let refusal = bit_string().rank_within(&vec![true; 100], &budget).unwrap_err();
/// assert_eq!(refusal.kind(), ErrorKind::TooManyBits);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The bit length of any one number: given, returned or needed on the way. 2²⁴ by default;
    /// anything above 2³² − 1 counts as that.
    pub max_bits: u64,
    /// The members, digits and nodes of a value that is built, all levels together. 2²² by
    /// default; anything above 2³¹ − 1 counts as that.
    pub max_items: u64,
    /// Steps of work, each of the order of a nanosecond. They are counted, not timed, so a call
    /// has the same outcome on a fast and a slow machine. 10¹⁰ by default.
    pub max_work: u64,
}

/// Every exponent fits a `u32`, every length a `usize`, and a size that saturated is refused.
const CEILING: Limits =
    Limits { max_bits: u32::MAX as u64, max_items: i32::MAX as u64, max_work: 1 << 62 };

impl Default for Limits {
    fn default() -> Self {
        Self { max_bits: 1 << 24, max_items: 1 << 22, max_work: 10_000_000_000 }
    }
}

impl Limits {
    /// These limits with another [`max_bits`](Self::max_bits).
    #[must_use]
    pub const fn with_max_bits(self, max_bits: u64) -> Self {
        Self { max_bits, ..self }
    }

    /// These limits with another [`max_items`](Self::max_items).
    #[must_use]
    pub const fn with_max_items(self, max_items: u64) -> Self {
        Self { max_items, ..self }
    }

    /// These limits with another [`max_work`](Self::max_work).
    #[must_use]
    pub const fn with_max_work(self, max_work: u64) -> Self {
        Self { max_work, ..self }
    }
}

/// What is left of some [`Limits`]. Items and work add up over all the calls that share a budget,
/// which is how the parts of a compound numbering stay within the limits together.
///
/// A numbering asks before it builds. The `cause` it gives is a noun phrase for the message.
#[derive(Clone, Debug)]
pub struct Budget {
    limits: Limits,
    items: Cell<u64>,
    work: Cell<u64>,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(Limits::default())
    }
}

impl Budget {
    /// A budget of which nothing is used yet.
    pub fn new(limits: Limits) -> Self {
        let limits = Limits {
            max_bits: limits.max_bits.min(CEILING.max_bits),
            max_items: limits.max_items.min(CEILING.max_items),
            max_work: limits.max_work.min(CEILING.max_work),
        };
        Self { limits, items: Cell::new(0), work: Cell::new(0) }
    }

    /// The limits that this budget began with.
    pub fn limits(&self) -> Limits {
        self.limits
    }

    /// Asks for room for one number of `bits` bits.
    pub fn check_bits(&self, bits: u64, cause: &str) -> Result<()> {
        within(bits, self.limits.max_bits, ErrorKind::TooManyBits, cause)
    }

    /// Takes room for `count` more items, and gives the count back as a length.
    pub fn take_items(&self, count: u64, cause: &str) -> Result<usize> {
        self.check_items(count, cause)?;
        self.items.set(self.items.get() + count);
        Ok(count as usize)
    }

    /// Takes `steps` more steps of work.
    pub fn spend(&self, steps: u64, cause: &str) -> Result<()> {
        let total = self.work.get().saturating_add(steps);
        within(total, self.limits.max_work, ErrorKind::TooMuchWork, cause)?;
        self.work.set(total);
        Ok(())
    }

    /// Asks for room for items that will not be part of the result.
    pub(crate) fn check_items(&self, count: u64, cause: &str) -> Result<()> {
        let total = self.items.get().saturating_add(count);
        within(total, self.limits.max_items, ErrorKind::TooManyItems, cause)
    }

    /// Runs `build`, then gives back the items that it took.
    pub(crate) fn scratch<T>(&self, build: impl FnOnce() -> T) -> T {
        let items = self.items.get();
        let built = build();
        self.items.set(items);
        built
    }
}

#[inline]
fn within(needed: u64, limit: u64, kind: ErrorKind, cause: &str) -> Result<()> {
    if needed <= limit { Ok(()) } else { Err(refusal(needed, limit, kind, cause)) }
}

#[cold]
fn refusal(needed: u64, limit: u64, kind: ErrorKind, cause: &str) -> Error {
    let (unit, setting, ceiling) = match kind {
        ErrorKind::TooManyBits => ("bits", "max_bits", CEILING.max_bits),
        ErrorKind::TooManyItems => ("items", "max_items", CEILING.max_items),
        _ => ("steps", "max_work", CEILING.max_work),
    };
    let need = if needed > ceiling {
        format!("over {ceiling} {unit}, which no limit can allow; use a smaller input")
    } else {
        format!("at least {needed} {unit}, over the limit of {limit}; raise {setting} to allow it")
    };
    Error::new(kind, format_args!("{cause} is too large: it needs {need}"))
}
