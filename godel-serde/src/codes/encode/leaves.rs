//! Scalars, strings and byte strings, where the slot is not plainly theirs.

use godel_format::wire::integer_word;

use super::{Encoder, Event, Writable};
use crate::codes::tag::Tag;
use crate::ground::error::{Error, Result};
use crate::ground::scalar::Scalar;
use crate::shape::{Form, Int, Mode, Op, Slot};

impl<'s> Encoder<'s> {
    #[inline]
    pub fn scalar(&mut self, slot: &'s Slot, scalar: Scalar) -> Result<()> {
        match (slot.form, scalar) {
            (Form::Any, _) if self.has_sink() => self.tell(Event::Scalar(scalar)),
            (Form::Any, Scalar::Char(value)) => self.text(slot, value.encode_utf8(&mut [0; 4])),
            (Form::Any, _) => {
                self.tag(slot, scalar.tag()).map(|()| scalar.put_tagged(&mut self.writer))
            }
            (Form::Int(int), Scalar::Int(given, number))
                if given == (Int { nonzero: false, ..int }) =>
            {
                let rank = number.checked_sub(int.least()).ok_or_else(|| {
                    Error::mismatch("`Serialize` writes 0, which `Deserialize` refuses")
                })?;
                match slot.mode {
                    Mode::Key => self.integer_key(rank as u64)?,
                    _ => Scalar::Int(int, number).put(&mut self.writer),
                }
                Ok(())
            }
            (form, _) if form == scalar.form() => {
                scalar.put(&mut self.writer);
                Ok(())
            }
            _ if self.is_wrapped(slot) => self.some(slot, &scalar),
            _ => Err(self.unexpected(slot, scalar.form())),
        }
    }

    // These keep the `Scalar` out of the inlined callers.
    #[inline(never)]
    pub fn integer(&mut self, slot: &'s Slot, int: Int, number: u64) -> Result<()> {
        if slot.op == Op::Any {
            let is_negative = int.signed & (number & 1 == 1);
            let tag = if is_negative { Tag::Negative } else { Tag::Unsigned };
            // Small numbers have one word under either tag's bound.
            let word = integer_word(number >> u32::from(int.signed), u64::MAX);
            if word.is_some_and(|word| self.try_put_tagged(slot, tag, word)) {
                return Ok(());
            }
        }
        match slot.mode {
            Mode::Key if slot.form == Form::Int(int) => self.integer_key(number),
            _ => self.other_integer(slot, int, number),
        }
    }

    #[inline(never)]
    fn other_integer(&mut self, slot: &'s Slot, int: Int, number: u64) -> Result<()> {
        if slot.op == if int.signed { Op::I64 } else { Op::U64 } && int.bits == 64 {
            self.writer.put_narrow_integer(number, u64::MAX);
            return Ok(());
        }
        self.scalar(slot, Scalar::Int(Int { bits: int.bits.min(64), ..int }, number.into()))
    }

    #[inline(never)]
    pub fn boolean(&mut self, slot: &'s Slot, value: bool) -> Result<()> {
        if slot.op == Op::Any && self.try_put_tagged(slot, Tag::Bool, (value.into(), 1)) {
            return Ok(());
        }
        self.scalar(slot, Scalar::Bool(value))
    }

    #[inline(never)]
    pub fn float32(&mut self, slot: &'s Slot, bits: u32) -> Result<()> {
        self.scalar(slot, Scalar::F32(bits))
    }

    #[inline(never)]
    pub fn float64(&mut self, slot: &'s Slot, bits: u64) -> Result<()> {
        if slot.op == Op::Any {
            return self.tag(slot, Tag::F64).map(|()| self.writer.put_word(bits));
        }
        self.scalar(slot, Scalar::F64(bits))
    }

    /// `name` is a unit struct's.
    #[inline(never)]
    pub fn unit(&mut self, slot: &'s Slot, name: Option<&'static str>) -> Result<()> {
        match name {
            Some(name) if self.has_sink() => self.tell(Event::UnitStruct(name)),
            _ => self.scalar(slot, Scalar::Unit),
        }
    }

    #[inline(never)]
    pub fn text(&mut self, slot: &'s Slot, text: &str) -> Result<()> {
        if slot.op == Op::Any {
            return self.tag(slot, Tag::Text).map(|()| self.writer.put_text(text));
        }
        if let (Form::Text | Form::Any, Mode::Key) = (slot.form, slot.mode) {
            self.note_position(slot);
            return self.text_key(text);
        }
        self.other_text(slot, text)
    }

    #[inline(never)]
    fn other_text(&mut self, slot: &'s Slot, text: &str) -> Result<()> {
        match (slot.form, slot.mode) {
            (Form::Any, _) if self.has_sink() => return self.tell(Event::Text(text)),
            (Form::Any, Mode::Delimited | Mode::Final) => self.tag(slot, Tag::Text)?,
            (Form::Text, _) => {}
            _ if self.is_wrapped(slot) => return self.some(slot, &Text(text)),
            _ => return Err(self.unexpected(slot, Form::Text)),
        }
        match slot.is_final() {
            true => self.writer.put_final_text(text),
            false => self.writer.put_text(text),
        }
        Ok(())
    }

    /// Whether the slot's code is that of a byte string.
    #[inline]
    pub fn holds_bytes(&self, slot: &Slot) -> bool {
        slot.form == Form::Bytes
            || (slot.form == Form::Seq && slot.child(self.slots, 0).op == Op::U8)
    }

    pub fn bytes(&mut self, slot: &'s Slot, bytes: &[u8]) -> Result<()> {
        match slot.form {
            _ if self.has_sink() => return self.tell(Event::Bytes(bytes)),
            Form::Any => self.tag(slot, Tag::Bytes)?,
            _ if self.holds_bytes(slot) => {}
            Form::Seq | Form::Product => {
                let byte = |&byte: &u8| Scalar::Int(Int::new(8, false), byte.into());
                return self.sequence_of(slot, bytes.iter().map(byte));
            }
            _ if self.is_wrapped(slot) => return self.some(slot, &Bytes(bytes)),
            _ => return Err(self.unexpected(slot, Form::Bytes)),
        }
        match slot.is_final() {
            true => self.writer.put_final_bytes(bytes),
            false => self.writer.put_bytes(bytes),
        }
        Ok(())
    }
}

impl Writable for Scalar {
    fn write<'s>(&self, encoder: &mut Encoder<'s>, slot: &'s Slot) -> Result<()> {
        encoder.scalar(slot, *self)
    }
}

struct Bytes<'a>(&'a [u8]);

impl Writable for Bytes<'_> {
    fn write<'s>(&self, encoder: &mut Encoder<'s>, slot: &'s Slot) -> Result<()> {
        encoder.bytes(slot, self.0)
    }
}

pub(super) struct Text<'a>(pub &'a str);

impl Writable for Text<'_> {
    fn write<'s>(&self, encoder: &mut Encoder<'s>, slot: &'s Slot) -> Result<()> {
        encoder.text(slot, self.0)
    }
}
