//! Reading a file.

use alloc::format;
use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::{Bound, RangeBounds};
use std::io::{Read, Seek};

use serde::de::DeserializeOwned;

use super::block::{Contents, kind};
use super::header;
use super::input::{Input, damaged, too_long};
use super::records::Records;
use crate::Schema;
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::limits::SizeLimit;

/// The records of a file, each read as a `T` by the file's [`Schema`].
///
/// An error stands for a record that `T` refuses, or for a damaged stretch of the file. Go on after
/// it to get every whole block that is left. The iterator ends after an error of the reader itself,
/// and at the end of the input. It holds one block at a time, and `R` needs no buffer of its own.
pub struct Reader<R, T> {
    messages: Messages<R>,
    schema: Schema,
    record: PhantomData<fn() -> T>,
}

impl<R: Read, T> Reader<R, T> {
    /// Reads the header.
    pub fn new(reader: R) -> Result<Self, Error> {
        let mut input = Input::new(reader);
        let schema = header::take(&mut input)?;
        Ok(Self { messages: Messages::after_header(input), schema, record: PhantomData })
    }

    /// The next record's format 1 message.
    pub(super) fn next_message(&mut self) -> Result<Option<&[u8]>> {
        self.messages.next(&self.schema)
    }
}

impl<R, T> Reader<R, T> {
    /// The schema under which the records were written.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// Sets how many bytes a record's message may have; the default is 16 MiB.
    #[must_use]
    pub fn with_size_limit(mut self, bytes: usize) -> Self {
        self.messages.input.size_limit = SizeLimit(bytes);
        self
    }

    /// See [`Schema::with_budget`].
    #[must_use]
    pub fn with_budget(self, bytes: u64) -> Self {
        Self { schema: self.schema.with_budget(bytes), ..self }
    }

    /// Sets how many bytes [a record may take](Schema::with_memory_limit); the default is 1 GiB.
    #[must_use]
    pub fn with_memory_limit(self, bytes: usize) -> Self {
        Self { schema: self.schema.with_memory_limit(bytes), ..self }
    }

    /// See [`Schema::with_nesting_limit`].
    #[must_use]
    pub fn with_nesting_limit(self, parts: u64) -> Self {
        Self { schema: self.schema.with_nesting_limit(parts), ..self }
    }
}

impl<R: Read + Seek, T> Reader<R, T> {
    /// Reads the blocks that start at these byte offsets, and no others.
    ///
    /// The bounds may fall anywhere. Readers whose ranges divide a file between them get each record
    /// once, and one of them at least gets an error for any damage.
    pub fn range(mut self, offsets: impl RangeBounds<u64>) -> Result<Self, Error> {
        let start = match offsets.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(before) => before.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match offsets.end_bound() {
            Bound::Included(last) => last.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => u64::MAX,
        };
        let messages = &mut self.messages;
        messages.input.seek(start.max(messages.body))?;
        messages.records.clear();
        messages.state = if start <= messages.body { State::Before(0) } else { State::Lost };
        messages.end = end;
        Ok(self)
    }
}

impl<R: Read, T: DeserializeOwned> Iterator for Reader<R, T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.messages.next(&self.schema) {
            Ok(message) => Some(self.schema.decode(message?).map_err(|e| self.messages.locate(e))),
            Err(error) => Some(Err(error)),
        }
    }
}

impl<R: Read, T: DeserializeOwned> FusedIterator for Reader<R, T> {}

impl<R, T> fmt::Debug for Reader<R, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut f = f.debug_struct("Reader");
        f.field("offset", &self.messages.input.offset).field("schema", &self.schema);
        f.finish_non_exhaustive()
    }
}

#[derive(Clone, Copy)]
enum State {
    /// A block is due here, which starts with this record.
    Before(u64),
    /// Anywhere: the next marker is to be sought.
    Lost,
    AfterEndMark,
    Done,
}

/// The messages of a file's blocks.
struct Messages<R> {
    input: Input<R>,
    state: State,
    /// The offsets at which the header ends, and at which the range does.
    body: u64,
    end: u64,
    /// The latest block, its offset, its first record's number, and how many were handed out.
    records: Records,
    offset: u64,
    first: u64,
    taken: usize,
}

impl<R: Read> Messages<R> {
    fn after_header(input: Input<R>) -> Self {
        let (body, state, records) = (input.offset, State::Before(0), Records::default());
        Self { input, state, body, end: u64::MAX, records, offset: body, first: 0, taken: 0 }
    }

    #[inline]
    fn next(&mut self, schema: &Schema) -> Result<Option<&[u8]>> {
        while self.taken >= self.records.len() {
            if matches!(self.state, State::Done) {
                return Ok(None);
            }
            self.step(schema).inspect_err(|error| {
                if error.kind() == ErrorKind::Io {
                    self.state = State::Done;
                }
            })?;
        }
        self.taken += 1;
        match self.records.message(self.taken - 1) {
            message if message.len() <= self.input.size_limit.0 => Ok(Some(message)),
            _ => Err(self.locate(too_long(self.input.size_limit))),
        }
    }

    /// Says which record an error is of.
    #[cold]
    fn locate(&self, error: Error) -> Error {
        let (kind, record) = (error.kind(), self.first + self.taken as u64 - 1);
        error.restate(kind, |cause| format!("{cause} (in record {record})")).at_offset(self.offset)
    }

    /// Reads a block if there is one.
    #[inline(never)]
    fn step(&mut self, schema: &Schema) -> Result<()> {
        let (state, offset) = (self.state, self.input.offset);
        self.state = State::Done;
        match state {
            State::Before(due) => {
                let is_own = offset < self.end;
                // The next range's reader will seek its first marker, and would miss a gap before it.
                match self.input.peek_head().map(|head| head.contents.first) {
                    Ok(first) if first != due => {
                        self.state = State::Lost;
                        let fault = format_args!("record {due} is due, and record {first} comes");
                        Err(damaged(offset, fault))
                    }
                    Err(error) if !is_own || error.kind() == ErrorKind::Io => Err(error),
                    _ if is_own => self.block(schema),
                    _ => Ok(()),
                }
            }
            State::Lost if self.input.find_marker(self.end)? => self.block(schema),
            State::AfterEndMark if !self.input.window(1)?.is_empty() => {
                self.state = State::Lost;
                Err(damaged(offset, "the file goes on after its end mark"))
            }
            _ => Ok(()),
        }
    }

    #[cfg_attr(not(feature = "pack"), expect(unused_variables))]
    fn block(&mut self, schema: &Schema) -> Result<()> {
        self.records.clear();
        (self.state, self.offset, self.taken) = (State::Lost, self.input.offset, 0);
        let Contents { kind, first, count } = self.input.block(&mut self.records.bytes)?.contents;
        (self.state, self.first) = (State::Before(first + count), first);
        match kind {
            kind::END => self.state = State::AfterEndMark,
            kind::PLAIN => (self.records.take_payload(count))
                .ok_or_else(|| damaged(self.offset, "a block's lengths do not add up"))?,
            #[cfg(feature = "pack")]
            kind::PACKED => {
                let limits = (schema, self.input.size_limit);
                super::packed::unpack(&mut self.records, count, self.offset, limits)?;
            }
            _ => {
                let advice = if kind == kind::PACKED {
                    "enable the feature `pack`"
                } else {
                    "upgrade godel"
                };
                let message = format_args!("this release reads no block of kind {kind}; {advice}");
                return Err(Error::new(ErrorKind::UnknownFile, message).at_offset(self.offset));
            }
        }
        Ok(())
    }
}
