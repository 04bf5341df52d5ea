//! Binomial coefficients, computed afresh or moved to a neighbour in place.

use num_bigint::BigUint;

use super::integer::{product, root_estimate, scaling_steps};
use super::{product_steps, saturate};
use crate::numbering::{Budget, Limits, Result};

const CAUSE: &str = "the binomial coefficient";

/// C(`n`, `k`), which is 0 when `k > n`.
pub fn binomial(n: &BigUint, k: &BigUint, limits: Limits) -> Result<BigUint> {
    if k > n {
        return Ok(BigUint::ZERO);
    }
    let budget = Budget::new(limits);
    let value = Binomial::new(n.clone(), saturate(k.min(&(n - k))), &budget)?.value;
    budget.check_bits(value.bits(), CAUSE)?;
    Ok(value)
}

/// `value` is C(`top`, `bottom`), with `top ≥ bottom`.
pub(crate) struct Binomial {
    pub(crate) top: BigUint,
    pub(crate) bottom: u64,
    pub(crate) value: BigUint,
}

impl Binomial {
    pub(crate) fn new(top: BigUint, bottom: u64, budget: &Budget) -> Result<Self> {
        let factors = bottom.min(saturate(&(&top - bottom)));
        budget.check_bits(Self::least_bits(&top, bottom), CAUSE)?;
        let steps = product_steps(factors.saturating_mul(top.bits())).saturating_mul(4);
        budget.spend(steps.saturating_add(factors.saturating_mul(60)), CAUSE)?;
        let value = product((0..factors).map(|i| &top - i)) / factorial(factors);
        Ok(Self { top, bottom, value })
    }

    /// A floor for the bits, from C(n, k) ≥ (n/k)ᵏ.
    pub(crate) fn least_bits(top: &BigUint, bottom: u64) -> u64 {
        match bottom.min(saturate(&(top - bottom))) {
            0 => 0,
            factors => factors.saturating_mul((top / factors).bits() - 1),
        }
    }

    /// The largest C(top, `bottom`) that is at most `bound ≥ 1`.
    pub(crate) fn largest_within(bound: &BigUint, bottom: u64, budget: &Budget) -> Result<Self> {
        // C(top, k)·k! is just below (top − (k − 1)/2)ᵏ unless top is near k, and then the walk
        // from k itself is short.
        let mut top = BigUint::from(bottom);
        if bound.bits() > bottom {
            let bits = bound.bits() + bottom * u64::from(bottom.ilog2());
            budget.spend(2000 + product_steps(bits).saturating_mul(4), CAUSE)?;
            let root = root_estimate(&(bound * factorial(bottom)), bottom);
            top = top.max(root + (bottom - 1) / 2);
        }
        let mut binomial = Self::new(top, bottom, budget)?;
        while binomial.value <= *bound {
            binomial.raise_top(budget)?;
        }
        while binomial.value > *bound {
            binomial.lower_top(budget)?;
        }
        Ok(binomial)
    }

    pub(crate) fn raise_top(&mut self, budget: &Budget) -> Result<()> {
        self.top += 1u8;
        rescale(&mut self.value, &self.top, &(&self.top - self.bottom), budget)
    }

    /// Needs `top > bottom`.
    pub(crate) fn lower_top(&mut self, budget: &Budget) -> Result<()> {
        rescale(&mut self.value, &(&self.top - self.bottom), &self.top, budget)?;
        self.top -= 1u8;
        Ok(())
    }

    pub(crate) fn raise_both(&mut self, budget: &Budget) -> Result<()> {
        self.top += 1u8;
        self.bottom += 1;
        rescale(&mut self.value, &self.top, &self.bottom.into(), budget)
    }

    /// Needs `bottom ≥ 1`.
    pub(crate) fn lower_both(&mut self, budget: &Budget) -> Result<()> {
        rescale(&mut self.value, &self.bottom.into(), &self.top, budget)?;
        self.top -= 1u8;
        self.bottom -= 1;
        Ok(())
    }
}

fn rescale(value: &mut BigUint, times: &BigUint, over: &BigUint, budget: &Budget) -> Result<()> {
    budget.spend(scaling_steps(value.bits(), times.bits().max(over.bits())), CAUSE)?;
    *value *= times;
    *value /= over;
    Ok(())
}

fn factorial(n: u64) -> BigUint {
    product((2..=n).map(BigUint::from))
}
