//! ASCII as `str`, without the general check for UTF-8, which costs as much as reading a short string.

#![allow(unsafe_code)]

use super::SHORT_TEXT;
use super::words::leading_word;

pub(super) const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// Room for a short string. Every byte is below 128.
pub struct ShortText([[u8; 8]; SHORT_TEXT / 8 + 1]);

impl ShortText {
    /// The words that it holds.
    pub(super) const WORDS: usize = SHORT_TEXT / 8 + 1;

    /// All zeros.
    #[inline(always)]
    pub const fn new() -> Self {
        Self([[0; 8]; Self::WORDS])
    }

    #[inline(always)]
    pub(super) fn set(&mut self, index: usize, word: u64) {
        self.0[index] = (word & !HIGH_BITS).to_le_bytes();
    }

    /// The first `len` characters.
    #[inline(always)]
    pub fn get(&self, len: usize) -> &str {
        // SAFETY: `new` and `set` alone write the bytes, and leave each below 128, which is UTF-8.
        unsafe { core::str::from_utf8_unchecked(&self.0.as_flattened()[..len]) }
    }
}

impl Default for ShortText {
    fn default() -> Self {
        Self::new()
    }
}

/// The bytes as a string, if they are ASCII and at most 16.
#[inline(always)]
pub fn as_short_ascii(bytes: &[u8]) -> Option<&str> {
    let last = bytes.last_chunk().map_or(0, |word| u64::from_le_bytes(*word));
    let is_ascii = bytes.len() <= 16 && (leading_word(bytes) | last) & HIGH_BITS == 0;
    // SAFETY: the first and the last eight bytes are all of them, and each is below 128.
    is_ascii.then(|| unsafe { core::str::from_utf8_unchecked(bytes) })
}
