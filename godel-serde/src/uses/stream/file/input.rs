//! Reading blocks, and finding the next one after damage.

use alloc::vec::Vec;
use core::fmt::Display;
use std::io::{self, Read, Seek, SeekFrom};

use memchr::memmem;

use super::block::{self, Head, LEN, MARKER};
use super::records::SLACK;
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::limits::SizeLimit;

const ONE_READ: usize = 32 << 10;

#[cold]
pub(super) fn damaged(offset: u64, fault: impl Display) -> Error {
    let message = format_args!("{fault}; restore the file, or read on for the blocks after this");
    Error::new(ErrorKind::Damaged, message).at_offset(offset)
}

/// A window on a file.
pub(super) struct Input<R> {
    reader: R,
    /// The window is `buffer[start..end]`.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// Of the window's start in the file.
    pub offset: u64,
    /// See [`block::put`].
    pub seed: u32,
    pub size_limit: SizeLimit,
}

impl<R: Read> Input<R> {
    pub fn new(reader: R) -> Self {
        let (buffer, size_limit) = (Vec::new(), SizeLimit::DEFAULT);
        Self { reader, buffer, start: 0, end: 0, offset: 0, seed: 0, size_limit }
    }

    /// At least `len` bytes, unless the file ends. The buffer grows only with what has come.
    pub fn window(&mut self, len: usize) -> Result<&[u8]> {
        while self.end - self.start < len {
            if self.start >= self.end - self.start {
                self.buffer.copy_within(self.start..self.end, 0);
                (self.start, self.end) = (0, self.end - self.start);
            }
            if self.buffer.len() < self.end + ONE_READ {
                self.buffer.resize(self.end + ONE_READ, 0);
            }
            match self.reader.read(&mut self.buffer[self.end..][..ONE_READ]) {
                Ok(0) => break,
                Ok(came) => self.end += came,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::from(error).at_offset(self.offset)),
            }
        }
        Ok(&self.buffer[self.start..self.end])
    }

    pub fn advance(&mut self, len: usize) {
        self.start += len;
        self.offset += len as u64;
    }

    /// Goes to the next marker, and says whether there is one before the offset `until`.
    pub fn find_marker(&mut self, until: u64) -> Result<bool> {
        while self.offset < until {
            let window = self.window(MARKER.len())?;
            match (memmem::find(window, &MARKER), window.len().checked_sub(MARKER.len())) {
                (Some(marker), _) => {
                    self.advance(marker);
                    return Ok(self.offset < until);
                }
                (None, Some(last)) => self.advance(last + 1),
                (None, None) => break,
            }
        }
        Ok(false)
    }

    #[cold]
    fn cut(&self, block: u64) -> Error {
        let message = format_args!(
            "the file is cut short, after {} bytes; check that its writer called `finish`, or mend \
             it with `Writer::append` and `finish`",
            self.offset + (self.end - self.start) as u64
        );
        Error::new(ErrorKind::Incomplete, message).at_offset(block)
    }

    /// The head of the block that starts here, which is not consumed.
    pub fn peek_head(&mut self) -> Result<Head> {
        let seed = self.seed;
        match self.window(LEN)?.first_chunk().map(|bytes| Head::take(bytes, seed)) {
            Some(Some(head)) => Ok(head),
            Some(None) => Err(damaged(self.offset, "no whole block starts here")),
            None => Err(self.cut(self.offset)),
        }
    }

    /// Reads the block that starts here. After an error, the next marker is another block's.
    pub fn block(&mut self, payload: &mut Vec<u8>) -> Result<Head> {
        let offset = self.offset;
        let head =
            self.peek_head().inspect_err(|_| self.advance((self.start < self.end).into()))?;
        self.advance(LEN);
        let most = block::most_stuffed((self.size_limit.0 as u64).saturating_add(SLACK));
        let Some(len) = usize::try_from(head.len).ok().filter(|_| head.len <= most) else {
            return Err(too_long(self.size_limit).at_offset(offset));
        };
        let window = self.window(len)?;
        match window.get(..len).map(|stuffed| head.take_payload(stuffed, payload)) {
            Some(Some(())) => self.advance(len),
            None if memmem::find(window, &MARKER).is_none() => return Err(self.cut(offset)),
            _ => {
                let (first, count) = (head.contents.first, head.contents.count);
                let fault = format_args!("the block of {count} records from {first} on is damaged");
                return Err(damaged(offset, fault));
            }
        }
        Ok(head)
    }
}

#[cold]
pub(super) fn too_long(limit: SizeLimit) -> Error {
    let message = format_args!(
        "a record is longer than the size limit of {} bytes; if that is meant, raise it with \
         `with_size_limit` on both sides (to append, on the codec of `append_with_codec`)",
        limit.0
    );
    Error::new(ErrorKind::TooLong, message)
}

impl<R: Read + Seek> Input<R> {
    /// Offsets count from where the reader stood at first.
    pub fn seek(&mut self, offset: u64) -> Result<()> {
        let base = self.reader.stream_position()?;
        let base = base.saturating_sub(self.offset + (self.end - self.start) as u64);
        let len = self.reader.seek(SeekFrom::End(0))?.saturating_sub(base);
        (self.start, self.end, self.offset) = (0, 0, offset.min(len));
        Ok(self.reader.seek(SeekFrom::Start(base + self.offset)).map(drop)?)
    }
}
