//! `Value`, and how serde's data model maps to it.

use std::collections::HashSet;

use godel_serde::{Value, any, to_bytes};
use serde::{Deserialize, Serialize};

use crate::vector::{Subject, Suit, blob, map, set, text};

pub fn some(value: impl Into<Value>) -> Value {
    Value::Some(Box::new(value.into()))
}

pub fn seq<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> Value {
    Value::Seq(items.into_iter().map(Into::into).collect())
}

pub fn entry(key: impl Into<Value>, value: impl Into<Value>) -> Value {
    Value::Map(map([(key.into(), value.into())]))
}

fn point(x: i32, y: i32) -> Value {
    Value::Map(map([("x".into(), x.into()), ("y".into(), y.into())]))
}

vectors! {
    tags {
        Value::Unit => "0 - 07";
        Value::None => "2 01 26";
        Value::Bool(true) => "20 13 32";
        Value::from(300) => "11030 152a 881407";
        Value::from(-300) => "10968 d729 ae541f";
        Value::F32(1.5) => "17112760330 09fffefa02 16fffef626";
        Value::F64(0.1) => "73469922881071323564 ab989898989898fa02 d1cbcbcbcbcbcbfc08";
        Value::U128(300) => "22062 2d55 be5780";
        Value::I128(-300) => "60350 bdea fead82";
        Value::Bytes(vec![1, 0]) => "87 56 1e02ff00";
        Value::from("hé") => "55096367 2eb34702 bbcf210c03";
        seq([1, 2]) => "540809 883f07 6403410f";
        entry("a", 1) => "581924 23e007 8d831080";
        some(1) => "309 3400 1a80";
    }

    tags_at_the_depth_limit at depth 0 {
        Value::Unit => "0 - 07";
        Value::None => "2 01 08";
        Value::Bool(true) => "20 13 19";
        Value::from(300) => "11030 152a 8a1407";
        Value::from(-300) => "10968 d729 6b1407";
        Value::F32(1.5) => "17112760330 09fffefa02 04fffefa12";
        Value::F64(0.1) => "73469922881071323564 ab989898989898fa02 a5989898989898fa12";
        Value::U128(300) => "22062 2d55 162a0f";
        Value::I128(-300) => "60350 bdea dc740f";
        Value::Bytes(vec![1, 0]) => "21 14 cdff7e";
        Value::from("hé") => "13774091 0a2cd1 7ea0441907";
    }

    payloads {
        Value::from(127) => "4070 e50e f00e";
        Value::from(128) => "22 15 08ff06";
        Value::from(u64::MAX) => "~23:90b68be0 f5fefefefefefefefe0e f8fefefefefefefefe0e";
        Value::from(-1) => "8 07 0e1f";
        Value::from(-128) => "4072 e70e ce3e";
        Value::from(-129) => "24 17 2eff1e";
        Value::from(i64::MIN) => "~23:29f9bb96 f7fefefefefefefefe06 eefefefefefefefefe1e";
        Value::U128(u128::MAX) => "~46:f5de2a1a ~38:de508565 ~40:5015188a";
        Value::I128(i128::MIN) => "~46:61e58fe3 ~38:ae1dadfe ~40:7706c58e";
        Value::F32(f32::from_bits(0x7FC0_0001)) => "34292629530 19fffefa06 36fffef62e";
        Value::F64(f64::from_bits(0xFFF0_0000_0000_0001))
            => "~21:7b292831 1bfffefefefefefd0e 09fffefefefe7efe0e";
        Value::from("") => "15 0e 0300";
        Value::Bytes(vec![]) => "7 06 1e01";
        Value::Seq(vec![]) => "3 02 44";
        Value::Map(map([])) => "1 00 15";
        some(Value::None) => "21 14 7a01";
        some(some("a")) => "99573 f48300 ba23e0";
        seq([Value::Unit, Value::Unit]) => "27 1a 240f";
        seq([point(1, 2), point(3, -4)]) => "~24:beb0660e 70032eff421f033d05ce ~24:d37aa67d";
        entry(point(1, 2), point(3, 4)) => "~32:2a31a3b1 ~28:abd670cc ~30:62dec853";
    }

    contents_at_the_depth_limit at depth 1 {
        some(1) => "309 3400 3a80";
        some("a") => "6221 4c17 fa231b";
        seq([1, -1]) => "131379 320001 e403070f";
        entry("a", "b") => "1646780708 23e02661 8d83f0431b";
        entry(1, 2) => "1151665 b09110 5d241740";
        entry(Value::Bytes(vec![1]), 2) => "1147441 308110 5d031740";
    }
}

fn described<T: Subject>(value: T, tree: impl Into<Value>) {
    let bytes = to_bytes(&tree.into()).unwrap();
    assert_eq!(any::to_bytes(&value).unwrap(), bytes, "{value:?}");
    assert_eq!(any::from_bytes::<T>(&bytes).unwrap(), value);
}

#[test]
fn the_data_model() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Unit;
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Newtype(u8);
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Point {
        y: i8,
        x: u64,
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Variant {
        Newtype(u8),
        Tuple(u8, u8),
        Struct { x: u8, y: u8 },
    }
    described(((), Unit, None::<u8>), seq([Value::Unit, Value::Unit, Value::None]));
    described((1u8, 1i64, -1i16, Newtype(2)), seq([1, 1, -1, 2]));
    described((1u128, 1i128, 1f32), seq([Value::U128(1), Value::I128(1), Value::F32(1.0)]));
    described(Some('é'), some("é"));
    described(blob(&[1]), Value::Bytes(vec![1]));
    described(Point { y: -2, x: 1 }, point(1, -2));
    described(map([(1u8, text("a"))]), entry(1, "a"));
    described(Suit::Hearts, "Hearts");
    described(Variant::Newtype(1), entry("Newtype", 1));
    described(Variant::Tuple(1, 2), entry("Tuple", seq([1, 2])));
    described(Variant::Struct { x: 1, y: 2 }, entry("Struct", point(1, 2)));
}

#[test]
fn hash_sets_go_by_their_members_messages() {
    let members = [1, 2, 16, 17, 300];
    let sorted = [16, 300, 1, 17, 2];
    assert!(sorted.is_sorted_by_key(|member| to_bytes(&Value::from(*member)).unwrap()));
    described(HashSet::from(members), seq(sorted));
    described(hashbrown::HashSet::<_>::from_iter(members), seq(sorted));
    described(set(members), seq(members));
}
