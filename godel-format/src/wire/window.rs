//! Reading a long number through a window that stays in cache. Carries go upward alone, so the digits
//! can be converted as they are reached.

use alloc::vec;
use alloc::vec::Vec;

use super::numeration::{PADDING, convert, reader_in, top_of};
use super::{BitReader, MAX_WIDTH};

const BYTES: usize = 16 << 10;

/// Fewer digits are better converted at once.
pub(super) const WORTHWHILE: usize = 4 * BYTES;

/// The digits that a reader has not been given yet.
#[derive(Debug)]
pub struct Window<'a> {
    rest: &'a [u8],
    carry: bool,
    /// Whether the number's top has been given, so that all past it is zeros.
    is_whole: bool,
}

impl Window<'_> {
    /// The bits that may be read between two calls of [`slide`](Self::slide).
    pub const REACH: u64 = 8 * (BYTES as u64 - 16) - MAX_WIDTH as u64 - 8;

    /// Makes the next [`REACH`](Self::REACH) bits readable. Positions count from a later word after it.
    pub fn slide(&mut self, reader: &mut BitReader<'_>) {
        let passed = (reader.position() / 64).min(BYTES as u64 / 8) as usize * 8;
        let bytes = reader.move_origin(passed);
        bytes.copy_within(passed..BYTES, 0);
        self.fill(&mut bytes[BYTES - passed..BYTES]);
    }

    fn fill(&mut self, room: &mut [u8]) {
        let digits;
        (digits, self.rest) = self.rest.split_at(room.len().min(self.rest.len()));
        let has_top = digits.len() < room.len() && !self.is_whole;
        self.is_whole |= has_top;
        match self.is_whole && !has_top {
            true => room.fill(0),
            false => self.carry = convert(digits, room.as_chunks_mut().0, self.carry),
        }
    }
}

/// [`with_number`](super::with_number), but if the number is long and `may_slide` says so, `read` gets
/// its start and a window on the rest. It then starts with fewer than 56 ones.
#[inline(always)]
pub fn with_window<R>(
    digits: &[u8],
    may_slide: impl FnOnce() -> bool,
    read: impl for<'r> FnOnce(BitReader<'r>, Option<Window<'r>>) -> R,
) -> R {
    let (mut stack, mut heap, mut window) = (None, None, None);
    let reader = if digits.len() < WORTHWHILE || digits.starts_with(&[0xFE; 7]) || !may_slide() {
        reader_in(digits, &mut stack, &mut heap)
    } else {
        let (bytes, rest) = open(digits);
        window = Some(rest);
        BitReader::with_top(heap.insert(bytes), top_of(digits))
    };
    read(reader, window)
}

fn open(digits: &[u8]) -> (Vec<u8>, Window<'_>) {
    let mut bytes = vec![0; BYTES + PADDING];
    let mut window = Window { rest: digits, carry: false, is_whole: false };
    window.fill(&mut bytes[..BYTES]);
    (bytes, window)
}
