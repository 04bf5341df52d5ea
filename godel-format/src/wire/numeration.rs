//! Byte strings as numbers in bijective base 256, lowest digit first.
//!
//! The number of a string of `n` bytes is its little-endian value plus 0x0101…01 of `n` bytes.

use alloc::vec::Vec;

use super::BitReader;
use super::vectors::widely;
use super::words::{bit_length, mask, trailing_word};

/// The zero bytes that follow a number, so that a whole word can be loaded at any of its bytes.
pub const PADDING: usize = 8;

const ONES: u64 = u64::MAX / 255;
const SHORT: usize = 96;

/// The words that are converted at a time.
const PIECE: usize = 128;

type Word = [u8; 8];

/// One of the two conversions: adding `ONES` to each word, or subtracting it.
#[derive(Clone, Copy)]
struct Pass<const ADDS: bool>;

impl<const ADDS: bool> Pass<ADDS> {
    /// The one word whose carry depends on the carry into it.
    const UNDECIDED: u64 = if ADDS { !ONES } else { ONES };

    #[inline(always)]
    fn step(word: u64, carry: bool) -> (u64, bool) {
        let ones = ONES + u64::from(carry);
        if ADDS { word.overflowing_add(ones) } else { word.overflowing_sub(ones) }
    }

    /// Converts words one after another, and returns the last carry.
    #[inline(always)]
    fn in_turn(words: &[Word], out: &mut [Word], mut carry: bool) -> bool {
        for (word, out) in words.iter().zip(out) {
            let converted;
            (converted, carry) = Self::step(u64::from_le_bytes(*word), carry);
            *out = converted.to_le_bytes();
        }
        carry
    }

    /// The same side by side, with each carry taken from the word before alone. Where that does not
    /// hold, the piece is done again in turn.
    #[inline(always)]
    fn piece<const N: usize>(words: &[Word; N], out: &mut [Word; N], carry: bool) -> bool {
        let word = |index: usize| u64::from_le_bytes(words[index]);
        let mut undecided = 0;
        for (index, out) in out.iter_mut().enumerate().skip(1) {
            let before = word(index - 1);
            undecided |= u64::from(before == Self::UNDECIDED);
            *out = Self::step(word(index), Self::step(before, false).1).0.to_le_bytes();
        }
        if undecided != 0 || word(N - 1) == Self::UNDECIDED {
            return Self::in_turn(words, out, carry);
        }
        out[0] = Self::step(word(0), carry).0.to_le_bytes();
        Self::step(word(N - 1), false).1
    }
}

/// Calls `read` on the number of `digits`. Short numbers stay on the stack.
#[inline(always)]
pub fn with_number<R>(digits: &[u8], read: impl FnOnce(BitReader<'_>) -> R) -> R {
    read(reader_in(digits, &mut None, &mut None))
}

/// Puts the padded number of `digits` in one of the two places, and reads it.
#[inline(always)]
pub(super) fn reader_in<'a>(
    digits: &[u8],
    stack: &'a mut Option<[Word; SHORT / 8 + 1]>,
    heap: &'a mut Option<Vec<u8>>,
) -> BitReader<'a> {
    if digits.len() >= SHORT {
        return BitReader::new(heap.insert(digits_to_number(digits)));
    }
    let words = stack.insert([[0; 8]; SHORT / 8 + 1]);
    put_last_words(digits, words, false);
    // No digit is zero, so the top is in the last word or the one before.
    let last = digits.len() / 8;
    let index = last.saturating_sub(usize::from(words[last] == [0; 8]));
    let top = 64 * (index as u64 + 1) - u64::from(u64::from_le_bytes(words[index]).leading_zeros());
    BitReader::with_top(&mut words.as_flattened_mut()[..digits.len() + 1 + PADDING], top)
}

/// Converts the digits at the top, which need a word more than their whole ones.
#[inline(always)]
fn put_last_words(digits: &[u8], number: &mut [Word], carry: bool) {
    let (words, rest) = digits.as_chunks();
    let carry = Pass::<true>::in_turn(words, number, carry);
    let ones = ONES & mask(8 * rest.len() as u32);
    number[words.len()] =
        (trailing_word(digits, rest.len()) + ones + u64::from(carry)).to_le_bytes();
}

/// Fills `number` with digits that take a carry, and returns the carry out of them. If they do not
/// fill it, they are the top ones, and zeros follow.
pub(super) fn convert(digits: &[u8], number: &mut [Word], mut carry: bool) -> bool {
    let (words, has_top) = (digits.as_chunks().0, digits.len() < size_of_val(number));
    let pieces = words.as_chunks::<PIECE>().0;
    widely(
        size_of_val(pieces),
        #[inline(always)]
        || {
            for (piece, out) in pieces.iter().zip(number.as_chunks_mut().0) {
                carry = Pass::<true>::piece(piece, out, carry);
            }
        },
    );
    let done = PIECE * pieces.len();
    if !has_top {
        return Pass::<true>::in_turn(&words[done..], &mut number[done..], carry);
    }
    number[words.len()..].fill([0; 8]);
    put_last_words(&digits[8 * done..], &mut number[done..], carry);
    false
}

/// The position just past the highest one bit of the number of `digits`.
pub(super) fn top_of(digits: &[u8]) -> u64 {
    let Some((&last, lower)) = digits.split_last() else { return 0 };
    // 0xFE passes on the carry that it gets, and any other digit decides its own.
    let carry = lower.iter().rfind(|&&digit| digit != 0xFE) == Some(&0xFF);
    8 * lower.len() as u64 + u64::from((u32::from(last) + 1 + u32::from(carry)).ilog2()) + 1
}

/// The little-endian number of `digits`, with its padding.
pub fn digits_to_number(digits: &[u8]) -> Vec<u8> {
    const STRETCH: usize = 8 * PIECE;
    let mut number: Vec<Word> = Vec::with_capacity(digits.len() / 8 + 2);
    let ((stretches, rest), mut carry) = (digits.as_chunks::<{ 8 * STRETCH }>(), false);
    // A stretch at a time, so that the zeros are overwritten while they are in cache.
    for (digits, words) in
        stretches.iter().map(|it| (&it[..], STRETCH)).chain([(rest, rest.len() / 8 + 2)])
    {
        let start = number.len();
        number.resize(start + words, [0; 8]);
        carry = convert(digits, &mut number[start..], carry);
    }
    let mut number = number.into_flattened();
    number.truncate(digits.len() + 1 + PADDING);
    number
}

/// Turns the little-endian number in `bytes[start..]` into its digits, in place.
#[inline]
pub fn number_to_digits(bytes: &mut Vec<u8>, start: usize) {
    let len = bit_length(&bytes[start..]).div_ceil(8) as usize;
    // Whole words are subtracted. What that does past the top byte is cut off.
    bytes.extend_from_slice(&[0; 16]);
    let (pieces, rest) = bytes[start..][..len / 16 * 16 + 16].as_chunks_mut::<{ 8 * PIECE }>();
    let mut borrow = !pieces.is_empty() && pieces_to_digits(pieces.as_flattened_mut());
    for pair in rest.as_chunks_mut().0 {
        let (digits, ones) = (u128::from_le_bytes(*pair), u128::MAX / 255 + u128::from(borrow));
        (*pair, borrow) = (digits.wrapping_sub(ones).to_le_bytes(), digits < ones);
    }
    // A borrow out of the top byte means that it was only a carry.
    let top_was_carry = bytes[start + len] == 0xFE;
    bytes.truncate(start + len - usize::from(top_was_carry));
}

/// Returns the last borrow.
#[inline(never)]
fn pieces_to_digits(bytes: &mut [u8]) -> bool {
    // These are small enough to be copied to registers.
    let pieces = bytes.as_chunks_mut().0.as_chunks_mut::<{ PIECE / 8 }>().0;
    widely(
        size_of_val(pieces),
        #[inline(always)]
        || {
            let mut borrow = false;
            for piece in pieces {
                borrow = Pass::<false>::piece(&{ *piece }, piece, borrow);
            }
            borrow
        },
    )
}
