//! The file or standard input that a verb reads.

use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Read};
use std::mem;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use crate::text::{ByteLimit, Lines};

pub struct Input {
    /// What messages call it.
    pub name: String,
    pub is_terminal: bool,
    pub reader: Box<dyn BufRead>,
    max_bytes: u64,
}

impl Input {
    pub fn open(path: Option<&Path>, max_bytes: u64) -> Result<Self> {
        let (name, is_terminal, reader): (String, _, Box<dyn Read>) = match path {
            None if io::stdin().is_terminal() => {
                bail!("name a file or pipe the input in; to type it, give `-`")
            }
            Some(path) if path != Path::new("-") => {
                let name = path.display().to_string();
                let file = File::open(path).with_context(|| format!("cannot open {name}"))?;
                (name, file.is_terminal(), Box::new(file))
            }
            _ => ("standard input".into(), io::stdin().is_terminal(), Box::new(io::stdin())),
        };
        Ok(Self { name, is_terminal, reader: Box::new(BufReader::new(reader)), max_bytes })
    }

    pub fn bytes(&mut self) -> Result<Vec<u8>> {
        let (mut bytes, limit) = (Vec::new(), self.max_bytes);
        self.reader.by_ref().take(limit.saturating_add(1)).read_to_end(&mut bytes)?;
        ensure!(bytes.len() as u64 <= limit, "it is over {limit} bytes; raise --max-bytes");
        Ok(bytes)
    }

    /// Whether it starts as a file of records does. Nothing is consumed.
    pub fn is_godel_file(&mut self) -> Result<bool> {
        // A short first line must not wait for more.
        if self.reader.fill_buf()?.first() != Some(&0x89) {
            return Ok(false);
        }
        let mut start = Vec::new();
        self.reader.by_ref().take(4).read_to_end(&mut start)?;
        let (is_file, rest) =
            (start == b"\x89GOD", mem::replace(&mut self.reader, Box::new(io::empty())));
        self.reader = Box::new(io::Cursor::new(start).chain(rest));
        Ok(is_file)
    }

    pub fn lines(&mut self) -> Result<Lines<impl BufRead>> {
        let limit = ByteLimit { bytes: self.max_bytes, flag: "--max-bytes" };
        Ok(Lines::new(&mut self.reader, limit)?)
    }
}
