//! From text to a value.

use std::collections::BTreeMap;
use std::str::FromStr;

use anyhow::{Result, anyhow, bail};
use godel_serde::Value;

use super::numbers::{self, read_float};
use crate::messages::memory::{self, PER_MAP, PER_VALUE};
use crate::messages::spelling::from_hex;
use crate::syntax::{Call, Dialect, Reader, brief};
use crate::text::Place;

/// What becomes of a number whose digits would not come back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rounding {
    Refused,
    Nearest,
}

/// How to read text.
#[derive(Clone, Copy)]
pub struct Parser {
    pub rounding: Rounding,
    pub max_memory: u64,
}

impl Parser {
    /// The value of a whole file.
    pub fn document(self, text: &str) -> Result<Value> {
        let advice = "remove it, or for JSON Lines give --lines to `encode` or `pack`";
        Reader::new(text, Place::START, "the end of the text").only_value(self.notation(), advice)
    }

    /// The value of a line that begins at `start` in its file.
    pub fn record(self, text: &str, start: Place) -> Result<Value> {
        let ending = "the end of the line; keep each record on one line, or with `encode` or \
                      `pack` leave out --lines";
        Reader::new(text, start, ending).only_value(self.notation(), "put one record on each line")
    }

    fn notation(self) -> Notation {
        Notation { parser: self, memory: 0 }
    }
}

struct Notation {
    parser: Parser,
    memory: u64,
}

impl Dialect for Notation {
    type Value = Value;
    type Entries = BTreeMap<Value, Value>;

    /// How deep the codec lets a `Value` nest.
    const MOST_LEVELS: usize = 128;

    fn count_value(&mut self) -> Result<()> {
        self.memory += PER_VALUE;
        memory::check(self.memory, self.parser.max_memory)
    }

    fn word(&self, word: &str) -> Result<Value> {
        match word {
            "null" => Ok(Value::Unit),
            "none" => Ok(Value::None),
            "true" | "false" => Ok((word == "true").into()),
            _ if word.starts_with(char::is_alphabetic) && !matches!(word, "NaN" | "Infinity") => {
                bail!(
                    "`{}` is not a value; strings and keys need double quotes, and true, false \
                     and null are in lower case",
                    brief(word)
                )
            }
            _ => numbers::read(word, self.parser.rounding),
        }
    }

    fn call(name: &str) -> Option<Call<Self>> {
        Some(Call::OfWord(match name {
            "some" => return Some(Call::OfValue(|inner| Value::Some(Box::new(inner)))),
            "f32" => |this, word| read_float(word, this.parser.rounding).map(Value::F32),
            "f64" => |this, word| read_float(word, this.parser.rounding).map(Value::F64),
            "u128" => |_, word| wide_integer(word, "u128").map(Value::U128),
            "i128" => |_, word| wide_integer(word, "i128").map(Value::I128),
            "bytes" => {
                |_, word| from_hex(word).map(Value::Bytes).map_err(|(_, cause)| anyhow!(cause))
            }
            _ => return None,
        }))
    }

    fn string(text: String) -> Value {
        Value::String(text)
    }

    fn array(items: Vec<Value>) -> Value {
        Value::Seq(items)
    }

    fn is_new_key(&mut self, entries: &Self::Entries, key: &Value) -> Result<bool> {
        self.memory += if entries.is_empty() { PER_MAP } else { 0 };
        Ok(!entries.contains_key(key))
    }

    fn insert(entries: &mut Self::Entries, key: Value, value: Value) {
        entries.insert(key, value);
    }

    fn object(entries: Self::Entries) -> Value {
        Value::Map(entries)
    }
}

fn wide_integer<T: FromStr>(word: &str, name: &str) -> Result<T> {
    word.parse().map_err(|_| anyhow!("`{}` is not an integer of type {name}", brief(word)))
}
