//! The lengths of sequences, and byte strings as the simplest of them.
//!
//! A delimited sequence comes in blocks, each announced before its elements. A block is no longer
//! than a constant or than what came before it, so a few bits cannot claim a huge length.
//!
//! A final sequence has no length: its elements go on until the number runs out. That would lose
//! trailing elements whose code words are all zeros, so their count comes first, in unary.

use alloc::vec::Vec;

use super::words::mask;
use super::{BitReader, BitWriter};

/// The first count is stepped by two bits; four classes hold the counts below a full block.
const STEP: u32 = 2;
const FIRST: [u64; 5] = [0, 4, 20, 84, 340];
const FIRST_BLOCK: u64 = FIRST[4];

/// An announced run of elements.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    /// How many elements follow.
    pub len: u64,
    /// Whether the sequence ends with them.
    pub last: bool,
}

/// How far a delimited sequence has come.
#[derive(Clone, Copy, Debug, Default)]
pub struct Blocks {
    done: u64,
    unary: bool,
}

/// The announcement of a whole sequence and its width, if the sequence is shorter than a block.
#[inline(always)]
pub fn short_len_word(len: u64) -> Option<(u64, u32)> {
    const WORDS: [(u16, u8); FIRST_BLOCK as usize] = {
        let (mut words, mut len) = ([(0, 0); FIRST_BLOCK as usize], 0);
        while len < FIRST_BLOCK {
            let class = (len * 3 + 4).ilog2() / STEP - 1;
            let word = (len - FIRST[class as usize]) << (class + 1) | mask(class);
            words[len as usize] = (word as u16, ((STEP + 1) * (class + 1)) as u8);
            len += 1;
        }
        words
    };
    WORDS.get(usize::try_from(len).ok()?).map(|&(word, width)| (word.into(), width.into()))
}

impl Blocks {
    /// The start of a sequence. Elements that take no bits go in `unary` blocks of one, so that
    /// the length stays in proportion to the input.
    #[inline(always)]
    pub fn new(unary: bool) -> Self {
        Self { done: 0, unary }
    }

    /// How many elements were announced so far.
    #[inline(always)]
    pub fn announced(&self) -> u64 {
        self.done
    }

    /// The length of the next block if it is full.
    #[inline(always)]
    pub fn size(&self) -> u64 {
        if self.unary { 1 } else { self.done.max(FIRST_BLOCK) }
    }

    #[inline(always)]
    fn is_first(&self) -> bool {
        self.done == 0 && !self.unary
    }

    #[inline(always)]
    fn advance(&mut self, len: u64) -> Block {
        let last = len < self.size();
        self.done += len;
        Block { len, last }
    }

    /// Announces the next block of the `remaining` elements.
    #[inline(always)]
    pub fn put(&mut self, writer: &mut BitWriter, remaining: u64) -> Block {
        match short_len_word(remaining).filter(|_| self.is_first()) {
            Some((word, width)) => writer.put(word, width),
            None => return self.put_within(writer, remaining, u64::MAX),
        }
        self.advance(remaining)
    }

    /// Reads the next announcement.
    #[inline(always)]
    pub fn take(&mut self, reader: &mut BitReader<'_>) -> Block {
        match self.is_first().then(|| reader.take_short_len()).flatten() {
            Some(len) => self.advance(len),
            None => self.take_within(reader, u64::MAX),
        }
    }

    /// [`put`](Self::put) where at most `room` more elements are possible.
    #[inline]
    pub fn put_within(&mut self, writer: &mut BitWriter, remaining: u64, room: u64) -> Block {
        let (size, len) = (self.size(), remaining.min(self.size()));
        if self.is_first() {
            writer.put_stepped(len, size.min(room), STEP, STEP);
        } else {
            if size <= room {
                writer.put_bit(len == size);
            }
            if len < size {
                writer.put_truncated(len.into(), room.min(size - 1).into());
            }
        }
        self.advance(len)
    }

    /// [`take`](Self::take) where at most `room` more elements are possible.
    #[inline]
    pub fn take_within(&mut self, reader: &mut BitReader<'_>, room: u64) -> Block {
        let size = self.size();
        let len = if self.is_first() {
            reader.take_stepped(size.min(room), STEP, STEP)
        } else if size <= room && reader.take_bit() {
            size
        } else {
            reader.take_truncated(room.min(size - 1).into()) as u64
        };
        self.advance(len)
    }
}

impl BitWriter {
    /// Writes `items` as a delimited sequence, each block's by `put`.
    #[inline(always)]
    pub fn put_blocks<T>(&mut self, mut items: &[T], mut put: impl FnMut(&mut Self, &[T])) {
        let mut blocks = Blocks::default();
        loop {
            let block = blocks.put(self, items.len() as u64);
            let (now, later) = items.split_at(block.len as usize);
            put(self, now);
            items = later;
            if block.last {
                return;
            }
        }
    }

    /// Starts a final sequence of the given fixed-width digits.
    #[inline]
    pub(super) fn put_trailing_zeros(&mut self, digits: &[u8]) {
        let zeros = digits.iter().rev().take_while(|&&digit| digit == 0).count();
        self.put_repeated(true, zeros as u64);
        self.put_bit(false);
    }

    /// Writes a delimited byte string.
    pub fn put_bytes(&mut self, bytes: &[u8]) {
        self.put_blocks(bytes, |writer, block| writer.put_range(block, 0..8 * block.len() as u64));
    }

    /// Writes a final byte string.
    pub fn put_final_bytes(&mut self, bytes: &[u8]) {
        self.put_trailing_zeros(bytes);
        self.put_range(bytes, 0..8 * bytes.len() as u64);
    }
}

impl BitReader<'_> {
    /// Reads the length of a sequence that is shorter than a block. Otherwise reads nothing.
    #[inline(always)]
    pub fn take_short_len(&mut self) -> Option<u64> {
        let bits = self.peek();
        let class = (!bits | 1 << 4).trailing_zeros();
        if class >= 4 {
            return None;
        }
        let width = (STEP + 1) * (class + 1);
        self.skip(width);
        Some(FIRST[class as usize] + ((bits & mask(width)) >> (class + 1)))
    }

    /// Reads a delimited sequence, calling `take` with the length of each block.
    #[inline(always)]
    pub(super) fn take_blocks(&mut self, mut take: impl FnMut(&mut Self, usize)) {
        let mut blocks = Blocks::default();
        loop {
            let block = blocks.take(self);
            take(self, block.len as usize);
            if block.last {
                return;
            }
        }
    }

    /// Starts a final sequence of elements of `width` bits, and returns its length.
    #[inline(always)]
    pub fn take_final_len(&mut self, width: u64) -> u64 {
        self.take_unary() + self.remaining().div_ceil(width)
    }

    /// Appends a delimited byte string to `out`.
    pub fn take_bytes(&mut self, out: &mut Vec<u8>) {
        self.take_blocks(|reader, len| reader.take_raw(len, out));
    }

    /// Appends a final byte string to `out`.
    pub fn take_final_bytes(&mut self, out: &mut Vec<u8>) {
        let len = self.take_final_len(8);
        self.take_raw(len as usize, out);
    }
}
