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
    let mut number = Vec::with_capacity(digits.len() + SHORT + PADDING);
    let (words, rest) = digits.as_chunks::<16>();
    let mut carry = false;
    number.extend(words.iter().flat_map(|word| {
        let sum;
        (sum, carry) = u128::from_le_bytes(*word).overflowing_add(ONES + u128::from(carry));
        sum.to_le_bytes()
    }));
    let mut carry = u16::from(carry);
    for &digit in rest {
        carry += u16::from(digit) + 1;
        number.push(carry as u8);
        carry >>= 8;
    }
    number.push(carry as u8);
    number.extend_from_slice(&[0; PADDING]);
    number
}

/// Turns the little-endian number in `bytes[start..]` into its digits, in place.
#[inline]
pub fn number_to_digits(bytes: &mut Vec<u8>, start: usize) {
    let len = bit_length(&bytes[start..]).div_ceil(8) as usize;
    bytes.truncate(start + len);
    let (words, rest) = bytes[start..].as_chunks_mut::<16>();
    let mut borrow = false;
    for word in words {
        let digits;
        (digits, borrow) = u128::from_le_bytes(*word).overflowing_sub(ONES + u128::from(borrow));
        *word = digits.to_le_bytes();
    }
    for byte in rest {
        (*byte, borrow) = byte.overflowing_sub(1 + u8::from(borrow));
    }
    // A borrow out of the top means that the top byte was only a carry.
    bytes.truncate(start + len - usize::from(borrow));
}
