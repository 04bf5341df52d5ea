//! Terms over a fixed, finite signature.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use num_bigint::BigUint;
use num_integer::Integer;

use crate::numbering::arithmetic::integer::scaling_steps;
use crate::numbering::arithmetic::saturate;
use crate::numbering::nested::{fold_numbers, refold};
use crate::numbering::parts::built_on;
use crate::numbering::tuples::cantor_tuple;
use crate::numbering::{Budget, Numbering, Result, Term};

const CAUSE: &str = "the term";

/// The terms made of these variables, constants and `(name, arity)` functions.
///
/// There must be a variable or a constant, and a function; no arity is 0 and nothing is listed
/// twice. A constant is a [`Term::Fun`] without arguments. The variables and then the constants
/// have the first L numbers; function d of F is L + d + F·t, where t is the [`cantor_tuple`] of its
/// arguments.
pub fn signature_term(
    variables: &[&str],
    constants: &[&str],
    functions: &[(&str, usize)],
) -> Result<impl Numbering<Value = Term<String, String>> + use<>> {
    let leaves = variables.len() + constants.len();
    ensure!(
        leaves > 0,
        InvalidParameter,
        "the signature has no leaves; add a variable or a constant"
    );
    ensure!(!functions.is_empty(), InvalidParameter, "the signature has no function; add one");
    for (name, arity) in functions {
        ensure!(*arity > 0, InvalidParameter, "{name:?} has arity 0; list it as a constant");
    }
    let symbols: Vec<Symbol> = (variables.iter().map(|&name| (name.into(), None)))
        .chain(constants.iter().map(|&name| (name.into(), Some(0))))
        .chain(functions.iter().map(|&(name, arity)| (name.into(), Some(arity))))
        .collect();
    let mut positions = BTreeMap::new();
    for (position, symbol) in symbols.iter().enumerate() {
        let fresh = positions.insert(symbol.clone(), position).is_none();
        ensure!(fresh, InvalidParameter, "{:?} is listed twice; list it once", symbol.0);
    }
    let signature = Signature { symbols, positions, leaves, functions: functions.len() };
    Ok(built_on(signature, Signature::unrank, Signature::rank))
}

/// A name and its arity, which a variable lacks.
type Symbol = (String, Option<usize>);

struct Signature {
    symbols: Vec<Symbol>,
    positions: BTreeMap<Symbol, usize>,
    leaves: usize,
    functions: usize,
}

impl Signature {
    fn unrank(&self, number: &BigUint, budget: &Budget) -> Result<Term<String, String>> {
        if let [(_, Some(1))] = self.symbols[self.leaves..] {
            // With one unary function, the depth is of the order of the number itself.
            budget.check_items(saturate(&(number / self.leaves)), "the depth of the term")?;
        }
        let open = |number: BigUint| {
            let (position, arguments) = if number < self.leaves.into() {
                (saturate(&number) as usize, BigUint::ZERO)
            } else {
                budget.spend(scaling_steps(number.bits(), 0), CAUSE)?;
                let (arguments, function) = (number - self.leaves).div_rem(&self.functions.into());
                (self.leaves + saturate(&function) as usize, arguments)
            };
            let (name, arity) = &self.symbols[position];
            // A long name is copied into every node that has it.
            budget.take_items(name.len() as u64 / 32, CAUSE)?;
            let term = match arity {
                None => Term::Var(name.clone()),
                Some(_) => Term::Fun(name.clone(), Vec::new()),
            };
            Ok((term, cantor_tuple(arity.unwrap_or(0)).unrank_within(&arguments, budget)?))
        };
        refold(number.clone(), open, |term, arguments| Ok(term.applied_to(arguments)))
    }

    fn rank(&self, term: &Term<String, String>, budget: &Budget) -> Result<BigUint> {
        fold_numbers(term, budget, |term, arguments| {
            let symbol = match term {
                Term::Var(name) => (name.clone(), None),
                Term::Fun(name, _) => (name.clone(), Some(arguments.len())),
            };
            let position = self.positions.get(&symbol).ok_or_else(|| match symbol {
                (name, None) => {
                    error!(NotInDomain, "{name:?} is not a variable; add it to the signature")
                }
                (name, Some(arity)) => {
                    error!(
                        NotInDomain,
                        "there is no {name:?} of arity {arity}; add it to the signature"
                    )
                }
            })?;
            let tuple = cantor_tuple(arguments.len()).rank_within(&arguments, budget)?;
            Ok(tuple * self.functions + position)
        })
    }
}
