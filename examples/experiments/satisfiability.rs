//! Every number is a formula in conjunctive normal form, so formulas can be counted in order.

use std::collections::BTreeSet;

use godel_format::numbering::Numbering;
use godel_format::numbering::logic::cnf_formula;
use godel_format::numbering::sequences::bit_set;

use crate::Result;

/// Tries every assignment. One is a set too: that of the variables which are true, less 1.
fn has_model(number: u32) -> Result<bool> {
    let literals = |clause: BTreeSet<_>| clause.into_iter().map(i32::try_from).collect();
    let clauses = cnf_formula().unrank(&number.into())?.into_iter().map(literals);
    let clauses: Vec<Vec<i32>> = clauses.collect::<std::result::Result<_, _>>()?;
    let variables = clauses.iter().flatten().map(|literal| literal.unsigned_abs()).max();
    for assignment in 0..1u32 << variables.unwrap_or(0) {
        let true_ones = bit_set().unrank(&assignment.into())?;
        let holds = |&literal: &i32| {
            true_ones.contains(&(literal.unsigned_abs() - 1).into()) == (literal > 0)
        };
        if clauses.iter().all(|clause| clause.iter().any(holds)) {
            return Ok(true);
        }
    }
    Ok(false)
}

fn satisfiable_up_to(last: u32) -> Result<u32> {
    (0..=last).map(|number| has_model(number).map(u32::from)).sum()
}

pub fn run() -> Result<Option<String>> {
    println!("{:<14}{:>12}", "cnf_formula", "with a model");
    for last in [10, 100, 1000, 10_000] {
        println!("0 to {last:<9}{:>12}", satisfiable_up_to(last)?);
    }
    println!("Every odd number holds the empty clause, and so has none.");
    Ok(None)
}

#[test]
fn of_the_formulas_up_to_1000_224_have_a_model() {
    assert_eq!(satisfiable_up_to(1000).unwrap(), 224);
}
