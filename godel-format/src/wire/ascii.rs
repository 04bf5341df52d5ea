//! ASCII as `str`, without the general check for UTF-8, which costs as much as reading a short string.
//!
//! With that check the benchmark's web log takes a fifth longer to decode.

#![allow(unsafe_code)]

use alloc::string::String;
use alloc::vec::Vec;
use core::mem::MaybeUninit;
use core::slice;

use super::text::SHORT_TEXT;
use super::words::leading_word;

pub(super) const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// Most strings fit this many words, which are always written, so the loop's end is seldom a surprise.
const USUAL_WORDS: usize = 2;

/// Writes the first `len` bytes of `room` at least, with their high bits clear.
#[inline(always)]
fn fill(room: &mut [MaybeUninit<[u8; 8]>], len: usize, word: impl Fn(usize) -> u64) {
    let (usual, further) = room[..len.div_ceil(8).max(USUAL_WORDS)].split_at_mut(USUAL_WORDS);
    let write = |(room, index): (&mut MaybeUninit<_>, _)| {
        _ = room.write((word(index) & !HIGH_BITS).to_le_bytes())
    };
    usual.iter_mut().zip(0..).for_each(write);
    further.iter_mut().zip(USUAL_WORDS..).for_each(write);
}

/// Room for a short string.
pub struct ShortText([MaybeUninit<[u8; 8]>; SHORT_TEXT / 8 + 1]);

impl ShortText {
    /// Room that holds nothing yet.
    #[inline(always)]
    pub const fn new() -> Self {
        Self([MaybeUninit::uninit(); SHORT_TEXT / 8 + 1])
    }

    /// The first `len` characters of the words.
    #[inline(always)]
    pub(super) fn hold(&mut self, len: usize, word: impl Fn(usize) -> u64) -> &str {
        fill(&mut self.0, len, word);
        // SAFETY: `fill` has written `len` bytes below 128, which are UTF-8.
        unsafe {
            core::str::from_utf8_unchecked(slice::from_raw_parts(self.0.as_ptr().cast(), len))
        }
    }
}

impl Default for ShortText {
    fn default() -> Self {
        Self::new()
    }
}

/// The first `len` characters of the words.
#[inline(always)]
pub(super) fn ascii_string(len: usize, word: impl Fn(usize) -> u64) -> String {
    if len == 0 {
        return String::new();
    }
    let mut words = Vec::<[u8; 8]>::with_capacity(len.div_ceil(8).max(USUAL_WORDS));
    fill(words.spare_capacity_mut(), len, word);
    let mut bytes = words.into_flattened();
    // SAFETY: `fill` has written `len` bytes below 128 into the vector's buffer, which it keeps.
    unsafe {
        bytes.set_len(len);
        String::from_utf8_unchecked(bytes)
    }
}

/// The bytes as a string, if they are ASCII.
#[inline(always)]
pub fn as_ascii(bytes: &[u8]) -> Option<&str> {
    let last = bytes.last_chunk().map_or(0, |word| u64::from_le_bytes(*word));
    let middle = || bytes.get(8..bytes.len() - 8).is_some_and(<[u8]>::is_ascii);
    let is_ascii = (leading_word(bytes) | last) & HIGH_BITS == 0 && (bytes.len() <= 16 || middle());
    // SAFETY: the first eight bytes, the last eight and those between are each below 128.
    is_ascii.then(|| unsafe { core::str::from_utf8_unchecked(bytes) })
}
