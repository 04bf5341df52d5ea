//! The tree that self-describing messages number.

mod serde_impls;

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt::{self, Debug, Display};
use core::hash::{Hash, Hasher};

/// Any value of serde's data model, as [`any`](crate::any) sees it.
///
/// Every byte string is the message of exactly one `Value`. As in JSON, a struct is a map with
/// strings for keys, a variant is its name or a map from its name to its content, a tuple is a
/// sequence and a `char` is a string.
///
/// Values are equal if their messages are: floats compare by their bits, so NaN equals itself
/// and 0.0 is not -0.0.
///
/// ```
/// use godel_serde::{Value, any};
///
/// let value: Value = any::from_bytes(&any::to_bytes(&(7, Some("up")))?)?;
/// let second = Value::Some(Box::new("up".into()));
/// assert_eq!(value, Value::Seq(vec![7.into(), second]));
/// # Ok::<(), godel_serde::Error>(())
/// ```
// Exhaustive on purpose: another variant would be another format.
#[derive(Clone, Debug, Default)]
pub enum Value {
    /// `()`, a unit struct, or JSON's `null`.
    #[default]
    Unit,
    /// `Option::None`.
    None,
    /// `Option::Some`.
    Some(Box<Value>),
    /// A boolean.
    Bool(bool),
    /// An integer of up to 64 bits, whatever type it had.
    Integer(Integer),
    /// A `u128`, however small.
    U128(u128),
    /// An `i128`, however small.
    I128(i128),
    /// An `f32`.
    F32(f32),
    /// An `f64`.
    F64(f64),
    /// A string.
    String(String),
    /// A byte string.
    Bytes(Vec<u8>),
    /// A sequence.
    Seq(Vec<Value>),
    /// A map, which has no order of its own.
    Map(BTreeMap<Value, Value>),
}

/// An integer from `i64::MIN` to `u64::MAX`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer {
    // In this order the derived comparison is the numeric one.
    sign: Sign,
    bits: u64,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Sign {
    Negative,
    #[default]
    NonNegative,
}

impl Integer {
    /// The integer, if it is not negative.
    pub fn as_u64(self) -> Option<u64> {
        i128::from(self).try_into().ok()
    }

    /// The integer, if it is not above `i64::MAX`.
    pub fn as_i64(self) -> Option<i64> {
        i128::from(self).try_into().ok()
    }
}

impl From<Integer> for i128 {
    fn from(integer: Integer) -> Self {
        match integer.sign {
            Sign::Negative => (integer.bits as i64).into(),
            Sign::NonNegative => integer.bits.into(),
        }
    }
}

impl Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&i128::from(*self), f)
    }
}

impl Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

macro_rules! from_integers {
    ($($int:ty)*) => {$(
        impl From<$int> for Integer {
            fn from(value: $int) -> Self {
                let negative = i128::from(value) < 0;
                let sign = if negative { Sign::Negative } else { Sign::NonNegative };
                Self { sign, bits: i128::from(value) as u64 }
            }
        }

        impl From<$int> for Value {
            fn from(value: $int) -> Self {
                Self::Integer(value.into())
            }
        }
    )*};
}

from_integers!(u8 u16 u32 u64 i8 i16 i32 i64);

macro_rules! from_leaves {
    ($($leaf:ty => $variant:ident,)*) => {$(
        impl From<$leaf> for Value {
            fn from(value: $leaf) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

from_leaves! {
    bool => Bool,
    f32 => F32,
    f64 => F64,
    &str => String,
    String => String,
}

/// A value with its floats as integers in their total order, so that comparisons can be derived.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Comparable<'a> {
    Unit,
    None,
    Some(&'a Value),
    Bool(bool),
    Integer(Integer),
    U128(u128),
    I128(i128),
    F32(i32),
    F64(i64),
    String(&'a str),
    Bytes(&'a [u8]),
    Seq(&'a [Value]),
    Map(&'a BTreeMap<Value, Value>),
}

impl Value {
    #[inline]
    fn comparable(&self) -> Comparable<'_> {
        match self {
            Self::Unit => Comparable::Unit,
            Self::None => Comparable::None,
            Self::Some(value) => Comparable::Some(value),
            Self::Bool(value) => Comparable::Bool(*value),
            Self::Integer(value) => Comparable::Integer(*value),
            Self::U128(value) => Comparable::U128(*value),
            Self::I128(value) => Comparable::I128(*value),
            Self::F32(value) => Comparable::F32(match value.to_bits() as i32 {
                negative @ ..0 => negative ^ i32::MAX,
                bits => bits,
            }),
            Self::F64(value) => Comparable::F64(match value.to_bits() as i64 {
                negative @ ..0 => negative ^ i64::MAX,
                bits => bits,
            }),
            Self::String(value) => Comparable::String(value),
            Self::Bytes(value) => Comparable::Bytes(value),
            Self::Seq(value) => Comparable::Seq(value),
            Self::Map(value) => Comparable::Map(value),
        }
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.comparable() == other.comparable()
    }
}

impl Eq for Value {}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        self.comparable().cmp(&other.comparable())
    }
}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.comparable().hash(state);
    }
}
