//! Both directions on shapes made at random: untrained, by a model and in a stream.

use godel_serde::pack::{Model, Stream};
use godel_serde::{BigUint, Codec, ErrorKind};

use crate::data::near;
use crate::dynamic::Dynamic;
use crate::random_codec::{DEEP, RandomCodec};
use crate::rng::Rng;

#[derive(Default)]
struct Tally {
    exact: usize,
    values: usize,
}

struct Case {
    codec: Codec<Dynamic>,
    context: String,
}

impl Case {
    /// Bytes that do not come back must be those of format 1's that have surplus, which stray input
    /// reaches with its mark.
    fn has_surplus(&self, bytes: &[u8]) -> bool {
        let marked = |content: &[u8]| {
            [content, &[0x3B, 0xC1, 0x9E, 0xF7][..(1 + content.len() / 4).min(4)]].concat()
        };
        [Some(bytes), bytes.strip_prefix(&[0xFF, 0xFF])].into_iter().flatten().any(|content| {
            self.codec
                .decode_strict(&marked(content))
                .is_err_and(|it| it.kind() == ErrorKind::Surplus)
        })
    }

    fn check_bytes(&self, model: &Model<Dynamic>, bytes: &[u8], tally: &mut Tally) {
        let context = format!("{} {bytes:?}", self.context);
        let value = match model.decode(bytes) {
            Ok(value) => value,
            Err(error) => return assert_eq!(error.kind(), ErrorKind::Limit, "{context} {error}"),
        };
        match model.encode(&value) {
            Ok(own) if own == bytes => tally.exact += 1,
            Ok(own) => {
                assert!(self.has_surplus(bytes), "{context} {value:?} {own:?}");
                assert_eq!(model.decode(&own).unwrap(), value, "{context}");
            }
            Err(error) => assert!(
                error.kind() == ErrorKind::Limit && self.has_surplus(bytes),
                "{context} {error}"
            ),
        }
    }

    fn check_model(
        &self,
        model: &Model<Dynamic>,
        values: &[Dynamic],
        rng: &mut Rng,
        tally: &mut Tally,
    ) {
        for value in values {
            let bytes = model.encode(value).unwrap();
            assert_eq!(model.decode(&bytes).as_ref().ok(), Some(value), "{}", self.context);
            tally.values += 1;
            self.check_bytes(model, &near(&bytes, rng), tally);
        }
        for round in 0..20 {
            let len = rng.below(if round < 15 { 4 } else { 24 });
            let bytes = if round % 2 == 0 { rng.bytes(len) } else { rng.sparse_bytes(len) };
            self.check_bytes(model, &bytes, tally);
        }
        if model.example_count() == 0 {
            return;
        }
        let drawn = model.sample(&rng.bytes(8)).unwrap();
        assert_eq!(
            model.decode(&model.encode(&drawn).unwrap()).unwrap(),
            drawn,
            "{}",
            self.context
        );
    }

    /// One stream decodes whatever comes, and another must write the same again.
    fn check_stream(&self, model: &Model<Dynamic>, values: &[Dynamic], rng: &mut Rng) {
        let (mut sender, mut receiver) = (Stream::from_model(model), Stream::from_model(model));
        for value in values {
            let other = near(&sender.clone().encode(value).unwrap(), rng);
            let mut trial = receiver.clone();
            if !self.has_surplus(&other)
                && let Ok(value) = trial.decode(&other)
            {
                assert_eq!(sender.encode(&value).unwrap(), other, "{}", self.context);
                receiver = trial;
            }
            let bytes = sender.encode(value).unwrap();
            assert_eq!(&receiver.decode(&bytes).unwrap(), value, "{}", self.context);
        }
    }
}

fn check(seed: u64, tally: &mut Tally) {
    let mut rng = Rng(seed);
    let RandomCodec { spec, codec, context, depth } = RandomCodec::new(&mut rng);
    let untrained = Model::from_codec(codec.clone()).unwrap();
    if codec.count() == Some(BigUint::ZERO) {
        return assert_eq!(
            untrained.decode(&[]).unwrap_err().kind(),
            ErrorKind::Refused,
            "{context}"
        );
    }
    let values = (0..30).filter_map(|_| spec.value(&mut |n| rng.below(n)));
    let values: Vec<_> =
        values.filter(|value| depth == DEEP || codec.encode(value).is_ok()).collect();
    let (examples, values) = values.split_at(values.len() * 2 / 3);
    let trained = untrained.clone().with_examples(examples).unwrap();
    let loaded = Model::from_bytes_with_codec(&trained.to_bytes(), codec.clone()).unwrap();
    for value in values {
        assert_eq!(loaded.encode(value).unwrap(), trained.encode(value).unwrap(), "{context}");
    }
    let case = Case { codec, context };
    case.check_model(&untrained, values, &mut rng, tally);
    case.check_model(&trained, values, &mut rng, tally);
    case.check_stream(&trained, values, &mut rng);
}

#[test]
fn random_shapes_keep_the_laws() {
    let (shapes, mut tally) = (300, Tally::default());
    (0..shapes).for_each(|seed| check(seed, &mut tally));
    assert!(tally.exact > 20 * shapes as usize && tally.values > 10 * shapes as usize);
}
