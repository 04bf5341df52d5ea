//! serde's traits for the parts of a compound value.
//!
//! These are compiled for each type of field, so they use neither closures nor `Result`'s methods,
//! each of which would be one more function to compile.

use core::marker::PhantomData;

use serde::Deserialize;
use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};

use super::At;
use super::known::{Known, Weight};
use crate::codes::decode::{Decoder, Entries, Parts, SeedType};
use crate::ground::assumptions::identity;
use crate::ground::error::{Error, Result};
use crate::ground::rarely;
use crate::shape::{Op, Slot, VARIANT_NAME};

/// Notes a part that may be a pointer, so that what it points to is counted.
macro_rules! before {
    ($type:ty, $at:expr) => {{
        let at = $at;
        if Known::<$type>::MAY_POINT {
            at.decoder.room.enter_pointer();
        }
        at
    }};
}

/// Writes a method for seeds, and its twin for types, which would otherwise call it through two
/// more generic functions. `$read` reads at the slot that it is given, and `$seed` is a `SeedType`.
macro_rules! with_and_without_seed {
    (
        $(#[$attribute:meta])*
        fn $seeded:ident, $plain:ident($($receiver:tt)*) -> $result:ident;
        seeded by $seed_of_t:expr;
        |$read:ident, $seed:ident, $weight:ident| $body:block
    ) => {
        $(#[$attribute])*
        fn $seeded<S: DeserializeSeed<'de>>($($receiver)*, seed: S) -> $result<S::Value> {
            macro_rules! $read { ($at:expr) => { seed.deserialize(before!(S::Value, $at)) } }
            let ($seed, $weight): (SeedType, _) = (typeid::of::<S>, Known::<S::Value>::WEIGHT);
            $body
        }

        $(#[$attribute])*
        fn $plain<T: Deserialize<'de>>($($receiver)*) -> $result<T> {
            macro_rules! $read { ($at:expr) => { T::deserialize(before!(T, $at)) } }
            let ($seed, $weight): (SeedType, _) = ($seed_of_t, Known::<T>::WEIGHT);
            $body
        }
    };
}

type Next<T> = Result<Option<T>>;

/// What a struct or a tuple is read from. Its address is never taken, so that it can live in
/// registers.
pub(super) struct Fields<'a, 'r, 's, 'de> {
    pub decoder: &'a mut Decoder<'r, 's, 'de>,
    pub rest: &'s [Slot],
    /// What to ask when `rest` runs out.
    pub more: Option<&'a mut Parts<'s>>,
}

impl<'de> SeqAccess<'de> for Fields<'_, '_, '_, 'de> {
    type Error = Error;

    with_and_without_seed! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn next_element_seed, next_element(&mut self) -> Next;
        seeded by typeid::of::<PhantomData<T>>;
        |read, seed, _weight| {
            if let ([], Some(parts)) = (self.rest, &mut self.more) {
                rarely();
                self.rest = self.decoder.next_fields(parts, seed);
            }
            let [slot, rest @ ..] = self.rest else { return Ok(None) };
            self.rest = rest;
            let goes_on = !matches!(slot.op, Op::LastForeign);
            match read!(At { decoder: self.decoder, slot }) {
                Ok(value) if goes_on => Ok(Some(value)),
                Ok(_) => Err(self.decoder.stop(0, seed)),
                Err(error) => Err(self.decoder.field_failed(error, seed, slot, self.more.as_deref())),
            }
        }
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        let more = self.more.as_ref().map_or(Some(0), |parts| self.decoder.parts_left(parts))?;
        Some(self.rest.len() + more)
    }
}

/// What a sequence or a set is read from. Its address is never taken, so that it can live in
/// registers.
pub(super) struct Elements<'a, 'r, 's, 'de> {
    decoder: &'a mut Decoder<'r, 's, 'de>,
    element: &'s Slot,
    /// An element follows if `begun` is below `granted`, or the reader is before `until`.
    begun: u64,
    granted: u64,
    until: u64,
    more: Option<&'a mut Parts<'s>>,
    levels: u32,
    /// The one block of a sequence, until its first element shows how much memory it takes.
    due: u32,
}

impl<'a, 'r, 's, 'de> Elements<'a, 'r, 's, 'de> {
    /// A sequence of one block, which takes `levels` until it is dropped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn short(
        decoder: &'a mut Decoder<'r, 's, 'de>,
        element: &'s Slot,
        len: u64,
        levels: u32,
    ) -> Self {
        decoder.depth -= levels;
        Self {
            decoder,
            element,
            begun: 0,
            granted: 0,
            until: 0,
            more: None,
            levels,
            due: len as u32,
        }
    }

    #[inline]
    pub fn of_parts(decoder: &'a mut Decoder<'r, 's, 'de>, parts: &'a mut Parts<'s>) -> Self {
        let (element, more) = (Slot::ABSENT, Some(parts));
        Self { decoder, element, begun: 0, granted: 0, until: 0, more, levels: 0, due: 0 }
    }

    /// Whether another element follows.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self, seed: SeedType, (size, is_plain): Weight) -> Result<bool> {
        // What an element points to is counted as it is read, by code that may not look at the sum.
        if !is_plain {
            self.decoder.room.check()?;
        }
        if self.begun >= self.granted && self.decoder.reader.position() >= self.until {
            let Some(parts) = &mut self.more else {
                if self.due == 0 {
                    return Ok(false);
                }
                self.decoder.room.take_block(self.due as usize * size);
                (self.begun, self.granted, self.due) = (1, self.due as u64, 0);
                return Ok(true);
            };
            let grant = self.decoder.next_elements(parts, seed, self.begun, size)?;
            if grant.count == 0 {
                return Ok(false);
            }
            (self.element, self.until) = (grant.element, grant.until);
            self.granted = self.begun + grant.count;
        }
        self.begun += 1;
        Ok(true)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn failed(&mut self, error: Error, seed: SeedType) -> Error {
        self.decoder.element_failed(error, seed, self.begun - 1, self.more.as_deref())
    }
}

// Checking after the visitor returns would keep it from building the value in its caller's place.
impl Drop for Elements<'_, '_, '_, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        if self.begun < self.granted + self.due as u64 {
            self.decoder.abandoned = true;
        }
        self.decoder.depth += self.levels;
    }
}

impl<'de> SeqAccess<'de> for Elements<'_, '_, '_, 'de> {
    type Error = Error;

    with_and_without_seed! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn next_element_seed, next_element(&mut self) -> Next;
        seeded by typeid::of::<PhantomData<T>>;
        |read, seed, weight| {
            match self.advance(seed, weight) {
                Ok(true) => {}
                Ok(false) => return Ok(None),
                Err(error) => return Err(error),
            }
            let goes_on = !matches!(self.element.op, Op::LastForeign);
            match read!(At { decoder: self.decoder, slot: self.element }) {
                Ok(value) if goes_on => Ok(Some(value)),
                Ok(_) => Err(self.decoder.stop(0, seed)),
                Err(error) => Err(self.failed(error, seed)),
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn size_hint(&self) -> Option<usize> {
        let more = self
            .more
            .as_ref()
            .map_or(Some(self.due as usize), |parts| self.decoder.parts_left(parts))?;
        more.checked_add(usize::try_from(self.granted.saturating_sub(self.begun)).ok()?)
    }
}

pub(super) struct Map<'a, 'r, 's, 'de> {
    pub decoder: &'a mut Decoder<'r, 's, 'de>,
    pub entries: &'a mut Entries<'s>,
}

impl<'de> MapAccess<'de> for Map<'_, '_, '_, 'de> {
    type Error = Error;

    with_and_without_seed! {
        #[inline]
        fn next_key_seed, next_key(&mut self) -> Next;
        seeded by Known::<T>::KEY_SEED;
        |read, seed, weight| {
            let slot = match self.decoder.next_in_run(self.entries) {
                true => Slot::NAME,
                false => match self.decoder.next_key_slot(self.entries, weight.0) {
                    Ok(Some(slot)) => slot,
                    Ok(None) => return Ok(None),
                    Err(error) => return Err(error),
                },
            };
            match read!(At { decoder: self.decoder, slot }) {
                Ok(key) if !matches!(slot.op, Op::LastForeign) => Ok(Some(key)),
                Ok(key) => Err(self.decoder.stop(identity(&key), seed)),
                Err(error) => Err(self.decoder.entry_failed(error, seed, self.entries)),
            }
        }
    }

    with_and_without_seed! {
        #[inline]
        fn next_value_seed, next_value(&mut self) -> Result;
        seeded by typeid::of::<PhantomData<T>>;
        |read, seed, weight| {
            let slot = self.decoder.next_value_slot(self.entries, weight.0);
            match read!(At { decoder: self.decoder, slot }) {
                Ok(value) if !matches!(slot.op, Op::LastForeign) => Ok(value),
                Ok(_) => Err(self.decoder.stop(0, seed)),
                Err(error) => Err(self.decoder.entry_failed(error, seed, self.entries)),
            }
        }
    }

    #[inline]
    fn next_entry_seed<K: DeserializeSeed<'de>, V: DeserializeSeed<'de>>(
        &mut self,
        key: K,
        value: V,
    ) -> Next<(K::Value, V::Value)> {
        let key = match self.decoder.skips_key() {
            true => None,
            false => match self.next_key_seed(key)? {
                None => return Ok(None),
                key => key,
            },
        };
        match (key, self.next_value_seed(value)?) {
            (Some(key), value) => Ok(Some((key, value))),
            (None, _) => Err(Error::stop()),
        }
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        self.entries.size_hint()
    }
}

/// A variant, by its payload.
pub(super) struct Variant<'a, 'r, 's, 'de> {
    pub decoder: &'a mut Decoder<'r, 's, 'de>,
    pub slot: &'s Slot,
}

impl<'de> Variant<'_, '_, '_, 'de> {
    #[inline(never)]
    fn pending<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        let decoder = self.decoder;
        let (name, payload) = decoder.pending_variant();
        match seed.deserialize(At { decoder, slot: name }) {
            Ok(identifier) if matches!(name.op, Op::LastForeign) => {
                Err(decoder.stop(identity(&identifier), typeid::of::<()>))
            }
            Ok(identifier) => {
                if matches!(name.op, Op::Name) {
                    decoder.identified(payload, identity(&identifier));
                }
                Ok((identifier, Self { slot: decoder.value_slot(payload), decoder }))
            }
            Err(error) => Err(decoder.payload_failed(error, typeid::of::<()>, name)),
        }
    }

    #[inline(never)]
    fn other_unit(self) -> Result<()> {
        if self.slot.op == Op::Absent { Ok(()) } else { self.newtype_variant() }
    }
}

impl<'de> EnumAccess<'de> for Variant<'_, '_, '_, 'de> {
    type Error = Error;
    type Variant = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        if matches!(self.slot.op, Op::Pending) {
            rarely();
            return self.pending(seed);
        }
        match seed.deserialize(At { decoder: self.decoder, slot: Slot::INDEX }) {
            Ok(identifier) => Ok((identifier, self)),
            Err(error) => Err(error),
        }
    }
}

impl<'de> VariantAccess<'de> for Variant<'_, '_, '_, 'de> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unit_variant(self) -> Result<()> {
        if matches!(self.slot.op, Op::Unit) { Ok(()) } else { self.other_unit() }
    }

    with_and_without_seed! {
        #[inline]
        fn newtype_variant_seed, newtype_variant(self) -> Result;
        seeded by typeid::of::<PhantomData<T>>;
        |read, seed, _weight| {
            let Self { decoder, slot } = self;
            let goes_on = !matches!(slot.op, Op::LastForeign);
            match read!(At { decoder, slot }) {
                Ok(value) if goes_on => Ok(value),
                Ok(_) => Err(decoder.stop(0, seed)),
                Err(error) => Err(decoder.payload_failed(error, seed, slot)),
            }
        }
    }

    // A source sees these two end, since their visitors' results are theirs.
    #[inline]
    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        let Self { decoder, slot } = self;
        let mut made = At { decoder, slot }.deserialize_tuple_struct(VARIANT_NAME, len, visitor);
        if let Err(error) = &mut made {
            decoder.content_failed(error, slot);
        }
        made
    }

    #[inline]
    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let Self { decoder, slot } = self;
        let mut made = At { decoder, slot }.deserialize_struct(VARIANT_NAME, fields, visitor);
        if let Err(error) = &mut made {
            decoder.content_failed(error, slot);
        }
        made
    }
}
