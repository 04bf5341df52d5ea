//! Sequences, multisets and sets as shapes of one list, and lists of other things.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::bit_set;
use crate::numbering::arithmetic::words;
use crate::numbering::combinators::iso_on;
use crate::numbering::parts::built_on;
use crate::numbering::{Budget, Iso, Numbering, Result};

/// A collection that is a list of naturals: a sequence, a multiset, a set or a permutation.
pub trait Members: Sized {
    /// The members, in order.
    fn into_members(self) -> Vec<BigUint>;

    /// The collection that has these members in this order.
    fn from_members(members: Vec<BigUint>) -> Result<Self>;
}

impl Members for Vec<BigUint> {
    fn into_members(self) -> Vec<BigUint> {
        self
    }

    fn from_members(members: Vec<BigUint>) -> Result<Self> {
        Ok(members)
    }
}

impl Members for BTreeSet<BigUint> {
    fn into_members(self) -> Vec<BigUint> {
        self.into_iter().collect()
    }

    fn from_members(members: Vec<BigUint>) -> Result<Self> {
        check_sorted(&members)?;
        match members.windows(2).position(|pair| pair[0] == pair[1]) {
            Some(at) => Err(error!(NotInDomain, "member {} repeats member {at}; drop it", at + 1)),
            None => Ok(members.into_iter().collect()),
        }
    }
}

impl Members for Vec<usize> {
    fn into_members(self) -> Vec<BigUint> {
        self.into_iter().map(BigUint::from).collect()
    }

    fn from_members(members: Vec<BigUint>) -> Result<Self> {
        let index = |(at, member): (usize, &BigUint)| {
            usize::try_from(member).map_err(|_| {
                error!(NotInDomain, "member {at} is too large for a position in a list")
            })
        };
        members.iter().enumerate().map(index).collect()
    }
}

pub(crate) fn check_sorted(members: &[BigUint]) -> Result<()> {
    /// Past this, the right order is no help in a message.
    const SHORT: usize = 24;
    let Some(at) = members.windows(2).position(|pair| pair[0] > pair[1]) else { return Ok(()) };
    let fault = alloc::format!("member {} has a lower number than member {at}", at + 1);
    if members.len() > SHORT {
        return Err(error!(NotInDomain, "{fault}; sort the members by their numbers"));
    }
    let mut order: Vec<usize> = (0..members.len()).collect();
    order.sort_by_key(|&at| &members[at]);
    Err(error!(NotInDomain, "{fault}; list the members in the order {order:?}"))
}

/// A sequence as the multiset of its running sums. It builds no number, so it also converts
/// between `gap_sequence` and `gap_multiset` values whose number would be too large.
pub fn sequence_to_multiset() -> impl Iso<Source = Vec<BigUint>, Target = Vec<BigUint>> {
    iso_on(
        (),
        |(), sequence: &Vec<_>, budget| running_sums(sequence, 0, budget),
        |(), multiset, _| check_sorted(multiset).map(|()| differences(multiset, 0)),
    )
}

/// A sequence as a set: each running sum plus its position. It builds no number, so it also
/// converts between `gap_sequence` and `bit_set` values whose number would be too large.
pub fn sequence_to_set() -> impl Iso<Source = Vec<BigUint>, Target = BTreeSet<BigUint>> {
    iso_on(
        (),
        |(), sequence: &Vec<_>, budget| {
            Ok(running_sums(sequence, 1, budget)?.into_iter().collect())
        },
        |(), set: &BTreeSet<_>, _| Ok(differences(set, 1)),
    )
}

/// Neighbours end up at least `spacing` apart.
fn running_sums(sequence: &[BigUint], spacing: u8, budget: &Budget) -> Result<Vec<BigUint>> {
    const CAUSE: &str = "the list of running sums";
    let (mut floor, mut extra_words) = (BigUint::ZERO, 0);
    let mut sums = Vec::with_capacity(sequence.len());
    for member in sequence {
        // One large member makes every later sum large, so their size counts as items.
        extra_words += floor.bits() / 64;
        budget.check_items(extra_words, CAUSE)?;
        budget.spend(50 + words(floor.bits()), CAUSE)?;
        let sum = floor + member;
        floor = &sum + spacing;
        sums.push(sum);
    }
    Ok(sums)
}

fn differences<'a>(sorted: impl IntoIterator<Item = &'a BigUint>, spacing: u8) -> Vec<BigUint> {
    let mut floor = BigUint::ZERO;
    let difference = |member| member - core::mem::replace(&mut floor, member + spacing);
    sorted.into_iter().map(difference).collect()
}

/// Lists of any numbered thing: `list` numbers the members' numbers.
///
/// Where `list` numbers sets or multisets, the members must come in the order of their numbers.
/// With a tree for `member`, it numbers forests.
pub fn list_of<M: Numbering>(
    list: impl Numbering<Value: Members>,
    member: M,
) -> impl Numbering<Value = Vec<M::Value>> {
    built_on(
        (list, member),
        |(list, member), number, budget| {
            let numbers = list.unrank_within(number, budget)?.into_members();
            numbers.iter().map(|number| member.unrank_within(number, budget)).collect()
        },
        |(list, member), values: &Vec<_>, budget| {
            list.rank_within(&Members::from_members(rank_each(member, values, budget)?)?, budget)
        },
    )
}

fn rank_each<'a, M: Numbering<Value: 'a>>(
    member: &M,
    values: impl IntoIterator<Item = &'a M::Value>,
    budget: &Budget,
) -> Result<Vec<BigUint>> {
    let mut held = 0;
    let rank = |(at, value)| {
        let number = member.rank_within(value, budget);
        let number = number.map_err(|error| error.at(format_args!("member {at}")))?;
        // Each number may be within the limit while all of them together fill the memory.
        held += number.bits() / 64;
        budget.check_items(held, "the list of the members' numbers")?;
        Ok(number)
    };
    values.into_iter().enumerate().map(rank).collect()
}

/// Finite sets of any numbered thing: the member numbered c sets bit c.
#[derive(Clone, Debug)]
pub struct SetOf<M>(
    /// The numbering of the members.
    pub M,
);

impl<M: Numbering<Value: Ord>> Numbering for SetOf<M> {
    type Value = BTreeSet<M::Value>;

    fn rank_within(&self, set: &Self::Value, budget: &Budget) -> Result<BigUint> {
        bit_set().rank_within(&rank_each(&self.0, set, budget)?.into_iter().collect(), budget)
    }

    fn unrank_within(&self, number: &BigUint, budget: &Budget) -> Result<Self::Value> {
        Ok(list_of(bit_set(), &self.0).unrank_within(number, budget)?.into_iter().collect())
    }
}
