//! Codes for Unicode scalars.
//!
//! A *wide* scalar is one past ASCII. One bit tells two UTF-8 bytes from three, then come the
//! scalar's high bits and its low ones. High bits that would spell a shorter scalar or a surrogate
//! lead to the scalars of four bytes instead, so no word is spare.

use super::words::mask;
use super::{BitReader, BitWriter};

pub(super) const SURROGATE_HIGH_BITS: u64 = 0xD800 >> 11;
const FOUR_BYTES: u64 = 0x1_0000;
const PLANE_NINE: u64 = 0x9_0000;

/// The code word of a scalar of two UTF-8 bytes, and its width.
#[inline(always)]
fn two_byte_word(scalar: u64) -> (u64, u32) {
    ((scalar >> 7) << 1 | (scalar & mask(7)) << 5, 12)
}

/// The code word of a scalar of three UTF-8 bytes, and its width.
#[inline(always)]
pub(super) fn three_byte_word(scalar: u64) -> (u64, u32) {
    (1 | (scalar >> 11) << 1 | (scalar & mask(11)) << 6, 17)
}

/// The code word of a wide scalar, and its width.
#[inline(always)]
pub(super) fn wide_word(scalar: u64) -> (u64, u32) {
    match scalar {
        ..0x800 => two_byte_word(scalar),
        0x800..FOUR_BYTES => three_byte_word(scalar),
        FOUR_BYTES..PLANE_NINE => ((scalar - FOUR_BYTES) << 5, 24),
        _ => {
            let place = scalar - PLANE_NINE;
            (1 | ((place >> 18) * SURROGATE_HIGH_BITS) << 1 | (place & mask(18)) << 6, 24)
        }
    }
}

/// The wide scalar whose code word starts `bits`, and that word's width.
#[inline(always)]
pub(super) fn wide_scalar(bits: u64) -> (u32, u32) {
    let (scalar, width) = if bits & 1 == 0 {
        match bits >> 1 & mask(4) {
            0 => (FOUR_BYTES + (bits >> 5 & mask(19)), 24),
            high => (high << 7 | bits >> 5 & mask(7), 12),
        }
    } else {
        match bits >> 1 & mask(5) {
            0 => (PLANE_NINE + (bits >> 6 & mask(18)), 24),
            SURROGATE_HIGH_BITS => (PLANE_NINE + (1 << 18) + (bits >> 6 & mask(18)), 24),
            high => (high << 11 | bits >> 6 & mask(11), 17),
        }
    };
    (scalar as u32, width)
}

impl BitWriter {
    /// Writes a scalar: 0 and seven bits of ASCII, or 1 and a wide scalar.
    #[inline]
    pub fn put_char(&mut self, scalar: char) {
        if scalar.is_ascii() {
            return self.put(u64::from(scalar) << 1, 8);
        }
        let (word, width) = wide_word(scalar.into());
        self.put(word << 1 | 1, width + 1);
    }
}

impl BitReader<'_> {
    /// Reads a scalar.
    #[inline]
    pub fn take_char(&mut self) -> char {
        if !self.take_bit() {
            return char::from(self.take(7) as u8);
        }
        let (scalar, width) = wide_scalar(self.peek());
        self.skip(width);
        char::from_u32(scalar).expect("every code word is a scalar")
    }
}
