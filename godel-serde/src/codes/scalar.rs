//! The codes of scalars, in a typed position and in a `Value`.

use godel_format::wire::{BitReader, BitWriter};

use super::tag::Tag;
use crate::ground::form::{Form, Int};
use crate::ground::scalar::Scalar;

impl Scalar {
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
            Tag::Unsigned => {
                return Self::Int(Int::U64, reader.take_narrow_integer(u64::MAX).into());
            }
            Tag::Negative => {
                let below = reader.take_narrow_integer(Tag::NEGATIVE_MAX);
                return Self::Int(Int::I64, (2 * below + 1).into());
            }
            Tag::Bool => Form::Bool,
            Tag::F32 => Form::F32,
            Tag::F64 => Form::F64,
            Tag::U128 | Tag::I128 => Form::Int(Int::new(128, tag == Tag::I128)),
            _ => Form::Unit,
        };
        Self::take(reader, form).unwrap_or(Self::Unit)
    }
}
