//! Types that ask the format what comes next.

use std::collections::{BTreeMap, HashMap};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use godel_serde::{from_bytes, to_bytes};
use serde_json::json;
use serde_json::value::RawValue;
use uuid::Uuid;

use crate::nested::*;

const ID: Uuid = Uuid::from_u128(0x0123_4567_89AB_CDEF << 20);
const V4: IpAddr = IpAddr::V4(Ipv4Addr::new(192, 0, 2, 1));
const V6: IpAddr = IpAddr::V6(Ipv6Addr::LOCALHOST);

derived! {
    struct Peer { id: Uuid, address: IpAddr, kind: After }

    struct Flat {
        own: IpAddr,
        #[serde(flatten)]
        peer: Peer,
        #[serde(skip_serializing_if = "Option::is_none")]
        note: Option<String>,
    }

    struct Extensible { id: u8, #[serde(flatten)] rest: HashMap<String, serde_json::Value> }

    #[serde(tag = "type")]
    enum Internal { Struct { id: Uuid, address: IpAddr }, Newtype(Peer), Unit }

    #[serde(tag = "t", content = "c")]
    enum Adjacent { Struct { id: Uuid }, Tuple(IpAddr, i8), Newtype(Option<Uuid>), Unit }

    #[serde(untagged)]
    enum Untagged { Id(Uuid), Address(IpAddr), Number(i64), Point { x: f32, y: f32 }, List(Vec<Untagged>), Unit }

    enum PartlyTagged { Known(u8), #[serde(untagged)] Other(String) }

    #[serde(tag = "kind")]
    struct TaggedStruct { size: u32, name: String }
}

fn peer() -> Peer {
    Peer { id: ID, address: V6, kind: After::Two(5) }
}

#[test]
fn json_values() {
    let document = json!({"a": [1, -2, 2.5, null, true], "b": {"c": "é", "": u64::MAX}});
    everywhere(&[json!(null), json!("text"), document]);
    everywhere(&[json!({"k": 1, "a": []}).as_object().unwrap().clone()]);
    is_passable::<serde_json::Value>();

    let raw = (RawValue::from_string("[1, 2]".into()).unwrap(), 7u8);
    let back: (Box<RawValue>, u8) = from_bytes(&to_bytes(&raw).unwrap()).unwrap();
    assert_eq!((back.0.get(), back.1), ("[1, 2]", 7));
}

#[test]
fn flatten() {
    everywhere(&[
        Flat { own: V4, peer: peer(), note: None },
        Flat { own: V6, peer: peer(), note: Some("n".into()) },
    ]);
    let rest = [("x".into(), json!([1])), ("y".into(), json!(null))].into();
    everywhere(&[Extensible { id: 1, rest }, Extensible { id: 2, rest: HashMap::new() }]);
    is_passable::<Flat>();
    is_passable::<Extensible>();
}

#[test]
fn internally_tagged() {
    everywhere(&[
        Internal::Struct { id: ID, address: V4 },
        Internal::Newtype(peer()),
        Internal::Unit,
    ]);
    everywhere(&[TaggedStruct { size: 1, name: "n".into() }]);
    is_passable::<Internal>();
}

#[test]
fn adjacently_tagged() {
    use Adjacent::*;
    everywhere(&[Unit, Struct { id: ID }, Tuple(V6, -1), Newtype(Some(ID)), Newtype(None)]);
    is_passable::<Adjacent>();
    assert!(to_bytes(&Unit).unwrap().len() <= 1);
}

#[test]
fn untagged() {
    use Untagged::*;
    everywhere(&[
        Id(ID),
        Address(V4),
        Number(7),
        Point { x: 1.0, y: -0.5 },
        List(vec![Unit, Number(-1)]),
        Unit,
    ]);
    everywhere(&[PartlyTagged::Known(1), PartlyTagged::Other("x".into())]);
    is_passable::<Untagged>();
}

#[test]
fn as_map_keys() {
    derived! {
        #[derive(Eq, PartialOrd, Ord)]
        #[serde(untagged)]
        enum Key { Number(u32), Name(String), Pair { a: u8, b: After } }

        #[derive(Eq, PartialOrd, Ord)]
        #[serde(tag = "t", content = "c")]
        enum Tagged { Unit, Name(String) }
    }
    also_as_keys(&[Key::Number(1), Key::Name("1".into()), Key::Pair { a: 1, b: After::One }]);
    also_as_keys(&[Tagged::Unit, Tagged::Name("n".into())]);
}

#[test]
fn only_that_position_turns_self_describing() {
    derived! {
        struct Mixed { before: u32, tagged: Internal, json: BTreeMap<u8, serde_json::Value>, after: bool }
    }
    assert_eq!(
        shape::<Mixed>(),
        "Mixed\nMixed = { before: u32, tagged: any, json: map<u8, any>, after: bool }"
    );
}
