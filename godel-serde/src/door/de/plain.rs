//! Structs, tuples and enums of plain data, which own no heap and so are read in a few instructions.
//!
//! Their visitors are few and small, so they get a second way to their fields, with no slow path.

use core::marker::PhantomData;
use core::ops::{ControlFlow, Range};

use godel_format::wire::{BitReader, unzigzag};
use serde::Deserialize;
use serde::de::{
    DeserializeSeed, EnumAccess, Error as _, SeqAccess, Unexpected, VariantAccess, Visitor,
};

use super::At;
use super::known::Known;
use super::receiver::{Holder, takes};
use crate::codes::decode::{Asker, Call, Decoder, Listed, Receiver};
use crate::ground::error::{Error, Result};
use crate::ground::rarely;
use crate::shape::{Op, Slot};

type Names = &'static [&'static str];
type ReadFields<'de, V, T> = fn(At<'_, '_, '_, 'de>, &'static str, Names, usize, V) -> Result<T>;
type ReadVariant<'de, V, T> = fn(At<'_, '_, '_, 'de>, &'static str, Names, V) -> Result<T>;

/// The two calls for a product.
pub(super) trait Product {
    fn call(name: &'static str, list: Names, len: usize) -> Call;
}

impl Product for takes::Tuple {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call(name: &'static str, _: Names, len: usize) -> Call {
        Call::Tuple(name, len)
    }
}

impl Product for takes::Struct {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn call(name: &'static str, list: Names, _: usize) -> Call {
        Call::Struct(name, Listed(list))
    }
}

/// The ways for a visitor of plain data. They are constants, so that the compiler does not follow
/// them for other visitors, as it would under `if const`.
pub(super) struct Plain<Takes, V>(PhantomData<(Takes, V)>);

impl<'de, Takes: Product, V: Visitor<'de>> Plain<Takes, V>
where
    for<'a> Holder<'a, Takes, V, V::Value>: Receiver<'de>,
{
    pub const FIELDS: Option<ReadFields<'de, V, V::Value>> =
        if Known::<V::Value>::IS_PLAIN { Some(Self::fields) } else { None };

    #[inline(always)]
    fn fields(
        at: At<'_, '_, '_, 'de>,
        name: &'static str,
        list: Names,
        len: usize,
        visitor: V,
    ) -> Result<V::Value> {
        if at.slot.exact_fields as usize == len {
            return visitor.visit_seq(PlainFields::of(at, len));
        }
        rarely();
        match Self::other_fields(at, name, list, len, visitor) {
            ControlFlow::Continue(value) => Ok(value),
            ControlFlow::Break(error) => Err(error),
        }
    }

    /// All but the fast path, which thus stays small enough to be inlined. See `serve_aside` for its
    /// type.
    #[inline(never)]
    fn other_fields(
        at: At<'_, '_, '_, 'de>,
        name: &'static str,
        list: Names,
        len: usize,
        visitor: V,
    ) -> ControlFlow<Error, V::Value> {
        let asker = Asker::new(typeid::of::<V>(), list);
        let made = match at.decoder.takes_fields(at.slot, len, asker, true) {
            true => visitor.visit_seq(PlainFields::of(at, len)),
            false => at.serve::<Takes, V>(&Takes::call(name, list, len), visitor),
        };
        match made {
            Ok(value) => ControlFlow::Continue(value),
            Err(error) => ControlFlow::Break(error),
        }
    }
}

impl<'de, V: Visitor<'de>> Plain<takes::Enum, V> {
    pub const SMALL_VARIANT: Option<ReadVariant<'de, V, V::Value>> =
        match Known::<V::Value>::IS_PLAIN && Known::<V::Value>::SIZE <= 2 {
            true => Some(Self::small_variant),
            false => None,
        };

    #[inline(always)]
    fn small_variant(
        at: At<'_, '_, '_, 'de>,
        name: &'static str,
        list: Names,
        visitor: V,
    ) -> Result<V::Value> {
        if !at.slot.has_units_alone {
            rarely();
            return match Self::other_variant(at, name, list, visitor) {
                ControlFlow::Continue(value) => Ok(value),
                ControlFlow::Break(error) => Err(error),
            };
        }
        let At { decoder, slot } = at;
        decoder.index = decoder.reader.take_choice(slot.tags) as u32;
        visitor.visit_enum(UnitVariant(decoder))
    }

    /// As `other_fields`.
    #[inline(never)]
    fn other_variant(
        at: At<'_, '_, '_, 'de>,
        name: &'static str,
        list: Names,
        visitor: V,
    ) -> ControlFlow<Error, V::Value> {
        match at.variant(name, list, visitor) {
            Ok(value) => ControlFlow::Continue(value),
            Err(error) => ControlFlow::Break(error),
        }
    }
}

/// The fields of a slot that has `exact_fields`.
struct PlainFields<'a, 'r, 's, 'de> {
    decoder: &'a mut Decoder<'r, 's, 'de>,
    product: &'s Slot,
    left: Range<usize>,
}

impl<'a, 'r, 's, 'de> PlainFields<'a, 'r, 's, 'de> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of(At { decoder, slot }: At<'a, 'r, 's, 'de>, len: usize) -> Self {
        Self { decoder, product: slot, left: 0..len }
    }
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
struct UnitVariant<'a, 'r, 's, 'de>(&'a mut Decoder<'r, 's, 'de>);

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
