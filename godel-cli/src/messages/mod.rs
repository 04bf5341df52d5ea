//! The verbs that turn JSON into messages and back, and that read files and schemas.

mod coder;
mod input;
mod json;
mod memory;
mod notation;
mod progress;
mod schemas;
mod spelling;

use std::borrow::Cow;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::{Args, Subcommand};

use coder::{Bounds, Coder, Numbering, Shown, Spelling, name_the_flag};
use input::Input;
use notation::{Parser, Rounding};
use progress::Progress;

use crate::syntax::is_blank;
use crate::text::{ByteLimit, Lines, Place};

#[derive(Subcommand)]
pub enum Verb {
    /// Turn JSON into a message
    Encode {
        /// Read JSON Lines, and write a frame for each record, or a line with --hex or --number
        #[arg(long)]
        lines: bool,
        #[command(flatten)]
        numbers: Numbers,
        #[command(flatten)]
        numbering: Numbering,
        #[command(flatten)]
        common: Common,
    },
    /// Turn a message, which is any file at all, into JSON or a notation that extends it
    Decode {
        /// Read frames, or a message on each line with --hex or --number, and write JSON Lines
        #[arg(long)]
        lines: bool,
        /// Indent, with a line for each part
        #[arg(long, conflicts_with = "lines")]
        pretty: bool,
        #[command(flatten)]
        numbering: Numbering,
        #[command(flatten)]
        common: Common,
    },
    /// Show the bits that each part of a message or a JSON document takes
    Explain {
        #[command(flatten)]
        reading: Reading,
        /// How many levels to show
        #[arg(long, value_name = "N", default_value_t = 8)]
        depth: usize,
        /// Where a value has more parts than this, add up the small ones in one row
        #[arg(long, value_name = "N", default_value_t = 16)]
        parts: usize,
        /// Show every part at every level
        #[arg(long, conflicts_with_all = ["depth", "parts"])]
        all: bool,
        #[command(flatten)]
        numbers: Numbers,
        #[command(flatten)]
        common: Common,
    },
    /// Print the records of a godel file as JSON Lines
    Cat(schemas::Cat),
    /// Print a file's schema, or check that one schema reads what another wrote
    Schema(schemas::Show),
}

#[derive(Args)]
pub struct Common {
    /// The input; without it, or with `-`, standard input
    file: Option<PathBuf>,
    /// The message is typed, by this schema: its text, its bytes or a godel file that has it
    #[arg(long, value_name = "FILE")]
    schema: Option<PathBuf>,
    #[command(flatten)]
    spelling: Spelling,
    #[command(flatten)]
    bounds: Bounds,
}

#[derive(Args)]
pub struct Numbers {
    /// Take the nearest float for a number whose digits would not come back
    #[arg(long)]
    round: bool,
}

/// What `explain` takes its input for.
#[derive(Args)]
pub struct Reading {
    /// The input is JSON; that is assumed if it is text that starts with `{` or `[`
    #[arg(long, conflicts_with_all = ["hex", "number", "message"])]
    json: bool,
    /// The input is a message, whatever it looks like
    #[arg(long)]
    message: bool,
}

impl Verb {
    pub fn run(self, out: &mut impl Write) -> Result<()> {
        match self {
            Self::Encode { lines, numbers, numbering, common } => {
                let parser = numbers.parser(&common.bounds);
                ensure!(
                    !common.spelling.is_raw() || !io::stdout().is_terminal(),
                    "a message is raw bytes, which a terminal cannot show; redirect the output, \
                     or give --hex or --number"
                );
                Job::run(common, numbering, lines, |job| match lines {
                    true => job.encode_lines(parser, out),
                    false => job.encode(parser, out),
                })
            }
            Self::Decode { lines, pretty, numbering, common } => {
                Job::run(common, numbering, lines, |job| match lines {
                    true => job.decode_lines(out),
                    false => job.decode(pretty, out),
                })
            }
            Self::Explain { reading, depth, parts, all, numbers, mut common } => {
                // The explanation of a value takes up to four times as much as the value.
                common.bounds.max_memory /= 5;
                let parser = numbers.parser(&common.bounds);
                let fold = if all { (usize::MAX, usize::MAX) } else { (depth, parts) };
                Job::run(common, Numbering::default(), false, |job| {
                    job.explain(&reading, parser, fold, out)
                })
            }
            Self::Cat(verb) => verb.run(out),
            Self::Schema(verb) => verb.run(out),
        }
    }
}

impl Numbers {
    fn parser(&self, bounds: &Bounds) -> Parser {
        let rounding = if self.round { Rounding::Nearest } else { Rounding::Refused };
        Parser { rounding, max_memory: bounds.max_memory }
    }
}

/// One run of a verb. Each verb drops the progress line before it writes a whole result.
struct Job {
    coder: Coder,
    input: Input,
    progress: Progress,
}

impl Job {
    fn run(
        Common { file, schema, spelling, bounds }: Common,
        numbering: Numbering,
        streams: bool,
        work: impl FnOnce(Self) -> Result<()>,
    ) -> Result<()> {
        let input = Input::open(file.as_deref(), bounds.max_bytes)?;
        let schema = schema.as_deref().map(schemas::load).transpose()?;
        let coder = Coder::new(spelling, numbering, schema, bounds)?;
        // The line would mix with what is typed, or with results that appear as they come.
        let terminal_is_busy = input.is_terminal || streams && io::stdout().is_terminal();
        let (name, progress) = (input.name.clone(), Progress::start(!terminal_is_busy));
        work(Self { coder, input, progress }).context(name).map_err(name_the_flag)
    }

    fn encode(mut self, parser: Parser, out: &mut impl Write) -> Result<()> {
        let value = parser.document(&text_of(&self.input.bytes()?)?)?;
        self.progress.stage("encoding");
        let message = self.coder.spell(self.coder.encode(&value)?)?;
        drop(self.progress);
        send(out, |out| out.write_all(&message))
    }

    fn decode(mut self, pretty: bool, out: &mut impl Write) -> Result<()> {
        let bytes = self.input.bytes()?;
        let shown = self.coder.show(&self.message_of(&bytes)?)?;
        drop(self.progress);
        print(out, &shown, pretty)
    }

    fn encode_lines(mut self, parser: Parser, out: &mut impl Write) -> Result<()> {
        let mut lines = self.input.lines()?;
        while let Some((start, line)) = lines.next_line()? {
            self.progress.count("line", start.line as u64);
            if is_blank(&line) {
                continue;
            }
            let value = parser.record(&line, start)?;
            let record =
                self.coder.record(&value).with_context(|| format!("line {}", start.line))?;
            send(out, |out| out.write_all(&record))?;
        }
        Ok(())
    }

    fn decode_lines(mut self, out: &mut impl Write) -> Result<()> {
        if self.coder.spelling.is_raw() {
            for number in 1.. {
                self.progress.count("frame", number);
                let frame = self.coder.read_frame(&mut self.input.reader);
                let Some(shown) = frame.with_context(|| format!("frame {number}"))? else { break };
                print(out, &shown, false)?;
            }
            return Ok(());
        }
        let mut lines = self.input.lines()?;
        while let Some((start, line)) = lines.next_line()? {
            self.progress.count("line", start.line as u64);
            if !line.trim().is_empty() {
                let shown = self.coder.show(&self.coder.unspell(&line, start)?);
                print(out, &shown.with_context(|| format!("line {}", start.line))?, false)?;
            }
        }
        Ok(())
    }

    fn explain(
        mut self,
        reading: &Reading,
        parser: Parser,
        (depth, parts): (usize, usize),
        out: &mut impl Write,
    ) -> Result<()> {
        let bytes = self.input.bytes()?;
        let seems_json = !reading.message && self.coder.spelling.is_raw() && is_document(&bytes);
        let is_json = reading.json || seems_json;
        let value = match is_json {
            true => parser
                .document(&text_of(&bytes)?)
                .context("as JSON (if it is not, give --message)")?,
            false => self.coder.decode(&self.message_of(&bytes)?)?,
        };
        self.progress.stage("explaining");
        let size = self.coder.encode(&value)?.len();
        let explanation = self.coder.explain(&value)?;
        drop(self.progress);
        send(out, |out| {
            match is_json {
                true => writeln!(out, "JSON of {} bytes; its message has {size}.", bytes.len())?,
                false => writeln!(out, "A message of {size} bytes.")?,
            }
            writeln!(out, "{}", explanation.folded(depth, parts))
        })
    }

    /// The message of an input that is one.
    fn message_of<'a>(&self, bytes: &'a [u8]) -> Result<Cow<'a, [u8]>> {
        self.progress.stage("decoding");
        match self.coder.spelling.is_raw() {
            true => Ok(bytes.into()),
            false => Ok(self.coder.unspell(&text_of(bytes)?, Place::START)?.into()),
        }
    }
}

fn text_of(bytes: &[u8]) -> Result<String> {
    Lines::new(bytes, ByteLimit::NONE)?.join()
}

/// Whether the input is meant as a JSON array or object, be it well formed or not.
fn is_document(bytes: &[u8]) -> bool {
    text_of(bytes).is_ok_and(|text| {
        text.trim_start().starts_with(['{', '['])
            && text.chars().all(|c| c >= ' ' || c.is_ascii_whitespace())
    })
}

fn print(out: &mut impl Write, shown: &Shown, pretty: bool) -> Result<()> {
    send(out, |out| {
        match shown {
            Shown::Exact(value) => notation::write(out, value, pretty)?,
            Shown::Plain(json) => json.write(out, pretty)?,
        }
        writeln!(out)
    })
}

/// Writes one result and flushes it, so that the other end of a pipe need not wait for the next.
fn send<W: Write>(
    out: &mut W,
    write: impl FnOnce(&mut BufWriter<&mut W>) -> io::Result<()>,
) -> Result<()> {
    let mut out = BufWriter::new(out);
    write(&mut out).and_then(|()| out.flush()).context("cannot write the result")
}
