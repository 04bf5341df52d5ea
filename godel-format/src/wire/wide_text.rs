//! The wide scalars of a string, with the links `1` and `01` between them.
//!
//! Several scalars of one length go at a time, and nothing branches on a link, since no predictor
//! knows where a word ends.

use alloc::vec::Vec;

use super::scalar::{SURROGATE_HIGH_BITS, three_byte_word, wide_scalar, wide_word};
use super::words::{leading_word, mask};
use super::writer::Burst;
use super::{BitReader, BitWriter};

/// A one in each lane of 16 bits, and of 13: a two-byte scalar's word and a link.
const LANES: u64 = 0x0001_0001_0001_0001;
const WORDS: u64 = 1 | 1 << 13 | 1 << 26 | 1 << 39;

/// A one in each lane of 18 bits: a three-byte scalar's word and a link.
const TRIPLES: u64 = 1 | 1 << 18 | 1 << 36;

/// The bytes that are written between two checks for room, and those that are read.
const STRETCH: usize = 256;
const ROOM: usize = 128;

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

/// Reads the scalars of one length that start `bits` into `utf8`, and returns their words' width
/// and their length.
#[inline(always)]
fn leading_scalars(bits: u64, utf8: &mut [u8]) -> (u64, usize) {
    if bits & 1 == 0 && bits & 0x1E != 0 {
        // A lane goes on the run if it follows the link `1`, starts with 0 and has high bits.
        let has_high_bits = ((bits & (0x1E * WORDS)) + 0x1E * WORDS) >> 5;
        let goes_on = (bits << 1 | 1) & !bits & has_high_bits;
        let end = (!goes_on & WORDS | 1 << 52).trailing_zeros();
        utf8[..8].copy_from_slice(&unpack_four(bits).to_le_bytes());
        return ((end - 1).into(), (end as usize * 5) >> 5);
    }
    // The same for scalars of three bytes, whose high bits are not those of the longer ones.
    let differs =
        |high: u64| (((bits ^ (2 * high * TRIPLES)) & (0x3E * TRIPLES)) + 0x3E * TRIPLES) >> 6;
    let goes_on = (bits << 1 | 1) & bits & differs(0) & differs(SURROGATE_HIGH_BITS);
    if goes_on & 1 == 1 {
        let end = (!goes_on & TRIPLES | 1 << 54).trailing_zeros();
        for (lane, at) in [(bits, 0), (bits >> 18, 3), (bits >> 36, 6)] {
            let (high, middle) = (lane >> 2 & 15, lane << 12 & 0x2000 | lane >> 4 & 0x1F00);
            let scalar = 0x80_80E0 | high | middle | lane << 10 & 0x3F_0000;
            utf8[at..at + 4].copy_from_slice(&(scalar as u32).to_le_bytes());
        }
        return ((end - 1).into(), (end as usize * 11) >> 6);
    }
    let (scalar, width) = wide_scalar(bits);
    let low = |shift: u32| scalar >> shift & 0x3F;
    let bytes = 0x8080_80F0 | low(18) | low(12) << 8 | low(6) << 16 | low(0) << 24;
    utf8[..4].copy_from_slice(&bytes.to_le_bytes());
    (width.into(), 4)
}

impl BitWriter {
    /// Writes the wide scalars from `start` on, up to a link `00…`, and returns what is left.
    #[inline]
    pub(super) fn put_wide_scalars<'a>(&mut self, text: &'a [u8], start: usize) -> &'a [u8] {
        #[cfg(all(target_arch = "x86_64", feature = "std"))]
        if let Some(avx2) = super::vectors::Avx2::detect() {
            return self.put_wide_scalars_with(avx2, text, start);
        }
        self.put_wide_scalars_portably(&text[start..])
    }

    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    #[inline]
    fn put_wide_scalars_with<'a>(
        &mut self,
        avx2: super::vectors::Avx2,
        text: &'a [u8],
        start: usize,
    ) -> &'a [u8] {
        let mut rest = &text[start..];
        loop {
            if rest[0] < 0xF0 {
                rest = &text[avx2.put_in_lanes(self, text, text.len() - rest.len())..];
                if rest.first().is_none_or(u8::is_ascii) {
                    self.take_back_zero();
                    return rest;
                }
            }
            let ended;
            (rest, ended) = self.burst(16, |burst| put_leading(burst, rest));
            if ended {
                return rest;
            }
        }
    }

    pub(super) fn put_wide_scalars_portably<'a>(&mut self, mut rest: &'a [u8]) -> &'a [u8] {
        let mut ended = false;
        while !ended {
            let stop = rest.len().saturating_sub(STRETCH);
            // The words take no more room than the UTF-8.
            self.burst(rest.len().min(STRETCH) + 16, |burst| {
                while !ended && rest.len() > stop {
                    (rest, ended) = put_leading(burst, rest);
                }
            });
        }
        rest
    }
}

/// Writes the leading words and their link. Returns what is left, and whether that link is `00…`.
#[inline(always)]
fn put_leading<'a>(burst: &mut Burst<'_>, rest: &'a [u8]) -> (&'a [u8], bool) {
    let (words, width, len) = leading_words(leading_word(rest));
    burst.put(words, width);
    let byte = |at: usize| u64::from(rest.get(len + at).copied().unwrap_or(0));
    let (next, is_single) = (byte(0), !byte(0) >> 7 & byte(1) >> 7);
    let is_wide = next >> 7;
    burst.put(is_wide | (is_single * (0b10 | next << 2)), (is_wide + 9 * is_single) as u32);
    (&rest[len + is_single as usize..], is_wide + is_single == 0)
}

impl BitReader<'_> {
    /// Appends wide scalars to `out`, up to a link `00…`.
    pub(super) fn take_wide_scalars(&mut self, out: &mut Vec<u8>) {
        let (mut at, mut ended) = (self.position(), false);
        while !ended {
            let start = out.len();
            out.extend_from_slice(&[0; ROOM]);
            let (room, mut len) =
                (out[start..].first_chunk_mut::<ROOM>().expect("it was added"), 0);
            while !ended && len < ROOM - 16 {
                let (width, count) = leading_scalars(self.peek_at(at), &mut room[len..len + 16]);
                let link = self.peek_at(at + width);
                let (is_wide, is_single) = (link & 1, !link & link >> 1 & 1);
                room[len + count] = (link >> 2) as u8 & 0x7F;
                at += width + is_wide + 9 * is_single;
                (len, ended) = (len + count + is_single as usize, is_wide + is_single == 0);
            }
            out.truncate(start + len);
        }
        self.seek(at);
    }
}
