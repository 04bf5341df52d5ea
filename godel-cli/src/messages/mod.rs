//! The verbs that turn JSON into messages and back, and that read files and schemas.

mod coder;
mod input;
mod job;
mod json;
mod memory;
mod notation;
mod packing;
mod progress;
mod records;
mod schemas;
mod spelling;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::thread::available_parallelism;

use anyhow::{Context, Result, ensure};
use clap::{Args, Subcommand};

use coder::{Bounds, Numbering, Spelling};
use job::Job;
use notation::{Parser, Rounding};

use crate::text::{ByteLimit, Lines};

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
    /// Turn JSON into a packed message, or pack the blocks of a godel file
    Pack {
        /// Read JSON Lines, and write a frame for each record; without --model, each learns from
        /// those before
        #[arg(long)]
        lines: bool,
        /// Read JSON Lines, and write a godel file with packed blocks
        #[arg(long, conflicts_with_all = ["lines", "model", "hex", "number"])]
        records: bool,
        /// How many blocks of a godel file to pack at once; one for each processor unless given
        #[arg(long, value_name = "N")]
        threads: Option<NonZeroUsize>,
        #[command(flatten)]
        model: ModelFile,
        #[command(flatten)]
        numbers: Numbers,
        #[command(flatten)]
        common: Common,
    },
    /// Unpack a godel file's blocks, or turn any other file, as a packed message, into JSON
    Unpack {
        /// Read what `pack --lines` wrote, and write JSON Lines
        #[arg(long)]
        lines: bool,
        /// Indent, with a line for each part
        #[arg(long, conflicts_with = "lines")]
        pretty: bool,
        #[command(flatten)]
        model: ModelFile,
        #[command(flatten)]
        common: Common,
    },
    /// Turn JSON Lines or a godel file into a model, by which single records pack well
    Train {
        /// The examples; without it, or with `-`, standard input
        file: Option<PathBuf>,
        /// The JSON Lines are typed, by this schema: its text, its bytes or a godel file that has it
        #[arg(long, value_name = "FILE")]
        schema: Option<PathBuf>,
        #[command(flatten)]
        numbers: Numbers,
        #[command(flatten)]
        bounds: Bounds,
    },
    /// Show the bits that each part of a message or a JSON document takes
    Explain {
        #[command(flatten)]
        reading: Reading,
        /// Explain the packed message, as --model also does
        #[arg(long)]
        packed: bool,
        #[command(flatten)]
        model: ModelFile,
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
pub struct ModelFile {
    /// Pack by this model, from `godel train`; it has the schema too
    #[arg(long, value_name = "FILE", conflicts_with = "schema")]
    model: Option<PathBuf>,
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
                check_output(&common.spelling)?;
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
            Self::Pack { lines, records, threads, model, numbers, common } => {
                let parser = numbers.parser(&common.bounds);
                check_output(&common.spelling)?;
                Job::run(common, Numbering::default(), lines, |mut job| {
                    if records || (!lines && job.is_on_a_file(&model)?) {
                        let threads = threads.or_else(|| available_parallelism().ok());
                        return job.write_file(parser, Some(threads.map_or(1, usize::from)), out);
                    }
                    job.refuse_a_file()?;
                    job.pack_by(&model, lines, false)?;
                    if lines { job.encode_lines(parser, out) } else { job.encode(parser, out) }
                })
            }
            Self::Unpack { lines, pretty, model, common } => {
                let parser = Numbers { round: false }.parser(&common.bounds);
                Job::run(common, Numbering::default(), lines, |mut job| {
                    if !lines && job.is_on_a_file(&model)? {
                        check_raw_output(
                            "a godel file",
                            ", or print its records with `godel cat`",
                        )?;
                        return job.write_file(parser, None, out);
                    }
                    // One raw message may be any bytes.
                    if lines || !job.coder.spelling.is_raw() {
                        job.refuse_a_file()?;
                    }
                    job.pack_by(&model, lines, true)?;
                    if lines { job.decode_lines(out) } else { job.decode(pretty, out) }
                })
            }
            Self::Train { file, schema, numbers, bounds } => {
                check_raw_output("a model", "")?;
                let common = Common { file, schema, spelling: Spelling::default(), bounds };
                Job::run(common, Numbering::default(), false, |job| {
                    job.train(numbers.parser(&bounds), out)
                })
            }
            Self::Explain { reading, packed, model, depth, parts, all, numbers, mut common } => {
                // The explanation of a value takes up to four times as much as the value.
                common.bounds.max_memory /= 5;
                let parser = numbers.parser(&common.bounds);
                let fold = if all { (usize::MAX, usize::MAX) } else { (depth, parts) };
                Job::run(common, Numbering::default(), false, |mut job| {
                    if packed || model.model.is_some() {
                        job.pack_by(&model, false, false)?;
                    }
                    job.explain(&reading, parser, fold, out)
                })
            }
            Self::Cat(verb) => verb.run(out),
            Self::Schema(verb) => verb.run(out),
        }
    }
}

fn check_output(spelling: &Spelling) -> Result<()> {
    if spelling.is_raw() {
        check_raw_output("a message", ", or give --hex or --number")
    } else {
        Ok(())
    }
}

fn check_raw_output(result: &str, other_way: &str) -> Result<()> {
    ensure!(
        !io::stdout().is_terminal(),
        "{result} is raw bytes, which a terminal cannot show; redirect the output{other_way}"
    );
    Ok(())
}

impl Numbers {
    fn parser(&self, bounds: &Bounds) -> Parser {
        let rounding = if self.round { Rounding::Nearest } else { Rounding::Refused };
        Parser { rounding, max_memory: bounds.max_memory }
    }
}

fn text_of(bytes: &[u8]) -> Result<String> {
    Lines::new(bytes, ByteLimit::NONE)?.join()
}

/// Writes one result and flushes it, so that the other end of a pipe need not wait for the next.
fn send<W: Write>(
    out: &mut W,
    write: impl FnOnce(&mut BufWriter<&mut W>) -> io::Result<()>,
) -> Result<()> {
    let mut out = BufWriter::new(out);
    write(&mut out).and_then(|()| out.flush()).context("cannot write the result")
}
