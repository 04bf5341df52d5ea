//! The dense numbers of a finite type: its values in mixed radix, the first part lowest.

use alloc::vec;
use alloc::vec::Vec;

use godel_format::wire::{scalar_at, scalar_rank};
use num_bigint::BigUint;

use super::{Form, NodeId, Shape, Size};
use crate::ground::scalar::Scalar;
use crate::shape::Tree;

/// A count with more bits than this is not worked out, and its type is numbered as a vast one.
const MOST_BITS: u64 = 1 << 20;

/// How many values each node has.
pub(crate) struct Counts(Vec<BigUint>);

/// A finite shape with its counts.
#[derive(Clone, Copy)]
pub(crate) struct Dense<'s> {
    shape: &'s Shape,
    counts: &'s [BigUint],
}

impl Counts {
    /// `None` for a shape that is infinite or vast.
    pub fn of(shape: &Shape) -> Option<Self> {
        let Size::Finite(_) = shape.facts_of(shape.root()).size else { return None };
        let mut counts = vec![None; shape.facts.len()];
        shape.count(shape.root().node as usize, &mut counts)?;
        Some(Self(counts.into_iter().map(Option::unwrap_or_default).collect()))
    }

    /// `shape` is the one that was counted.
    pub fn dense<'s>(&'s self, shape: &'s Shape) -> Dense<'s> {
        Dense { shape, counts: &self.0 }
    }
}

impl Shape {
    fn count(&self, id: NodeId, counts: &mut [Option<BigUint>]) -> Option<BigUint> {
        if counts[id].is_some() {
            return counts[id].clone();
        }
        let (node, one) = (&self.graph[id], BigUint::from(1u8));
        let mut parts = node.children().map(|part| self.count(part, counts));
        let count = match (node.form(), self.facts[id].size) {
            (_, Size::Finite(0)) => BigUint::ZERO,
            (form, Size::Finite(1)) if form.is_collection() => one,
            (Form::Option | Form::Enum, _) => parts.sum::<Option<_>>()?,
            (Form::Product, _) => parts
                .try_fold(one, |all, part| Some(all * part?).filter(|n| n.bits() <= MOST_BITS))?,
            (Form::Map | Form::Set, _) => {
                let keys = u32::try_from(parts.next()??).ok()?;
                let digit = parts.next().unwrap_or(Some(one))? + 1u8;
                (u64::from(keys) * digit.bits() <= MOST_BITS).then(|| digit.pow(keys))?
            }
            (Form::Int(int), _) => one + int.max_rank(),
            (Form::Char, _) => one + scalar_rank(char::MAX),
            (Form::Bool, _) => one << 1,
            (Form::F32, _) => one << 32,
            (Form::F64, _) => one << 64,
            _ => one,
        };
        counts[id] = Some(count);
        counts[id].clone()
    }
}

impl Dense<'_> {
    pub fn count(&self) -> &BigUint {
        &self.counts[self.shape.root().node as usize]
    }

    /// A map is a numeral with a digit for each possible key: 0 if it is absent, else its value.
    fn map_base(&self, map: NodeId) -> BigUint {
        let value = self.shape.graph[map].parts.get(1);
        value.map_or(2u8.into(), |value| &self.counts[value.node] + 1u8)
    }

    pub fn rank(&self, id: NodeId, tree: &Tree) -> BigUint {
        let node = &self.shape.graph[id];
        let part = |index: usize| node.parts[index].node;
        match *tree {
            Tree::Scalar(Scalar::Bool(value)) => value.into(),
            Tree::Scalar(Scalar::Int(int, number)) => (number - int.least()).into(),
            Tree::Scalar(Scalar::F32(bits)) => bits.into(),
            Tree::Scalar(Scalar::F64(bits)) => bits.into(),
            Tree::Scalar(Scalar::Char(value)) => scalar_rank(value).into(),
            Tree::Variant(variant, ref payload) => {
                let before = (0..variant).map(|other| &self.counts[part(other)]);
                before.sum::<BigUint>() + self.rank(part(variant), payload)
            }
            Tree::List(ref fields) if node.form() == Form::Product => {
                (fields.iter().enumerate().rev()).fold(BigUint::ZERO, |high, (index, field)| {
                    high * &self.counts[part(index)] + self.rank(part(index), field)
                })
            }
            Tree::List(ref entries) => (entries.chunks(node.parts.len()))
                .map(|entry| {
                    let place = u32::try_from(self.rank(part(0), &entry[0])).unwrap_or(0);
                    let value = entry.get(1).map(|value| self.rank(part(1), value));
                    (value.unwrap_or_default() + 1u8) * self.map_base(id).pow(place)
                })
                .sum(),
            _ => BigUint::ZERO,
        }
    }

    /// `number` is below the node's count.
    pub fn unrank(&self, id: NodeId, mut number: BigUint) -> Tree {
        let node = &self.shape.graph[id];
        let small = u128::try_from(&number).unwrap_or(0);
        let next_digit = |number: &mut BigUint, base: &BigUint| {
            let digit = &*number % base;
            *number /= base;
            digit
        };
        Tree::Scalar(match node.form() {
            Form::Bool => Scalar::Bool(small == 1),
            Form::Int(int) => Scalar::Int(int, small + int.least()),
            Form::F32 => Scalar::F32(small as u32),
            Form::F64 => Scalar::F64(small as u64),
            Form::Char => Scalar::Char(scalar_at(small as u32)),
            Form::Option | Form::Enum => {
                let mut variant = 0;
                while number >= self.counts[node.parts[variant].node] {
                    number -= &self.counts[node.parts[variant].node];
                    variant += 1;
                }
                return Tree::variant(variant, self.unrank(node.parts[variant].node, number));
            }
            Form::Product => {
                let field = |part| self.unrank(part, next_digit(&mut number, &self.counts[part]));
                return Tree::list(node.children().map(field));
            }
            form if form.is_collection() => {
                let (base, mut entries, mut key) = (self.map_base(id), Vec::new(), 0u32);
                while number != BigUint::ZERO {
                    let digit = next_digit(&mut number, &base);
                    if digit != BigUint::ZERO {
                        let ranks = node.children().zip([key.into(), digit - 1u8]);
                        entries.extend(ranks.map(|(part, rank)| self.unrank(part, rank)));
                    }
                    key += 1;
                }
                return Tree::list(entries);
            }
            _ => Scalar::Unit,
        })
    }
}
