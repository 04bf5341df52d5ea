//! The laws on written types, and the types of other crates.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt::Debug;
use std::num::NonZeroI16;

use godel_serde::pack::{self, Model};
use godel_serde::{ErrorKind, Scratch, Value};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::data::{LaterVisit, Visit, near, visits};
use crate::rng::Rng;

fn comes_back<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) {
    let bytes = pack::to_bytes(value).unwrap();
    assert_eq!(&pack::from_bytes::<T>(&bytes).unwrap(), value);
    assert_eq!(Model::new().unwrap().encode(value).unwrap(), bytes);
}

fn is_bijection<T: Serialize + DeserializeOwned + Debug>(examples: &[T]) {
    let mut rng = Rng(1);
    for model in [Model::new().unwrap(), Model::train(examples).unwrap()] {
        let mut inputs: Vec<Vec<u8>> = (0..=255).map(|byte| vec![byte]).chain([vec![]]).collect();
        inputs.extend((0..200).map(|round| rng.bytes(2 + round / 20)));
        for example in examples.iter().cycle().take(100) {
            inputs.push(near(&model.encode(example).unwrap(), &mut rng));
        }
        for bytes in inputs {
            let value = model.decode(&bytes).unwrap();
            assert_eq!(model.encode(&value).unwrap(), bytes, "{value:?}");
        }
    }
}

#[test]
fn any_bytes_come_back() {
    let visits = visits(1, 60);
    is_bijection(&visits);
    is_bijection(&visits.iter().map(|visit| visit.page.clone()).collect::<Vec<_>>());
    is_bijection(&[vec![1.5f32, 1.75, 0.1], vec![], vec![f32::MAX]]);
    is_bijection(&[vec![(7u64, 'a'), (14, 'é')], vec![(21, 'b'); 9]]);
    is_bijection(&[b"bytes".to_vec(), vec![0; 40]]);
    let any = |visit| godel_serde::any::from_bytes(&godel_serde::any::to_bytes(visit).unwrap());
    is_bijection(&visits.iter().map(|visit| any(visit).unwrap()).collect::<Vec<Value>>());
}

/// Each of these has a quick spelling and a slow one, and only one of the two may be taken.
#[test]
fn bytes_near_long_matches_and_far_decimals_come_back() {
    let letters = Rng(1).bytes(130).into_iter().map(|byte| char::from(b'a' + byte % 26));
    let text = String::from_iter(letters);
    let texts = (0..20).map(|n| format!("{}{n}", &text[..70 + 3 * n]));
    is_bijection(&texts.clone().collect::<Vec<_>>());
    is_bijection(&texts.map(String::into_bytes).collect::<Vec<_>>());
    let scales = [1.5e-14, 2.5e-15, 1e-16, 1.25e-30, 5e-324, 3e-308, 1e15, 7e22, 1e308, -0.5];
    is_bijection(&scales.map(|float: f64| (float, float as f32, String::new())));
}

/// These are the values whose format 1 messages stand for stray input.
#[test]
fn values_with_marked_messages_come_back() {
    let mut rng = Rng(2);
    let spellings = ["", "a", "hello"].map(|text| pack::to_bytes(&text.to_owned()).unwrap());
    for content in spellings.into_iter().chain((0..20).map(|len| rng.bytes(len))) {
        for escapes in 0..3 {
            let content = [&[0xFF, 0xFF].repeat(escapes)[..], &content].concat();
            let mark = &[0x3B, 0xC1, 0x9E, 0xF7][..(1 + content.len() / 4).min(4)];
            comes_back(&godel_serde::from_bytes::<String>(&[&content[..], mark].concat()).unwrap());
        }
    }
}

#[test]
fn finite_types_take_all_their_values_and_any_bytes() {
    let messages: BTreeSet<_> = (0..=255u8).map(|n| pack::to_bytes(&n).unwrap()).collect();
    let values: BTreeSet<u8> = messages.iter().map(|it| pack::from_bytes(it).unwrap()).collect();
    assert_eq!(values.len(), 256);
    assert_eq!(pack::to_bytes(&()).unwrap(), b"");
    assert!(pack::from_bytes::<(bool, Option<u16>)>(b"far too many bytes").is_ok());
}

#[test]
fn numbers_keep_their_bits() {
    let mut rng = Rng(3);
    let mut bits: Vec<u64> = (0..64).flat_map(|n| [1 << n, (1 << n) - 1, !0 << n]).collect();
    bits.extend((0..600).map(|_| rng.next() >> rng.below(64)));
    bits.extend((0..300).map(|n| (n as f64 / 100.0 - 1.0).to_bits().wrapping_add(n % 3)));
    bits.extend((0..300).map(|n| f64::from(n as f32 * -0.37).to_bits()));
    bits.extend([f64::NAN, -0.0, f64::INFINITY, 1e15, 1e-15, 5e-324].map(f64::to_bits));
    bits.extend((0..3000).map(|_| rng.next()));
    let doubles: Vec<f64> = bits.iter().map(|&bits| f64::from_bits(bits)).collect();
    let back: Vec<f64> = pack::from_bytes(&pack::to_bytes(&doubles).unwrap()).unwrap();
    assert!(back.iter().map(|x| x.to_bits()).eq(bits.iter().copied()));
    let singles = bits.iter().map(|&n| f32::from_bits(n as u32));
    let singles: Vec<f32> = singles.chain(doubles.iter().map(|&x| x as f32)).collect();
    let back: Vec<f32> = pack::from_bytes(&pack::to_bytes(&singles).unwrap()).unwrap();
    assert!(back.iter().map(|x| x.to_bits()).eq(singles.iter().map(|x| x.to_bits())));

    comes_back(&bits);
    let kinds = |n: u64| {
        (n as i8, n as i32, n as i64, i128::from(n as i64) << 60, NonZeroI16::new(n as i16))
    };
    comes_back(&bits.iter().map(|&n| kinds(n)).collect::<Vec<_>>());
    comes_back(&(0..200).map(|n| i64::MIN.wrapping_add(n << 57)).collect::<Vec<_>>());
    comes_back(&bits.iter().map(|&n| (n as i64, n as u8)).collect::<BTreeMap<_, _>>());
}

#[test]
fn strings_of_any_length_come_back() {
    let mut rng = Rng(4);
    for len in [16_383, 16_384, 16_385, 32_768] {
        comes_back(&("é".repeat(len / 2) + &"x".repeat(len % 2), "€".repeat(len / 3 + 1)));
        comes_back(&(rng.bytes(len), vec![0xFFu8; len]));
    }
    comes_back(&vec![[7u8; 32], [0xFF; 32], [7; 32]]);
}

#[test]
fn a_hash_map_packs_as_a_sorted_one() {
    let entries = || (0..50).map(|n| (format!("key {n}"), n));
    let (hashed, sorted): (HashMap<_, u8>, BTreeMap<_, _>) =
        (entries().collect(), entries().collect());
    assert_eq!(pack::to_bytes(&hashed).unwrap(), pack::to_bytes(&sorted).unwrap());
}

#[test]
fn types_that_are_not_plain_come_back() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "kind")]
    enum Event {
        Login { id: uuid::Uuid },
        Fetch { url: url::Url, tries: Option<u8> },
    }

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Entry {
        day: chrono::NaiveDate,
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        events: Vec<Event>,
        ordered: indexmap::IndexMap<String, serde_json::Value>,
        version: semver::Version,
    }

    let url = "https://example.com/a?b".parse().unwrap();
    let entry = |events| Entry {
        day: chrono::NaiveDate::from_ymd_opt(2024, 2, 29).unwrap(),
        events,
        ordered: [("z".into(), serde_json::json!([1, -2.5, null])), ("a".into(), "b".into())]
            .into(),
        version: semver::Version::new(1, 2, 3),
    };
    let login = Event::Login { id: uuid::Uuid::from_u128(77) };
    comes_back(&vec![entry(vec![]), entry(vec![login, Event::Fetch { url, tries: Some(2) }])]);
    assert_eq!(pack::from_bytes::<url::Url>(b"no").unwrap_err().kind(), ErrorKind::Refused);
}

#[test]
fn borrowed_types_come_back() {
    let (value, mut scratch) = (("key", 7u8), Scratch::new());
    let bytes = pack::to_bytes(&value).unwrap();
    assert_eq!(pack::from_bytes_borrowed::<(&str, u8)>(&bytes, &mut scratch).unwrap(), value);
    let bytes = pack::any::to_bytes(&value).unwrap();
    assert_eq!(pack::any::from_bytes_borrowed::<(&str, u8)>(&bytes, &mut scratch).unwrap(), value);
}

#[test]
fn any_keeps_names_and_is_the_model_of_value() {
    let visits = visits(5, 30);
    let bytes = pack::any::to_bytes(&visits[..]).unwrap();
    assert_eq!(pack::any::from_bytes::<Vec<Visit>>(&bytes).unwrap(), visits);
    let later: Vec<LaterVisit> = pack::any::from_bytes(&bytes).unwrap();
    assert_eq!(later, visits.iter().map(LaterVisit::from).collect::<Vec<_>>());
    assert_eq!(Model::<Value>::new().unwrap().encode_as(&visits).unwrap(), bytes);
    assert_eq!(
        pack::any::to_bytes(&pack::any::from_bytes::<Value>(b"noise").unwrap()).unwrap(),
        b"noise"
    );
}
