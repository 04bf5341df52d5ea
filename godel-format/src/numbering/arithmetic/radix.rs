//! Positional and bijective numerals in one base, lowest digit first.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::mixed_radix::{Positions, conversion_steps, to_bijective, to_positional, trim};
use super::{from_words, log2, saturate};
use crate::numbering::{Budget, Result};

const CAUSE: &str = "the numeral";

/// A base of at least 1. Base 1 has bijective numerals only.
#[derive(Clone, Copy)]
pub(crate) struct Radix {
    pub(crate) base: u64,
    digit_bits: f64,
    /// log₂(b/(b − 1)): by how many bits a bijective numeral can outdo a positional one.
    headroom: f64,
    word_digits: usize,
    word_base: u64,
}

impl Radix {
    pub(crate) fn new(base: u64) -> Self {
        let word_digits = u64::MAX.checked_ilog(base).unwrap_or(1);
        Self {
            base,
            digit_bits: log2(base),
            headroom: log2(base) - log2((base - 1).max(1)),
            word_digits: word_digits as usize,
            word_base: base.pow(word_digits),
        }
    }

    /// The fewest bits of a number whose numeral, of either kind, has `digits` digits.
    pub(crate) fn least_bits(&self, digits: u64) -> u64 {
        digits.checked_sub(1).map_or(0, |top| (top as f64 * self.digit_bits + 1.0) as u64)
    }

    /// The fewest bijective digits of a number of `bits` bits.
    pub(crate) fn least_digits(&self, bits: u64) -> u64 {
        match (bits, self.base) {
            (0, _) => 0,
            (_, 1) => 1 << (bits - 1).min(63),
            _ => (((bits - 1) as f64 - self.headroom) / self.digit_bits + 1.0) as u64,
        }
    }

    /// The steps of converting a number of `bits` bits.
    pub(crate) fn steps(&self, bits: u64) -> u64 {
        let per_digit = self.least_digits(bits).saturating_mul(6);
        let arithmetic = if self.base.is_power_of_two() { 0 } else { conversion_steps(bits) };
        per_digit.saturating_add(arithmetic)
    }

    pub(crate) fn check_digits(&self, digits: &[u64]) -> Result<()> {
        let Some(at) = digits.iter().position(|&digit| digit >= self.base) else { return Ok(()) };
        Err(error!(NotInDomain, "digit {at} is {}; keep it below {}", digits[at], self.base))
    }

    /// Appends the positional digits of `number`: none for 0.
    pub(crate) fn push_digits(
        &self,
        number: &BigUint,
        digits: &mut Vec<u64>,
        budget: &Budget,
    ) -> Result<()> {
        budget.spend(self.steps(number.bits()), CAUSE)?;
        let start = digits.len();
        if let Some(mut rest) = number.to_u64() {
            while rest > 0 {
                digits.push(rest % self.base);
                rest /= self.base;
            }
        } else if self.base.is_power_of_two() {
            regroup(number.iter_u64_digits(), 64, self.base.ilog2(), digits);
        } else {
            let words = number.bits().div_ceil(self.word_base.ilog2().into());
            for mut word in Positions::new(&vec![self.word_base; words as usize]).split(number) {
                for _ in 0..self.word_digits {
                    digits.push(word % self.base);
                    word /= self.base;
                }
            }
        }
        trim(digits, start);
        Ok(())
    }

    /// The number with these positional digits, of which the last is not 0.
    pub(crate) fn number(&self, digits: &[u64], budget: &Budget) -> Result<BigUint> {
        let bits = self.least_bits(digits.len() as u64);
        budget.check_bits(bits, CAUSE)?;
        budget.spend(self.steps(bits), CAUSE)?;
        let pack = |digits: &[u64]| digits.iter().rfold(0, |word, digit| word * self.base + digit);
        if digits.len() <= self.word_digits {
            return Ok(pack(digits).into());
        }
        let mut words = Vec::new();
        if self.base.is_power_of_two() {
            regroup(digits.iter().copied(), self.base.ilog2(), 64, &mut words);
            return Ok(from_words(&words));
        }
        words.extend(digits.chunks(self.word_digits).map(pack));
        Ok(Positions::new(&vec![self.word_base; words.len()]).join(&words))
    }

    /// Appends the bijective digits of `number`. In base 1 the caller has made room for them.
    pub(crate) fn push_bijective(
        &self,
        number: &BigUint,
        digits: &mut Vec<u64>,
        budget: &Budget,
    ) -> Result<()> {
        let start = digits.len();
        if self.base == 1 {
            budget.spend(saturate(number), CAUSE)?;
            digits.resize(start + saturate(number) as usize, 0);
        } else {
            self.push_digits(number, digits, budget)?;
            to_bijective(digits, start, |_| self.base);
        }
        Ok(())
    }

    /// The number with these bijective digits, which it uses as working space.
    pub(crate) fn bijective_number(
        &self,
        digits: &mut Vec<u64>,
        budget: &Budget,
    ) -> Result<BigUint> {
        if self.base == 1 {
            return Ok(digits.len().into());
        }
        to_positional(digits, |_| self.base);
        self.number(digits, budget)
    }
}

/// Cuts groups of `from` bits into groups of `to` bits. Neither is above 64.
fn regroup(groups: impl Iterator<Item = u64>, from: u32, to: u32, out: &mut Vec<u64>) {
    let (mut buffer, mut filled) = (0u128, 0);
    for group in groups {
        buffer |= u128::from(group) << filled;
        filled += from;
        while filled >= to {
            out.push(buffer as u64 & (u64::MAX >> (64 - to)));
            buffer >>= to;
            filled -= to;
        }
    }
    out.push(buffer as u64);
}
