//! The keys of maps and sets that have no order: sorted, and each written after the one before.

mod memory;
mod words;

use alloc::vec::Vec;
use core::cmp::Ordering;

use godel_format::wire::{BitReader, BitWriter, as_ascii, leading_word};

pub(crate) use memory::{Memories, Memory};
pub(crate) use words::{is_last_word, put_word, take_word};

use crate::ground::error::{Error, ErrorKind, Result};
use crate::shape::KeyCode;

/// A key that is not an integer: a string, a message, or a code word with a one bit after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Key<'a> {
    // In this order the derived comparison is that of the wire, for strings and messages.
    pub is_text: bool,
    pub bytes: &'a [u8],
}

/// A list of keys is kept as one run of bytes, to be hashed and compared at once. Each key has a
/// header with its length and whether it is text.
pub(crate) const HEADER: usize = 4;

pub(crate) const SHORT_KEY: usize = 32;

#[cold]
fn too_long() -> Error {
    Error::new(ErrorKind::Limit, "a key is 2 GiB or longer; make it a value")
}

impl<'a> Key<'a> {
    /// The first key of a list.
    #[inline]
    pub fn first(list: &'a [u8]) -> Self {
        let (header, rest) = list.split_first_chunk().expect("a list of keys starts with a header");
        let header = u32::from_le_bytes(*header);
        Self { is_text: header & 1 == 1, bytes: &rest[..header as usize / 2] }
    }

    /// The length of a list's first key and the bytes from its start on, if it is a short string. A copy
    /// of a fixed size needs no call.
    #[inline(always)]
    pub fn short_text(list: &[u8]) -> Option<(usize, &[u8; SHORT_KEY])> {
        let (header, rest) = list.split_first_chunk()?;
        let header = u32::from_le_bytes(*header) as usize;
        (header % 2 == 1 && header / 2 <= SHORT_KEY).then_some((header / 2, rest.first_chunk()?))
    }

    pub fn all(mut list: &'a [u8]) -> impl Iterator<Item = Self> {
        core::iter::from_fn(move || {
            let key = (!list.is_empty()).then(|| Self::first(list))?;
            list = &list[key.listed_len()..];
            Some(key)
        })
    }

    /// The bytes that it takes in a list.
    #[inline]
    pub fn listed_len(self) -> usize {
        HEADER + self.bytes.len()
    }

    #[inline(always)]
    pub fn push_to(self, list: &mut Vec<u8>) -> Result<()> {
        let len = self.bytes.len();
        let header = u32::try_from(2 * len + usize::from(self.is_text)).map_err(|_| too_long())?;
        if len > 16 {
            list.extend_from_slice(&header.to_le_bytes());
            list.extend_from_slice(self.bytes);
            return Ok(());
        }
        // Copies of a fixed size need no call.
        let (start, mut padded) = (list.len(), [0; HEADER + 16]);
        padded[..HEADER].copy_from_slice(&header.to_le_bytes());
        list.extend_from_slice(&padded);
        let body = &mut list[start + HEADER..];
        body[..8].copy_from_slice(&leading_word(self.bytes).to_le_bytes());
        if let Some(last) = self.bytes.last_chunk::<8>() {
            body[len - 8..len].copy_from_slice(last);
        }
        list.truncate(start + HEADER + len);
        Ok(())
    }

    #[inline]
    pub fn text(self) -> &'a str {
        let checked = || core::str::from_utf8(self.bytes).expect("the key was made from a string");
        as_ascii(self.bytes).unwrap_or_else(checked)
    }

    /// A number that sorts as the key does, as far as it tells keys apart.
    #[inline]
    pub fn prefix(self, code: KeyCode) -> u64 {
        let word = leading_word(self.bytes);
        match code {
            KeyCode::Word => word.reverse_bits(),
            _ => u64::from(self.is_text) << 63 | word.swap_bytes() >> 1,
        }
    }

    pub fn compare(self, other: Self, code: KeyCode) -> Ordering {
        let first_bit_first = |key: Self| key.bytes.iter().map(|byte| byte.reverse_bits());
        match code {
            KeyCode::Word => first_bit_first(self).cmp(first_bit_first(other)),
            _ => self.cmp(&other),
        }
    }

    /// Writes a string or a message that sorts after `previous`.
    pub fn put(self, writer: &mut BitWriter, code: KeyCode, previous: Option<Self>) {
        if code == KeyCode::Mixed && !previous.is_some_and(|key| key.is_text) {
            writer.put_bit(!self.is_text);
        }
        match (previous.filter(|key| key.is_text == self.is_text), self.is_text) {
            (None, true) => writer.put_text(self.text()),
            (None, false) => writer.put_bytes(self.bytes),
            (Some(previous), true) => writer.put_text_after(previous.text(), self.text()),
            (Some(previous), false) => writer.put_bytes_after(previous.bytes, self.bytes),
        }
    }
}

/// The latest key read, from which the next one is made.
#[derive(Debug, Default)]
pub(crate) struct LatestKey {
    /// `None` before the first.
    is_text: Option<bool>,
    bytes: Vec<u8>,
}

impl LatestKey {
    #[inline]
    pub fn get(&self) -> Key<'_> {
        Key { is_text: self.is_text == Some(true), bytes: &self.bytes }
    }

    pub fn is_set(&self) -> bool {
        self.is_text.is_some()
    }

    /// Reads a string or a message that sorts after this one.
    pub fn take(&mut self, reader: &mut BitReader<'_>, code: KeyCode) {
        let is_text = match code {
            KeyCode::Mixed => self.is_text == Some(true) || !reader.take_bit(),
            _ => code == KeyCode::Text,
        };
        let follows = self.is_text.replace(is_text) == Some(is_text);
        if !follows {
            self.bytes.clear();
        }
        match (follows, is_text) {
            (false, true) => reader.take_text(&mut self.bytes),
            (false, false) => reader.take_bytes(&mut self.bytes),
            (true, true) => reader.take_text_after(&mut self.bytes),
            (true, false) => reader.take_bytes_after(&mut self.bytes),
        }
    }
}
