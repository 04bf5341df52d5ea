//! Tagged, untagged and flattened types, which keep their parts behind a buffer.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use godel_serde::{Codec, strategy};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use uuid::Uuid;

use crate::sample::{noise, sampled};
use crate::strategy::{drawn, shrinks_to};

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
