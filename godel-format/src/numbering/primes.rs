//! Numberings by prime factors.
//!
//! They need the position of each prime among the primes, so they work only while all the primes
//! are small: the table of primes up to the largest counts against
//! [`max_items`](super::Limits::max_items).

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::iter::repeat_n;

use num_bigint::BigUint;
use num_traits::Zero;

use super::arithmetic::integer::{power, product, strip_factor};
use super::arithmetic::{log2, product_steps, saturate};
use super::pairings::pair_of;
use super::parts::{adapt, numbering};
use super::sequences::shapes::check_sorted;
use super::sequences::{sequence_to_multiset, sequence_to_set};
use super::{Budget, Iso, Numbering, Pair, Result};

/// The positions (0 for the prime 2) of the prime factors of n + 1, with repeats.
pub fn prime_multiset() -> impl Numbering<Value = Vec<BigUint>> {
    adapt(
        factorisation(),
        |factors, budget| {
            let mut multiset = Vec::new();
            for (index, exponent) in factors {
                multiset
                    .extend(repeat_n(index.into(), budget.take_items(exponent, "the multiset")?));
            }
            Ok(multiset)
        },
        |multiset: &Vec<BigUint>, _| {
            check_sorted(multiset)?;
            let runs = multiset.chunk_by(PartialEq::eq);
            Ok(runs.map(|run| (saturate(&run[0]), run.len() as u64)).collect())
        },
    )
}

/// [`prime_multiset`] as a sequence.
pub fn prime_gap_sequence() -> impl Numbering<Value = Vec<BigUint>> {
    prime_multiset().through(sequence_to_multiset().invert())
}

/// [`prime_gap_sequence`] as a set.
pub fn prime_set() -> impl Numbering<Value = BTreeSet<BigUint>> {
    prime_gap_sequence().through(sequence_to_set())
}

/// Gödel's product of prime powers, made a bijection: n + 1 = 2ᶻ·3^x₀·5^x₁⋯, where z counts the
/// zeros that end the sequence x.
pub fn prime_exponent_sequence() -> impl Numbering<Value = Vec<BigUint>> {
    adapt(
        factorisation(),
        |factors, budget| {
            let zeros = factors.first().filter(|&&(index, _)| index == 0).map_or(0, |two| two.1);
            let length = factors.last().map_or(0, |&(index, _)| index) + zeros;
            let mut sequence = vec![BigUint::ZERO; budget.take_items(length, "the sequence")?];
            for &(index, exponent) in factors.iter().filter(|&&(index, _)| index > 0) {
                sequence[index as usize - 1] = exponent.into();
            }
            Ok(sequence)
        },
        |sequence: &Vec<BigUint>, _| {
            let zeros = sequence.iter().rev().take_while(|member| member.is_zero()).count();
            let exponents = [zeros as u64].into_iter().chain(sequence.iter().map(saturate));
            Ok((0..).zip(exponents).filter(|&(_, exponent)| exponent > 0).collect())
        },
    )
}

/// Pairs of primes: those at the positions that `pairing` gives.
pub fn prime_pair(pairing: impl Numbering<Value = Pair>) -> impl Numbering<Value = Pair> {
    let prime = || {
        numbering(
            |index, budget| Ok(Primes::new(budget).nth(saturate(index))?.into()),
            |prime: &BigUint, budget| Ok(Primes::new(budget).index_of(saturate(prime))?.into()),
        )
    };
    pair_of(pairing, (prime(), prime()))
}

/// The factors of n + 1 as `(the prime's position, its exponent ≥ 1)`, by rising position.
fn factorisation() -> impl Numbering<Value = Vec<(u64, u64)>> {
    const CAUSE: &str = "the product of prime powers";
    numbering(
        |number, budget| {
            let (mut primes, mut factors) = (Primes::new(budget), Vec::new());
            let mut rest = number + 1u8;
            let mut index = 0;
            while rest != BigUint::ONE {
                let mut prime = primes.nth(index)?;
                if prime.saturating_mul(prime) > saturate(&rest) {
                    prime = saturate(&rest);
                    index = primes.index_of(prime)?;
                }
                match strip_factor(&mut rest, &prime.into(), budget)? {
                    0 => {}
                    exponent => factors.push((index, exponent)),
                }
                index += 1;
            }
            Ok(factors)
        },
        |factors: &Vec<(u64, u64)>, budget| {
            let (mut primes, mut powers, mut bits) = (Primes::new(budget), Vec::new(), 0.0);
            for &(index, exponent) in factors.iter().rev() {
                let prime = primes.nth(index)?;
                bits += exponent as f64 * log2(prime);
                budget.check_bits(bits as u64, CAUSE)?;
                powers.push((prime, exponent));
            }
            budget.spend(2 * product_steps(bits as u64), CAUSE)?;
            let powers = powers.iter().map(|&(prime, times)| power(prime, times, CAUSE, budget));
            Ok(product(powers.collect::<Result<Vec<_>>>()?) - 1u8)
        },
    )
}

/// A sieve of Eratosthenes that grows on demand.
struct Primes<'a> {
    found: Vec<u64>,
    sieved_below: u64,
    budget: &'a Budget,
}

impl<'a> Primes<'a> {
    const CAUSE: &'static str = "the table of primes up to the largest one needed";
    /// Small enough to stay in the processor's cache.
    const SEGMENT: u64 = 1 << 17;

    fn new(budget: &'a Budget) -> Self {
        Self { found: vec![2, 3, 5, 7, 11, 13], sieved_below: 16, budget }
    }

    fn nth(&mut self, index: u64) -> Result<u64> {
        self.budget.check_items(index, Self::CAUSE)?;
        while self.found.len() as u64 <= index {
            self.grow()?;
        }
        Ok(self.found[index as usize])
    }

    fn index_of(&mut self, prime: u64) -> Result<u64> {
        // From 17 on, there are more than x/ln x primes up to x.
        let least = prime as f64 / log2(prime.max(17)) * core::f64::consts::LOG2_E;
        self.budget
            .check_items(if prime == u64::MAX { prime } else { least as u64 }, Self::CAUSE)?;
        while self.sieved_below <= prime {
            self.grow()?;
        }
        let index = self.found.binary_search(&prime);
        let index = index.map_err(|_| error!(NotInDomain, "{prime} is not prime; give a prime"))?;
        self.nth(index as u64).map(|_| index as u64)
    }

    fn grow(&mut self) -> Result<()> {
        let start = self.sieved_below;
        let length = start.min(Self::SEGMENT);
        self.budget.spend(4 * length, Self::CAUSE)?;
        let mut composite = vec![false; length as usize];
        for &prime in self.found.iter().take_while(|&prime| prime * prime < start + length) {
            let first = (start.next_multiple_of(prime) - start) as usize;
            composite.iter_mut().skip(first).step_by(prime as usize).for_each(|mark| *mark = true);
        }
        self.found.extend((start..).zip(composite).filter(|&(_, marked)| !marked).map(|(n, _)| n));
        self.sieved_below += length;
        Ok(())
    }
}
