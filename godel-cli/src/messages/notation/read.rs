//! From text to a value.
//!
//! serde_json would round numbers, keep the last of two equal keys and stop a level early.

use std::collections::BTreeMap;

use anyhow::{Context, Result, anyhow, bail, ensure};
use godel_serde::Value;

use super::numbers::{self, brief, read_float};
use crate::messages::spelling::from_hex;
use crate::messages::text::Place;

/// How deep the codec lets a `Value` nest.
const MOST_LEVELS: u32 = 128;

/// What becomes of a number whose digits would not come back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rounding {
    Refused,
    Nearest,
}

/// After an error, `at` is where the fault lies.
pub struct Reader<'a> {
    text: &'a str,
    start: Place,
    rounding: Rounding,
    at: usize,
}

impl<'a> Reader<'a> {
    /// `start` is where `text` begins in its file.
    pub fn new(text: &'a str, start: Place, rounding: Rounding) -> Self {
        Self { text, start, rounding, at: 0 }
    }

    /// The one value of the text. `advice` says what to do if there is more.
    pub fn only_value(mut self, advice: &str) -> Result<Value> {
        let value = self.value(MOST_LEVELS).and_then(|value| match self.skip_space() {
            None => Ok(value),
            Some(_) => bail!("{} follows the value; {advice}", self.found()),
        });
        value.with_context(|| self.start.after(&self.text[..self.at]))
    }

    fn value(&mut self, levels: u32) -> Result<Value> {
        let below = || {
            let message = || format!("the value nests over {MOST_LEVELS} levels deep; flatten it");
            levels.checked_sub(1).with_context(message)
        };
        match self.skip_space() {
            Some(b'"') => self.string().map(Value::String),
            Some(b'[') => self.sequence(below()?),
            Some(b'{') => self.map(below()?),
            _ if self.rest().starts_with("some(") => {
                let levels = below()?;
                self.call("some", |this| Ok(Value::Some(this.value(levels)?.into())))
            }
            _ => self.leaf(),
        }
    }

    fn sequence(&mut self, levels: u32) -> Result<Value> {
        let mut items = Vec::new();
        self.list(b']', |this| this.value(levels).map(|item| items.push(item)))?;
        Ok(Value::Seq(items))
    }

    fn map(&mut self, levels: u32) -> Result<Value> {
        let mut entries = BTreeMap::new();
        self.list(b'}', |this| {
            let start = this.at;
            let key = this.value(levels)?;
            if entries.contains_key(&key) {
                let spelled = &this.text[start..std::mem::replace(&mut this.at, start)];
                bail!("the key {} is repeated; keep one of its entries", brief(spelled));
            }
            ensure!(this.accept(b':'), "expected `:` after the key, found {}", this.found());
            entries.insert(key, this.value(levels)?);
            Ok(())
        })?;
        Ok(Value::Map(entries))
    }

    fn list(&mut self, closer: u8, mut part: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        let shown = char::from(closer);
        self.at += 1;
        if self.accept(closer) {
            return Ok(());
        }
        loop {
            part(self)?;
            if self.accept(closer) {
                return Ok(());
            }
            ensure!(self.accept(b','), "expected `,` or `{shown}`, found {}", self.found());
            ensure!(self.skip_space() != Some(closer), "a comma is before `{shown}`; remove it");
        }
    }

    fn leaf(&mut self) -> Result<Value> {
        let (name, rounding) = (self.word(), self.rounding);
        let out_of_range =
            |word: &str| anyhow!("`{}` is not an integer of type {name}", brief(word));
        let typed = |word: &str| match name {
            "f32" => read_float(word, rounding).map(Value::F32),
            "f64" => read_float(word, rounding).map(Value::F64),
            "u128" => word.parse().map(Value::U128).map_err(|_| out_of_range(word)),
            "i128" => word.parse().map(Value::I128).map_err(|_| out_of_range(word)),
            _ => from_hex(word).map(Value::Bytes).map_err(|(_, cause)| anyhow!(cause)),
        };
        match name {
            "f32" | "f64" | "u128" | "i128" | "bytes"
                if self.rest()[name.len()..].starts_with('(') =>
            {
                self.call(name, |this| this.take_word(typed))
            }
            "" => bail!("expected a value, found {}", self.found()),
            _ => self.take_word(|word| plain(word, rounding)),
        }
    }

    /// Reads `name(…)`.
    fn call(&mut self, name: &str, inner: impl Fn(&mut Self) -> Result<Value>) -> Result<Value> {
        self.at += name.len() + 1;
        self.skip_space();
        let value = inner(self)?;
        ensure!(self.accept(b')'), "expected `)` to close `{name}(`, found {}", self.found());
        Ok(value)
    }

    fn string(&mut self) -> Result<String> {
        let mut text = String::new();
        self.at += 1;
        loop {
            let rest = self.rest();
            let run =
                rest.bytes().take_while(|byte| !matches!(byte, b'"' | b'\\' | ..b' ')).count();
            text.push_str(&rest[..run]);
            self.at += run;
            match self.rest().bytes().next() {
                Some(b'"') => break,
                Some(b'\\') => text.push(self.escape()?),
                None | Some(b'\n' | b'\r') => {
                    bail!("the line ends inside a string; close it with `\"`, or write `\\n`")
                }
                Some(byte) => bail!("a string holds a control character; write `\\u{byte:04x}`"),
            }
        }
        self.at += 1;
        Ok(text)
    }

    fn escape(&mut self) -> Result<char> {
        let rest = self.rest();
        let unit = |at: usize| {
            let digits = rest.get(at..at + 6)?.strip_prefix("\\u")?;
            u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
        };
        let (character, len) = match rest.as_bytes().get(1) {
            Some(&byte @ (b'"' | b'\\' | b'/')) => (byte.into(), 2),
            Some(b'b') => ('\x08', 2),
            Some(b'f') => ('\x0c', 2),
            Some(b'n') => ('\n', 2),
            Some(b'r') => ('\r', 2),
            Some(b't') => ('\t', 2),
            Some(b'u') => match char::decode_utf16([0, 6].into_iter().map_while(unit)).next() {
                Some(Ok(character)) => (character, 6 * character.len_utf16()),
                Some(Err(_)) => bail!(
                    "`{}` is a lone surrogate, which is no character; add its other half or \
                     remove it",
                    &rest[..6]
                ),
                None => bail!("`\\u` needs four hex digits; for a backslash write `\\\\`"),
            },
            _ => bail!("JSON has no such escape; for a backslash write `\\\\`"),
        };
        self.at += len;
        Ok(character)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The number or name that comes next.
    fn word(&self) -> &'a str {
        let in_word = |c: char| c.is_alphanumeric() || matches!(c, '+' | '-' | '.' | '_');
        self.rest().split(|c| !in_word(c)).next().unwrap_or_default()
    }

    fn take_word(&mut self, read: impl Fn(&str) -> Result<Value>) -> Result<Value> {
        let word = self.word();
        read(word).inspect(|_| self.at += word.len())
    }

    fn accept(&mut self, byte: u8) -> bool {
        let found = self.skip_space() == Some(byte);
        self.at += usize::from(found);
        found
    }

    /// Moves to the next byte that is not white space, and shows it.
    fn skip_space(&mut self) -> Option<u8> {
        self.at += self.rest().bytes().take_while(u8::is_ascii_whitespace).count();
        self.rest().bytes().next()
    }

    /// What comes next, for a message.
    fn found(&self) -> String {
        match self.rest().chars().next() {
            None => "the end of the text".into(),
            Some('/' | '#') => "a comment (JSON has none)".into(),
            Some(c @ ('\'' | '‘' | '’' | '“' | '”')) => format!("{c} (JSON's quote is \")"),
            Some(c) if c.is_ascii_graphic() => format!("`{c}`"),
            Some(c) => format!("the character U+{:04X}", u32::from(c)),
        }
    }
}

fn plain(word: &str, rounding: Rounding) -> Result<Value> {
    match word {
        "null" => Ok(Value::Unit),
        "none" => Ok(Value::None),
        "true" | "false" => Ok((word == "true").into()),
        _ if word.starts_with(char::is_alphabetic) && !matches!(word, "NaN" | "Infinity") => bail!(
            "`{}` is not a value; strings and keys need double quotes, and true, false and null \
             are in lower case",
            brief(word)
        ),
        _ => numbers::read(word, rounding),
    }
}
