//! Bits, products, factors and roots.

use alloc::vec::Vec;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

use super::{log2, product_steps, saturate, words};
use crate::numbering::{Budget, Result};

/// The positions of the one bits, rising.
pub(crate) fn ones(number: &BigUint) -> impl Iterator<Item = u64> {
    (0..).step_by(64).zip(number.iter_u64_digits()).flat_map(|(start, mut word): (u64, u64)| {
        core::iter::from_fn(move || {
            let position = (word != 0).then(|| start + u64::from(word.trailing_zeros()))?;
            word &= word - 1;
            Some(position)
        })
    })
}

/// The steps of dividing a number of `bits` bits by one of `divisor_bits`, or of multiplying back.
pub(crate) fn scaling_steps(bits: u64, divisor_bits: u64) -> u64 {
    40 + words(bits).saturating_mul(4 + 4 * words(divisor_bits).isqrt())
}

/// Multiplies in pairs, so that the factors of each multiplication are of a like size.
pub(crate) fn product(factors: impl IntoIterator<Item = BigUint>) -> BigUint {
    let mut pending: Vec<BigUint> = Vec::new();
    for mut factor in factors {
        while pending.last().is_some_and(|last| last.bits() <= factor.bits().max(256)) {
            factor *= pending.pop().unwrap_or_default();
        }
        pending.push(factor);
    }
    pending.into_iter().rev().product()
}

/// `base ≥ 2` to the power `exponent`.
pub(crate) fn power(base: u64, exponent: u64, cause: &str, budget: &Budget) -> Result<BigUint> {
    let bits = (exponent as f64 * log2(base)) as u64;
    budget.check_bits(bits, cause)?;
    if base.is_power_of_two() {
        return Ok(BigUint::ONE << bits);
    }
    budget.spend(product_steps(bits), cause)?;
    Ok(BigUint::from(base).pow(exponent as u32))
}

/// Divides `number ≥ 1` by `factor ≥ 2` as often as that leaves no remainder, and counts how often.
pub(crate) fn strip_factor(number: &mut BigUint, factor: &BigUint, budget: &Budget) -> Result<u64> {
    let divide = |number: &mut BigUint| {
        budget.spend(scaling_steps(number.bits(), factor.bits()), "the search for factors")?;
        let (quotient, remainder) = number.div_rem(factor);
        if remainder.is_zero() {
            *number = quotient;
        }
        Ok(u64::from(remainder.is_zero()))
    };
    if divide(number)? == 0 {
        return Ok(0);
    }
    // Squaring the factor keeps both the divisions and the recursion logarithmic in the count.
    let pairs = strip_factor(number, &(factor * factor), budget)?;
    Ok(1 + 2 * pairs + divide(number)?)
}

/// The `degree`-th root of `number ≥ 1`, give or take a unit or two.
pub(crate) fn root_estimate(number: &BigUint, degree: u64) -> BigUint {
    const FLOAT_BITS: u64 = 40;
    let root_bits = number.bits() / degree;
    if root_bits < FLOAT_BITS {
        let dropped = number.bits().saturating_sub(64);
        let target = (log2(saturate(&(number >> dropped))) + dropped as f64) / degree as f64;
        let raise = |root: u64, bit| if log2(root | bit) <= target { root | bit } else { root };
        return (0..=root_bits).rev().map(|position| 1 << position).fold(0, raise).into();
    }
    // One Newton step doubles the correct bits, less those of the degree.
    let gained = (root_bits - u64::from(degree.ilog2()) - 6) / 2;
    let rough = root_estimate(&(number >> (gained * degree)), degree) << gained;
    let (divisor, shift) = leading_bits_of_power(&rough, degree - 1, root_bits + 64);
    (rough * (degree - 1) + (number >> shift) / divisor) / degree
}

/// The highest `precision` bits of a power, near enough, and the count of bits below them.
fn leading_bits_of_power(base: &BigUint, exponent: u64, precision: u64) -> (BigUint, u64) {
    let (mut leading, mut shift) = (BigUint::ONE, 0);
    for position in (0..u64::BITS - exponent.leading_zeros()).rev() {
        leading = &leading * &leading;
        if exponent >> position & 1 == 1 {
            leading *= base;
        }
        let excess = leading.bits().saturating_sub(precision);
        leading >>= excess;
        shift = 2 * shift + excess;
    }
    (leading, shift)
}
