//! What a vector is, and short ways to write values.
//!
//! A pin has three columns: the value's number in decimal, its message in hex, and the message of
//! [`Delimited`] around it. So one row pins both codes. No bytes are `-`, and a long column is
//! `~length:hash` of its text.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use godel_serde::Codec;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

pub const DEFAULT_DEPTH: u32 = 128;

/// Tests made of rows `value => pin;`. A depth limit may follow a test's name.
macro_rules! vectors {
    ($($name:ident $(at depth $depth:literal)? { $($value:expr => $pin:literal;)* })*) => {$(
        #[test]
        fn $name() {
            let depth = None$(.or(Some($depth)))?.unwrap_or(crate::vector::DEFAULT_DEPTH);
            $(crate::vector::check(stringify!($value), depth, $value, $pin);)*
        }
    )*};
}

pub trait Subject: Serialize + DeserializeOwned + PartialEq + Debug {}

impl<T: Serialize + DeserializeOwned + PartialEq + Debug> Subject for T {}

/// The value's delimited word and then a one, which shows where the word ends.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Delimited<T> {
    value: T,
    end: Vec<()>,
}

fn delimited<T>(value: T) -> Delimited<T> {
    Delimited { value, end: vec![()] }
}

fn codec<T: Subject>(depth: u32) -> Codec<T> {
    Codec::new().unwrap().with_depth_limit(depth)
}

/// The value's message, which must decode to it.
fn message<T: Subject>(row: &str, codec: &Codec<T>, value: &T) -> Vec<u8> {
    let bytes = codec.encode(value).expect(row);
    assert_eq!(&codec.decode_strict(&bytes).expect(row), value, "{row}");
    bytes
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

fn column(text: String) -> String {
    let fnv1a = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    match text.len() {
        0 => "-".into(),
        1..=20 => text,
        len => format!("~{len}:{:08x}", text.bytes().fold(0x811C_9DC5, fnv1a)),
    }
}

pub fn check<T: Subject>(row: &str, depth: u32, value: T, pin: &str) {
    let root = codec(depth);
    let number = root.encode_number(&value).expect(row);
    assert_eq!(root.decode_number(&number).expect(row), value, "{row}");
    let alone = message(row, &root, &value);
    let inside = message(row, &codec(depth), &delimited(value));
    let found = [number.to_string(), hex(&alone), hex(&inside)].map(column).join(" ");
    assert_eq!(found, pin, "{row}");
}

/// Checks that a value is written, in both codes, as one of a plainer type is.
pub fn alike(value: impl Subject, plain: impl Subject) {
    fn messages(row: &str, value: impl Subject) -> [Vec<u8>; 2] {
        let alone = message(row, &codec(DEFAULT_DEPTH), &value);
        [alone, message(row, &codec(DEFAULT_DEPTH), &delimited(value))]
    }
    let row = format!("{value:?} as {plain:?}");
    assert_eq!(messages(&row, value), messages(&row, plain), "{row}");
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Never {}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Suit {
    Clubs,
    Diamonds,
    Hearts,
}

pub fn text(text: &str) -> String {
    text.into()
}

/// `abc…`, round and round.
pub fn letters(len: usize) -> String {
    ('a'..='z').cycle().take(len).collect()
}

/// 1 to 255, round and round.
pub fn counting(len: usize) -> Vec<u8> {
    (1..=255).cycle().take(len).collect()
}

pub fn blob(bytes: &[u8]) -> ByteBuf {
    ByteBuf::from(bytes)
}

pub fn set<T: Ord>(members: impl IntoIterator<Item = T>) -> BTreeSet<T> {
    members.into_iter().collect()
}

pub fn map<K: Ord, V>(entries: impl IntoIterator<Item = (K, V)>) -> BTreeMap<K, V> {
    entries.into_iter().collect()
}

pub fn texts(members: &[&str]) -> BTreeSet<String> {
    set(members.iter().copied().map(text))
}

/// A set of strings for each row, whose members are split at spaces.
pub fn text_sets(rows: &[&str]) -> Vec<BTreeSet<String>> {
    rows.iter().map(|row| set(row.split_terminator(' ').map(text))).collect()
}
