//! Pairs of numbers.

use alloc::vec::Vec;

use num_bigint::{BigInt, BigUint};

use super::arithmetic::integer::{power, scaling_steps, strip_factor};
use super::arithmetic::saturate;
use super::error::at_least;
use super::numerals::signed_integer;
use super::parts::{adapt, built_on, numbering};
use super::sequences::{Members, interleaved_sequence, sequence_to_multiset, sequence_to_set};
use super::tuples::cantor_tuple;
use super::tuples::interleave::Lanes;
use super::{Budget, Numbering, Result};

/// Two naturals, `(x, y)`.
pub type Pair = (BigUint, BigUint);

/// A numbering of two-member lists, as pairs.
fn paired(lists: impl Numbering<Value: Members>) -> impl Numbering<Value = Pair> {
    adapt(
        lists,
        |list, _| {
            let mut members = list.into_members().into_iter();
            Ok((members.next().unwrap_or_default(), members.next().unwrap_or_default()))
        },
        |(x, y): &Pair, _| Members::from_members([x.clone(), y.clone()].into()),
    )
}

fn dealt(lanes: Lanes) -> impl Numbering<Value = Vec<BigUint>> {
    built_on(
        lanes,
        |lanes, number, budget| lanes.deal(number, budget),
        |lanes, members: &Vec<_>, budget| lanes.gather(members, budget),
    )
}

/// `pairing`, with a change of its pairs that undoes itself.
fn mirrored(
    pairing: impl Numbering<Value = Pair>,
    change: fn(Pair) -> Pair,
) -> impl Numbering<Value = Pair> {
    adapt(pairing, move |pair, _| Ok(change(pair)), move |pair, _| Ok(change(pair.clone())))
}

/// `pairing`, with its members read as numbers of `member`.
pub(super) fn pair_of<X: Numbering, Y: Numbering>(
    pairing: impl Numbering<Value = Pair>,
    members: (X, Y),
) -> impl Numbering<Value = (X::Value, Y::Value)> {
    built_on(
        (pairing, members),
        |(pairing, (left, right)), number, budget| {
            let (x, y) = pairing.unrank_within(number, budget)?;
            Ok((left.unrank_within(&x, budget)?, right.unrank_within(&y, budget)?))
        },
        |(pairing, (left, right)), (x, y), budget| {
            let pair = (left.rank_within(x, budget)?, right.rank_within(y, budget)?);
            pairing.rank_within(&pair, budget)
        },
    )
}

/// Cantor's diagonals: C(x + y + 1, 2) + x.
pub fn cantor_pair() -> impl Numbering<Value = Pair> {
    paired(cantor_tuple(2))
}

/// Cantor's diagonals the other way: C(x + y + 1, 2) + y.
pub fn cantor_pair_swapped() -> impl Numbering<Value = Pair> {
    mirrored(cantor_pair(), |(x, y)| (y, x))
}

const PEPIS_CAUSE: &str = "the pair's number, which is exponential in one member,";

/// 2ˣ·(2y + 1) − 1.
pub fn pepis_pair() -> impl Numbering<Value = Pair> {
    numbering(
        |number, _| {
            let x = number.trailing_ones();
            Ok((x.into(), number >> (x + 1)))
        },
        |(x, y): &Pair, budget| {
            budget.check_bits(saturate(x), PEPIS_CAUSE)?;
            Ok((((y << 1u8) + 1u8) << saturate(x)) - 1u8)
        },
    )
}

/// 2ʸ·(2x + 1) − 1.
pub fn pepis_pair_swapped() -> impl Numbering<Value = Pair> {
    mirrored(pepis_pair(), |(x, y)| (y, x))
}

/// [`pepis_pair`] in any `base` b ≥ 2: bˣ·m − 1, where m is the y-th number that b does not divide.
pub fn pepis_base_pair(base: u64) -> Result<impl Numbering<Value = Pair>> {
    at_least(2, "the base", base)?;
    Ok(numbering(
        move |number, budget| {
            let mut cofactor = number + 1u8;
            let x = strip_factor(&mut cofactor, &base.into(), budget)?;
            budget.spend(scaling_steps(cofactor.bits(), 64), PEPIS_CAUSE)?;
            Ok((x.into(), &cofactor - &cofactor / base - 1u8))
        },
        move |(x, y): &Pair, budget| {
            let power = power(base, saturate(x), PEPIS_CAUSE, budget)?;
            budget.check_bits((power.bits() + y.bits()).saturating_sub(1), PEPIS_CAUSE)?;
            budget.spend(2 * scaling_steps(y.bits(), power.bits()), PEPIS_CAUSE)?;
            Ok(power * (y + y / (base - 1) + 1u8) - 1u8)
        },
    ))
}

/// x has the number's even bits, and y its odd bits.
pub fn interleave_pair() -> impl Numbering<Value = Pair> {
    paired(dealt(Lanes::Even(2)))
}

/// From the lowest up, the number's bits go `left ≥ 1` to x, then `right ≥ 1` to y, and so on.
pub fn block_interleave_pair(left: u64, right: u64) -> Result<impl Numbering<Value = Pair>> {
    Ok(paired(dealt(Lanes::Blocks(at_least(1, "left", left)?, at_least(1, "right", right)?))))
}

/// The pairs with x < y: [`interleave_pair`] as a set.
pub fn unordered_pair() -> impl Numbering<Value = Pair> {
    paired(dealt(Lanes::Even(2)).through(sequence_to_set()))
}

/// The pairs with x ≤ y: [`interleave_pair`] as a multiset.
pub fn multiset_pair() -> impl Numbering<Value = Pair> {
    paired(dealt(Lanes::Even(2)).through(sequence_to_multiset()))
}

/// All pairs of integers: [`signed_integer`] of each member of [`interleave_pair`].
pub fn signed_pair() -> impl Numbering<Value = (BigInt, BigInt)> {
    pair_of(interleave_pair(), (signed_integer(), signed_integer()))
}

/// Pairs of integers in the order 0, −1, 1, −2, …: [`signed_integer`] over [`multiset_pair`].
pub fn signed_multiset_pair() -> impl Numbering<Value = (BigInt, BigInt)> {
    pair_of(multiset_pair(), (signed_integer(), signed_integer()))
}

/// The first member of [`interleaved_sequence`] n + 1, and the number of the others.
pub fn head_tail_pair() -> impl Numbering<Value = Pair> {
    fn members_of(number: &BigUint, budget: &Budget) -> Result<Vec<BigUint>> {
        budget.scratch(|| interleaved_sequence().unrank_within(number, budget))
    }
    numbering(
        |number, budget| {
            let mut members = members_of(&(number + 1u8), budget)?;
            let head = members.remove(0);
            Ok((head, interleaved_sequence().rank_within(&members, budget)?))
        },
        |(head, tail): &Pair, budget| {
            let mut members = members_of(tail, budget)?;
            members.insert(0, head.clone());
            Ok(interleaved_sequence().rank_within(&members, budget)? - 1u8)
        },
    )
}

/// `pairing`, with x and y exchanged where their sum is odd.
pub fn parity_swapped_pair(pairing: impl Numbering<Value = Pair>) -> impl Numbering<Value = Pair> {
    mirrored(pairing, |(x, y)| if x.bit(0) == y.bit(0) { (x, y) } else { (y, x) })
}

/// `pairing`, with x replaced by x xor y.
pub fn xor_pair(pairing: impl Numbering<Value = Pair>) -> impl Numbering<Value = Pair> {
    mirrored(pairing, |(x, y)| (x ^ &y, y))
}
