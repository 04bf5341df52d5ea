//! serde's traits for the parts of a compound value.

use serde::Serialize;
use serde::ser::{
    SerializeMap, SerializeSeq, SerializeStruct, SerializeStructVariant, SerializeTuple,
    SerializeTupleStruct, SerializeTupleVariant,
};

use super::Encoder;
use super::choices::Exit;
use super::fields::Cursor;
use super::run::Run;
use super::serializer::At;
use crate::error::{Error, Result, Segment};
use crate::proof::is_just_text;
use crate::shape::{Slot, label};

/// A struct or a tuple. Its address is never taken, so that it can live in registers.
pub(super) struct Fields<'a, 's> {
    encoder: &'a mut Encoder<'s>,
    /// The fields that are due, as far as they need no bookkeeping.
    rest: &'s [Slot],
    cursor: Cursor<'s>,
    exit: Exit,
    variant: Option<&'static str>,
    index: usize,
}

#[cold]
fn in_variant(error: Error, variant: Option<&'static str>) -> Error {
    variant.into_iter().fold(error, |error, name| error.inside(Segment::Name(name)))
}

impl Encoder<'_> {
    #[cold]
    #[inline(never)]
    fn fail_in_field(
        &mut self,
        error: Error,
        name: &'static str,
        variant: Option<&'static str>,
    ) -> Error {
        in_variant(self.fail_inside(error, Segment::Name(name)), variant)
    }

    #[cold]
    #[inline(never)]
    fn fail_at(&mut self, error: Error, index: u64, variant: Option<&'static str>) -> Error {
        in_variant(self.fail_inside(error, Segment::Index(index.into())), variant)
    }
}

impl<'a, 's> Fields<'a, 's> {
    #[inline(always)]
    pub fn open(
        At { encoder, slot }: At<'a, 's>,
        len: usize,
        named: bool,
        variant: Option<(&'static str, Exit)>,
    ) -> Result<Self> {
        let (variant, outer) = (variant.map(|v| v.0), variant.map_or(Exit::NOTHING, |v| v.1));
        let opened = encoder.open_fields(slot, len, named);
        let (rest, cursor, exit) = opened.map_err(|error| in_variant(error, variant))?;
        Ok(Self { encoder, rest, cursor, exit: exit.and(outer), variant, index: 0 })
    }

    #[inline(always)]
    fn element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        let (index, variant) = (self.index as u64, self.variant);
        self.index += 1;
        let slot;
        (slot, self.rest) = match self.rest.split_first() {
            Some(next) => next,
            None => {
                let mut cursor = self.cursor;
                let next = self.encoder.next_field(&mut cursor, &[]);
                self.cursor = cursor;
                next.map_err(|error| self.encoder.fail_at(error, index, variant))?
            }
        };
        let written = value.serialize(At { encoder: self.encoder, slot });
        written.map_err(|error| self.encoder.fail_at(error, index, variant))
    }

    #[inline(always)]
    fn field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<()> {
        let (label, variant) = (label(name), self.variant);
        self.index += 1;
        let slot;
        (slot, self.rest) = match self.rest.split_first() {
            Some(next) if next.0.label == label => next,
            _ => {
                let mut cursor = self.cursor;
                if self.index == 1 && self.encoder.is_struct_tag(cursor, self.rest, name, value) {
                    self.cursor = cursor.without_tag();
                    return Ok(());
                }
                let next = self.encoder.named_field(&mut cursor, self.rest, (name, label));
                self.cursor = cursor;
                next.map_err(|error| in_variant(error, variant))?
            }
        };
        let written = value.serialize(At { encoder: self.encoder, slot });
        written.map_err(|error| self.encoder.fail_in_field(error, name, variant))
    }

    #[inline(always)]
    fn skip(&mut self, name: &'static str) -> Result<()> {
        let mut cursor = self.cursor;
        let rest = self.encoder.skip_field(&mut cursor, self.rest, (name, label(name)));
        (self.rest, self.cursor) = (rest.map_err(|error| in_variant(error, self.variant))?, cursor);
        Ok(())
    }

    #[inline(always)]
    fn close(self) -> Result<()> {
        if !self.cursor.is_done(self.rest) {
            let closed = self.encoder.close_short(self.cursor, self.rest);
            closed.map_err(|error| in_variant(error, self.variant))?;
        }
        self.encoder.exit(self.exit)
    }
}

impl<'s> Encoder<'s> {
    /// Whether this is the field that `#[serde(tag)]` adds to a struct: its name, which nothing reads.
    #[inline(never)]
    fn is_struct_tag<T: Serialize + ?Sized>(
        &self,
        cursor: Cursor<'s>,
        rest: &[Slot],
        name: &str,
        value: &T,
    ) -> bool {
        core::any::type_name::<T>() == "str"
            && self.may_be_struct_tag(cursor, rest, name)
            && is_just_text(value, self.shape.node_of(cursor.product).name)
    }
}

macro_rules! positional {
    ($($name:ident::$method:ident)*) => {$(
        impl $name for Fields<'_, '_> {
            type Ok = ();
            type Error = Error;

            #[inline(always)]
            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
                self.element(value)
            }

            #[inline(always)]
            fn end(self) -> Result<()> {
                self.close()
            }
        }
    )*};
}

positional! {
    SerializeTuple::serialize_element
    SerializeTupleStruct::serialize_field
    SerializeTupleVariant::serialize_field
}

macro_rules! named {
    ($($name:ident)*) => {$(
        impl $name for Fields<'_, '_> {
            type Ok = ();
            type Error = Error;

            #[inline(always)]
            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<()> {
                self.field(name, value)
            }

            #[inline(always)]
            fn skip_field(&mut self, name: &'static str) -> Result<()> {
                self.skip(name)
            }

            #[inline(always)]
            fn end(self) -> Result<()> {
                self.close()
            }
        }
    )*};
}

named!(SerializeStruct SerializeStructVariant);

pub(super) struct Elements<'a, 's> {
    pub encoder: &'a mut Encoder<'s>,
    pub run: Run<'s>,
}

impl Elements<'_, '_> {
    #[inline]
    pub fn extend_and_end(mut self, items: impl Iterator<Item: Serialize>) -> Result<()> {
        for item in items {
            self.serialize_element(&item)?;
        }
        self.end()
    }

    #[inline(never)]
    fn member<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.run.count_member();
        let written = self.encoder.key(&mut |at| value.serialize(at));
        written.map_err(|error| self.encoder.fail_at(error, self.run.count() - 1, None))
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
            granted.map_err(|error| self.encoder.fail_at(error, self.run.count(), None))?;
        }
        self.run.left -= 1;
        let written = value.serialize(At { encoder: self.encoder, slot: self.run.element });
        written.map_err(|error| self.encoder.fail_at(error, self.run.count() - 1, None))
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
        let written = self.encoder.key(&mut |at| key.serialize(at));
        written.map_err(|error| self.encoder.fail_inside(error, Segment::Name("<key>")))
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
