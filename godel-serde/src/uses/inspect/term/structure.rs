//! The bijection between values and terms.
//!
//! | Arguments | Symbol 0 | Symbol 1 | Later symbols |
//! |---|---|---|---|
//! | none | the empty sequence | the empty map | the strings |
//! | one | a sequence | `Some` | the maps' sets of one key |
//! | n > 1 | a sequence | the first set of n keys | the other sets of n keys |

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use godel_format::numbering::sequences::separator_sequence;
use godel_format::numbering::terms::separator_term;
use godel_format::numbering::{Budget, Numbering, Term};
use num_bigint::BigUint;

use super::{leaves, refusal};
use crate::ground::error::Result;
use crate::ground::limits::too_deep;
use crate::ground::value::Value;

const SEQUENCE: u8 = 0;
const EMPTY_MAP_OR_SOME: u8 = 1;

/// The base in which keys are numbered, so that a term does not depend on the caller's.
const KEY_BASE: u64 = 255;

/// The first symbol that spells a string or a set of keys.
fn first_spelling(arity: usize) -> u8 {
    if arity <= 1 { 2 } else { 1 }
}

/// Each pair of methods is a bijection for the values that nest at most `levels` deep.
pub(super) struct Translator<'a>(pub &'a Budget);

impl Translator<'_> {
    pub fn term(&self, value: &Value, levels: u32) -> Result<Term> {
        let Some(below) = levels.checked_sub(1) else {
            return self.unrank(separator_term(KEY_BASE), &self.number(value, 0)?);
        };
        let (symbol, arguments) = match value {
            Value::String(text) => (crate::to_number(text)? + first_spelling(0), Vec::new()),
            Value::Some(inner) => (EMPTY_MAP_OR_SOME.into(), vec![self.term(inner, below)?]),
            Value::Seq(items) => (SEQUENCE.into(), self.terms(items, below)?),
            Value::Map(map) if map.is_empty() => (EMPTY_MAP_OR_SOME.into(), Vec::new()),
            Value::Map(map) => {
                let entries = map.iter().map(|(key, value)| Ok((self.number(key, below)?, value)));
                let entries: BTreeMap<_, _> = entries.collect::<Result<_>>()?;
                let arguments = self.terms(entries.values().copied(), below)?;
                (self.pack(gaps(entries.into_keys()))? + first_spelling(map.len()), arguments)
            }
            leaf => return leaves::index_of(leaf).map(Term::Var).ok_or_else(too_deep),
        };
        Ok(Term::Fun(symbol, arguments))
    }

    fn terms<'v>(
        &self,
        values: impl IntoIterator<Item = &'v Value>,
        levels: u32,
    ) -> Result<Vec<Term>> {
        values.into_iter().map(|value| self.term(value, levels)).collect()
    }

    pub fn value(&self, term: &Term, levels: u32) -> Result<Value> {
        let Some(below) = levels.checked_sub(1) else {
            return self.numbered(&self.rank(separator_term(KEY_BASE), term)?, 0);
        };
        let (symbol, arguments) = match term {
            Term::Var(index) => return Ok(leaves::value_of(index)),
            Term::Fun(symbol, arguments) => (symbol, &arguments[..]),
        };
        let spelling = || symbol - first_spelling(arguments.len());
        Ok(match (u8::try_from(symbol), arguments) {
            (Ok(SEQUENCE), _) => Value::Seq(
                arguments.iter().map(|item| self.value(item, below)).collect::<Result<_>>()?,
            ),
            (Ok(EMPTY_MAP_OR_SOME), []) => Value::Map(BTreeMap::new()),
            (Ok(EMPTY_MAP_OR_SOME), [inner]) => Value::Some(Box::new(self.value(inner, below)?)),
            (_, []) => Value::String(crate::from_number(&spelling())?),
            _ => self.map(&spelling(), arguments, below)?,
        })
    }

    fn map(&self, keys: &BigUint, values: &[Term], levels: u32) -> Result<Value> {
        let (mut map, mut key) = (BTreeMap::new(), BigUint::ZERO);
        for (gap, value) in self.unpack(keys, values.len())?.iter().zip(values) {
            key += gap;
            // After one long key, each gap of a few bits gives another.
            self.0.take_items(key.bits() / 64, "the text of the maps' keys").map_err(refusal)?;
            map.insert(self.numbered(&key, levels)?, self.value(value, levels)?);
            key += 1u8;
        }
        Ok(Value::Map(map))
    }

    /// With no levels left there are just variables and strings, which take turns.
    fn number(&self, value: &Value, levels: u32) -> Result<BigUint> {
        match (levels, value) {
            (0, Value::String(text)) => Ok((crate::to_number(text)? << 1u8) + 1u8),
            (0, _) => Ok(leaves::index_of(value).ok_or_else(too_deep)? << 1u8),
            _ => self.rank(separator_term(KEY_BASE), &self.term(value, levels)?),
        }
    }

    fn numbered(&self, number: &BigUint, levels: u32) -> Result<Value> {
        match (levels, number.bit(0)) {
            (0, true) => crate::from_number(&(number >> 1u8)).map(Value::String),
            (0, false) => Ok(leaves::value_of(&(number >> 1u8))),
            _ => self.value(&self.unrank(separator_term(KEY_BASE), number)?, levels),
        }
    }

    /// Numbers the tuples of one length by way of the lists of every length. A shorter list is a
    /// tuple that ends in zeros, and the surplus of a longer one is the tuple's last member.
    fn pack(&self, mut members: Vec<BigUint>) -> Result<BigUint> {
        let arity = members.len();
        let Some(last) = members.iter().rposition(|member| *member != BigUint::ZERO) else {
            return Ok(BigUint::ZERO);
        };
        members.truncate(last + 1);
        if members.len() == arity {
            let surplus = self.unrank(separator_sequence(KEY_BASE), &members.remove(last))?;
            members.extend(surplus);
        } else {
            members[last] -= 1u8;
        }
        self.rank(separator_sequence(KEY_BASE), &members)
    }

    fn unpack(&self, number: &BigUint, arity: usize) -> Result<Vec<BigUint>> {
        let mut members = self.unrank(separator_sequence(KEY_BASE), number)?;
        if members.len() >= arity {
            let surplus = members.split_off(arity - 1);
            members.push(self.rank(separator_sequence(KEY_BASE), &surplus)?);
        } else if let Some(last) = members.last_mut() {
            *last += 1u8;
        }
        members.resize(arity, BigUint::ZERO);
        Ok(members)
    }

    fn rank<N: Numbering>(&self, numbering: Made<N>, value: &N::Value) -> Result<BigUint> {
        numbering.and_then(|numbering| numbering.rank_within(value, self.0)).map_err(refusal)
    }

    fn unrank<N: Numbering>(&self, numbering: Made<N>, number: &BigUint) -> Result<N::Value> {
        numbering.and_then(|numbering| numbering.unrank_within(number, self.0)).map_err(refusal)
    }
}

type Made<N> = godel_format::numbering::Result<N>;

/// How many numbers each of these rising ones passes over.
fn gaps(rising: impl Iterator<Item = BigUint>) -> Vec<BigUint> {
    let mut next = BigUint::ZERO;
    let gap = |number: BigUint| {
        let gap = &number - &next;
        next = number + 1u8;
        gap
    };
    rising.map(gap).collect()
}
