//! Reads a stream of JSON values.
//!
//! serde_json would round large integers and stop at 128 levels, so it only unescapes the strings.

use std::collections::BTreeSet;
use std::io::BufRead;

use anyhow::{Context, Result, anyhow, bail, ensure};
use godel_format::numbering::{Budget, Limits, Term};

use super::json::{self, Container, Json};

/// The one value in `text`.
pub fn parse(text: &str, limits: Limits) -> Result<Json> {
    let mut reader = Reader::new(text.as_bytes(), limits);
    let (_, value) = reader.next_value()?.context("it is empty; write a JSON value")?;
    let ended = reader.skip_space()?.is_none();
    ensure!(ended, "{}: more follows the value; give just one", reader.place());
    Ok(value)
}

pub struct Reader<R> {
    input: R,
    limits: Limits,
    line: u64,
    column: u64,
    /// The bytes that the current value has taken.
    taken: u64,
}

impl<R: BufRead> Reader<R> {
    pub fn new(input: R, limits: Limits) -> Self {
        Self { input, limits, line: 1, column: 1, taken: 0 }
    }

    /// The next value and the line that it starts on, or `None` at the end of the input.
    pub fn next_value(&mut self) -> Result<Option<(u64, Json)>> {
        self.taken = 0;
        if (self.line, self.column) == (1, 1) {
            self.skip_byte_order_mark()?;
        }
        if self.skip_space()?.is_none() {
            return Ok(None);
        }
        let line = self.line;
        let value = self.value().with_context(|| self.place())?;
        Ok(Some((line, value)))
    }

    fn place(&self) -> String {
        format!("line {}, column {}", self.line, self.column)
    }

    fn value(&mut self) -> Result<Json> {
        // One item of a value takes a few JSON nodes.
        let max_nodes = self.limits.max_items.saturating_mul(4).saturating_add(64);
        let budget = Budget::new(self.limits);
        let mut open: Vec<(Container, Vec<Json>)> = Vec::new();
        for _ in 0..max_nodes {
            if let Some((Container::Object(keys), _)) = open.last_mut() {
                keys.push(self.key()?);
            }
            let mut value = match self.skip_space()? {
                Some(bracket @ (b'[' | b'{')) => {
                    self.advance()?;
                    let is_array = bracket == b'[';
                    let kind = if is_array { Container::Array } else { Container::Object(vec![]) };
                    if !self.accept(closer(&kind))? {
                        open.push((kind, Vec::new()));
                        continue;
                    }
                    Term::Fun(kind, Vec::new())
                }
                Some(b'"') => json::text(self.string()?),
                _ => self.integer(&budget)?,
            };
            loop {
                let Some((kind, mut members)) = open.pop() else { return Ok(value) };
                members.push(value);
                if self.accept(b',')? {
                    open.push((kind, members));
                    break;
                }
                let closer = closer(&kind);
                ensure!(self.accept(closer)?, "expected `,` or `{}`", char::from(closer));
                check_keys(&kind)?;
                value = Term::Fun(kind, members);
            }
        }
        bail!("the value has more than {max_nodes} parts; use a smaller one or raise --max-items")
    }

    fn key(&mut self) -> Result<String> {
        ensure!(self.skip_space()? == Some(b'"'), "expected a key in double quotes");
        let key = self.string()?;
        ensure!(self.accept(b':')?, "expected `:` after the key");
        Ok(key)
    }

    fn string(&mut self) -> Result<String> {
        let (mut literal, mut escaped) = (Vec::new(), false);
        while let Some(byte) = self.peek()?.filter(|&byte| byte != b'\n') {
            self.advance()?;
            literal.push(byte);
            if byte == b'"' && !escaped && literal.len() > 1 {
                return serde_json::from_slice(&literal)
                    .map_err(|error| anyhow!("the string that ends here is not valid: {error}"));
            }
            escaped = byte == b'\\' && !escaped;
        }
        bail!("the line ends inside a string; close it with `\"`")
    }

    fn integer(&mut self, budget: &Budget) -> Result<Json> {
        let (start, mut word) = (self.column, String::new());
        let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-._".contains(byte);
        while let Some(byte) = self.peek()?.filter(in_word) {
            self.advance()?;
            word.push(byte.into());
        }
        if let Some(integer) = json::decimal(&word, budget)? {
            return Ok(json::integer(integer));
        }
        self.column = start;
        match word.bytes().next() {
            None if self.peek()?.is_none() => bail!("the input ends where a value should be"),
            Some(b'0'..=b'9' | b'+' | b'-' | b'.') => bail!("write an integer in plain digits"),
            _ => bail!(
                "expected an integer, a string, an array or an object; a string needs double \
                 quotes, which a shell keeps only inside single ones: '\"text\"'"
            ),
        }
    }

    fn skip_byte_order_mark(&mut self) -> Result<()> {
        let is_utf16 = matches!(self.peek()?, Some(0xfe | 0xff));
        ensure!(!is_utf16, "the text is UTF-16; save it as UTF-8");
        if self.peek()? == Some(0xef) {
            for byte in "\u{feff}".bytes() {
                ensure!(self.peek()? == Some(byte), "line 1, column 1: expected a JSON value");
                self.input.consume(1);
            }
        }
        Ok(())
    }

    fn accept(&mut self, byte: u8) -> Result<bool> {
        let found = self.skip_space()? == Some(byte);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    /// Moves to the next byte that is not white space, and shows it.
    fn skip_space(&mut self) -> Result<Option<u8>> {
        while self.peek()?.is_some_and(|byte| byte.is_ascii_whitespace()) {
            self.advance()?;
        }
        self.peek()
    }

    fn peek(&mut self) -> Result<Option<u8>> {
        Ok(self.input.fill_buf()?.first().copied())
    }

    fn advance(&mut self) -> Result<()> {
        match self.peek()? {
            Some(b'\n') => (self.line, self.column) = (self.line + 1, 1),
            // The later bytes of a UTF-8 character take no column.
            Some(0x80..=0xbf) => {}
            _ => self.column += 1,
        }
        self.input.consume(1);
        self.taken += 1;
        let Limits { max_items, max_bits, .. } = self.limits;
        let max_bytes = max_items.saturating_mul(64).saturating_add(max_bits).max(1 << 16);
        ensure!(self.taken <= max_bytes, "the value is over {max_bytes} bytes; raise --max-items");
        Ok(())
    }
}

fn closer(container: &Container) -> u8 {
    if *container == Container::Array { b']' } else { b'}' }
}

fn check_keys(container: &Container) -> Result<()> {
    if let Container::Object(keys) = container {
        let mut seen = BTreeSet::new();
        if let Some(key) = keys.iter().find(|&key| !seen.insert(key)) {
            bail!("the object that ends here has the key {key:?} twice; keep one");
        }
    }
    Ok(())
}
