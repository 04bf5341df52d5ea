//! Values of a fixed size, in a typed position and in a `Value`.

use godel_format::wire::{BitReader, BitWriter, unzigzag, zigzag};
use serde::de::{Error, Visitor};

use crate::ground::value::Tag;
use crate::shape::{Form, Int};

const U64: Int = Int::new(64, false);
const I64: Int = Int::new(64, true);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scalar {
    Unit,
    Bool(bool),
    /// An integer by its number.
    Int(Int, u128),
    /// A float by its bits.
    F32(u32),
    F64(u64),
    Char(char),
}

impl Scalar {
    pub fn form(self) -> Form {
        match self {
            Self::Unit => Form::Unit,
            Self::Bool(_) => Form::Bool,
            Self::Int(int, _) => Form::Int(int),
            Self::F32(_) => Form::F32,
            Self::F64(_) => Form::F64,
            Self::Char(_) => Form::Char,
        }
    }

    pub fn put(self, writer: &mut BitWriter) {
        match self {
            Self::Unit => {}
            Self::Bool(value) => writer.put_bit(value),
            Self::Int(int, number) if int.bits == 8 => {
                writer.put_truncated(number - int.least(), int.max_rank());
            }
            Self::Int(int, number) => writer.put_integer(number - int.least(), int.max_rank()),
            Self::F32(bits) => writer.put(bits.into(), 32),
            Self::F64(bits) => writer.put_word(bits),
            Self::Char(value) => writer.put_char(value),
        }
    }

    /// `None`, with nothing read, if the form is not a scalar's.
    #[inline]
    pub fn take(reader: &mut BitReader<'_>, form: Form) -> Option<Self> {
        Some(match form {
            Form::Unit => Self::Unit,
            Form::Bool => Self::Bool(reader.take_bit()),
            Form::Int(int) if int.bits == 8 => {
                Self::Int(int, int.least() + reader.take_truncated(int.max_rank()))
            }
            Form::Int(int) => Self::Int(int, int.least() + reader.take_integer(int.max_rank())),
            Form::F32 => Self::F32(reader.take(32) as u32),
            Form::F64 => Self::F64(reader.take_word()),
            Form::Char => Self::Char(reader.take_char()),
            _ => return None,
        })
    }

    /// Its tag in a `Value`, where a `char` is a string.
    #[inline]
    pub fn tag(self) -> Tag {
        match self {
            Self::Unit => Tag::Unit,
            Self::Bool(_) => Tag::Bool,
            Self::Int(Int { bits: 128, signed: false, .. }, _) => Tag::U128,
            Self::Int(Int { bits: 128, .. }, _) => Tag::I128,
            Self::Int(int, number) if int.signed && number % 2 == 1 => Tag::Negative,
            Self::Int(..) => Tag::Unsigned,
            Self::F32(_) => Tag::F32,
            Self::F64(_) => Tag::F64,
            Self::Char(_) => Tag::Text,
        }
    }

    /// Writes what follows its tag.
    #[inline]
    pub fn put_tagged(self, writer: &mut BitWriter) {
        match (self.tag(), self) {
            (Tag::Unsigned, Self::Int(int, number)) => {
                writer.put_narrow_integer(int.value(number) as u64, u64::MAX);
            }
            (Tag::Negative, Self::Int(_, number)) => {
                writer.put_narrow_integer(number as u64 / 2, Tag::NEGATIVE_MAX);
            }
            _ => self.put(writer),
        }
    }

    /// Reads what follows a finite tag; `None` is read as unit.
    #[inline]
    pub fn take_tagged(reader: &mut BitReader<'_>, tag: Tag) -> Self {
        let form = match tag {
            Tag::Unsigned => return Self::Int(U64, reader.take_narrow_integer(u64::MAX).into()),
            Tag::Negative => {
                let below = reader.take_narrow_integer(Tag::NEGATIVE_MAX);
                return Self::Int(I64, (2 * below + 1).into());
            }
            Tag::Bool => Form::Bool,
            Tag::F32 => Form::F32,
            Tag::F64 => Form::F64,
            Tag::U128 | Tag::I128 => Form::Int(Int::new(128, tag == Tag::I128)),
            _ => Form::Unit,
        };
        Self::take(reader, form).unwrap_or(Self::Unit)
    }

    /// A 128-bit integer as a 64-bit one if it fits, since few visitors take the former.
    pub fn narrowed(self) -> Self {
        match self {
            Self::Int(int @ Int { bits: 128, .. }, number) if number >> 127 == 0 => {
                let value = int.value(number);
                match (u64::try_from(value), i64::try_from(value)) {
                    (Ok(value), _) => Self::Int(U64, value.into()),
                    (_, Ok(_)) => Self::Int(I64, zigzag(value)),
                    _ => self,
                }
            }
            _ => self,
        }
    }

    pub fn visit<'de, V: Visitor<'de>, E: Error>(self, visitor: V) -> Result<V::Value, E> {
        match self {
            Self::Unit => visitor.visit_unit(),
            Self::Bool(value) => visitor.visit_bool(value),
            Self::Int(Int { bits, signed: false, .. }, number) => match bits {
                8 => visitor.visit_u8(number as u8),
                16 => visitor.visit_u16(number as u16),
                32 => visitor.visit_u32(number as u32),
                64 => visitor.visit_u64(number as u64),
                _ => visitor.visit_u128(number),
            },
            Self::Int(Int { bits, .. }, number) => match bits {
                8 => visitor.visit_i8(unzigzag(number) as i8),
                16 => visitor.visit_i16(unzigzag(number) as i16),
                32 => visitor.visit_i32(unzigzag(number) as i32),
                64 => visitor.visit_i64(unzigzag(number) as i64),
                _ => visitor.visit_i128(unzigzag(number)),
            },
            Self::F32(bits) => visitor.visit_f32(f32::from_bits(bits)),
            Self::F64(bits) => visitor.visit_f64(f64::from_bits(bits)),
            Self::Char(value) => visitor.visit_char(value),
        }
    }
}
