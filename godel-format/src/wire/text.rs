//! Strings: runs of ASCII at seven bits a character, with wide scalars between them.
//!
//! A head says whether the string is all ASCII. After each wide scalar comes a link:
//!
//! | Link | Then |
//! |---|---|
//! | `1` | a wide scalar |
//! | `01` | one ASCII character and a wide scalar |
//! | `001` | two ASCII characters, a run of more, and a wide scalar |
//! | `000` | the last run |

use alloc::string::String;
use alloc::vec::Vec;

use super::ascii::{HIGH_BITS, ShortText, ascii_string};
use super::words::{leading_word, mask, trailing_word};
use super::{BitReader, BitWriter, short_len_word};

/// An ASCII string below this length has its length in the head.
pub(super) const SHORT_TEXT: usize = 56;

const LONG_HEAD: u64 = 0b011;
const WIDE_HEAD: u64 = 0b111;

/// Two bits of class, then three to five bits of length.
const SHORT_HEADS: [(u8, u8); SHORT_TEXT] = {
    let (mut heads, mut len) = ([(0, 0); SHORT_TEXT], 0);
    while len < SHORT_TEXT {
        let class = (len / 8 + 1).ilog2();
        heads[len] = (((len + 8 - (8 << class)) << 2) as u8 | class as u8, 5 + class as u8);
        len += 1;
    }
    heads
};

/// Eight ASCII bytes as 56 bits.
#[inline(always)]
fn pack(word: u64) -> u64 {
    // Each step closes gaps by raising the lower halves, so the bits end up at the top.
    let word = word.wrapping_add(word & 0x007F_007F_007F_007F);
    let word = word.wrapping_add(3 * (word & 0x0000_FFFF_0000_FFFF));
    word.wrapping_add(15 * (word & 0xFFFF_FFFF)) << 1 >> 8
}

/// The low 56 bits as eight ASCII bytes.
#[inline(always)]
fn unpack(bits: u64) -> [u8; 8] {
    let word = bits & 0x0FFF_FFFF | (bits >> 28 & 0x0FFF_FFFF) << 32;
    let word = word & 0x0000_3FFF_0000_3FFF | (word & 0x0FFF_C000_0FFF_C000) << 2;
    (word + (word & 0x3F80_3F80_3F80_3F80)).to_le_bytes()
}

/// How many bytes at the start are ASCII.
#[inline(always)]
fn ascii_prefix(bytes: &[u8]) -> usize {
    let (words, rest) = bytes.as_chunks();
    for (i, word) in words.iter().enumerate() {
        let high = u64::from_le_bytes(*word) & HIGH_BITS;
        if high != 0 {
            return 8 * i + high.trailing_zeros() as usize / 8;
        }
    }
    let ascii = (leading_word(rest) & HIGH_BITS).trailing_zeros() as usize / 8;
    8 * words.len() + ascii.min(rest.len())
}

impl BitWriter {
    /// Writes a delimited string.
    pub fn put_text(&mut self, text: &str) {
        if !self.try_put_tiny_text(text.as_bytes()) {
            self.put_other_text(text.as_bytes());
        }
    }

    /// Writes an ASCII string of fewer than 16 characters, with no loop.
    #[inline(always)]
    fn try_put_tiny_text(&mut self, bytes: &[u8]) -> bool {
        let (len, first) = (bytes.len(), leading_word(bytes));
        if len < 8 {
            let word = pack(first) << 5 | (len as u64) << 2;
            return first & HIGH_BITS == 0 && self.try_put(word, 5 + 7 * len as u32);
        }
        let Some(&(head, width)) = SHORT_HEADS[..16].get(len) else { return false };
        let second = trailing_word(bytes, len - 8);
        if (first | second) & HIGH_BITS != 0 {
            return false;
        }
        let (first, width) = (pack(first), u32::from(width));
        self.try_put_two(
            (u64::from(head) | first << width) & mask(56),
            first >> (56 - width) | pack(second) << width,
            width + 7 * (len as u32 - 8),
        )
    }

    #[inline(never)]
    fn put_other_text(&mut self, bytes: &[u8]) {
        if let Some(&head) = SHORT_HEADS.get(bytes.len())
            && bytes.first().is_none_or(u8::is_ascii)
        {
            // Packing finds out whether the string is ASCII, which saves a pass when it is.
            let start = self.position();
            if self.put_packed(head, bytes) {
                return;
            }
            self.truncate(start);
        }
        self.put_long_or_wide_text(bytes);
    }

    fn put_long_or_wide_text(&mut self, bytes: &[u8]) {
        let ascii = ascii_prefix(bytes);
        let last_run = if ascii == bytes.len() {
            self.put(LONG_HEAD, 3);
            self.put_ascii(&bytes[..SHORT_TEXT]);
            &bytes[SHORT_TEXT..]
        } else {
            self.put(WIDE_HEAD, 3);
            self.put_up_to_last_run(bytes, ascii)
        };
        self.put_run(last_run);
    }

    /// Writes a final string.
    pub fn put_final_text(&mut self, text: &str) {
        let (mut bytes, start) = (text.as_bytes(), self.position());
        if bytes.len() < SHORT_TEXT && bytes.last() != Some(&0) {
            if self.put_packed((0b00, 2), bytes) {
                return;
            }
            self.truncate(start);
        }
        let ascii = ascii_prefix(bytes);
        self.put_bit(ascii < bytes.len());
        if ascii < bytes.len() {
            bytes = self.put_up_to_last_run(bytes, ascii);
        }
        self.put_trailing_zeros(bytes);
        self.put_ascii(bytes);
    }

    /// Packs the bytes after a head of up to 8 bits, and tells whether they were all ASCII.
    #[inline(always)]
    fn put_packed(&mut self, head: (u8, u8), bytes: &[u8]) -> bool {
        let (words, rest) = bytes.as_chunks();
        let last = trailing_word(bytes, rest.len());
        self.burst(
            bytes.len() + 1,
            #[inline(always)]
            |burst| {
                burst.put(head.0.into(), head.1.into());
                let mut seen = last;
                for word in words {
                    let word = u64::from_le_bytes(*word);
                    seen |= word;
                    burst.put(pack(word), 56);
                }
                burst.put(pack(last), 7 * rest.len() as u32);
                seen & HIGH_BITS == 0
            },
        )
    }

    fn put_ascii(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.put_packed((0, 0), bytes);
        }
    }

    #[inline(always)]
    fn put_run(&mut self, run: &[u8]) {
        match short_len_word(run.len() as u64).filter(|_| run.len() < 8) {
            Some((word, width)) => {
                self.put(word | pack(leading_word(run)) << width, width + 7 * run.len() as u32);
            }
            None => self.put_long_run(run),
        }
    }

    #[inline(never)]
    fn put_long_run(&mut self, run: &[u8]) {
        self.put_blocks(run, |writer, block| writer.put_ascii(block));
    }

    /// Writes a string whose first `ascii` bytes come before a wide scalar; returns its last run.
    fn put_up_to_last_run<'a>(&mut self, bytes: &'a [u8], ascii: usize) -> &'a [u8] {
        let (mut run, mut rest) = bytes.split_at(ascii);
        loop {
            self.put_run(run);
            rest = self.put_wide_scalars(bytes, bytes.len() - rest.len());
            (run, rest) = rest.split_at(ascii_prefix(rest));
            if rest.is_empty() {
                self.put(0, 3);
                return run;
            }
            self.put(0b100 | u64::from(run[0]) << 3 | u64::from(run[1]) << 10, 17);
            run = &run[2..];
        }
    }
}

impl BitReader<'_> {
    /// Whether the string that comes is ASCII, and either short or final in `most_final` bits.
    #[inline(always)]
    fn has_ascii_head(&self, is_final: bool, most_final: u64) -> bool {
        let class = self.peek() & 3;
        if is_final { class == 0 && self.remaining() <= most_final } else { class < 3 }
    }

    /// Reads the head of such a string, and returns its length. Otherwise reads nothing.
    #[inline(always)]
    fn take_ascii_head(&mut self, is_final: bool, most_final: u64) -> Option<usize> {
        let (bits, class) = (self.peek(), self.peek() as u32 & 3);
        if !self.has_ascii_head(is_final, most_final) {
            return None;
        }
        self.skip(if is_final { 2 } else { 5 + class });
        Some(match is_final {
            true => self.remaining().div_ceil(7) as usize,
            false => (8 << class) - 8 + (bits >> 2 & mask(3 + class)) as usize,
        })
    }

    /// Whether [`take_short_text`](Self::take_short_text) would read a string.
    #[inline(always)]
    pub fn has_short_text(&self, is_final: bool) -> bool {
        self.has_ascii_head(is_final, 7 * SHORT_TEXT as u64)
    }

    /// Passes over `len` characters, and returns where they start.
    #[inline(always)]
    fn pass_ascii(&mut self, len: usize) -> u64 {
        let start = self.position();
        self.seek(start + 7 * len as u64);
        start
    }

    /// Eight characters, of those from `start` on.
    #[inline(always)]
    fn ascii_word(&self, start: u64, index: usize) -> u64 {
        u64::from_le_bytes(unpack(self.peek_at(start + 56 * index as u64)))
    }

    /// Reads a string into `out`, if it is short and ASCII. Otherwise reads nothing.
    #[inline(always)]
    pub fn take_short_text<'t>(
        &mut self,
        is_final: bool,
        out: &'t mut ShortText,
    ) -> Option<&'t str> {
        let len = self.take_ascii_head(is_final, 7 * SHORT_TEXT as u64)?;
        let start = self.pass_ascii(len);
        Some(out.hold(len, |index| self.ascii_word(start, index)))
    }

    /// Reads a string if it is ASCII and its length comes first. Otherwise reads nothing.
    #[inline(always)]
    pub fn take_ascii_string(&mut self, is_final: bool) -> Option<String> {
        let Some(len) = self.take_ascii_head(is_final, u32::MAX.into()) else {
            return if is_final { None } else { self.take_longer_ascii_string() };
        };
        let start = self.pass_ascii(len);
        Some(ascii_string(len, |index| self.ascii_word(start, index)))
    }

    #[inline(never)]
    fn take_longer_ascii_string(&mut self) -> Option<String> {
        let head = self.position();
        let is_ascii = self.take(3) == LONG_HEAD;
        let start = self.pass_ascii(SHORT_TEXT);
        let Some(len) = self.take_short_len().filter(|_| is_ascii) else {
            self.seek(head);
            return None;
        };
        let run = self.pass_ascii(len as usize) - 7 * SHORT_TEXT as u64;
        let word = |index| self.ascii_word(if index < SHORT_TEXT / 8 { start } else { run }, index);
        Some(ascii_string(SHORT_TEXT + len as usize, word))
    }

    /// Appends a delimited string to `out`, as UTF-8.
    pub fn take_text(&mut self, out: &mut Vec<u8>) {
        if let Some(len) = self.take_ascii_head(false, 0) {
            return self.take_ascii(len, out);
        }
        if self.take(3) == LONG_HEAD {
            self.take_ascii(SHORT_TEXT, out);
        } else {
            self.take_up_to_last_run(out);
        }
        self.take_run(out);
    }

    /// Appends a final string to `out`, as UTF-8.
    pub fn take_final_text(&mut self, out: &mut Vec<u8>) {
        if self.take_bit() {
            self.take_up_to_last_run(out);
        }
        let len = self.take_final_len(7);
        self.take_ascii(len as usize, out);
    }

    #[inline]
    fn take_ascii(&mut self, len: usize, out: &mut Vec<u8>) {
        let (start, end) = (self.pass_ascii(len), out.len() + len);
        out.reserve(len + 8);
        for index in 0..=len / 8 {
            out.extend_from_slice(&self.ascii_word(start, index).to_le_bytes());
        }
        out.truncate(end);
    }

    #[inline]
    fn take_run(&mut self, out: &mut Vec<u8>) {
        match self.take_short_len() {
            Some(len) => self.take_ascii(len as usize, out),
            None => self.take_blocks(|reader, len| reader.take_ascii(len, out)),
        }
    }

    fn take_up_to_last_run(&mut self, out: &mut Vec<u8>) {
        loop {
            self.take_run(out);
            self.take_wide_scalars(out);
            if self.take(3) == 0 {
                return;
            }
            out.extend_from_slice(&unpack(self.take(14))[..2]);
        }
    }
}
