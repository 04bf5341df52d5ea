//! Numerals whose exponents are numerals too, and Goodstein's sequences.

use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigUint;
use num_traits::Zero;

use super::base_polynomial;
use crate::numbering::arithmetic::saturate;
use crate::numbering::nested::{Nested, fold, refold};
use crate::numbering::parts::built_on;
use crate::numbering::{Budget, Limits, Numbering, Result};

/// One term of a [`hereditary_base`] numeral. Like a [`Term`](crate::numbering::Term), it is safe
/// at any depth.
pub struct Power {
    /// The coefficient, from 1 to one less than the base.
    pub digit: u64,
    /// The exponent, as a numeral in the same base.
    pub exponent: Vec<Power>,
}

impl Power {
    fn label(&self) -> u64 {
        self.digit
    }

    fn with_children(&self, exponent: Vec<Self>) -> Self {
        Self { digit: self.digit, exponent }
    }

    fn write_opening(&self, f: &mut fmt::Formatter<'_>) -> Result<&'static str, fmt::Error> {
        write!(f, "Power {{ digit: {}, exponent: [", self.digit).map(|()| "] }")
    }
}

impl Nested for Power {
    fn subtrees(&self) -> &[Self] {
        &self.exponent
    }

    fn take_subtrees(&mut self) -> Vec<Self> {
        core::mem::take(&mut self.exponent)
    }
}

without_recursion!(Power);

/// [`base_polynomial`] with each exponent written the same way in turn. Each level of exponents
/// makes the number exponentially larger.
pub fn hereditary_base(base: u64) -> Result<impl Numbering<Value = Vec<Power>>> {
    Ok(built_on(
        base_polynomial(base)?,
        |polynomial, number, budget| {
            let open = |(digit, exponent): (u64, u64)| {
                Ok((digit, polynomial.unrank_within(&exponent.into(), budget)?))
            };
            let expand = |term| refold(term, open, |digit, exponent| Ok(Power { digit, exponent }));
            polynomial.unrank_within(number, budget)?.into_iter().map(expand).collect()
        },
        |polynomial, powers: &Vec<Power>, budget| {
            let evaluate = |power: &Power, exponent| {
                Ok((power.digit, saturate(&polynomial.rank_within(&exponent, budget)?)))
            };
            let terms = powers.iter().map(|power| fold(power, evaluate));
            polynomial.rank_within(&terms.collect::<Result<_>>()?, budget)
        },
    ))
}

/// Writes `number ≥ 1` in hereditary `base ≥ 2`, reads that in `base + 1`, and subtracts 1.
pub fn goodstein_step(base: u64, number: &BigUint, limits: Limits) -> Result<BigUint> {
    ensure!(base < u64::MAX, InvalidParameter, "the base is {base}; make it smaller");
    let budget = Budget::new(limits);
    let numeral = hereditary_base(base)?.unrank_within(number, &budget)?;
    ensure!(!number.is_zero(), Unassigned, "0 ends a Goodstein sequence; give a number above it");
    Ok(hereditary_base(base + 1)?.rank_within(&numeral, &budget)? - 1u8)
}

/// `start`, and then its [`goodstein_step`] in the bases 2, 3, … up to 0 or the first error.
///
/// Each term is computed when it is asked for. From a start of 4 on, the end is out of reach.
pub fn goodstein_sequence(start: BigUint, limits: Limits) -> impl Iterator<Item = Result<BigUint>> {
    let mut last = Some(start);
    (1..u64::MAX).map_while(move |base| {
        let term = match last.take()? {
            start if base == 1 => Ok(start),
            last if last.is_zero() => return None,
            last => goodstein_step(base, &last, limits),
        };
        last = term.as_ref().ok().cloned();
        Some(term)
    })
}
