//! Lists that are told by where the number's digits change. All are exponential in the members.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::iter::repeat_n;

use num_bigint::BigUint;
use num_traits::Zero;

use super::shapes::check_sorted;
use super::{list_of, sequence_to_multiset, sequence_to_set};
use crate::numbering::arithmetic::integer::ones;
use crate::numbering::arithmetic::radix::Radix;
use crate::numbering::arithmetic::saturate;
use crate::numbering::combinators::convert;
use crate::numbering::numerals::{gray_code, natural};
use crate::numbering::pairings::{interleave_pair, pepis_base_pair, pepis_pair};
use crate::numbering::parts::{adapt, built_on, numbering};
use crate::numbering::{Iso, Numbering, Pair, Result};

/// The positions of the number's one bits.
pub fn bit_set() -> impl Numbering<Value = BTreeSet<BigUint>> {
    numbering(
        |number, budget| {
            let count = budget.take_items(number.count_ones(), "the list of one bits")?;
            budget.spend(50 * count as u64, "the list of one bits")?;
            Ok(ones(number).map(BigUint::from).collect())
        },
        |set: &BTreeSet<BigUint>, budget| {
            let bits = set.last().map_or(0, |top| saturate(top).saturating_add(1));
            budget.check_bits(bits, "the number, which is exponential in the members,")?;
            let mut number = BigUint::ZERO;
            set.iter().rev().for_each(|position| number.set_bit(saturate(position), true));
            Ok(number)
        },
    )
}

/// For each one bit of the number, the count of zero bits just below it.
pub fn gap_sequence() -> impl Numbering<Value = Vec<BigUint>> {
    bit_set().through(sequence_to_set().invert())
}

/// The running sums of [`gap_sequence`].
pub fn gap_multiset() -> impl Numbering<Value = Vec<BigUint>> {
    gap_sequence().through(sequence_to_multiset())
}

/// The lengths, less 1, of the runs of equal bits in the number, lowest run first.
pub fn run_length_sequence() -> impl Numbering<Value = Vec<BigUint>> {
    // The Gray code has a one bit just where a run ends.
    gray_code().through(convert(natural(), gap_sequence()))
}

/// [`gap_sequence`] in any `base ≥ 2`: a sequence is 1 more than the [`pepis_base_pair`] of its
/// first member and the number of the rest. Above base 2 the time is quadratic.
pub fn base_gap_sequence(base: u64) -> Result<impl Numbering<Value = Vec<BigUint>>> {
    Ok(built_on(
        pepis_base_pair(base)?,
        move |pairing, number, budget| {
            if base == 2 {
                return gap_sequence().unrank_within(number, budget);
            }
            let (mut members, mut rest) = (Vec::new(), number.clone());
            while !rest.is_zero() {
                budget.take_items(1, "the sequence")?;
                let (first, others) = pairing.unrank_within(&(rest - 1u8), budget)?;
                members.push(first);
                rest = others;
            }
            Ok(members)
        },
        move |pairing, members: &Vec<BigUint>, budget| {
            if base == 2 {
                return gap_sequence().rank_within(members, budget);
            }
            let exponent = members.iter().map(saturate).fold(0, u64::saturating_add);
            budget.check_bits(Radix::new(base).least_bits(exponent), "the power of the base")?;
            members.iter().try_rfold(BigUint::ZERO, |rest, first| {
                Ok(pairing.rank_within(&(first.clone(), rest), budget)? + 1u8)
            })
        },
    ))
}

/// Multisets as a [`gap_sequence`] with an [`interleave_pair`] for each distinct member: its count
/// less 1, and its gap from the one before.
pub fn counted_multiset() -> impl Numbering<Value = Vec<BigUint>> {
    counted(interleave_pair())
}

/// [`counted_multiset`] with [`pepis_pair`], which is doubly exponential in the counts.
pub fn counted_multiset_pepis() -> impl Numbering<Value = Vec<BigUint>> {
    counted(pepis_pair())
}

fn counted(pairing: impl Numbering<Value = Pair>) -> impl Numbering<Value = Vec<BigUint>> {
    adapt(
        list_of(gap_sequence(), pairing),
        |runs, budget| {
            let (repeats, gaps): (Vec<_>, Vec<_>) = runs.into_iter().unzip();
            let distinct = sequence_to_set().forward_within(&gaps, budget)?;
            let mut multiset = Vec::new();
            for (member, repeats) in distinct.into_iter().zip(&repeats) {
                let repeats = budget.take_items(saturate(repeats), "the multiset")?;
                multiset.extend(repeat_n(member, repeats + 1));
            }
            Ok(multiset)
        },
        |multiset: &Vec<BigUint>, budget| {
            check_sorted(multiset)?;
            let runs = multiset.chunk_by(PartialEq::eq);
            let distinct = runs.clone().map(|run| run[0].clone()).collect();
            let gaps = sequence_to_set().backward_within(&distinct, budget)?;
            Ok(runs.map(|run| BigUint::from(run.len() - 1)).zip(gaps).collect())
        },
    )
}
