//! Cantor's tupling, by way of the combinatorial number system.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use num_bigint::BigUint;
use num_traits::Zero;

use super::check_length;
use crate::numbering::arithmetic::binomial::Binomial;
use crate::numbering::arithmetic::saturate;
use crate::numbering::parts::numbering;
use crate::numbering::sequences::{sequence_to_multiset, sequence_to_set};
use crate::numbering::{Budget, Iso, Limits, Numbering, Result};

/// Sets s₀ < s₁ < … of `arity` naturals, numbered Σ C(sᵢ, i + 1). The number has up to `arity`
/// times the bits of the largest member. Arity 0 has the one number 0.
pub fn cantor_set_tuple(arity: usize) -> impl Numbering<Value = BTreeSet<BigUint>> {
    numbering(
        move |number, budget| {
            ensure!(
                arity > 0 || number.is_zero(),
                OutOfRange,
                "arity 0 has just one tuple; use the number 0"
            );
            budget.take_items(arity as u64, "the tuple")?;
            if arity == 1 {
                return Ok([number.clone()].into());
            }
            unrank_set(number.clone(), arity as u64, budget)
        },
        move |set: &BTreeSet<BigUint>, budget| {
            check_length(set.len(), arity)?;
            match set.first() {
                Some(member) if arity == 1 => Ok(member.clone()),
                _ => rank_set(set, budget),
            }
        },
    )
}

/// Tuples of `arity` naturals in the order of their sums: [`cantor_set_tuple`] as a sequence.
pub fn cantor_tuple(arity: usize) -> impl Numbering<Value = Vec<BigUint>> {
    cantor_set_tuple(arity).through(sequence_to_set().invert())
}

/// Multisets of `arity` naturals, in the order of their largest member, then the next, and so on.
pub fn cantor_multiset_tuple(arity: usize) -> impl Numbering<Value = Vec<BigUint>> {
    cantor_tuple(arity).through(sequence_to_multiset())
}

/// How far a binomial's top can walk for the price of computing it afresh.
fn reach(bottom: u64) -> u64 {
    bottom / 2 + 4
}

fn unrank_set(mut rest: BigUint, arity: u64, budget: &Budget) -> Result<BTreeSet<BigUint>> {
    let mut members = Vec::new();
    let mut above: Option<Binomial> = None;
    for bottom in (1..=arity).rev() {
        if rest.is_zero() {
            members.push((bottom - 1).into());
            continue;
        }
        let near = match above {
            Some(above) => walk_down(above, &rest, budget)?,
            None => None,
        };
        let term = near.map_or_else(|| Binomial::largest_within(&rest, bottom, budget), Ok)?;
        rest -= &term.value;
        members.push(term.top.clone());
        above = Some(term);
    }
    Ok(members.into_iter().rev().collect())
}

/// The term that follows `term`, if it is within reach.
fn walk_down(mut term: Binomial, rest: &BigUint, budget: &Budget) -> Result<Option<Binomial>> {
    term.lower_both(budget)?;
    // A step takes about bottom/top of the value, so a long walk shows before it is made.
    let reach = reach(term.bottom);
    let far = term.value > *rest && {
        let scale = term.value.bits().saturating_sub(term.top.bits() + 8);
        let (value, rest) = (&term.value >> scale, rest >> scale);
        (&value - rest) * &term.top > value * term.bottom * reach
    };
    if !far {
        for _ in 0..=reach {
            if term.value <= *rest {
                return Ok(Some(term));
            }
            term.lower_top(budget)?;
        }
    }
    Ok(None)
}

fn rank_set(set: &BTreeSet<BigUint>, budget: &Budget) -> Result<BigUint> {
    // The members 0, 1, 2, … at the start add nothing.
    let terms = set.iter().zip(1u64..).skip_while(|&(top, bottom)| saturate(top) < bottom);
    if let Some((top, bottom)) = terms.clone().last() {
        budget.check_bits(Binomial::least_bits(top, bottom), "the tuple's number")?;
    }
    let mut number = BigUint::ZERO;
    let mut below: Option<Binomial> = None;
    for (top, bottom) in terms {
        let term = match below {
            Some(mut term) if saturate(&(top - &term.top)) <= reach(bottom) => {
                term.raise_both(budget)?;
                while term.top < *top {
                    term.raise_top(budget)?;
                }
                term
            }
            _ => Binomial::new(top.clone(), bottom, budget)?,
        };
        number += &term.value;
        below = Some(term);
    }
    Ok(number)
}

/// The first value of [`cantor_multiset_tuple`] at arity 4 whose squares add up to `sum`.
///
/// A [fair search](Numbering::search) finds the same one. This passes over the candidates that
/// cannot succeed, and tries about `sum`^¾ of them.
pub fn four_squares(sum: &BigUint, limits: Limits) -> Result<[BigUint; 4]> {
    const CAUSE: &str = "the search for four squares";
    let budget = Budget::new(limits);
    budget.check_bits(sum.bits(), "the number")?;
    // Four squares add up to a multiple of 8 only if all are even.
    let halvings = sum.trailing_zeros().map_or(0, |zeros| zeros.saturating_sub(1) / 2);
    let reduced = sum >> (2 * halvings);
    if reduced.bits() > 64 {
        budget.spend(u64::MAX, CAUSE)?;
    }
    let mut roots = [0; 4];
    let found = find_roots(saturate(&reduced), u64::MAX, &mut roots, &|| budget.spend(30, CAUSE))?;
    debug_assert!(found, "by Lagrange's theorem every natural is a sum of four squares");
    Ok(roots.map(|root| BigUint::from(root) << halvings))
}

/// Fills `roots`, none above `cap`, with the largest as small as it can be.
fn find_roots(
    sum: u64,
    cap: u64,
    roots: &mut [u64],
    pay: &impl Fn() -> Result<()>,
) -> Result<bool> {
    let count = roots.len() as u64;
    let Some((largest, others)) = roots.split_last_mut() else { return Ok(sum == 0) };
    let least = sum.div_ceil(count).checked_sub(1).map_or(0, |below| below.isqrt() + 1);
    pay()?;
    for root in least..=cap.min(sum.isqrt()) {
        *largest = root;
        if find_roots(sum - root * root, root, others, pay)? {
            return Ok(true);
        }
    }
    Ok(false)
}
