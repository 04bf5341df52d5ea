//! The wide scalars of a string, with the links `1` and `01` between them.
//!
//! Alphabets of two UTF-8 bytes go four scalars at a time, and nothing branches on a link, since no
//! predictor knows where a word ends.

use alloc::vec::Vec;

use super::scalar::{three_byte_word, wide_scalar, wide_word};
use super::words::{leading_word, mask};
use super::{BitReader, BitWriter};

/// A one in each lane of 16 bits, and of 13: a two-byte scalar's word and a link.
const LANES: u64 = 0x0001_0001_0001_0001;
const WORDS: u64 = 1 | 1 << 13 | 1 << 26 | 1 << 39;

/// The bytes that are written between two checks for room.
const STRETCH: usize = 256;

/// Four two-byte scalars as their words, each followed by the link `1`.
#[inline(always)]
fn pack_four(utf8: u64) -> u64 {
    let lanes = utf8 & (0x1E * LANES) | utf8 >> 3 & (0x7E0 * LANES) | (utf8 & LANES) << 11;
    let pairs = lanes & 0x0000_FFFF_0000_FFFF | (lanes & 0xFFFF_0000_FFFF_0000) >> 3;
    pairs & mask(32) | (pairs >> 32) << 26 | WORDS << 12
}

#[inline(always)]
fn unpack_four(bits: u64) -> u64 {
    let pairs = bits & mask(26) | (bits >> 26) << 32;
    let lanes = pairs & 0x0000_1FFF_0000_1FFF | (pairs & 0x03FF_E000_03FF_E000) << 3;
    lanes & (0x1E * LANES) | (lanes & (0x7E0 * LANES)) << 3 | lanes >> 11 & LANES | (0x80C0 * LANES)
}

/// The words of the scalars that start `utf8`, their width, and their length in bytes.
#[inline(always)]
fn leading_words(utf8: u64) -> (u64, u32, usize) {
    let low = |byte: u32| utf8 >> (8 * byte) & 0x3F;
    if utf8 & 0x20 == 0 {
        let count = (utf8 & (0xE0 * LANES) ^ (0xC0 * LANES)).trailing_zeros() / 16;
        (pack_four(utf8) & mask(13 * count - 1), 13 * count - 1, 2 * count as usize)
    } else if utf8 & 0x10 == 0 {
        let (word, width) = three_byte_word((utf8 & 15) << 12 | low(1) << 6 | low(2));
        (word, width, 3)
    } else {
        let (word, width) = wide_word((utf8 & 7) << 18 | low(1) << 12 | low(2) << 6 | low(3));
        (word, width, 4)
    }
}

/// The inverse of `leading_words`: the UTF-8, the words' width, and the UTF-8's length.
#[inline(always)]
fn leading_scalars(bits: u64) -> (u64, u32, usize) {
    if bits & 1 == 0 && bits & 0x1E != 0 {
        // A lane goes on the run if it follows the link `1`, starts with 0 and has high bits.
        let has_high_bits = ((bits & (0x1E * WORDS)) + 0x1E * WORDS) >> 5;
        let goes_on = (bits << 1 | 1) & !bits & has_high_bits;
        let count = (!goes_on & WORDS | 1 << 52).trailing_zeros() / 13;
        return (unpack_four(bits), 13 * count - 1, 2 * count as usize);
    }
    let (scalar, width) = wide_scalar(bits);
    let low = |shift: u32| u64::from(scalar >> shift & 0x3F);
    match width {
        17 => (0x80_80E0 | low(12) | low(6) << 8 | low(0) << 16, width, 3),
        _ => (0x8080_80F0 | low(18) | low(12) << 8 | low(6) << 16 | low(0) << 24, width, 4),
    }
}

impl BitWriter {
    /// Writes the wide scalars that start `rest`, up to a link `00…`, and returns what is left.
    pub(super) fn put_wide_scalars<'a>(&mut self, mut rest: &'a [u8]) -> &'a [u8] {
        let mut ended = false;
        while !ended {
            let stop = rest.len().saturating_sub(STRETCH);
            // The words take no more room than the UTF-8.
            self.burst(rest.len().min(STRETCH) + 16, |burst| {
                while !ended && rest.len() > stop {
                    let (words, width, len) = leading_words(leading_word(rest));
                    burst.put(words, width);
                    let byte = |at: usize| u64::from(rest.get(len + at).copied().unwrap_or(0));
                    let (next, is_single) = (byte(0), !byte(0) >> 7 & byte(1) >> 7);
                    let is_wide = next >> 7;
                    burst.put(
                        is_wide | (is_single * (0b10 | next << 2)),
                        (is_wide + 9 * is_single) as u32,
                    );
                    (rest, ended) = (&rest[len + is_single as usize..], is_wide + is_single == 0);
                }
            });
        }
        rest
    }
}

impl BitReader<'_> {
    /// Appends wide scalars to `out`, up to a link `00…`.
    pub(super) fn take_wide_scalars(&mut self, out: &mut Vec<u8>) {
        loop {
            let (mut stretch, mut len, mut ended) = ([0; STRETCH + 9], 0, false);
            while !ended && len < STRETCH {
                let (utf8, width, count) = leading_scalars(self.peek());
                self.skip(width);
                let link = self.peek();
                let (is_wide, is_single) = (link & 1, !link & link >> 1 & 1);
                self.skip((is_wide + 9 * is_single) as u32);
                stretch[len..len + 8].copy_from_slice(&utf8.to_le_bytes());
                stretch[len + count] = (link >> 2) as u8 & 0x7F;
                (len, ended) = (len + count + is_single as usize, is_wide + is_single == 0);
            }
            out.extend_from_slice(&stretch[..len]);
            if ended {
                return;
            }
        }
    }
}
