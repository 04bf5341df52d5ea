//! serde's `Deserializer`, at one slot of the shape.

use alloc::string::String;
use core::mem;

use serde::de::{Deserializer, Visitor};

use super::access::{Fields, NamedVariant, Short, Variant, visit_entries, visit_items};
use super::primitive::Primitive;
use super::{Decoder, Hint, Opened, allows, aside, utf8};
use crate::ground::error::{Error, Result};
use crate::ground::rarely;
use crate::ground::value::Tag;
use crate::shape::{Form, Mode, Op, Slot};

/// Two pointers, so that it travels in registers.
pub(crate) struct At<'a, 'r, 's, 'de> {
    pub decoder: &'a mut Decoder<'r, 's, 'de>,
    pub slot: &'s Slot,
}

/// Gives back the levels that a value took. As a guard it runs after the value is in its caller's
/// place, where a statement would have it built elsewhere and copied.
struct Level<'a, 'r, 's, 'de> {
    decoder: &'a mut Decoder<'r, 's, 'de>,
    depth: u32,
}

impl Drop for Level<'_, '_, '_, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        self.decoder.depth = self.depth;
    }
}

/// From this length on a string is handed over instead of copied.
const WORTH_MOVING: usize = 4096;

impl<'de> At<'_, '_, '_, 'de> {
    /// Gives the visitor whatever the slot holds.
    #[inline(never)]
    pub fn visit<const HINT: u8, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let (level, slot) = (Level { depth: self.decoder.depth, decoder: self.decoder }, self.slot);
        let decoder = &mut *level.decoder;
        match decoder.open(slot, const { Hint::of(HINT) })? {
            Opened::Scalar(scalar) if allows!(HINT, Scalar) => scalar.visit(visitor),
            Opened::Text(slot) if allows!(HINT, Text) => decoder.visit_text(slot, visitor),
            Opened::Bytes(slot) if allows!(HINT, Text) => decoder.visit_bytes(slot, visitor),
            Opened::None if allows!(HINT, Option) => visitor.visit_none(),
            Opened::Some(slot) if allows!(HINT, Option) => visitor.visit_some(At { decoder, slot }),
            Opened::Items(slot, element) if allows!(HINT, Seq) => {
                visit_items(decoder, slot, element, visitor)
            }
            Opened::Entries(slot) if allows!(HINT, Map) => visit_entries(decoder, slot, visitor),
            Opened::Variant(payload) if allows!(HINT, Enum) => {
                match decoder.shape.node_of(slot).needs_names {
                    true => NamedVariant::listed(decoder, payload, visitor),
                    false => visitor.visit_enum(Variant(At { decoder, slot: payload })),
                }
            }
            Opened::Variant(payload) if const { HINT == Hint::Identifier as u8 } => {
                visitor.visit_u32(payload.part)
            }
            Opened::Text(slot) if allows!(HINT, Enum) => NamedVariant::unit(decoder, slot, visitor),
            Opened::Entries(slot) if allows!(HINT, Enum) => {
                NamedVariant::entry(decoder, slot, visitor)
            }
            opened => Err(decoder.unexpected(opened, &visitor)),
        }
    }

    /// [`visit`](Self::visit) with no hint, and a shorter way for the commonest kinds of `Value`.
    #[inline]
    fn visit_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let Self { decoder, slot } = self;
        if slot.op == Op::Any && decoder.depth > 0 {
            let start = decoder.reader.position();
            decoder.wrappers = 0;
            match Tag::take(&mut decoder.reader, false) {
                Tag::Unit => return visitor.visit_unit(),
                Tag::Unsigned => {
                    return visitor.visit_u64(decoder.reader.take_narrow_integer(u64::MAX));
                }
                Tag::F64 => return visitor.visit_f64(f64::from_bits(decoder.reader.take_word())),
                Tag::Text => return decoder.visit_text(slot, visitor),
                Tag::Seq => {
                    if let Some(len) = decoder.reader.take_short_len() {
                        return visitor.visit_seq(Short::new(
                            decoder,
                            Slot::any(Mode::Delimited),
                            len,
                            1,
                        ));
                    }
                }
                _ => {}
            }
            decoder.reader.seek(start);
        }
        At { decoder, slot }.visit::<{ Hint::Any as u8 }, V>(visitor)
    }

    /// [`visit`](Self::visit) beside a fast path.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit_rarely<const HINT: u8, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        rarely();
        aside(|| self.visit::<HINT, V>(visitor))
    }

    /// `len` is a constant, so the compiler sees that each field is there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fields<const HINT: u8, V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        let Self { decoder, slot } = self;
        match slot.fields(decoder.slots).get(..len) {
            Some(rest) if slot.op == Op::Fields && slot.arity() == len => {
                visitor.visit_seq(Fields { decoder, rest })
            }
            _ => At { decoder, slot }.visit_rarely::<HINT, V>(visitor),
        }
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
    ($($method:ident $op:ident $visit:ident;)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            if self.slot.op != Op::$op {
                return self.visit_rarely::<{ Hint::Scalar as u8 }, V>(visitor);
            }
            visitor.$visit(Primitive::take(&mut self.decoder.reader))
        }
    )*};
}

macro_rules! deserialize_by_hint {
    ($($method:ident $hint:ident;)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            self.visit::<{ Hint::$hint as u8 }, V>(visitor)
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
        deserialize_bool Bool visit_bool;
        deserialize_u8 U8 visit_u8;
        deserialize_u16 U16 visit_u16;
        deserialize_u32 U32 visit_u32;
        deserialize_u64 U64 visit_u64;
        deserialize_i8 I8 visit_i8;
        deserialize_i16 I16 visit_i16;
        deserialize_i32 I32 visit_i32;
        deserialize_i64 I64 visit_i64;
        deserialize_f32 F32 visit_f32;
        deserialize_f64 F64 visit_f64;
    }

    deserialize_by_hint! {
        deserialize_u128 Scalar;
        deserialize_i128 Scalar;
        deserialize_char Char;
        deserialize_bytes Bytes;
        deserialize_byte_buf Bytes;
        deserialize_map Map;
    }

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.visit_any(visitor)
    }

    #[inline]
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.visit_any(visitor)
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        if self.slot.form != Form::Text && !self.is_text_key() {
            return self.visit::<{ Hint::Text as u8 }, V>(visitor);
        }
        self.decoder.visit_text(self.slot, visitor)
    }

    #[inline]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value> {
        if self.is_text_key() {
            return self.decoder.visit_text(self.slot, visitor);
        }
        self.visit::<{ Hint::Identifier as u8 }, V>(visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if self.slot.op != Op::Option {
            return self.visit_rarely::<{ Hint::Option as u8 }, V>(visitor);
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
            self.visit::<{ Hint::Unit as u8 }, V>(visitor)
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
                return self.visit::<{ Hint::Map as u8 }, V>(visitor);
            }
            self.decoder.wrap()?;
        }
        visitor.visit_newtype_struct(self)
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let is_recursive = self.slot.op == Op::RecursiveSeq && self.decoder.depth > 1;
        if (self.slot.op == Op::Seq || is_recursive)
            && let Some(len) = self.decoder.reader.take_short_len()
        {
            let element = self.slot.child(self.decoder.slots, 0);
            return visitor.visit_seq(Short::new(self.decoder, element, len, is_recursive.into()));
        }
        self.visit::<{ Hint::Seq as u8 }, V>(visitor)
    }

    #[inline]
    fn deserialize_tuple<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        self.fields::<{ Hint::Seq as u8 }, V>(len, visitor)
    }

    #[inline]
    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        len: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.fields::<{ Hint::Seq as u8 }, V>(len, visitor)
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.fields::<{ Hint::Struct as u8 }, V>(fields.len(), visitor)
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        let is_recursive = self.slot.op == Op::RecursiveEnum && self.decoder.depth > 1;
        if self.slot.op != Op::Enum && !is_recursive {
            return self.visit_rarely::<{ Hint::Enum as u8 }, V>(visitor);
        }
        let level = Level { depth: self.decoder.depth, decoder: self.decoder };
        level.decoder.depth -= u32::from(is_recursive);
        let slot = level.decoder.tagged(self.slot);
        visitor.visit_enum(Variant(At { decoder: level.decoder, slot }))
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
