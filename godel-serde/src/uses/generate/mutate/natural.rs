//! A leaf as the bytes that the code under test compares, for a fuzzer's own mutator.

use alloc::string::String;
use alloc::vec::Vec;

use godel_format::wire::{unzigzag, zigzag};

use crate::ground::scalar::Scalar;
use crate::shape::{Form, Int, Tree};
use crate::uses::generate::grammar::{Grammar, Kind, Rule, RuleId, limits};

/// Takes a buffer, the length of the leaf in it and the most that it may grow to, and returns its
/// new length.
pub(super) type LeafMutator<'a> = &'a mut dyn FnMut(&mut [u8], usize, usize) -> usize;

/// How much longer a string may become at once.
const GROWTH: usize = 64;

const BYTE: Int = Int::new(8, false);

/// The Rust type of an integer. Inside a self-describing position its range tells.
fn natural_type(rule: &Rule, int: Int) -> Int {
    let (Some(first), Some(last), None) = (rule.ranges.first(), rule.ranges.last(), rule.node)
    else {
        return if rule.node.is_some() { int } else { Int::I64 };
    };
    let mut types =
        [8, 16, 32, 64].into_iter().flat_map(|bits| [false, true].map(|it| Int::new(bits, it)));
    types.find(|&it| limits(it).0 <= first.0 && last.1 <= limits(it).1).unwrap_or(Int::I64)
}

fn is_byte(rule: &Rule) -> bool {
    matches!(rule.kind, Kind::Leaf(Form::Int(int)) if natural_type(rule, int) == BYTE)
}

/// The rule of the bytes in a list or an array, which is a union's one alternative inside a
/// self-describing position.
fn byte_rule(grammar: &Grammar, id: RuleId) -> Option<RuleId> {
    match (&grammar[id].kind, &grammar[id].parts[..]) {
        (Kind::Union, &[only]) => is_byte(&grammar[only]).then_some(only),
        _ => is_byte(&grammar[id]).then_some(id),
    }
}

/// Whether it is a list or an array of `u8`.
pub(super) fn holds_bytes(grammar: &Grammar, id: RuleId) -> bool {
    let rule = &grammar[id];
    let is_run = match rule.kind {
        Kind::Collection | Kind::Seq => rule.parts.len() == 1,
        Kind::Product | Kind::Tuple => rule.parts.len() > 1,
        _ => false,
    };
    is_run && rule.parts.iter().all(|&part| byte_rule(grammar, part).is_some())
}

/// A fixed leaf keeps its length, so what is cut off its end comes back as zeros.
fn mutated(mut bytes: Vec<u8>, is_fixed: bool, mutator: LeafMutator<'_>) -> Vec<u8> {
    let len = bytes.len();
    let most = if is_fixed { len } else { len + GROWTH };
    bytes.resize(most, 0);
    let new_len = mutator(&mut bytes, len, most);
    bytes.truncate(new_len);
    bytes.resize(if is_fixed { len } else { bytes.len() }, 0);
    bytes
}

fn mutated_word(word: u128, bits: u8, mutator: LeafMutator<'_>) -> u128 {
    let bytes = mutated(word.to_le_bytes()[..usize::from(bits / 8)].into(), true, mutator);
    bytes.iter().rev().fold(0, |word, &byte| word << 8 | u128::from(byte))
}

fn mutated_scalar(rule: &Rule, scalar: Scalar, mutator: LeafMutator<'_>) -> Option<Scalar> {
    Some(match scalar {
        Scalar::Unit | Scalar::Bool(_) => return None,
        Scalar::Int(int, number) => {
            let natural = natural_type(rule, int);
            let word = if int.signed { unzigzag(number) as u128 } else { number };
            let (word, spare) = (mutated_word(word, natural.bits, mutator), 128 - natural.bits);
            let value =
                if natural.signed { ((word << spare) as i128) >> spare } else { word as i128 };
            Scalar::Int(int, if int.signed { zigzag(value) } else { word }.max(int.least()))
        }
        Scalar::F32(bits) => Scalar::F32(mutated_word(bits.into(), 32, mutator) as u32),
        Scalar::F64(bits) => Scalar::F64(mutated_word(bits.into(), 64, mutator) as u64),
        Scalar::Char(value) => {
            Scalar::Char(char::from_u32(mutated_word(value.into(), 32, mutator) as u32)?)
        }
    })
}

/// What is not UTF-8 is taken for ASCII.
fn text_of(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|byte| char::from(byte & 0x7F)));
    }
    text
}

/// Has a fuzzer's mutator change a leaf, or a rule that [`holds_bytes`].
pub(super) fn mutate(
    grammar: &Grammar,
    id: RuleId,
    tree: &Tree,
    mutator: LeafMutator<'_>,
) -> Option<Tree> {
    let rule = &grammar[id];
    Some(match tree {
        Tree::Scalar(scalar) => Tree::Scalar(mutated_scalar(rule, *scalar, mutator)?),
        Tree::Text(text) => {
            Tree::Text(text_of(&mutated(text.as_bytes().into(), false, mutator)).into())
        }
        Tree::Bytes(bytes) => {
            let is_fixed = matches!(rule.ranges[..], [(least, most)] if least == most && most > 0);
            Tree::Bytes(mutated(bytes.to_vec(), is_fixed, mutator).into())
        }
        Tree::List(parts) => {
            let element = byte_rule(grammar, rule.parts[0])?;
            let Kind::Leaf(Form::Int(int)) = grammar[element].kind else { return None };
            let byte = |part: &Tree| match *part.parts().first().unwrap_or(part) {
                Tree::Scalar(Scalar::Int(int, number)) => Some(int.value(number) as u8),
                _ => None,
            };
            let bytes = mutated(
                parts.iter().map(byte).collect::<Option<_>>()?,
                rule.kind.is_record(),
                mutator,
            );
            Tree::list(bytes.into_iter().map(|byte| {
                let leaf =
                    Tree::Scalar(Scalar::Int(int, u128::from(byte) << u32::from(int.signed)));
                if element == rule.parts[0] { leaf } else { Tree::variant(0, leaf) }
            }))
        }
        Tree::Any(_) | Tree::Variant(..) => return None,
    })
}
