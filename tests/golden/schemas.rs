//! The bytes and the text of schemas, which docs/schemas.md defines.
#![allow(dead_code, reason = "the types are here for their shapes")]

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroI64;

use godel_serde::{Codec, Schema, Value};
use indexmap::IndexMap;
use serde::Deserialize;
use serde_bytes::ByteBuf;

/// The bytes of hex digits with white space between them.
pub fn unhex(text: &str) -> Vec<u8> {
    let digits: String = text.split_whitespace().collect();
    let byte = |at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap();
    (0..digits.len()).step_by(2).map(byte).collect()
}

#[track_caller]
fn pin(schema: Schema, text: &str, bytes: &str) {
    assert_eq!((&*schema.to_string(), schema.to_bytes()), (text, unhex(bytes)));
    assert_eq!(text.parse::<Schema>().unwrap(), schema);
    assert_eq!(Schema::from_bytes(&unhex(bytes)).unwrap(), schema);
}

#[test]
fn leaves_and_collections() {
    type Leaves = ((), bool, f32, f64, char, String, ByteBuf, Value, u8, i128, NonZeroI64);
    pin(
        Schema::of::<Leaves>().unwrap(),
        "godel schema 1\ndepth 128\nroot (unit, bool, f32, f64, char, string, bytes, any, u8, i128, \
         nonzero i64)\n",
        "89474453 01 30000000 8001 0c
         0d 00 0b 0101 0102 0103 0104 0105 0106 0107 0108 0109 010a 010b
         00 01 02 03 04 05 06 07 10 19 22",
    );
    type Collections = Option<Vec<BTreeMap<BTreeSet<u16>, IndexMap<u16, [u16; 3]>>>>;
    pin(
        Codec::<Collections>::new().unwrap().with_depth_limit(5).schema().unwrap(),
        "godel schema 1\ndepth 5\nroot option<seq<map<set<u16>, pairs<u16, [u16; 3]>>>>\n",
        "89474453 01 1f000000 05 08
         08 01 02   00   09 03   0b 04 05   0a 06   0c 06 07   11   0d 00 03 0306",
    );
}

#[test]
fn structs_and_enums() {
    #[derive(Deserialize)]
    struct S {
        #[serde(alias = "a")]
        b: u8,
        c: Option<E>,
    }
    #[derive(Deserialize)]
    #[serde(deny_unknown_fields)]
    enum E {
        P(T),
        Q {},
        #[serde(other)]
        R,
    }
    #[derive(Deserialize)]
    struct T(Box<E>, u8);
    pin(
        Schema::of::<S>().unwrap(),
        "godel schema 1
depth 128
root S

E = open enum* {
    P: T,
    Q: closed struct {},
    R,
}

S = struct {
    b | a: u8,
    c?: option<E>,
}

T = (E, u8)
",
        "89474453 01 3f000000 8001 07
         0e 0153 02 01  00 02 0162 0161  01 01 0163  01 02
         10
         08 03 04
         00
         0f 0145 03 01  01 0150  01 0151  01 0152  05 06 03
         0d 0154 02 0104 0101
         0e 00 00 04",
    );
}
