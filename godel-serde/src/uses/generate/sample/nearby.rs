//! Values close to a refused one, of the kinds that validating types tend to want.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::entropy::Entropy;
use crate::ground::scalar::Scalar;
use crate::ground::value::Value;
use crate::shape::Form;
use crate::shape::Tree;

/// The widths to which numbers are cut, in turn.
const WIDTHS: [u32; 11] = [48, 30, 16, 12, 8, 6, 5, 4, 3, 2, 1];

/// Closest first. `sample` is one that the place accepts.
pub(super) fn candidates(
    form: Form,
    tree: &Tree,
    sample: Option<&Tree>,
    entropy: &mut Entropy<'_>,
) -> Vec<Tree> {
    match tree {
        Tree::Text(text) => [b'a'..=b'z', b'0'..=b'9']
            .map(|alphabet| {
                let letter = |byte: u8| char::from(alphabet.start() + byte % alphabet.len() as u8);
                let bytes = text.bytes().chain(text.is_empty().then(|| entropy.byte()));
                Tree::Text(bytes.take(8).map(letter).collect::<String>().into())
            })
            .into(),
        Tree::Bytes(bytes) => {
            let len = if let Some(Tree::Bytes(sample)) = sample { sample.len() } else { 0 };
            let padding = core::iter::repeat_with(|| entropy.byte());
            let resized = Tree::Bytes(bytes.iter().copied().chain(padding).take(len).collect());
            let without_zeros = Tree::Bytes(bytes.iter().map(|&byte| byte.max(1)).collect());
            if len > 0 { vec![resized] } else { vec![without_zeros] }
        }
        Tree::Any(value) => vec![Tree::any(json(value))],
        Tree::List(parts) if form.is_collection() => {
            let arity = if matches!(form, Form::Map | Form::Pairs) { 2 } else { 1 };
            let halves = core::iter::successors(Some(parts.len() / arity / 2), |len| Some(len / 2));
            let prefix = |len| Tree::list(parts[..len * arity].iter().cloned());
            halves.take_while(|&len| len > 0).map(prefix).collect()
        }
        _ => WIDTHS.map(|width| tree.map_scalars(&|scalar| cut(scalar, width))).into(),
    }
}

/// A positive number below 2^width, or a float in the unit interval.
fn cut(scalar: Scalar, width: u32) -> Scalar {
    let fraction = |bits: u64| (bits % (1 << 16)) as f64 / f64::from(1 << 16);
    match scalar {
        Scalar::Int(int, number) => {
            let sign = u32::from(int.signed);
            Scalar::Int(int, ((number >> sign) % (1 << width)).max(1) << sign)
        }
        Scalar::F32(bits) => Scalar::F32((fraction(bits.into()) as f32).to_bits()),
        Scalar::F64(bits) => Scalar::F64(fraction(bits).to_bits()),
        Scalar::Char(scalar) => Scalar::Char(char::from(b'a' + scalar as u8 % 26)),
        _ => scalar,
    }
}

/// The nearest value that JSON can hold.
fn json(value: &Value) -> Value {
    let key = |key: &Value| match json(key) {
        text @ Value::String(_) => text,
        Value::Integer(integer) => format!("{integer}").into(),
        // Quoting a key that holds keys would double its escapes at each level.
        _ => "".into(),
    };
    match value {
        Value::None => Value::Unit,
        Value::Some(inner) => json(inner),
        Value::U128(number) => (*number as u64).into(),
        Value::I128(number) => (*number as i64).into(),
        Value::Bytes(bytes) => Value::Seq(bytes.iter().map(|&byte| byte.into()).collect()),
        Value::Seq(items) => Value::Seq(items.iter().map(json).collect()),
        Value::Map(entries) => Value::Map(entries.iter().map(|(k, v)| (key(k), json(v))).collect()),
        _ => value.clone(),
    }
}

/// The values that hold no others, keys aside.
pub(super) fn leaves(value: &mut Value) -> Vec<&mut Value> {
    match value {
        Value::Seq(items) => items.iter_mut().flat_map(leaves).collect(),
        Value::Map(entries) => entries.values_mut().flat_map(leaves).collect(),
        _ => vec![value],
    }
}

/// Replaces a leaf by another of its kind.
pub(super) fn redraw(leaf: &mut Value, entropy: &mut Entropy<'_>) {
    match leaf {
        Value::Bool(value) => *value = entropy.below(2) == 1,
        Value::Integer(value) => {
            *value = (entropy.word() >> [57, 57, 49, 33][entropy.below(4)]).into()
        }
        Value::String(text) => {
            *text =
                (0..entropy.below(12)).map(|_| char::from(b' ' + entropy.byte() % 95)).collect();
        }
        _ => {}
    }
}
