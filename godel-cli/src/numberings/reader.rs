//! From text to the JSON that the numberings take.

use std::io::BufRead;

use anyhow::{Result, bail, ensure};
use godel_format::numbering::{Budget, Limits, Term};

use super::json::{self, Container, Json, Scalar};
use crate::syntax::{Dialect, Reader, brief, is_integer};
use crate::text::ByteLimit;

/// More than any value or set of parameters has, and few enough to search one by one.
const MOST_KEYS: usize = 32;

/// What a verb takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    /// Plain decimal, which unlike JSON may have leading zeros.
    Number,
    Value,
}

/// The one value in `text`.
pub fn parse(text: &str, limits: Limits) -> Result<Json> {
    let values = Values::new(text.as_bytes(), Input::Value, limits)?;
    let dialect = values.dialect();
    values.reader.only_value(dialect, "give just one")
}

/// A stream of values.
pub struct Values<'a> {
    reader: Reader<'a>,
    input: Input,
    limits: Limits,
}

impl<'a> Values<'a> {
    pub fn new(text: impl BufRead + 'a, input: Input, limits: Limits) -> Result<Self> {
        let bytes = limits.max_items.saturating_mul(64).saturating_add(limits.max_bits);
        let limit = ByteLimit { bytes: bytes.max(1 << 16), flag: "--max-items" };
        Ok(Self { reader: Reader::stream(text, limit)?, input, limits })
    }

    /// The next value and the line that it starts on, or `None` at the end of the input.
    pub fn next_value(&mut self) -> Result<Option<(usize, Json)>> {
        self.reader.next_value(self.dialect())
    }

    fn dialect(&self) -> Integers {
        // One item of a value takes a few JSON nodes.
        let max_parts = self.limits.max_items.saturating_mul(4).saturating_add(64);
        Integers { input: self.input, budget: Budget::new(self.limits), parts: 0, max_parts }
    }
}

/// JSON whose only words are integers, of any size.
struct Integers {
    input: Input,
    budget: Budget,
    /// The values so far, without the keys.
    parts: u64,
    max_parts: u64,
}

impl Dialect for Integers {
    type Value = Json;
    type Entries = (Vec<String>, Vec<Json>);

    const MOST_LEVELS: usize = usize::MAX;
    const EXPECTED: &'static str = "an integer, a string, an array or an object";

    fn count_value(&mut self) -> Result<()> {
        let most = self.max_parts;
        self.parts += 1;
        ensure!(
            self.parts <= most,
            "the value has more than {most} parts; use a smaller one or raise --max-items"
        );
        Ok(())
    }

    fn word(&self, word: &str) -> Result<Json> {
        match json::decimal(word, &self.budget)? {
            Some(n) if is_integer(word) || self.input == Input::Number => Ok(json::integer(n)),
            Some(_) => bail!("`{}` is not a JSON number; remove its leading zeros", brief(word)),
            None if word.starts_with(char::is_alphabetic) => bail!(
                "`{}` is not an integer; strings and keys need double quotes, which a shell keeps \
                 only inside single ones: '\"text\"'",
                brief(word)
            ),
            None => bail!("write an integer in plain digits, not `{}`", brief(word)),
        }
    }

    fn string(text: String) -> Json {
        json::text(text)
    }

    fn array(items: Vec<Json>) -> Json {
        Term::Fun(Container::Array, items)
    }

    fn is_new_key(&mut self, (keys, _): &Self::Entries, key: &Json) -> Result<bool> {
        let Term::Var(Scalar::Text(key)) = key else { bail!("expected a key in double quotes") };
        ensure!(keys.len() < MOST_KEYS, "no numbering takes an object with so many keys");
        self.parts -= 1;
        Ok(!keys.contains(key))
    }

    fn insert((keys, values): &mut Self::Entries, mut key: Json, value: Json) {
        if let Term::Var(Scalar::Text(key)) = &mut key {
            keys.push(std::mem::take(key));
            values.push(value);
        }
    }

    fn object((keys, values): Self::Entries) -> Json {
        Term::Fun(Container::Object(keys), values)
    }
}
