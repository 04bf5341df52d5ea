//! The verbs for files of records and for schemas.

use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use godel_serde::pack::Model;
use godel_serde::{ErrorKind, Schema, Value, file};

use super::coder::{Bounds, name_the_flag};
use super::input::Input;
use super::json::Json;
use super::progress::Progress;
use super::{notation, send, text_of};

/// No schema in its bytes or its text is expected to be longer.
const LONGEST_SCHEMA: u64 = 64 << 20;

#[derive(Args)]
pub struct Cat {
    /// The file; without it, or with `-`, standard input
    file: Option<PathBuf>,
    /// Report damage and read on, to get every whole block
    #[arg(long)]
    recover: bool,
    /// Write the notation, which keeps all that JSON merges
    #[arg(long)]
    exact: bool,
    #[command(flatten)]
    bounds: Bounds,
}

#[derive(Args)]
pub struct Show {
    /// A file of records, a model, or a schema's text or bytes; without it, or with `-`, standard input
    file: Option<PathBuf>,
    /// List what breaks when NEW reads what OLD wrote, and fail if anything does
    #[arg(long, num_args = 2, value_names = ["OLD", "NEW"], conflicts_with_all = ["file", "fingerprint"])]
    check: Option<Vec<PathBuf>>,
    /// Print the fingerprint alone
    #[arg(long)]
    fingerprint: bool,
}

impl Cat {
    pub fn run(self, out: &mut impl Write) -> Result<()> {
        let Input { name, reader, .. } = Input::open(self.file.as_deref(), u64::MAX)?;
        let mut out = BufWriter::new(out);
        let printed = match self.exact {
            true => self.print(reader, &mut out, |out, record| notation::write(out, record, false)),
            false => self.print(reader, &mut out, |out, record: &Json| record.write(out, false)),
        };
        out.flush().context("cannot write the result")?;
        printed.context(name).map_err(name_the_flag)
    }

    fn print<T: serde::de::DeserializeOwned, W: Write>(
        &self,
        input: impl Read,
        out: &mut W,
        write: impl Fn(&mut W, &T) -> io::Result<()>,
    ) -> Result<()> {
        let (progress, mut faults) = (Progress::start(!io::stdout().is_terminal()), 0);
        let records = self.bounds.limit_reader(file::Reader::new(input)?);
        for (record, number) in records.zip(1..) {
            progress.count("record", number);
            match record {
                Ok(record) => (write(out, &record).and_then(|()| writeln!(out)))
                    .context("cannot write the result")?,
                Err(error) if self.recover => {
                    faults += 1;
                    out.flush().context("cannot write the result")?;
                    _ = writeln!(io::stderr(), "godel: {:#}", name_the_flag(error.into()));
                }
                Err(error) if error.kind() == ErrorKind::Damaged => {
                    bail!("{error}, with --recover")
                }
                Err(error) => return Err(error.into()),
            }
        }
        ensure!(faults == 0, "all that is whole was read; faults: {faults}");
        Ok(())
    }
}

impl Show {
    pub fn run(self, out: &mut impl Write) -> Result<()> {
        let Some([old, new]) = self.check.as_deref() else {
            let schema = read(Input::open(self.file.as_deref(), LONGEST_SCHEMA)?)?;
            return send(out, |out| match self.fingerprint {
                true => writeln!(out, "{}", schema.fingerprint()),
                false => write!(out, "{schema}"),
            });
        };
        let found = load(old)?.compare(&load(new)?);
        send(out, |out| writeln!(out, "{found}"))?;
        ensure!(
            found.breaks().is_empty(),
            "{} cannot read all that {} allows",
            new.display(),
            old.display()
        );
        Ok(())
    }
}

/// The schema of a file of records, or of one that holds a schema's bytes or text.
pub fn load(path: &Path) -> Result<Schema> {
    read(Input::open(Some(path), LONGEST_SCHEMA)?)
}

fn read(Input { name, mut reader, .. }: Input) -> Result<Schema> {
    let mut read = || {
        let mut bytes = Vec::new();
        reader.by_ref().take(4).read_to_end(&mut bytes)?;
        if bytes == b"\x89GOD" {
            return Ok(file::Reader::<_, Value>::new(bytes.chain(&mut reader))?.schema().clone());
        }
        reader.by_ref().take(LONGEST_SCHEMA).read_to_end(&mut bytes)?;
        ensure!(bytes.len() as u64 <= LONGEST_SCHEMA, "it is neither a godel file nor a schema");
        match bytes.first_chunk() {
            Some(b"\x89GDS") => Ok(Schema::from_bytes(&bytes)?),
            Some(b"\x89GDM") => Ok(Model::<Value>::from_bytes(&bytes)?.schema().clone()),
            _ => Ok(text_of(&bytes).context("it is neither a godel file nor a schema")?.parse()?),
        }
    };
    read().context(name)
}
