//! The payload of a plain block: the lengths of its messages in a few bits each, then the messages.

use alloc::vec::Vec;

use godel_format::wire::{BitReader, BitWriter, PADDING};

use super::block::kind;

/// A writer ends a block once it has this many bytes of messages, or this many messages.
const FULL: usize = 1 << 16;

/// No payload is this much longer than its last message.
pub(super) const SLACK: u64 = 1 << 20;

const WIDTH_BITS: u32 = 6;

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
        let lengths = || (0..self.len()).map(|index| self.message(index).len() as u64);
        let shortest = lengths().min().unwrap_or(0);
        let span = lengths().max().unwrap_or(0) - shortest;
        let column = |width: u32| {
            let mut writer = BitWriter::new(Vec::new());
            writer.put_narrow_integer(shortest, u64::MAX);
            writer.put_narrow_integer(span, u64::MAX);
            writer.put(width.into(), WIDTH_BITS);
            lengths().for_each(|len| writer.put_stepped(len - shortest, span, width, 1));
            let len = writer.position().div_ceil(8) as usize;
            let mut bytes = writer.into_bytes();
            bytes.resize(len, 0);
            bytes
        };
        // One code suits lengths that are spread evenly, and the other a few that stand out.
        let mean = (self.bytes.len() / self.len().max(1)) as u64 - shortest;
        let columns = [(span + 1).ilog2() + 1, (mean + 1).ilog2()].map(column);
        let mut payload = columns.into_iter().min_by_key(Vec::len).unwrap_or_default();
        payload.extend_from_slice(&self.bytes);
        payload
    }

    /// Finds the messages of the payload that is in `bytes`. `None` if it holds no `count` of them.
    pub fn take_payload(&mut self, count: u64) -> Option<()> {
        let len = self.bytes.len() as u64;
        self.ends.clear();
        self.bytes.extend_from_slice(&[0; PADDING]);
        let mut reader = BitReader::new(&mut self.bytes);
        let [shortest, span] = [(); 2].map(|()| reader.take_narrow_integer(u64::MAX));
        let width = reader.take(WIDTH_BITS) as u32;
        if count > FULL as u64 || shortest > len || span > len {
            return None;
        }
        let mut end = 0;
        for _ in 0..count {
            end += shortest + reader.take_stepped(span, width, 1);
            self.ends.push(end as usize);
        }
        let start = reader.position().div_ceil(8);
        if start + end != len {
            self.ends.clear();
            return None;
        }
        self.start = start as usize;
        self.ends.iter_mut().for_each(|end| *end += self.start);
        Some(())
    }
}
