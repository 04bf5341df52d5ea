//! Word-wide access to little-endian byte slices.

use alloc::vec::Vec;

use super::vectors::widely;

/// A word whose low `width` bits are ones; `width` is below 64.
#[inline(always)]
pub const fn mask(width: u32) -> u64 {
    (1 << width) - 1
}

/// The first eight bytes as a word, with zeros for those that are missing.
#[inline(always)]
pub fn leading_word(bytes: &[u8]) -> u64 {
    if let Some(word) = bytes.first_chunk() {
        return u64::from_le_bytes(*word);
    }
    let len = bytes.len();
    if let (Some(low), Some(high)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let (low, high) = (u32::from_le_bytes(*low), u32::from_le_bytes(*high));
        return u64::from(low) | u64::from(high) << (8 * (len - 4));
    }
    if len == 0 {
        return 0;
    }
    let placed = |at: usize| u64::from(bytes[at]) << (8 * at);
    placed(0) | placed(len / 2) | placed(len - 1)
}

/// The last `count` bytes, which are fewer than eight, as a word. Unless they are all the bytes,
/// nothing branches on their number.
#[inline(always)]
pub fn trailing_word(bytes: &[u8], count: usize) -> u64 {
    match bytes.last_chunk() {
        Some(word) => u64::from_le_bytes(*word) >> 8 >> (56 - 8 * count),
        None => leading_word(bytes),
    }
}

/// At least 57 bits from bit `at` on.
#[inline(always)]
pub fn bits_at(bytes: &[u8], at: u64) -> u64 {
    leading_word(bytes.get((at / 8) as usize..).unwrap_or_default()) >> (at % 8)
}

/// Replaces `width` bits at bit `at`; eight bytes must exist from there.
#[inline]
pub fn overwrite(bytes: &mut [u8], at: u64, value: u64, width: u32) {
    let window = &mut bytes[(at / 8) as usize..][..8];
    let word = leading_word(window) & !(mask(width) << (at % 8)) | value << (at % 8);
    window.copy_from_slice(&word.to_le_bytes());
}

/// The word at bit `shift` of a byte, from the words at that byte and at the next.
#[inline(always)]
pub fn shifted(low: [u8; 8], high: [u8; 8], shift: u64) -> [u8; 8] {
    // Two overlapping loads carry nothing between steps, so a loop of these vectorises.
    (u64::from_le_bytes(low) >> shift | u64::from_le_bytes(high) << (8 - shift)).to_le_bytes()
}

/// The whole words of `len` bytes from bit `at` on, as far as there are any, with room for the rest.
pub fn words_at(source: &[u8], at: u64, len: usize) -> Vec<u8> {
    let source = source.get((at / 8) as usize..).unwrap_or_default();
    let (low, high) = (source.as_chunks().0, source.get(1..).unwrap_or_default().as_chunks().0);
    let (count, mut words) = (high.len().min(len / 8), Vec::with_capacity(len.div_ceil(8)));
    let pairs = low[..count].iter().zip(&high[..count]);
    widely(
        8 * count,
        #[inline(always)]
        || words.extend(pairs.map(|(&low, &high)| shifted(low, high, at % 8))),
    );
    words.into_flattened()
}

/// Fills `target` with the bits of `source` from bit `at` on, and zeros past its end.
pub fn copy_bits(source: &[u8], at: u64, target: &mut [u8]) {
    let source = source.get((at / 8) as usize..).unwrap_or_default();
    let shift = at % 8;
    let (low, high) = (source.as_chunks().0, source.get(1..).unwrap_or_default().as_chunks().0);
    let words = target.as_chunks_mut::<8>().0;
    let done = 8 * words.len().min(high.len());
    widely(
        done,
        #[inline(always)]
        || {
            for ((word, low), high) in words.iter_mut().zip(low).zip(high) {
                *word = shifted(*low, *high, shift);
            }
        },
    );
    let source = &source[done..];
    for (i, rest) in target[done..].chunks_mut(7).enumerate() {
        let word = bits_at(source, 56 * i as u64 + shift).to_le_bytes();
        rest.iter_mut().zip(word).for_each(|(byte, value)| *byte = value);
    }
}

/// The position just past the highest one bit.
#[inline]
pub fn bit_length(bytes: &[u8]) -> u64 {
    // Bytewise, since the top is near the end and a wider load would wait for the stores it spans.
    let top = bytes.iter().rposition(|&byte| byte != 0);
    top.map_or(0, |top| 8 * top as u64 + u64::from(bytes[top].ilog2()) + 1)
}
