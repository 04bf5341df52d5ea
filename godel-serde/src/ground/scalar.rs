//! Values of a fixed size.

use godel_format::wire::{unzigzag, zigzag};
use serde::de::{Error, Unexpected, Visitor};
use serde::{Serialize, Serializer};

use super::form::{Form, Int};
use super::value::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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

    /// A 128-bit integer as a 64-bit one if it fits, since few visitors take the former.
    pub fn narrowed(self) -> Self {
        match self {
            Self::Int(int @ Int { bits: 128, .. }, number) if number >> 127 == 0 => {
                let value = int.value(number);
                match (u64::try_from(value), i64::try_from(value)) {
                    (Ok(value), _) => Self::Int(Int::U64, value.into()),
                    (_, Ok(_)) => Self::Int(Int::I64, zigzag(value)),
                    _ => self,
                }
            }
            _ => self,
        }
    }

    /// What an error calls it.
    pub fn unexpected(self) -> Unexpected<'static> {
        match self {
            Self::Unit => Unexpected::Unit,
            Self::Bool(value) => Unexpected::Bool(value),
            Self::Int(int, _) if int.bits > 64 => Unexpected::Other("a 128-bit integer"),
            Self::Int(int, number) if int.signed => Unexpected::Signed(int.value(number) as i64),
            Self::Int(_, number) => Unexpected::Unsigned(number as u64),
            Self::F32(bits) => Unexpected::Float(f32::from_bits(bits).into()),
            Self::F64(bits) => Unexpected::Float(f64::from_bits(bits)),
            Self::Char(value) => Unexpected::Char(value),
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

impl Serialize for Scalar {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Unit => serializer.serialize_unit(),
            Self::Bool(value) => serializer.serialize_bool(value),
            Self::Int(Int { bits, signed: false, .. }, number) => match bits {
                8 => serializer.serialize_u8(number as u8),
                16 => serializer.serialize_u16(number as u16),
                32 => serializer.serialize_u32(number as u32),
                64 => serializer.serialize_u64(number as u64),
                _ => serializer.serialize_u128(number),
            },
            Self::Int(Int { bits, .. }, number) => match bits {
                8 => serializer.serialize_i8(unzigzag(number) as i8),
                16 => serializer.serialize_i16(unzigzag(number) as i16),
                32 => serializer.serialize_i32(unzigzag(number) as i32),
                64 => serializer.serialize_i64(unzigzag(number) as i64),
                _ => serializer.serialize_i128(unzigzag(number)),
            },
            Self::F32(bits) => serializer.serialize_f32(f32::from_bits(bits)),
            Self::F64(bits) => serializer.serialize_f64(f64::from_bits(bits)),
            Self::Char(value) => serializer.serialize_char(value),
        }
    }
}

impl From<Scalar> for Value {
    fn from(scalar: Scalar) -> Self {
        match scalar {
            Scalar::Unit => Self::Unit,
            Scalar::Bool(value) => value.into(),
            Scalar::Int(Int { bits: 128, signed: false, .. }, number) => Self::U128(number),
            Scalar::Int(Int { bits: 128, .. }, number) => Self::I128(unzigzag(number)),
            Scalar::Int(Int { signed: false, .. }, number) => (number as u64).into(),
            Scalar::Int(_, number) => (unzigzag(number) as i64).into(),
            Scalar::F32(bits) => f32::from_bits(bits).into(),
            Scalar::F64(bits) => f64::from_bits(bits).into(),
            Scalar::Char(value) => Self::String(value.into()),
        }
    }
}
