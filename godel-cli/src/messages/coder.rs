//! The options that say how a value becomes a message, and how that is written down.

use std::io::{Read, Write};

use anyhow::{Result, anyhow};
use clap::Args;
use godel_format::numbering::Limits;
use godel_serde::{Codec, Explanation, Schema, Value, file, term};

use super::json::Json;
use super::memory::{self, Footprint};
use super::notation::{Parser, Rounding};
use super::packing::Packer;
use super::spelling;
use crate::text::Place;

/// How a message is written down.
#[derive(Args, Default)]
#[group(multiple = false)]
pub struct Spelling {
    /// The message is hex digits, not raw bytes
    #[arg(long)]
    hex: bool,
    /// The message is a decimal number, not raw bytes
    #[arg(long)]
    number: bool,
}

impl Spelling {
    /// Whether messages are raw bytes, and not text.
    pub fn is_raw(&self) -> bool {
        !self.hex && !self.number
    }
}

#[derive(Args, Default)]
pub struct Numbering {
    /// Use the term numbering instead of the wire format
    #[arg(long, conflicts_with = "schema")]
    term: bool,
    /// The term numbering's base: 255 unless given; 3 is the paper's
    #[arg(long, value_name = "N", requires = "term", value_parser = clap::value_parser!(u64).range(1..u64::MAX))]
    base: Option<u64>,
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Limits")]
pub struct Bounds {
    /// The most bytes in the input, or with --lines in one line or frame
    #[arg(long, value_name = "N", default_value_t = 64 << 20)]
    pub max_bytes: u64,
    /// The most bits in a decimal number or a term's number
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_bits)]
    max_bits: u64,
    /// The bytes of map keys that a message may expand to, beyond 128 for each of its own
    /// [default: 16777216]; or the work that a packed one may [default: 536870912]
    #[arg(long, value_name = "N")]
    budget: Option<u64>,
    /// About the most bytes of memory for one value
    #[arg(long, value_name = "N", default_value_t = 2u64 << 30)]
    pub max_memory: u64,
    /// How deep a schema's values may nest
    #[arg(long, value_name = "N", default_value_t = 1024, value_parser = clap::value_parser!(u64).range(..=MOST_NESTING))]
    pub max_nesting: u64,
}

/// As much as the command has stack for.
const MOST_NESTING: u64 = 4096;

impl Bounds {
    pub fn size_limit(&self) -> usize {
        self.max_bytes.try_into().unwrap_or(usize::MAX)
    }

    /// Plain and packed messages each have a default of their own, which the library knows.
    fn budgeted<T>(&self, limited: T, set: fn(T, u64) -> T) -> T {
        self.budget.into_iter().fold(limited, set)
    }

    fn memory_limit(&self) -> usize {
        self.max_memory.try_into().unwrap_or(usize::MAX)
    }

    pub fn limit_codec<T>(&self, codec: Codec<T>) -> Codec<T> {
        self.budgeted(codec, Codec::with_budget).with_memory_limit(self.memory_limit())
    }

    pub fn limit_schema(&self, schema: Schema) -> Schema {
        let schema =
            self.budgeted(schema, Schema::with_budget).with_nesting_limit(self.max_nesting);
        schema.with_memory_limit(self.memory_limit())
    }

    pub fn limit_reader<R, T>(&self, reader: file::Reader<R, T>) -> file::Reader<R, T> {
        let reader =
            self.budgeted(reader, file::Reader::with_budget).with_nesting_limit(self.max_nesting);
        reader.with_size_limit(self.size_limit()).with_memory_limit(self.memory_limit())
    }
}

/// A value as `decode` prints it.
pub enum Shown {
    Exact(Value),
    Plain(Json),
}

pub struct Coder {
    codec: Codec<Value>,
    pub schema: Option<Schema>,
    packer: Option<Packer>,
    footprints: Codec<Footprint>,
    /// Every message is one byte string's too, so this frames a message of either numbering.
    frames: Codec<Vec<u8>>,
    terms: Option<term::Options>,
    pub spelling: Spelling,
    pub bounds: Bounds,
}

impl Coder {
    pub fn new(
        spelling: Spelling,
        numbering: Numbering,
        schema: Option<Schema>,
        bounds: Bounds,
    ) -> Result<Self> {
        let terms = term::Options::new().with_size_limit(bounds.max_bits);
        let terms = numbering.base.map_or(terms, |base| terms.with_base(base));
        Ok(Self {
            codec: bounds.budgeted(Codec::new()?, Codec::with_budget),
            schema: schema.map(|schema| bounds.limit_schema(schema)),
            packer: None,
            footprints: bounds.budgeted(Codec::new()?, Codec::with_budget),
            frames: Codec::new()?.with_size_limit(bounds.size_limit()),
            terms: numbering.term.then_some(terms),
            spelling,
            bounds,
        })
    }

    /// From here on messages are packed. A model's schema takes the place of the one that was given.
    pub fn pack_by(&mut self, packer: Packer) -> Result<()> {
        (self.schema, self.packer) = (packer.schema()?, Some(packer));
        Ok(())
    }

    pub fn encode(&self, value: &Value) -> Result<Vec<u8>> {
        if let Some(packer) = &self.packer {
            return packer.encode(value);
        }
        Ok(match (self.terms, &self.schema) {
            (Some(terms), _) => spelling::from_number(&terms.to_number(value)?),
            (_, Some(schema)) => schema.encode(value)?,
            _ => self.codec.encode(value)?,
        })
    }

    pub fn decode(&self, message: &[u8]) -> Result<Value> {
        if let Some(packer) = &self.packer {
            return packer.decode(message);
        }
        Ok(match (self.terms, &self.schema) {
            (Some(terms), _) => terms.from_number(&spelling::to_number(message))?,
            (_, Some(schema)) => schema.decode(message)?,
            _ => {
                memory::check(self.footprints.decode(message)?.0, self.bounds.max_memory)?;
                self.codec.decode(message)?
            }
        })
    }

    /// A typed message is shown as plain JSON if `encode` would read that as the same value.
    pub fn show(&self, message: &[u8]) -> Result<Shown> {
        let value = self.decode(message)?;
        let Some(schema) = &self.schema else { return Ok(Shown::Exact(value)) };
        let json = self.packer.as_ref().and_then(|packer| packer.decode_json(message));
        let (json, mut text) = (json.unwrap_or_else(|| Ok(schema.decode(message)?))?, Vec::new());
        json.write(&mut text, false)?;
        let parser = Parser { rounding: Rounding::Refused, max_memory: self.bounds.max_memory };
        let again = || -> Result<Value> {
            Ok(schema.decode(&schema.encode(&parser.document(str::from_utf8(&text)?)?)?)?)
        };
        Ok(if again().is_ok_and(|it| it == value) {
            Shown::Plain(json)
        } else {
            Shown::Exact(value)
        })
    }

    pub fn explain(&self, value: &Value) -> Result<Explanation> {
        Ok(match (&self.packer, &self.schema) {
            (Some(packer), _) => packer.explain(value)?,
            (_, Some(schema)) => schema.explain(value)?,
            _ => self.codec.explain(value)?,
        })
    }

    /// The raw message, or its line of text.
    pub fn spell(&self, message: Vec<u8>) -> Result<Vec<u8>> {
        let mut line = match self.spelling {
            Spelling { hex: true, .. } => spelling::to_hex(&message).into_bytes(),
            Spelling { number: true, .. } => {
                spelling::to_decimal(&message, self.bounds.max_bits)?.into()
            }
            _ => return Ok(message),
        };
        writeln!(line)?;
        Ok(line)
    }

    /// A value's frame, or its line, in a stream.
    pub fn record(&self, value: &Value) -> Result<Vec<u8>> {
        let message = self.encode(value)?;
        if self.spelling.is_raw() {
            let mut frame = Vec::new();
            self.frames.encode_frame(&mut frame, &self.frames.decode(&message)?)?;
            return Ok(frame);
        }
        // A blank line is no record, so the empty message needs something to show.
        let line = self.spell(message)?;
        Ok(if line == b"\n" { b"0x\n".into() } else { line })
    }

    /// The value of the next frame; `None` at a clean end.
    pub fn read_frame(&self, input: &mut impl Read) -> Result<Option<Shown>> {
        let frame = self.frames.read_frame(input)?;
        frame.map(|bytes| self.show(&self.frames.encode(&bytes)?)).transpose()
    }

    /// The message of some text that begins at `start` in its file.
    pub fn unspell(&self, text: &str, start: Place) -> Result<Vec<u8>> {
        match self.spelling.hex {
            true => spelling::from_hex_text(text, start),
            false => spelling::from_decimal(text, start, self.bounds.max_bits),
        }
    }
}

/// The libraries name a limit by its method; here it is set by a flag.
pub fn name_the_flag(error: anyhow::Error) -> anyhow::Error {
    const FLAGS: [(&str, &str); 9] = [
        ("`Codec::with_budget`", "--budget"),
        ("`Codec::with_size_limit`", "--max-bytes"),
        ("`Options::with_size_limit`", "--max-bits"),
        ("`with_size_limit`", "--max-bytes"),
        ("`with_budget`", "--budget"),
        ("`with_memory_limit`", "--max-memory"),
        ("`with_nesting_limit`", "--max-nesting"),
        ("give the bytes of `pack::Model::to_bytes`", "make one with `godel train`"),
        ("raise max_bits", "raise --max-bits"),
    ];
    let message = format!("{error:#}");
    match FLAGS.iter().find(|(method, _)| message.contains(method)) {
        Some((method, flag)) => anyhow!(message.replace(method, flag)),
        None => error,
    }
}
