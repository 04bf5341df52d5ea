//! The payload of a plain block: its messages' sizes and last bytes in a few bits each, then their other bytes.

use alloc::vec::Vec;

use godel_format::wire::{BitReader, BitWriter, PADDING};

use super::block::kind;
use super::column::{put_numbers, take_numbers};

/// A writer ends a block once it has this many bytes of messages, or this many messages.
const FULL: usize = 1 << 16;

/// No payload is this much longer than its last message.
pub(super) const SLACK: u64 = 1 << 20;

const CLASSES: u64 = 9;

/// A message's length and the class of its last byte. That byte is half empty on average, and the bits
/// that it spares pay for the length.
#[derive(Clone, Copy)]
struct Size(u64);

impl Size {
    fn of(message: &[u8]) -> Self {
        let Some((&last, body)) = message.split_last() else { return Self(0) };
        Self(CLASSES * body.len() as u64 + u64::from((u32::from(last) + 1).ilog2()) + 1)
    }

    fn len(self) -> u64 {
        self.0.div_ceil(CLASSES)
    }

    fn class(self) -> u32 {
        (self.0.saturating_sub(1) % CLASSES) as u32
    }

    /// The bits of the last byte's place in its class. 255 has a class to itself.
    fn width(self) -> u32 {
        self.class() % 8
    }

    fn place_of(self, last: u8) -> u64 {
        u64::from(last) + 1 - (1 << self.class())
    }

    fn last_at(self, place: u64) -> u8 {
        (place + (1 << self.class()) - 1) as u8
    }
}

/// A block of records, ready to be written.
pub(super) struct Block {
    pub kind: u8,
    pub count: u64,
    pub payload: Vec<u8>,
}

/// Messages one after another.
#[derive(Default)]
pub(super) struct Records {
    pub bytes: Vec<u8>,
    /// Where the first starts in `bytes`, and where each ends.
    start: usize,
    ends: Vec<usize>,
}

impl Records {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_full(&self) -> bool {
        self.bytes.len() >= FULL || self.len() >= FULL
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.ends.clear();
        self.start = 0;
    }

    /// Makes a message of the bytes that were appended since the last.
    pub fn end_message(&mut self) {
        self.ends.push(self.bytes.len());
    }

    #[inline]
    pub fn message(&self, index: usize) -> &[u8] {
        let start = index.checked_sub(1).map_or(self.start, |before| self.ends[before]);
        &self.bytes[start..self.ends[index]]
    }

    #[cfg(feature = "pack")]
    pub fn push(&mut self, message: &[u8]) {
        self.bytes.extend_from_slice(message);
        self.end_message();
    }

    #[cfg(feature = "pack")]
    pub fn messages(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|index| self.message(index))
    }

    /// As many plain blocks as they need.
    #[cfg(feature = "pack")]
    pub fn plain_blocks(&self) -> Vec<Block> {
        let (mut blocks, mut part) = (Vec::new(), Self::default());
        for (message, count) in self.messages().zip(1..) {
            part.push(message);
            if part.is_full() || count == self.len() {
                blocks.push(part.plain_block());
                part.clear();
            }
        }
        blocks
    }

    pub fn plain_block(&self) -> Block {
        Block { kind: kind::PLAIN, count: self.len() as u64, payload: self.put_payload() }
    }

    fn put_payload(&self) -> Vec<u8> {
        let messages = || (0..self.len()).map(|index| self.message(index));
        let mut column = BitWriter::new(Vec::with_capacity(self.bytes.len() + 2 * self.len() + 64));
        let sizes: Vec<u64> = messages().map(|message| Size::of(message).0).collect();
        put_numbers(&mut column, &sizes);
        for (message, size) in messages().zip(sizes) {
            let last = message.last().map_or(0, |&last| Size(size).place_of(last));
            column.put(last, Size(size).width());
        }
        let mut payload = column.into_bytes();
        for message in messages() {
            payload.extend_from_slice(&message[..message.len().saturating_sub(1)]);
        }
        payload
    }

    /// Finds the messages of the payload that is in `bytes`. `None` if it holds no `count` of them.
    pub fn take_payload(&mut self, count: u64) -> Option<()> {
        let len = self.bytes.len();
        self.ends.clear();
        self.bytes.extend_from_slice(&[0; PADDING]);
        let reader = &mut BitReader::new(&mut self.bytes);
        let count = usize::try_from(count).ok().filter(|&count| count <= FULL)?;
        let sizes = take_numbers(reader, count, CLASSES * (len as u64 + 1))?;
        let last_of = |&size| Size(size).last_at(reader.take(Size(size).width()));
        let lasts: Vec<u8> = sizes.iter().map(last_of).collect();
        let bodies = sizes.iter().map(|&size| Size(size).len().saturating_sub(1)).sum::<u64>();
        if reader.position().div_ceil(8) + bodies != len as u64 {
            return None;
        }
        // From the end, each message moves up to make room for the last bytes before it.
        let mut end = len + sizes.iter().filter(|&&size| size > 0).count();
        self.bytes.resize(end, 0);
        self.ends.resize(count, 0);
        let mut from = len;
        for ((&size, last), own_end) in sizes.iter().zip(lasts).zip(&mut self.ends).rev() {
            *own_end = end;
            if let Some(body) = (Size(size).len() as usize).checked_sub(1) {
                (from, end) = (from - body, end - body - 1);
                self.bytes.copy_within(from..from + body, end);
                self.bytes[end + body] = last;
            }
        }
        self.start = end;
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;

    use super::*;

    fn of_payload(bytes: Vec<u8>, count: usize) -> Option<Vec<Vec<u8>>> {
        let mut records = Records { bytes, ..Records::default() };
        records.take_payload(count as u64)?;
        Some((0..records.len()).map(|index| records.message(index).to_vec()).collect())
    }

    /// Each last byte, with sizes that get a table, that do not, and that are too large for one.
    fn blocks() -> [Vec<Vec<u8>>; 3] {
        [|_| 3, |last| last % 40, |last| last].map(|len: fn(usize) -> usize| {
            (0..=255).map(|last| vec![last; len(last.into())]).collect()
        })
    }

    fn payload(messages: &[Vec<u8>]) -> Vec<u8> {
        let mut records = Records::default();
        for message in messages {
            records.bytes.extend_from_slice(message);
            records.end_message();
        }
        records.put_payload()
    }

    #[test]
    fn messages_come_back_with_their_last_bytes() {
        for messages in blocks() {
            assert!(of_payload(payload(&messages), messages.len()) == Some(messages));
        }
    }

    #[test]
    fn a_forged_payload_gives_its_count_of_messages_or_none() {
        for (messages, bit) in blocks().iter().flat_map(|it| (0..200).map(move |bit| (it, bit))) {
            let mut forged = payload(messages);
            forged[bit / 8] ^= 1 << (bit % 8);
            let read = of_payload(forged, messages.len());
            assert!(read.is_none_or(|read| read.len() == messages.len()));
        }
        assert_eq!(of_payload(vec![0xFF; 40], 3), None);
    }
}
