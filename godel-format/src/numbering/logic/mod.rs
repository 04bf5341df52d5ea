//! Truth tables, decision diagrams and formulas.
//!
//! A truth table on k variables is a number below 2^(2ᵏ) whose bit r is the result in row r.
//! Variable v is true in the rows whose bit k − 1 − v is **0**. Where a numbering covers every k,
//! the tables on fewer variables come first. A number has up to 2ᵏ bits, however small its tree.

mod decision;
mod diagrams;
mod tables;

use num_bigint::BigInt;
use num_traits::Zero;

use super::Numbering;
use super::numerals::signed_integer;
use super::parts::adapt;
use super::sequences::SetOf;

pub use decision::{Decision, Diagram};
pub use diagrams::{
    ascending_bdd, complete_bdd, minimal_bdd, multi_terminal_bdd, ordered_bdd, ordered_reduced_bdd,
    reduced_bdd,
};
pub use tables::{powerlist, tie_powerlist, zip_powerlist};

/// All sets of clauses, each a set of literals: a variable v ≥ 1, or −v for its negation.
///
/// The literals are numbered 1, −1, 2, −2, …, and variable v takes about 4ᵛ bits. Every odd number
/// holds the empty clause, and so is unsatisfiable.
pub fn cnf_formula() -> SetOf<SetOf<impl Numbering<Value = BigInt>>> {
    SetOf(SetOf(adapt(
        signed_integer(),
        |integer, _| Ok(if integer < BigInt::ZERO { integer } else { integer + 1 }),
        |literal: &BigInt, _| {
            ensure!(!literal.is_zero(), NotInDomain, "0 is no literal; count variables from 1");
            Ok(literal - u8::from(*literal > BigInt::ZERO))
        },
    )))
}
