//! serde's `Serializer`, at one slot of the shape.

mod compound;
mod slices;

use core::any::type_name;

use godel_format::wire::{integer_word, zigzag};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use self::compound::{Elements, Entries, Fields, VariantFields};
use self::slices::numbers;
use crate::codes::encode::{Encoder, Head, Writable};
use crate::ground::error::{Error, Result};
use crate::ground::rarely;
use crate::ground::scalar::Scalar;
use crate::shape::{Form, Int, Label, Op, Slot, VARIANT_NAME};

/// Up to this many numbers are quicker one by one.
const FEW_NUMBERS: usize = 12;

/// Two pointers, so that it travels in registers.
struct At<'a, 's> {
    encoder: &'a mut Encoder<'s>,
    slot: &'s Slot,
}

impl<T: Serialize + ?Sized> Writable for &T {
    fn write<'s>(&self, encoder: &mut Encoder<'s>, slot: &'s Slot) -> Result<()> {
        T::serialize(self, At { encoder, slot })
    }
}

macro_rules! serialize_integers {
    ($($method:ident($int:ty) $op:ident $number:expr;)*) => {$(
        #[inline]
        fn $method(self, value: $int) -> Result<()> {
            const INT: Int = Int::new(<$int>::BITS as u8, <$int>::MIN != 0);
            let number: u128 = $number(value.into());
            let word = match INT.bits {
                8 => Some((number as u64, 8)),
                128 => None,
                _ => integer_word(number as u64, INT.greatest() as u64),
            };
            if self.slot.op == Op::$op && word.is_some_and(|(word, width)| self.encoder.writer.try_put_long(word, width)) {
                return Ok(());
            }
            rarely();
            match INT.bits {
                128 => self.encoder.scalar(self.slot, Scalar::Int(INT, number)),
                _ => self.encoder.integer(self.slot, INT, number as u64),
            }
        }
    )*};
}

impl<'a, 's> Serializer for At<'a, 's> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Elements<'a, 's>;
    type SerializeTuple = Fields<'a, 's>;
    type SerializeTupleStruct = Fields<'a, 's>;
    type SerializeTupleVariant = VariantFields<'a, 's>;
    type SerializeMap = Entries<'a, 's>;
    type SerializeStruct = Fields<'a, 's>;
    type SerializeStructVariant = VariantFields<'a, 's>;

    #[inline]
    fn is_human_readable(&self) -> bool {
        self.slot.is_readable
    }

    serialize_integers! {
        serialize_u8(u8) U8 core::convert::identity;
        serialize_u16(u16) U16 core::convert::identity;
        serialize_u32(u32) U32 core::convert::identity;
        serialize_u64(u64) U64 core::convert::identity;
        serialize_u128(u128) Other core::convert::identity;
        serialize_i8(i8) I8 zigzag;
        serialize_i16(i16) I16 zigzag;
        serialize_i32(i32) I32 zigzag;
        serialize_i64(i64) I64 zigzag;
        serialize_i128(i128) Other zigzag;
    }

    #[inline]
    fn serialize_bool(self, value: bool) -> Result<()> {
        if self.slot.op == Op::Bool && self.encoder.writer.try_put(value.into(), 1) {
            return Ok(());
        }
        rarely();
        self.encoder.boolean(self.slot, value)
    }

    #[inline]
    fn serialize_f32(self, value: f32) -> Result<()> {
        if self.slot.op == Op::F32 && self.encoder.writer.try_put_long(value.to_bits().into(), 32) {
            return Ok(());
        }
        rarely();
        self.encoder.float32(self.slot, value.to_bits())
    }

    #[inline]
    fn serialize_f64(self, value: f64) -> Result<()> {
        if self.slot.op == Op::F64 && self.encoder.writer.try_put_word(value.to_bits()) {
            return Ok(());
        }
        rarely();
        self.encoder.float64(self.slot, value.to_bits())
    }

    fn serialize_char(self, value: char) -> Result<()> {
        self.encoder.scalar(self.slot, Scalar::Char(value))
    }

    #[inline]
    fn serialize_str(self, value: &str) -> Result<()> {
        if self.slot.op != Op::Text {
            return self.encoder.text(self.slot, value);
        }
        self.encoder.writer.put_text(value);
        Ok(())
    }

    fn serialize_bytes(self, value: &[u8]) -> Result<()> {
        self.encoder.bytes(self.slot, value)
    }

    #[inline]
    fn serialize_unit(self) -> Result<()> {
        if self.slot.op == Op::Unit { Ok(()) } else { self.encoder.unit(self.slot, None) }
    }

    #[inline]
    fn serialize_unit_struct(self, name: &'static str) -> Result<()> {
        if self.slot.op == Op::Unit { Ok(()) } else { self.encoder.unit(self.slot, Some(name)) }
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        if matches!(self.slot.form, Form::Any) {
            return self.encoder.newtype(self.slot, name, &{ value });
        }
        value.serialize(self)
    }

    #[inline]
    fn serialize_none(self) -> Result<()> {
        if self.slot.op == Op::Option && self.encoder.writer.try_put(0, 1) {
            return Ok(());
        }
        rarely();
        self.encoder.none(self.slot)
    }

    #[inline]
    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<()> {
        let Self { encoder, slot } = self;
        match encoder.quick_some(slot) {
            Some(slot) => value.serialize(At { encoder, slot }),
            None => {
                rarely();
                encoder.some(slot, &{ value })
            }
        }
    }

    #[inline]
    fn serialize_unit_variant(self, _: &'static str, index: u32, name: &'static str) -> Result<()> {
        self.encoder.unit_variant(self.slot, index, name)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        self.newtype_variant(index, Label::of(name), name, value)
    }

    #[inline]
    fn serialize_seq(self, len: Option<usize>) -> Result<Elements<'a, 's>> {
        let sequence = self.encoder.open_sequence(self.slot, len, "")?;
        Ok(Elements { encoder: self.encoder, sequence })
    }

    #[inline]
    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, items: I) -> Result<()> {
        let (Self { encoder, slot }, items) = (self, items.into_iter());
        if let Some(numbers) = numbers(&items)
            && items.size_hint().0 > FEW_NUMBERS
            && encoder.takes_at_once(slot, numbers)
        {
            return encoder.numbers(slot, numbers);
        }
        let (len, collection) = (exact(items.size_hint()), type_name::<I>());
        let Some(element) = encoder.open_short(slot, len, collection) else {
            return Elements::collect(At { encoder, slot }, items, len, collection);
        };
        let mut count = 0;
        for item in items {
            if let Err(error) = item.serialize(At { encoder, slot: element }) {
                return Err(encoder.fail_at(error, count));
            }
            count += 1;
        }
        encoder.close_short(slot, len, count)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_tuple(self, len: usize) -> Result<Fields<'a, 's>> {
        Fields::open(self, len, Head::Tuple)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_tuple_struct(self, name: &'static str, len: usize) -> Result<Fields<'a, 's>> {
        Fields::open(self, len, Head::TupleStruct(name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_tuple_variant(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        len: usize,
    ) -> Result<VariantFields<'a, 's>> {
        let head = const { &Head::TupleStruct(VARIANT_NAME) };
        VariantFields::open(self, index, name, len, head)
    }

    #[inline]
    fn serialize_map(self, len: Option<usize>) -> Result<Entries<'a, 's>> {
        Entries::open(self, len, "")
    }

    #[inline]
    fn collect_map<K: Serialize, V: Serialize, I: IntoIterator<Item = (K, V)>>(
        self,
        entries: I,
    ) -> Result<()> {
        let entries = entries.into_iter();
        let mut map = Entries::open(self, exact(entries.size_hint()), type_name::<I>())?;
        for (key, value) in entries {
            map.serialize_entry(&key, &value)?;
        }
        map.end()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_struct(self, name: &'static str, len: usize) -> Result<Fields<'a, 's>> {
        Fields::open(self, len, Head::Struct(name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_struct_variant(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        len: usize,
    ) -> Result<VariantFields<'a, 's>> {
        let head = const { &Head::Struct(VARIANT_NAME) };
        VariantFields::open(self, index, name, len, head)
    }
}

#[inline]
fn exact((least, most): (usize, Option<usize>)) -> Option<usize> {
    most.filter(|&most| most == least)
}

impl At<'_, '_> {
    #[inline]
    fn newtype_variant<T: Serialize + ?Sized>(
        self,
        index: u32,
        label: Label,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        let Self { encoder, slot } = self;
        let Some((slot, levels)) = encoder.quick_variant(slot, index, label, name) else {
            return encoder.newtype_variant(slot, index, name, &{ value });
        };
        if let Err(error) = value.serialize(At { encoder, slot }) {
            return Err(encoder.fail_in_field(error, name));
        }
        encoder.depth += u32::from(levels);
        Ok(())
    }
}

impl<'s> Encoder<'s> {
    /// Writes the bit of an `Op::Option`, and returns the payload's slot.
    #[inline]
    fn quick_some(&mut self, slot: &'s Slot) -> Option<&'s Slot> {
        (slot.op == Op::Option && self.writer.try_put(1, 1)).then(|| slot.child(self.slots, 1))
    }
}
