//! The work of the verbs on messages.

use std::borrow::Cow;
use std::io::{self, IsTerminal, Write};

use anyhow::{Context, Result, ensure};

use super::coder::{Coder, Numbering, Shown, name_the_flag};
use super::input::Input;
use super::notation::{self, Parser};
use super::packing::{Packer, Start};
use super::progress::Progress;
use super::{Common, ModelFile, Reading, schemas, send, text_of};
use crate::syntax::is_blank;
use crate::text::Place;

/// One run of a verb. Each verb drops the progress line before it writes a whole result.
pub(super) struct Job {
    pub coder: Coder,
    pub input: Input,
    pub progress: Progress,
}

impl Job {
    pub fn run(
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

    /// Whether the input is a godel file, and no model, schema or spelling says otherwise.
    pub fn is_on_a_file(&mut self, ModelFile { model }: &ModelFile) -> Result<bool> {
        let is_bare = model.is_none() && self.coder.schema.is_none();
        Ok(is_bare && self.coder.spelling.is_raw() && self.input.is_godel_file()?)
    }

    /// For options that are meant for messages.
    pub fn refuse_a_file(&mut self) -> Result<()> {
        ensure!(
            !self.input.is_godel_file()?,
            "this is a godel file, and stays one; leave out --lines, --model, --schema, --hex and \
             --number, or print its records with `godel cat`"
        );
        Ok(())
    }

    pub fn pack_by(
        &mut self,
        ModelFile { model }: &ModelFile,
        lines: bool,
        shows: bool,
    ) -> Result<()> {
        self.progress.stage("loading the model");
        let start = match model {
            Some(path) => Start::model(path, &self.coder.bounds)?,
            None => Start::Nothing(self.coder.schema.clone()),
        };
        let packer = Packer::new(&start, lines && model.is_none(), shows, &self.coder.bounds)?;
        self.progress.stage("reading");
        self.coder.pack_by(packer)
    }

    pub fn encode(mut self, parser: Parser, out: &mut impl Write) -> Result<()> {
        let value = parser.document(&text_of(&self.input.bytes()?)?)?;
        self.progress.stage("encoding");
        let message = self.coder.spell(self.coder.encode(&value)?)?;
        drop(self.progress);
        send(out, |out| out.write_all(&message))
    }

    pub fn decode(mut self, pretty: bool, out: &mut impl Write) -> Result<()> {
        let bytes = self.input.bytes()?;
        let shown = self.coder.show(&self.message_of(&bytes)?)?;
        drop(self.progress);
        print(out, &shown, pretty)
    }

    pub fn encode_lines(mut self, parser: Parser, out: &mut impl Write) -> Result<()> {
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

    pub fn decode_lines(mut self, out: &mut impl Write) -> Result<()> {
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

    pub fn explain(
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
