//! The parts of examples, pooled by the place at which they stand.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::blend::{blend, common_step};
use crate::ground::stack::with_room;
use crate::ground::value::Value;
use crate::uses::generate::entropy::{Entropy, hash, mix};

/// At this strength one part in four is exchanged, and each leaf that may be new is.
pub(super) const FULL_STRENGTH: usize = 256;

/// No more examples are taken apart once there are this many parts.
const MOST_PARTS: usize = 1 << 19;

/// Up to these lengths a sequence may be a tuple and a map a struct, whose parts each have a place.
const LONGEST_TUPLE: usize = 4;
const LARGEST_STRUCT: usize = 64;

/// Fewer leaves than this do not show whether a place takes others.
const FEWEST_TO_BLEND: usize = 8;

/// A value whose parts are indexes.
enum Part {
    Leaf(Value),
    Some(usize),
    Seq(Vec<usize>),
    Map(Vec<(Value, usize)>),
}

#[derive(Default)]
struct Pool {
    parts: Vec<usize>,
    /// Its different leaves in order, each with its count, if most of its leaves come only once.
    open: Vec<(Value, usize)>,
    /// What the differences of its integers are multiples of.
    step: u128,
}

#[derive(Default)]
pub(super) struct Stock {
    /// Each with its place.
    parts: Vec<(Part, u64)>,
    pools: BTreeMap<u64, Pool>,
    /// By example.
    roots: Vec<Option<usize>>,
}

fn hash_of_name(key: &Value) -> Option<u64> {
    if let Value::String(name) = key { Some(hash(name.as_bytes())) } else { None }
}

impl Stock {
    pub fn of(mut examples: impl Iterator<Item = Option<Value>>) -> Self {
        let mut stock = Self::default();
        while stock.parts.len() < MOST_PARTS
            && let Some(example) = examples.next()
        {
            let root = example.map(|value| stock.add(value, 0));
            stock.roots.push(root);
        }
        for pool in stock.pools.values_mut() {
            let mut counts = BTreeMap::<&Value, usize>::new();
            for &at in &pool.parts {
                if let Part::Leaf(leaf) = &stock.parts[at].0 {
                    *counts.entry(leaf).or_default() += 1;
                }
            }
            let singles = counts.values().filter(|&&count| count == 1).count();
            if singles >= FEWEST_TO_BLEND && 2 * singles > counts.len() {
                pool.step = common_step(counts.keys().copied());
                pool.open = counts.into_iter().map(|(leaf, count)| (leaf.clone(), count)).collect();
            }
        }
        stock
    }

    fn add(&mut self, value: Value, place: u64) -> usize {
        let mut inner = |value, step: u64| with_room(|| self.add(value, mix(mix(place) ^ step)));
        let part = match value {
            Value::Some(value) => Part::Some(inner(*value, 0)),
            Value::Seq(items) => {
                let len = if items.len() <= LONGEST_TUPLE { items.len() } else { 0 };
                let steps = (0..).map(|at| if len == 0 { 1 } else { (len as u64) << 8 | at });
                Part::Seq(items.into_iter().zip(steps).map(|(it, step)| inner(it, step)).collect())
            }
            Value::Map(entries) => {
                // The other keys tell the variants of a tagged enum apart.
                let names =
                    entries.keys().try_fold(0, |sum, key| Some(mix(sum ^ hash_of_name(key)?)));
                let names = names.filter(|_| entries.len() <= LARGEST_STRUCT);
                let entry = |(key, value)| {
                    let step = names.zip(hash_of_name(&key)).map_or(2, |(all, own)| all ^ own);
                    (key, inner(value, step))
                };
                Part::Map(entries.into_iter().map(entry).collect())
            }
            leaf => Part::Leaf(leaf),
        };
        self.pools.entry(place).or_default().parts.push(self.parts.len());
        self.parts.push((part, place));
        self.parts.len() - 1
    }

    /// An example with some of its parts changed; `None` if it was not taken apart.
    pub fn varied(&self, example: usize, strength: usize, entropy: &mut Entropy) -> Option<Value> {
        Some(self.value((*self.roots.get(example)?)?, strength, entropy))
    }

    fn value(&self, at: usize, strength: usize, entropy: &mut Entropy) -> Value {
        let mut inner = |&own: &usize| {
            let is_exchanged = entropy.below(4 * FULL_STRENGTH) < strength;
            let pool = &self.pools[&self.parts[own].1];
            let at = if is_exchanged { *entropy.pick(&pool.parts) } else { own };
            with_room(|| self.value(at, strength, entropy))
        };
        match &self.parts[at] {
            (Part::Some(at), _) => Value::Some(Box::new(inner(at))),
            (Part::Seq(items), _) => Value::Seq(items.iter().map(inner).collect()),
            (Part::Map(entries), _) => {
                Value::Map(entries.iter().map(|(key, at)| (key.clone(), inner(at))).collect())
            }
            (Part::Leaf(leaf), place) => {
                let is_new = entropy.below(FULL_STRENGTH) < strength;
                let new = is_new.then(|| self.pools[place].new_leaf(leaf, entropy)).flatten();
                new.unwrap_or_else(|| leaf.clone())
            }
        }
    }
}

impl Pool {
    /// The leaves that came only once stand for all those that were never seen.
    fn new_leaf(&self, old: &Value, entropy: &mut Entropy) -> Option<Value> {
        let at = self.open.binary_search_by(|(leaf, _)| leaf.cmp(old)).ok()?;
        let other = match old {
            _ if self.open[at].1 > 1 => return None,
            Value::String(_) | Value::Bytes(_) => entropy.below(self.open.len()),
            _ if entropy.one_in(2) => at + 1,
            _ => at.checked_sub(1)?,
        };
        blend(old, &self.open.get(other)?.0, self.step, entropy)
    }
}
