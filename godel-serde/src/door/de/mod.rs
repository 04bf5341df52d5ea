//! serde's `Deserializer`, at one slot of the shape.

mod access;
mod known;
mod plain;
mod quick;
mod receiver;

use core::ops::ControlFlow;

use godel_format::wire::unzigzag;
use serde::de::{DeserializeSeed, Deserializer, Visitor};

use self::access::{Elements, Fields, Variant};
use self::known::Known;
use self::plain::{Plain, Primitive, Product};
use self::receiver::{takes, visit_text};
use crate::codes::decode::{Asker, Call, Decoder, Identifier, Listed, Small, Source};
use crate::codes::tag::Tag;
use crate::ground::assumptions::is_mere_tag;
use crate::ground::error::{Error, Result};
use crate::ground::limits::Bounds;
use crate::ground::rarely;
use crate::ground::stack::{Gauge, with_room_for_levels};
use crate::shape::{Form, Int, Mode, Op, Slot};

/// Reads the value at a message's root.
#[inline(always)]
pub(crate) fn read<'s, 'de, S: DeserializeSeed<'de>>(
    decoder: &mut Decoder<'_, 's, 'de>,
    seed: S,
) -> Result<S::Value> {
    let slot = decoder.shape.root();
    decoder.check_inhabited(slot)?;
    // serde's own frames for a buffered value matter in a debug build, or if there may be many.
    let frames_matter = cfg!(debug_assertions) || decoder.depth > Bounds::DEFAULT.depth;
    let mut value = match frames_matter && decoder.may_nest_unseen() {
        // Each level takes a bit.
        true => {
            with_room_for_levels(decoder.reader.top().min(u64::from(decoder.depth) + 1), || {
                decoder.stack = Gauge::new();
                seed.deserialize(At { decoder, slot })
            })
        }
        false => seed.deserialize(At { decoder, slot }),
    };
    if value.is_ok()
        && let Some(error) = decoder.late_error()
    {
        value = Err(error);
    }
    value
}

/// Reads a source's latest part, whose slot this is.
pub(crate) fn read_part<'de, S: DeserializeSeed<'de>>(
    source: &mut dyn Source,
    slot: &'static Slot,
    seed: S,
) -> Result<S::Value> {
    seed.deserialize(At { decoder: &mut Decoder::of_source(source), slot })
}

/// Two pointers, so that it travels in registers.
struct At<'a, 'r, 's, 'de> {
    decoder: &'a mut Decoder<'r, 's, 'de>,
    slot: &'s Slot,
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

/// Takes the slow path from beside a fast one.
macro_rules! serve_rarely {
    ($at:expr, $takes:ty, $call:expr, $visitor:expr) => {{
        rarely();
        if Known::<V::Value>::FITS_REGISTERS {
            match $at.serve_aside::<$takes, V>(&$call, $visitor) {
                ControlFlow::Continue(value) => Ok(value),
                ControlFlow::Break(error) => Err(error),
            }
        } else {
            $at.serve::<$takes, V>(&$call, $visitor)
        }
    }};
}

/// Counts a compound value that is behind a pointer.
macro_rules! weigh {
    ($decoder:expr) => {
        if Known::<V::Value>::IS_WEIGHED {
            $decoder.room.enter_compound(Known::<V::Value>::SIZE);
        }
    };
}

/// Reads a product. `$len` is a constant, so the compiler sees that each field is there.
macro_rules! fields {
    ($at:expr, $takes:ty, $name:expr, $list:expr, $len:expr, $visitor:expr) => {{
        let (At { decoder, slot }, len) = ($at, $len);
        weigh!(decoder);
        if let Some(read) = Plain::<$takes, V>::FIELDS {
            return read(At { decoder, slot }, $name, $list, len, $visitor);
        }
        if (matches!(slot.op, Op::Fields) && slot.arity() == len)
            || (matches!(slot.op, Op::TheirFields)
                && decoder.takes_fields(slot, len, Asker::new(typeid::of::<V>(), $list), false))
        {
            let rest = slot.children(decoder.slots);
            return $visitor.visit_seq(Fields { decoder, rest, more: None });
        }
        rarely();
        At { decoder, slot }.serve::<$takes, V>(&<$takes>::call($name, $list, len), $visitor)
    }};
}

/// Reads an enum.
macro_rules! variant {
    ($at:expr, $name:expr, $list:expr, $visitor:expr) => {{
        let At { decoder, slot } = $at;
        weigh!(decoder);
        let depth = decoder.depth;
        let payload = match decoder.quick_variant(slot) {
            None => decoder.other_variant(slot, Asker::new(typeid::of::<V>(), $list)),
            payload => payload,
        };
        let Some(payload) = payload else {
            let call = Call::Enum($name, Listed($list));
            return serve_rarely!(At { decoder, slot }, takes::Enum, call, $visitor);
        };
        let level = Level { depth, decoder };
        $visitor.visit_enum(Variant { decoder: level.decoder, slot: payload })
    }};
}

impl<'de> At<'_, '_, '_, 'de> {
    #[inline]
    fn variant<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        variant!(self, name, variants, visitor)
    }

    /// Reads a string for a visitor that may keep it, if anything.
    #[inline]
    fn text<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if !Known::<V::Value>::IS_PLAIN && self.decoder.lender.is_none() {
            return visitor.visit_string(self.decoder.string(self.slot));
        }
        self.lent_text(visitor)
    }

    #[inline(never)]
    fn lent_text<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visit_text(self.decoder.lend_text(self.slot), visitor)
    }

    /// An identifier that may hold what it was read from, as under `flatten`.
    fn open_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.decoder.is_text_key(self.slot) {
            true => self.lent_text(visitor),
            false => self.serve::<takes::Leaf, V>(&Call::Identifier, visitor),
        }
    }

    #[inline]
    fn other_scalar<V: Visitor<'de>>(self, call: &Call, visitor: V) -> Result<V::Value> {
        match self.decoder.small_scalar_for(self.slot, call) {
            Some(Small::Unsigned(value)) => visitor.visit_u64(value),
            Some(Small::Negative(value)) => visitor.visit_i64(value),
            Some(Small::Bool(value)) => visitor.visit_bool(value),
            Some(Small::F32(value)) => visitor.visit_f32(value),
            Some(Small::F64(value)) => visitor.visit_f64(value),
            None => self.serve::<takes::Leaf, V>(call, visitor),
        }
    }
}

macro_rules! deserialize_scalars {
    ($($method:ident $op:ident $visit:ident $form:expr $(, $key:expr)?;)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            /// A map's key, another integer, a `Value`, or the slow path. See `serve_aside` for its type.
            #[inline(never)]
            fn other<'de, V: Visitor<'de>>(at: At<'_, '_, '_, 'de>, visitor: V) -> ControlFlow<Error, V::Value> {
                let made = match () {
                    $(() if at.decoder.holds_integer(at.slot, $form) => {
                        visitor.$visit($key(at.decoder.integer_key) as _)
                    })?
                    _ => at.other_scalar(const { &Call::Leaf($form) }, visitor),
                };
                made.map_or_else(ControlFlow::Break, ControlFlow::Continue)
            }

            if matches!(self.slot.op, Op::$op) {
                return visitor.$visit(Primitive::take(&mut self.decoder.reader));
            }
            rarely();
            match other(self, visitor) {
                ControlFlow::Continue(value) => Ok(value),
                ControlFlow::Break(error) => Err(error),
            }
        }
    )*};
}

#[inline]
fn signed(number: u64) -> i128 {
    unzigzag(number.into())
}

macro_rules! deserialize_slowly {
    ($($method:ident $takes:ident $call:expr;)*) => {$(
        #[inline]
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            self.serve::<takes::$takes, V>(&const { $call }, visitor)
        }
    )*};
}

const fn int(bits: u8, signed: bool) -> Form {
    Form::Int(Int::new(bits, signed))
}

impl<'de> Deserializer<'de> for At<'_, '_, '_, 'de> {
    type Error = Error;

    #[inline]
    fn is_human_readable(&self) -> bool {
        self.slot.is_readable
    }

    deserialize_scalars! {
        deserialize_bool Bool visit_bool Form::Bool;
        deserialize_u8 U8 visit_u8 int(8, false), u64::from;
        deserialize_u16 U16 visit_u16 int(16, false), u64::from;
        deserialize_u32 U32 visit_u32 int(32, false), u64::from;
        deserialize_u64 U64 visit_u64 int(64, false), u64::from;
        deserialize_i8 I8 visit_i8 int(8, true), signed;
        deserialize_i16 I16 visit_i16 int(16, true), signed;
        deserialize_i32 I32 visit_i32 int(32, true), signed;
        deserialize_i64 I64 visit_i64 int(64, true), signed;
        deserialize_f32 F32 visit_f32 Form::F32;
        deserialize_f64 F64 visit_f64 Form::F64;
    }

    deserialize_slowly! {
        deserialize_u128 Leaf Call::Leaf(int(128, false));
        deserialize_i128 Leaf Call::Leaf(int(128, true));
        deserialize_char Leaf Call::Leaf(Form::Char);
        deserialize_bytes Bytes Call::Leaf(Form::Bytes);
        deserialize_byte_buf Bytes Call::Leaf(Form::Bytes);
        deserialize_map Map Call::Map;
    }

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let Self { decoder, slot } = self;
        if slot.op == Op::Any && decoder.may_descend() {
            let start = decoder.reader.position();
            decoder.wrappers = 0;
            // Each test knows its tag's width, so the next read waits for no table.
            let reader = &mut decoder.reader;
            if Tag::F64.is_taken(reader) {
                return visitor.visit_f64(Primitive::take(reader));
            } else if Tag::Unsigned.is_taken(reader) {
                return visitor.visit_u64(Primitive::take(reader));
            } else if Tag::Text.is_taken(reader) {
                return At { decoder, slot }.lent_text(visitor);
            } else if Tag::Unit.is_taken(reader) {
                return visitor.visit_unit();
            } else if Tag::Bool.is_taken(reader) {
                return visitor.visit_bool(reader.take_bit());
            } else if Tag::Seq.is_taken(reader)
                && let Some(len) = reader.take_short_len()
            {
                let element = Slot::any(Mode::Delimited);
                return visitor.visit_seq(Elements::short(decoder, element, len, 1));
            }
            decoder.reader.seek(start);
        } else if decoder.is_text_key(slot) {
            return At { decoder, slot }.lent_text(visitor);
        }
        At { decoder, slot }.serve::<takes::Any, V>(&Call::Leaf(Form::Any), visitor)
    }

    #[inline]
    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.decoder.skips_unwanted(self.slot)? {
            true => visitor.visit_unit(),
            false => self.deserialize_any(visitor),
        }
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if !matches!(self.slot.form, Form::Text) && !self.decoder.enters_text(self.slot) {
            return self.serve::<takes::Leaf, V>(&Call::Leaf(Form::Text), visitor);
        }
        self.lent_text(visitor)
    }

    #[inline]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if !matches!(self.slot.form, Form::Text) && !self.decoder.enters_text(self.slot) {
            return self.serve::<takes::Leaf, V>(&Call::Leaf(Form::Text), visitor);
        }
        self.text(visitor)
    }

    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        // As a constant, so that the compiler does not follow it for each struct and enum.
        let open: Option<fn(Self, V) -> _> =
            const { if is_mere_tag::<V::Value>() { None } else { Some(Self::open_identifier) } };
        if let Some(read) = open {
            return read(self, visitor);
        }
        match self.decoder.identifier(self.slot, &visitor) {
            Identifier::Index(index) => visitor.visit_u32(index),
            Identifier::Number(number) => visitor.visit_u64(number),
            Identifier::Name(name) => visitor.visit_str(name),
            Identifier::BorrowedName(name) => visitor.visit_borrowed_str(name),
            Identifier::Failed(error) => Err(error),
        }
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        // An option that holds a pointer leaves the counting to what that points to.
        if Known::<V::Value>::SIZE > 64 {
            self.decoder.room.enter_compound(Known::<V::Value>::SIZE);
        }
        let Self { decoder, slot } = self;
        let payload = match slot.op {
            Op::Option => decoder.quick_option(slot),
            _ if decoder.takes_none(slot) => None,
            _ => return serve_rarely!(At { decoder, slot }, takes::Option, Call::Option, visitor),
        };
        match payload {
            Some(slot) => visitor.visit_some(At { decoder, slot }),
            None => {
                if Known::<V::Value>::MAY_POINT {
                    decoder.room.point_nowhere();
                }
                visitor.visit_none()
            }
        }
    }

    #[inline]
    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        if matches!(self.slot.op, Op::Unit) {
            visitor.visit_unit()
        } else {
            self.serve::<takes::Leaf, V>(&Call::Leaf(Form::Unit), visitor)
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
        if matches!(self.slot.form, Form::Any) {
            match self.decoder.passes_newtype(self.slot, name) {
                Ok(true) => {}
                Ok(false) => return serve_rarely!(self, takes::Map, Call::Newtype, visitor),
                Err(error) => return Err(error),
            }
        }
        visitor.visit_newtype_struct(self)
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.decoder.quick_elements(self.slot) {
            Some((element, len, levels)) => {
                visitor.visit_seq(Elements::short(self.decoder, element, len, levels))
            }
            None => self.serve::<takes::Seq, V>(&Call::Seq, visitor),
        }
    }

    #[inline]
    fn deserialize_tuple<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        fields!(self, takes::Tuple, "", &[], len, visitor)
    }

    #[inline]
    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        len: usize,
        visitor: V,
    ) -> Result<V::Value> {
        fields!(self, takes::Tuple, name, &[], len, visitor)
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        fields!(self, takes::Struct, name, fields, fields.len(), visitor)
    }

    #[inline]
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        if let Some(read) = Plain::<takes::Enum, V>::SMALL_VARIANT {
            return read(self, name, variants, visitor);
        }
        variant!(self, name, variants, visitor)
    }
}
