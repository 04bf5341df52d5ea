//! The laws on fixed types. The first byte of the input picks the type and the depth limit.

use std::sync::LazyLock;

use arbitrary::{Arbitrary, Unstructured};
use godel_serde::{Codec, Value, any};
use libfuzzer_sys::fuzzer_mutate;

use crate::laws::{Laws, Subject};
use crate::types::*;

/// The default, and limits that short inputs reach.
const DEPTHS: [u32; 4] = [128, 6, 1, 0];

#[derive(Clone, Copy, PartialEq)]
enum Class {
    /// Plain and infinite, with no surplus.
    Exact,
    /// Plain, and recursive only through its final sequence: it has surplus at a depth limit of 0.
    Nested,
    /// Plain, and its final path recurses: it has surplus at the depth limit.
    Recursive,
    FiniteOrVast,
    NotPlain,
}

#[derive(Clone, Copy)]
enum Law {
    Bijection,
    RoundTrip,
    Strict,
}

/// Takes the law, the depth limit and the input.
type Check = dyn Fn(Law, u32, &[u8]) + Send + Sync;

/// Takes a message, the most bytes for the new one, and a seed.
type Mutate = dyn Fn(&[u8], usize, u64) -> Option<Vec<u8>> + Send + Sync;

struct Case {
    class: Class,
    check: Box<Check>,
    mutate: Box<Mutate>,
}

fn mutator<T: Subject + 'static>(codec: Codec<T>) -> Box<Mutate> {
    Box::new(move |message, max_len, seed| {
        codec.mutate_with(message, max_len, seed, fuzzer_mutate).ok()
    })
}

fn case<T: Subject + for<'a> Arbitrary<'a> + 'static>(class: Class) -> Case {
    let (codec, is_plain) = (Codec::<T>::new().unwrap(), class != Class::NotPlain);
    let mutate = mutator(codec.clone().with_budget(0));
    let check = move |law, depth, input: &[u8]| {
        let laws = Laws::new(&codec, depth);
        match law {
            Law::Bijection => laws.bytes_come_back(input, |value| match class {
                Class::Nested => depth == 0,
                Class::Recursive => laws.is_at_depth_limit(value),
                _ => class == Class::FiniteOrVast,
            }),
            Law::RoundTrip => {
                if let Ok(value) = T::arbitrary_take_rest(Unstructured::new(input)) {
                    laws.value_comes_back(&value, is_plain);
                }
            }
            Law::Strict => laws.strict_agrees(input, is_plain),
        }
    };
    Case { class, check: Box::new(check), mutate }
}

/// The plain types come first.
static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    use Class::*;
    vec![
        case::<String>(Exact),
        case::<Floats>(Exact),
        case::<Record>(Exact),
        case::<Message>(Exact),
        case::<Command>(Exact),
        case::<Maps>(Exact),
        case::<Any>(Exact),
        case::<Positions>(Exact),
        case::<Node>(Nested),
        case::<Expr>(Recursive),
        case::<Statement>(Recursive),
        case::<Scalars>(FiniteOrVast),
        case::<Vast>(FiniteOrVast),
        case::<Untagged>(NotPlain),
        case::<Vec<Adjacent>>(NotPlain),
        case::<Internal>(NotPlain),
        case::<Flattened>(NotPlain),
        case::<Library>(NotPlain),
    ]
});

fn check(law: Law, cases: &[Case], input: &[u8]) {
    let Some((&choice, input)) = input.split_first() else { return };
    let (depth, case) = (usize::from(choice) / cases.len(), usize::from(choice) % cases.len());
    (cases[case].check)(law, DEPTHS[depth % DEPTHS.len()], input);
}

fn plain_cases() -> &'static [Case] {
    &CASES[..CASES.partition_point(|case| case.class != Class::NotPlain)]
}

/// Changes the value of the message at `data[start..size]`, or else its bytes: the laws are about
/// all bytes, and these reach what no value's message does.
fn mutate_either(
    mutate: &Mutate,
    data: &mut [u8],
    start: usize,
    size: usize,
    max_size: usize,
    seed: u32,
) -> usize {
    let is_of_value = seed.is_multiple_of(2) && start <= size.min(max_size);
    match is_of_value.then(|| mutate(&data[start..size], max_size - start, seed.into())).flatten() {
        Some(message) => {
            data[start..][..message.len()].copy_from_slice(&message);
            start + message.len()
        }
        None => fuzzer_mutate(data, size, max_size),
    }
}

/// The mutator of [`typed_bytes`], or with `is_strict` that of [`strict`].
pub fn mutate_typed(
    is_strict: bool,
    data: &mut [u8],
    size: usize,
    max_size: usize,
    seed: u32,
) -> usize {
    let cases = if is_strict { &CASES } else { plain_cases() };
    let case = &cases[usize::from(data.first().copied().unwrap_or(0)) % cases.len()];
    mutate_either(&case.mutate, data, 1, size, max_size, seed)
}

/// The mutator of [`value_bytes`].
pub fn mutate_value(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    static MUTATE: LazyLock<Box<Mutate>> =
        LazyLock::new(|| mutator(Codec::<Value>::new().unwrap().with_budget(0)));
    mutate_either(&**MUTATE, data, 0, size, max_size, seed)
}

/// Bytes to a value to the same bytes, for plain types.
pub fn typed_bytes(input: &[u8]) {
    check(Law::Bijection, plain_cases(), input);
}

/// A value from `#[derive(Arbitrary)]` to bytes to the same value.
pub fn round_trip(input: &[u8]) {
    check(Law::RoundTrip, &CASES, input);
}

/// Strict decoding agrees with re-encoding.
pub fn strict(input: &[u8]) {
    check(Law::Strict, &CASES, input);
}

/// Bytes to a `Value` to the same bytes, at each depth limit and through `any`.
pub fn value_bytes(input: &[u8]) {
    static CODEC: LazyLock<Codec<Value>> = LazyLock::new(|| Codec::new().unwrap());
    for depth in DEPTHS {
        Laws::new(&CODEC, depth).bytes_come_back(input, |_| false);
    }
    // `any` has the default budget, which takes too long to run out.
    if let Ok(value) = CODEC.clone().with_budget(0).decode(input) {
        assert_eq!(any::from_bytes::<Value>(input).unwrap(), value);
        assert_eq!(any::to_bytes(&value).unwrap(), input);
    }
}
