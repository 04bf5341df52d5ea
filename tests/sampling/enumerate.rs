//! `enumerate`.

use std::collections::BTreeSet;

use godel_serde::{BigUint, Codec, enumerate, enumerate_from, to_number};
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
enum Tree {
    Fork(Box<Tree>, Box<Tree>),
    Leaf,
}

#[test]
fn a_finite_type_ends_after_each_value() {
    let all: Vec<(bool, Option<u8>)> = enumerate().unwrap().collect();
    assert_eq!((all.len(), BTreeSet::from_iter(&all).len()), (514, 514));
    assert_eq!(enumerate::<time::Month>().unwrap().count(), 12);
    assert_eq!(enumerate_from::<bool>(&9u8.into()).unwrap().count(), 0);
}

#[test]
fn values_come_in_the_order_of_their_numbers() {
    let numbers =
        enumerate::<Vec<Tree>>().unwrap().take(500).map(|forest| to_number(&forest).unwrap());
    assert!(numbers.eq((0..500u32).map(BigUint::from)));
    let far = BigUint::from(10u8).pow(40);
    assert_eq!(
        to_number(&enumerate_from::<String>(&far).unwrap().nth(3).unwrap()).unwrap(),
        far + 3u8
    );
}

#[test]
fn ranges_split_a_search() {
    let codec = Codec::<Tree>::new().unwrap();
    let range = |from: u32, to: u32| codec.enumerate(BigUint::from(from)..BigUint::from(to));
    assert!(range(0, 700).chain(range(700, 3000)).eq(range(0, 3000)));
    assert_eq!(BTreeSet::from_iter(range(0, 3000)).len(), range(0, 3000).count());
    let mut values = range(5, 9);
    values.next();
    assert_eq!(*values.next_number(), 6u8.into());
}

#[test]
fn a_list_ends_at_the_depth_limit() {
    #[derive(Deserialize)]
    struct Peano(#[expect(dead_code)] Option<Box<Peano>>);
    assert_eq!(Codec::<Peano>::new().unwrap().with_depth_limit(20).enumerate(..).count(), 21);
}

#[test]
fn distinct_drops_what_a_type_reads_twice() {
    let texts = |values: &mut dyn Iterator<Item = serde_json::Value>| {
        values.take(300).map(|value| format!("{value:?}")).collect::<BTreeSet<_>>().len()
    };
    assert!(texts(&mut enumerate().unwrap()) < 300);
    assert_eq!(texts(&mut enumerate().unwrap().distinct()), 300);
}
