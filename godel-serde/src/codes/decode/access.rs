//! serde's traits for the parts of a compound value.

use serde::Deserialize;
use serde::de::value::U32Deserializer;
use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, Error as _, MapAccess, SeqAccess, Unexpected,
    VariantAccess, Visitor,
};

use super::entries::{Entries, NextKey};
use super::items::Items;
use super::primitive::take_unasked;
use super::{At, Decoder, aside};
use crate::ground::error::{Error, Result, Segment};
use crate::shape::{Form, Mode, Op, Slot};

#[cold]
#[inline(never)]
fn inside(error: Error, slot: &Slot) -> Error {
    error.inside(slot.segment())
}

#[cold]
#[inline(never)]
fn at_index(error: Error, index: u64) -> Error {
    error.inside(Segment::Index(index.into()))
}

#[cold]
fn left_unread(read: usize) -> Error {
    Error::custom(format_args!("the type stops reading after {read} parts, and the value has more"))
}

/// A product whose fields follow one another on the wire. Tracing saw the visitor ask for each,
/// and none is a `Value` position.
pub(super) struct Fields<'a, 'r, 's, 'de> {
    pub decoder: &'a mut Decoder<'r, 's, 'de>,
    pub rest: &'s [Slot],
}

impl<'de> SeqAccess<'de> for Fields<'_, '_, '_, 'de> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some((slot, rest)) = self.rest.split_first() else { return Ok(None) };
        self.rest = rest;
        match seed.deserialize(At { decoder: self.decoder, slot }) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(inside(error, slot)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>> {
        if let [_, rest @ ..] = self.rest
            && let Some(value) = take_unasked(&mut self.decoder.reader)
        {
            self.rest = rest;
            return value.map(Some);
        }
        self.next_element_seed(core::marker::PhantomData)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn size_hint(&self) -> Option<usize> {
        Some(self.rest.len())
    }
}

/// A sequence of one block.
pub(super) struct Short<'a, 'r, 's, 'de> {
    decoder: &'a mut Decoder<'r, 's, 'de>,
    element: &'s Slot,
    left: u32,
    len: u16,
    levels: u16,
}

impl<'a, 'r, 's, 'de> Short<'a, 'r, 's, 'de> {
    /// Takes `levels` until it is dropped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(
        decoder: &'a mut Decoder<'r, 's, 'de>,
        element: &'s Slot,
        len: u64,
        levels: u16,
    ) -> Self {
        decoder.depth -= u32::from(levels);
        Self { decoder, element, left: len as u32, len: len as u16, levels }
    }
}

// Checking after the visitor returns would keep it from building the value in its caller's place.
impl Drop for Short<'_, '_, '_, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        self.decoder.abandoned |= self.left;
        self.decoder.depth += u32::from(self.levels);
    }
}

impl<'de> SeqAccess<'de> for Short<'_, '_, '_, 'de> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(left) = self.left.checked_sub(1) else { return Ok(None) };
        self.left = left;
        match seed.deserialize(At { decoder: self.decoder, slot: self.element }) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(at_index(error, (u32::from(self.len) - left - 1).into())),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>> {
        self.next_element_seed(core::marker::PhantomData)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn size_hint(&self) -> Option<usize> {
        Some(self.left as usize)
    }
}

/// Any other product, a sequence, or the `members` of a set.
struct Elements<'a, 'r, 's, 'de> {
    decoder: &'a mut Decoder<'r, 's, 'de>,
    items: Items<'s>,
    members: Option<&'a mut Entries<'s>>,
}

pub(super) fn visit_items<'s, 'de, V: Visitor<'de>>(
    decoder: &mut Decoder<'_, 's, 'de>,
    slot: &'s Slot,
    element: Option<&'s Slot>,
    visitor: V,
) -> Result<V::Value> {
    let (mut members, mut elements);
    elements = Elements { decoder, items: Items::none(slot), members: None };
    if slot.form == Form::Set {
        members = elements.decoder.open_entries(slot)?;
        elements.members = Some(&mut members);
    } else {
        elements.decoder.open_items(slot, element, &mut elements.items)?;
    }
    if slot.form == Form::Product {
        return visitor.visit_seq(&mut elements);
    }
    let value = visitor.visit_seq(&mut elements)?;
    elements.end().map(|()| value)
}

impl Elements<'_, '_, '_, '_> {
    #[inline]
    fn end(&mut self) -> Result<()> {
        match &mut self.members {
            Some(members) => self.decoder.end_entries(members),
            None if self.decoder.next_item(&mut self.items)? => {
                Err(left_unread(self.items.count() as usize - 1))
            }
            None => Ok(()),
        }
    }

    #[cold]
    #[inline(never)]
    fn locate(&self, error: Error) -> Error {
        match self.items.is_product() {
            true => inside(error, self.items.element),
            false => at_index(error, self.items.count() - 1),
        }
    }
}

impl<'de> SeqAccess<'de> for &mut Elements<'_, '_, '_, 'de> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        if !self.decoder.next_item(&mut self.items)? {
            return match &mut self.members {
                Some(members) => aside(|| self.decoder.read_key(members, seed)),
                None => Ok(None),
            };
        }
        match seed.deserialize(At { decoder: self.decoder, slot: self.items.element }) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(self.locate(error)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>> {
        self.next_element_seed(core::marker::PhantomData)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        self.members.as_ref().map_or(self.items.size_hint(), |members| members.size_hint())
    }
}

impl<'s, 'de> Decoder<'_, 's, 'de> {
    #[inline(never)]
    fn read_key<S: DeserializeSeed<'de>>(
        &mut self,
        entries: &mut Entries<'s>,
        seed: S,
    ) -> Result<Option<S::Value>> {
        let key = match self.next_key(entries)? {
            None => return Ok(None),
            Some(NextKey::Here(slot)) => seed.deserialize(At { decoder: self, slot }),
            Some(NextKey::Apart(slot)) => self.apart(slot, |at| seed.deserialize(at)),
        };
        key.map(Some).map_err(|error| error.inside(self.entry_segment(entries)))
    }

    fn end_entries(&mut self, entries: &mut Entries<'s>) -> Result<()> {
        self.next_key(entries)?.map_or(Ok(()), |_| Err(left_unread(entries.count() - 1)))
    }
}

struct Map<'a, 'r, 's, 'de> {
    decoder: &'a mut Decoder<'r, 's, 'de>,
    entries: Entries<'s>,
}

pub(super) fn visit_entries<'s, 'de, V: Visitor<'de>>(
    decoder: &mut Decoder<'_, 's, 'de>,
    slot: &'s Slot,
    visitor: V,
) -> Result<V::Value> {
    let mut map = Map { entries: decoder.open_entries(slot)?, decoder };
    let value = visitor.visit_map(&mut map)?;
    map.decoder.end_entries(&mut map.entries).map(|()| value)
}

impl<'de> MapAccess<'de> for Map<'_, '_, '_, 'de> {
    type Error = Error;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.decoder.read_key(&mut self.entries, seed)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        let value = seed.deserialize(At { decoder: self.decoder, slot: self.entries.value });
        value.map_err(|error| error.inside(self.decoder.entry_segment(&self.entries)))
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        self.entries.size_hint()
    }
}

/// A variant, by its payload.
pub(super) struct Variant<'a, 'r, 's, 'de>(pub At<'a, 'r, 's, 'de>);

impl<'de> EnumAccess<'de> for Variant<'_, '_, '_, 'de> {
    type Error = Error;
    type Variant = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        Ok((seed.deserialize(U32Deserializer::<Error>::new(self.0.slot.part))?, self))
    }
}

impl<'a, 'r, 's, 'de> Variant<'a, 'r, 's, 'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read<T>(self, read: impl FnOnce(At<'a, 'r, 's, 'de>) -> Result<T>) -> Result<T> {
        let slot = self.0.slot;
        // In a `Value` the payload has no name, and the entry names it.
        read(self.0).map_err(|error| if slot.name.is_some() { inside(error, slot) } else { error })
    }
}

impl<'de> VariantAccess<'de> for Variant<'_, '_, '_, 'de> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unit_variant(self) -> Result<()> {
        if self.0.slot.op == Op::Unit { Ok(()) } else { self.read(<()>::deserialize) }
    }

    #[inline]
    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        self.read(|at| seed.deserialize(at))
    }

    #[inline]
    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        self.read(|at| at.deserialize_tuple(len, visitor))
    }

    #[inline]
    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.read(|at| at.deserialize_struct("", fields, visitor))
    }
}

/// A variant that goes by its name: in a `Value`, or for an enum that takes no index.
pub(super) struct NamedVariant<'a, 'r, 's, 'de> {
    decoder: &'a mut Decoder<'r, 's, 'de>,
    name: Name<'a, 's>,
    payload: Option<&'s Slot>,
}

enum Name<'a, 's> {
    At(&'s Slot),
    Key(&'a mut Entries<'s>),
}

impl<'a, 'r, 's, 'de> NamedVariant<'a, 'r, 's, 'de> {
    /// From a string.
    pub fn unit<V: Visitor<'de>>(
        decoder: &'a mut Decoder<'r, 's, 'de>,
        name: &'s Slot,
        visitor: V,
    ) -> Result<V::Value> {
        decoder.text_to_buffer(name);
        visitor.visit_enum(Self { decoder, name: Name::At(Slot::any(Mode::Key)), payload: None })
    }

    pub fn listed<V: Visitor<'de>>(
        decoder: &'a mut Decoder<'r, 's, 'de>,
        payload: &'s Slot,
        visitor: V,
    ) -> Result<V::Value> {
        decoder.hold_key(payload.name.as_deref().unwrap_or_default().as_bytes());
        visitor.visit_enum(Self {
            decoder,
            name: Name::At(Slot::any(Mode::Key)),
            payload: Some(payload),
        })
    }

    /// From a map of one entry.
    pub fn entry<V: Visitor<'de>>(
        decoder: &'a mut Decoder<'r, 's, 'de>,
        map: &'s Slot,
        visitor: V,
    ) -> Result<V::Value> {
        let mut entries = decoder.open_entries(map)?;
        let payload = Some(entries.value);
        let value =
            visitor.visit_enum(NamedVariant { decoder, name: Name::Key(&mut entries), payload });
        let value = value.map_err(|error| match entries.count() {
            0 => error,
            _ => error.inside(decoder.entry_segment(&entries)),
        })?;
        decoder.end_entries(&mut entries).map(|()| value)
    }
}

impl<'a, 'r, 's, 'de> EnumAccess<'de> for NamedVariant<'a, 'r, 's, 'de> {
    type Error = Error;
    type Variant = Payload<'a, 'r, 's, 'de>;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self::Variant)> {
        let Self { decoder, name, payload } = self;
        let name = match name {
            Name::At(slot) => slot,
            Name::Key(entries) => match decoder.next_key(entries)? {
                Some(NextKey::Here(slot)) => slot,
                _ => {
                    return Err(Error::invalid_type(
                        Unexpected::Map,
                        &"a variant's name and content",
                    ));
                }
            },
        };
        let variant = seed.deserialize(At { decoder, slot: name })?;
        Ok((variant, Payload(payload.map(|slot| Variant(At { decoder, slot })))))
    }
}

/// `None` if only the variant's name was written.
pub(super) struct Payload<'a, 'r, 's, 'de>(Option<Variant<'a, 'r, 's, 'de>>);

impl<'a, 'r, 's, 'de> Payload<'a, 'r, 's, 'de> {
    fn content(self) -> Result<Variant<'a, 'r, 's, 'de>> {
        self.0
            .ok_or_else(|| Error::invalid_type(Unexpected::UnitVariant, &"a variant with content"))
    }
}

impl<'de> VariantAccess<'de> for Payload<'_, '_, '_, 'de> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        self.0.map_or(Ok(()), Variant::unit_variant)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        self.content()?.newtype_variant_seed(seed)
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        self.content()?.tuple_variant(len, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.content()?.struct_variant(fields, visitor)
    }
}
