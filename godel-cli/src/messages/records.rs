//! The verbs' work on many records at once: training, and packing or unpacking a godel file.

use std::io::{self, Read, Write};

use anyhow::{Context, Result, ensure};
use godel_serde::pack::Model;
use godel_serde::{Schema, Value, file};

use super::job::Job;
use super::notation::Parser;
use super::packing::Start;
use super::progress::Progress;
use super::send;
use crate::syntax::is_blank;

/// Shows how many megabytes were read.
struct Counted<'a, R> {
    reader: R,
    progress: &'a Progress,
    bytes: u64,
}

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let came = self.reader.read(buffer)?;
        self.bytes += came as u64;
        self.progress.count("megabyte", 1 + self.bytes / 1_000_000);
        Ok(came)
    }
}

type Records<'a> = Box<dyn Iterator<Item = Result<Value>> + 'a>;

impl Job {
    fn file_reader(&mut self) -> Result<file::Reader<impl Read, Value>> {
        let reader = Counted { reader: &mut self.input.reader, progress: &self.progress, bytes: 0 };
        Ok(self.coder.bounds.limit_reader(file::Reader::new(reader)?))
    }

    fn json_lines(
        &mut self,
        parser: Parser,
    ) -> Result<impl Iterator<Item = Result<(usize, Value)>>> {
        let (mut lines, progress) = (self.input.lines()?, &self.progress);
        let mut next = move || {
            while let Some((start, line)) = lines.next_line()? {
                progress.count("line", start.line as u64);
                if !is_blank(&line) {
                    return Ok(Some((start.line, parser.record(&line, start)?)));
                }
            }
            Ok(None)
        };
        Ok(std::iter::from_fn(move || next().transpose()))
    }

    /// Writes a godel file, from another or from JSON Lines. It is packed if there are `threads`.
    pub(super) fn write_file(
        mut self,
        parser: Parser,
        threads: Option<usize>,
        out: &mut impl Write,
    ) -> Result<()> {
        let limit = self.coder.bounds.size_limit();
        if self.input.is_godel_file()? {
            let mut reader = self.file_reader()?;
            let mut writer = start_file(out, reader.schema(), limit, threads)?;
            writer.copy_from(&mut reader)?;
            return Ok(writer.finish().map(drop)?);
        }
        let schema = self.coder.schema.clone().map_or_else(Schema::of::<Value>, Ok)?;
        let mut writer = start_file(out, &self.coder.bounds.limit_schema(schema), limit, threads)?;
        for record in self.json_lines(parser)? {
            let (line, value) = record?;
            writer.write(&value).with_context(|| format!("line {line}"))?;
        }
        Ok(writer.finish().map(drop)?)
    }

    /// Writes the model of a godel file's records, or of JSON Lines.
    pub(super) fn train(mut self, parser: Parser, out: &mut impl Write) -> Result<()> {
        let bounds = self.coder.bounds;
        let (schema, records): (_, Records<'_>) = if self.input.is_godel_file()? {
            let reader = self.file_reader()?;
            (Some(reader.schema().clone()), Box::new(reader.map(|record| Ok(record?))))
        } else {
            let schema = self.coder.schema.clone();
            (schema, Box::new(self.json_lines(parser)?.map(|record| Ok(record?.1))))
        };
        let model: Model<Value> = Start::Nothing(schema).load(&bounds)?;
        let (mut fault, mut count) = (None, 0u64);
        let examples = records.map_while(|record| record.map_err(|error| fault = Some(error)).ok());
        let model = model.with_examples(examples.inspect(|_| count += 1));
        let model = model.with_context(|| format!("record {count}"))?;
        fault.map_or(Ok(()), Err)?;
        ensure!(model.example_count() > 0, "there is no record of up to 4 MiB to learn from");
        drop(self.progress);
        send(out, |out| out.write_all(&model.to_bytes()))
    }
}

fn start_file<W: Write>(
    out: W,
    schema: &Schema,
    size_limit: usize,
    threads: Option<usize>,
) -> Result<file::Writer<W, Value>> {
    let writer = file::Writer::from_schema(out, schema.clone().with_size_limit(size_limit))?;
    Ok(match threads {
        Some(threads) => writer.packed().with_threads(threads),
        None => writer,
    })
}
