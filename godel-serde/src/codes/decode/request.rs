//! What a type asks for, and what it can be given, without its Rust type.

use alloc::string::String;
use alloc::vec::Vec;
use core::any::TypeId;
use core::cmp::Ordering;
use core::marker::PhantomData;

use serde::de::{Error as _, Expected, Unexpected};

use super::entries::Entries;
use super::parts::Parts;
use super::{Decoder, utf8};
use crate::ground::error::{Error, Result};
use crate::ground::scalar::Scalar;
use crate::shape::{Form, Slot};

/// A call of a `Deserializer`'s method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Call {
    Leaf(Form),
    Identifier,
    Option,
    Seq,
    Map,
    Tuple(&'static str, usize),
    Struct(&'static str, Listed),
    Enum(&'static str, Listed),
    /// A newtype that is not passed through.
    Newtype,
}

/// The names that a struct or an enum lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Listed(pub &'static [&'static str]);

impl Ord for Listed {
    fn cmp(&self, other: &Self) -> Ordering {
        // A recursive enum is met once for each of its variants, which would take quadratic time.
        if core::ptr::eq(self.0, other.0) { Ordering::Equal } else { self.0.cmp(other.0) }
    }
}

impl PartialOrd for Listed {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A typed position gives what its shape has. A `Value` adapts to the hint as JSON would.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hint {
    Any,
    Option,
    Unit,
    /// A number or a boolean.
    Scalar,
    Char,
    Text,
    Bytes,
    Identifier,
    Seq,
    Map,
    Struct,
    Enum,
}

impl Call {
    #[inline]
    pub fn hint(&self) -> Hint {
        match self {
            Self::Leaf(Form::Any) => Hint::Any,
            Self::Leaf(Form::Unit) => Hint::Unit,
            Self::Leaf(Form::Char) => Hint::Char,
            Self::Leaf(Form::Text) => Hint::Text,
            Self::Leaf(Form::Bytes) => Hint::Bytes,
            Self::Leaf(_) => Hint::Scalar,
            Self::Identifier => Hint::Identifier,
            Self::Option => Hint::Option,
            Self::Seq | Self::Tuple(..) => Hint::Seq,
            Self::Map | Self::Newtype => Hint::Map,
            Self::Struct(..) => Hint::Struct,
            Self::Enum(..) => Hint::Enum,
        }
    }
}

/// A visitor whose type is hidden. It keeps the value that it makes.
pub(crate) trait Receiver<'de> {
    fn receive(&mut self, given: Given<'_, '_, '_, 'de>) -> Result<()>;

    fn visitor_type(&self) -> VisitorType;
}

#[derive(Clone, Copy)]
pub(crate) struct VisitorType {
    pub id: TypeId,
    /// The [`SeedType`] of a place that holds just what the visitor makes.
    pub seed: TypeId,
    /// The same for an option of that, if it asked for anything.
    pub optional: TypeId,
    /// The name of what it makes, if it asked for an option, a collection or anything.
    pub product: &'static str,
}

macro_rules! makes_any {
    ($visitor:expr, $($type:ty)*) => { $($visitor.makes::<$type>())||* };
}

impl VisitorType {
    pub fn makes<T>(&self) -> bool {
        self.seed == typeid::of::<PhantomData<T>>()
    }

    /// Whether it makes one of Rust's own leaves, and so converts nothing.
    pub fn makes_primitive(&self) -> bool {
        makes_any!(self, () bool char f32 f64 u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize String &str &[u8])
    }

    pub fn makes_nonzero(&self) -> bool {
        use core::num::*;
        makes_any!(self, NonZeroU8 NonZeroU16 NonZeroU32 NonZeroU64 NonZeroU128 NonZeroUsize)
            || makes_any!(self, NonZeroI8 NonZeroI16 NonZeroI32 NonZeroI64 NonZeroI128 NonZeroIsize)
    }
}

/// The type of the `DeserializeSeed` that reads a part.
pub(crate) type SeedType = fn() -> TypeId;

/// A string or a byte string, and how long it lives.
pub(crate) enum Lent<'a, 'de, T: ?Sized> {
    Briefly(&'a T),
    Borrowed(&'de T),
    /// The visitor may take the buffer.
    Buffer(&'a mut Vec<u8>),
}

/// What a visitor is given. A compound value's parts are still to be read from the decoder.
pub(crate) enum Given<'a, 'r, 's, 'de> {
    Scalar(Scalar),
    Text(Lent<'a, 'de, str>),
    Bytes(Lent<'a, 'de, [u8]>),
    None,
    Some(&'a mut Decoder<'r, 's, 'de>, &'s Slot),
    Seq(&'a mut Decoder<'r, 's, 'de>, &'a mut Parts<'s>),
    Map(&'a mut Decoder<'r, 's, 'de>, &'a mut Entries<'s>),
    /// By its payload and the decoder's `index`, or `Slot::PENDING`.
    Variant(&'a mut Decoder<'r, 's, 'de>, &'s Slot),
    /// Something that the call did not ask for.
    Unwanted(Unexpected<'a>),
}

impl<'de> Given<'_, '_, '_, 'de> {
    /// Hands it over if the hint allows that, and otherwise has the receiver refuse it.
    #[inline(always)]
    pub fn give(self, hint: Hint, receiver: &mut dyn Receiver<'de>) -> Result<()> {
        use Hint::*;
        let is_wanted = match self {
            Self::Scalar(_) => matches!(hint, Any | Unit | Scalar | Char | Identifier),
            Self::Text(_) | Self::Bytes(_) => {
                matches!(hint, Any | Char | Text | Bytes | Identifier)
            }
            // No receiver takes the others unasked.
            _ => true,
        };
        if is_wanted {
            receiver.receive(self)
        } else {
            receiver.receive(Given::Unwanted(self.found()))
        }
    }

    /// The error for a visitor that does not take it.
    #[cold]
    pub fn refuse(self, visitor: &dyn Expected) -> Error {
        Error::invalid_type(self.found(), visitor)
    }

    #[cold]
    pub fn found(&self) -> Unexpected<'_> {
        match self {
            Self::Scalar(scalar) => scalar.unexpected(),
            Self::Text(Lent::Briefly(text)) => Unexpected::Str(text),
            Self::Text(Lent::Borrowed(text)) => Unexpected::Str(text),
            Self::Text(Lent::Buffer(text)) => Unexpected::Str(utf8(text)),
            Self::Bytes(_) => Unexpected::Other("a byte string"),
            Self::None | Self::Some(..) => Unexpected::Option,
            Self::Seq(..) => Unexpected::Seq,
            Self::Map(..) => Unexpected::Map,
            Self::Variant(..) => Unexpected::Enum,
            Self::Unwanted(found) => *found,
        }
    }
}
