//! serde's traits for the parts of a compound value.

use serde::Serialize;
use serde::ser::{
    SerializeMap, SerializeSeq, SerializeStruct, SerializeStructVariant, SerializeTuple,
    SerializeTupleStruct, SerializeTupleVariant,
};

use super::Encoder;
use super::choices::Exit;
use super::fields::Style;
use super::run::Run;
use super::serializer::At;
use crate::ground::error::{Error, Result, Segment};
use crate::ground::rarely;
use crate::learning::proof::is_just_text;
use crate::shape::{Op, Slot, label};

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

impl Encoder<'_> {
    #[cold]
    #[inline(never)]
    fn fail_in_field(&mut self, error: Error, name: &'static str) -> Error {
        self.fail_inside(error, Segment::name(name))
    }

    #[cold]
    #[inline(never)]
    pub(super) fn fail_at(&mut self, error: Error, index: u64) -> Error {
        self.fail_inside(error, Segment::Index(index.into()))
    }
}

impl<'a, 's> Fields<'a, 's> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(At { encoder, slot }: At<'a, 's>, len: usize, style: Style) -> Result<Self> {
        Ok(Self { rest: encoder.open_fields(slot, len, style)?, encoder, index: 0 })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let slot;
        (slot, self.rest) = match self.rest.split_first() {
            Some((slot, rest)) if slot.label != 0 => (Ok(slot), rest),
            _ => {
                rarely();
                (self.encoder.next_field(self.rest), after_first(self.rest))
            }
        };
        self.index += 1;
        let written = slot.and_then(|slot| value.serialize(At { encoder: self.encoder, slot }));
        written.map_err(|error| self.encoder.fail_at(error, self.index - 1))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn field<T: Serialize + ?Sized>(
        &mut self,
        name: &'static str,
        label: u32,
        value: &T,
    ) -> Result<()> {
        let slot;
        (slot, self.rest) = match self.rest.split_first() {
            Some(next) if next.0.label == label => next,
            _ => {
                rarely();
                if typeid::of::<T>() == typeid::of::<str>()
                    && self
                        .encoder
                        .struct_tag(self.rest, name)
                        .is_some_and(|tag| is_just_text(value, tag))
                {
                    return Ok(());
                }
                (self.encoder.named_field(self.rest, name)?, after_first(self.rest))
            }
        };
        let written = value.serialize(At { encoder: self.encoder, slot });
        written.map_err(|error| self.encoder.fail_in_field(error, name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip(&mut self, name: &'static str) -> Result<()> {
        self.encoder.skip_field(self.rest, name).map(|()| self.rest = after_first(self.rest))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self) -> Result<()> {
        if self.rest.first().is_some_and(|slot| slot.op == Op::End) {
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
    #[inline]
    pub fn open(
        At { encoder, slot }: At<'a, 's>,
        (index, label, name): (u32, u32, &'static str),
        len: usize,
        style: Style,
    ) -> Result<Self> {
        let (slot, exit) = encoder.variant(slot, index, label, name)?;
        let opened = encoder.open_fields(slot, len, style);
        let rest = opened.map_err(|error| encoder.fail_in_field(error, name))?;
        Ok(Self { fields: Fields { encoder, rest, index: 0 }, name, exit })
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
        label: u32,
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
        let closed = self.fields.close();
        self.named(closed)?;
        self.fields.encoder.exit(self.exit)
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
            self.field(name, label(name), value)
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
    pub run: Run<'s>,
}

impl Elements<'_, '_> {
    #[inline]
    pub fn extend_and_end(mut self, mut items: impl Iterator<Item: Serialize>) -> Result<()> {
        while let Some(item) = items.next() {
            self.serialize_element(&item)?;
            // The rest of the block, with the counter in a register.
            let (encoder, slot, mut left) = (&mut *self.encoder, self.run.element, self.run.left);
            let end = self.run.count() + left;
            while left > 0
                && let Some(item) = items.next()
            {
                left -= 1;
                item.serialize(At { encoder, slot })
                    .map_err(|error| encoder.fail_at(error, end - left - 1))?;
            }
            self.run.left = left;
            if left > 0 {
                break;
            }
        }
        self.end()
    }

    #[inline(never)]
    fn member<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.run.count_member();
        let written = self.encoder.key(value);
        written.map_err(|error| self.encoder.fail_at(error, self.run.count() - 1))
    }
}

impl SerializeSeq for Elements<'_, '_> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        if self.run.left == 0 {
            if self.run.is_set() {
                return self.member(value);
            }
            let granted = self.encoder.grant(&mut self.run);
            granted.map_err(|error| self.encoder.fail_at(error, self.run.count()))?;
        }
        self.run.left -= 1;
        let written = value.serialize(At { encoder: self.encoder, slot: self.run.element });
        written.map_err(|error| self.encoder.fail_at(error, self.run.count() - 1))
    }

    #[inline]
    fn end(mut self) -> Result<()> {
        self.encoder.close_run(&mut self.run)
    }
}

pub(super) struct Entries<'a, 's> {
    pub encoder: &'a mut Encoder<'s>,
    /// The frames that are open, this map's included.
    pub frames: usize,
}

impl SerializeMap for Entries<'_, '_> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        let written = self.encoder.key(key);
        written.map_err(|error| self.encoder.fail_inside(error, Segment::name("<key>")))
    }

    #[inline]
    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let written = match self.encoder.value_slot() {
            Ok(Some(slot)) => value.serialize(At { encoder: self.encoder, slot }),
            Ok(None) => self.encoder.last_value(&mut |at| value.serialize(at)),
            Err(error) => Err(error),
        };
        written.map_err(|error| self.encoder.fail_in_entry(error, self.frames))
    }

    #[inline]
    fn end(self) -> Result<()> {
        self.encoder.close_frame()
    }
}
