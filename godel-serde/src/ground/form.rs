//! The kinds of value that a place can hold.

use core::fmt::{self, Display};

use godel_format::wire::unzigzag;

/// An integer type. Its values go by *number*: themselves, or their zigzag if signed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Int {
    pub bits: u8,
    pub signed: bool,
    pub nonzero: bool,
}

impl Int {
    pub const U32: Self = Self::new(32, false);
    pub const U64: Self = Self::new(64, false);
    pub const I64: Self = Self::new(64, true);

    pub const fn new(bits: u8, signed: bool) -> Self {
        Self { bits, signed, nonzero: false }
    }

    /// The number of the least value. A value's rank is its number less this.
    #[inline]
    pub const fn least(self) -> u128 {
        self.nonzero as u128
    }

    #[inline]
    pub const fn greatest(self) -> u128 {
        u128::MAX >> (128 - self.bits)
    }

    #[inline]
    pub const fn max_rank(self) -> u128 {
        self.greatest() - self.least()
    }

    /// The value of a number below 2^127.
    pub const fn value(self, number: u128) -> i128 {
        if self.signed { unzigzag(number) } else { number as i128 }
    }
}

impl Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let nonzero = if self.nonzero { "nonzero " } else { "" };
        write!(f, "{nonzero}{}{}", if self.signed { 'i' } else { 'u' }, self.bits)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub(crate) enum Form {
    Unit,
    Bool,
    Int(Int),
    F32,
    F64,
    Char,
    Text,
    Bytes,
    /// A `Value` position: the message says what comes next.
    Any,
    /// Parts: unit and the payload.
    Option,
    Enum,
    /// A struct, tuple or array.
    Product,
    Seq,
    /// A map that keeps its order. Parts: key and value.
    Pairs,
    /// A map that has no order. Parts: key and value.
    Map,
    Set,
}

impl Form {
    pub fn is_sum(self) -> bool {
        matches!(self, Self::Option | Self::Enum)
    }

    pub fn is_collection(self) -> bool {
        matches!(self, Self::Seq | Self::Pairs | Self::Map | Self::Set)
    }
}

impl Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Unit => "unit",
            Self::Bool => "bool",
            Self::Int(int) => return int.fmt(f),
            Self::F32 => "f32",
            Self::F64 => "f64",
            Self::Char => "char",
            Self::Text => "string",
            Self::Bytes => "bytes",
            Self::Any => "any",
            Self::Option => "option",
            Self::Enum => "enum",
            Self::Product => "product",
            Self::Seq => "seq",
            Self::Pairs => "pairs",
            Self::Map => "map",
            Self::Set => "set",
        })
    }
}
