//! A number as digits that each fill most of a word, by divide and conquer.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;
use num_integer::Integer;

use super::{product_steps, saturate};

/// Up to this many words, taking one at a time is faster than halving.
const BLOCK_WORDS: usize = 24;

/// The steps of converting a number of `bits` bits in either direction.
pub(crate) fn conversion_steps(bits: u64) -> u64 {
    product_steps(bits).saturating_mul(6)
}

/// The radices of some positions, and the weights at which they halve again and again.
pub(crate) struct Positions<'a> {
    radices: &'a [u64],
    block: usize,
    /// For each level, the product of the radices in each of its blocks. Where those are all
    /// equal, one stands for all.
    weights: Vec<Vec<BigUint>>,
}

impl<'a> Positions<'a> {
    pub(crate) fn new(radices: &'a [u64]) -> Self {
        let levels = radices.len().div_ceil(BLOCK_WORDS).next_power_of_two().ilog2();
        let block = radices.len().div_ceil(1 << levels).max(1);
        let uniform = radices.windows(2).all(|pair| pair[0] == pair[1]);
        let distinct = if uniform { 1 } else { usize::MAX };
        let mut weights: Vec<Vec<BigUint>> = Vec::new();
        for _ in 0..levels {
            weights.push(match weights.last() {
                None => radices.chunks(block).take(distinct).map(|c| c.iter().product()).collect(),
                Some(below) if uniform => vec![&below[0] * &below[0]],
                Some(below) => below.chunks(2).map(|pair| pair.iter().product()).collect(),
            });
        }
        Self { radices, block, weights }
    }

    /// The digits of `number`, which must be below the product of the radices.
    pub(crate) fn split(&self, number: &BigUint) -> Vec<u64> {
        let mut parts = vec![number.clone()];
        for level in self.weights.iter().rev() {
            let halves = parts.iter().enumerate().flat_map(|(pair, part)| {
                let (high, low) = part.div_rem(lower_weight(level, pair));
                [low, high]
            });
            parts = halves.collect();
        }
        let mut digits = Vec::with_capacity(self.radices.len());
        for (mut part, radices) in parts.into_iter().zip(self.radices.chunks(self.block)) {
            for &radix in radices {
                let (rest, digit) = part.div_rem(&radix.into());
                digits.push(saturate(&digit));
                part = rest;
            }
        }
        digits
    }

    /// The number with these digits, one for each radix.
    pub(crate) fn join(&self, digits: &[u64]) -> BigUint {
        let blocks = digits.chunks(self.block).zip(self.radices.chunks(self.block));
        let horner = |(digits, radices): (&[u64], &[u64])| {
            digits.iter().zip(radices).rfold(BigUint::ZERO, |sum, (d, radix)| sum * radix + d)
        };
        let mut parts: Vec<BigUint> = blocks.map(horner).collect();
        for level in &self.weights {
            let wholes = parts.chunks(2).enumerate().map(|(pair, halves)| match halves {
                [low, high] => high * lower_weight(level, pair) + low,
                _ => halves[0].clone(),
            });
            parts = wholes.collect();
        }
        parts.pop().unwrap_or_default()
    }
}

fn lower_weight(level: &[BigUint], pair: usize) -> &BigUint {
    &level[(2 * pair).min(level.len() - 1)]
}

/// Drops the zeros at the high end of `digits[start..]`.
pub(crate) fn trim(digits: &mut Vec<u64>, start: usize) {
    let length = digits[start..].iter().rposition(|&digit| digit != 0).map_or(0, |top| top + 1);
    digits.truncate(start + length);
}

/// Rewrites the trimmed positional numeral `digits[start..]` as the bijective one of the same
/// number, in which a digit counts for one more than it shows.
pub(crate) fn to_bijective(digits: &mut Vec<u64>, start: usize, radix: impl Fn(usize) -> u64) {
    let mut borrow = false;
    for (position, digit) in digits[start..].iter_mut().enumerate() {
        let owed = 1 + u64::from(borrow);
        borrow = *digit < owed;
        *digit = if borrow { radix(position) - (owed - *digit) } else { *digit - owed };
    }
    if borrow {
        digits.pop();
    }
}

/// Undoes [`to_bijective`].
pub(crate) fn to_positional(digits: &mut Vec<u64>, radix: impl Fn(usize) -> u64) {
    let mut carry = false;
    for (position, digit) in digits.iter_mut().enumerate() {
        let (due, room) = (1 + u64::from(carry), radix(position) - *digit);
        carry = due >= room;
        *digit = if carry { due - room } else { *digit + due };
    }
    if carry {
        digits.push(1);
    }
}
