//! serde's attributes on derived types.

use std::collections::BTreeMap;

use godel_serde::{Codec, from_bytes, to_bytes};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::by_hand::Email;
use crate::nested::*;

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[test]
fn skip_on_fields() {
    derived! {
        struct Named { #[serde(skip)] cache: u8, kept: u16, #[serde(skip)] more: String }
        struct Tuple(u8, #[serde(skip)] u8, i8);
    }
    everywhere(&[(Named { cache: 0, kept: 9, more: String::new() }, Tuple(1, 0, -1))]);
}

#[test]
fn skip_on_variants() {
    derived! {
        #[derive(Eq, PartialOrd, Ord)]
        enum Gaps { #[serde(skip)] A, B(u8), #[serde(skip)] C, D { x: bool }, E }
    }
    also_as_keys(&[Gaps::E, Gaps::B(1), Gaps::D { x: true }]);
    assert_eq!(Codec::<Gaps>::new().unwrap().count(), Some(259u32.into()));
    assert!(to_bytes(&Gaps::A).is_err() && to_bytes(&Gaps::C).is_err());
}

#[test]
fn a_skipped_variant_with_a_rename_on_one_side() {
    derived! {
        enum Both { #[serde(skip)] _A, #[serde(rename(serialize = "b"))] B(u8), #[serde(rename(serialize = "c"))] C(u8), D(u8) }
        enum Swapped { #[serde(rename(serialize = "B"))] A, #[serde(rename(serialize = "A"))] B }
    }
    everywhere(&[Both::B(1), Both::C(2), Both::D(3)]);
    everywhere(&[Swapped::A, Swapped::B]);
}

#[test]
fn skip_serializing_if() {
    derived! {
        #[derive(Default)]
        struct Sparse {
            #[serde(skip_serializing_if = "Option::is_none")]
            option: Option<u8>,
            #[serde(default, skip_serializing_if = "is_default")]
            zero: i32,
            #[serde(default, skip_serializing_if = "is_default")]
            float: f64,
            #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
            map: BTreeMap<String, u8>,
            #[serde(skip_serializing_if = "Option::is_none", rename(serialize = "then"))]
            next: Option<Box<Sparse>>,
            #[serde(default, skip_serializing_if = "serde_json::Value::is_null")]
            json: serde_json::Value,
            #[serde(default, skip_serializing_if = "Vec::is_empty")]
            list: Vec<u8>,
            #[serde(default, skip_serializing_if = "String::is_empty")]
            text: String,
            #[serde(default, skip_serializing_if = "std::ops::Not::not")]
            flag: bool,
        }
        enum InVariant { A { #[serde(skip_serializing_if = "Option::is_none")] x: Option<String>, y: u8 } }
    }
    let full = Sparse {
        option: Some(0),
        zero: -1,
        float: 0.5,
        map: [(String::new(), 0)].into(),
        next: Some(Box::default()),
        json: 0.into(),
        list: vec![0],
        text: "\0".into(),
        flag: true,
    };
    everywhere(&[Sparse::default(), full, Sparse { flag: true, ..Sparse::default() }]);
    everywhere(&[InVariant::A { x: None, y: 1 }, InVariant::A { x: Some("x".into()), y: 2 }]);
}

#[test]
fn skipping_beside_a_type_that_takes_no_sample() {
    derived! {
        struct Contact { email: Email, #[serde(skip_serializing_if = "Option::is_none")] age: Option<u8> }
        enum Event { #[serde(skip)] _Internal, Signup(Email), Leave }
    }
    let email = Email::new("a@example.org");
    everywhere(&[
        Contact { email: email.clone(), age: None },
        Contact { email: email.clone(), age: Some(0) },
    ]);
    everywhere(&[Event::Signup(email), Event::Leave]);
}

#[test]
fn skipping_a_field_that_is_normalised() {
    fn non_empty<'de, D: Deserializer<'de>>(d: D) -> Result<Option<String>, D::Error> {
        Ok(Option::<String>::deserialize(d)?.filter(|text| !text.is_empty()))
    }
    derived! {
        struct Form { #[serde(deserialize_with = "non_empty", skip_serializing_if = "Option::is_none")] x: Option<String> }
    }
    everywhere(&[Form { x: None }, Form { x: Some("x".into()) }]);
}

#[test]
fn default_alias_other_and_deny_unknown_fields() {
    derived! {
        #[serde(deny_unknown_fields)]
        struct Aliased { #[serde(alias = "z", alias = "a")] m: u8, #[serde(default)] n: bool }
        struct Single { #[serde(alias = "a", alias = "z")] only: bool }
        enum Open { #[serde(alias = "A1", alias = "Z")] First, Second(bool), #[serde(other, alias = "Rest")] Unknown }
    }
    everywhere(&[(Aliased { m: 1, n: true }, Single { only: true })]);
    everywhere(&[Open::First, Open::Second(true), Open::Unknown]);
    assert_eq!(shape::<Aliased>(), "Aliased\nAliased = { m: u8, n: bool }");
    assert_eq!(Codec::<(Single, Open)>::new().unwrap().count(), Some(8u8.into()));
}

#[test]
fn rename_on_one_side_or_both() {
    derived! {
        #[serde(rename = "Other", rename_all = "camelCase")]
        struct Both { long_name: u8, #[serde(rename = "x")] y: u8 }

        #[serde(rename(serialize = "Out"), rename_all(serialize = "UPPERCASE"))]
        struct OneSide { a: u8, b: Vec<u8>, #[serde(rename(deserialize = "in"))] c: After, d: (), e: url::Url }

        #[serde(rename_all(deserialize = "snake_case"))]
        enum Variants { FirstOne, SecondOne { #[serde(rename(serialize = "out"))] x: u8 } }

        enum Lone { #[serde(rename(serialize = "out"))] Only(u8) }
    }
    everywhere(&[(Both { long_name: 1, y: 2 }, Lone::Only(3))]);
    everywhere(&[OneSide {
        a: 0,
        b: vec![1],
        c: After::Two(2),
        d: (),
        e: "https://example.org".parse().unwrap(),
    }]);
    everywhere(&[Variants::SecondOne { x: 1 }, Variants::FirstOne]);
}

#[test]
fn conversions() {
    mod as_text {
        use super::*;

        pub fn serialize<S: Serializer>(value: &u32, s: S) -> Result<S::Ok, S::Error> {
            s.collect_str(value)
        }

        pub fn deserialize<'de, D: Deserializer<'de>>(d: D) -> Result<u32, D::Error> {
            String::deserialize(d)?.parse().map_err(serde::de::Error::custom)
        }
    }

    #[derive(Clone, Debug, PartialEq)]
    struct Foreign {
        x: i8,
    }

    #[derive(Serialize, Deserialize)]
    #[serde(remote = "Foreign")]
    struct ForeignDef {
        x: i8,
    }

    derived! {
        #[serde(transparent)]
        struct Transparent { inner: Vec<u8> }

        #[serde(from = "(u8, u8)", into = "(u8, u8)")]
        struct Packed(u16);

        /// Takes any text, and most mean the same.
        #[serde(from = "String", into = "String")]
        struct Lenient(bool);

        struct All(Transparent, #[serde(with = "as_text")] u32, #[serde(with = "ForeignDef")] Foreign, Packed, Lenient);
    }
    impl From<(u8, u8)> for Packed {
        fn from(bytes: (u8, u8)) -> Self {
            Self(u16::from_le_bytes(bytes.into()))
        }
    }
    impl From<Packed> for (u8, u8) {
        fn from(packed: Packed) -> Self {
            packed.0.to_le_bytes().into()
        }
    }
    impl From<String> for Lenient {
        fn from(text: String) -> Self {
            Self(text == "true")
        }
    }
    impl From<Lenient> for String {
        fn from(lenient: Lenient) -> Self {
            lenient.0.to_string()
        }
    }
    everywhere(&[All(
        Transparent { inner: vec![1] },
        42,
        Foreign { x: -1 },
        Packed(513),
        Lenient(true),
    )]);
    is_passable::<All>();
}

#[test]
fn one_generic_type_at_several_arguments() {
    derived! {
        struct Generic<T> { item: T, rest: Option<Box<Generic<T>>> }
    }
    fn of<T>(item: T) -> Generic<T> {
        Generic { item, rest: None }
    }
    let value = (
        of(1u8),
        of("x".to_owned()),
        Generic { item: of(of(-1i64)), rest: Some(of(of(of(2))).into()) },
    );
    assert_eq!(from_bytes::<(Generic<u8>, _, _)>(&to_bytes(&value).unwrap()).unwrap(), value);
    everywhere(&[value]);
}
