//! Loading a word at any place of a number, with no branch.
//!
//! A bounds check would put a branch into each field's code, which then is too long to be inlined.
//! With one, the benchmark's mesh takes 14% longer to decode.

#![allow(unsafe_code)]

use core::marker::PhantomData;
use core::ptr::NonNull;
use core::slice;

use super::PADDING;

/// A `&'a mut [u8]` that ends in [`PADDING`] zeros, or no bytes at all.
#[derive(Debug)]
pub(super) struct Padded<'a> {
    /// `last + PADDING` bytes may be read from here, and `len` may be written.
    start: NonNull<u8>,
    last: usize,
    len: usize,
    bytes: PhantomData<&'a mut [u8]>,
}

impl<'a> Padded<'a> {
    #[inline(always)]
    pub fn new(bytes: &'a mut [u8]) -> Self {
        let len = bytes.len();
        let last = len.checked_sub(PADDING).expect("a number has its padding");
        Self { start: NonNull::from(bytes).cast(), last, len, bytes: PhantomData }
    }

    #[inline(always)]
    pub fn empty() -> Self {
        Self { start: NonNull::from(&[0u8; PADDING]).cast(), last: 0, len: 0, bytes: PhantomData }
    }

    /// The word at a byte, or the padding if that comes first.
    #[inline(always)]
    pub fn word(&self, index: u64) -> u64 {
        let index = if index < self.last as u64 { index as usize } else { self.last };
        // SAFETY: `index` is at most `last`, and an array of bytes needs no alignment.
        u64::from_le_bytes(unsafe { *self.start.as_ptr().add(index).cast::<[u8; PADDING]>() })
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: these are the bytes that `new` was lent, or none.
        unsafe { slice::from_raw_parts(self.start.as_ptr(), self.len) }
    }

    #[inline(always)]
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        // SAFETY: as above, and they were lent for writing.
        unsafe { slice::from_raw_parts_mut(self.start.as_ptr(), self.len) }
    }
}
