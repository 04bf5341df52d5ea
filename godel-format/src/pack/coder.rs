//! A binary range coder. A message is the shortest fraction that lies in its value's interval.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use super::rows::{Ends, share, start, symbol_at};

/// The first interval leaves out the fractions that start with the escape.
const FIRST_RANGE: u64 = 0xFFFF << 48;

/// A range below this takes in four more bytes.
const LEAST_RANGE: u64 = 1 << 32;

/// One direction of the coder. Each method returns what was coded; a reader ignores `given`.
pub trait Coder {
    /// Whether this is the reader.
    const READS: bool;

    /// Codes a bit that is 1 with a chance of `one` in 65,536.
    fn bit(&mut self, one: u32, given: bool) -> bool;

    /// Codes up to 16 bits, of which each value is as likely as another.
    fn raw(&mut self, width: u32, given: u32) -> u32;

    /// A quicker [`raw`](Self::raw) of twice 16 bits for each of the first words, in place. Returns
    /// how many it took, which may be none.
    fn raw_words(&mut self, words: &mut [[u8; 4]]) -> usize;

    /// Codes one of 16 symbols, each of which has a share.
    fn symbol(&mut self, ends: &Ends, given: usize) -> usize;

    /// The bits spent so far, in 256ths.
    fn spent(&self) -> i64;

    /// Whether a reader has found that no writer made its input.
    fn is_lost(&self) -> bool;
}

/// The logarithm of a range in 256ths, taken as straight between powers of two.
#[inline(always)]
fn log2(range: u64) -> i64 {
    let bits = (range | LEAST_RANGE).ilog2();
    256 * (i64::from(bits) - 1) + (range >> (bits - 8)) as i64
}

/// Each word's share of a range, if coding one leaves the range as it was. Raw bits soon make it so.
#[inline(always)]
fn unit_of_words(range: u64) -> Option<u64> {
    (range as u32 == 0 && range >> 16 >= LEAST_RANGE).then_some(range >> 32)
}

/// How far above `low` lies the least of the interval's numbers with the most zero bytes at its end.
fn roundest(low: u64, range: u64) -> u64 {
    let mut offsets = (0..8).map(|kept| low.wrapping_neg() & u64::MAX >> (8 * kept));
    offsets.find(|&offset| offset < range).unwrap_or(0)
}

/// Narrows an interval, and then names it.
#[derive(Debug)]
pub struct Writer {
    bytes: Vec<u8>,
    low: u64,
    range: u64,
}

impl Default for Writer {
    fn default() -> Self {
        Self { bytes: Vec::with_capacity(64), low: 0, range: FIRST_RANGE }
    }
}

impl Writer {
    /// The message. Nothing may be coded after this.
    pub fn finish(&mut self) -> Vec<u8> {
        self.raise(roundest(self.low, self.range));
        let kept = 8 - self.low.trailing_zeros() as usize / 8;
        self.bytes.extend_from_slice(&self.low.to_be_bytes()[..kept]);
        core::mem::take(&mut self.bytes)
    }

    #[inline(always)]
    fn raise(&mut self, by: u64) {
        let carries;
        (self.low, carries) = self.low.overflowing_add(by);
        if carries {
            self.carry();
        }
    }

    #[cold]
    fn carry(&mut self) {
        for byte in self.bytes.iter_mut().rev() {
            *byte = byte.wrapping_add(1);
            if *byte != 0 {
                break;
            }
        }
    }

    #[inline(always)]
    fn narrow(&mut self, by: u64, range: u64) {
        self.raise(by);
        self.range = range;
        if range < LEAST_RANGE {
            self.bytes.extend_from_slice(&((self.low >> 32) as u32).to_be_bytes());
            (self.low, self.range) = (self.low << 32, range << 32);
        }
    }
}

impl Coder for Writer {
    const READS: bool = false;

    #[inline(always)]
    fn bit(&mut self, one: u32, given: bool) -> bool {
        let ones = (self.range >> 16) * u64::from(one);
        let zeros = self.range - ones;
        let by = select_unpredictable(given, zeros, 0);
        self.narrow(by, select_unpredictable(given, ones, zeros));
        given
    }

    #[inline(always)]
    fn raw(&mut self, width: u32, given: u32) -> u32 {
        let range = self.range >> width;
        self.narrow(range * u64::from(given), range);
        given
    }

    fn raw_words(&mut self, words: &mut [[u8; 4]]) -> usize {
        let Some(unit) = unit_of_words(self.range) else { return 0 };
        for word in &*words {
            self.narrow(unit * u64::from(u32::from_be_bytes(*word)), unit);
        }
        words.len()
    }

    #[inline(always)]
    fn symbol(&mut self, ends: &Ends, given: usize) -> usize {
        let unit = self.range >> 16;
        self.narrow(unit * u64::from(start(ends, given)), unit * u64::from(share(ends, given)));
        given % 16
    }

    #[inline(always)]
    fn spent(&self) -> i64 {
        (self.bytes.len() as i64 + 8) * 8 * 256 - log2(self.range)
    }

    #[inline(always)]
    fn is_lost(&self) -> bool {
        false
    }
}

/// Follows a writer's intervals. Past the end of its input come zeros.
#[derive(Debug)]
pub struct Reader<'a> {
    bytes: &'a [u8],
    /// How many were taken in.
    taken: usize,
    /// How far the input lies above the interval's low end.
    offset: u64,
    range: u64,
    is_lost: bool,
}

impl<'a> Reader<'a> {
    /// Reads `bytes`, which do not start with the escape.
    pub fn new(bytes: &'a [u8]) -> Self {
        let offset = word_at(bytes, 0);
        let is_lost = offset >= FIRST_RANGE;
        Self { bytes, taken: 8, offset: offset % FIRST_RANGE, range: FIRST_RANGE, is_lost }
    }

    /// Whether a writer that had coded the same would finish with just this input.
    pub fn is_finished(&self) -> bool {
        let last = word_at(self.bytes, self.taken - 8);
        !self.is_lost
            && self.offset == roundest(last.wrapping_sub(self.offset), self.range)
            && self.bytes.len() == self.taken - last.trailing_zeros() as usize / 8
    }

    #[inline(always)]
    fn narrow(&mut self, by: u64, range: u64) {
        (self.offset, self.range) = (self.offset - by, range);
        if range < LEAST_RANGE {
            self.take_in();
        }
    }

    #[inline(always)]
    fn take_in(&mut self) {
        let next = match self.bytes.get(self.taken..).and_then(<[u8]>::first_chunk) {
            Some(next) => u32::from_be_bytes(*next),
            None => self.last_bytes(),
        };
        (self.offset, self.range) = (self.offset << 32 | u64::from(next), self.range << 32);
        self.taken += 4;
    }

    #[cold]
    fn last_bytes(&mut self) -> u32 {
        self.is_lost |= self.taken + 4 > self.bytes.len() + 8;
        (word_at(self.bytes, self.taken) >> 32) as u32
    }
}

#[inline]
fn word_at(bytes: &[u8], at: usize) -> u64 {
    let rest = bytes.get(at..).unwrap_or_default();
    match rest.first_chunk() {
        Some(word) => u64::from_be_bytes(*word),
        None => crate::wire::leading_word(rest).swap_bytes(),
    }
}

impl Coder for Reader<'_> {
    const READS: bool = true;

    #[inline(always)]
    fn bit(&mut self, one: u32, _: bool) -> bool {
        let ones = (self.range >> 16) * u64::from(one);
        let zeros = self.range - ones;
        let bit = self.offset >= zeros;
        let by = select_unpredictable(bit, zeros, 0);
        self.narrow(by, select_unpredictable(bit, ones, zeros));
        bit
    }

    #[inline(always)]
    fn raw(&mut self, width: u32, _: u32) -> u32 {
        let range = self.range >> width;
        let mut value = self.offset / range;
        if value >> width != 0 {
            (self.is_lost, self.offset, value) = (true, 0, 0);
        }
        self.narrow(range * value, range);
        value as u32
    }

    fn raw_words(&mut self, words: &mut [[u8; 4]]) -> usize {
        let Some(unit) = unit_of_words(self.range) else { return 0 };
        let input = self.bytes.get(self.taken..).unwrap_or_default().as_chunks().0;
        let (count, mut offset) = (words.len().min(input.len()), self.offset);
        for (word, &next) in words.iter_mut().zip(input) {
            *word = ((offset / unit) as u32).to_be_bytes();
            offset = (offset % unit) << 32 | u64::from(u32::from_be_bytes(next));
        }
        (self.offset, self.taken) = (offset, self.taken + 4 * count);
        count
    }

    #[inline(always)]
    fn symbol(&mut self, ends: &Ends, _: usize) -> usize {
        let unit = self.range >> 16;
        if self.offset >= unit * u64::from(ends[15]) {
            (self.is_lost, self.offset) = (true, 0);
        }
        let symbol = symbol_at(ends, self.offset, unit);
        self.narrow(unit * u64::from(start(ends, symbol)), unit * u64::from(share(ends, symbol)));
        symbol
    }

    #[inline(always)]
    fn spent(&self) -> i64 {
        self.taken as i64 * 8 * 256 - log2(self.range)
    }

    #[inline(always)]
    fn is_lost(&self) -> bool {
        self.is_lost
    }
}
