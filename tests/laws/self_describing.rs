//! `Value` and the `any` functions.

use std::collections::{BTreeMap, HashMap};

use godel_serde::{Value, any, from_bytes, to_bytes};
use proptest::collection::{btree_map, vec};
use proptest::prelude::{Just, Strategy, prop_oneof};
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::typed::inputs;
use crate::zoo::{Message, Suit, Unit, text};

pub fn value() -> impl Strategy<Value = Value> {
    use proptest::prelude::any;
    let leaf = prop_oneof![
        prop_oneof![Just(Value::Unit), Just(Value::None), Just(0.into()), Just(i64::MIN.into())],
        any::<bool>().prop_map(Value::from),
        any::<u64>().prop_map(Value::from),
        any::<i16>().prop_map(Value::from),
        any::<u128>().prop_map(Value::U128),
        any::<i128>().prop_map(Value::I128),
        any::<u32>().prop_map(|bits| f32::from_bits(bits).into()),
        any::<u64>().prop_map(|bits| f64::from_bits(bits).into()),
        text().prop_map(Value::from),
        vec(0..2u8, 0..4).prop_map(Value::Bytes),
    ];
    leaf.prop_recursive(4, 30, 4, |inner| {
        let key = prop_oneof![3 => text().prop_map(Value::from), 1 => inner.clone()];
        prop_oneof![
            inner.clone().prop_map(|value| Value::Some(value.into())),
            vec(inner.clone(), 0..4).prop_map(Value::Seq),
            btree_map(key, inner, 0..4).prop_map(Value::Map),
        ]
    })
}

#[test]
fn every_byte_string_is_one_value_through_both_functions() {
    for bytes in inputs().chain((0..=255).map(|byte| vec![byte; 700])) {
        let value: Value = any::from_bytes(&bytes).unwrap();
        assert_eq!(any::to_bytes(&value).unwrap(), bytes);
        assert_eq!(from_bytes::<Value>(&bytes).unwrap(), value);
        assert_eq!(to_bytes(&value).unwrap(), bytes);
    }
}

#[test]
fn every_value_comes_back() {
    let (mut runner, values) = (TestRunner::deterministic(), value());
    for _ in 0..1000 {
        let value = values.new_tree(&mut runner).unwrap().current();
        assert_eq!(any::from_bytes::<Value>(&any::to_bytes(&value).unwrap()).unwrap(), value);
        assert_eq!(any::from_number::<Value>(&any::to_number(&value).unwrap()).unwrap(), value);
    }
}

fn read_as<T: DeserializeOwned>(value: &(impl Serialize + ?Sized)) -> T {
    any::from_bytes(&any::to_bytes(value).unwrap()).unwrap()
}

#[test]
fn all_types_of_the_data_model_come_back() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Newtype(u8);
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Pair(u8, char);
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct All {
        unsigned: (u8, u16, u32, u64, u128),
        signed: (i8, i16, i32, i64, i128),
        leaves: (bool, f32, f64, char, String, ByteBuf),
        options: [Option<Option<()>>; 3],
        structs: ((), Unit, Newtype, Pair),
        variants: (Suit, Vec<Message>),
        map: HashMap<(u8, Suit), Option<i8>>,
    }
    let all = All {
        unsigned: (u8::MAX, u16::MAX, u32::MAX, u64::MAX, u128::MAX),
        signed: (i8::MIN, i16::MAX, i32::MIN, i64::MIN, i128::MIN),
        leaves: (true, 0.1, -0.1, '語', "text".into(), ByteBuf::from([0, 255])),
        options: [None, Some(None), Some(Some(()))],
        structs: ((), Unit, Newtype(1), Pair(2, 'x')),
        variants: (
            Suit::Hearts,
            vec![Message::Ping(1), Message::Move { x: 1, y: -1 }, Message::Blob(1, vec![2], true)],
        ),
        map: [((1, Suit::Clubs), None), ((2, Suit::Hearts), Some(-1))].into(),
    };
    assert_eq!(read_as::<All>(&all), all);
    assert_eq!(read_as::<String>("unsized"), "unsized");
    assert_eq!(read_as::<Vec<u8>>(&[1u8, 2][..]), [1, 2]);
}

#[test]
fn nothings_and_wide_integers_stay_apart() {
    let some = |value| Value::Some(Box::new(value));
    let read: Vec<Value> =
        read_as(&((), None::<u8>, Some(None::<u8>), Some(()), 1u8, 1i64, 1u128, 1i128));
    let expected = [
        Value::Unit,
        Value::None,
        some(Value::None),
        some(Value::Unit),
        1.into(),
        1.into(),
        Value::U128(1),
        Value::I128(1),
    ];
    assert_eq!(read, expected);
}

#[test]
fn a_changed_reader_reads_as_it_would_read_json() {
    #[derive(Serialize)]
    struct Old {
        removed: Vec<Message>,
        widened: u8,
        narrowed: u128,
        now_optional: String,
        now_required: Option<i32>,
        now_float: i8,
        numbered: BTreeMap<u32, bool>,
        named: BTreeMap<String, bool>,
        blob: ByteBuf,
        nothing: (),
    }
    #[derive(Debug, PartialEq, Deserialize)]
    struct New {
        added: Option<u8>,
        #[serde(default)]
        defaulted: u8,
        nothing: Option<u8>,
        blob: Vec<u8>,
        named: BTreeMap<i16, bool>,
        numbered: BTreeMap<String, bool>,
        now_float: f64,
        now_required: i64,
        now_optional: Option<String>,
        narrowed: u16,
        widened: u128,
    }
    let old = Old {
        removed: vec![Message::Say("gone".into())],
        widened: 1,
        narrowed: 2,
        now_optional: "here".into(),
        now_required: Some(-3),
        now_float: 4,
        numbered: [(5, true)].into(),
        named: [("-6".into(), false)].into(),
        blob: ByteBuf::from([7, 0]),
        nothing: (),
    };
    let through_json: New = serde_json::from_str(&serde_json::to_string(&old).unwrap()).unwrap();
    assert_eq!(read_as::<New>(&old), through_json);
}

#[test]
fn a_reader_that_cannot_end_is_refused() {
    #[derive(Debug, Deserialize)]
    struct Endless(#[expect(dead_code)] Option<Box<Endless>>);
    assert!(any::from_bytes::<Endless>(&any::to_bytes(&5).unwrap()).is_err());
}
