//! Sequences as numerals with one more digit for the comma.

use alloc::borrow::ToOwned;
use alloc::vec::Vec;

use num_bigint::BigUint;
use num_traits::Zero;

use crate::numbering::arithmetic::radix::Radix;
use crate::numbering::error::at_least;
use crate::numbering::parts::built_on;
use crate::numbering::{Budget, Numbering, Result};

const CAUSE: &str = "the sequence's number";

/// Sequences whose members are written in bijective `base ≥ 1`, parted by the digit `base`, and
/// read as one bijective numeral in `base + 1`.
///
/// The number has log(base + 1)/log(base) times the bits of the members, and a digit for each.
pub fn separator_sequence(base: u64) -> Result<impl Numbering<Value = Vec<BigUint>>> {
    Ok(Separator::new(base)?.sequences())
}

#[derive(Clone, Copy)]
pub(crate) struct Separator {
    member: Radix,
    whole: Radix,
}

impl Separator {
    pub(crate) fn new(base: u64) -> Result<Self> {
        at_least(1, "the base", base)?;
        ensure!(base < u64::MAX, InvalidParameter, "the base is {base}; make it smaller");
        Ok(Self { member: Radix::new(base), whole: Radix::new(base + 1) })
    }

    pub(crate) fn sequences(self) -> impl Numbering<Value = Vec<BigUint>> {
        built_on(self, Self::split, |this, members, budget| this.join(members, budget))
    }

    /// Floors for the bits and the steps of ranking members that have at least these bits.
    pub(crate) fn forecast(&self, member_bits: impl Iterator<Item = u64>) -> (u64, u64) {
        let (mut digits, mut steps) = (0u64, 0u64);
        for bits in member_bits {
            digits = digits.saturating_add(self.member.least_digits(bits)).saturating_add(1);
            steps = steps.saturating_add(self.member.steps(bits));
        }
        // No separator follows the last member.
        let bits = self.whole.least_bits(digits.saturating_sub(1));
        (bits, steps.saturating_add(self.whole.steps(bits)))
    }

    fn split(&self, number: &BigUint, budget: &Budget) -> Result<Vec<BigUint>> {
        if number.is_zero() {
            return Ok(Vec::new());
        }
        let (mut digits, mut numeral) = (Vec::new(), Vec::new());
        self.whole.push_bijective(&(number - 1u8), &mut digits, budget)?;
        let pieces = digits.split(|&digit| digit == self.member.base);
        let count = budget.take_items(pieces.clone().count() as u64, "the sequence")?;
        let mut members = Vec::with_capacity(count);
        for piece in pieces {
            piece.clone_into(&mut numeral);
            members.push(self.member.bijective_number(&mut numeral, budget)?);
        }
        Ok(members)
    }

    fn join(&self, members: &[BigUint], budget: &Budget) -> Result<BigUint> {
        let (least_bits, _) = self.forecast(members.iter().map(BigUint::bits));
        budget.check_bits(least_bits, CAUSE)?;
        let mut digits = Vec::new();
        for member in members {
            self.member.push_bijective(member, &mut digits, budget)?;
            digits.push(self.member.base);
        }
        match digits.pop() {
            None => Ok(BigUint::ZERO),
            Some(_) => Ok(self.whole.bijective_number(&mut digits, budget)? + 1u8),
        }
    }
}
