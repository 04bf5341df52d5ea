//! Between messages and `Value`, with no Rust type.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroU8;

use godel_serde::{Codec, ErrorKind, Value, any, to_bytes};
use indexmap::IndexMap;
use serde::Serialize;
use serde_bytes::ByteBuf;
use serde_json::json;

use crate::dynamic::{Dynamic, Spec};
use crate::rng::Rng;
use crate::{assert_fails, parse, schema};

fn value_of(value: &impl Serialize) -> Value {
    any::from_bytes(&any::to_bytes(value).unwrap()).unwrap()
}

data! {
    struct Order {
        #[serde(alias = "number")]
        id: u128,
        note: Option<Option<char>>,
        weight: f32,
        stock: BTreeMap<i8, NonZeroU8>,
        sizes: BTreeSet<u8>,
        photo: ByteBuf,
        steps: Vec<Step>,
        empty: Empty,
    }
    enum Step { Wait, Go(u8), Turn(i8, bool), Say { text: String }, Tagged(Tagged) }
    #[serde(tag = "t")]
    enum Tagged { A { n: u8 } }
    struct Empty {}
}

fn order() -> Order {
    let (say, tagged) = (Step::Say { text: "é".into() }, Step::Tagged(Tagged::A { n: 1 }));
    Order {
        id: 7,
        note: Some(Some('n')),
        weight: 0.1,
        stock: [(-1, NonZeroU8::MAX), (4, NonZeroU8::MIN)].into(),
        sizes: [2, 9].into(),
        photo: ByteBuf::from([1, 2]),
        steps: vec![Step::Wait, Step::Go(1), Step::Turn(-1, true), say, tagged],
        empty: Empty {},
    }
}

#[test]
fn a_message_is_the_value_that_any_would_give() {
    let (schema, bytes) = (schema::<Order>(), to_bytes(&order()).unwrap());
    assert_eq!(schema.decode::<Value>(&bytes).unwrap(), value_of(&order()));
    assert_eq!(schema.encode(&value_of(&order())).unwrap(), bytes);
    let explained = Codec::<Order>::new().unwrap().explain(&order()).unwrap();
    assert_eq!(schema.explain(&value_of(&order())).unwrap(), explained);
}

#[test]
fn a_value_may_be_as_json_has_it() {
    let (schema, mut json) = (schema::<Order>(), serde_json::to_value(order()).unwrap());
    json["weight"] = json!(0.1);
    assert_eq!(schema.encode(&value_of(&json)).unwrap(), to_bytes(&order()).unwrap());
    let fields = json.as_object_mut().unwrap();
    fields.remove("note");
    let id = fields.remove("id").unwrap();
    fields.insert("number".into(), id);
    let expected = to_bytes(&Order { note: None, ..order() }).unwrap();
    assert_eq!(schema.encode(&value_of(&json)).unwrap(), expected);
}

#[test]
fn a_map_that_keeps_its_order_takes_pairs() {
    let map = IndexMap::from([(9u8, true), (2, false)]);
    let pairs = value_of(&json!([[9, true], [2, false]]));
    assert_eq!(schema::<IndexMap<u8, bool>>().encode(&pairs).unwrap(), to_bytes(&map).unwrap());
}

#[test]
fn what_does_not_fit_is_refused_with_its_path() {
    for (field, value, clue) in [
        ("id", json!(-1), "at `id`: the schema has `u128` here, and the value is integer `-1`"),
        ("number", json!(1), "at `id`: the field is given twice"),
        ("note", json!("no"), "at `note`: the schema has `char`"),
        ("weight", json!(1e300), "at `weight`"),
        ("stock", json!({ "4": 0 }), "at `stock[4]`: the schema has `nonzero u8`"),
        ("stock", json!({ "04": 1 }), "at `stock.04`"),
        ("sizes", json!([1, 1]), "at `sizes"),
        ("photo", json!([256]), "at `photo[0]`"),
        ("steps", json!(["Fly"]), "at `steps[0]`: the schema has no variant `Fly`"),
        ("steps", json!(["Go"]), "at `steps[0].Go`"),
        ("steps", json!([{ "Turn": [1] }]), "at `steps[0].Turn`: the schema has a tuple of 2"),
        ("steps", json!([{ "Say": {} }]), "at `steps[0].Say.text`: the field is missing"),
        ("extra", json!(1), "the schema has no field `extra`"),
    ] {
        let mut json = serde_json::to_value(order()).unwrap();
        json[field] = value;
        assert_fails(schema::<Order>().encode(&value_of(&json)), ErrorKind::Mismatch, clue);
    }
    let endless = parse("#1 #1 = option<#1>").unwrap();
    assert_fails(endless.encode(&1.into()), ErrorKind::Limit, "depth limit");
}

#[test]
fn on_random_shapes_a_message_comes_back_from_its_value() {
    let mut count = 0;
    for seed in 0..500 {
        let mut rng = Rng(seed);
        let spec = Spec::choose(&mut |n| rng.below(n));
        spec.install();
        let codec = Codec::<Dynamic>::new().unwrap().with_depth_limit([2, 20][rng.below(2)]);
        let schema = codec.schema().unwrap();
        let values = (0..12).filter_map(|_| spec.value(&mut |n| rng.below(n)));
        for bytes in values.filter_map(|value| codec.encode(&value).ok()) {
            let value = schema.decode::<Value>(&bytes).unwrap();
            assert_eq!(schema.encode(&value).unwrap(), bytes, "{schema}{value:?}");
            count += 1;
        }
    }
    assert!(count > 3000);
}
