//! Both directions on shapes made at random.

use godel_serde::{BigUint, ErrorKind};

use crate::random_codec::{DEEP, RandomCodec};
use crate::rng::Rng;

#[derive(Default)]
struct Tally {
    exact: usize,
    values: usize,
}

fn check(seed: u64, tally: &mut Tally) {
    let mut rng = Rng(seed);
    let RandomCodec { spec, codec, context, depth } = RandomCodec::new(&mut rng);
    if codec.count() == Some(BigUint::ZERO) {
        assert_eq!(codec.decode(&[]).unwrap_err().kind(), ErrorKind::Refused, "{context}");
        return;
    }
    for round in 0..60 {
        let len = rng.below(if round < 20 { 3 } else { 24 });
        let bytes = if round % 2 == 0 { rng.bytes(len) } else { rng.sparse_bytes(len) };
        match codec.decode_strict(&bytes).map_err(|error| (error.kind(), error)) {
            Ok(_) => tally.exact += 1,
            Err((ErrorKind::Limit, _)) => {
                assert!(codec.decode(&bytes).is_err(), "{context} {bytes:?}")
            }
            Err((ErrorKind::Surplus, _)) => {
                let value = codec.decode(&bytes).unwrap();
                let own = codec.encode(&value).unwrap();
                assert_ne!(own, bytes, "{context}");
                assert_eq!(codec.decode_strict(&own).unwrap(), value, "{context} {bytes:?}");
            }
            Err((_, error)) => panic!("{context} {bytes:?}: {error:?}"),
        }
    }
    for _ in 0..30 {
        let Some(value) = spec.value(&mut |n| rng.below(n)) else { continue };
        match codec.encode(&value) {
            Ok(bytes) => {
                assert_eq!(codec.decode_strict(&bytes).as_ref().ok(), Some(&value), "{context}");
                let number = codec.encode_number(&value).unwrap();
                assert_eq!(codec.decode_number(&number).unwrap(), value, "{context}");
                tally.values += 1;
            }
            Err(error) => assert!(
                depth < DEEP && error.kind() == ErrorKind::Limit,
                "{context} {value:?} {error}"
            ),
        }
    }
}

#[test]
fn random_shapes_keep_the_laws() {
    let (shapes, mut tally) = (600, Tally::default());
    (0..shapes).for_each(|seed| check(seed, &mut tally));
    assert!(tally.exact > 20 * shapes as usize && tally.values > 15 * shapes as usize);
}
