//! Editing what is already written.

use core::ops::Range;
use core::{array, mem};

use super::BitWriter;
use crate::wire::MAX_WIDTH;
use crate::wire::vectors::widely;
use crate::wire::words::{bits_at, leading_word, mask, overwrite, shifted};

/// From this many bits on a range is moved with vectors.
const LONG: u64 = 1 << 13;

/// The words that are moved at a time: few enough to stay in registers.
const PIECE: usize = 8;

/// Moves the whole pieces at the top of a range, which lands on a byte, and returns the new top.
#[inline(never)]
fn move_pieces_up(bytes: &mut [u8], Range { start, mut end }: Range<u64>, by: u64) -> u64 {
    widely(
        (end - start) as usize / 8,
        #[inline(always)]
        || {
            let shift = end % 8;
            while end - start >= 64 * PIECE as u64 {
                end -= 64 * PIECE as u64;
                let source = &bytes[(end / 8) as usize..][..8 * PIECE + 1];
                let (low, high) = (source.as_chunks().0, source[1..].as_chunks().0);
                let piece: [_; PIECE] = array::from_fn(|i| shifted(low[i], high[i], shift));
                bytes[((end + by) / 8) as usize..][..8 * PIECE]
                    .copy_from_slice(piece.as_flattened());
            }
            end
        },
    )
}

impl BitWriter {
    /// Adds `amount`, which is below 2^32, to the number that starts at bit `at`.
    #[inline]
    pub fn add_at(&mut self, mut at: u64, mut amount: u64) {
        while amount != 0 {
            if self.len < at + 32 {
                self.put_repeated(false, at + 32 - self.len);
            }
            self.reach((at / 8) as usize + 8);
            amount += bits_at(&self.bytes, at) & mask(32);
            overwrite(&mut self.bytes, at, amount & mask(32), 32);
            // The next round may lengthen the stream, which writes the unfinished byte again.
            self.reload();
            amount >>= 32;
            at += 32;
        }
    }

    /// Adds 1 at each of some rising positions, none of which is past the end.
    pub fn add_ones_at(&mut self, positions: &[u64]) {
        // No carry passes these two bits.
        self.put(0, 2);
        self.reach((self.len / 8) as usize + 8);
        // A word that overlaps the one before would have to wait for it.
        let words = self.bytes.as_chunks_mut().0;
        for &at in positions {
            let (mut index, mut amount) = ((at / 64) as usize, 1 << (at % 64));
            while amount != 0 {
                let (sum, carry) = u64::from_le_bytes(words[index]).overflowing_add(amount);
                (words[index], index, amount) = (sum.to_le_bytes(), index + 1, carry.into());
            }
        }
        self.reload();
    }

    /// Inserts `value`, of 1 to [`MAX_WIDTH`] bits, at bit `at`.
    #[inline]
    fn insert(&mut self, at: u64, value: u64, width: u32) {
        let (first, end) = (at / 8, self.len + u64::from(width));
        self.reach((end / 8) as usize + 16);
        if end - at >= LONG {
            self.move_up(at..self.len, width.into());
            overwrite(&mut self.bytes, at, value, width);
            return self.truncate(end);
        }
        let mut kept = u64::from(self.bytes[first as usize]) & mask((at % 8) as u32);
        let mut carry = kept | value << (at % 8);
        let words = self.bytes[first as usize..].as_chunks_mut().0;
        for word in &mut words[..(end - 8 * first).div_ceil(64) as usize] {
            let moved = u64::from_le_bytes(*word) ^ mem::take(&mut kept);
            (*word, carry) = ((moved << width | carry).to_le_bytes(), moved >> (64 - width));
        }
        self.truncate(end);
    }

    /// Inserts `count` ones at bit `at`.
    #[inline]
    pub fn insert_ones(&mut self, at: u64, count: u64) {
        if (1..=MAX_WIDTH.into()).contains(&count) {
            return self.insert(at, mask(count as u32), count as u32);
        }
        let end = self.len;
        self.put_repeated(false, count);
        self.move_up(at..end, count);
        self.rewrite(at..at + count, |_| u64::MAX);
    }

    /// Replaces the bits from `at` on by a range of the bits of `source`.
    #[inline]
    pub fn overwrite_range(&mut self, at: u64, source: &[u8], range: Range<u64>) {
        self.rewrite(at..at + (range.end - range.start), |i| bits_at(source, range.start + i));
    }

    #[inline]
    fn rewrite(&mut self, range: Range<u64>, bits: impl Fn(u64) -> u64) {
        self.reach((range.end / 8) as usize + 8);
        let mut at = range.start;
        while at < range.end {
            let width = (range.end - at).min(MAX_WIDTH.into()) as u32;
            overwrite(&mut self.bytes, at, bits(at - range.start) & mask(width), width);
            at += u64::from(width);
        }
        self.reload();
    }

    /// Moves the last `width` bits, at most [`MAX_WIDTH`], back to bit `at`.
    #[inline]
    pub fn move_last_bits(&mut self, at: u64, width: u32) {
        let from = self.len - u64::from(width);
        let last = bits_at(&self.bytes, from) & mask(width);
        if width > 0 {
            self.len = from;
            self.insert(at, last, width);
        }
    }

    /// Copies a range `by` bits towards the end, over bits that are already written.
    pub fn move_up(&mut self, Range { start, mut end }: Range<u64>, by: u64) {
        self.reach(((end + by) / 8) as usize + 16);
        let bytes = &mut self.bytes[..];
        let step = |bytes: &mut [u8], end: u64, width: u64| {
            let (from, width) = (end - width, width as u32);
            overwrite(bytes, from + by, bits_at(bytes, from) & mask(width), width);
            from
        };
        end = step(bytes, end, ((end + by) % 8).min(end - start));
        if end - start >= LONG {
            end = move_pieces_up(bytes, start..end, by);
        }
        while end - start >= 64 {
            end -= 64;
            let (from, shift) = ((end / 8) as usize, end % 8);
            let word = leading_word(&bytes[from..from + 8]) >> shift
                | leading_word(&bytes[from + 1..from + 9]) << (8 - shift);
            bytes[((end + by) / 8) as usize..][..8].copy_from_slice(&word.to_le_bytes());
        }
        while end > start {
            end = step(bytes, end, (end - start).min(MAX_WIDTH.into()));
        }
        self.reload();
    }
}
