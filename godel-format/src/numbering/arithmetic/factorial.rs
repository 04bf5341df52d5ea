//! Numerals in which position i has the radix i + 1 and so the weight i!, lowest digit first.

use alloc::vec::Vec;
use core::ops::Range;

use num_bigint::BigUint;

use super::log2;
use super::mixed_radix::{Positions, conversion_steps, trim};
use crate::numbering::{Budget, Result};

const CAUSE: &str = "the factorial numeral";

pub(crate) fn radix_at(position: usize) -> u64 {
    position as u64 + 1
}

/// A floor for log₂ n!, from n! ≥ (n/e)ⁿ.
pub(crate) fn least_factorial_bits(n: u64) -> u64 {
    (n as f64 * (log2(n.max(1)) - core::f64::consts::LOG2_E)) as u64
}

/// Runs of positions whose radices fit a word together, beside the product of those radices.
fn word_runs() -> impl Iterator<Item = (Range<usize>, u64)> {
    let mut next = 0;
    core::iter::repeat_with(move || {
        let (start, mut product) = (next, 1u64);
        while let Some(larger) = product.checked_mul(radix_at(next)) {
            (next, product) = (next + 1, larger);
        }
        (start..next, product)
    })
}

/// The digits of `number`: none for 0.
pub(crate) fn to_digits(number: &BigUint, budget: &Budget) -> Result<Vec<u64>> {
    budget.spend(conversion_steps(number.bits()), CAUSE)?;
    let mut covered = 0;
    let needed = word_runs().take_while(|(_, radix)| {
        let short = covered < number.bits();
        covered += u64::from(radix.ilog2());
        short
    });
    let (runs, radices): (Vec<_>, Vec<_>) = needed.unzip();
    let mut digits = Vec::new();
    for (run, mut word) in runs.into_iter().zip(Positions::new(&radices).split(number)) {
        for radix in run.map(radix_at) {
            digits.push(word % radix);
            word /= radix;
        }
    }
    trim(&mut digits, 0);
    Ok(digits)
}

/// The number with these digits, each of which is below its radix.
pub(crate) fn from_digits(mut digits: Vec<u64>, budget: &Budget) -> Result<BigUint> {
    trim(&mut digits, 0);
    let bits = least_factorial_bits(digits.len().saturating_sub(1) as u64);
    budget.check_bits(bits, CAUSE)?;
    budget.spend(conversion_steps(bits), CAUSE)?;
    let pack = |run: Range<usize>| {
        run.rfold(0, |word, at| word * radix_at(at) + digits.get(at).unwrap_or(&0))
    };
    let runs = word_runs().take_while(|(run, _)| run.start < digits.len());
    let (words, radices): (Vec<_>, Vec<_>) = runs.map(|(run, radix)| (pack(run), radix)).unzip();
    Ok(Positions::new(&radices).join(&words))
}
