//! Slices of bytes, which serde hands over one byte at a time.

use alloc::vec::Vec;
use core::fmt::{self, Display};

use serde::ser::Impossible;
use serde::{Serialize, Serializer};

use super::Encoder;
use crate::ground::error::Result;
use crate::shape::{Form, Op, Slot};

/// The most that is gathered on the stack.
const SHORT: usize = 512;

impl<'s> Encoder<'s> {
    #[inline]
    pub(super) fn holds_bytes(&self, slot: &Slot) -> bool {
        slot.form == Form::Bytes
            || (slot.form == Form::Seq && slot.child(self.slots, 0).op == Op::U8)
    }

    /// Gathers the items, which are `&u8`. The compiler turns that into a copy.
    #[inline(never)]
    pub(super) fn collect_bytes(
        &mut self,
        slot: &'s Slot,
        items: impl Iterator<Item: Serialize>,
    ) -> Result<()> {
        let mut bytes = smallvec::SmallVec::<[u8; SHORT]>::new();
        let items = items.map(|item| item.serialize(Byte).unwrap_or(0));
        if items.size_hint().0 > SHORT {
            return self.bytes(slot, &Vec::from_iter(items));
        }
        bytes.extend(items);
        self.bytes(slot, &bytes)
    }
}

/// Takes a `u8` and nothing else.
struct Byte;

#[derive(Debug)]
struct NoByte;

impl Display for NoByte {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("not a byte")
    }
}

impl core::error::Error for NoByte {}

impl serde::ser::Error for NoByte {
    fn custom<T: Display>(_: T) -> Self {
        Self
    }
}

type Name = &'static str;
type Compound = Impossible<u8, NoByte>;

macro_rules! refuse {
    ($ok:ty: $($method:ident $(<$generic:ident>)? ($($arg:ty),*))*) => {$(
        fn $method $(<$generic: Serialize + ?Sized>)? (self $(, _: $arg)*) -> Result<$ok, NoByte> {
            Err(NoByte)
        }
    )*};
}

impl Serializer for Byte {
    type Ok = u8;
    type Error = NoByte;
    type SerializeSeq = Compound;
    type SerializeTuple = Compound;
    type SerializeTupleStruct = Compound;
    type SerializeTupleVariant = Compound;
    type SerializeMap = Compound;
    type SerializeStruct = Compound;
    type SerializeStructVariant = Compound;

    #[inline(always)]
    fn serialize_u8(self, byte: u8) -> Result<u8, NoByte> {
        Ok(byte)
    }

    refuse! { u8:
        serialize_bool(bool) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64)
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64)
        serialize_f32(f32) serialize_f64(f64) serialize_char(char) serialize_str(&str)
        serialize_bytes(&[u8]) serialize_none() serialize_some<T>(&T) serialize_unit()
        serialize_unit_struct(Name) serialize_unit_variant(Name, u32, Name)
        serialize_newtype_struct<T>(Name, &T) serialize_newtype_variant<T>(Name, u32, Name, &T)
    }

    refuse! { Compound:
        serialize_seq(Option<usize>) serialize_map(Option<usize>) serialize_tuple(usize)
        serialize_tuple_struct(Name, usize) serialize_tuple_variant(Name, u32, Name, usize)
        serialize_struct(Name, usize) serialize_struct_variant(Name, u32, Name, usize)
    }
}
