//! Writing a file.

use alloc::vec::Vec;
use core::fmt;
use std::io::Write;

use serde::{Deserialize, Serialize};

use super::append::{Storage, resume};
use super::block::{self, Contents, kind};
use super::header;
use super::input::too_long;
use super::records::Records;
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::limits::SizeLimit;
use crate::{Codec, Schema};

/// Writes records of type `T` to a file.
///
/// It gathers them in blocks of 64 KiB, so `W` needs no buffer of its own. Call
/// [`finish`](Self::finish) at the end. A writer that is dropped writes its last block if it can,
/// but no end mark, so readers see all its records and then an error.
pub struct Writer<W: Write, T> {
    output: Output<W>,
    codec: Codec<T>,
}

impl<'de, W: Write, T: Serialize + Deserialize<'de>> Writer<W, T> {
    /// Starts a file, and writes its header.
    pub fn new(writer: W) -> Result<Self, Error> {
        Self::with_codec(writer, Codec::cached()?)
    }

    /// [`new`](Self::new) with the limits of this codec.
    pub fn with_codec(writer: W, codec: Codec<T>) -> Result<Self, Error> {
        Ok(Self { output: Output::start(writer, &codec.schema()?)?, codec })
    }

    /// Adds a record. If it does not encode, the file is as it was and the writer can go on.
    pub fn write(&mut self, record: &T) -> Result<(), Error> {
        let start = self.output.records.bytes.len();
        self.codec.encode_into(record, &mut self.output.records.bytes)?;
        self.output.end_record(start, self.codec.size_limit)
    }
}

impl<'de, W: Storage, T: Serialize + Deserialize<'de>> Writer<W, T> {
    /// Goes on with a file, or starts one if it is empty. Open it for reading and writing.
    ///
    /// This cuts off the end mark, or the part of a block that a crash left. The file must have the
    /// fingerprint of `T`. Nothing here keeps two writers apart: lock the file if they might meet.
    pub fn append(file: W) -> Result<Self, Error> {
        Self::append_with_codec(file, Codec::cached()?)
    }

    /// [`append`](Self::append) with the limits of this codec.
    pub fn append_with_codec(mut file: W, codec: Codec<T>) -> Result<Self, Error> {
        let schema = codec.schema()?;
        let output = match resume(&mut file, &schema, codec.size_limit)? {
            Some((seed, written)) => Output::at(file, seed, written),
            None => Output::start(file, &schema)?,
        };
        Ok(Self { output, codec })
    }
}

impl<W: Write, T> Writer<W, T> {
    /// Ends the block and flushes `W`. The records so far then outlive a crash of the program; for
    /// one of the machine, also call `sync_data` on [`get_ref`](Self::get_ref).
    pub fn flush(&mut self) -> Result<(), Error> {
        self.output.flush()
    }

    /// Writes the last block and the end mark, flushes `W` and gives it back.
    pub fn finish(mut self) -> Result<W, Error> {
        self.output.end_block()?;
        self.output.put(kind::END, 0, &[])?;
        self.output.flush()?;
        Ok(self.output.writer.take().expect(UNFINISHED))
    }

    /// What it writes to.
    pub fn get_ref(&self) -> &W {
        self.output.writer.as_ref().expect(UNFINISHED)
    }
}

impl<W: Write, T> fmt::Debug for Writer<W, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let records = self.output.written + self.output.records.len() as u64;
        let mut f = f.debug_struct("Writer");
        f.field("records", &records).field("codec", &self.codec).finish_non_exhaustive()
    }
}

const UNFINISHED: &str = "`finish` consumes the writer";

/// Messages on their way into blocks.
struct Output<W: Write> {
    writer: Option<W>,
    records: Records,
    block: Vec<u8>,
    seed: u32,
    /// How many records are in the blocks so far.
    written: u64,
    /// A write failed, so the file may end inside a block.
    is_torn: bool,
}

impl<W: Write> Output<W> {
    fn at(writer: W, seed: u32, written: u64) -> Self {
        let (records, block) = Default::default();
        Self { writer: Some(writer), records, block, seed, written, is_torn: false }
    }

    fn start(mut writer: W, schema: &Schema) -> Result<Self> {
        let (header, seed) = header::put(schema);
        writer.write_all(&header)?;
        Ok(Self::at(writer, seed, 0))
    }

    fn check_whole(&self) -> Result<()> {
        let message = "an earlier write to the file failed; go on with `Writer::append`";
        if self.is_torn { Err(Error::new(ErrorKind::Io, message)) } else { Ok(()) }
    }

    /// Takes the bytes from `start` on as a record.
    fn end_record(&mut self, start: usize, limit: SizeLimit) -> Result<()> {
        let fits = self.records.bytes.len() - start <= limit.0;
        let accepted = if fits { self.check_whole() } else { Err(too_long(limit)) };
        accepted.inspect_err(|_| self.records.bytes.truncate(start))?;
        self.records.end_message();
        if self.records.is_full() { self.end_block() } else { Ok(()) }
    }

    fn end_block(&mut self) -> Result<()> {
        if self.records.len() > 0 {
            self.put(kind::PLAIN, self.records.len() as u64, &self.records.put_payload())?;
            self.records.clear();
        }
        Ok(())
    }

    fn put(&mut self, kind: u8, count: u64, payload: &[u8]) -> Result<()> {
        self.check_whole()?;
        self.block.clear();
        block::put(
            &mut self.block,
            self.seed,
            Contents { kind, first: self.written, count },
            payload,
        );
        self.is_torn = true;
        self.writer.as_mut().expect(UNFINISHED).write_all(&self.block)?;
        self.is_torn = false;
        self.written += count;
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        self.end_block()?;
        Ok(self.writer.as_mut().expect(UNFINISHED).flush()?)
    }
}

impl<W: Write> Drop for Output<W> {
    fn drop(&mut self) {
        _ = self.end_block();
    }
}
