//! The options that say how a value becomes a message, and how that is written down.

use std::io::Write;

use anyhow::{Result, anyhow, ensure};
use clap::Args;
use godel_format::numbering::Limits;
use godel_serde::{Codec, Value, term};

use super::spelling;
use super::text::Place;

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
}

pub struct Coder {
    pub codec: Codec<Value>,
    terms: Option<term::Options>,
    spelling: Spelling,
    max_bits: u64,
}

impl Coder {
    pub fn new(spelling: Spelling, numbering: Numbering, bounds: &Bounds) -> Result<Self> {
        let terms = term::Options::new().with_size_limit(bounds.max_bits);
        let terms = numbering.base.map_or(terms, |base| terms.with_base(base));
        let codec = Codec::new()?.with_budget(bounds.budget);
        Ok(Self {
            codec: codec.with_size_limit(bounds.max_bytes.try_into().unwrap_or(usize::MAX)),
            terms: numbering.term.then_some(terms),
            spelling,
            max_bits: bounds.max_bits,
        })
    }

    /// Whether messages are raw bytes, and not text.
    pub fn is_raw(&self) -> bool {
        !self.spelling.hex && !self.spelling.number
    }

    pub fn check_can_stream(&self) -> Result<()> {
        ensure!(
            !self.is_raw() || self.terms.is_none(),
            "frames hold the wire format; with --term and --lines, give --number or --hex"
        );
        Ok(())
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
            None => self.codec.decode(message)?,
        })
    }

    /// The raw message, or its line of text.
    pub fn spell(&self, message: Vec<u8>) -> Result<Vec<u8>> {
        let mut line = match self.spelling {
            Spelling { hex: true, .. } => spelling::to_hex(&message).into_bytes(),
            Spelling { number: true, .. } => spelling::to_decimal(&message, self.max_bits)?.into(),
            _ => return Ok(message),
        };
        writeln!(line)?;
        Ok(line)
    }

    /// A value's frame, or its line, in a stream.
    pub fn record(&self, value: &Value) -> Result<Vec<u8>> {
        if self.is_raw() {
            let mut frame = Vec::new();
            self.codec.encode_frame(&mut frame, value)?;
            return Ok(frame);
        }
        // A blank line is no record, so the empty message needs something to show.
        let line = self.spell(self.encode(value)?)?;
        Ok(if line == b"\n" { b"0x\n".into() } else { line })
    }

    /// The message of some text that begins at `start` in its file.
    pub fn unspell(&self, text: &str, start: Place) -> Result<Vec<u8>> {
        match self.spelling.hex {
            true => spelling::from_hex_text(text, start),
            false => spelling::from_decimal(text, start, self.max_bits),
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
