//! Round trip, totality, bijection and canonical bytes, type by type.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fmt::Debug;
use std::num::{NonZeroI64, NonZeroU8};

use godel_serde::{
    BigUint, ErrorKind, Value, from_bits, from_bytes, from_bytes_strict, from_number, to_bits,
    to_bytes, to_number,
};
use proptest::collection::{btree_map, btree_set, hash_map, hash_set, vec, vec_deque};
use proptest::option::of as option;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_bytes::ByteBuf;

use crate::rng::Rng;
use crate::zoo::*;

pub trait Plain: Serialize + DeserializeOwned + PartialEq + Debug {}
impl<T: Serialize + DeserializeOwned + PartialEq + Debug> Plain for T {}

/// All inputs of up to two bytes, runs of each byte, and noise up to 4 kB.
pub fn inputs() -> impl Iterator<Item = Vec<u8>> {
    let short = (0..=255).map(|a| vec![a]).chain((0..=u16::MAX).map(|n| n.to_le_bytes().into()));
    let runs = (0..=255).flat_map(|byte| [vec![byte; 9], vec![byte; 100]]);
    let mut rng = Rng(7);
    let noise = (0..160).map(move |i| {
        let len = if i < 4 { 4096 } else { rng.below(120) };
        if i % 2 == 0 { rng.bytes(len) } else { rng.sparse_bytes(len) }
    });
    [vec![]].into_iter().chain(short).chain(runs).chain(noise)
}

/// Where a type may have surplus.
#[derive(Clone, Copy, PartialEq)]
enum Surplus {
    Never,
    /// Its final code recurses, so it can meet the depth limit; two bytes are too few for that.
    AtDepthLimit,
    Finite,
}

fn from_inputs<T: Plain>(surplus: Surplus) {
    for bytes in inputs() {
        let value: T = from_bytes(&bytes).unwrap_or_else(|error| panic!("{bytes:?}: {error}"));
        let own = to_bytes(&value).unwrap();
        if own != bytes {
            assert!(
                surplus == Surplus::Finite || (surplus == Surplus::AtDepthLimit && bytes.len() > 2),
                "{bytes:?}"
            );
            assert_eq!(from_bytes_strict::<T>(&bytes).unwrap_err().kind(), ErrorKind::Surplus);
            assert_eq!(to_bytes(&from_bytes::<T>(&own).unwrap()).unwrap(), own);
        } else if surplus == Surplus::Never && bytes.len() != 2 {
            let number = bytes.iter().rev().fold(BigUint::ZERO, |n, &byte| n * 256u32 + byte + 1u8);
            assert_eq!(to_number(&from_number::<T>(&number).unwrap()).unwrap(), number);
            assert_eq!(to_number(&value).unwrap(), number);
        }
    }
}

fn from_values<T: Plain>(values: impl Strategy<Value = T>) {
    let mut runner = TestRunner::deterministic();
    for _ in 0..150 {
        let value = values.new_tree(&mut runner).unwrap().current();
        assert_eq!(from_bytes_strict::<T>(&to_bytes(&value).unwrap()).unwrap(), value);
        assert_eq!(from_number::<T>(&to_number(&value).unwrap()).unwrap(), value);
        assert_eq!(from_bits::<T>(&to_bits(&value).unwrap()).unwrap(), value);
    }
}

macro_rules! laws {
    ($($name:ident: $type:ty, $surplus:ident, $values:expr;)*) => {$(
        #[test]
        fn $name() {
            from_values::<$type>($values);
            from_inputs::<$type>(Surplus::$surplus);
        }
    )*};
}

fn few<S: Strategy>(element: S) -> impl Strategy<Value = Vec<S::Value>> {
    vec(element, 0..6)
}

laws! {
    strings: String, Never, text();
    byte_buffers: ByteBuf, Never, vec(0..2u8, 0..700).prop_map(ByteBuf::from);
    byte_vectors: (Vec<u8>, Vec<u8>), Never, (vec(any::<u8>(), 330..700), few(0..2u8));
    bit_vectors: Vec<bool>, Never, few(any::<bool>());
    scalars: Vec<(i8, u16, i32, u64, i128, char)>, Never, few(any::<(i8, u16, i32, u64, i128, char)>());
    nonzero: Vec<(NonZeroU8, NonZeroI64)>, Never, few((1..=255u8, i64::MIN..0).prop_map(|(a, b)| (a.try_into().unwrap(), b.try_into().unwrap())));
    options: VecDeque<Option<Option<u32>>>, Never, vec_deque(option(option(0..2u32)), 0..6);
    nested_vectors: Vec<Vec<i16>>, Never, few(few(-1..2i16));
    delimited_units: (Vec<()>, String), Never, (few(Just(())), text());
    empty_by_type: (Vec<Never>, Option<Never>, BTreeMap<u8, Never>, String), Never, (Just(vec![]), Just(None), Just(BTreeMap::new()), text());
    records: Record, Never, record();
    messages: Message, Never, message();
    commands: Command, Never, command();
    results: Result<Vec<Message>, u64>, Never, proptest::result::maybe_ok(few(message()), any::<u64>());
    expressions: Expr, AtDepthLimit, expr();
    trees: Node, Never, node();
    chains: Option<Box<Chain>>, AtDepthLimit, chain();
    mutual_recursion: Statement, AtDepthLimit, statement();
    counts: BTreeMap<String, u8>, Never, btree_map(text(), any::<u8>(), 0..6);
    rows: Vec<HashMap<String, bool>>, Never, vec(hash_map(prop_oneof![Just("a"), Just("a\0"), Just("a\0\0"), Just("b")].prop_map(String::from), any::<bool>(), 0..3), 0..12);
    string_sets: Vec<BTreeSet<String>>, Never, few(btree_set(text(), 0..4));
    by_id: HashMap<u64, String>, Never, hash_map(prop_oneof![0..9u64, any::<u64>(), Just(u64::MAX)], text(), 0..6);
    by_suit: BTreeMap<Suit, Vec<u8>>, Never, btree_map(suit(), few(0..2u8), 0..4);
    integer_maps: Vec<HashMap<u64, u64>>, Never, few(hash_map(any::<u64>(), any::<u64>(), 0..6));
    grids: Vec<BTreeMap<(i8, i32), Suit>>, Never, few(btree_map(any::<(i8, i32)>(), suit(), 0..6));
    digests: (HashSet<[u8; 20]>, String), Never, (hash_set(any::<[u8; 20]>(), 0..6), text());
    compound_keys: Vec<BTreeMap<Message, u8>>, Never, few(btree_map(message(), any::<u8>(), 0..4));
    vast_keys: BTreeMap<BTreeSet<u16>, String>, Never, btree_map(btree_set(any::<u16>(), 0..40), text(), 0..4);
    vast_tail: Vast, Never, vast();
    nested_maps: HashMap<String, HashMap<i8, HashMap<String, u8>>>, Never, hash_map(text(), hash_map(any::<i8>(), hash_map(suit().prop_map(|s| format!("{s:?}")), any::<u8>(), 0..3), 0..4), 0..4);
    value_positions: (Value, u8, Vec<Value>, bool), Never, (crate::self_describing::value(), any::<u8>(), few(crate::self_describing::value()), any::<bool>());
    finite: (Suit, Option<u16>, [bool; 3], Unit), Finite, (suit(), any::<Option<u16>>(), any::<[bool; 3]>(), Just(Unit));
    vast_maps: HashMap<u64, u64>, Finite, hash_map(any::<u64>(), any::<u64>(), 0..400);
}

#[test]
fn floats_keep_their_bits() {
    from_inputs::<Vec<(f32, f64)>>(Surplus::Never);
    let singles = [0x8000_0000, 0x7FA0_0001, 0xFFC1_2345, 1].map(f32::from_bits);
    let doubles = [1 << 63, 0x7FF0_0000_0000_0001, u64::MAX, 1].map(f64::from_bits);
    let back: ([f32; 4], Vec<f64>) =
        from_bytes(&to_bytes(&(singles, doubles.to_vec())).unwrap()).unwrap();
    assert_eq!(back.0.map(f32::to_bits), singles.map(f32::to_bits));
    assert!(back.1.iter().map(|x| x.to_bits()).eq(doubles.map(f64::to_bits)));
}

#[test]
fn equal_hash_collections_give_equal_bytes() {
    type Nested =
        (HashMap<String, HashMap<String, u8>>, HashSet<u32>, HashSet<Vec<u8>>, HashSet<(u8, u8)>);
    let build = || -> Nested {
        let inner = |n: u8| (0..n % 4).map(|k| (format!("key {k}"), n)).collect();
        let outer = (0..40).map(|n| (format!("row {n}"), inner(n))).collect();
        (
            outer,
            (0..500).collect(),
            (0..30).map(|n| vec![n; 2]).collect(),
            (0..30).zip(0..).collect(),
        )
    };
    for _ in 0..5 {
        assert_eq!(to_bytes(&build()).unwrap(), to_bytes(&build()).unwrap());
        assert_eq!(
            godel_serde::any::to_bytes(&build()).unwrap(),
            godel_serde::any::to_bytes(&build()).unwrap()
        );
    }
    let sorted: BTreeMap<_, BTreeMap<_, _>> =
        build().0.into_iter().map(|(k, v)| (k, v.into_iter().collect())).collect();
    assert_eq!(to_bytes(&sorted).unwrap(), to_bytes(&build().0).unwrap());
}

#[test]
fn maps_out_of_order_nest_at_any_size() {
    type Nested = Vec<HashMap<String, HashMap<String, Vec<HashMap<String, String>>>>>;
    let keys = |count: usize| (0..count).map(|n| format!("key {n}"));
    for (width, len) in [(2, 0), (3, 10), (3, 100), (3, 700), (14, 1)] {
        let leaf = |n: usize| keys(n % 4).map(|key| (key, "x".repeat(len + n))).collect();
        let inner = || keys(width).map(|key| (key, (0..width).map(leaf).collect())).collect();
        let value: Nested = vec![keys(width).map(|key| (key, inner())).collect(); 2];
        assert_eq!(from_bytes_strict::<Nested>(&to_bytes(&value).unwrap()).unwrap(), value);
    }
}

#[test]
fn a_repeated_key_set_is_nearly_free() {
    let row = |n: u8| {
        BTreeMap::from(["temperature", "humidity", "pressure"].map(|key| (key.to_owned(), n)))
    };
    let size = |rows: u8| to_bytes(&(0..rows).map(row).collect::<Vec<_>>()).unwrap().len();
    assert!(size(201) - size(1) <= 200 * 3 + 53);
}

#[test]
fn every_bit_string_is_a_value() {
    let mut rng = Rng(3);
    for len in (0..200).chain(0..8) {
        let bits: godel_serde::bitvec::vec::BitVec = (0..len).map(|_| rng.below(2) == 1).collect();
        assert_eq!(to_bits(&from_bits::<Record>(&bits).unwrap()).unwrap(), bits);
    }
}

/// These are read through a window.
#[test]
fn long_lists_of_finite_elements() {
    fn comes_back<T: PartialEq + serde::Serialize + serde::de::DeserializeOwned>(list: Vec<T>) {
        assert!(from_bytes::<Vec<T>>(&to_bytes(&list).unwrap()).unwrap() == list);
    }
    let mut rng = crate::rng::Rng(4);
    for zeros in [0, 3, 70] {
        let numbers = (0..20_000).map(|_| rng.next() >> rng.below(64)).chain(vec![0; zeros]);
        let numbers: Vec<u64> = numbers.collect();
        comes_back(numbers.iter().map(|&n| (n as f32, n % 2 == 1, n as u8)).collect());
        comes_back(numbers.iter().map(|&n| (n % 3 == 1).then_some([n; 4])).collect());
        for len in [13, 129, 340, 700, numbers.len()] {
            let floats = Vec::from_iter(numbers[numbers.len() - len..].iter().map(|&n| n as f64));
            let (narrow, one_by_one) =
                (Vec::from_iter(floats.iter().map(|&x| x as f32)), VecDeque::from(floats.clone()));
            assert!(to_bytes(&floats).unwrap() == to_bytes(&one_by_one).unwrap());
            assert!(
                to_bytes(&[floats.clone(), vec![]]).unwrap()
                    == to_bytes(&[one_by_one, [].into()]).unwrap()
            );
            comes_back(vec![narrow.clone()]);
            comes_back(narrow);
        }
        comes_back(numbers);
    }
    let noise = rng.bytes(70_000);
    assert!(to_bytes(&from_bytes::<Vec<Option<u32>>>(&noise).unwrap()).unwrap() == noise);
}

/// Adding 1 to this key's word of ones carries past the end of what is written.
#[test]
fn a_carry_may_run_out_of_the_last_byte() {
    let map = || BTreeMap::from([(u32::MAX, String::new())]);
    assert_eq!(to_number(&(false, map())).unwrap(), BigUint::from(1u64 << 37));
    assert_eq!(to_number(&([false; 3], map())).unwrap(), BigUint::from(1u64 << 39));
}
