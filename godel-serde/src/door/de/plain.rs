//! Structs, tuples and enums of plain data, which own no heap and so are read in a few instructions.
//!
//! Their visitors are few and small, so they get a second way to their fields, with no slow path.

use core::mem;
use core::ops::Range;

use godel_format::wire::{BitReader, unzigzag};
use serde::Deserialize;
use serde::de::{
    DeserializeSeed, EnumAccess, Error as _, SeqAccess, Unexpected, VariantAccess, Visitor,
};

use super::At;
use crate::codes::decode::Decoder;
use crate::ground::error::{Error, Result};
use crate::shape::{Op, Slot};

pub(super) const fn is_plain<T>() -> bool {
    !mem::needs_drop::<T>()
}

/// The fields of a slot that has `exact_fields`.
pub(super) struct PlainFields<'a, 'r, 's, 'de> {
    pub decoder: &'a mut Decoder<'r, 's, 'de>,
    pub product: &'s Slot,
    pub left: Range<usize>,
}

#[cold]
#[inline(never)]
fn failed(decoder: &Decoder<'_, '_, '_>, error: Error, product: &Slot, index: usize) -> Error {
    error.inside(decoder.shape.segment(product.child(decoder.slots, index)))
}

impl<'de> SeqAccess<'de> for PlainFields<'_, '_, '_, 'de> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(index) = self.left.next() else { return Ok(None) };
        let slot = self.product.child(self.decoder.slots, index);
        match seed.deserialize(At { decoder: self.decoder, slot }) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(failed(self.decoder, error, self.product, index)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_element<T: Deserialize<'de>>(&mut self) -> Result<Option<T>> {
        let Some(index) = self.left.next() else { return Ok(None) };
        let slot = match own_slot::<T>() {
            Some(slot) => slot,
            None => self.product.child(self.decoder.slots, index),
        };
        match T::deserialize(At { decoder: self.decoder, slot }) {
            Ok(value) => Ok(Some(value)),
            Err(error) => Err(failed(self.decoder, error, self.product, index)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn size_hint(&self) -> Option<usize> {
        Some(self.left.len())
    }
}

/// A variant of an enum that `has_units_alone`. With nothing left to do in any variant's arm, the
/// compiler needs no jump to pick one.
pub(super) struct UnitVariant<'a, 'r, 's, 'de>(pub &'a mut Decoder<'r, 's, 'de>);

#[cold]
fn has_no_content() -> Error {
    Error::invalid_type(Unexpected::UnitVariant, &"a variant with content")
}

impl<'de> EnumAccess<'de> for UnitVariant<'_, '_, '_, 'de> {
    type Error = Error;
    type Variant = Self;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        match seed.deserialize(At { decoder: self.0, slot: Slot::INDEX }) {
            Ok(identifier) => Ok((identifier, self)),
            Err(error) => Err(error),
        }
    }
}

impl<'de> VariantAccess<'de> for UnitVariant<'_, '_, '_, 'de> {
    type Error = Error;

    #[inline(always)]
    fn unit_variant(self) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        seed.deserialize(At { decoder: self.0, slot: const { &Slot::of_primitive(Op::Unit) } })
    }

    fn tuple_variant<V: Visitor<'de>>(self, _: usize, _: V) -> Result<V::Value> {
        Err(has_no_content())
    }

    fn struct_variant<V: Visitor<'de>>(self, _: &[&str], _: V) -> Result<V::Value> {
        Err(has_no_content())
    }
}

pub(super) trait Primitive {
    fn take(reader: &mut BitReader<'_>) -> Self;
}

macro_rules! primitives {
    ($($type:ty, $op:ident = |$reader:ident| $read:expr;)*) => {
        $(impl Primitive for $type {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn take($reader: &mut BitReader<'_>) -> Self {
                $read
            }
        })*

        /// A constant in place of the slot, if `T` is one of these types. That leaves a struct of
        /// them no slow paths, so it can be inlined.
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn own_slot<T>() -> Option<&'static Slot> {
            $(if const { size_of::<T>() == size_of::<$type>() } && typeid::of::<T>() == typeid::of::<$type>() {
                return Some(const { &Slot::of_primitive(Op::$op) });
            })*
            None
        }
    };
}

primitives! {
    bool, Bool = |r| r.take_bit();
    u8, U8 = |r| r.take(8) as u8;
    u16, U16 = |r| r.take_narrow_integer(u16::MAX.into()) as u16;
    u32, U32 = |r| r.take_narrow_integer(u32::MAX.into()) as u32;
    u64, U64 = |r| r.take_narrow_integer(u64::MAX);
    i8, I8 = |r| unzigzag(u8::take(r).into()) as i8;
    i16, I16 = |r| unzigzag(u16::take(r).into()) as i16;
    i32, I32 = |r| unzigzag(u32::take(r).into()) as i32;
    i64, I64 = |r| unzigzag(u64::take(r).into()) as i64;
    f32, F32 = |r| f32::from_bits(r.take(32) as u32);
    f64, F64 = |r| f64::from_bits(r.take_word());
}
