//! The smaller values to try in place of one part, boldest first.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::iter::successors;
use core::ops::Range;

use godel_format::wire::{scalar_at, scalar_rank};

use crate::ground::scalar::Scalar;
use crate::ground::stack::with_room;
use crate::shape::{Int, Tree};
use crate::uses::generate::grammar::{Grammar, Kind, RuleId};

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
    pub fn apply(self, tree: &Tree) -> Option<Tree> {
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
        (weight(&result) < weight(tree)).then_some(result)
    }
}

/// Parts, then how late the variants are, then the size of the scalars.
fn weight(tree: &Tree) -> (usize, usize, u128) {
    let own = match tree {
        Tree::Scalar(scalar) => (1, 0, magnitude(*scalar)),
        Tree::Text(text) => {
            (1 + text.chars().count(), 0, text.chars().map(|c| magnitude(Scalar::Char(c))).sum())
        }
        Tree::Bytes(bytes) => {
            (1 + bytes.len(), 0, bytes.iter().map(|&byte| u128::from(byte)).sum())
        }
        // What the grammar cannot spell is worth replacing by anything that it can.
        Tree::Any(_) => (1 << 16, 0, 0),
        Tree::Variant(variant, _) => (1, *variant, 0),
        Tree::List(_) => (1, 0, 0),
    };
    tree.parts().iter().map(weight).fold(own, add)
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

pub(super) fn edits(grammar: &Grammar, id: RuleId, tree: &Tree) -> Vec<Edit> {
    let lowered = |len, to: &'static [u8]| {
        (0..len).flat_map(move |at| to.iter().map(move |&new| Edit::Lower(at, new)))
    };
    // Where a check ties parts together, only another accepted value may be both lighter and accepted.
    let (rule, mut replacements) = (&grammar[id], grammar[id].seeds.clone());
    replacements.sort_by_cached_key(weight);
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
        Tree::Any(_) => {}
        Tree::Variant(..) | Tree::List(_) => {
            nearest_alike(grammar, id, id, tree, &mut replacements);
            let variant = |(variant, &part): (usize, &RuleId)| {
                Some(Tree::variant(variant, grammar[part].seeds.first()?.clone()))
            };
            if rule.kind.is_choice() {
                replacements.extend(rule.parts.iter().enumerate().filter_map(variant));
            }
            if rule.kind.is_list() {
                finer.extend(removals(tree.parts().len(), rule.parts.len()));
            }
        }
    }
    replacements.into_iter().map(Edit::Replace).chain(finer).collect()
}

/// The parts of `tree` that could stand in its place.
fn nearest_alike(
    grammar: &Grammar,
    wanted: RuleId,
    id: RuleId,
    tree: &Tree,
    found: &mut Vec<Tree>,
) {
    for (id, part) in grammar.parts(id, tree) {
        if grammar.are_alike(id, wanted) {
            found.push(part.clone());
            continue;
        }
        // Inside a self-describing position the same type has another rule.
        let may_be_same = grammar[wanted].node.is_some()
            && grammar[id].kind == Kind::Union
            && grammar[id].is_recursive;
        let lifted =
            may_be_same.then(|| grammar.converted(wanted, &grammar.describe(id, part))).flatten();
        match lifted.filter(|it| grammar.accepts(wanted, it)) {
            Some(lifted) => found.push(lifted),
            None => with_room(|| nearest_alike(grammar, wanted, id, part, found)),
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
