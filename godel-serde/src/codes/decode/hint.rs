//! What a type asked for, and so what its visitor may be given.

use serde::de::{Error as _, Expected, Unexpected};

use super::{Decoder, Opened};
use crate::ground::error::Error;
use crate::ground::scalar::Scalar;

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

/// A family of a visitor's methods.
#[derive(Clone, Copy)]
pub(crate) enum Visit {
    Scalar,
    /// Strings and byte strings.
    Text,
    Option,
    Seq,
    Map,
    Enum,
}

impl Hint {
    /// The hint whose discriminant this is: a const parameter cannot be an enum.
    pub const fn of(discriminant: u8) -> Self {
        use Hint::*;
        [Any, Option, Unit, Scalar, Char, Text, Bytes, Identifier, Seq, Map, Struct, Enum]
            [discriminant as usize]
    }

    /// Code for the other methods is not generated, which is most of the time that users' types take
    /// to compile.
    pub const fn allows(discriminant: u8, visit: Visit) -> bool {
        matches!(
            (Self::of(discriminant), visit),
            (Self::Any, _)
                | (Self::Unit | Self::Scalar | Self::Char | Self::Identifier, Visit::Scalar)
                | (Self::Char | Self::Text | Self::Bytes | Self::Identifier, Visit::Text)
                | (Self::Option, Visit::Option)
                | (Self::Bytes | Self::Seq | Self::Struct, Visit::Seq)
                | (Self::Map | Self::Struct, Visit::Map)
                | (Self::Enum, Visit::Enum)
        )
    }
}

/// [`Hint::allows`], worked out before code is generated.
macro_rules! allows {
    ($hint:ident, $visit:ident) => {
        const { Hint::allows($hint, $crate::codes::decode::Visit::$visit) }
    };
}

pub(crate) use allows;

impl Decoder<'_, '_, '_> {
    /// The error for a value of a kind that the type did not ask for.
    #[cold]
    pub(super) fn unexpected(&mut self, opened: Opened<'_>, expected: &dyn Expected) -> Error {
        let found = match opened {
            Opened::Scalar(Scalar::Unit) => Unexpected::Unit,
            Opened::Scalar(Scalar::Bool(value)) => Unexpected::Bool(value),
            Opened::Scalar(Scalar::Int(int, _)) if int.bits > 64 => {
                Unexpected::Other("a 128-bit integer")
            }
            Opened::Scalar(Scalar::Int(int, n)) if int.signed => {
                Unexpected::Signed(int.value(n) as i64)
            }
            Opened::Scalar(Scalar::Int(_, number)) => Unexpected::Unsigned(number as u64),
            Opened::Scalar(Scalar::F32(bits)) => Unexpected::Float(f32::from_bits(bits).into()),
            Opened::Scalar(Scalar::F64(bits)) => Unexpected::Float(f64::from_bits(bits)),
            Opened::Scalar(Scalar::Char(value)) => Unexpected::Char(value),
            Opened::Text(slot) => Unexpected::Str(self.text(slot)),
            Opened::Bytes(_) => Unexpected::Other("a byte string"),
            Opened::None | Opened::Some(_) => Unexpected::Option,
            Opened::Variant(_) => Unexpected::Enum,
            Opened::Items(..) => Unexpected::Seq,
            Opened::Entries(_) => Unexpected::Map,
        };
        Error::invalid_type(found, expected)
    }
}
