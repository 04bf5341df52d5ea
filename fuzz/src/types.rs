//! Types that cover every code, and types that are not plain.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::net::IpAddr;
use std::num::{NonZeroI64, NonZeroU8};
use std::time::Duration;

use arbitrary::{Arbitrary, Result, Unstructured};
use godel_serde::Value;
use serde::{Deserialize, Serialize};

macro_rules! subjects {
    ($($item:item)*) => {$(
        #[derive(Debug, PartialEq, Serialize, Deserialize, Arbitrary)]
        $item
    )*};
}

subjects! {
    /// Finite.
    pub struct Scalars(bool, i8, u16, i32, u64, i128, char, NonZeroU8, NonZeroI64, Option<Suit>);

    pub struct Floats(Vec<Float<f32>>, Vec<Float<f64>>);

    /// Finite fields follow the final one.
    pub struct Record { id: u8, rows: Vec<Vec<i16>>, units: Vec<()>, name: String, port: u16, suit: Suit }

    /// Too many finite values to come first, so it has strays.
    pub enum Message { Ping(u16), Move { x: i32, y: i32 }, Say(String), Blob(u8, #[serde(with = "serde_bytes")] Vec<u8>, bool) }

    pub enum Command { Stop, Go(Suit), Run(Vec<Scalars>), Wait(Vec<()>), Fill(Vec<bool>) }

    /// Its final path recurses.
    pub enum Expr { Add(Box<Expr>, Box<Expr>), Neg(Box<Expr>), Lit(u16), Var(String) }

    /// Its final path stops at its sequence, which only a depth limit of 0 closes.
    pub struct Node { children: Vec<Node>, flags: u8 }

    pub enum Statement { Block(Vec<Statement>), Eval(Term), Pass }

    pub enum Term { Lambda(Box<Statement>), Table(BTreeMap<String, Term>), Number(i8) }

    /// Each code of keys, delimited and final.
    pub enum Maps {
        Integers(HashMap<u64, u8>, BTreeMap<i8, String>),
        Words(BTreeMap<(i8, Suit), bool>, HashSet<[u8; 3]>, BTreeMap<Suit, Vec<u8>>),
        Texts(Vec<HashMap<String, bool>>, BTreeMap<String, u8>),
        Messages(Vec<BTreeSet<Vec<u8>>>, BTreeMap<Option<String>, String>),
    }

    pub struct Vast(BTreeMap<u32, u16>, BTreeSet<char>);

    pub struct Positions(#[arbitrary(with = value)] Value, u8, Vec<Any>, bool);

    pub struct Any(#[arbitrary(with = value)] Value);
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, Arbitrary)]
pub enum Suit {
    Clubs,
    Diamonds,
    Hearts,
}

// None of these is plain.
subjects! {
    /// A small `Wide` would come back as `Narrow`, and a one-letter `Text` as `Letter`.
    #[serde(untagged)]
    pub enum Untagged { Narrow(u8), Wide(i64), Letter(char), Text(String), List(Vec<Untagged>), Point { x: i8, y: Option<bool> } }

    #[serde(tag = "type")]
    pub enum Internal { Ping, Say { text: String, to: Option<u32> }, Deal { suit: Suit, wait: Duration } }

    #[serde(tag = "t", content = "c")]
    pub enum Adjacent { Ping, Pair(u8, String), Maybe(Option<Option<i16>>), Inner(Internal) }

    /// A key of `rest` may collide with a field.
    pub struct Flattened { a: u32, #[serde(flatten)] inner: Sparse, #[serde(flatten)] rest: BTreeMap<String, i8> }

    pub struct Sparse { #[serde(default, skip_serializing_if = "Option::is_none")] b: Option<u8>, c: bool }

    pub struct Library { times: Vec<Duration>, address: IpAddr, sparse: Sparse }
}

/// Compares by its bits.
#[derive(Debug, Serialize, Deserialize, Arbitrary)]
pub struct Float<F>(F);

impl<F: Copy + Into<Value>> PartialEq for Float<F> {
    fn eq(&self, other: &Self) -> bool {
        self.0.into() == other.0.into()
    }
}

/// What a `Value` is built from.
#[derive(Arbitrary)]
enum Plan {
    Unit,
    None,
    Some(Box<Plan>),
    Bool(bool),
    Small(i8),
    Signed(i64),
    Unsigned(u64),
    U128(u128),
    I128(i128),
    F32(f32),
    F64(f64),
    String(String),
    Bytes(Vec<u8>),
    Seq(Vec<Plan>),
    Map(Vec<(Plan, Plan)>),
    /// Keys that repeat, and that succeed each other.
    Row(Vec<(u8, Plan)>),
}

impl Plan {
    fn build(self) -> Value {
        let key = |choice: u8| ["a", "a\0", "a\0\0", "b"][usize::from(choice % 4)].into();
        match self {
            Self::Unit => Value::Unit,
            Self::None => Value::None,
            Self::Some(inner) => Value::Some(inner.build().into()),
            Self::Bool(leaf) => leaf.into(),
            Self::Small(leaf) => leaf.into(),
            Self::Signed(leaf) => leaf.into(),
            Self::Unsigned(leaf) => leaf.into(),
            Self::U128(leaf) => Value::U128(leaf),
            Self::I128(leaf) => Value::I128(leaf),
            Self::F32(leaf) => leaf.into(),
            Self::F64(leaf) => leaf.into(),
            Self::String(leaf) => leaf.into(),
            Self::Bytes(leaf) => Value::Bytes(leaf),
            Self::Seq(items) => Value::Seq(items.into_iter().map(Self::build).collect()),
            Self::Map(map) => {
                Value::Map(map.into_iter().map(|(k, v)| (k.build(), v.build())).collect())
            }
            Self::Row(row) => {
                Value::Map(row.into_iter().map(|(k, v)| (key(k), v.build())).collect())
            }
        }
    }
}

fn value(input: &mut Unstructured<'_>) -> Result<Value> {
    Plan::arbitrary(input).map(Plan::build)
}
