//! A `Value` has no sets, so a hash set becomes a sequence in the order of its members' messages.

use alloc::vec::Vec;

use godel_format::wire::{number_to_digits, with_number, zigzag};

use super::{Encoder, Writable};
use crate::codes::decode::Decoder;
use crate::ground::error::Result;
use crate::ground::limits::{Allowance, too_deep};
use crate::ground::scalar::Scalar;
use crate::ground::value::Value;
use crate::shape::{Int, Mode, Slot};

impl<'s> Encoder<'s> {
    /// Keeps a member's message until the set ends.
    pub(super) fn gather(&mut self, member: &dyn Writable) -> Result<()> {
        self.depth = self.depth.checked_sub(1).ok_or_else(too_deep)?;
        let mut message = self.apart(Slot::any(Mode::Final), Vec::new(), member)?.into_bytes();
        self.depth += 1;
        number_to_digits(&mut message, 0);
        self.maps().members.push(message);
        Ok(())
    }

    /// Writes the latest `count` members.
    pub(super) fn put_gathered(&mut self, slot: &'s Slot, count: usize) -> Result<()> {
        let gathered = &mut self.maps().members;
        let mut messages = gathered.split_off(gathered.len() - count);
        messages.sort_unstable();
        let read = |message: &Vec<u8>| {
            with_number(message, |reader| {
                let mut decoder =
                    Decoder::new(self.shape, reader, self.depth - 1, Allowance::UNLIMITED);
                decoder.value(Slot::any(Mode::Final))
            })
        };
        let members: Vec<Value> = messages.iter().map(read).collect::<Result<_>>()?;
        self.sequence_of(slot, members.iter().map(Plainly))
    }
}

/// A `Value` that is written without serde.
struct Plainly<'a>(&'a Value);

impl Writable for Plainly<'_> {
    fn write<'s>(&self, encoder: &mut Encoder<'s>, slot: &'s Slot) -> Result<()> {
        let scalar = match self.0 {
            Value::None => return encoder.none(slot),
            Value::Some(inner) => return encoder.some(slot, &Plainly(inner)),
            Value::String(text) => return encoder.text(slot, text),
            Value::Bytes(bytes) => return encoder.bytes(slot, bytes),
            Value::Seq(items) => return encoder.sequence_of(slot, items.iter().map(Plainly)),
            Value::Map(entries) => {
                let frames = encoder.open_entries(slot, Some(entries.len()), "")?;
                for (key, value) in entries {
                    encoder.key(&Plainly(key))?;
                    encoder.value(&Plainly(value), frames)?;
                }
                return encoder.close_frame();
            }
            Value::Unit => Scalar::Unit,
            &Value::Bool(value) => Scalar::Bool(value),
            &Value::Integer(value) => match value.as_u64() {
                Some(value) => Scalar::Int(Int::U64, value.into()),
                None => Scalar::Int(Int::I64, zigzag(value.into())),
            },
            &Value::U128(value) => Scalar::Int(Int::new(128, false), value),
            &Value::I128(value) => Scalar::Int(Int::new(128, true), zigzag(value)),
            Value::F32(value) => Scalar::F32(value.to_bits()),
            Value::F64(value) => Scalar::F64(value.to_bits()),
        };
        encoder.scalar(slot, scalar)
    }
}
