//! First-order terms.
//!
//! Over an open signature, variable i is number 2i, and any other term is 2s − 1, where s numbers
//! the sequence of its symbol and its arguments. Each level of nesting multiplies the bit length
//! by a factor, so the length is exponential in the depth.

#[cfg(feature = "catalogue")]
mod signature;
pub(super) mod term;
#[cfg(feature = "catalogue")]
mod variants;

use alloc::vec::Vec;
use core::iter::once;

use num_bigint::BigUint;

use super::nested::{fold, fold_numbers, refold};
use super::numerals::natural;
use super::parts::built_on;
use super::sequences::separator::Separator;
use super::{Budget, Numbering, Result, Term};

#[cfg(feature = "catalogue")]
pub use {
    signature::signature_term,
    variants::{interleaved_named_term, interleaved_term, separator_named_term},
};

/// Terms with numbers for symbols, over
/// [`separator_sequence`](super::sequences::separator_sequence) in `base ≥ 1`.
///
/// A level of nesting multiplies the bit length by log(base + 1)/log(base): 1.26 in Tarau's base 3,
/// and 1.0007 in base 255.
pub fn separator_term(base: u64) -> Result<impl Numbering<Value = Term>> {
    Ok(separated(Separator::new(base)?, natural()))
}

fn separated<N: Numbering>(
    separator: Separator,
    symbols: N,
) -> impl Numbering<Value = Term<N::Value>> {
    built_on(
        (separator.sequences(), symbols),
        |(sequences, symbols), number, budget| unrank_term(sequences, symbols, number, budget),
        move |(sequences, symbols), term, budget| {
            forecast(separator, symbols, term, &budget.clone())?;
            rank_term(sequences, symbols, term, budget)
        },
    )
}

/// Refuses a term from a floor for its size and cost. In a large base the numbers grow so slowly
/// with depth that finding out by building them would take hours.
fn forecast<N: Numbering>(
    separator: Separator,
    symbols: &N,
    term: &Term<N::Value>,
    budget: &Budget,
) -> Result<()> {
    let mut steps = 0u64;
    let bits = fold(term, |term, arguments| match term {
        Term::Var(index) => Ok(index.bits() + u64::from(index.bits() > 0)),
        Term::Fun(symbol, _) => {
            let symbol = symbols.rank_within(symbol, budget)?.bits();
            let (bits, own_steps) = separator.forecast(once(symbol).chain(arguments));
            steps = steps.saturating_add(own_steps);
            Ok(bits.saturating_add(1))
        }
    })?;
    budget.check_bits(bits, "the term's number, which grows exponentially with depth,")?;
    budget.spend(steps, "the work on a term of this size and depth")
}

fn unrank_term<N: Numbering>(
    sequences: &impl Numbering<Value = Vec<BigUint>>,
    symbols: &N,
    number: &BigUint,
    budget: &Budget,
) -> Result<Term<N::Value>> {
    let open = |number: BigUint| {
        budget.take_items(1, "the term")?;
        if !number.bit(0) {
            return Ok((Term::Var(number >> 1u8), Vec::new().into_iter()));
        }
        let sequence = (number + 1u8) >> 1u8;
        let mut members =
            budget.scratch(|| sequences.unrank_within(&sequence, budget))?.into_iter();
        // Only number 0 is the empty sequence, so there is always a symbol.
        let symbol = symbols.unrank_within(&members.next().unwrap_or_default(), budget)?;
        Ok((Term::Fun(symbol, Vec::new()), members))
    };
    refold(number.clone(), open, |term, arguments| Ok(term.applied_to(arguments)))
}

fn rank_term<N: Numbering>(
    sequences: &impl Numbering<Value = Vec<BigUint>>,
    symbols: &N,
    term: &Term<N::Value>,
    budget: &Budget,
) -> Result<BigUint> {
    fold_numbers(term, budget, |term, mut members| match term {
        Term::Var(index) => Ok(index << 1u8),
        Term::Fun(symbol, _) => {
            members.insert(0, symbols.rank_within(symbol, budget)?);
            Ok((sequences.rank_within(&members, budget)? << 1u8) - 1u8)
        }
    })
}
