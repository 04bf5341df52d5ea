//! serde's `Deserializer`, at one slot of the shape.

use alloc::string::String;
use core::mem;
use core::ops::ControlFlow;

use godel_format::wire::unzigzag;
use serde::de::{Deserializer, Visitor};

use super::access::{Fields, NamedVariant, Short, Variant, visit_entries, visit_items, visit_members};
use super::{Decoder, Hint, Opened, utf8};
use crate::error::{Error, Result};
use crate::rarely;
use crate::shape::{Form, Mode, Op, Slot};

/// Two pointers, so that it travels in registers.
pub(crate) struct At<'a, 'r, 's, 'de> {
    pub decoder: &'a mut Decoder<'r, 's, 'de>,
    pub slot: &'s Slot,
}

/// From this length on a string is handed over instead of copied.
const WORTH_MOVING: usize = 4096;

impl<'de> At<'_, '_, '_, 'de> {
    /// Gives the visitor whatever the slot holds.
    #[inline(never)]
    pub fn visit<V: Visitor<'de>>(self, hint: Hint, visitor: V) -> Result<V::Value> {
        let Self { decoder, slot } = self;
        let depth = decoder.depth;
        let value = match decoder.open(slot, hint) {
            Err(error) => Err(error),
            Ok(Opened::Scalar(scalar)) => scalar.visit(visitor),
            Ok(Opened::Text(slot)) if hint == Hint::Enum => {
                NamedVariant::unit(decoder, slot, visitor)
            }
            Ok(Opened::Text(slot)) => decoder.visit_text(slot, visitor),
            Ok(Opened::Bytes(slot)) => decoder.visit_bytes(slot, visitor),
            Ok(Opened::None) => visitor.visit_none(),
            Ok(Opened::Some(slot)) => visitor.visit_some(At { decoder, slot }),
            Ok(Opened::Variant(payload)) if hint == Hint::Identifier => {
                visitor.visit_u32(payload.part)
            }
            Ok(Opened::Variant(payload)) if decoder.shape.node_of(slot).needs_names => {
                NamedVariant::listed(decoder, payload, visitor)
            }
            Ok(Opened::Variant(slot)) => visitor.visit_enum(Variant(At { decoder, slot })),
            Ok(Opened::Items(slot, _)) if slot.form == Form::Set => {
                visit_members(decoder, slot, visitor)
            }
            Ok(Opened::Items(slot, element)) => match decoder.open_items(slot, element) {
                Ok(items) => visit_items(decoder, items, None, visitor),
                Err(error) => Err(error),
            },
            Ok(Opened::Entries(slot)) if hint == Hint::Enum => {
                NamedVariant::entry(decoder, slot, visitor)
            }
            Ok(Opened::Entries(slot)) => visit_entries(decoder, slot, visitor),
        };
        decoder.depth = depth;
        value
    }

    /// `visit` beside a fast path. Were both to return one type, they would share a place in memory,
    /// and the fast path's value would have to pass through it.
    #[inline(always)]
    fn visit_rarely<V: Visitor<'de>>(self, hint: Hint, visitor: V) -> Result<V::Value> {
        #[inline(never)]
        fn visit<'de, V: Visitor<'de>>(at: At<'_, '_, '_, 'de>, hint: Hint, visitor: V) -> ControlFlow<Error, V::Value> {
            at.visit(hint, visitor).map_or_else(ControlFlow::Break, ControlFlow::Continue)
        }
        rarely();
        match visit(self, hint, visitor) {
            ControlFlow::Continue(value) => Ok(value),
            ControlFlow::Break(error) => Err(error),
        }
    }

    #[inline(always)]
    fn fields<V: Visitor<'de>>(self, hint: Hint, visitor: V) -> Result<V::Value> {
        if self.slot.op != Op::Fields {
            rarely();
            return self.visit(hint, visitor);
        }
        Fields::visit(self.decoder, self.slot, visitor)
    }
}

impl<'de> Decoder<'_, '_, 'de> {
    #[inline]
    fn visit_text<V: Visitor<'de>>(&mut self, slot: &Slot, visitor: V) -> Result<V::Value> {
        if self.lender.is_none()
            && let Some(len) = self.short_text(slot)
        {
            return visitor.visit_str(utf8(&self.short[..len]));
        }
        self.visit_other_text(slot, visitor)
    }

    #[inline(never)]
    fn visit_other_text<V: Visitor<'de>>(&mut self, slot: &Slot, visitor: V) -> Result<V::Value> {
        self.text_to_buffer(slot);
        match &mut self.lender {
            Some(lender) => visitor.visit_borrowed_str(utf8(lender.lend(&self.buffer))),
            None if self.buffer.len() < WORTH_MOVING => visitor.visit_str(utf8(&self.buffer)),
            None => {
                let text = String::from_utf8(mem::take(&mut self.buffer));
                visitor.visit_string(text.expect("every stream spells valid text"))
            }
        }
    }

    fn visit_bytes<V: Visitor<'de>>(&mut self, slot: &Slot, visitor: V) -> Result<V::Value> {
        self.bytes(slot);
        match &mut self.lender {
            Some(lender) => visitor.visit_borrowed_bytes(lender.lend(&self.buffer)),
            None if self.buffer.len() < WORTH_MOVING => visitor.visit_bytes(&self.buffer),
            None => visitor.visit_byte_buf(mem::take(&mut self.buffer)),
        }
    }
}

macro_rules! deserialize_scalars {
    ($($method:ident $op:ident $visit:ident |$reader:ident| $read:expr;)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            if self.slot.op != Op::$op {
                return self.visit_rarely(Hint::Scalar, visitor);
            }
            let $reader = &mut self.decoder.reader;
            visitor.$visit($read)
        }
    )*};
}

macro_rules! deserialize_by_hint {
    ($($method:ident $hint:ident;)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            self.visit(Hint::$hint, visitor)
        }
    )*};
}

impl<'de> Deserializer<'de> for At<'_, '_, '_, 'de> {
    type Error = Error;

    #[inline]
    fn is_human_readable(&self) -> bool {
        self.slot.form == Form::Any
    }

    deserialize_scalars! {
        deserialize_bool Bool visit_bool |r| r.take_bit();
        deserialize_u8 U8 visit_u8 |r| r.take(8) as u8;
        deserialize_u16 U16 visit_u16 |r| r.take_narrow_integer(u16::MAX.into()) as u16;
        deserialize_u32 U32 visit_u32 |r| r.take_narrow_integer(u32::MAX.into()) as u32;
        deserialize_u64 U64 visit_u64 |r| r.take_narrow_integer(u64::MAX);
        deserialize_i8 I8 visit_i8 |r| unzigzag(r.take(8).into()) as i8;
        deserialize_i16 I16 visit_i16 |r| unzigzag(r.take_narrow_integer(u16::MAX.into()).into()) as i16;
        deserialize_i32 I32 visit_i32 |r| unzigzag(r.take_narrow_integer(u32::MAX.into()).into()) as i32;
        deserialize_i64 I64 visit_i64 |r| unzigzag(r.take_narrow_integer(u64::MAX).into()) as i64;
        deserialize_f32 F32 visit_f32 |r| f32::from_bits(r.take(32) as u32);
        deserialize_f64 F64 visit_f64 |r| f64::from_bits(r.take_word());
    }

    deserialize_by_hint! {
        deserialize_any Any;
        deserialize_ignored_any Any;
        deserialize_u128 Scalar;
        deserialize_i128 Scalar;
        deserialize_char Other;
        deserialize_bytes Other;
        deserialize_byte_buf Other;
        deserialize_map Other;
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        if self.slot.form != Form::Text && !self.is_text_key() {
            return self.visit(Hint::Text, visitor);
        }
        self.decoder.visit_text(self.slot, visitor)
    }

    #[inline]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.visit(Hint::Identifier, visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.slot.op != Op::Option {
            return self.visit_rarely(Hint::Option, visitor);
        }
        let Self { decoder, slot } = self;
        if decoder.reader.take_bit() {
            visitor.visit_some(At { slot: slot.child(decoder.slots, 1), decoder })
        } else {
            visitor.visit_none()
        }
    }

    #[inline]
    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.slot.op == Op::Unit {
            visitor.visit_unit()
        } else {
            self.visit(Hint::Unit, visitor)
        }
    }

    #[inline]
    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_unit(visitor)
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        if self.slot.form == Form::Any {
            // serde_json's `RawValue` asks for a newtype, but writes and reads a map.
            if name == "$serde_json::private::RawValue" {
                return self.visit(Hint::Any, visitor);
            }
            self.decoder.wrap()?;
        }
        visitor.visit_newtype_struct(self)
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.slot.op == Op::Seq
            && let Some(len) = self.decoder.reader.take_short_len()
        {
            return visitor.visit_seq(Short::new(self, len));
        }
        self.visit(Hint::Seq, visitor)
    }

    #[inline]
    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.fields(Hint::Seq, visitor)
    }

    #[inline]
    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.fields(Hint::Seq, visitor)
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.fields(Hint::Other, visitor)
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        if self.slot.op != Op::Enum {
            return self.visit(Hint::Enum, visitor);
        }
        let slot = self.decoder.tagged(self.slot);
        visitor.visit_enum(Variant(At { decoder: self.decoder, slot }))
    }
}

impl At<'_, '_, '_, '_> {
    #[inline]
    fn is_text_key(&mut self) -> bool {
        let is_key = self.slot.form == Form::Any && self.slot.mode == Mode::Key;
        if is_key {
            self.decoder.wrappers = 0;
        }
        is_key
    }
}
