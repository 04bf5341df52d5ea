//! A new leaf between two that were seen.

use alloc::vec::Vec;

use crate::ground::value::Value;
use crate::uses::generate::entropy::Entropy;

fn integer(value: &Value) -> Option<i128> {
    if let &Value::Integer(value) = value { Some(value.into()) } else { None }
}

/// The greatest number that divides all differences of the integers among these.
pub(super) fn common_step<'a>(leaves: impl Iterator<Item = &'a Value>) -> u128 {
    let integers = Vec::from_iter(leaves.filter_map(integer));
    integers.windows(2).fold(0, |mut step, pair| {
        let mut rest = pair[0].abs_diff(pair[1]);
        while rest != 0 {
            (step, rest) = (rest, step % rest);
        }
        step
    })
}

/// `None` unless both are of one kind that can be blended.
pub(super) fn blend(
    own: &Value,
    other: &Value,
    step: u128,
    entropy: &mut Entropy,
) -> Option<Value> {
    Some(match (own, other) {
        (Value::Integer(_), _) => {
            let (from, to) = (integer(own)?, integer(other)?);
            let steps = entropy.wide().checked_rem(from.abs_diff(to).checked_div(step)?)?;
            let value = from + (to - from).signum() * (steps * step) as i128;
            i64::try_from(value).map_or((value as u64).into(), Value::from)
        }
        (&Value::F32(from), &Value::F32(to)) => {
            Value::F32(float(from.into(), to.into(), |it| (it as f32).into(), entropy)? as f32)
        }
        (&Value::F64(from), &Value::F64(to)) => Value::F64(float(from, to, |it| it, entropy)?),
        (Value::String(own), Value::String(other)) => {
            let [own, other] = [own, other].map(|text| Vec::from_iter(text.chars()));
            Value::String(spliced(&own, &other, |it| !it.is_alphanumeric(), entropy)?.collect())
        }
        (Value::Bytes(own), Value::Bytes(other)) => {
            Value::Bytes(spliced(own, other, |_| true, entropy)?.collect())
        }
        _ => return None,
    })
}

/// It has no more decimals than the two, as their type holds them.
fn float(from: f64, to: f64, held: fn(f64) -> f64, entropy: &mut Entropy) -> Option<f64> {
    let value = from + (to - from) * entropy.below(1 << 16) as f64 / 65536.0;
    let rounded =
        |it: f64, scale: f64| held((it * scale + 0.5f64.copysign(it)) as i64 as f64 / scale);
    let mut scales = (0..10).map(|decimals| f64::from(10u32.pow(decimals)));
    let scale = scales.find(|&scale| [from, to].iter().all(|&it| rounded(it, scale) == it));
    value.is_finite().then(|| scale.map_or(value, |scale| rounded(value, scale)))
}

/// The start of one and the end of the other: from the same position if they are equally long, and
/// otherwise from the same joint.
fn spliced<'a, T: Copy + PartialEq>(
    own: &'a [T],
    other: &'a [T],
    is_joint: fn(T) -> bool,
    entropy: &mut Entropy,
) -> Option<impl Iterator<Item = T> + use<'a, T>> {
    let (end, start) = if own.len() == other.len() {
        let shared = own.iter().zip(other).take_while(|(a, b)| a == b).count();
        let cut = shared + entropy.below(own.len() - shared);
        (cut, cut)
    } else {
        let end = entropy.among((0..own.len()).filter(|&at| is_joint(own[at])))?;
        let earlier = own[..end].iter().filter(|&&it| it == own[end]).count();
        (end, (0..other.len()).filter(|&at| other[at] == own[end]).nth(earlier)?)
    };
    Some(own[..end].iter().chain(&other[start..]).copied())
}
