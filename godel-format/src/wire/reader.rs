//! Reading a number as an endless bit stream.

use alloc::vec::Vec;

use super::padded::Padded;
use super::words::{bit_length, copy_bits, mask, overwrite, words_at};
use super::{MAX_WIDTH, PADDING};

/// Reads a number from its lowest bit. Past its top come zeros, so a read never fails.
#[derive(Debug)]
pub struct BitReader<'a> {
    number: Padded<'a>,
    at: u64,
    top: u64,
}

impl<'a> BitReader<'a> {
    /// Reads a little-endian number whose last [`PADDING`] bytes are zeros.
    #[inline(always)]
    pub fn new(bytes: &'a mut [u8]) -> Self {
        let top = bit_length(&bytes[..bytes.len() - PADDING]);
        Self { number: Padded::new(bytes), at: 0, top }
    }

    /// Reads the low part of a number whose highest one bit is just before `top`.
    #[inline(always)]
    pub(super) fn with_top(bytes: &'a mut [u8], top: u64) -> Self {
        Self { number: Padded::new(bytes), at: 0, top }
    }

    /// Counts positions from `bytes` further on, and lends the bytes to be moved to match.
    pub(super) fn move_origin(&mut self, bytes: usize) -> &mut [u8] {
        (self.at, self.top) =
            (self.at - 8 * bytes as u64, self.top.saturating_sub(8 * bytes as u64));
        self.number.bytes_mut()
    }

    /// Reads the number 0.
    #[inline(always)]
    pub fn zero() -> Self {
        Self { number: Padded::empty(), at: 0, top: 0 }
    }

    /// The position of the next bit.
    #[inline(always)]
    pub fn position(&self) -> u64 {
        self.at
    }

    /// The position just past the number's highest one bit.
    #[inline(always)]
    pub fn top(&self) -> u64 {
        self.top
    }

    /// The length in bits of the number that is left.
    #[inline(always)]
    pub fn remaining(&self) -> u64 {
        self.top.saturating_sub(self.at)
    }

    /// The whole number.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        self.number.bytes()
    }

    /// Goes to bit `at`.
    #[inline(always)]
    pub fn seek(&mut self, at: u64) {
        self.at = at;
    }

    /// Passes over `width` bits.
    #[inline(always)]
    pub fn skip(&mut self, width: u32) {
        self.at += u64::from(width);
    }

    /// At least the next 57 bits.
    #[inline(always)]
    pub fn peek(&self) -> u64 {
        self.peek_at(self.at)
    }

    /// At least 57 bits from bit `at` on.
    #[inline(always)]
    pub(super) fn peek_at(&self, at: u64) -> u64 {
        self.number.word(at / 8) >> (at % 8)
    }

    /// Reads `width` bits, at most [`MAX_WIDTH`].
    #[inline(always)]
    pub fn take(&mut self, width: u32) -> u64 {
        let value = self.peek() & mask(width);
        self.skip(width);
        value
    }

    /// Reads one bit.
    #[inline(always)]
    pub fn take_bit(&mut self) -> bool {
        self.take(1) == 1
    }

    /// Reads 64 bits.
    #[inline(always)]
    pub fn take_word(&mut self) -> u64 {
        let low = self.peek();
        self.skip(8);
        // The bits that both words hold agree, and where one lacks them it has zeros.
        let word = low | self.peek() << 8;
        self.skip(56);
        word
    }

    /// Reads `width` bits.
    #[inline]
    pub fn take_wide(&mut self, width: u32) -> u128 {
        let (mut value, mut done) = (0, 0);
        while width - done > MAX_WIDTH {
            value |= u128::from(self.take(MAX_WIDTH)) << done;
            done += MAX_WIDTH;
        }
        value | u128::from(self.take(width - done)) << done
    }

    /// Reads ones and the zero that ends them, and counts the ones.
    #[inline]
    pub fn take_unary(&mut self) -> u64 {
        let start = self.at;
        loop {
            let ones = self.peek().trailing_ones().min(MAX_WIDTH);
            self.skip(ones);
            if ones < MAX_WIDTH {
                self.skip(1);
                return self.at - start - 1;
            }
        }
    }

    /// Appends `count` bytes to `out`.
    pub fn take_raw(&mut self, count: usize, out: &mut Vec<u8>) {
        let end = out.len() + count;
        if out.is_empty() && count > out.capacity().max(8192) {
            // These need not be zeroed first.
            *out = words_at(self.as_bytes(), self.at, count);
            self.at += 8 * out.len() as u64;
        }
        out.reserve(end - out.len());
        while out.len() < end {
            let from = out.len();
            out.resize(end.min(from + 8192), 0);
            copy_bits(self.as_bytes(), self.at, &mut out[from..]);
            self.at += 8 * (out.len() - from) as u64;
        }
    }

    /// Subtracts `amount`, which is below 2^32, from the number that is left. If that number is
    /// smaller, it is read instead and returned.
    #[inline]
    pub fn subtract_or_take(&mut self, amount: u64) -> Option<u64> {
        if self.remaining() <= 32 && self.peek() < amount {
            return Some(self.take(self.remaining() as u32));
        }
        let (start, mut borrow) = (self.at, amount);
        while borrow != 0 {
            let (at, digit) = (self.at, self.take(32));
            overwrite(self.number.bytes_mut(), at, digit.wrapping_sub(borrow) & mask(32), 32);
            borrow = u64::from(digit < borrow);
        }
        if self.at >= self.top {
            self.top = bit_length(&self.as_bytes()[..self.top.div_ceil(8) as usize]);
        }
        self.at = start;
        None
    }
}
