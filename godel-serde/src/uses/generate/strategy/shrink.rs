//! The smaller values to try in place of one part, boldest first.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::iter::successors;
use core::ops::Range;

use godel_format::wire::{scalar_at, scalar_rank};

use crate::ground::scalar::Scalar;
use crate::ground::value::Value;
use crate::learning::trace::own_candidates;
use crate::shape::Tree;
use crate::shape::{Form, Int, NodeId, Shape};

/// A change that is made only when its turn comes, since a long value has many.
pub(super) enum Edit {
    Replace(Tree),
    /// Elements, characters or bytes.
    Remove(Range<usize>),
    /// Makes the character or byte at this position plainer.
    Lower(usize, u8),
}

impl Edit {
    /// `None` unless the result is lighter, which is why shrinking ends.
    pub fn apply(self, shape: &Shape, node: NodeId, tree: &Tree) -> Option<Tree> {
        fn edited<T: Clone>(items: &[T], range: Range<usize>, new: Option<T>) -> Vec<T> {
            [&items[..range.start], new.as_slice(), &items[range.end..]].concat()
        }
        let (range, new) = match &self {
            Self::Replace(_) => (0..0, None),
            Self::Remove(range) => (range.clone(), None),
            Self::Lower(at, new) => (*at..at + 1, Some(*new)),
        };
        let result = match (self, tree) {
            (Self::Replace(other), _) => other,
            (_, Tree::Text(text)) => {
                let scalars = edited(&text.chars().collect::<Vec<_>>(), range, new.map(char::from));
                Tree::Text(String::from_iter(scalars).into())
            }
            (_, Tree::Bytes(bytes)) => Tree::Bytes(edited(bytes, range, new).into()),
            _ => Tree::list(edited(tree.parts(), range, None)),
        };
        (weight(shape, node, &result) < weight(shape, node, tree)).then_some(result)
    }
}

/// Parts, then how late the variants are, then the size of the scalars.
fn weight(shape: &Shape, node: NodeId, tree: &Tree) -> (usize, usize, u128) {
    let own = match tree {
        Tree::Scalar(scalar) => (1, 0, magnitude(*scalar)),
        Tree::Text(text) => {
            (1 + text.chars().count(), 0, text.chars().map(|c| magnitude(Scalar::Char(c))).sum())
        }
        Tree::Bytes(bytes) => {
            (1 + bytes.len(), 0, bytes.iter().map(|&byte| u128::from(byte)).sum())
        }
        Tree::Any(value) => value_weight(value),
        Tree::Variant(variant, _) => {
            (1, shape.facts[node].choices.iter().take_while(|&v| v != variant).count(), 0)
        }
        Tree::List(_) => (1, 0, 0),
    };
    let part = |(index, part)| {
        weight(shape, shape.graph.at(tree.place_of(&shape.graph, node, index)), part)
    };
    tree.parts().iter().enumerate().map(part).fold(own, add)
}

fn add(a: (usize, usize, u128), b: (usize, usize, u128)) -> (usize, usize, u128) {
    (a.0 + b.0, a.1 + b.1, a.2.saturating_add(b.2))
}

/// Positive comes before negative, and letters before other characters.
fn magnitude(scalar: Scalar) -> u128 {
    match scalar {
        Scalar::Unit => 0,
        Scalar::Bool(value) => value.into(),
        Scalar::Int(int, number) if int.signed && number % 2 == 1 => number.saturating_add(2),
        Scalar::Int(_, number) => number,
        Scalar::F32(bits) => bits.rotate_left(1).into(),
        Scalar::F64(bits) => bits.rotate_left(1).into(),
        Scalar::Char('a') => 0,
        Scalar::Char(value) => 1 + u128::from(value),
    }
}

fn value_weight(value: &Value) -> (usize, usize, u128) {
    match value {
        Value::Unit => (1, 0, 0),
        Value::Some(inner) => add((1, 1, 0), value_weight(inner)),
        Value::Integer(integer) => (1, 1, i128::from(*integer).unsigned_abs()),
        Value::String(text) => (1 + text.len(), 1, 0),
        Value::Bytes(bytes) => (1 + bytes.len(), 2, 0),
        Value::Seq(items) => items.iter().map(value_weight).fold((1, 1, 0), add),
        Value::Map(entries) => {
            entries.iter().flat_map(<[_; 2]>::from).map(value_weight).fold((1, 1, 0), add)
        }
        _ => (1, 2, 0),
    }
}

pub(super) fn edits(shape: &Shape, node: NodeId, tree: &Tree) -> Vec<Edit> {
    let lowered = |len, to: &'static [u8]| {
        (0..len).flat_map(move |at| to.iter().map(move |&new| Edit::Lower(at, new)))
    };
    let mut replacements = Vec::new();
    let mut finer = Vec::new();
    match tree {
        Tree::Scalar(scalar) => {
            replacements.extend(lesser_scalars(*scalar).into_iter().map(Tree::Scalar))
        }
        Tree::Text(text) => finer.extend(
            removals(text.chars().count(), 1).chain(lowered(text.chars().count(), b"a0\0")),
        ),
        Tree::Bytes(bytes) => {
            finer.extend(removals(bytes.len(), 1).chain(lowered(bytes.len(), &[0, 1])))
        }
        Tree::Any(value) => replacements.extend(lesser_values(value).into_iter().map(Tree::any)),
        Tree::Variant(..) | Tree::List(_) => {
            let variant = |&variant: &usize| {
                Tree::variant(variant, least(shape, shape.graph[node].parts[variant].node))
            };
            replacements.push(least(shape, node));
            nearest_of_node(shape, node, node, tree, &mut replacements);
            replacements.extend(shape.facts[node].choices.iter().skip(1).map(variant));
            if shape.graph[node].form().is_collection() {
                finer.extend(removals(tree.parts().len(), shape.graph[node].parts.len()));
            }
        }
    }
    replacements.into_iter().map(Edit::Replace).chain(finer).collect()
}

fn least(shape: &Shape, id: NodeId) -> Tree {
    let node = &shape.graph[id];
    match (node.form(), shape.facts[id].choices.first()) {
        (_, Some(&variant)) => Tree::variant(variant, least(shape, node.parts[variant].node)),
        (Form::Product, _) => Tree::list(node.children().map(|part| least(shape, part))),
        (form, _) => {
            own_candidates(form).into_iter().next().unwrap_or_else(|| Tree::any(Value::Unit))
        }
    }
}

/// The parts of `tree` that could stand in its place.
fn nearest_of_node(
    shape: &Shape,
    wanted: NodeId,
    node: NodeId,
    tree: &Tree,
    found: &mut Vec<Tree>,
) {
    for (index, part) in tree.parts().iter().enumerate() {
        match shape.graph.at(tree.place_of(&shape.graph, node, index)) {
            child if child == wanted => found.push(part.clone()),
            child => nearest_of_node(shape, wanted, child, part, found),
        }
    }
}

/// The whole, then halves, quarters and so on, in units of `arity`.
fn removals(len: usize, arity: usize) -> impl Iterator<Item = Edit> {
    let sizes = successors(Some(len / arity), |&size| (size > 1).then(|| size.div_ceil(2)));
    sizes.filter(|&size| size > 0).flat_map(move |size| {
        (0..len)
            .step_by(size * arity)
            .map(move |start| Edit::Remove(start..len.min(start + size * arity)))
    })
}

/// 0, then ever closer to `number`.
fn approach(number: u128) -> impl Iterator<Item = u128> {
    successors(Some(number), |&gap| Some(gap / 2))
        .take_while(|&gap| gap > 0)
        .map(move |gap| number - gap)
}

fn lesser_numbers(int: Int, number: u128) -> Vec<u128> {
    let sign = number & u128::from(int.signed);
    let shift = u32::from(int.signed);
    let positive = (sign == 1).then(|| number.checked_add(1)).flatten();
    let closer = approach(number >> shift).map(|magnitude| magnitude << shift | sign);
    let all = [0].into_iter().chain(positive).chain(closer);
    all.filter(|number| (int.least()..=int.greatest()).contains(number)).collect()
}

fn lesser_floats(value: f64) -> [f64; 7] {
    let whole = value as i64 as f64;
    [
        0.0,
        1.0,
        value.abs(),
        whole,
        (value / 1024.0) as i64 as f64,
        (value / 2.0) as i64 as f64,
        whole - whole.signum(),
    ]
}

fn lesser_scalars(scalar: Scalar) -> Vec<Scalar> {
    match scalar {
        Scalar::Unit => Vec::new(),
        Scalar::Bool(_) => vec![Scalar::Bool(false)],
        Scalar::Int(int, number) => {
            lesser_numbers(int, number).into_iter().map(|n| Scalar::Int(int, n)).collect()
        }
        Scalar::F32(bits) => lesser_floats(f32::from_bits(bits).into())
            .map(|x| Scalar::F32((x as f32).to_bits()))
            .into(),
        Scalar::F64(bits) => {
            lesser_floats(f64::from_bits(bits)).map(|x| Scalar::F64(x.to_bits())).into()
        }
        Scalar::Char(value) => {
            let closer = approach(scalar_rank(value).into()).map(|rank| scalar_at(rank as u32));
            ['a'].into_iter().chain(closer).map(Scalar::Char).collect()
        }
    }
}

fn lesser_values(value: &Value) -> Vec<Value> {
    let mut lesser = vec![Value::Unit];
    match value {
        Value::Some(inner) => {
            lesser.push(Value::clone(inner));
            lesser.extend(lesser_values(inner).into_iter().map(|inner| Value::Some(inner.into())));
        }
        Value::Integer(integer) => {
            let integer = i128::from(*integer);
            let signed = |magnitude: u128| magnitude as i128 * integer.signum();
            let narrow = |n: i128| u64::try_from(n).map_or((n as i64).into(), Value::from);
            lesser.extend(approach(integer.unsigned_abs()).map(signed).map(narrow));
        }
        Value::String(text) => {
            let without = |(at, scalar): (usize, char)| {
                [&text[..at], &text[at + scalar.len_utf8()..]].concat()
            };
            lesser.extend(
                [String::new()]
                    .into_iter()
                    .chain(text.char_indices().map(without))
                    .map(Value::from),
            );
        }
        Value::Bytes(bytes) => lesser.extend(
            approach(bytes.len() as u128).map(|len| Value::Bytes(bytes[..len as usize].into())),
        ),
        Value::Seq(items) => {
            let with = |at: usize, item: &[Value]| {
                Value::Seq([&items[..at], item, &items[at + 1..]].concat())
            };
            lesser.extend(items.iter().cloned().chain((0..items.len()).map(|at| with(at, &[]))));
            for (at, item) in items.iter().enumerate() {
                lesser.extend(lesser_values(item).into_iter().map(|item| with(at, &[item])));
            }
        }
        Value::Map(entries) => {
            let with = |old: &Value, new: Option<(Value, Value)>| {
                let others = entries.iter().filter(|entry| entry.0 != old);
                Value::Map(others.map(|(k, v)| (k.clone(), v.clone())).chain(new).collect())
            };
            lesser
                .extend(entries.values().cloned().chain(entries.keys().map(|key| with(key, None))));
            for (key, value) in entries {
                let values = lesser_values(value).into_iter().map(|value| (key.clone(), value));
                let keys = lesser_values(key).into_iter().map(|key| (key, value.clone()));
                lesser.extend(values.chain(keys).map(|entry| with(key, Some(entry))));
            }
        }
        _ => lesser.push(0.into()),
    }
    lesser
}
