//! Numerals in which each position has a weight.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;

use crate::numbering::arithmetic::integer::ones;
use crate::numbering::arithmetic::mixed_radix::conversion_steps;
use crate::numbering::arithmetic::radix::Radix;
use crate::numbering::arithmetic::{factorial, product_steps};
use crate::numbering::error::at_least;
use crate::numbering::parts::{adapt, numbering};
use crate::numbering::{Budget, Numbering, Pair, Result};

/// The usual digits in `base ≥ 2`: `[0]`, or a list that does not end in 0.
pub fn positional_digits(base: u64) -> Result<impl Numbering<Value = Vec<u64>>> {
    Ok(positional(Radix::new(at_least(2, "the base", base)?)))
}

pub(crate) fn positional(radix: Radix) -> impl Numbering<Value = Vec<u64>> {
    with_lone_zero(numbering(
        move |number, budget| {
            budget.check_items(radix.least_digits(number.bits()), "the list of digits")?;
            digits_in(radix, number, budget)
        },
        move |digits: &Vec<u64>, budget| {
            radix.check_digits(digits)?;
            radix.number(digits, budget)
        },
    ))
}

fn digits_in(radix: Radix, number: &BigUint, budget: &Budget) -> Result<Vec<u64>> {
    let mut digits = Vec::new();
    radix.push_digits(number, &mut digits, budget)?;
    Ok(digits)
}

/// The rule that these numerals share: 0 is `[0]`, and no other numeral ends in 0. `significant`
/// has no digits for 0.
fn with_lone_zero<D: Zero + Clone>(
    significant: impl Numbering<Value = Vec<D>>,
) -> impl Numbering<Value = Vec<D>> {
    adapt(
        significant,
        |digits, budget| {
            budget.take_items(digits.len() as u64, "the list of digits")?;
            Ok(if digits.is_empty() { vec![D::zero()] } else { digits })
        },
        |digits: &Vec<D>, _| match digits.as_slice() {
            [] => Err(error!(NotInDomain, "there are no digits; write 0 as one zero digit")),
            [digit] if digit.is_zero() => Ok(Vec::new()),
            [.., top] if top.is_zero() => {
                Err(error!(NotInDomain, "the last digit is the highest, and it is zero; drop it"))
            }
            _ => Ok(digits.clone()),
        },
    )
}

/// Digits dᵢ ≤ i with the weights i!: `[0]`, or a list that does not end in 0.
pub fn factoradic() -> impl Numbering<Value = Vec<u64>> {
    with_lone_zero(numbering(factorial::to_digits, |digits: &Vec<u64>, budget| {
        for (at, &digit) in digits.iter().enumerate() {
            ensure!(digit <= at as u64, NotInDomain, "digit {at} is {digit}; keep it within {at}");
        }
        factorial::from_digits(digits.clone(), budget)
    }))
}

/// Digits with the weights 1, b, b², b⁴, b⁸, … for `base` b ≥ 2: `[0]`, or a list that does not end
/// in 0. The first digit is below b, and each other is below its weight.
pub fn square_base_digits(base: u64) -> Result<impl Numbering<Value = Vec<BigUint>>> {
    const CAUSE: &str = "the weight of the last digit";
    let base = at_least(2, "the base", base)?;
    Ok(with_lone_zero(numbering(
        move |number, budget| {
            budget.spend(conversion_steps(number.bits()), CAUSE)?;
            let mut weights = vec![BigUint::ONE];
            let mut next = BigUint::from(base);
            while next <= *number {
                let square = &next * &next;
                weights.push(core::mem::replace(&mut next, square));
            }
            let mut rest = number.clone();
            for place in weights.iter_mut().rev() {
                (*place, rest) = rest.div_rem(place);
            }
            Ok(weights)
        },
        move |digits: &Vec<BigUint>, budget| {
            let exponent = 1 << digits.len().saturating_sub(2).min(62);
            let least_bits =
                if digits.len() < 2 { 0 } else { Radix::new(base).least_bits(exponent) };
            budget.check_bits(least_bits, CAUSE)?;
            budget.spend(2 * product_steps(2 * least_bits), CAUSE)?;
            let (mut number, mut bound) = (BigUint::ZERO, BigUint::from(base));
            for (at, digit) in digits.iter().enumerate() {
                if at >= 2 {
                    bound = &bound * &bound;
                }
                let exponent = 1u64 << at.saturating_sub(1);
                ensure!(
                    *digit < bound,
                    NotInDomain,
                    "digit {at} is too large; keep it below {base}^{exponent}"
                );
                number += if at == 0 { digit.clone() } else { digit * &bound };
            }
            Ok(number)
        },
    )))
}

/// The digits in `base ≥ 2` that are not 0, as `(digit, exponent)` by rising exponent.
pub fn base_polynomial(base: u64) -> Result<impl Numbering<Value = Vec<(u64, u64)>>> {
    const CAUSE: &str = "the highest power of the base";
    let radix = Radix::new(at_least(2, "the base", base)?);
    Ok(numbering(
        move |number, budget| {
            let digits = digits_in(radix, number, budget)?;
            let terms = digits.into_iter().zip(0..).filter(|&(digit, _)| digit != 0);
            budget.take_items(terms.clone().count() as u64, "the polynomial")?;
            Ok(terms.collect())
        },
        move |terms: &Vec<(u64, u64)>, budget| {
            let mut digits = Vec::new();
            for (at, &(digit, exponent)) in terms.iter().enumerate() {
                let (in_range, rising) =
                    (0 < digit && digit < base, exponent >= digits.len() as u64);
                ensure!(in_range, NotInDomain, "term {at} needs a digit from 1 to {}", base - 1);
                ensure!(
                    rising,
                    NotInDomain,
                    "term {at} needs a higher exponent than the one before"
                );
                budget.check_bits(radix.least_bits(exponent.saturating_add(1)), CAUSE)?;
                digits.resize(exponent as usize, 0);
                digits.push(digit);
            }
            radix.number(&digits, budget)
        },
    ))
}

/// The fractions in [0, 1) over a power of two, as `(numerator, denominator)` in lowest terms: the
/// number's bits mirrored in the binary point.
pub fn dyadic_rational() -> impl Numbering<Value = Pair> {
    fn mirror(number: &BigUint, length: u64) -> BigUint {
        let mut mirrored = BigUint::ZERO;
        ones(number).for_each(|position| mirrored.set_bit(length - 1 - position, true));
        mirrored
    }
    numbering(
        |number, _| Ok((mirror(number, number.bits()), BigUint::ONE << number.bits())),
        |(numerator, denominator): &Pair, _| {
            let lowest_terms = numerator.bit(0) || *denominator == BigUint::ONE;
            ensure!(
                denominator.count_ones() == 1,
                NotInDomain,
                "the fraction is not dyadic; use a power of two as denominator"
            );
            ensure!(
                numerator < denominator,
                NotInDomain,
                "the fraction is 1 or more; keep it below 1"
            );
            ensure!(
                lowest_terms,
                NotInDomain,
                "the fraction is not in its lowest terms; reduce it"
            );
            Ok(mirror(numerator, denominator.bits() - 1))
        },
    )
}

/// The reflected binary code: the value of n is n xor n/2.
pub fn gray_code() -> impl Numbering<Value = BigUint> {
    numbering(
        |number, _| Ok(number ^ (number >> 1u8)),
        |code: &BigUint, _| {
            let shifts = (0..u64::BITS).map(|i| 1u64 << i).take_while(|&by| by < code.bits());
            Ok(shifts.fold(code.clone(), |number, by| (&number >> by) ^ number))
        },
    )
}
