//! Values that could come back changed without an error.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet};
use std::fmt::{self, Debug};
use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};

use godel_serde::{Codec, ErrorKind, Value, frame, from_bytes, to_bytes, to_bytes_verified};
use indexmap::IndexMap;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::nested::*;

/// A list that is written as a map.
#[derive(Clone, Debug, PartialEq)]
pub struct Steps<K>(pub Vec<(K, u8)>);

impl<K: Serialize> Serialize for Steps<K> {
    fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
        s.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

impl<'de, K: Deserialize<'de>> Deserialize<'de> for Steps<K> {
    fn deserialize<D: Deserializer<'de>>(d: D) -> Result<Self, D::Error> {
        struct Entries<K>(PhantomData<K>);
        impl<'de, K: Deserialize<'de>> Visitor<'de> for Entries<K> {
            type Value = Steps<K>;
            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a map")
            }
            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Steps<K>, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose())
                    .collect::<Result<_, _>>()
                    .map(Steps)
            }
        }
        d.deserialize_map(Entries(PhantomData))
    }
}

fn steps(keys: &[&str]) -> Steps<String> {
    Steps(keys.iter().map(|&key| key.into()).zip(0..).collect())
}

derived! {
    #[serde(tag = "type")]
    enum Tagged<T> { Field { name: String, inner: T }, Direct(T) }
    struct Flat<T> { zone: u8, #[serde(flatten)] inner: T, area: u8 }
}

fn field<T>(inner: T) -> Tagged<T> {
    Tagged::Field { name: "n".into(), inner }
}

#[test]
fn names_are_compared_in_full() {
    derived! {
        enum Fault {
            #[serde(skip)] #[expect(dead_code)] Internal,
            UpstreamConnectionClosedWhileAwaitingTls12Handshake,
            UpstreamConnectionClosedWhileAwaitingTls13Handshake,
            SixteenLetters01(u8),
            SixteenLetters02(u8),
        }
        struct Fields {
            #[serde(skip_serializing)] upstream_connection_closed_while_awaiting_tls12_handshake: u8,
            #[serde(skip_deserializing)] upstream_connection_closed_while_awaiting_tls13_handshake: u8,
        }
    }
    everywhere(&[
        Fault::UpstreamConnectionClosedWhileAwaitingTls12Handshake,
        Fault::SixteenLetters01(1),
    ]);
    let fields = Fields {
        upstream_connection_closed_while_awaiting_tls12_handshake: 1,
        upstream_connection_closed_while_awaiting_tls13_handshake: 0,
    };
    is_refused(fields, ".upstream_connection_closed_while_awaiting_tls13_handshake");
}

#[test]
fn a_list_that_is_written_as_a_map_keeps_its_order_or_is_refused() {
    let (sorted, unsorted) = (steps(&["dry", "name", "wash"]), steps(&["name", "wash", "dry"]));
    everywhere(std::slice::from_ref(&unsorted));
    everywhere(&[field(sorted.clone()), Tagged::Direct(steps(&["dry", "wash"]))]);
    everywhere(&[Flat { zone: 1, inner: sorted, area: 2 }]);
    let error = is_refused(field(unsorted.clone()), ".inner").to_string();
    assert!(error.contains("sequence of pairs") && !error.contains("::any"), "{error}");
    is_refused(Tagged::Direct(unsorted.clone()), "");
    is_refused(Flat { zone: 1, inner: unsorted, area: 2 }, "");
    is_refused(field(Steps(vec![(2u8, 0), (1, 0)])), ".inner");
    // The first key that moved is also a field, which refuses to be repeated.
    is_refused(field(steps(&["wash", "name"])), ".inner");
    // An equal list that keeps its order hides nothing, and neither does being a key.
    assert!(to_bytes(&(steps(&["b", "a"]), field(steps(&["b", "a"])))).is_err());
    assert!(to_bytes(&field(Steps(vec![(steps(&["b", "a"]), 0)]))).is_err());
    let error = to_bytes(&field(Steps(vec![(2u8, 0), (1, 0)]))).unwrap_err().to_string();
    assert!(!error.contains("sort it"), "{error}");
}

#[test]
fn collections_without_an_order_may_come_back_in_another() {
    let pairs = || (0..20).rev().map(|n| (format!("key{n}"), n));
    everywhere(&[field(HashMap::<_, u8>::from_iter(pairs())), Tagged::Direct(pairs().collect())]);
    everywhere(&[field(IndexMap::<_, u8>::from_iter(pairs())), Tagged::Direct(pairs().collect())]);
    everywhere(&[Flat { zone: 1, inner: IndexMap::<_, u8>::from_iter(pairs()), area: 2 }]);
    everywhere(&[field(HashSet::<u8>::from_iter(0..20))]);
    to_bytes(&field(BinaryHeap::from_iter(0..20u8))).unwrap();
    // A sound map beside it hides nothing.
    is_refused(field((IndexMap::<_, u8>::from_iter(pairs()), steps(&["b", "a"]))), ".inner[1]");
}

#[test]
fn another_kind_of_collection_is_refused() {
    derived! {
        #[serde(untagged)] enum Numbers { Set(BTreeSet<u8>), List(Vec<u8>) }
        #[serde(untagged)] enum Maps { Kept(IndexMap<String, u8>), Listed(Steps<String>) }
    }
    everywhere(&[Numbers::Set([3, 1].into())]);
    is_refused(Numbers::List(vec![3, 1, 2]), "");
    is_refused(Numbers::List(vec![1, 2, 3]), "");
    is_refused(Maps::Listed(steps(&["b", "a"])), "");
}

#[test]
fn what_reads_through_json_is_checked() {
    #[derive(Clone, Debug, PartialEq, Serialize)]
    #[serde(transparent)]
    struct Via<J, T>(T, #[serde(skip)] PhantomData<J>);
    impl<'de, J: Deserialize<'de> + Serialize, T: de::DeserializeOwned> Deserialize<'de> for Via<J, T> {
        fn deserialize<D: Deserializer<'de>>(d: D) -> Result<Self, D::Error> {
            let read = serde_json::to_value(J::deserialize(d)?).and_then(serde_json::from_value);
            read.map(|value| Self(value, PhantomData)).map_err(de::Error::custom)
        }
    }
    fn via<J, T>(value: T) -> Via<J, T> {
        Via(value, PhantomData)
    }
    type Json = serde_json::Value;
    comes_back(&via::<Json, _>((1u8, Some(0.5))));
    is_refused(via::<Json, _>((1u8, Some(f64::INFINITY))), "[1]");
    is_refused(via::<Json, _>(u128::MAX), "");
    is_refused(via::<Json, _>(steps(&["b", "a"])), "");
    comes_back(&via::<Json, _>(steps(&["a", "b"])));
    comes_back(&via::<Json, _>(IndexMap::from([("b".to_owned(), 0u8), ("a".to_owned(), 1)])));
    is_refused(via::<Value, _>(Some(f64::INFINITY)), "");
    is_refused(via::<Vec<Json>, _>(vec![Some(f64::INFINITY)]), "[0]");
    is_refused(via::<Option<Json>, _>(Some(f64::INFINITY)), "");
}

#[test]
fn a_real_borrow_alone_ends_the_check() {
    derived! {
        #[serde(untagged)]
        enum Label { Tags { #[serde(skip_serializing_if = "Vec::is_empty")] tags: Vec<u8> }, Name(String) }
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged, expecting = "a name or a number")]
    enum Borrowing<'a> {
        Name(&'a str),
        Small(u8),
        Large(u16),
    }
    is_refused((Cow::<'static, str>::from("a"), Label::Tags { tags: vec![] }), "[1]");
    let (bytes, mut scratch) = (to_bytes(&Borrowing::Name("x")).unwrap(), Default::default());
    let back: Borrowing<'_> = godel_serde::from_bytes_borrowed(&bytes, &mut scratch).unwrap();
    assert_eq!(back, Borrowing::Name("x"));
    assert_eq!(to_bytes(&Borrowing::Large(5)).unwrap_err().kind(), ErrorKind::Mismatch);
}

#[test]
fn a_size_hint_is_exact_or_absent() {
    #[derive(Clone, Debug, PartialEq, Serialize)]
    struct Counted<T>(Vec<T>);
    impl<'de, T: Deserialize<'de>> Deserialize<'de> for Counted<T> {
        fn deserialize<D: Deserializer<'de>>(d: D) -> Result<Self, D::Error> {
            struct Hints<T>(PhantomData<T>);
            impl<'de, T: Deserialize<'de>> Visitor<'de> for Hints<T> {
                type Value = Counted<T>;
                fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                    f.write_str("a list")
                }
                fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Counted<T>, A::Error> {
                    let (mut items, mut totals) = (Vec::new(), Vec::from_iter(seq.size_hint()));
                    while let Some(item) = seq.next_element()? {
                        items.push(item);
                        totals.extend(seq.size_hint().map(|left| items.len() + left));
                    }
                    assert!(totals.iter().all(|&total| total == items.len()), "{totals:?}");
                    Ok(Counted(items))
                }
            }
            d.deserialize_seq(Hints(PhantomData))
        }
    }
    for len in [0, 3, 339, 340, 341, 680, 1000] {
        everywhere(&[Counted(vec![7u32; len]), Counted(vec![0; len])]);
        everywhere(&[Counted(vec![(); len])]);
        everywhere(&[Counted(vec![true; len])]);
        let described = godel_serde::any::to_bytes(&[vec![7; len]]).unwrap();
        godel_serde::any::from_bytes::<[Counted<u8>; 1]>(&described).unwrap();
    }
}

#[test]
fn a_panic_in_serialize_leaves_the_buffer_as_it_was() {
    #[derive(Deserialize)]
    struct Panics;
    impl Serialize for Panics {
        fn serialize<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
            panic!("on purpose")
        }
    }
    let (value, mut out) = ((u64::MAX, Panics), vec![1, 2, 3]);
    catch_unwind(AssertUnwindSafe(|| frame::encode(&mut out, &value))).unwrap_err();
    catch_unwind(AssertUnwindSafe(|| Codec::new()?.encode_into(&value, &mut out))).unwrap_err();
    assert_eq!(out, [1, 2, 3]);
}

#[test]
fn verified_bytes_show_what_calls_cannot() {
    derived! {
        struct Cached { id: u8, #[serde(skip)] hits: u8 }
        #[serde(untagged)] enum Distance { Metres(u32), Feet(u32) }
    }
    let sound = (Cached { id: 1, hits: 0 }, Distance::Metres(3), BTreeMap::from([(1u8, 0.5)]));
    assert_eq!(to_bytes_verified(&sound).unwrap(), to_bytes(&sound).unwrap());
    assert_eq!(from_bytes::<Distance>(&to_bytes(&Distance::Feet(3)).unwrap()).unwrap(), sound.1);
    assert_eq!(to_bytes_verified(&Distance::Feet(3)).unwrap_err().kind(), ErrorKind::Mismatch);
    assert_eq!(
        to_bytes_verified(&Cached { id: 1, hits: 1 }).unwrap_err().kind(),
        ErrorKind::Mismatch
    );
    assert!(to_bytes_verified(&f32::NAN).unwrap_err().to_string().contains("NaN"));
}
