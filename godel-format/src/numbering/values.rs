//! Going through a numbering's values: in order, in search of one, or at random.

use alloc::vec::Vec;
use core::iter::FusedIterator;

use num_bigint::BigUint;

use super::arithmetic::{from_words, words};
use super::{Budget, ErrorKind, Limits, Numbering, Result};

/// The steps charged for a number that is tried, over what its numbering charges.
const TRIAL_STEPS: u64 = 500;

/// The iterator of [`Numbering::values`].
///
/// It passes over numbers that have no value, and ends with a finite numbering or after an error.
#[derive(Debug)]
pub struct Values<'a, N> {
    numbering: &'a N,
    next: Option<BigUint>,
    limits: Limits,
}

impl<'a, N> Values<'a, N> {
    pub(super) fn new(numbering: &'a N, start: BigUint, limits: Limits) -> Self {
        Self { numbering, next: Some(start), limits }
    }
}

impl<N: Numbering> Iterator for Values<'_, N> {
    type Item = Result<(BigUint, N::Value)>;

    fn next(&mut self) -> Option<Self::Item> {
        let budget = Budget::new(self.limits);
        let found = scan(self.numbering, self.next.take()?, |_| true, &budget).transpose()?;
        self.next = found.as_ref().ok().map(|(number, _)| number + 1u8);
        Some(found)
    }
}

impl<N: Numbering> FusedIterator for Values<'_, N> {}

pub(super) fn scan<N: Numbering>(
    numbering: &N,
    mut number: BigUint,
    mut wanted: impl FnMut(&N::Value) -> bool,
    budget: &Budget,
) -> Result<Option<(BigUint, N::Value)>> {
    loop {
        budget.spend(TRIAL_STEPS, "the search for a value")?;
        match budget.scratch(|| numbering.unrank_within(&number, budget)) {
            Ok(value) if wanted(&value) => return Ok(Some((number, value))),
            Err(error) if error.kind() == ErrorKind::OutOfRange => return Ok(None),
            Err(error) if error.kind() != ErrorKind::Unassigned => return Err(error),
            _ => number += 1u8,
        }
    }
}

pub(super) fn draw<N: Numbering>(
    numbering: &N,
    max: &BigUint,
    mut random_word: impl FnMut() -> u64,
    budget: &Budget,
) -> Result<N::Value> {
    let bits = max.bits();
    budget.check_bits(bits, "the bound of the draw")?;
    // Drawing again, unlike a remainder, favours no number.
    loop {
        budget.spend(TRIAL_STEPS + 4 * words(bits), "the random draw")?;
        let random: Vec<u64> = (0..words(bits)).map(|_| random_word()).collect();
        let number = from_words(&random) >> (64 * words(bits) - bits);
        if number <= *max {
            match budget.scratch(|| numbering.unrank_within(&number, budget)) {
                Err(error) if error.kind() == ErrorKind::Unassigned => {}
                outcome => return outcome,
            }
        }
    }
}
