//! Each kind of change, as derived types make it. The manual's table has a row for each test.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, HashMap, VecDeque};
use std::fmt::{self, Debug};
use std::num::NonZeroU32;

use godel_serde::{Error, ErrorKind, Scratch, to_bytes};
use indexmap::IndexMap;
use serde::de::{DeserializeOwned, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_bytes::ByteBuf;

use crate::{assert_fails, schema};

/// Reads a value at the root, and as each of three elements: the later ones meet what was learnt
/// from the first.
#[track_caller]
fn read<New, Old>(old: Old) -> Result<New, Error>
where
    Old: Clone + Serialize + DeserializeOwned,
    New: Debug + PartialEq + DeserializeOwned,
{
    let alone = schema::<Old>().decode::<New>(&to_bytes(&old).unwrap());
    let many = schema::<Vec<(Old, u8)>>();
    let many = many.decode::<Vec<(New, u8)>>(&to_bytes(&vec![(old, 99u8); 3]).unwrap());
    match (&alone, many) {
        (Ok(alone), Ok(many)) => {
            assert!(many.iter().map(|it| (&it.0, it.1)).eq([(alone, 99); 3]), "{many:?}");
        }
        (alone, many) => assert!(alone.is_err() && many.is_err(), "{alone:?} {many:?}"),
    }
    alone
}

/// The change is one that JSON takes too, with the same outcome, and `check` finds no break.
#[track_caller]
fn reads<Old, New>(old: Old, new: New)
where
    Old: Clone + Serialize + DeserializeOwned,
    New: Debug + PartialEq + DeserializeOwned,
{
    assert_eq!(serde_json::from_str::<New>(&serde_json::to_string(&old).unwrap()).unwrap(), new);
    assert_eq!(read::<New, _>(old).unwrap(), new);
    schema::<Old>().check::<New>().unwrap();
}

/// The value is refused at this path, and `check` foresees that or cannot tell.
#[track_caller]
fn refused<New, Old>(old: Old, path: &str)
where
    Old: Clone + Serialize + DeserializeOwned,
    New: Debug + PartialEq + DeserializeOwned,
{
    let error = read::<New, _>(old).unwrap_err();
    assert_eq!((error.kind(), &*error.path()), (ErrorKind::Refused, path), "{error}");
    assert!(!schema::<Old>().check::<New>().is_ok_and(|it| it.undecided().is_empty()));
}

data! {
    struct Point { x: i32, y: i32 }
    enum Shape { Dot, Circle(u8), Line(Point, Point), Named { name: String } }
}

const POINT: Point = Point { x: 1, y: -2 };

#[test]
fn a_field_is_added_or_removed() {
    data! {
        struct More { label: Option<String>, x: i32, #[serde(default)] tags: Vec<u8>, y: i32 }
        struct Required { x: i32, y: i32, z: i32 }
        #[serde(deny_unknown_fields)]
        struct Strict { x: i32, y: i32 }
        struct Empty {}
        struct Grown { note: Option<u8> }
    }
    reads(POINT, More { label: None, x: 1, tags: vec![], y: -2 });
    reads(More { label: Some("é".into()), x: 1, tags: vec![3; 400], y: -2 }, POINT);
    reads(Empty {}, Grown { note: None });
    reads(POINT, Empty {});
    assert_fails(read::<Required, _>(POINT), ErrorKind::Refused, "missing field `z`");
    refused::<Strict, _>(Required { x: 1, y: 2, z: 3 }, "z");
}

#[test]
fn a_removed_field_still_teaches_its_keys() {
    type Names = BTreeMap<String, u8>;
    data! {
        struct Old { first: Names, second: Names, rest: String }
        struct New { second: Names }
    }
    let names = |n| Names::from([("a".into(), n), ("b".into(), n)]);
    reads(Old { first: names(1), second: names(2), rest: "r".into() }, New { second: names(2) });
}

#[test]
fn fields_are_reordered_or_renamed() {
    data! {
        struct Swapped { y: i32, x: i32 }
        struct Renamed { #[serde(alias = "x")] across: i32, y: i32 }
        // It lists `x` and `y`, as `Point` does.
        struct Merged { #[serde(alias = "y")] x: i32 }
        struct Split { x: i32, y: Option<i32> }
    }
    reads(POINT, Swapped { y: -2, x: 1 });
    reads(POINT, Renamed { across: 1, y: -2 });
    refused::<Point, _>(Renamed { across: 1, y: -2 }, "");
    refused::<Merged, _>(POINT, "");
    reads(Merged { x: 5 }, Split { x: 5, y: None });
}

#[test]
fn variants_are_added_reordered_or_renamed() {
    data! {
        enum More { Square(u8), Named { name: String }, Line(Point, Point), Circle(u8), Dot }
        enum Letters { A, B, C }
        // It lists `A`, `B` and `C` too.
        enum Merged { #[serde(alias = "B")] A, C }
        enum Renamed { #[serde(alias = "A")] Z }
        enum Settled { Z }
    }
    reads(vec![Shape::Dot, Shape::Circle(3)], vec![More::Dot, More::Circle(3)]);
    reads(Shape::Line(POINT, POINT), More::Line(POINT, POINT));
    assert_eq!(read::<Shape, _>(More::Circle(3)).unwrap(), Shape::Circle(3));
    refused::<Vec<Shape>, _>(vec![More::Dot, More::Square(1)], "[1]");
    let (letters, merged) =
        ([Letters::A, Letters::B, Letters::C], [Merged::A, Merged::A, Merged::C]);
    reads(letters, merged);
    reads(Renamed::Z, Settled::Z);
}

#[test]
fn other_catches_unknown_variants() {
    data! {
        enum Few { Circle(u8), #[serde(other)] Rest }
        enum Bare { Circle, Dot, Line, Named }
    }
    let shapes = [
        Shape::Dot,
        Shape::Named { name: "n".into() },
        Shape::Line(POINT, POINT),
        Shape::Circle(9),
    ];
    assert_eq!(
        read::<[Few; 4], _>(shapes).unwrap(),
        [Few::Rest, Few::Rest, Few::Rest, Few::Circle(9)]
    );
    schema::<Shape>().check::<Few>().unwrap();
    refused::<Bare, _>(Shape::Circle(9), "Circle");
}

#[test]
fn numbers_widen_and_narrow_only_if_they_fit() {
    data! { struct Wide { x: i64, y: f64 } }
    reads(POINT, Wide { x: 1, y: -2.0 });
    reads(
        (255u8, -1i8, u32::MAX, 0.5f32, 'é'),
        (255i16, -1i128, u128::from(u32::MAX), 0.5f64, "é".to_owned()),
    );
    assert_eq!(
        read::<(u8, i8, f32, f32), _>((7u128, -7i64, 0.25f64, 1u64 << 40)).unwrap(),
        (7, -7, 0.25, 2f32.powi(40))
    );
    refused::<(u8,), _>((256u16,), "[0]");
    refused::<u64, _>(-1i8, "");
    refused::<i128, _>(u128::MAX, "");
    refused::<f32, _>(0.1f64, "");
    refused::<f32, _>(1e300f64, "");
    refused::<f64, _>((1u64 << 53) + 1, "");
    refused::<f32, _>(u128::MAX, "");
    refused::<u32, _>(1.0f32, "");
    refused::<bool, _>(1u8, "");
    refused::<String, _>(1u8, "");
    refused::<u8, _>("1".to_owned(), "");
}

#[test]
fn keys_change_as_in_json() {
    data! {
        #[derive(Eq, PartialOrd, Ord)]
        enum Key { X }
        struct Numbered { #[serde(rename = "1")] one: Option<u8>, other: Option<u8> }
    }
    let text = |key: &str| BTreeMap::from([(key.to_owned(), 5u8)]);
    reads(BTreeMap::from([(1u8, 5u8), (200, 6)]), HashMap::from([(1i64, 5u16), (200, 6)]));
    reads(BTreeMap::from([(-3i8, 5u8)]), text("-3"));
    reads(BTreeMap::from([(true, 5u8)]), text("true"));
    reads(BTreeMap::from([(Key::X, 5u8)]), text("X"));
    reads(BTreeMap::from([(1u32, 5u8)]), Numbered { one: Some(5), other: None });
    reads(POINT, BTreeMap::from([("x".to_owned(), 1i32), ("y".into(), -2)]));
    assert_eq!(read::<BTreeMap<u8, u8>, _>(text("7")).unwrap(), [(7, 5)].into());
    refused::<BTreeMap<u8, u8>, _>(text("07"), "07");
    refused::<BTreeMap<u8, u8>, _>(BTreeMap::from([(300u16, 5u8)]), "[300]");
}

#[test]
fn a_value_becomes_optional_and_back() {
    data! { struct Maybe { x: Option<i32>, y: i32 } }
    reads(POINT, Maybe { x: Some(1), y: -2 });
    reads(vec![Shape::Dot], Some(vec![Some(Shape::Dot)]));
    assert_eq!(read::<Point, _>(Maybe { x: Some(1), y: -2 }).unwrap(), POINT);
    refused::<Point, _>(Maybe { x: None, y: -2 }, "x");
}

#[test]
fn an_option_may_be_added_inside_a_cycle() {
    data! {
        struct Old { next: Vec<Old> }
        struct New { next: Option<Vec<Option<New>>> }
        struct Endless(Option<Box<Endless>>);
    }
    let old = (0..50).fold(Old { next: vec![] }, |old, _| Old { next: vec![old] });
    let new =
        (0..50).fold(New { next: Some(vec![]) }, |new, _| New { next: Some(vec![Some(new)]) });
    reads(old, new);
    refused::<Endless, _>(1u8, "");
}

#[test]
fn one_collection_becomes_another() {
    reads(vec![3u8, 1, 3], BTreeSet::from([1u16, 3]));
    reads(BTreeSet::from([1u8, 3]), VecDeque::from([1u8, 3]));
    reads([7u8; 5], vec![7u8; 5]);
    reads(vec![7u8; 500], ByteBuf::from([7; 500]));
    reads(ByteBuf::from([7; 500]), vec![7u32; 500]);
    reads(IndexMap::from([(9u8, 1u8), (2, 3)]), BTreeMap::from([(2u8, 3u8), (9, 1)]));
    reads((1i32, -2i32), POINT);
    assert_eq!(read::<[u8; 2], _>(vec![1u8, 2]).unwrap(), [1, 2]);
    refused::<[u8; 2], _>(vec![1u8, 2, 3], "");
    refused::<(u8, u8), _>((1u8, 2u8, 3u8), "");
    refused::<(u8, u8, u8), _>((1u8, 2u8), "");
    refused::<(i32, i32), _>(POINT, "");
    refused::<String, _>(ByteBuf::from(*b"text"), "");
}

#[test]
fn validation_is_added_or_dropped() {
    data! {
        struct Plain { port: u32, host: String }
        struct Checked { port: NonZeroU32, host: url::Url }
    }
    let plain = |port, host: &str| Plain { port, host: host.into() };
    let checked = Checked { port: 8080.try_into().unwrap(), host: "a:b".parse().unwrap() };
    reads(checked.clone(), plain(8080, "a:b"));
    assert_eq!(read::<Checked, _>(plain(8080, "a:b")).unwrap(), checked);
    refused::<Checked, _>(plain(0, "a:b"), "port");
    refused::<Checked, _>(plain(1, "no url"), "host");
    // Plain data has a way of its own to its numbers.
    reads((checked.port, 1u8), (8080u32, 1u8));
}

#[test]
fn typed_and_self_describing_positions_read_each_other() {
    data! {
        struct Flat { #[serde(flatten)] point: Point }
        #[serde(untagged)]
        enum Either { Shape(Shape), Point(Point) }
        #[serde(tag = "t", content = "c")]
        enum Adjacent { A, B(u8), C { x: i32 } }
        #[serde(tag = "t", content = "c")]
        enum Later { C { x: i64, y: Option<u8> }, B(u16), A }
    }
    reads(POINT, Flat { point: POINT });
    reads(Flat { point: POINT }, POINT);
    reads(Shape::Line(POINT, POINT), Either::Shape(Shape::Line(POINT, POINT)));
    reads(Either::Shape(Shape::Dot), Shape::Dot);
    reads(Shape::Circle(1), serde_json::json!({ "Circle": 1 }));
    let adjacent = [Adjacent::A, Adjacent::B(1), Adjacent::C { x: 2 }];
    reads(adjacent.clone(), adjacent.clone());
    reads(adjacent, [Later::A, Later::B(1), Later::C { x: 2, y: None }]);
}

#[test]
fn one_place_may_be_read_by_two_types() {
    data! {
        struct Holder<T> { held: T }
        struct Swapped { y: i32, x: i32 }
        struct Generic<T> { x: T, y: T }
    }
    let new = (
        Holder { held: POINT },
        Holder { held: Swapped { y: -2, x: 1 } },
        Holder { held: Generic { x: 1i32, y: -2 } },
        Holder { held: Generic { x: 1f64, y: -2.0 } },
    );
    reads([(); 4].map(|()| Holder { held: POINT }), new);
}

/// A `Point` that takes a map alone, or a sequence alone.
#[derive(Clone, Debug, PartialEq, Serialize)]
struct Picky<const TAKES_MAP: bool> {
    x: i32,
    y: i32,
}

impl<'de, const TAKES_MAP: bool> Deserialize<'de> for Picky<TAKES_MAP> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct("Picky", &["x", "y"], Self { x: 0, y: 0 })
    }
}

impl<'de, const TAKES_MAP: bool> Visitor<'de> for Picky<TAKES_MAP> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a point")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self, A::Error> {
        if !TAKES_MAP {
            return Err(serde::de::Error::invalid_type(serde::de::Unexpected::Map, &self));
        }
        let map = serde::de::value::MapAccessDeserializer::new(map);
        Point::deserialize(map).map(|Point { x, y }| Self { x, y })
    }

    fn visit_seq<A: SeqAccess<'de>>(self, seq: A) -> Result<Self, A::Error> {
        if TAKES_MAP {
            return Err(serde::de::Error::invalid_type(serde::de::Unexpected::Seq, &self));
        }
        let seq = serde::de::value::SeqAccessDeserializer::new(seq);
        Point::deserialize(seq).map(|Point { x, y }| Self { x, y })
    }
}

#[test]
fn visitors_that_take_only_maps_or_only_sequences() {
    let (named, positional) = (Picky::<true> { x: 1, y: -2 }, Picky::<false> { x: 1, y: -2 });
    reads(named.clone(), named.clone());
    reads(POINT, named);
    reads(positional.clone(), POINT);
    assert_eq!(read::<Picky<false>, _>(positional.clone()).unwrap(), positional);
    refused::<Picky<false>, _>(POINT, "");
}

#[test]
fn the_reading_type_is_not_traced() {
    thread_local!(static CALLS: Cell<u32> = const { Cell::new(0) });
    struct Counted(u32, u8);
    impl<'de> Deserialize<'de> for Counted {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            u8::deserialize(deserializer).map(|byte| Self(CALLS.replace(CALLS.get() + 1), byte))
        }
    }
    let read = schema::<Vec<u8>>().decode::<Vec<Counted>>(&to_bytes(&vec![7u8, 8]).unwrap());
    assert!(read.unwrap().iter().map(|it| (it.0, it.1)).eq([(0, 7), (1, 8)]));
    assert_eq!(CALLS.get(), 2);
}

#[test]
fn a_reader_may_borrow() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Borrowing<'a> {
        Named { name: &'a str },
    }
    let (bytes, mut scratch) =
        (to_bytes(&Shape::Named { name: "n".into() }).unwrap(), Scratch::new());
    let read = schema::<Shape>().decode_borrowed::<Borrowing>(&bytes, &mut scratch);
    assert_eq!(read.unwrap(), Borrowing::Named { name: "n" });
}
