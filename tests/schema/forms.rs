//! A schema's bytes and text.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::num::NonZeroU8;

use godel_serde::{Codec, ErrorKind, Schema, Value, any, from_bytes, to_bytes};
use serde::de::DeserializeOwned;

use crate::dynamic::{Dynamic, Spec};
use crate::rng::Rng;
use crate::{assert_fails, parse, schema, travelled};

/// The text after `root`.
#[track_caller]
fn body<T: DeserializeOwned>() -> String {
    assert_eq!(schema::<T>().fingerprint(), Codec::<T>::new().unwrap().fingerprint());
    let text = schema::<T>().to_string();
    text.split_once("root ").unwrap().1.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn random_shapes_keep_their_fingerprints_and_their_messages() {
    for seed in 0..400 {
        let mut rng = Rng(seed);
        Spec::choose(&mut |n| rng.below(n)).install();
        let depth = [0, 1, 3, 20][rng.below(4)];
        let codec = Codec::<Dynamic>::new().unwrap().with_depth_limit(depth).with_budget(200_000);
        let schema = travelled(codec.schema().unwrap());
        assert_eq!(schema.fingerprint(), codec.fingerprint(), "{schema}");
        for len in 0..12 {
            let bytes = rng.sparse_bytes(len);
            if let Ok(value) = codec.decode(&bytes) {
                assert_eq!(schema.decode::<Dynamic>(&bytes).unwrap(), value, "{schema}");
            }
        }
    }
}

#[test]
fn the_text_shows_what_reading_needs() {
    data! {
        struct Loose {
            #[serde(alias = "cost", alias = "worth")]
            price: u32,
            #[serde(default)]
            count: u8,
            note: Option<String>,
            #[serde(deserialize_with = "Option::deserialize")]
            stated: Option<bool>,
        }
        #[serde(deny_unknown_fields)]
        struct Strict { side: Side, empty: Empty }
        enum Side { #[serde(alias = "Purchase")] Buy, Pair(u8, i8), At { limit: f32 }, #[serde(other)] Rest }
        struct Empty {}
        #[serde(default)]
        #[derive(Default)]
        struct Defaults { a: u8, b: String }
    }
    assert_eq!(
        body::<Loose>(),
        "Loose Loose = struct { price | cost | worth: u32, count?: u8, note?: option<string>, \
         stated: option<bool>, }"
    );
    assert_eq!(
        body::<Strict>(),
        "Strict Empty = struct {} Side = open enum { Buy | Purchase, Pair: (u8, i8), At: struct { \
         limit: f32, }, Rest, } Strict = closed struct { side: Side, empty: Empty, }"
    );
    assert_eq!(
        body::<(u8, Defaults)>(),
        "(u8, Defaults) Defaults = struct { a?: u8, b?: string, }"
    );
}

#[test]
fn a_field_that_cannot_be_asked_about_is_marked() {
    #[derive(serde::Deserialize)]
    #[serde(try_from = "u32")]
    struct Seventy;
    impl TryFrom<u32> for Seventy {
        type Error = &'static str;
        fn try_from(number: u32) -> Result<Self, Self::Error> {
            (number == 70).then_some(Self).ok_or("not 70")
        }
    }
    #[derive(serde::Deserialize)]
    #[allow(dead_code)]
    struct Guarded {
        before: Option<u8>,
        guard: Seventy,
        after: u8,
    }
    assert!(body::<Guarded>().contains("before?: option<u8>, guard: u32, after??: u8,"));
}

#[test]
fn the_text_tells_apart_what_counts_a_level() {
    data! {
        struct Link { next: Option<Box<Link>> }
        struct Nest(Vec<Nest>);
    }
    let link = "Link = struct { next?: option*<Link>, }";
    assert_eq!(body::<Option<Box<Link>>>(), format!("option*<Link> {link}"));
    assert_eq!(body::<Option<Link>>(), format!("option<Link> {link}"));
    assert_eq!(body::<Nest>(), "#1 #1 = seq*<#1>");
}

#[test]
fn any_name_has_a_spelling() {
    data! {
        #[serde(rename = "string")]
        struct Odd { #[serde(rename = "a \"b\"\\\n é")] a: Pair<u8>, #[serde(rename = "")] b: Pair<char> }
        struct Pair<T>(T, bool);
    }
    assert_eq!(
        body::<Odd>(),
        r#""string" Pair = (u8, bool) Pair#2 = (char, bool) "string" = struct { "a \"b\"\\\u{a} é": Pair, "": Pair#2, }"#
    );
}

#[test]
fn types_that_are_alike_have_one_schema() {
    type Leaves = ([NonZeroU8; 32], Value, BTreeSet<i128>, serde_bytes::ByteBuf, ());
    assert_eq!(body::<Leaves>(), "([nonzero u8; 32], any, set<i128>, bytes, unit)");
    assert_eq!(schema::<(Vec<u8>, Vec<u8>)>(), schema::<[Box<[u8]>; 2]>());
    assert_eq!(schema::<HashMap<u8, String>>(), schema::<BTreeMap<u8, Box<str>>>());
    assert_ne!(schema::<Vec<u8>>(), schema::<Vec<u8>>().with_depth_limit(9));
}

#[test]
fn text_may_be_edited_by_hand() {
    data! { struct Tree { children: Vec<Tree> } }
    let text = "\u{feff}// kept in the repository\r\ngodel schema 1 depth 128\r\n\troot Tree\r\n\
                Unused = (u8,) Tree=struct{\"children\":seq<Tree>} // no star";
    assert_eq!(text.parse::<Schema>().unwrap(), schema::<Tree>());
}

#[test]
fn bad_text_is_refused_with_its_place() {
    for (body, clue) in [
        ("seq<u8", "line 3, column 12: expected `>`, found the end"),
        ("seq<Order>", "line 3, column 10: expected a shape or a name that has a definition"),
        ("A\nA = u8\nA = u16", "line 5, column 1: this name has a definition already"),
        ("A\nA = B", "line 4, column 5: expected a shape that is no name, found `B`"),
        ("struct { a: u8 b: u8 }", "column 21: expected `,` or `}`, found `b`"),
        ("closed enum {}", "expected `struct`, found `enum`"),
        ("enum { \"A }", "expected a closing `\"`"),
        ("enum { A, B | A }", "go by the name \"A\""),
        ("nonzero f32", "expected an integer"),
        ("[u8; 4294967296]", "expected a number of up to 32 bits"),
    ] {
        assert_fails(parse(body), ErrorKind::InvalidSchema, clue);
    }
    assert_fails("{}".parse::<Schema>(), ErrorKind::InvalidSchema, "starts `godel schema`");
    assert_fails("godel schema 2".parse::<Schema>(), ErrorKind::InvalidSchema, "upgrade");
}

#[test]
fn a_schema_is_a_serde_value() {
    let own = schema::<BTreeMap<String, Option<u8>>>();
    let json = serde_json::to_value(&own).unwrap();
    assert_eq!(json, own.to_string());
    assert_eq!(serde_json::from_value::<Schema>(json).unwrap(), own);
    assert_eq!(any::from_bytes::<Schema>(&any::to_bytes(&own).unwrap()).unwrap(), own);
    let pair = (own, 7u8);
    assert_eq!(from_bytes::<(Schema, u8)>(&to_bytes(&pair).unwrap()).unwrap(), pair);
}
