//! The depth limit, the budget, the memory limit and the size limit.
//!
//! Three things can decode to more than their size: keys that share a prefix, remembered key sets
//! and elements that take no bits. Each is charged to a budget. The encoder adds up at least the
//! same charges, so what it accepts decodes.

use crate::ground::error::{Error, ErrorKind, Result};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub depth: u32,
    /// A reader takes no level while fewer than this are left, unless this is 1.
    pub floor: u32,
    /// What any message may be charged, however short.
    pub budget: u64,
    /// Whether a user chose that, so that no other default may take its place.
    #[cfg_attr(not(feature = "pack"), expect(dead_code))]
    pub is_budget_set: bool,
    /// What a decoded value may take, in bytes; `u64::MAX` unless it was set.
    pub memory: u64,
}

/// The memory limit of the readers that have one unasked.
const USUAL_MEMORY: u64 = 1 << 30;

/// What each byte of a message adds to the budget.
const BUDGET_PER_BYTE: u64 = 128;

/// The charge for an element of a final sequence that takes no bits.
pub(crate) const SILENT_ELEMENT_CHARGE: u64 = 4;

/// The further charge for a member of a set, which has no value to pay for it.
const MEMBER_CHARGE: u64 = 12;

/// The charge for `count` keys that are spelled in `bytes`.
#[inline]
pub(crate) fn key_charge(bytes: usize, count: usize, is_set: bool) -> u64 {
    bytes as u64 + if is_set { MEMBER_CHARGE * count as u64 } else { 0 }
}

impl Bounds {
    pub const DEFAULT: Self =
        Self { depth: 128, floor: 1, budget: 16 << 20, is_budget_set: false, memory: u64::MAX };

    #[must_use]
    pub fn with_budget(self, budget: u64) -> Self {
        Self { budget, is_budget_set: true, ..self }
    }

    #[must_use]
    pub fn with_memory(self, bytes: usize) -> Self {
        Self { memory: (bytes as u64).min(u64::MAX - 1), ..self }
    }

    /// With the usual memory limit, unless one was set.
    #[must_use]
    pub const fn guarded(self) -> Self {
        if self.memory == u64::MAX { Self { memory: USUAL_MEMORY, ..self } } else { self }
    }

    /// The budget for a message whose number has `bits` bits.
    #[inline]
    pub fn allowance(self, bits: u64) -> Allowance {
        Allowance(self.budget.saturating_add(BUDGET_PER_BYTE * bits.div_ceil(8)))
    }
}

/// What is left to spend.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance(u64);

impl Allowance {
    pub const UNLIMITED: Self = Self(u64::MAX);

    #[inline]
    pub fn charge(&mut self, amount: u64) -> Result<()> {
        let left = self.0.checked_sub(amount);
        self.0 = left.unwrap_or(0);
        left.map(drop).ok_or_else(over_budget)
    }
}

#[cold]
fn over_budget() -> Error {
    Error::new(
        ErrorKind::Limit,
        "the value is out of all proportion to its message, through long or repeated keys or \
         elements that take no bits; if that is meant, raise `Codec::with_budget` on both sides",
    )
}

#[cold]
pub(crate) fn out_of_memory() -> Error {
    Error::new(
        ErrorKind::Limit,
        "the value would take more memory than the limit allows; if that is meant, raise \
         `with_memory_limit`",
    )
}

#[cold]
pub(crate) fn too_nested() -> Error {
    Error::new(
        ErrorKind::Limit,
        "the value may nest more parts deep than the limit allows; if you trust its schema and have \
         the stack to drop it, raise `with_nesting_limit` (on a connection, the incoming codec's \
         depth limit)",
    )
}

#[cold]
pub(crate) fn too_deep() -> Error {
    Error::new(
        ErrorKind::Limit,
        "the value nests past the depth limit; flatten it, or use a `Codec` and raise \
         `with_depth_limit` on both sides (in place of `any`, a `Codec<Value>` with `encode_as` and \
         `decode_seed(PhantomData::<T>, bytes)`)",
    )
}

#[cold]
pub(crate) fn no_room(needed: usize, room: usize) -> Error {
    Error::new(
        ErrorKind::TooLong,
        format_args!("{needed} bytes are needed and the buffer has room for {room}; make room"),
    )
}

/// The most bytes that a message may have in a frame, in a bit stream or from a reader.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SizeLimit(pub usize);

impl SizeLimit {
    pub const DEFAULT: Self = Self(16 << 20);

    #[inline]
    pub fn check(self, len: usize) -> Result<()> {
        if len <= self.0 { Ok(()) } else { Err(self.exceeded()) }
    }

    #[cold]
    pub fn exceeded(self) -> Error {
        Error::new(
            ErrorKind::TooLong,
            format_args!(
                "the message is longer than the size limit of {} bytes; if that is meant, raise \
                 `Codec::with_size_limit` on both sides",
                self.0
            ),
        )
    }
}
