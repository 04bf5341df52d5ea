//! A type that reads a shape chosen at run time, with the calls that serde's derive would make.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::fmt;
use std::num::NonZeroU16;

use serde::de::{
    DeserializeSeed, EnumAccess, Error, IgnoredAny, MapAccess, SeqAccess, VariantAccess, Visitor,
};
use serde::{Deserialize, Deserializer};

use super::shapes::{Member, Shape};

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Read {
    /// A leaf, `None`, a default, or a variant's name.
    Word(String),
    List(Vec<Read>),
    Map(BTreeMap<Read, Read>),
}

/// A shape with what derived code has as constants.
struct Seed {
    shape: Shape,
    listed: Vec<&'static str>,
    parts: Vec<Seed>,
}

thread_local!(static ROOT: Cell<Option<&'static Seed>> = const { Cell::new(None) });

/// Makes this the shape of [`Read`] on this thread.
pub fn install(shape: &Shape) {
    ROOT.set(Some(Box::leak(Box::new(Seed::of(shape)))));
}

impl Seed {
    fn of(shape: &Shape) -> Self {
        let mut seed = Self { shape: shape.clone(), listed: Vec::new(), parts: Vec::new() };
        let parts = match shape {
            Shape::Unit | Shape::Leaf(_) => vec![],
            Shape::Option(part) | Shape::Seq(part) => vec![(**part).clone()],
            Shape::Map(key, value) => vec![Shape::Leaf(key), (**value).clone()],
            Shape::Tuple(parts) => parts.clone(),
            _ => seed.members().iter().map(|member| member.shape.clone()).collect(),
        };
        seed.parts = parts.iter().map(Self::of).collect();
        seed.listed = seed.members().iter().flat_map(|member| member.names.clone()).collect();
        seed
    }

    fn members(&self) -> &[Member] {
        match &self.shape {
            Shape::Struct(members, _) | Shape::Enum(members, _) => members,
            _ => &[],
        }
    }
}

impl<'de> Deserialize<'de> for Read {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        ROOT.get().unwrap().deserialize(deserializer)
    }
}

fn word(value: impl fmt::Debug) -> Read {
    Read::Word(format!("{value:?}"))
}

impl<'de> DeserializeSeed<'de> for &'static Seed {
    type Value = Read;

    fn deserialize<D: Deserializer<'de>>(self, d: D) -> Result<Read, D::Error> {
        match self.shape {
            Shape::Unit => <()>::deserialize(d).map(word),
            Shape::Leaf("u8") => u8::deserialize(d).map(word),
            Shape::Leaf("i8") => i8::deserialize(d).map(word),
            Shape::Leaf("u16") => u16::deserialize(d).map(word),
            Shape::Leaf("nonzero u16") => NonZeroU16::deserialize(d).map(word),
            Shape::Leaf("i32") => i32::deserialize(d).map(word),
            Shape::Leaf("u64") => u64::deserialize(d).map(word),
            Shape::Leaf("u128") => u128::deserialize(d).map(word),
            Shape::Leaf("f64") => f64::deserialize(d).map(word),
            Shape::Leaf("bool") => bool::deserialize(d).map(word),
            Shape::Leaf("char") => char::deserialize(d).map(word),
            Shape::Leaf(_) => String::deserialize(d).map(word),
            Shape::Option(_) => d.deserialize_option(self),
            Shape::Seq(_) => d.deserialize_seq(self),
            Shape::Map(..) => d.deserialize_map(self),
            Shape::Tuple(_) => d.deserialize_tuple(self.parts.len(), self),
            Shape::Struct(..) => d.deserialize_struct("Struct", &self.listed, self),
            Shape::Enum(..) => d.deserialize_enum("Enum", &self.listed, self),
        }
    }
}

impl<'de> Visitor<'de> for &'static Seed {
    type Value = Read;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.shape)
    }

    fn visit_none<E>(self) -> Result<Read, E> {
        Ok(word(None::<()>))
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<Read, D::Error> {
        self.parts[0].deserialize(inner)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Read, A::Error> {
        let mut parts = Vec::new();
        if let Shape::Seq(_) = self.shape {
            while let Some(element) = seq.next_element_seed(&self.parts[0])? {
                parts.push(element);
            }
            return Ok(Read::List(parts));
        }
        for (index, part) in self.parts.iter().enumerate() {
            let default =
                self.members().get(index).filter(|it| it.has_default).map(|_| word("default"));
            let part = seq.next_element_seed(part)?.or(default);
            parts.push(part.ok_or_else(|| Error::invalid_length(index, &self))?);
        }
        Ok(Read::List(parts))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Read, A::Error> {
        if let Shape::Map(..) = self.shape {
            let mut entries = BTreeMap::new();
            while let Some((key, value)) = map.next_entry_seed(&self.parts[0], &self.parts[1])? {
                entries.insert(key, value);
            }
            return Ok(Read::Map(entries));
        }
        let mut fields = BTreeMap::new();
        while let Some(field) = map.next_key_seed(Identifier(self))? {
            match self.parts.get(field as usize) {
                None => _ = map.next_value::<IgnoredAny>()?,
                Some(_) if fields.contains_key(&(field as usize)) => {
                    return Err(Error::duplicate_field("one"));
                }
                Some(part) => _ = fields.insert(field as usize, map.next_value_seed(part)?),
            }
        }
        let field = |(index, member): (usize, &Member)| match fields.remove(&index) {
            Some(field) => Ok(field),
            None if member.has_default => Ok(word("default")),
            None if matches!(member.shape, Shape::Option(_)) => Ok(word(None::<()>)),
            None => Err(Error::missing_field(member.names[0])),
        };
        self.members().iter().enumerate().map(field).collect::<Result<_, _>>().map(Read::List)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, data: A) -> Result<Read, A::Error> {
        let (variant, payload) = data.variant_seed(Identifier(self))?;
        let payload = match self.parts.get(variant as usize) {
            None | Some(Seed { shape: Shape::Unit, .. }) => payload.unit_variant().map(word)?,
            Some(part) => payload.newtype_variant_seed(part)?,
        };
        Ok(Read::List(vec![word(variant), payload]))
    }
}

#[derive(Clone, Copy, Debug)]
enum Position {
    First,
    Second,
    Third,
    Fourth,
    Fifth,
    Unknown,
}

struct Identifier(&'static Seed);

impl Identifier {
    fn at<E: Error>(self, index: Option<usize>) -> Result<Position, E> {
        use Position::*;
        match (index.filter(|&index| index < self.0.parts.len()), &self.0.shape) {
            (Some(index), _) => Ok([First, Second, Third, Fourth, Fifth][index]),
            (None, Shape::Struct(_, true) | Shape::Enum(_, true)) => Ok(Unknown),
            _ => Err(Error::custom("unknown")),
        }
    }
}

impl<'de> DeserializeSeed<'de> for Identifier {
    type Value = Position;

    fn deserialize<D: Deserializer<'de>>(self, d: D) -> Result<Position, D::Error> {
        d.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Identifier {
    type Value = Position;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an identifier")
    }

    fn visit_u64<E: Error>(self, index: u64) -> Result<Position, E> {
        self.at(index.try_into().ok())
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Position, E> {
        let index = self.0.members().iter().position(|member| member.names.contains(&name));
        self.at(index)
    }
}
