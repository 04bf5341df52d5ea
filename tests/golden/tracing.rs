//! The tracer's rules that decide bits. Most types are compared with a plainer one, of a kind that
//! the other modules pin.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet, VecDeque};
use std::net::Ipv4Addr;
use std::num::NonZero;

use godel_serde::{Value, from_bytes, to_bytes};
use indexmap::{IndexMap, IndexSet};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize};

use crate::any::{entry, seq};
use crate::vector::{Subject, Suit, alike, blob, map, set, text};

macro_rules! types {
    ($($item:item)*) => {$(#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)] $item)*};
}

thread_local!(static ACCEPTED: RefCell<String> = RefCell::default());

/// Accepts one value: the last that `only` was given on this thread.
#[derive(Debug, PartialEq, Serialize)]
struct Only<T>(T);

fn only<T: Subject>(value: T) -> Only<T> {
    ACCEPTED.set(format!("{value:?}"));
    Only(value)
}

impl<'de, T: Subject> Deserialize<'de> for Only<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = T::deserialize(deserializer)?;
        let is_accepted = ACCEPTED.with_borrow(|accepted| *accepted == format!("{value:?}"));
        is_accepted.then_some(Self(value)).ok_or(D::Error::custom("not the accepted value"))
    }
}

/// The tracer tries this value, and so finds the shape of the element after it.
fn tried<T: Subject + Clone>(value: T) {
    alike((only(value.clone()), true), (value, true));
}

fn not_tried<T: Subject + Clone>(value: T) {
    alike((only(value.clone()), true), (value, Value::Bool(true)));
}

vectors! {
    the_element_after_a_sample_and_after_none {
        (text("a"), true) => "777 0802 233b";
        (text("b"), Value::Bool(true)) => "85060 434b00 433b02";
    }
}

#[test]
fn string_samples() {
    let times = ["1970-01-01", "00:00:00", "1970-01-01T00:00:00", "1970-01-01T00:00:00Z"];
    let addresses = ["00000000-0000-0000-0000-000000000000", "0.0.0.0", "0.0.0.0:0"];
    for sample in ["", "0", "a", "a:", "0.0.0"].into_iter().chain(times).chain(addresses) {
        tried(text(sample));
        tried(Value::from(sample));
    }
    for other in ["1", "b", "A", "0.0", "a@a", "::"] {
        not_tried(text(other));
        not_tried(Value::from(other));
    }
}

#[test]
fn other_leaf_samples() {
    [false, true].into_iter().for_each(tried);
    [0f32, 1.0].into_iter().for_each(tried);
    [0f64, 1.0].into_iter().for_each(tried);
    ['\0', '0', 'a'].into_iter().for_each(tried);
    (0..=64).for_each(|len| tried(blob(&vec![0; len])));
    tried(0i8);
    alike((only(1i8), true), (NonZero::new(1i8).unwrap(), true));
    [-1i8, 2].into_iter().for_each(not_tried);
    not_tried(2f64);
    not_tried('b');
    [blob(&[0; 65]), blob(&[1])].into_iter().for_each(not_tried);
}

#[test]
fn compound_samples() {
    tried(Suit::Hearts);
    [None, Some(0u8)].into_iter().for_each(tried);
    not_tried(Some(1u8));
    [(0u8, 0f32, false), (1, 1.0, false)].into_iter().for_each(tried);
    [(0u8, 1f32, false), (1, 1.0, true)].into_iter().for_each(not_tried);
    [vec![], vec![0u8], vec![1]].into_iter().for_each(tried);
    not_tried(vec![0u8, 0]);
    [map([]), map([(0u8, 0u8)]), map([(1, 1)])].into_iter().for_each(tried);
    not_tried(map([(0u8, 1u8)]));
}

#[test]
fn samples_of_any() {
    let leaves = [Value::Unit, 0.into(), 1.into(), false.into(), Value::Map(map([]))];
    leaves.into_iter().chain((0..=4).map(|len| seq(vec![0; len]))).for_each(tried);
    [Value::None, 2.into(), true.into(), seq([0; 5]), seq([1])].into_iter().for_each(not_tried);
}

#[test]
fn only_the_rest_of_a_tuple_needs_a_sample() {
    types! { struct Named<T> { first: T, second: bool } }
    alike(Named { first: only('b'), second: true }, ('b', true));
    alike((7u8, only('b'), 7u8, true), (7u8, 'b', Value::from(7), Value::Bool(true)));
}

#[test]
fn which_collections_are_sorted() {
    let entries = [(9u16, true), (2, false)];
    alike(HashMap::from(entries), map(entries));
    alike(hashbrown::HashMap::<_, _>::from_iter(entries), map(entries));
    alike(IndexMap::from(entries), entries.to_vec());
    let members = [9u16, 2];
    alike(HashSet::from(members), set(members));
    alike(hashbrown::HashSet::<_>::from_iter(members), set(members));
    alike(IndexSet::from(members), members.to_vec());
    alike(VecDeque::from(members), members.to_vec());
}

#[test]
fn an_integer_is_nonzero_if_it_refuses_0_and_accepts_1() {
    alike(only(1u32), NonZero::new(1u32).unwrap());
    alike(only(1i32), NonZero::new(1i32).unwrap());
    alike(only(-1i32), -1i32);
    alike(only(2u32), 2u32);
}

#[test]
fn wrappers_and_names_take_no_bits() {
    types! {
        struct Unit;
        struct Newtype(u16);
        enum Listed {
            #[serde(alias = "Aa", alias = "Ab")]
            A,
            #[serde(skip)]
            #[expect(dead_code)]
            Skipped,
            B,
            C,
        }
    }
    alike((Unit, Newtype(300), Box::new(true)), (300u16, true));
    alike(map([(Box::new(3u16), Newtype(1))]), map([(3u16, 1u16)]));
    alike([Listed::A, Listed::B, Listed::C], [Suit::Clubs, Suit::Diamonds, Suit::Hearts]);
    // Not human-readable, or it would be a string.
    alike(Ipv4Addr::new(10, 0, 0, 1), [10u8, 0, 0, 1]);
}

#[test]
fn skipped_fields() {
    types! {
        struct Sparse {
            #[serde(skip)]
            cache: u8,
            #[serde(default, skip_serializing_if = "Option::is_none")]
            note: Option<String>,
            #[serde(alias = "on")]
            open: bool,
            #[serde(default, skip_serializing_if = "Vec::is_empty")]
            tags: Vec<u8>,
        }
    }
    for (note, tags) in [(None, vec![]), (None, vec![1]), (Some(text("a")), vec![])] {
        let plain = (note.clone(), true, tags.clone());
        alike(Sparse { cache: 0, note, open: true, tags }, plain);
    }
}

#[test]
fn a_skipped_field_is_zeros_in_either_code() {
    types! {
        enum Label { Text(String), Blank }
        struct Labels {
            #[serde(skip_serializing_if = "is_least")]
            delimited: Label,
            #[serde(skip_serializing_if = "is_number_0")]
            last: Label,
        }
    }
    fn is_least(label: &Label) -> bool {
        *label == Label::Text(text(""))
    }
    fn is_number_0(label: &Label) -> bool {
        *label == Label::Blank
    }
    let labels = Labels { delimited: Label::Text(text("")), last: Label::Blank };
    assert!(to_bytes(&labels).unwrap().is_empty());
    assert_eq!(from_bytes::<Labels>(&[]).unwrap(), labels);
}

#[test]
fn tags_and_flattening() {
    types! {
        #[serde(tag = "t", content = "c")]
        enum Adjacent { Unit, Newtype(u8), Struct { x: u8 } }
        #[serde(tag = "t")]
        enum Internal { Struct { x: u8 } }
        #[serde(untagged)]
        enum Untagged { Number(u8) }
        struct Inner { x: u8 }
        struct Flat { #[serde(flatten)] inner: Inner }
    }
    // The `true` after each shows that the tracer found a sample.
    alike((Adjacent::Unit, true), ((Suit::Clubs, Value::Unit), true));
    alike((Adjacent::Newtype(7), true), ((Suit::Diamonds, Value::from(7)), true));
    alike((Adjacent::Struct { x: 7 }, true), ((Suit::Hearts, entry("x", 7)), true));
    let tagged = Value::Map(map([("t".into(), "Struct".into()), ("x".into(), 7.into())]));
    alike((Internal::Struct { x: 7 }, true), (tagged, true));
    alike((Untagged::Number(7), true), (Value::from(7), true));
    alike((Flat { inner: Inner { x: 7 } }, true), (entry("x", 7), true));
}
