//! The numbers of the values that hold no others.

use godel_format::wire::{digits_to_number, number_to_digits, unzigzag, zigzag};
use num_bigint::BigUint;

use crate::ground::value::Value;

/// What a variable can stand for. The kinds take turns at the indices, and each drops out when its
/// values are used up, so a value's index is at most four bits longer than its rank in its kind.
#[derive(Clone, Copy)]
enum Kind {
    Unit,
    None,
    Bool,
    F32,
    Negative,
    Unsigned,
    F64,
    U128,
    I128,
    Bytes,
}

/// The kinds before `Bytes`, in order, each with the bits of its ranks.
const FINITE: [(Kind, u8); Kind::Bytes as usize] = [
    (Kind::Unit, 0),
    (Kind::None, 0),
    (Kind::Bool, 1),
    (Kind::F32, 32),
    (Kind::Negative, 63),
    (Kind::Unsigned, 64),
    (Kind::F64, 64),
    (Kind::U128, 128),
    (Kind::I128, 128),
];

/// The index of the variable for a scalar or a byte string; `None` for other values.
pub(super) fn index_of(value: &Value) -> Option<BigUint> {
    let (kind, rank): (Kind, BigUint) = match *value {
        Value::Unit => (Kind::Unit, BigUint::ZERO),
        Value::None => (Kind::None, BigUint::ZERO),
        Value::Bool(value) => (Kind::Bool, value.into()),
        Value::F32(value) => (Kind::F32, value.to_bits().into()),
        Value::Integer(value) => match value.as_u64() {
            Some(value) => (Kind::Unsigned, value.into()),
            None => (Kind::Negative, (!i128::from(value) as u64).into()),
        },
        Value::F64(value) => (Kind::F64, value.to_bits().into()),
        Value::U128(value) => (Kind::U128, value.into()),
        Value::I128(value) => (Kind::I128, zigzag(value).into()),
        Value::Bytes(ref bytes) => (Kind::Bytes, BigUint::from_bytes_le(&digits_to_number(bytes))),
        Value::String(_) | Value::Some(_) | Value::Seq(_) | Value::Map(_) => return None,
    };
    let used_up = FINITE.iter().take_while(|(_, bits)| rank.bits() > u64::from(*bits)).count();
    let index = rank * (FINITE.len() + 1 - used_up) + (kind as usize - used_up);
    Some(FINITE[..used_up].iter().fold(index, |index, &(_, bits)| index + count(bits)))
}

/// The value of the variable with this index.
pub(super) fn value_of(index: &BigUint) -> Value {
    let mut rest = index.clone();
    for (used_up, &(_, bits)) in FINITE.iter().enumerate() {
        let in_turn = FINITE.len() + 1 - used_up;
        let rank = &rest / in_turn;
        if rank.bits() <= bits.into() {
            let turn = (rest % in_turn).iter_u32_digits().next().unwrap_or(0) as usize;
            return ranked(FINITE.get(used_up + turn).map_or(Kind::Bytes, |kind| kind.0), &rank);
        }
        rest -= count(bits);
    }
    ranked(Kind::Bytes, &rest)
}

fn ranked(kind: Kind, rank: &BigUint) -> Value {
    let small = u128::try_from(rank).unwrap_or_default();
    match kind {
        Kind::Unit => Value::Unit,
        Kind::None => Value::None,
        Kind::Bool => (small == 1).into(),
        Kind::F32 => f32::from_bits(small as u32).into(),
        Kind::Negative => (!(small as i64)).into(),
        Kind::Unsigned => (small as u64).into(),
        Kind::F64 => f64::from_bits(small as u64).into(),
        Kind::U128 => Value::U128(small),
        Kind::I128 => Value::I128(unzigzag(small)),
        Kind::Bytes => {
            let mut bytes = rank.to_bytes_le();
            number_to_digits(&mut bytes, 0);
            Value::Bytes(bytes)
        }
    }
}

fn count(bits: u8) -> BigUint {
    BigUint::from(1u8) << bits
}
