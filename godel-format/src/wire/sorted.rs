//! Codes for a key, given that it is greater than the key before it. With them each set of keys
//! has one spelling, and keys that are close together cost little.

use alloc::vec::Vec;

use super::words::leading_word;
use super::{BitReader, BitWriter, Blocks, as_ascii};

/// Rising integers of `0..=max`, written as the gaps between them. A gap's code is stepped from
/// the width of the gap before it, so dense and sparse sets both come out short.
#[derive(Clone, Copy, Debug)]
pub struct Gaps {
    /// The least key that is still possible, and how many greater ones are. Both wrap at the end.
    next: u64,
    widest: u64,
    width: u32,
    has_begun: bool,
}

const FIRST_STEP: u32 = 7;
const STEP: u32 = 3;

impl Gaps {
    /// The start of a set of `0..=max`.
    #[inline]
    pub fn new(max: u64) -> Self {
        Self { next: 0, widest: max, width: 7, has_begun: false }
    }

    /// How many keys are still possible, or `u64::MAX` if more.
    #[inline]
    pub fn room(&self) -> u64 {
        if self.has_begun { self.widest.wrapping_add(1) } else { self.widest.saturating_add(1) }
    }

    #[inline(always)]
    fn advance(&mut self, gap: u64) -> u64 {
        let key = self.next + gap;
        (self.next, self.widest) = (key.wrapping_add(1), (self.widest - gap).wrapping_sub(1));
        self.width = (64 - gap.leading_zeros()).max(self.width * 3 / 4);
        self.has_begun = true;
        key
    }

    /// Writes a key that leaves room for the `promised` keys that were announced after it.
    #[inline(always)]
    pub fn put(&mut self, writer: &mut BitWriter, key: u64, promised: u64) {
        let (gap, widest) = (key - self.next, self.widest - promised);
        match self.has_begun {
            false => writer.put_stepped(gap, widest, self.width, FIRST_STEP),
            true => writer.put_stepped(gap, widest, self.width, STEP),
        }
        self.advance(gap);
    }

    /// Reads a key.
    #[inline(always)]
    pub fn take(&mut self, reader: &mut BitReader<'_>, promised: u64) -> u64 {
        self.advance(match self.has_begun {
            false => reader.take_stepped(self.widest - promised, self.width, FIRST_STEP),
            true => reader.take_stepped(self.widest - promised, self.width, STEP),
        })
    }
}

/// The code for how far a string's first differing symbol is raised.
const RAISE: (u32, u32) = (4, 7);
const SURROGATES: u32 = 0x800;

/// How many scalars are less than this one.
pub fn scalar_rank(scalar: char) -> u32 {
    u32::from(scalar) - if scalar > '\u{D7FF}' { SURROGATES } else { 0 }
}

/// The inverse of [`scalar_rank`].
pub fn scalar_at(rank: u32) -> char {
    char::from_u32(rank + if rank > 0xD7FF { SURROGATES } else { 0 }).expect("ranks are scalars")
}

/// The scalars that a greater string can raise, with their offsets.
fn raisable_scalars(text: &str) -> impl Iterator<Item = (usize, char)> {
    text.char_indices().filter(|&(_, scalar)| scalar != char::MAX)
}

fn count_raisable_scalars(text: &str) -> u128 {
    as_ascii(text.as_bytes()).map_or_else(|| raisable_scalars(text).count(), str::len) as u128
}

fn raisable_bytes(bytes: &[u8]) -> impl Iterator<Item = usize> {
    (0..bytes.len()).filter(|&at| bytes[at] != u8::MAX)
}

fn shared_prefix(a: &[u8], b: &[u8]) -> usize {
    let (len, mut at) = (a.len().min(b.len()), 0);
    while at < len {
        match leading_word(&a[at..]) ^ leading_word(&b[at..]) {
            0 => at += 8,
            differs => return len.min(at + differs.trailing_zeros() as usize / 8),
        }
    }
    len
}

impl BitWriter {
    /// Writes a delimited set of `0..=max`, whose `count` keys rise with their places.
    #[inline]
    pub fn put_integer_set(&mut self, count: usize, key: impl Fn(usize) -> u64, max: u64) {
        let (mut blocks, mut gaps) = (Blocks::default(), Gaps::new(max));
        loop {
            let done = blocks.announced();
            let block = blocks.put_within(self, count as u64 - done, gaps.room());
            for (place, promised) in (done as usize..).zip((0..block.len).rev()) {
                gaps.put(self, key(place), promised);
            }
            if block.last {
                return;
            }
        }
    }

    fn put_raise(&mut self, from: u32, to: u32, max: u32) {
        self.put_stepped((to - from - 1).into(), (max - from - 1).into(), RAISE.0, RAISE.1);
    }

    /// Writes a string that sorts after `previous`: which scalar it raises (or that it raises
    /// none and goes on), the new scalar, and the rest.
    pub fn put_text_after(&mut self, previous: &str, text: &str) {
        let mut shared = shared_prefix(previous.as_bytes(), text.as_bytes());
        while !text.is_char_boundary(shared) {
            shared -= 1;
        }
        let (kept, replaced) = previous.split_at(shared);
        self.put_truncated(count_raisable_scalars(kept), count_raisable_scalars(previous));
        let mut rest = text[shared..].chars();
        let new = rest.next().expect("a greater string goes on past the shared prefix");
        match replaced.chars().next() {
            Some(old) => self.put_raise(scalar_rank(old), scalar_rank(new), scalar_rank(char::MAX)),
            None => self.put_char(new),
        }
        self.put_text(rest.as_str());
    }

    /// [`put_text_after`](Self::put_text_after) for byte strings.
    pub fn put_bytes_after(&mut self, previous: &[u8], bytes: &[u8]) {
        let shared = shared_prefix(previous, bytes);
        let place = raisable_bytes(&previous[..shared]).count();
        self.put_truncated(place as u128, raisable_bytes(previous).count() as u128);
        match previous.get(shared) {
            Some(&old) => self.put_raise(old.into(), bytes[shared].into(), u8::MAX.into()),
            None => self.put(bytes[shared].into(), 8),
        }
        self.put_bytes(&bytes[shared + 1..]);
    }
}

impl BitReader<'_> {
    /// Reads a delimited set of `0..=max`. It gives up, and returns false, rather than read more than
    /// `most` keys.
    #[inline]
    pub fn take_integer_set(&mut self, max: u64, most: u64, mut keep: impl FnMut(u64)) -> bool {
        let (mut blocks, mut gaps) = (Blocks::default(), Gaps::new(max));
        loop {
            let block = blocks.take_within(self, gaps.room());
            if blocks.announced() > most {
                return false;
            }
            for promised in (0..block.len).rev() {
                keep(gaps.take(self, promised));
            }
            if block.last {
                return true;
            }
        }
    }

    fn take_raise(&mut self, from: u32, max: u32) -> u32 {
        from + 1 + self.take_stepped((max - from - 1).into(), RAISE.0, RAISE.1) as u32
    }

    /// Replaces the UTF-8 in `key` by a string that sorts after it.
    pub fn take_text_after(&mut self, key: &mut Vec<u8>) {
        let raised = if as_ascii(key).is_some() {
            let place = self.take_truncated(key.len() as u128) as usize;
            key.get(place).map(|&old| (place, old.into()))
        } else {
            let previous = core::str::from_utf8(key).expect("keys are text");
            let place = self.take_truncated(count_raisable_scalars(previous)) as usize;
            raisable_scalars(previous).nth(place)
        };
        let new = match raised {
            Some((shared, old)) => {
                key.truncate(shared);
                scalar_at(self.take_raise(scalar_rank(old), scalar_rank(char::MAX)))
            }
            None => self.take_char(),
        };
        key.extend_from_slice(new.encode_utf8(&mut [0; 4]).as_bytes());
        self.take_text(key);
    }

    /// Replaces `key` by a byte string that sorts after it.
    pub fn take_bytes_after(&mut self, key: &mut Vec<u8>) {
        let place = self.take_truncated(raisable_bytes(key).count() as u128) as usize;
        let raised = raisable_bytes(key).nth(place);
        match raised {
            Some(shared) => {
                key[shared] = self.take_raise(key[shared].into(), u8::MAX.into()) as u8;
                key.truncate(shared + 1);
            }
            None => key.push(self.take(8) as u8),
        }
        self.take_bytes(key);
    }
}
