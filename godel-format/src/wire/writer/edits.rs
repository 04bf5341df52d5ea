//! Editing what is already written.

use core::ops::Range;

use super::BitWriter;
use crate::wire::MAX_WIDTH;
use crate::wire::words::{bits_at, copy_bits, leading_word, mask, overwrite};

/// The bytes of a long range that are moved at a time.
const PIECE: usize = 2048;

/// Moves the whole pieces at the top of a range, which lands on a byte, and returns the new top.
#[inline(never)]
fn move_pieces_up(bytes: &mut [u8], Range { start, mut end }: Range<u64>, by: u64) -> u64 {
    let mut piece = [0; PIECE];
    while end - start >= 8 * PIECE as u64 {
        end -= 8 * PIECE as u64;
        copy_bits(bytes, end, &mut piece);
        bytes[((end + by) / 8) as usize..][..PIECE].copy_from_slice(&piece);
    }
    end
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

    /// Inserts `count` ones at bit `at`.
    pub fn insert_ones(&mut self, at: u64, count: u64) {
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
        self.move_up(at..from, width.into());
        overwrite(&mut self.bytes, at, last, width);
        self.reload();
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
        if end - start >= 8 * PIECE as u64 {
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
