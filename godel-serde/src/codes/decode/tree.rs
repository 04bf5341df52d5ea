//! Reading a value as a `Tree` or a `Value`.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;

use super::{Decoder, Opened};
use crate::ground::error::Result;
use crate::ground::value::Value;
use crate::shape::{Form, Slot, Tree};

impl Tree {
    pub fn read<'s>(decoder: &mut Decoder<'_, 's, '_>, slot: &'s Slot) -> Result<Self> {
        if slot.form == Form::Any {
            return decoder.value(slot).map(Self::any);
        }
        decoder.check_inhabited(slot)?;
        decoder.room.take(2 * size_of::<Self>());
        decoder.room.check()?;
        let mut parts = Vec::new();
        let opened = decoder.walk(slot, &mut |decoder, part| {
            parts.push(Self::read(decoder, part)?);
            Ok(())
        })?;
        Ok(match opened {
            Opened::Scalar(scalar) => Self::Scalar(scalar),
            Opened::Text(slot) => match decoder.text(slot) {
                "" => Self::Text("".into()),
                text => Self::Text(Cow::Owned(text.into())),
            },
            Opened::Bytes(slot) => match decoder.bytes(slot) {
                [] => Self::Bytes(Cow::Borrowed(&[])),
                bytes => Self::Bytes(Cow::Owned(bytes.into())),
            },
            Opened::None => Self::variant(0, Self::UNIT),
            Opened::Some(payload) | Opened::Variant(payload) => {
                Self::variant(payload.part as usize, parts.swap_remove(0))
            }
            Opened::Items(..) | Opened::Entries(_) => Self::list(parts),
        })
    }
}

impl<'s> Decoder<'_, 's, '_> {
    /// Reads a slot of form any.
    pub fn value(&mut self, slot: &'s Slot) -> Result<Value> {
        self.room.take(2 * size_of::<Value>());
        self.room.check()?;
        let mut parts = Vec::new();
        let opened = self.walk(slot, &mut |decoder, part| {
            parts.push(decoder.value(part)?);
            Ok(())
        })?;
        Ok(match opened {
            Opened::Scalar(scalar) => scalar.into(),
            Opened::Text(slot) => self.text(slot).into(),
            Opened::Bytes(slot) => Value::Bytes(self.bytes(slot).into()),
            Opened::None => Value::None,
            Opened::Some(_) | Opened::Variant(_) => Value::Some(Box::new(parts.swap_remove(0))),
            Opened::Items(..) => Value::Seq(parts),
            Opened::Entries(_) => {
                let mut parts = parts.into_iter();
                Value::Map(core::iter::from_fn(|| parts.next().zip(parts.next())).collect())
            }
        })
    }
}
