//! `sample` and `Sampled`.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::CString;
use std::time::SystemTime;

use arbitrary::{Arbitrary, Unstructured};
use godel_serde::{Codec, ErrorKind, Sampled, from_bytes, sample, to_bytes};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use url::Url;
use uuid::Uuid;

use crate::rng::Rng;

pub fn noise() -> impl Iterator<Item = Vec<u8>> {
    let mut rng = Rng(11);
    (0..200).map(move |len| if len % 2 == 0 { rng.bytes(len) } else { rng.sparse_bytes(len) })
}

/// Every input gives a value, the same each time, whose message gives it again.
pub fn sampled<T: Serialize + DeserializeOwned + PartialEq + std::fmt::Debug>() -> Vec<T> {
    let checked = |bytes: Vec<u8>| {
        let value: T = sample(&bytes).unwrap_or_else(|error| panic!("{bytes:?}: {error}"));
        assert_eq!(sample::<T>(&bytes).unwrap(), value);
        assert!(from_bytes::<T>(&bytes).map_or(true, |decoded| decoded == value));
        assert_eq!(sample::<T>(&to_bytes(&value).unwrap()).unwrap(), value);
        value
    };
    noise().map(checked).collect()
}

#[test]
fn validating_types_get_varied_values() {
    assert!(BTreeSet::from_iter(sampled::<Uuid>()).len() > 190);
    assert!(BTreeSet::from_iter(sampled::<time::OffsetDateTime>()).len() > 50);
    assert!(
        BTreeSet::from_iter(
            sampled::<(CString, SystemTime, time::Month)>().into_iter().map(|all| all.0)
        )
        .len()
            > 50
    );
    sampled::<(
        Url,
        chrono::DateTime<chrono::Utc>,
        BTreeMap<Uuid, semver::Version>,
        rust_decimal::Decimal,
    )>();
    let documents = sampled::<serde_json::Value>();
    assert!(
        documents.iter().filter(|document| document.is_object() || document.is_array()).count()
            > 50
    );
}

#[test]
fn only_the_refused_place_changes() {
    let raw =
        (7u32, vec![ByteBuf::from([5; 16]), ByteBuf::from([1, 2, 3])], "no url".to_owned(), -9i8);
    let (before, ids, url, after): (u32, Vec<Uuid>, Url, i8) =
        sample(&to_bytes(&raw).unwrap()).unwrap();
    assert_eq!((before, ids[0], after), (7, Uuid::from_bytes([5; 16]), -9));
    assert!(!url.scheme().is_empty());
    assert_eq!(ids[1].as_bytes()[..3], [1, 2, 3]);
}

#[test]
fn tagged_enums_get_each_variant() {
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Internal {
        Stop,
        Move { x: u8, name: String },
    }
    #[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        Stop,
        Move { x: u8, name: String },
    }
    let (internal, adjacent): (BTreeSet<Internal>, BTreeSet<Adjacent>) =
        sampled().into_iter().unzip();
    assert!(internal.contains(&Internal::Stop) && internal.len() > 30);
    assert!(adjacent.contains(&Adjacent::Stop) && adjacent.len() > 30);
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct Sku(pub String);

impl TryFrom<String> for Sku {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        if text.starts_with("SKU-") { Ok(Self(text)) } else { Err("not a SKU") }
    }
}

#[test]
fn a_type_with_no_known_value_names_the_place_until_a_sample_is_added() {
    #[derive(Debug, Deserialize)]
    struct Line {
        count: u8,
        pair: (Sku, Sku),
    }
    let error = sample::<Line>(b"noise").unwrap_err();
    assert_eq!((error.kind(), error.path().as_str()), (ErrorKind::Refused, "pair[0]"));
    assert!(error.to_string().contains("with_sample"));
    assert!(
        noise()
            .all(|bytes| sample::<(Option<Sku>, Vec<Sku>)>(&bytes)
                .is_ok_and(|v| v == (None, vec![])))
    );

    let codec = Codec::<Line>::new().unwrap();
    let codec =
        codec.with_sample(&Sku("SKU-1".into())).unwrap().with_sample(&Sku("SKU-2".into())).unwrap();
    let lines: Vec<_> = noise().map(|bytes| codec.sample(&bytes).unwrap()).collect();
    assert_eq!(BTreeSet::from_iter(lines.iter().map(|line| &line.pair.0.0)).len(), 2);
    assert!(lines.iter().all(|line| line.pair.1.0.starts_with("SKU-")));
    assert!(BTreeSet::from_iter(lines.iter().map(|line| line.count)).len() > 50);
}

#[test]
fn input_over_the_budget_still_gives_a_value() {
    let codec = Codec::<Vec<()>>::new().unwrap().with_budget(0);
    assert!(codec.decode(&[9; 40]).is_err() && codec.sample(&[9; 40]).unwrap().len() < 256);
}

#[test]
fn the_wrapper_works_alone_and_beside_other_values() {
    let value = (Uuid::max(), vec!["seed".to_owned()]);
    let seed = to_bytes(&value).unwrap();
    assert_eq!(Sampled::arbitrary_take_rest(Unstructured::new(&seed)), Ok(Sampled(value)));

    type Mixed = (Sampled<String>, u32, Sampled<Uuid>);
    let mixed: Vec<_> =
        noise().map(|bytes| Mixed::arbitrary(&mut Unstructured::new(&bytes)).unwrap()).collect();
    assert!(
        mixed.iter().filter(|(text, number, _)| !text.is_empty() && *number != 0).count() > 100
    );
}
