//! The options that say how a value becomes a message, and how that is written down.

use std::io::{Read, Write};

use anyhow::{Result, anyhow};
use clap::Args;
use godel_format::numbering::Limits;
use godel_serde::{Codec, Value, term};

use super::memory::{self, Footprint};
use super::spelling;
use crate::text::Place;

/// How a message is written down.
#[derive(Args)]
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
    #[arg(long)]
    term: bool,
    /// The term numbering's base: 255 unless given; 3 is the paper's
    #[arg(long, value_name = "N", requires = "term", value_parser = clap::value_parser!(u64).range(1..u64::MAX))]
    base: Option<u64>,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct Bounds {
    /// The most bytes in the input, or with --lines in one line or frame
    #[arg(long, value_name = "N", default_value_t = 64 << 20)]
    pub max_bytes: u64,
    /// The most bits in a decimal number or a term's number
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_bits)]
    max_bits: u64,
    /// The bytes of map keys that a message may expand to, beyond 128 for each of its own
    #[arg(long, value_name = "N", default_value_t = 16 << 20)]
    budget: u64,
    /// About the most bytes of memory for one value
    #[arg(long, value_name = "N", default_value_t = 2u64 << 30)]
    pub max_memory: u64,
}

pub struct Coder {
    pub codec: Codec<Value>,
    footprints: Codec<Footprint>,
    /// Every message is one byte string's too, so this frames a message of either numbering.
    frames: Codec<Vec<u8>>,
    terms: Option<term::Options>,
    pub spelling: Spelling,
    bounds: Bounds,
}

impl Coder {
    pub fn new(spelling: Spelling, numbering: Numbering, bounds: Bounds) -> Result<Self> {
        let terms = term::Options::new().with_size_limit(bounds.max_bits);
        let terms = numbering.base.map_or(terms, |base| terms.with_base(base));
        let frame_limit = bounds.max_bytes.try_into().unwrap_or(usize::MAX);
        Ok(Self {
            codec: Codec::new()?.with_budget(bounds.budget),
            footprints: Codec::new()?.with_budget(bounds.budget),
            frames: Codec::new()?.with_size_limit(frame_limit),
            terms: numbering.term.then_some(terms),
            spelling,
            bounds,
        })
    }

    pub fn encode(&self, value: &Value) -> Result<Vec<u8>> {
        Ok(match self.terms {
            Some(terms) => spelling::from_number(&terms.to_number(value)?),
            None => self.codec.encode(value)?,
        })
    }

    pub fn decode(&self, message: &[u8]) -> Result<Value> {
        Ok(match self.terms {
            Some(terms) => terms.from_number(&spelling::to_number(message))?,
            None => {
                memory::check(self.footprints.decode(message)?.0, self.bounds.max_memory)?;
                self.codec.decode(message)?
            }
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
    pub fn read_frame(&self, input: &mut impl Read) -> Result<Option<Value>> {
        let frame = self.frames.read_frame(input)?;
        frame.map(|bytes| self.decode(&self.frames.encode(&bytes)?)).transpose()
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
    const FLAGS: [(&str, &str); 4] = [
        ("`Codec::with_budget`", "--budget"),
        ("`Codec::with_size_limit`", "--max-bytes"),
        ("`Options::with_size_limit`", "--max-bits"),
        ("raise max_bits", "raise --max-bits"),
    ];
    let message = format!("{error:#}");
    match FLAGS.iter().find(|(method, _)| message.contains(method)) {
        Some((method, flag)) => anyhow!(message.replace(method, flag)),
        None => error,
    }
}
