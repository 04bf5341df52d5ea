//! Ways to write one number: digits, bits, strings, signs. Digit lists have the lowest first.

pub(super) mod elias;
#[cfg(feature = "catalogue")]
mod hereditary;
#[cfg(feature = "catalogue")]
pub(super) mod text;
#[cfg(feature = "catalogue")]
pub(super) mod weighted;

use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint, Sign};

use super::arithmetic::radix::Radix;
use super::arithmetic::{from_bits, saturate};
use super::error::at_least;
use super::parts::numbering;
use super::{Numbering, Result};

pub use elias::{elias_omega, read_elias_omega, write_elias_omega};
#[cfg(feature = "catalogue")]
pub use {
    super::arithmetic::binomial::binomial,
    hereditary::{Power, goodstein_sequence, goodstein_step, hereditary_base},
    text::{flipped_bit_string, lowercase_string, printable_string},
    weighted::{
        base_polynomial, dyadic_rational, factoradic, gray_code, positional_digits,
        square_base_digits,
    },
};

/// The naturals, each its own number.
pub fn natural() -> impl Numbering<Value = BigUint> {
    numbering(|number, _| Ok(number.clone()), |number: &BigUint, _| Ok(number.clone()))
}

/// Every list of digits below `base ≥ 1`, numbered Σ (dᵢ + 1)·baseⁱ.
///
/// In base 1 the list is as long as the number is large.
pub fn bijective_digits(base: u64) -> Result<impl Numbering<Value = Vec<u64>>> {
    Ok(bijective(Radix::new(at_least(1, "the base", base)?)))
}

pub(super) fn bijective(radix: Radix) -> impl Numbering<Value = Vec<u64>> {
    const CAUSE: &str = "the list of digits";
    numbering(
        move |number, budget| {
            let least = match radix.base {
                1 => saturate(number),
                _ => radix.least_digits(number.bits()),
            };
            budget.check_items(least, CAUSE)?;
            let mut digits = Vec::new();
            radix.push_bijective(number, &mut digits, budget)?;
            budget.take_items(digits.len() as u64, CAUSE)?;
            Ok(digits)
        },
        move |digits: &Vec<u64>, budget| {
            radix.check_digits(digits)?;
            radix.bijective_number(&mut digits.clone(), budget)
        },
    )
}

/// Every list of bits: those of n + 1 below its highest. This is [`bijective_digits`] in base 2.
pub fn bit_string() -> impl Numbering<Value = Vec<bool>> {
    const CAUSE: &str = "the bit string";
    numbering(
        |number, budget| {
            let marked = number + 1u8;
            let length = marked.bits() - 1;
            budget.take_items(length, CAUSE)?;
            budget.spend(2 * length, CAUSE)?;
            Ok((0..length).map(|position| marked.bit(position)).collect())
        },
        |bits: &Vec<bool>, budget| {
            budget.check_bits(bits.len() as u64, CAUSE)?;
            let mut marked = from_bits(bits);
            marked.set_bit(bits.len() as u64, true);
            Ok(marked - 1u8)
        },
    )
}

/// The integers, in the order 0, −1, 1, −2, 2, ….
pub fn signed_integer() -> impl Numbering<Value = BigInt> {
    numbering(
        |number, _| {
            let half = BigInt::from(number >> 1u8);
            Ok(if number.bit(0) { !half } else { half })
        },
        |integer: &BigInt, _| {
            let double: BigUint = integer.magnitude() << 1u8;
            Ok(double - u8::from(integer.sign() == Sign::Minus))
        },
    )
}
