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

use alloc::vec::Vec;

use super::ascii::{HIGH_BITS, ShortText};
use super::words::{leading_word, mask};
use super::{BitReader, BitWriter};

/// An ASCII string below this length has its length in the head.
pub const SHORT_TEXT: usize = 56;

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
        let bytes = text.as_bytes();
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
        let last = match bytes.last_chunk() {
            Some(word) => u64::from_le_bytes(*word) >> 8 >> (56 - 8 * rest.len()),
            None => leading_word(rest),
        };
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

    fn put_run(&mut self, run: &[u8]) {
        self.put_blocks(run, |writer, block| writer.put_ascii(block));
    }

    /// Writes a string whose first `ascii` bytes come before a wide scalar; returns its last run.
    fn put_up_to_last_run<'a>(&mut self, bytes: &'a [u8], ascii: usize) -> &'a [u8] {
        let (mut run, mut rest) = bytes.split_at(ascii);
        loop {
            self.put_run(run);
            rest = self.put_wide_scalars(rest);
            (run, rest) = rest.split_at(ascii_prefix(rest));
            self.put(u64::from(!rest.is_empty()) << 2, 3);
            if rest.is_empty() {
                return run;
            }
            self.put(pack(leading_word(&run[..2])), 14);
            run = &run[2..];
        }
    }
}

impl BitReader<'_> {
    /// Reads a delimited string into `out` and returns its length, if it is short and ASCII.
    /// Otherwise reads nothing.
    #[inline(always)]
    pub fn take_short_text(&mut self, out: &mut ShortText) -> Option<usize> {
        let bits = self.peek();
        let class = bits as u32 & 3;
        if class == 3 {
            return None;
        }
        let len = (8 << class) - 8 + (bits >> 2 & mask(3 + class)) as usize;
        self.skip(5 + class);
        self.unpack_short(len, out);
        Some(len)
    }

    /// [`take_short_text`](Self::take_short_text) for a final string.
    #[inline(always)]
    pub fn take_short_final_text(&mut self, out: &mut ShortText) -> Option<usize> {
        if self.peek() & 3 != 0 || self.remaining() > 7 * SHORT_TEXT as u64 {
            return None;
        }
        self.skip(1);
        let len = self.take_final_len(7) as usize;
        self.unpack_short(len, out);
        Some(len)
    }

    /// Appends a delimited string to `out`, as UTF-8.
    pub fn take_text(&mut self, out: &mut Vec<u8>) {
        let mut short = ShortText::new();
        if let Some(len) = self.take_short_text(&mut short) {
            return out.extend_from_slice(short.get(len).as_bytes());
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

    #[inline(always)]
    fn unpack_short(&mut self, len: usize, out: &mut ShortText) {
        let start = self.position();
        let mut unpack_word = |index: usize| {
            self.seek(start + 56 * index as u64);
            out.set(index, u64::from_le_bytes(unpack(self.peek())));
        };
        // Most strings fit these two, so the loop's end is seldom a surprise.
        unpack_word(0);
        unpack_word(1);
        (2..len.div_ceil(8).min(ShortText::WORDS)).for_each(unpack_word);
        self.seek(start + 7 * len as u64);
    }

    /// Unpacks `len` characters, and up to eight more that mean nothing.
    #[inline(always)]
    fn unpack_into(&mut self, len: usize, out: &mut [u8]) {
        let end = self.position() + 7 * len as u64;
        for word in out.as_chunks_mut().0.iter_mut().take(len / 8 + 1) {
            *word = unpack(self.peek());
            self.skip(56);
        }
        self.seek(end);
    }

    #[inline]
    fn take_ascii(&mut self, len: usize, out: &mut Vec<u8>) {
        let start = out.len();
        out.resize(start + len + 8, 0);
        self.unpack_into(len, &mut out[start..]);
        out.truncate(start + len);
    }

    fn take_run(&mut self, out: &mut Vec<u8>) {
        self.take_blocks(|reader, len| {
            if len > 0 {
                reader.take_ascii(len, out);
            }
        });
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
