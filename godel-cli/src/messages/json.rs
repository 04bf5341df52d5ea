//! A typed value as plain JSON, with its fields in their order.

use std::fmt::{self, Debug};
use std::io::{self, Write};

use serde::de::{MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::syntax::Writer;

pub enum Json {
    /// `null`, a boolean or a number.
    Word(String),
    String(String),
    Bytes(Vec<u8>),
    Array(Vec<Json>),
    Object(Vec<(Json, Json)>),
}

impl Json {
    pub fn write(&self, out: &mut impl Write, pretty: bool) -> io::Result<()> {
        self.write_to(&mut Writer::new(out as &mut dyn Write, pretty), false)
    }

    /// A key that is no string is written as a string of its text. Keys inside that stay as they
    /// are, or each would double the escapes.
    fn write_to(&self, out: &mut Writer<&mut dyn Write>, is_in_key: bool) -> io::Result<()> {
        match self {
            Self::Word(word) => return out.word(word),
            Self::String(text) => return out.string(text),
            Self::Bytes(bytes) => {
                out.open_array()?;
                bytes.iter().try_for_each(|byte| out.word(byte))?;
            }
            Self::Array(items) => {
                out.open_array()?;
                items.iter().try_for_each(|item| item.write_to(out, is_in_key))?;
            }
            Self::Object(entries) => {
                out.open_object()?;
                for (key, value) in entries {
                    if is_in_key || matches!(key, Self::String(_)) {
                        key.write_to(out, is_in_key)?;
                    } else {
                        let mut text = Vec::new();
                        key.write_to(&mut Writer::new(&mut text, false), true)?;
                        out.string(&String::from_utf8_lossy(&text))?;
                    }
                    value.write_to(out, is_in_key)?;
                }
            }
        }
        out.close()
    }

    fn word(word: impl Debug) -> Self {
        Self::Word(format!("{word:?}"))
    }

    fn null() -> Self {
        Self::Word("null".into())
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(JsonVisitor)
    }
}

struct JsonVisitor;

macro_rules! visit_leaves {
    ($($method:ident($($name:ident: $leaf:ty)?) => $json:expr,)*) => {$(
        fn $method<E>(self $(, $name: $leaf)?) -> Result<Json, E> {
            Ok($json)
        }
    )*};
}

impl<'de> Visitor<'de> for JsonVisitor {
    type Value = Json;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    visit_leaves! {
        visit_unit() => Json::null(),
        visit_none() => Json::null(),
        visit_bool(value: bool) => Json::word(value),
        visit_u64(value: u64) => Json::word(value),
        visit_i64(value: i64) => Json::word(value),
        visit_u128(value: u128) => Json::word(value),
        visit_i128(value: i128) => Json::word(value),
        visit_f32(value: f32) => if value.is_finite() { Json::word(value) } else { Json::null() },
        visit_f64(value: f64) => if value.is_finite() { Json::word(value) } else { Json::null() },
        visit_str(text: &str) => Json::String(text.into()),
        visit_bytes(bytes: &[u8]) => Json::Bytes(bytes.into()),
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<Json, D::Error> {
        Json::deserialize(inner)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Json, A::Error> {
        let items = std::iter::from_fn(|| items.next_element().transpose());
        items.collect::<Result<_, _>>().map(Json::Array)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Json, A::Error> {
        let entries = std::iter::from_fn(|| entries.next_entry().transpose());
        entries.collect::<Result<_, _>>().map(Json::Object)
    }
}
