//! Permutations: lists that hold each of 0 to k − 1 once.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;
use num_traits::Zero;

use super::arithmetic::factorial::{from_digits, radix_at, to_digits};
use super::arithmetic::mixed_radix::{to_bijective, to_positional};
use super::combinators::iso_on;
use super::parts::{built_on, numbering};
use super::tuples::check_length;
use super::tuples::interleave::Lanes;
use super::{Budget, Iso, Numbering, Result};

const CAUSE: &str = "the permutation";

/// The `size`! lists whose digit i is below `size` − i, in lexicographic order.
pub fn lehmer_code(size: usize) -> impl Numbering<Value = Vec<usize>> {
    numbering(
        move |number, budget| {
            budget.take_items(size as u64, CAUSE)?;
            let mut digits = to_digits(number, budget)?;
            ensure!(
                digits.len() <= size,
                OutOfRange,
                "the number is out of range; keep it below {size} factorial"
            );
            digits.resize(size, 0);
            Ok(highest_first(&digits))
        },
        move |code: &Vec<usize>, budget| {
            check_length(code.len(), size)?;
            for (at, &digit) in code.iter().enumerate() {
                let bound = size - at;
                ensure!(digit < bound, NotInDomain, "digit {at} is {digit}; keep it below {bound}");
            }
            from_digits(lowest_first(code), budget)
        },
    )
}

/// The `size`! permutations of one size, in lexicographic order.
pub fn sized_permutation(size: usize) -> impl Numbering<Value = Vec<usize>> {
    lehmer_code(size).through(code_to_permutation())
}

/// All permutations: shorter first, then in lexicographic order.
pub fn permutation() -> impl Numbering<Value = Vec<usize>> {
    // Counting the shorter ones adds 1 to every factorial digit, which makes a bijective numeral.
    let codes = numbering(
        |number, budget| {
            let mut digits = to_digits(number, budget)?;
            to_bijective(&mut digits, 0, radix_at);
            budget.take_items(digits.len() as u64, CAUSE)?;
            Ok(highest_first(&digits))
        },
        |code: &Vec<usize>, budget| {
            let mut digits = lowest_first(code);
            to_positional(&mut digits, radix_at);
            from_digits(digits, budget)
        },
    );
    codes.through(code_to_permutation())
}

/// A shuffle of the naturals: their bits are dealt into lanes, and the lanes reordered by the
/// [`permutation`] numbered `key ≥ 1`. It only moves bits, so it is no cipher.
pub fn lane_shuffle(key: &BigUint) -> Result<impl Numbering<Value = BigUint> + use<>> {
    fn shuffle(number: &BigUint, sources: &[usize], budget: &Budget) -> Result<BigUint> {
        let lanes = Lanes::Even(sources.len());
        let mut dealt = lanes.deal(number, budget)?;
        let moved: Vec<_> = sources.iter().map(|&lane| core::mem::take(&mut dealt[lane])).collect();
        lanes.gather(&moved, budget)
    }
    ensure!(!key.is_zero(), InvalidParameter, "the key is 0; make it at least 1");
    let order = permutation().unrank(key)?;
    let mut inverse = vec![0; order.len()];
    order.iter().enumerate().for_each(|(to, &from)| inverse[from] = to);
    Ok(built_on(
        (order, inverse),
        |(order, _), number, budget| shuffle(number, order, budget),
        |(_, inverse), value, budget| shuffle(value, inverse, budget),
    ))
}

fn highest_first(digits: &[u64]) -> Vec<usize> {
    digits.iter().rev().map(|&digit| digit as usize).collect()
}

fn lowest_first(code: &[usize]) -> Vec<u64> {
    code.iter().rev().map(|&digit| digit as u64).collect()
}

/// A Lehmer digit counts the later members that are smaller. The code must be a valid one.
fn code_to_permutation() -> impl Iso<Source = Vec<usize>, Target = Vec<usize>> {
    iso_on(
        (),
        |(), code: &Vec<usize>, budget| {
            let mut unused = Unused::new(code.len(), budget)?;
            Ok(code.iter().map(|&smaller| unused.take_nth(smaller)).collect())
        },
        |(), members: &Vec<usize>, budget| {
            check_permutation(members)?;
            let mut unused = Unused::new(members.len(), budget)?;
            Ok(members.iter().map(|&member| unused.take(member)).collect())
        },
    )
}

pub(super) fn check_permutation(members: &[usize]) -> Result<()> {
    let mut unseen = vec![true; members.len()];
    for (at, &member) in members.iter().enumerate() {
        let fresh = unseen.get_mut(member).is_some_and(core::mem::take);
        let last = members.len() - 1;
        ensure!(fresh, NotInDomain, "member {at} is {member}; use each of 0 to {last} just once");
    }
    Ok(())
}

/// The members not yet placed, as a Fenwick tree: entry i counts those in the range that ends at
/// i − 1 and is as long as the lowest one bit of i.
struct Unused(Vec<usize>);

impl Unused {
    fn new(size: usize, budget: &Budget) -> Result<Self> {
        budget.spend(size as u64 * 5 * u64::from((size + 1).ilog2()), CAUSE)?;
        Ok(Self((0..=size).map(lowest_one).collect()))
    }

    /// Removes `member`, and counts the smaller ones left.
    fn take(&mut self, member: usize) -> usize {
        let (mut below, mut above, mut smaller) = (member, member + 1, 0);
        while below > 0 {
            smaller += self.0[below];
            below -= lowest_one(below);
        }
        while let Some(count) = self.0.get_mut(above) {
            *count -= 1;
            above += lowest_one(above);
        }
        smaller
    }

    /// Removes the member that has `smaller` smaller ones left.
    fn take_nth(&mut self, mut smaller: usize) -> usize {
        let mut member = 0;
        for span in (0..=self.0.len().ilog2()).rev().map(|level| 1 << level) {
            match self.0.get_mut(member + span) {
                Some(count) if *count <= smaller => {
                    (member, smaller) = (member + span, smaller - *count)
                }
                Some(count) => *count -= 1,
                None => {}
            }
        }
        member
    }
}

fn lowest_one(index: usize) -> usize {
    index & index.wrapping_neg()
}
