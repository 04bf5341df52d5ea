//! serde's traits for the parts of a compound value.

use core::mem;

use serde::Serialize;
use serde::ser::{
    SerializeMap, SerializeSeq, SerializeStruct, SerializeStructVariant, SerializeTuple,
    SerializeTupleStruct, SerializeTupleVariant,
};

use super::At;
use crate::codes::encode::{Encoder, Exit, Head, Sequence};
use crate::ground::error::{Error, Result};
use crate::ground::rarely;
use crate::shape::{Hook, Label, Slot};

/// A struct or a tuple. Its address is never taken, so that it can live in registers.
pub(super) struct Fields<'a, 's> {
    encoder: &'a mut Encoder<'s>,
    rest: &'s [Slot],
    index: u64,
}

#[inline(never)]
fn after_first(slots: &[Slot]) -> &[Slot] {
    slots.get(1..).unwrap_or(slots)
}

impl<'a, 's> Fields<'a, 's> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(At { encoder, slot }: At<'a, 's>, len: usize, head: Head) -> Result<Self> {
        if encoder.is_open_product(slot, matches!(head, Head::TupleStruct(_))) {
            return Ok(Self { rest: slot.fields(encoder.slots), encoder, index: 0 });
        }
        rarely();
        Ok(Self { rest: encoder.open_fields(slot, len, &{ head })?, encoder, index: 0 })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let (due, index) = (self.rest, self.index);
        self.index += 1;
        if let [slot @ Slot { hook: Hook::None, .. }, rest @ ..] = due {
            self.rest = rest;
            return match value.serialize(At { encoder: self.encoder, slot }) {
                Ok(()) => Ok(()),
                Err(error) => Err(self.encoder.fail_at(error, index)),
            };
        }
        rarely();
        self.rest = after_first(due);
        self.encoder.element(due, index, &{ value })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        label: Label,
        value: &T,
    ) -> Result<()> {
        if let [slot, rest @ ..] = self.rest
            && self.encoder.is_shortcut(slot, label, name)
        {
            self.rest = rest;
            return match value.serialize(At { encoder: self.encoder, slot }) {
                Ok(()) => Ok(()),
                Err(error) => Err(self.encoder.fail_in_field(error, name)),
            };
        }
        rarely();
        self.rest = self.encoder.field(self.rest, name, &{ value })?;
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip(&mut self, name: &'static str) -> Result<()> {
        self.encoder.skip_field(self.rest, name).map(|()| self.rest = after_first(self.rest))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) -> Result<()> {
        if let [Slot { hook: Hook::End, .. }, ..] = self.rest {
            return Ok(());
        }
        rarely();
        self.encoder.close_fields(self.rest)
    }
}

/// The content of a tuple variant or a struct variant.
pub(super) struct VariantFields<'a, 's> {
    fields: Fields<'a, 's>,
    name: &'static str,
    exit: Exit,
}

// An enum's variants are all in one function, so little is forced inline here: with hundreds of
// variants that function would take minutes to compile.
impl<'a, 's> VariantFields<'a, 's> {
    /// It is put together here, so that it need not be copied out of a result in memory.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(
        At { encoder, slot }: At<'a, 's>,
        index: u32,
        name: &'static str,
        len: usize,
        head: &Head,
    ) -> Result<Self> {
        match encoder.open_variant(slot, index, name, len, head) {
            Ok((rest, exit)) => Ok(Self { fields: Fields { encoder, rest, index: 0 }, name, exit }),
            Err(error) => Err(error),
        }
    }

    #[inline]
    fn named(&mut self, outcome: Result<()>) -> Result<()> {
        outcome.map_err(|error| self.fields.encoder.fail_in_field(error, self.name))
    }

    #[inline]
    fn element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let written = self.fields.element(value);
        self.named(written)
    }

    #[inline]
    fn field<T: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        label: Label,
        value: &T,
    ) -> Result<()> {
        let written = self.fields.field(name, label, value);
        self.named(written)
    }

    fn skip(&mut self, name: &'static str) -> Result<()> {
        let written = self.fields.skip(name);
        self.named(written)
    }

    #[inline]
    fn close(&mut self) -> Result<()> {
        let Fields { encoder, rest, .. } = &mut self.fields;
        if let ([Slot { hook: Hook::End, .. }, ..], false) = (*rest, self.exit.has_frame) {
            encoder.depth += u32::from(self.exit.levels);
            return Ok(());
        }
        rarely();
        encoder.close_variant(rest, self.name, self.exit)
    }
}

macro_rules! compounds {
    ($($name:ident for $type:ident { $($methods:tt)* })*) => {$(
        impl $name for $type<'_, '_> {
            type Ok = ();
            type Error = Error;

            compounds!(@ $($methods)*);

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn end(mut self) -> Result<()> {
                self.close()
            }
        }
    )*};
    (@ positional $method:ident) => {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
            self.element(value)
        }
    };
    (@ named) => {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<()> {
            self.field(name, Label::of(name), value)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn skip_field(&mut self, name: &'static str) -> Result<()> {
            self.skip(name)
        }
    };
}

compounds! {
    SerializeTuple for Fields { positional serialize_element }
    SerializeTupleStruct for Fields { positional serialize_field }
    SerializeTupleVariant for VariantFields { positional serialize_field }
    SerializeStruct for Fields { named }
    SerializeStructVariant for VariantFields { named }
}

pub(super) struct Elements<'a, 's> {
    pub encoder: &'a mut Encoder<'s>,
    pub sequence: Sequence<'s>,
}

impl Elements<'_, '_> {
    /// Writes a whole sequence that is not one short block.
    #[inline(never)]
    pub fn collect(
        At { encoder, slot }: At<'_, '_>,
        items: impl Iterator<Item: Serialize>,
        len: Option<usize>,
        collection: &'static str,
    ) -> Result<()> {
        let sequence = &mut encoder.open_sequence(slot, len, collection)?;
        // What is granted, in a register.
        let (mut left, is_deep) = (0, encoder.stack.is_low());
        for item in items {
            if left > 0 {
                left -= 1;
            } else if !is_deep && encoder.quick_element(sequence) {
                left = mem::take(&mut sequence.left);
            } else {
                encoder.other_element(sequence, &&{ item })?;
                continue;
            }
            if let Err(error) = item.serialize(At { encoder, slot: sequence.element }) {
                return Err(encoder.fail_at(error, sequence.count() - left - 1));
            }
        }
        sequence.left += left;
        encoder.close_sequence(sequence)
    }
}

impl SerializeSeq for Elements<'_, '_> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let Self { encoder, sequence } = self;
        if encoder.stack.is_low() || !encoder.quick_element(sequence) {
            return encoder.other_element(sequence, &{ value });
        }
        match value.serialize(At { encoder, slot: sequence.element }) {
            Ok(()) => Ok(()),
            Err(error) => Err(encoder.fail_at(error, sequence.count() - 1)),
        }
    }

    #[inline]
    fn end(mut self) -> Result<()> {
        self.encoder.close_sequence(&mut self.sequence)
    }
}

pub(super) struct Entries<'a, 's> {
    encoder: &'a mut Encoder<'s>,
    /// The frames that are open, this map's included.
    frames: usize,
    /// The slots of a key and a value, as long as entries come whole.
    quick: Option<(&'s Slot, &'s Slot)>,
}

impl<'a, 's> Entries<'a, 's> {
    #[inline]
    pub fn open(at: At<'a, 's>, len: Option<usize>, collection: &'static str) -> Result<Self> {
        let frames = at.encoder.open_entries(at.slot, len, collection)?;
        Ok(Self { frames, quick: at.encoder.quick_entries(), encoder: at.encoder })
    }
}

impl SerializeMap for Entries<'_, '_> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        self.quick = None;
        self.encoder.key(&{ key }).map_err(|error| self.encoder.fail_in_field(error, "<key>"))
    }

    #[inline]
    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.encoder.value(&{ value }, self.frames)
    }

    #[inline]
    fn serialize_entry<K: Serialize + ?Sized, V: Serialize + ?Sized>(
        &mut self,
        key: &K,
        value: &V,
    ) -> Result<()> {
        let Some((key_slot, slot)) = self.quick else {
            self.serialize_key(key)?;
            return self.serialize_value(value);
        };
        if let Err(error) = key.serialize(At { encoder: self.encoder, slot: key_slot }) {
            let written = self.encoder.key_again(error, key_slot, &{ key });
            written.map_err(|error| self.encoder.fail_in_field(error, "<key>"))?;
        }
        match value.serialize(At { encoder: self.encoder, slot }) {
            Ok(()) => Ok(()),
            Err(error) => Err(self.encoder.fail_in_entry(error, self.frames)),
        }
    }

    #[inline]
    fn end(self) -> Result<()> {
        self.encoder.close_frame()
    }
}
