//! Somewhere for borrowed strings to point.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::{fmt, mem};

/// Holds the strings and byte strings that a decoded value borrows.
///
/// Messages are packed, so a `&str` cannot point into one. Lend a `Scratch` to
/// [`from_bytes_borrowed`](crate::from_bytes_borrowed) instead. It grows as needed, and keeps its
/// memory for the next message.
#[derive(Default)]
pub struct Scratch {
    first: Option<Box<Chunk>>,
}

/// Chunks never move while lent, which is why they are a list.
#[derive(Default)]
struct Chunk {
    bytes: Vec<u8>,
    next: Option<Box<Chunk>>,
}

impl Scratch {
    /// An empty buffer, which has not allocated yet.
    pub const fn new() -> Self {
        Self { first: None }
    }

    pub(crate) fn lender(&mut self) -> Lender<'_> {
        Lender { free: &mut [], next: Some(&mut self.first), chunk_len: 256 }
    }
}

impl fmt::Debug for Scratch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scratch").finish_non_exhaustive()
    }
}

pub(crate) struct Lender<'de> {
    free: &'de mut [u8],
    next: Option<&'de mut Option<Box<Chunk>>>,
    chunk_len: usize,
}

impl<'de> Lender<'de> {
    pub fn lend(&mut self, bytes: &[u8]) -> &'de [u8] {
        if self.free.len() < bytes.len()
            && let Some(next) = self.next.take()
        {
            let Chunk { bytes: chunk, next } = &mut **next.get_or_insert_default();
            chunk.resize(chunk.len().max(self.chunk_len).max(bytes.len()), 0);
            self.chunk_len = self.chunk_len.saturating_mul(2);
            (self.free, self.next) = (chunk, Some(next));
        }
        let lent;
        (lent, self.free) = mem::take(&mut self.free).split_at_mut(bytes.len());
        lent.copy_from_slice(bytes);
        lent
    }
}
