//! Writing a bit stream.

mod edits;

use alloc::vec::Vec;
use core::ops::Range;

use super::words::{bit_length, bits_at, copy_bits, mask};
use super::{BitReader, MAX_WIDTH, PADDING};

/// Bytes that are zeroed ahead of the stream at a time: few enough to stay in cache.
const WINDOW: usize = 8192;
const FIRST_WINDOW: usize = 64;

/// Appends bits to a byte vector, lowest bit first.
#[derive(Debug, Default)]
pub struct BitWriter {
    /// The stream, then scratch space.
    bytes: Vec<u8>,
    len: u64,
    /// The bits of the unfinished byte.
    partial: u64,
}

#[inline(never)]
fn with_window(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.extend_from_slice(&[0; FIRST_WINDOW]);
    bytes
}

/// A writer that has all the room it needs.
pub(super) struct Burst<'a> {
    bytes: &'a mut [u8],
    at: usize,
    used: u32,
    partial: u64,
}

impl Burst<'_> {
    #[inline(always)]
    pub fn put(&mut self, value: u64, width: u32) {
        let (word, bits) = (self.partial | value << self.used, self.used % 8 + width);
        self.bytes[self.at..self.at + 8].copy_from_slice(&word.to_le_bytes());
        (self.at, self.used, self.partial) =
            (self.at + bits as usize / 8, bits % 8, word >> (bits & 56));
    }

    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    #[inline(always)]
    pub fn put_up_to_57(&mut self, value: u64, width: u32) {
        let is_full = self.used + width == 64;
        self.put(value, width);
        self.partial = if is_full { 0 } else { self.partial };
    }
}

impl BitWriter {
    /// Writes after what `bytes` holds.
    #[inline(always)]
    pub fn new(mut bytes: Vec<u8>) -> Self {
        let len = 8 * bytes.len() as u64;
        match bytes.capacity() {
            0 => bytes = [0; FIRST_WINDOW].into(),
            _ => bytes = with_window(bytes),
        }
        Self { bytes, len, partial: 0 }
    }

    /// The position of the next bit.
    #[inline(always)]
    pub fn position(&self) -> u64 {
        self.len
    }

    /// The bytes that hold the stream.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.len.div_ceil(8) as usize]
    }

    /// Appends the bytes from that of bit `at` on to `out`, and at least a word of anything.
    #[inline(always)]
    pub fn copy_padded(&self, at: u64, out: &mut Vec<u8>) {
        let first = (at / 8) as usize;
        match self.bytes[first..].first_chunk::<32>().filter(|_| self.len - at <= 8 * 23) {
            // A copy of a fixed size needs no call.
            Some(short) => out.extend_from_slice(short),
            None => {
                out.extend_from_slice(&self.as_bytes()[first..]);
                out.extend_from_slice(&[0; 8]);
            }
        }
    }

    /// The bytes that hold the stream.
    #[inline(always)]
    pub fn into_bytes(mut self) -> Vec<u8> {
        self.bytes.truncate(self.len.div_ceil(8) as usize);
        self.bytes
    }

    /// Writes `value`, which fits in `width` bits, at most [`MAX_WIDTH`].
    #[inline(always)]
    pub fn put(&mut self, value: u64, width: u32) {
        if !self.try_put(value, width) {
            self.grow_and_put(value, width);
        }
    }

    /// [`put`](Self::put), unless the buffer would have to grow. A caller that has a slow path
    /// anyway can leave growing to it, and stay small enough to be inlined.
    #[inline(always)]
    pub fn try_put(&mut self, value: u64, width: u32) -> bool {
        debug_assert!(width <= MAX_WIDTH && value >> width == 0);
        let (at, used) = ((self.len / 8) as usize, self.len % 8);
        let Some(window) = self.bytes.get_mut(at..at + 8) else { return false };
        // Storing every time costs less than a mispredicted "is the word full?".
        let word = self.partial | value << used;
        window.copy_from_slice(&word.to_le_bytes());
        self.len += u64::from(width);
        self.partial = word >> ((used + u64::from(width)) & 56);
        true
    }

    /// [`try_put`](Self::try_put) for at least 8 bits. They fill the unfinished byte, so the next
    /// write need not wait for this one.
    #[inline(always)]
    pub fn try_put_long(&mut self, value: u64, width: u32) -> bool {
        debug_assert!(width >= 8);
        let used = self.len % 8;
        let has_room = self.try_put(value, width);
        if has_room {
            self.partial = value << used >> ((used + u64::from(width)) & 56);
        }
        has_room
    }

    /// [`try_put`](Self::try_put) for 56 bits and then `width` more.
    #[inline(always)]
    pub(super) fn try_put_two(&mut self, first: u64, second: u64, width: u32) -> bool {
        let (at, used) = ((self.len / 8) as usize, self.len % 8);
        let Some(window) = self.bytes.get_mut(at..at + 15) else { return false };
        let next = first << used >> 56 | second << used;
        window[..8].copy_from_slice(&(self.partial | first << used).to_le_bytes());
        window[7..].copy_from_slice(&next.to_le_bytes());
        self.len += 56 + u64::from(width);
        self.partial = next >> ((used + u64::from(width)) & 56);
        true
    }

    /// Takes back the last bit, which is a zero.
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    #[inline(always)]
    pub(super) fn take_back_zero(&mut self) {
        self.len -= 1;
        self.reload();
    }

    /// [`try_put`](Self::try_put) for all 64 bits.
    #[inline(always)]
    pub fn try_put_word(&mut self, value: u64) -> bool {
        let (at, used) = ((self.len / 8) as usize, self.len % 8);
        let Some(window) = self.bytes.get_mut(at..at + 9) else { return false };
        window[..8].copy_from_slice(&(self.partial | value << used).to_le_bytes());
        self.partial = value >> 1 >> (63 - used);
        window[8] = self.partial as u8;
        self.len += 64;
        true
    }

    #[cold]
    #[inline(never)]
    fn grow_and_put(&mut self, value: u64, width: u32) {
        self.grow((self.len / 8) as usize + 16);
        self.try_put(value, width);
    }

    #[inline(never)]
    fn grow(&mut self, end: usize) {
        self.bytes.reserve(end.saturating_sub(self.bytes.len()));
        let ahead = (end / 4).clamp(128, WINDOW);
        self.bytes.resize(self.bytes.capacity().min(end + ahead), 0);
    }

    /// Keeps room for about `more` further bytes, unless it was given far more than it has used.
    pub fn fit(&mut self, more: usize) {
        // Writing looks ahead, which must not double the buffer.
        let more = more + 2 * WINDOW;
        let wanted = self.bytes.len() + more;
        if self.bytes.capacity() <= 2 * wanted {
            self.bytes.shrink_to(wanted);
            self.bytes.reserve_exact(more);
        }
    }

    /// Makes the scratch space reach byte `end`.
    #[inline(always)]
    fn reach(&mut self, end: usize) {
        if self.bytes.len() < end {
            self.grow(end);
        }
    }

    /// Lets `write` add up to `most` bytes, with its state in registers.
    #[inline(always)]
    pub(super) fn burst<R>(&mut self, most: usize, write: impl FnOnce(&mut Burst<'_>) -> R) -> R {
        let at = (self.len / 8) as usize;
        self.reach(at + most + 9);
        let mut burst =
            Burst { bytes: &mut self.bytes, at, used: self.len as u32 % 8, partial: self.partial };
        let result = write(&mut burst);
        (self.len, self.partial) = (8 * burst.at as u64 + u64::from(burst.used), burst.partial);
        result
    }

    /// Writes one bit.
    #[inline(always)]
    pub fn put_bit(&mut self, bit: bool) {
        self.put(u64::from(bit), 1);
    }

    /// Writes all 64 bits.
    #[inline(always)]
    pub fn put_word(&mut self, word: u64) {
        if !self.try_put_word(word) {
            self.grow_and_put(word & mask(32), 32);
            self.put(word >> 32, 32);
        }
    }

    /// Writes `value`, which fits in `width` bits.
    #[inline]
    pub fn put_wide(&mut self, mut value: u128, mut width: u32) {
        while width > MAX_WIDTH {
            self.put(value as u64 & mask(MAX_WIDTH), MAX_WIDTH);
            value >>= MAX_WIDTH;
            width -= MAX_WIDTH;
        }
        self.put(value as u64, width);
    }

    /// Writes `count` copies of a bit.
    #[inline]
    pub fn put_repeated(&mut self, bit: bool, mut count: u64) {
        while count > 0 {
            let width = count.min(MAX_WIDTH.into()) as u32;
            self.put(mask(width) * u64::from(bit), width);
            count -= u64::from(width);
        }
    }

    /// Writes a range of the bits of `source`.
    #[inline]
    pub fn put_range(&mut self, source: &[u8], Range { mut start, end }: Range<u64>) {
        if end - start > 512 {
            start = self.put_long_range(source, start..end);
        }
        while end - start > MAX_WIDTH.into() {
            self.put(bits_at(source, start) & mask(MAX_WIDTH), MAX_WIDTH);
            start += u64::from(MAX_WIDTH);
        }
        let width = (end - start) as u32;
        self.put(bits_at(source, start) & mask(width), width);
    }

    /// Writes ranges of the bits of `source` that have `bits` bits in all.
    #[inline]
    pub fn put_ranges(
        &mut self,
        source: &[u8],
        bits: u64,
        ranges: impl Iterator<Item = Range<u64>>,
    ) {
        self.burst(bits as usize / 8 + 1, |burst| {
            for Range { mut start, end } in ranges {
                while end - start > MAX_WIDTH.into() {
                    burst.put(bits_at(source, start) & mask(MAX_WIDTH), MAX_WIDTH);
                    start += u64::from(MAX_WIDTH);
                }
                let width = (end - start) as u32;
                burst.put(bits_at(source, start) & mask(width), width);
            }
        });
    }

    /// Writes whole bytes of the range and returns where the rest starts.
    fn put_long_range(&mut self, source: &[u8], Range { mut start, end }: Range<u64>) -> u64 {
        let to_boundary = (self.len.wrapping_neg() % 8) as u32;
        self.put(bits_at(source, start) & mask(to_boundary), to_boundary);
        start += u64::from(to_boundary);
        let needed = ((self.len + end - start) / 8) as usize + 2 * WINDOW.min(source.len());
        self.bytes.reserve(needed.saturating_sub(self.bytes.len()));
        while end - start >= 8 {
            let (at, count) = ((self.len / 8) as usize, WINDOW.min(((end - start) / 8) as usize));
            self.reach(at + count);
            copy_bits(source, start, &mut self.bytes[at..at + count]);
            self.len += 8 * count as u64;
            start += 8 * count as u64;
        }
        start
    }

    /// Forgets the bits from `len` on.
    #[inline]
    pub fn truncate(&mut self, len: u64) {
        self.len = len;
        self.reload();
        self.put(0, 0);
    }

    #[inline]
    fn reload(&mut self) {
        let byte = self.bytes.get((self.len / 8) as usize).copied().unwrap_or(0);
        self.partial = u64::from(byte) & mask((self.len % 8) as u32);
    }

    /// Whether all bits from `at` on are zeros.
    #[inline]
    pub fn is_zero_from(&self, at: u64) -> bool {
        // One byte mostly tells, and a wider load would wait for the stores that it spans.
        let first = self.bytes.get((at / 8) as usize).map_or(0, |&byte| byte >> (at % 8));
        first == 0 && self.are_zeros(at)
    }

    fn are_zeros(&self, mut at: u64) -> bool {
        while self.len - at > MAX_WIDTH.into() {
            if bits_at(&self.bytes, at) & mask(MAX_WIDTH) != 0 {
                return false;
            }
            at += u64::from(MAX_WIDTH);
        }
        bits_at(&self.bytes, at) & mask((self.len - at) as u32) == 0
    }

    /// The length in bits of the number that starts at bit `at`. Nothing before it is looked at, so
    /// appending to a long buffer costs no more than to a short one.
    #[inline]
    pub fn length_from(&self, at: u64) -> u64 {
        bit_length(&self.as_bytes()[(at / 8) as usize..]).saturating_sub(at % 8)
    }

    /// Reads what was written, from bit `at` on. Positions count from that bit's byte.
    #[inline]
    pub fn reader(&mut self, at: u64) -> BitReader<'_> {
        let end = self.len.div_ceil(8) as usize;
        self.reach(end + PADDING);
        self.bytes[end..end + PADDING].fill(0);
        let mut reader = BitReader::new(&mut self.bytes[(at / 8) as usize..end + PADDING]);
        reader.seek(at % 8);
        reader
    }
}
