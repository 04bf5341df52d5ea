//! Writing a file.

use alloc::vec::Vec;
use core::fmt;
use std::io::{Read, Write};

use serde::{Deserialize, Serialize};

use super::append::{Storage, resume};
use super::block::{self, Contents, kind};
use super::header;
use super::input::too_long;
#[cfg(feature = "pack")]
use super::packed::Packer;
use super::reader::Reader;
use super::records::{Block, Records};
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::limits::SizeLimit;
use crate::{Codec, Schema, Value};

/// Writes records of type `T` to a file.
///
/// It gathers them in blocks of 64 KiB, so `W` needs no buffer of its own. Call
/// [`finish`](Self::finish) at the end. A writer that is dropped writes its last block if it can,
/// but no end mark, so readers see all its records and then an error.
pub struct Writer<W: Write, T> {
    output: Output<W>,
    codec: Codec<T>,
    /// Whether the codec's messages are self-describing, and the file's are not.
    translates: bool,
}

impl<W: Write> Writer<W, Value> {
    /// Starts a file of a type that is known by its schema alone, with that schema's limits. Its
    /// records are written as by [`Schema::encode`].
    pub fn from_schema(writer: W, schema: Schema) -> Result<Self, Error> {
        let mut codec = Codec::cached()?;
        let translates = codec.fingerprint() != schema.fingerprint();
        codec.bounds = if translates { Schema::BOUNDS_OF_ANY } else { schema.bounds };
        codec.size_limit = schema.size_limit;
        Ok(Self { output: Output::start(writer, &schema)?, codec, translates })
    }
}

impl<'de, W: Write, T: Serialize + Deserialize<'de>> Writer<W, T> {
    /// Starts a file, and writes its header.
    pub fn new(writer: W) -> Result<Self, Error> {
        Self::from_codec(writer, Codec::cached()?)
    }

    /// [`new`](Self::new) with the limits of this codec.
    pub fn from_codec(writer: W, codec: Codec<T>) -> Result<Self, Error> {
        Ok(Self { output: Output::start(writer, &codec.schema()?)?, codec, translates: false })
    }

    /// Adds a record. If it does not encode, the file is as it was and the writer can go on.
    pub fn write(&mut self, record: &T) -> Result<(), Error> {
        let start = self.output.records.bytes.len();
        self.codec.encode_into(record, &mut self.output.records.bytes)?;
        if self.translates {
            self.output.translate(start)?;
        }
        self.output.end_record(start, self.codec.size_limit)
    }
}

impl<'de, W: Storage, T: Serialize + Deserialize<'de>> Writer<W, T> {
    /// Goes on with a file, or starts one if it is empty. Open it for reading and writing.
    ///
    /// This cuts off the end mark, or the part of a block that a crash left. The file must have the
    /// fingerprint of `T`. New blocks are plain unless you call `packed`. Nothing here keeps two writers apart: lock the file if they might meet.
    pub fn append(file: W) -> Result<Self, Error> {
        Self::append_with_codec(file, Codec::cached()?)
    }

    /// [`append`](Self::append) with the limits of this codec.
    pub fn append_with_codec(mut file: W, codec: Codec<T>) -> Result<Self, Error> {
        let schema = codec.schema()?;
        let output = match resume(&mut file, &schema, codec.size_limit)? {
            Some((seed, written)) => Output::at(file, &schema, seed, written),
            None => Output::start(file, &schema)?,
        };
        Ok(Self { output, codec, translates: false })
    }
}

impl<W: Write, T> Writer<W, T> {
    /// Sets the most bytes of a record's message; 16 MiB unless set. A [`Reader`] needs the same.
    #[must_use]
    pub fn with_size_limit(mut self, bytes: usize) -> Self {
        self.codec.size_limit = SizeLimit(bytes);
        self
    }

    /// [Packs](crate::pack) the blocks from here on, which then hold about a megabyte of messages
    /// each. A [`Reader`] needs no telling.
    #[cfg(feature = "pack")]
    #[must_use]
    pub fn packed(mut self) -> Self {
        self.output.packer.is_on = true;
        self
    }

    /// Sets how many blocks are [packed](Self::packed) at once, each on a thread of its own. With 1,
    /// the default, the caller's thread packs them. The file is the same.
    #[cfg(feature = "pack")]
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.output.packer.threads = threads;
        self
    }

    /// Adds all the records that are left in another file of the same fingerprint, without decoding
    /// them. This packs, unpacks or joins files. After the reader's error it can be called again.
    pub fn copy_from<U>(&mut self, reader: &mut Reader<impl Read, U>) -> Result<(), Error> {
        if reader.schema().fingerprint() != self.output.schema.fingerprint() {
            let message = "the files have different schemas; read the records as this writer's \
                           type, and `write` them";
            return Err(Error::new(ErrorKind::Incompatible, message));
        }
        while let Some(message) = reader.next_message()? {
            self.output.copy(message, self.codec.size_limit)?;
        }
        Ok(())
    }

    /// Ends the block and flushes `W`. The records so far then outlive a crash of the program; for
    /// one of the machine, also call `sync_data` on [`get_ref`](Self::get_ref).
    pub fn flush(&mut self) -> Result<(), Error> {
        self.output.flush()
    }

    /// Writes the last block and the end mark, flushes `W` and gives it back.
    pub fn finish(mut self) -> Result<W, Error> {
        self.output.end_block(true)?;
        self.output.put(&Block { kind: kind::END, count: 0, payload: Vec::new() })?;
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
        let mut f = f.debug_struct("Writer");
        f.field("records", &self.output.accepted)
            .field("codec", &self.codec)
            .finish_non_exhaustive()
    }
}

const UNFINISHED: &str = "`finish` consumes the writer";

/// Messages on their way into blocks.
struct Output<W: Write> {
    writer: Option<W>,
    schema: Schema,
    records: Records,
    #[cfg(feature = "pack")]
    packer: Packer,
    block: Vec<u8>,
    seed: u32,
    /// How many records there are so far, and how many of them are in the file.
    accepted: u64,
    written: u64,
    /// A write failed, so the file may end inside a block.
    is_torn: bool,
}

impl<W: Write> Output<W> {
    fn at(writer: W, schema: &Schema, seed: u32, written: u64) -> Self {
        Self {
            writer: Some(writer),
            schema: schema.clone(),
            records: Records::default(),
            #[cfg(feature = "pack")]
            packer: Packer::default(),
            block: Vec::new(),
            seed,
            accepted: written,
            written,
            is_torn: false,
        }
    }

    fn start(mut writer: W, schema: &Schema) -> Result<Self> {
        let (header, seed) = header::put(schema);
        writer.write_all(&header)?;
        Ok(Self::at(writer, schema, seed, 0))
    }

    fn check_whole(&self) -> Result<()> {
        let message = "an earlier write to the file failed; go on with `Writer::append`";
        if self.is_torn { Err(Error::new(ErrorKind::Io, message)) } else { Ok(()) }
    }

    /// Replaces the self-describing message from `start` on with the schema's.
    fn translate(&mut self, start: usize) -> Result<()> {
        let message = self.schema.encode_any(&self.records.bytes.split_off(start))?;
        self.records.bytes.extend_from_slice(&message);
        Ok(())
    }

    fn copy(&mut self, message: &[u8], limit: SizeLimit) -> Result<()> {
        #[cfg(feature = "pack")]
        {
            self.packer.has_copies = true;
        }
        let start = self.records.bytes.len();
        self.records.bytes.extend_from_slice(message);
        self.end_record(start, limit)
    }

    /// Takes the bytes from `start` on as a record.
    fn end_record(&mut self, start: usize, limit: SizeLimit) -> Result<()> {
        let fits = self.records.bytes.len() - start <= limit.0;
        let accepted = if fits { self.check_whole() } else { Err(too_long(limit)) };
        accepted.inspect_err(|_| self.records.bytes.truncate(start))?;
        self.records.end_message();
        self.accepted += 1;
        if self.is_full() { self.end_block(false) } else { Ok(()) }
    }

    fn is_full(&self) -> bool {
        #[cfg(feature = "pack")]
        if self.packer.is_on {
            return Packer::is_full(&self.records);
        }
        self.records.is_full()
    }

    /// Unless `all` are wanted in the file, packed blocks may be left to their threads.
    #[cfg_attr(not(feature = "pack"), expect(unused_variables))]
    fn end_block(&mut self, all: bool) -> Result<()> {
        #[cfg(feature = "pack")]
        if self.packer.is_on {
            if self.records.len() > 0 {
                self.packer.start(&self.schema, core::mem::take(&mut self.records));
            }
            while let Some(blocks) = self.packer.take(all) {
                blocks.iter().try_for_each(|block| self.put(block))?;
            }
        }
        if self.records.len() > 0 {
            self.put(&self.records.plain_block())?;
            self.records.clear();
        }
        Ok(())
    }

    fn put(&mut self, &Block { kind, count, ref payload }: &Block) -> Result<()> {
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
        self.end_block(true)?;
        Ok(self.writer.as_mut().expect(UNFINISHED).flush()?)
    }
}

impl<W: Write> Drop for Output<W> {
    fn drop(&mut self) {
        _ = self.end_block(true);
    }
}
