//! Tagged, untagged and flattened types, which keep their parts behind a buffer.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use godel_serde::{Codec, strategy};
use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer, Serialize};
use uuid::Uuid;

use crate::sample::{noise, sampled};
use crate::strategy::{drawn, shrinks_to};
use crate::validated::checked;

/// Each text is in some sampled value's `Debug`, and the grammar has no gap.
fn shows<T: Serialize + DeserializeOwned + PartialEq + Debug>(texts: &[&str]) {
    let all = format!("{:?}", sampled::<T>());
    for text in texts {
        assert!(all.contains(text), "no value has {text}");
    }
    assert_eq!(Codec::<T>::cached().unwrap().sampling_report().unwrap().gaps(), []);
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Pace {
    Slow,
    Fast(u8),
    Custom { from: i16, to: Option<i16> },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "op")]
enum Expr {
    Add {
        left: Box<Expr>,
        right: Box<Expr>,
    },
    All {
        of: Vec<Expr>,
    },
    Number {
        value: i32,
    },
    Walk {
        pace: Pace,
        quirk: Option<(u8, Uuid)>,
        #[serde(default, alias = "marks")]
        tallies: BTreeMap<u8, bool>,
    },
    Stop,
}

impl Expr {
    fn depth(&self) -> usize {
        match self {
            Self::Add { left, right } => 1 + left.depth().max(right.depth()),
            Self::All { of } => 1 + of.iter().map(Self::depth).max().unwrap_or(0),
            _ => 0,
        }
    }
}

#[test]
fn an_internally_tagged_enum_has_every_variant_field_and_element() {
    shows::<Expr>(&[
        "left: Add",
        "of: [Number",
        "Stop",
        "Slow",
        "Fast",
        "to: Some",
        "to: None",
        "quirk: Some((",
        ": true",
    ]);
    assert!(drawn(strategy::<Expr>()).iter().any(|expr| expr.depth() > 4));
}

#[test]
fn an_untagged_enum_has_every_variant() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Edit {
        Flag(bool),
        Text(String),
        Range { from: u32, to: u32, stride: Option<u8> },
        Point { from: u32, column: u8 },
        Pair(u8, String),
        Many(Vec<Edit>),
    }
    shows::<Edit>(&[
        "Flag",
        "Text",
        "stride: Some",
        "stride: None",
        "Point",
        "Pair",
        "Many([Range",
    ]);
}

#[test]
fn constants_under_one_key_tell_untagged_variants_apart() {
    checked!(Yes(bool), |&it| it, "expected true");
    checked!(No(bool), |&it| !it, "expected false");
    checked!(One(u8), |&it| it == 1, "expected 1");
    checked!(Two(u8), |&it| it == 2, "expected 2");
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Reply {
        Done { ok: Yes, tally: u32 },
        Old { ok: No, version: One, excuse: String },
        New { ok: No, version: Two, excuses: Vec<String> },
    }
    assert!(rarest::<Reply>(&["Done", "Old", "New"]) > 30);
}

#[test]
fn a_kind_of_value_that_only_a_fallback_reads_is_no_gap() {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Parsed {
        Number(u32),
        Inherited { inherit: bool },
        Other(#[expect(dead_code)] serde_json::Value),
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(try_from = "Parsed")]
    struct Level(u32);

    impl TryFrom<Parsed> for Level {
        type Error = &'static str;

        fn try_from(parsed: Parsed) -> Result<Self, Self::Error> {
            match parsed {
                Parsed::Number(number) => Ok(Self(number)),
                Parsed::Inherited { inherit: true } => Ok(Self(0)),
                Parsed::Inherited { .. } => Err("it must be true"),
                Parsed::Other(_) => Err("no level"),
            }
        }
    }
    shows::<Level>(&["Level(0)"]);
}

#[test]
fn a_variant_that_takes_anything_does_not_hide_the_others() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Event {
        Known { clicks: u8, pace: Option<Pace> },
        Unknown(serde_json::Value),
    }
    shows::<Event>(&["pace: Some(Custom", "Unknown"]);
}

#[test]
fn an_adjacently_tagged_enum_has_the_content_of_each_tag() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "t", content = "c")]
    enum Shape {
        Dot,
        Path(Vec<u8>),
        Names(Vec<String>),
        Box { wide: Option<u16>, inner: Option<Box<Shape>> },
    }
    shows::<Shape>(&["Dot", "Names([\"", "wide: Some", "inner: Some(Path"]);
}

#[test]
fn a_variant_for_all_other_tags_does_not_hide_the_others() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Signal {
        Tone {
            pitch: u32,
        },
        Word {
            spelling: Option<String>,
        },
        #[serde(other)]
        Unknown,
    }
    shows::<Signal>(&["Tone", "spelling: Some", "Unknown"]);
}

/// The least that any of these texts starts a sampled value's `Debug`, of 200.
fn rarest<T: Serialize + DeserializeOwned + PartialEq + Debug>(starts: &[&str]) -> usize {
    let all = Vec::from_iter(sampled::<T>().iter().map(|value| format!("{value:?}")));
    let count = |start: &&str| all.iter().filter(|text| text.starts_with(start)).count();
    starts.iter().map(count).min().unwrap()
}

#[test]
fn a_variant_for_all_other_tags_starves_none() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "k")]
    enum Internal {
        Start,
        Stop,
        Go {
            x: u8,
        },
        #[serde(other)]
        Unknown,
    }
    assert!(rarest::<Internal>(&["Start", "Stop", "Go", "Unknown"]) > 30);

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum External {
        Level(u8),
        Low,
        High,
        #[serde(other)]
        Unknown,
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        On,
        Dim(u8),
        Off,
        #[serde(other)]
        Unknown,
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "k")]
    enum Buffered {
        E { e: External },
        A { a: Adjacent },
    }
    assert!(rarest::<Buffered>(&["E { e: Level", "E { e: Low", "E { e: High", "E { e: Unk"]) > 4);
    assert!(rarest::<Buffered>(&["A { a: On", "A { a: Dim", "A { a: Off", "A { a: Unk"]) > 4);
}

#[test]
fn an_untagged_recursion_varies_and_favours_no_variant() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Rec {
        Leaf(bool),
        Not { not: Box<Rec> },
        All { all: Vec<Rec> },
        Any { any: Vec<Rec> },
    }
    let different = BTreeSet::from_iter(sampled::<Rec>().iter().map(|it| format!("{it:?}")));
    assert!(different.len() > 130, "{}", different.len());
    assert!(rarest::<Rec>(&["Not", "All", "Any"]) > 35);
}

#[test]
fn instances_of_one_generic_struct_are_told_apart() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Page<T> {
        turn: u8,
        rows: Vec<T>,
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Reply {
        Both { flags: Page<bool>, paces: Page<Pace>, grid: Vec<Vec<Vec<bool>>> },
    }
    shows::<Reply>(&["rows: [true", "rows: [Slow", "[[[true"]);
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Request {
    pace: Pace,
    timeout: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    wobble_factor: Option<u8>,
    #[serde(flatten)]
    paging: Paging,
    #[serde(flatten)]
    others: BTreeMap<String, bool>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Paging {
    shelf: u8,
    limit: Option<u8>,
}

#[test]
fn a_struct_with_flatten_has_its_common_names_guessed_and_its_others_watched() {
    let requests = sampled::<Request>();
    assert!(
        requests
            .iter()
            .any(|it| it.timeout.is_some() && it.paging.limit.is_some() && it.others.len() > 1)
    );
    assert!(BTreeSet::from_iter(requests.iter().map(|it| it.paging.shelf)).len() > 30);
    assert!(drawn(strategy::<Request>()).iter().any(|it| it.wobble_factor.is_some()));
    // What the strategy has learnt does not change what the same bytes give.
    assert_eq!(sampled::<Request>(), requests);
}

#[test]
fn a_type_that_reads_itself_from_a_json_value_is_followed_by_its_refusals() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "sort")]
    enum Animal {
        Zebra { stripes: u32, called: String },
        Herd { heads: Vec<bool> },
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(try_from = "serde_json::Value")]
    struct Detour(Animal);

    impl TryFrom<serde_json::Value> for Detour {
        type Error = serde_json::Error;

        fn try_from(json: serde_json::Value) -> Result<Self, Self::Error> {
            serde_json::from_value(json).map(Self)
        }
    }
    let all = BTreeSet::from_iter(sampled::<Detour>().iter().map(|it| format!("{it:?}")));
    assert!(all.len() > 80 && all.iter().any(|it| it.contains("[true")), "{all:?}");
}

#[test]
fn shrinking_goes_inside() {
    let least = Expr::Walk { pace: Pace::Fast(2), quirk: None, tallies: BTreeMap::new() };
    let is_fast = |expr: &Expr| matches!(expr, Expr::Walk { pace: Pace::Fast(2..), .. });
    shrinks_to(strategy::<Expr>(), is_fast, least);
}

#[test]
fn a_subtree_inside_a_position_replaces_its_ancestor_outside() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "op", content = "args")]
    enum Term {
        Nil,
        Neg(Box<Term>),
        Add(Box<Term>, Box<Term>),
        Lit(i64),
    }
    shrinks_to(strategy::<Term>(), |it| format!("{it:?}").contains("Lit(-"), Term::Lit(-1));

    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Folder {
        size: Option<u8>,
        entries: Vec<Entry>,
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(untagged)]
    enum Entry {
        File(bool),
        Folder(Folder),
    }
    let least = Folder { size: Some(255), entries: Vec::new() };
    shrinks_to(strategy::<Folder>(), |it| format!("{it:?}").contains("Some(255"), least);
}

#[test]
fn values_stay_within_the_depth_limit() {
    let codec = Codec::<Expr>::new().unwrap().with_depth_limit(5);
    let values = noise().map(|bytes| codec.sample(&bytes).unwrap()).chain(drawn(codec.strategy()));
    let depths = values.map(|expr| codec.encode(&expr).map(|_| expr.depth()).unwrap());
    assert!(depths.max() >= Some(2));
}

#[test]
fn a_deep_refusal_is_not_offered_again_at_every_level() {
    thread_local!(static LEAVES: Cell<u64> = const { Cell::new(0) });

    fn counted<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
        LEAVES.set(LEAVES.get() + 1);
        u32::deserialize(deserializer)
    }

    #[derive(Serialize, Deserialize)]
    #[serde(untagged)]
    enum Nest {
        Leaf(#[serde(deserialize_with = "counted")] u32),
        Many(Vec<Nest>),
    }

    let codec = Codec::<Nest>::new().unwrap();
    codec.sample(&[0x55; 8]).unwrap();
    LEAVES.set(0);
    codec.sample(&[0x55; 1000]).unwrap();
    assert!(LEAVES.get() < 5000, "{}", LEAVES.get());
}
