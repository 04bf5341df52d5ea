//! serde's `Serializer`, at one slot of the shape.

use alloc::vec::Vec;

use godel_format::wire::{integer_word, number_to_digits, with_number, zigzag};
use serde::{Serialize, Serializer};

use super::Encoder;
use super::choices::Exit;
use super::compound::{Elements, Entries, Fields, VariantFields};
use super::fields::Style;
use super::run::wrong_length;
use crate::codes::decode::Decoder;
use crate::ground::collections::is_hash_set_reference;
use crate::ground::error::{Error, Result, Segment};
use crate::ground::limits::{Budget, too_deep};
use crate::ground::rarely;
use crate::ground::scalar::Scalar;
use crate::ground::value::{Tag, Value};
use crate::shape::{Form, Int, Mode, Op, Slot, label};

/// Up to this many bytes are quicker one by one than gathered.
const FEW_BYTES: usize = 12;

/// Two pointers, so that it travels in registers.
pub(super) struct At<'a, 's> {
    pub encoder: &'a mut Encoder<'s>,
    pub slot: &'s Slot,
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
            if self.slot.op == Op::$op && word.is_some_and(|(word, width)| self.encoder.writer.try_put(word, width)) {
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
        self.slot.form == Form::Any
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
        if self.slot.op == Op::F32 && self.encoder.writer.try_put(value.to_bits().into(), 32) {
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
        if self.slot.op == Op::Unit { Ok(()) } else { self.encoder.scalar(self.slot, Scalar::Unit) }
    }

    #[inline]
    fn serialize_unit_struct(self, _: &'static str) -> Result<()> {
        self.serialize_unit()
    }

    #[inline]
    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> Result<()> {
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
        let (slot, exit) = if slot.op == Op::Option && encoder.writer.try_put(1, 1) {
            (slot.child(encoder.slots, 1), Exit::NOTHING)
        } else {
            rarely();
            encoder.option(slot, true)?
        };
        value.serialize(At { encoder, slot })?;
        encoder.exit(exit)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_unit_variant(self, _: &'static str, index: u32, name: &'static str) -> Result<()> {
        self.encoder.unit_variant(self.slot, index, label(name), name)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        self.encoder.newtype_variant(self.slot, index, label(name), name, value)
    }

    #[inline]
    fn serialize_seq(self, len: Option<usize>) -> Result<Elements<'a, 's>> {
        let run = self.encoder.open_run(self.slot, len)?;
        Ok(Elements { encoder: self.encoder, run })
    }

    #[inline]
    fn collect_seq<I: IntoIterator<Item: Serialize>>(self, items: I) -> Result<()> {
        let items = items.into_iter();
        if is_hash_set_reference::<I>() && self.slot.form == Form::Any {
            return self.sorted_seq(items);
        }
        let len = Some(items.size_hint().0).filter(|&len| items.size_hint().1 == Some(len));
        if typeid::of::<I::Item>() == typeid::of::<&u8>()
            && len.is_some_and(|len| len > FEW_BYTES)
            && self.encoder.holds_bytes(self.slot)
        {
            return self.encoder.collect_bytes(self.slot, items);
        }
        match len.and_then(|len| Some((len, self.encoder.open_short(self.slot, len)?))) {
            Some((len, element)) => self.short_seq(element, items, len),
            None => self.other_seq(items, len),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_tuple(self, len: usize) -> Result<Fields<'a, 's>> {
        Fields::open(self, len, Style::Tuple)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_tuple_struct(self, _: &'static str, len: usize) -> Result<Fields<'a, 's>> {
        Fields::open(self, len, Style::TupleStruct)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_tuple_variant(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        len: usize,
    ) -> Result<VariantFields<'a, 's>> {
        VariantFields::open(self, (index, label(name), name), len, Style::TupleStruct)
    }

    #[inline]
    fn serialize_map(self, len: Option<usize>) -> Result<Entries<'a, 's>> {
        self.encoder.open_map(self.slot, len)?;
        Ok(Entries { frames: self.encoder.frame_count(), encoder: self.encoder })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_struct(self, _: &'static str, len: usize) -> Result<Fields<'a, 's>> {
        Fields::open(self, len, Style::Struct)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn serialize_struct_variant(
        self,
        _: &'static str,
        index: u32,
        name: &'static str,
        len: usize,
    ) -> Result<VariantFields<'a, 's>> {
        VariantFields::open(self, (index, label(name), name), len, Style::Struct)
    }
}

impl<'s> At<'_, 's> {
    /// The elements of a sequence of one block, whose length is written.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn short_seq(
        self,
        slot: &'s Slot,
        items: impl Iterator<Item: Serialize>,
        len: usize,
    ) -> Result<()> {
        let (encoder, mut count) = (self.encoder, 0);
        for item in items {
            item.serialize(At { encoder, slot }).map_err(|error| encoder.fail_at(error, count))?;
            count += 1;
        }
        if self.slot.op != Op::Seq {
            encoder.depth += 1;
        }
        if count == len as u64 { Ok(()) } else { Err(wrong_length(len as u64)) }
    }

    #[inline(never)]
    fn other_seq(self, items: impl Iterator<Item: Serialize>, len: Option<usize>) -> Result<()> {
        self.serialize_seq(len)?.extend_and_end(items)
    }

    /// A `Value` has no sets, so a hash set becomes a sequence in the order of its members' messages.
    fn sorted_seq(self, items: impl Iterator<Item: Serialize>) -> Result<()> {
        let Self { encoder, slot } = self;
        if slot.mode == Mode::Key {
            return Err(Error::stop());
        }
        let (any, depth) = (Slot::any(Mode::Final), encoder.depth);
        encoder.depth = depth.checked_sub(1).ok_or_else(too_deep)?;
        let mut messages = Vec::new();
        for (item, index) in items.zip(0..) {
            let written = encoder.apart(any, Vec::new(), &mut |at| item.serialize(at));
            let written = written.map_err(|e| encoder.fail_inside(e, Segment::Index(index)))?;
            let mut message = written.into_bytes();
            number_to_digits(&mut message, 0);
            messages.push(message);
        }
        encoder.depth = depth;
        messages.sort_unstable();
        let read = |message: &Vec<u8>| {
            with_number(message, |reader| {
                Decoder::new(encoder.shape, reader, depth - 1, Budget::UNLIMITED).read(any)
            })
        };
        let members: Vec<Value> = messages.iter().map(read).collect::<Result<_>>()?;
        members.serialize(At { encoder, slot })
    }
}

impl<'s> Encoder<'s> {
    // These keep the `Scalar` out of the inlined callers.
    #[inline(never)]
    fn integer(&mut self, slot: &'s Slot, int: Int, number: u64) -> Result<()> {
        if slot.op == Op::Any && !int.signed {
            return self
                .tag(slot, Tag::Unsigned)
                .map(|()| self.writer.put_narrow_integer(number, u64::MAX));
        }
        self.scalar(slot, Scalar::Int(Int { bits: int.bits.min(64), ..int }, number.into()))
    }

    #[inline(never)]
    fn boolean(&mut self, slot: &'s Slot, value: bool) -> Result<()> {
        self.scalar(slot, Scalar::Bool(value))
    }

    #[inline(never)]
    fn none(&mut self, slot: &'s Slot) -> Result<()> {
        let (_, exit) = self.option(slot, false)?;
        self.exit(exit)
    }

    #[inline(never)]
    fn float32(&mut self, slot: &'s Slot, bits: u32) -> Result<()> {
        self.scalar(slot, Scalar::F32(bits))
    }

    #[inline(never)]
    fn float64(&mut self, slot: &'s Slot, bits: u64) -> Result<()> {
        if slot.op == Op::Any {
            return self.tag(slot, Tag::F64).map(|()| self.writer.put_word(bits));
        }
        self.scalar(slot, Scalar::F64(bits))
    }

    #[inline(never)]
    fn unit_variant(
        &mut self,
        slot: &'s Slot,
        index: u32,
        label: u32,
        name: &'static str,
    ) -> Result<()> {
        match slot.form {
            Form::Any => self.text(slot, name),
            _ => self.newtype_variant(slot, index, label, name, &()),
        }
    }

    #[inline]
    fn newtype_variant<T: Serialize + ?Sized>(
        &mut self,
        slot: &'s Slot,
        index: u32,
        label: u32,
        name: &'static str,
        value: &T,
    ) -> Result<()> {
        let (slot, exit) = self.variant(slot, index, label, name)?;
        let written = value.serialize(At { encoder: self, slot });
        written.map_err(|error| self.fail_inside(error, Segment::name(name)))?;
        self.exit(exit)
    }
}
