//! Lists whose members' bits all appear in the result.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::{Members, sequence_to_multiset, sequence_to_set};
use crate::numbering::Numbering;
use crate::numbering::arithmetic::saturate;
use crate::numbering::numerals::elias::{expect_end, push_word};
use crate::numbering::numerals::read_elias_omega;
use crate::numbering::parts::{adapt, numbering};
use crate::numbering::tuples::interleave::Lanes;

/// Sequences of length k ≥ 1 as 2ᵏ⁻¹·(2t + 1), where t is their
/// [`interleave_tuple`](crate::numbering::tuples::interleave_tuple) number. That has k times the
/// bits of the largest member.
pub fn interleaved_sequence() -> impl Numbering<Value = Vec<BigUint>> {
    numbering(
        |number, budget| {
            let Some(zeros) = number.trailing_zeros() else { return Ok(Vec::new()) };
            let length = budget.take_items(zeros + 1, "the sequence")?;
            Lanes::Even(length).deal(&(number >> length), budget)
        },
        |members: &Vec<BigUint>, budget| {
            let Some(zeros) = members.len().checked_sub(1) else { return Ok(BigUint::ZERO) };
            let mut number = Lanes::Even(members.len()).gather(members, budget)? << members.len();
            number.set_bit(zeros as u64, true);
            Ok(number)
        },
    )
}

/// [`interleaved_sequence`] as a set.
pub fn interleaved_set() -> impl Numbering<Value = BTreeSet<BigUint>> {
    interleaved_sequence().through(sequence_to_set())
}

/// [`interleaved_sequence`] as a multiset.
pub fn interleaved_multiset() -> impl Numbering<Value = Vec<BigUint>> {
    interleaved_sequence().through(sequence_to_multiset())
}

/// The list that `step` gives, as the Elias omega words of its length and of its members. Most
/// bit lists are not such a code.
pub fn elias_sequence(step: impl Numbering<Value: Members>) -> impl Numbering<Value = Vec<bool>> {
    adapt(
        step,
        |list, budget| {
            let (members, mut bits) = (list.into_members(), Vec::new());
            for number in [&members.len().into()].into_iter().chain(&members) {
                push_word(number, &mut bits, budget)?;
            }
            Ok(bits)
        },
        |bits: &Vec<bool>, budget| {
            let mut unread = bits.iter().copied();
            let length = saturate(&read_elias_omega(&mut unread, budget)?);
            let mut members = Vec::new();
            for at in 0..length {
                let member = read_elias_omega(&mut unread, budget);
                members.push(member.map_err(|error| error.at(format_args!("member {at}")))?);
            }
            expect_end(unread.len())?;
            Members::from_members(members)
        },
    )
}
