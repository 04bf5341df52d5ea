//! The laws of packing: untrained, by a model that the input trains, and in a stream.

use std::sync::LazyLock;

use arbitrary::{Arbitrary, Unstructured};
use godel_serde::pack::{Model, Stream};
use godel_serde::{BigUint, Codec, ErrorKind};

use crate::dynamic::{Dynamic, Spec};
use crate::laws::Subject;
use crate::types::*;

/// Small, so that runs are quick.
const BUDGET: u64 = 20_000;

/// Only format 1's surplus keeps bytes from coming back, and stray input reaches that with a mark.
fn has_surplus<T: Subject>(codec: &Codec<T>, bytes: &[u8]) -> bool {
    let mut contents = [Some(bytes), godel_format::pack::unescape(bytes).0].into_iter().flatten();
    contents.any(|content| {
        let strict = codec.decode_strict(&godel_format::pack::mark(content));
        strict.is_err_and(|error| error.kind() == ErrorKind::Surplus)
    })
}

/// Totality and bijection, for a plain type that has values.
fn bytes_come_back<T: Subject>(codec: &Codec<T>, model: &Model<T>, bytes: &[u8]) {
    match model.decode(bytes) {
        Ok(value) if !has_surplus(codec, bytes) => {
            let own = model.clone().with_budget(u64::MAX).encode(&value);
            assert_eq!(own.expect("a decoded value encodes"), bytes, "{value:?}");
        }
        Ok(_) => {}
        Err(error) => assert_eq!(error.kind(), ErrorKind::Limit, "{bytes:?}: {error}"),
    }
}

/// Half of the values train the model. `bytes` are tried as they are, and at the end of each message,
/// where they are likelier to spell something.
fn check<T: Subject>(codec: Codec<T>, mut values: Vec<T>, bytes: &[u8], is_plain: bool) {
    let codec = codec.with_budget(BUDGET);
    values.retain(|value| codec.encode(value).is_ok());
    let (examples, values) = values.split_at(values.len() / 2);
    let model = Model::from_codec(codec.clone()).unwrap().with_examples(examples).unwrap();
    let loaded = Model::from_bytes_with_codec(&model.to_bytes(), codec.clone()).unwrap();
    let (mut sender, mut receiver) = (Stream::from_model(&model), Stream::from_model(&loaded));
    if is_plain {
        bytes_come_back(&codec, &model, bytes);
        _ = model.sample(bytes);
    }
    for (index, value) in values.iter().enumerate() {
        let (Ok(mut message), Ok(sent)) = (model.encode(value), sender.encode(value)) else {
            return;
        };
        assert_eq!(&loaded.decode(&message).expect("a message decodes"), value);
        assert_eq!(&receiver.decode(&sent).expect("a stream's message decodes"), value);
        if is_plain && let Some(&[cut, byte]) = bytes.get(2 * index..).and_then(<[u8]>::first_chunk)
        {
            message.truncate(message.len().saturating_sub(usize::from(cut % 4)));
            message.push(byte);
            bytes_come_back(&codec, &model, &message);
        }
    }
}

fn split(input: &[u8]) -> (&[u8], Unstructured<'_>) {
    let (len, rest) = input.split_first().map_or((0, input), |(&len, rest)| (len % 24, rest));
    let (bytes, rest) = rest.split_at(rest.len().min(len.into()));
    (bytes, Unstructured::new(rest))
}

/// The input picks some bytes, a shape, a depth limit and values.
pub fn packed_shapes(input: &[u8]) {
    let (bytes, mut input) = split(input);
    let mut below = |count| input.choose_index(count).unwrap_or(0);
    let (spec, depth) = (Spec::choose(&mut below), [20, 3, 2, 1, 0][below(5)]);
    spec.install();
    let codec = Codec::<Dynamic>::new().unwrap().with_depth_limit(depth);
    if codec.count() != Some(BigUint::ZERO) {
        check(codec, (0..8).filter_map(|_| spec.value(&mut below)).collect(), bytes, true);
    }
}

type Case = Box<dyn Fn(&[u8]) + Send + Sync>;

fn case<T: Subject + for<'a> Arbitrary<'a> + 'static>(is_plain: bool) -> Case {
    let codec = Codec::<T>::new().unwrap();
    Box::new(move |input| {
        let (bytes, mut input) = split(input);
        let values = (0..8).map_while(|_| T::arbitrary(&mut input).ok()).collect();
        check(codec.clone(), values, bytes, is_plain);
    })
}

/// The same on fixed types, of which the first byte picks one.
pub fn packed_types(input: &[u8]) {
    static CASES: LazyLock<[Case; 9]> = LazyLock::new(|| {
        [
            case::<Vec<String>>(true),
            case::<Floats>(true),
            case::<Scalars>(true),
            case::<Vec<Record>>(true),
            case::<Maps>(true),
            case::<Any>(true),
            case::<Statement>(true),
            case::<Flattened>(false),
            case::<Library>(false),
        ]
    });
    if let Some((&choice, input)) = input.split_first() {
        CASES[usize::from(choice) % CASES.len()](input);
    }
}
