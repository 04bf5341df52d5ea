//! Writers, readers, slices, lengths and seeds.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Read};
use std::num::NonZeroU8;

use godel_serde::{
    Codec, Error, ErrorKind, any, encoded_len, from_bytes, from_reader, to_bytes, to_slice,
    to_writer,
};
use serde::de::{DeserializeOwned, DeserializeSeed};
use serde::{Deserialize, Deserializer, Serialize};

use crate::dynamic::{Dynamic, Spec};
use crate::rng::Rng;

#[test]
fn a_writer_and_a_reader_hold_one_plain_message() {
    let (value, mut file) = ((300u16, "text".to_owned()), Vec::new());
    to_writer(&mut file, &value).unwrap();
    assert_eq!(file, to_bytes(&value).unwrap());
    assert_eq!(from_reader::<(u16, String)>(file[..2].chain(&file[2..])).unwrap(), value);
    assert_eq!(to_writer(&mut [0; 2][..], &value).unwrap_err().kind(), ErrorKind::Io);
}

#[test]
fn a_reader_is_bounded_by_the_size_limit() {
    assert_eq!(from_reader::<Vec<u8>>(io::repeat(1)).unwrap_err().kind(), ErrorKind::TooLong);
    let codec = Codec::<String>::cached().unwrap().with_size_limit(3);
    assert_eq!(
        codec.decode_from_reader(&b"abc"[..]).unwrap(),
        from_bytes::<String>(b"abc").unwrap()
    );
    assert_eq!(codec.decode_from_reader(&b"abcd"[..]).unwrap_err().kind(), ErrorKind::TooLong);
    codec.with_size_limit(usize::MAX).decode_from_reader(&b"abcd"[..]).unwrap();
}

#[test]
fn a_slice_is_filled_or_left_alone() {
    let (value, mut buffer) = ("Hi".to_owned(), [9; 3]);
    assert_eq!(to_slice(&value, &mut buffer[..1]).unwrap_err().kind(), ErrorKind::TooLong);
    assert_eq!(buffer, [9; 3]);
    assert_eq!(to_slice(&value, &mut buffer[..2]).unwrap(), [0x1F, 0xD2]);
    assert_eq!(to_slice(&value, &mut buffer).unwrap(), [0x1F, 0xD2]);
    assert_eq!((buffer[2], encoded_len(&value).unwrap()), (9, 2));
}

#[test]
fn max_len_is_reached_and_never_passed() {
    fn longest<T: Serialize + DeserializeOwned>(value: T) {
        assert_eq!(Codec::<T>::new().unwrap().max_len(), Some(encoded_len(&value).unwrap()));
    }
    longest(());
    longest(Some(u8::MAX));
    longest([true; 8]);
    longest([u16::MAX; 4]);
    longest([u32::MAX; 8]);
    longest([i64::MIN; 8]);
    longest([u128::MAX; 8]);
    longest(['\u{8FFFF}'; 8]);
    longest([NonZeroU8::MAX; 9]);
    longest([Ok::<_, bool>(f32::from_bits(!0)); 8]);
    assert_eq!(Codec::<(u8, String)>::new().unwrap().max_len(), None);
    assert_eq!(Codec::<BTreeSet<u16>>::new().unwrap().max_len(), None);

    fn bounded<T: Serialize + DeserializeOwned>() {
        let (codec, mut rng) = (Codec::<T>::new().unwrap(), Rng(3));
        let most = codec.max_len().unwrap();
        for input in [vec![0xFE; 2 * most], vec![0xA9; 2 * most], rng.bytes(2 * most)] {
            let number = godel_serde::BigUint::from_bytes_le(&input);
            assert!(codec.encoded_len(&codec.decode_number(&number).unwrap()).unwrap() <= most);
            assert!(codec.encoded_len(&codec.decode(&input).unwrap()).unwrap() <= most);
        }
    }
    bounded::<BTreeSet<u8>>();
    bounded::<BTreeMap<i8, u16>>();
    bounded::<BTreeMap<[Option<bool>; 4], BTreeSet<bool>>>();
}

#[test]
fn max_len_bounds_random_shapes() {
    let (mut rng, mut finite) = (Rng(11), 0);
    for _ in 0..2000 {
        let spec = Spec::choose(&mut |n| rng.below(n));
        spec.install();
        let codec = Codec::<Dynamic>::new().unwrap();
        let Some(most) = codec.max_len() else { continue };
        for value in (0..10).filter_map(|_| spec.value(&mut |n| rng.below(n))) {
            assert!(codec.encoded_len(&value).unwrap() <= most, "{spec:?} {value:?}");
            finite += 1;
        }
    }
    assert!(finite > 1000, "{finite}");
}

#[test]
fn errors_become_io_errors() {
    let original = Error::from(io::Error::new(io::ErrorKind::TimedOut, "slow"));
    let back = io::Error::from(original);
    assert_eq!((back.kind(), back.to_string()), (io::ErrorKind::TimedOut, "slow".into()));

    let cut = godel_serde::frame::decode::<u8>(&mut &[5][..]).unwrap_err();
    assert_eq!(io::Error::from(cut).kind(), io::ErrorKind::UnexpectedEof);

    let surplus = io::Error::from(godel_serde::from_bytes_strict::<bool>(&[9]).unwrap_err());
    assert_eq!(surplus.kind(), io::ErrorKind::InvalidData);
    assert_eq!(surplus.downcast::<Error>().unwrap().kind(), ErrorKind::Surplus);
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Route {
    name: String,
    stops: Vec<Stop>,
    fares: BTreeMap<u16, f32>,
    open: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Stop {
    Depot,
    Numbered(u8),
    Between(i8, char),
    Named { name: Option<String>, lines: BTreeSet<String> },
}

fn route() -> Route {
    let named = Stop::Named { name: Some("Quay".into()), lines: ["a".into(), "b".into()].into() };
    let stops = vec![Stop::Depot, Stop::Numbered(0), Stop::Between(-1, 'é'), named];
    Route { name: "north".into(), stops, fares: [(1, 0.5), (300, 2.0)].into(), open: true }
}

/// What a seed makes of a value's typed message, and of its self-describing one.
fn both<T, S, V>(value: &T, seed: impl Fn() -> S) -> [V; 2]
where
    T: Serialize + DeserializeOwned,
    S: for<'de> DeserializeSeed<'de, Value = V>,
{
    let codec = Codec::<T>::cached().unwrap();
    let typed = codec.decode_seed(seed(), &codec.encode(value).unwrap());
    [typed, any::from_bytes_seed(seed(), &any::to_bytes(value).unwrap())].map(Result::unwrap)
}

#[test]
fn seeds_serve_deserialize_in_place() {
    struct InPlace(Vec<Route>);
    impl<'de> DeserializeSeed<'de> for InPlace {
        type Value = Vec<Route>;
        fn deserialize<D: Deserializer<'de>>(mut self, d: D) -> Result<Vec<Route>, D::Error> {
            Deserialize::deserialize_in_place(d, &mut self.0).map(|()| self.0)
        }
    }
    let stale = || InPlace(vec![Route { open: false, ..route() }; 50]);
    for routes in both(&vec![route(); 2], stale) {
        assert_eq!((routes.capacity(), routes), (50, vec![route(); 2]));
    }
}

#[test]
fn seeds_serve_serde_path_to_error() {
    #[derive(Debug, Deserialize)]
    #[expect(dead_code)]
    struct Strict {
        sizes: BTreeMap<String, Vec<std::ffi::CString>>,
    }
    #[derive(Serialize, Deserialize)]
    struct Lax {
        sizes: BTreeMap<String, Vec<serde_bytes::ByteBuf>>,
    }
    struct Tracked<'a>(&'a mut String);
    impl<'de> DeserializeSeed<'de> for Tracked<'_> {
        type Value = Strict;
        fn deserialize<D: Deserializer<'de>>(self, d: D) -> Result<Strict, D::Error> {
            serde_path_to_error::deserialize(d).map_err(|error| {
                *self.0 = error.path().to_string();
                error.into_inner()
            })
        }
    }
    let value = Lax { sizes: [("k".into(), vec![vec![1].into(), vec![0].into()])].into() };
    let (codec, mut path) = (Codec::<Strict>::new().unwrap(), String::new());
    let error = codec.decode_seed(Tracked(&mut path), &to_bytes(&value).unwrap()).unwrap_err();
    // A typed struct's fields come by position, as in bincode.
    assert_eq!((&*path, &*error.path()), ("[0].k[1]", "sizes.k[1]"));
    any::from_bytes_seed(Tracked(&mut path), &any::to_bytes(&value).unwrap()).unwrap_err();
    assert_eq!(path, "sizes.k[1]");
}

#[test]
fn seeds_serve_transcoding_to_json() {
    struct ToJson;
    impl<'de> DeserializeSeed<'de> for ToJson {
        type Value = String;
        fn deserialize<D: Deserializer<'de>>(self, d: D) -> Result<String, D::Error> {
            serde_json::to_string(&serde_transcode::Transcoder::new(d))
                .map_err(serde::de::Error::custom)
        }
    }
    let [typed, described] = both(&route(), || ToJson);
    assert_eq!(typed, serde_json::to_string(&route()).unwrap());
    assert_eq!(serde_json::from_str::<Route>(&described).unwrap(), route());
}
