//! Byte strings as numbers in bijective base 256, lowest digit first.
//!
//! The number of a string of `n` bytes is its little-endian value plus 0x0101…01 of `n` bytes.

use alloc::vec::Vec;

use super::BitReader;
use super::words::{bit_length, leading_word, mask};

/// The zero bytes that follow a number, so that a whole word can be loaded at any of its bytes.
pub const PADDING: usize = 8;

const ONES: u128 = u128::MAX / 255;
const SHORT: usize = 96;

/// Calls `read` on the number of `digits`. Short numbers stay on the stack.
#[inline(always)]
pub fn with_number<R>(digits: &[u8], read: impl FnOnce(BitReader<'_>) -> R) -> R {
    let (mut stack, mut heap);
    let number = if digits.len() < SHORT {
        stack = [0; SHORT + PADDING];
        short_digits_to_number(digits, &mut stack);
        &mut stack[..digits.len() + 1 + PADDING]
    } else {
        heap = digits_to_number(digits);
        &mut heap[..]
    };
    read(BitReader::new(number))
}

#[inline]
fn short_digits_to_number(digits: &[u8], number: &mut [u8; SHORT + PADDING]) {
    let (words, rest) = digits.as_chunks::<8>();
    let (sums, mut carry) = (number.as_chunks_mut().0, false);
    for (word, sum) in words.iter().zip(&mut *sums) {
        let added;
        (added, carry) = u64::from_le_bytes(*word).overflowing_add(ONES as u64 + u64::from(carry));
        *sum = added.to_le_bytes();
    }
    let ones = ONES as u64 & mask(8 * rest.len() as u32);
    sums[words.len()] = (leading_word(rest) + ones + u64::from(carry)).to_le_bytes();
}

/// The little-endian number of `digits`, with its padding.
pub fn digits_to_number(digits: &[u8]) -> Vec<u8> {
    let mut number = Vec::with_capacity(digits.len() + 1 + PADDING);
    let (words, rest) = digits.as_chunks::<16>();
    let mut carry = false;
    // A window at a time, so that the zeros are overwritten while they are in cache.
    for window in words.chunks(512) {
        let start = number.len();
        number.resize(start + 16 * window.len(), 0);
        for (word, sum) in window.iter().zip(number[start..].as_chunks_mut().0) {
            let added;
            (added, carry) = u128::from_le_bytes(*word).overflowing_add(ONES + u128::from(carry));
            *sum = added.to_le_bytes();
        }
    }
    number.extend_from_slice(&(short_sum(rest) + u128::from(carry)).to_le_bytes()[..=rest.len()]);
    number.extend_from_slice(&[0; PADDING]);
    number
}

/// The number of fewer than 16 digits.
fn short_sum(digits: &[u8]) -> u128 {
    digits.iter().rev().fold(0, |high, &digit| (high << 8) + u128::from(digit) + 1)
}

/// Turns the little-endian number in `bytes[start..]` into its digits, in place.
#[inline]
pub fn number_to_digits(bytes: &mut Vec<u8>, start: usize) {
    let len = bit_length(&bytes[start..]).div_ceil(8) as usize;
    // Whole words are subtracted. What that does past the top byte is cut off.
    bytes.extend_from_slice(&[0; 16]);
    let words = &mut bytes[start..].as_chunks_mut::<16>().0[..=len / 16];
    let mut borrow = false;
    for word in words {
        let digits;
        (digits, borrow) = u128::from_le_bytes(*word).overflowing_sub(ONES + u128::from(borrow));
        *word = digits.to_le_bytes();
    }
    // A borrow out of the top byte means that it was only a carry.
    let top_was_carry = bytes[start + len] == 0xFE;
    bytes.truncate(start + len - usize::from(top_was_carry));
}
