//! An estimate of the memory that a value takes, made while it is read.
//!
//! The fast paths only subtract. Whatever can go on without end also looks at what is left.

use super::Decoder;
use crate::ground::error::Result;
use crate::ground::limits::{out_of_memory, too_nested};
use crate::shape::{Form, Slot};

/// What an allocator adds to a block.
const OVERHEAD: usize = 16;

/// The entries for which a map makes room at once, as a node of a `BTreeMap` does.
const FIRST_ENTRIES: usize = 11;

/// What is left of the memory limit. It may fall below zero between two looks.
#[derive(Clone, Copy)]
pub(crate) struct Room {
    bytes: i64,
    /// Whether the next compound value is behind a pointer.
    is_boxed: bool,
}

/// Whether a type may be a `Box`, an `Rc` or an `Arc`, or an option of one.
pub(crate) const fn may_point<T>() -> bool {
    size_of::<T>() == size_of::<usize>() && core::mem::needs_drop::<T>()
}

/// For how many entries a map makes room when it gets the one at this index. It is half full later.
#[inline]
pub(super) fn entry_weight(index: usize) -> usize {
    FIRST_ENTRIES * usize::from(index == 0) + 2 * usize::from(index > FIRST_ENTRIES / 2)
}

impl Room {
    #[inline(always)]
    pub fn new(bytes: u64) -> Self {
        Self { bytes: bytes.min(i64::MAX as u64) as i64, is_boxed: false }
    }

    #[inline(always)]
    pub fn is_left(self) -> bool {
        self.bytes >= 0
    }

    #[inline]
    pub fn left(self) -> u64 {
        self.bytes.max(0) as u64
    }

    #[inline]
    pub fn check(self) -> Result<()> {
        if self.is_left() { Ok(()) } else { Err(out_of_memory()) }
    }

    #[inline(always)]
    pub fn take(&mut self, bytes: usize) {
        self.bytes = self.bytes.wrapping_sub(bytes as i64);
    }

    /// Counts a string, or a sequence that is allocated once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take_block(&mut self, bytes: usize) {
        self.take(bytes + OVERHEAD.min(bytes * OVERHEAD));
    }

    /// Counts more elements of a sequence that grows by doubling.
    pub(super) fn take_elements(&mut self, count: u64, size: usize) -> Result<()> {
        let bytes = count.saturating_mul(size as u64).saturating_mul(3) / 2;
        self.bytes = self.bytes.saturating_sub_unsigned(bytes).max(-1);
        self.check()
    }

    /// Comes before a part that [`may_point`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter_pointer(&mut self) {
        // The pointer before this one led to something small.
        if self.is_boxed {
            self.take(2 * OVERHEAD);
        }
        self.is_boxed = true;
    }

    #[inline(always)]
    pub fn point_nowhere(&mut self) {
        self.is_boxed = false;
    }

    /// Comes before a struct, a tuple or an enum.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter_compound(&mut self, size: usize) {
        if self.is_boxed {
            self.is_boxed = false;
            self.take(size + OVERHEAD);
        }
    }
}

impl Decoder<'_, '_, '_> {
    /// Whether a level may be taken with no regard to the depth limit, the stack or the memory.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn may_descend(&self) -> bool {
        self.depth > self.floor && !self.stack.is_low() && self.room.is_left()
    }

    /// Refuses a slot that could take a level which the reader does not allow.
    #[inline]
    pub(super) fn check_nesting(&self, slot: &Slot) -> Result<()> {
        let is_low = self.depth < self.floor && self.floor > 1;
        if is_low && (slot.recursive || slot.form == Form::Any) {
            Err(too_nested())
        } else {
            Ok(())
        }
    }
}
