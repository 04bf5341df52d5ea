//! Dealing a number's bits out to several numbers.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::check_length;
use crate::numbering::arithmetic::integer::ones;
use crate::numbering::error::at_least;
use crate::numbering::parts::numbering;
use crate::numbering::{Budget, Numbering, Result};

const CAUSE: &str = "the interleaving of the members' bits";
const STEPS_PER_ONE_BIT: u64 = 12;

/// Tuples of `arity ≥ 1` naturals, to which the number's bits go in turn. The number has `arity`
/// times the bits of the largest member.
pub fn interleave_tuple(arity: usize) -> Result<impl Numbering<Value = Vec<BigUint>>> {
    at_least(1, "the arity", arity as u64)?;
    Ok(numbering(
        move |number, budget| {
            budget.take_items(arity as u64, "the tuple")?;
            Lanes::Even(arity).deal(number, budget)
        },
        move |members: &Vec<BigUint>, budget| {
            check_length(members.len(), arity)?;
            Lanes::Even(arity).gather(members, budget)
        },
    ))
}

/// How many bits each member gets in a round. No count is 0.
#[derive(Clone, Copy)]
pub(crate) enum Lanes {
    /// This many members get one each.
    Even(usize),
    /// Two members get these many.
    Blocks(u64, u64),
}

impl Lanes {
    /// The member and the position in it that a position in the number goes to.
    fn place(self, position: u64) -> (usize, u64) {
        match self {
            Self::Even(count) => ((position % count as u64) as usize, position / count as u64),
            Self::Blocks(left, right) => {
                let width = left.saturating_add(right);
                match (position / width, position % width) {
                    (round, offset) if offset < left => (0, round * left + offset),
                    (round, offset) => (1, round * right + (offset - left)),
                }
            }
        }
    }

    /// Undoes [`Self::place`], or saturates.
    fn position(self, member: usize, bit: u64) -> u64 {
        let (round, width, start, offset) = match self {
            Self::Even(count) => (bit, count as u64, member as u64, 0),
            Self::Blocks(left, right) => {
                let (own, start) = if member == 0 { (left, 0) } else { (right, left) };
                (bit / own, left.saturating_add(right), start, bit % own)
            }
        };
        round.saturating_mul(width).saturating_add(start).saturating_add(offset)
    }

    pub(crate) fn deal(self, number: &BigUint, budget: &Budget) -> Result<Vec<BigUint>> {
        let count = match self {
            Self::Even(1) => return Ok(vec![number.clone()]),
            Self::Even(count) => count,
            Self::Blocks(..) => 2,
        };
        budget.spend(STEPS_PER_ONE_BIT * (number.count_ones() + count as u64), CAUSE)?;
        let mut members = vec![BigUint::ZERO; count];
        for (member, bit) in ones(number).map(|position| self.place(position)) {
            members[member].set_bit(bit, true);
        }
        Ok(members)
    }

    pub(crate) fn gather(self, members: &[BigUint], budget: &Budget) -> Result<BigUint> {
        if let [member] = members {
            return Ok(member.clone());
        }
        for (at, member) in members.iter().enumerate() {
            let top = member.bits().checked_sub(1).map(|top| self.position(at, top));
            budget.check_bits(top.map_or(0, |top| top.saturating_add(1)), CAUSE)?;
            budget.spend(STEPS_PER_ONE_BIT * (member.count_ones() + 1), CAUSE)?;
        }
        let mut number = BigUint::ZERO;
        for (at, member) in members.iter().enumerate() {
            ones(member).for_each(|bit| number.set_bit(self.position(at, bit), true));
        }
        Ok(number)
    }
}
