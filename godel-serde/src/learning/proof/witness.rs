//! A `Serializer` that writes nothing and digests every call, with all that the format drops.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;
use serde::ser::{
    SerializeMap, SerializeSeq, SerializeStruct, SerializeStructVariant, SerializeTuple,
    SerializeTupleStruct, SerializeTupleVariant,
};
use serde::{Serialize, Serializer};

use crate::ground::error::{Error, Result, Segment};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Event {
    Variant(u32, &'static str),
    Field(&'static str),
    Skipped(&'static str),
    /// A tuple struct or a tuple variant.
    Tuple,
}

pub(crate) struct Testimony {
    pub(super) digest: u64,
    pub(super) events: Vec<Event>,
}

impl Testimony {
    pub(super) fn of<T: Serialize>(value: &T) -> Option<Self> {
        let mut events = Vec::new();
        let digest = value.serialize(&mut Witness::Logging(&mut events)).ok()?;
        Some(Self { digest, events })
    }

    pub(super) fn count(&self, event: Event) -> usize {
        self.events.iter().filter(|&&other| other == event).count()
    }
}

pub(super) fn digest<T: Serialize + ?Sized>(value: &T) -> Option<u64> {
    value.serialize(&mut Witness::Silent).ok()
}

pub(crate) fn is_just_text<T: Serialize + ?Sized>(value: &T, text: &str) -> bool {
    digest(value) == digest(text)
}

/// An error whose path leads to the innermost part of `written` that `read` lacks.
pub(super) fn find_difference<A: Serialize + ?Sized, B: Serialize>(written: &A, read: &B) -> Error {
    let mut parts = BTreeSet::new();
    _ = read.serialize(&mut Witness::Collecting(&mut parts));
    written.serialize(&mut Witness::Expecting(&parts)).err().unwrap_or_else(Error::stop)
}

enum Witness<'a> {
    Silent,
    Logging(&'a mut Vec<Event>),
    Collecting(&'a mut BTreeSet<u64>),
    Expecting(&'a BTreeSet<u64>),
}

#[inline]
fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

impl<'w> Witness<'w> {
    #[inline]
    fn log(&mut self, event: Event) {
        if let Self::Logging(events) = self {
            events.push(event);
        }
    }

    #[inline]
    fn variant(&mut self, index: u32, name: &'static str) -> u64 {
        self.log(Event::Variant(index, name));
        hash((index, name))
    }

    #[inline]
    fn compound<'a>(&'a mut self, head: u64) -> Result<Compound<'a, 'w>> {
        Ok(Compound { witness: self, sum: head, key: 0, index: 0 })
    }
}

macro_rules! leaves {
    ($($method:ident($($value:ident: $type:ty)?) $key:expr;)*) => {$(
        #[inline]
        fn $method(self $(, $value: $type)?) -> Result<u64> {
            Ok(hash((stringify!($method), $key)))
        }
    )*};
}

impl<'a, 'w> Serializer for &'a mut Witness<'w> {
    type Ok = u64;
    type Error = Error;
    type SerializeSeq = Compound<'a, 'w>;
    type SerializeTuple = Compound<'a, 'w>;
    type SerializeTupleStruct = Compound<'a, 'w>;
    type SerializeTupleVariant = Compound<'a, 'w>;
    type SerializeMap = Compound<'a, 'w>;
    type SerializeStruct = Compound<'a, 'w>;
    type SerializeStructVariant = Compound<'a, 'w>;

    leaves! {
        serialize_bool(value: bool) value;
        serialize_u8(value: u8) value;
        serialize_u16(value: u16) value;
        serialize_u32(value: u32) value;
        serialize_u64(value: u64) value;
        serialize_u128(value: u128) value;
        serialize_i8(value: i8) value;
        serialize_i16(value: i16) value;
        serialize_i32(value: i32) value;
        serialize_i64(value: i64) value;
        serialize_i128(value: i128) value;
        serialize_f32(value: f32) value.to_bits();
        serialize_f64(value: f64) value.to_bits();
        serialize_char(value: char) value;
        serialize_str(value: &str) value;
        serialize_bytes(value: &[u8]) value;
        serialize_none() ();
        serialize_unit() ();
        serialize_unit_struct(name: &'static str) name;
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<u64> {
        value.serialize(self).map(hash)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<u64> {
        Ok(hash((name, value.serialize(self)?)))
    }

    fn serialize_unit_variant(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
    ) -> Result<u64> {
        Ok(self.variant(index, name))
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        value: &T,
    ) -> Result<u64> {
        let head = self.variant(index, name);
        let content = value.serialize(self).map_err(|error| error.inside(Segment::name(name)))?;
        Ok(hash((head, content)))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Compound<'a, 'w>> {
        self.compound(1)
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Compound<'a, 'w>> {
        self.compound(2)
    }

    fn serialize_tuple(self, _: usize) -> Result<Compound<'a, 'w>> {
        self.compound(3)
    }

    fn serialize_tuple_struct(self, name: &'static str, _: usize) -> Result<Compound<'a, 'w>> {
        self.log(Event::Tuple);
        self.compound(hash(name))
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Compound<'a, 'w>> {
        self.log(Event::Tuple);
        let head = self.variant(index, name);
        self.compound(head)
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Compound<'a, 'w>> {
        self.compound(hash(name))
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        _: usize,
    ) -> Result<Compound<'a, 'w>> {
        let head = self.variant(index, name);
        self.compound(head)
    }
}

/// Parts are summed, since equal hash collections need not give them in one order.
struct Compound<'a, 'w> {
    witness: &'a mut Witness<'w>,
    sum: u64,
    key: u64,
    index: u64,
}

impl Compound<'_, '_> {
    fn part<T: Serialize + ?Sized>(
        &mut self,
        key: u64,
        name: Option<&'static str>,
        value: &T,
    ) -> Result<()> {
        let digest = value.serialize(&mut *self.witness);
        self.add(digest.map(|digest| hash((key, digest))), name)
    }

    fn add(&mut self, digest: Result<u64>, name: Option<&'static str>) -> Result<()> {
        let segment = name.map_or(Segment::Index(self.index.into()), Segment::name);
        let digest = digest.and_then(|digest| match self.witness {
            Witness::Expecting(parts) if !parts.contains(&digest) => Err(Error::stop()),
            Witness::Collecting(parts) => {
                parts.insert(digest);
                Ok(digest)
            }
            _ => Ok(digest),
        });
        self.sum = self.sum.wrapping_add(digest.map_err(|error| error.inside(segment))?);
        self.index += 1;
        Ok(())
    }
}

macro_rules! compounds {
    ($($name:ident { $($methods:tt)* })*) => {$(
        impl $name for Compound<'_, '_> {
            type Ok = u64;
            type Error = Error;

            compounds!(@ $($methods)*);

            fn end(self) -> Result<u64> {
                Ok(hash(self.sum))
            }
        }
    )*};
    (@ positional $method:ident $in_order:literal) => {
        fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
            self.part(if $in_order { self.index } else { 0 }, None, value)
        }
    };
    (@ named) => {
        fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<()> {
            self.witness.log(Event::Field(name));
            self.part(hash(name), Some(name), value)
        }

        fn skip_field(&mut self, name: &'static str) -> Result<()> {
            self.witness.log(Event::Skipped(name));
            self.add(Ok(hash(name)), Some(name))
        }
    };
    (@ entries) => {
        fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
            key.serialize(&mut *self.witness).map(|key| self.key = key)
        }

        fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
            self.part(self.key, None, value)
        }
    };
}

compounds! {
    SerializeSeq { positional serialize_element false }
    SerializeTuple { positional serialize_element true }
    SerializeTupleStruct { positional serialize_field true }
    SerializeTupleVariant { positional serialize_field true }
    SerializeStruct { named }
    SerializeStructVariant { named }
    SerializeMap { entries }
}
