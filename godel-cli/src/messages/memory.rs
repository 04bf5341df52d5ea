//! How much memory a value will take. A byte of a message can stand for 800 in memory, so a bound
//! on the input is not enough.

use std::fmt;

use anyhow::{Result, ensure};
use serde::de::{MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

/// Bytes for each value and key, with room to grow. Text is in step with the input already.
pub const PER_VALUE: u64 = 48;
/// Further bytes for the first node of a map's B-tree.
pub const PER_MAP: u64 = 700;

pub fn check(needed: u64, limit: u64) -> Result<()> {
    ensure!(needed <= limit, "the value needs more memory than is allowed; raise --max-memory");
    Ok(())
}

/// The bytes that a message's value would take, found without building it.
pub struct Footprint(pub u64);

impl<'de> Deserialize<'de> for Footprint {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Footprint(PER_VALUE))
    }
}

macro_rules! visit_leaves {
    ($($method:ident($($leaf:ty)?))*) => {$(
        fn $method<E>(self $(, _: $leaf)?) -> Result<Self, E> {
            Ok(self)
        }
    )*};
}

impl<'de> Visitor<'de> for Footprint {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    visit_leaves! {
        visit_unit() visit_none() visit_bool(bool) visit_u64(u64) visit_i64(i64) visit_u128(u128)
        visit_i128(i128) visit_f64(f64) visit_str(&str) visit_bytes(&[u8])
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<Self, D::Error> {
        Ok(Self(self.0 + Self::deserialize(inner)?.0))
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        while let Some(Self(item)) = items.next_element()? {
            self.0 += item;
        }
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        let mut node = PER_MAP;
        while let Some((Self(key), Self(value))) = entries.next_entry()? {
            self.0 += std::mem::take(&mut node) + key + value;
        }
        Ok(self)
    }
}
