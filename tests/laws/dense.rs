//! The numbers of finite types have no gaps.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::num::NonZeroI8;

use godel_serde::{BigUint, Codec, from_bytes, from_number, to_bytes, to_number};

use crate::typed::Plain;
use crate::zoo::*;

fn is_dense<T: Plain>(count: u32) {
    assert_eq!(Codec::<T>::new().unwrap().count(), Some(count.into()));
    let mut messages = HashSet::new();
    for number in (0..count).map(BigUint::from) {
        let value: T = from_number(&number).unwrap();
        assert_eq!(to_number(&value).unwrap(), number);
        assert!(messages.insert(to_bytes(&value).unwrap()), "{value:?} has two numbers");
    }
    assert_eq!(from_number::<T>(&count.into()).unwrap(), from_number(&BigUint::ZERO).unwrap());
}

#[test]
fn each_number_below_the_count_is_one_value() {
    is_dense::<()>(1);
    is_dense::<Vec<Never>>(1);
    is_dense::<NonZeroI8>(255);
    is_dense::<(Suit, Option<bool>, [bool; 2])>(36);
    is_dense::<Result<Option<Suit>, (u8, Suit)>>(4 + 768);
    is_dense::<Result<Never, Suit>>(3);
    is_dense::<BTreeMap<Suit, Option<bool>>>(64);
    is_dense::<BTreeSet<BTreeSet<Suit>>>(256);
}

#[test]
fn large_counts_are_exact() {
    fn count<T: Plain>() -> Option<BigUint> {
        Codec::<T>::new().unwrap().count()
    }
    let one = BigUint::from(1u8);
    assert_eq!(count::<char>(), Some(1_112_064u32.into()));
    assert_eq!(count::<(f32, f64, i128)>(), Some(&one << 224));
    assert_eq!(count::<HashSet<u8>>(), Some(&one << 256));
    assert_eq!(count::<Never>(), Some(BigUint::ZERO));
    assert_eq!(to_number(&(u64::MAX, char::MAX)).unwrap() + 1u8, BigUint::from(1_112_064u32) << 64);
    assert_eq!((count::<String>(), count::<Peano>(), count::<HashSet<u16>>()), (None, None, None));
}

#[test]
fn a_vast_type_has_one_number_for_bytes_and_numbers() {
    let map = HashMap::from([(u64::MAX, 1u64), (5, 2)]);
    let bytes = to_bytes(&map).unwrap();
    let number = bytes.iter().rev().fold(BigUint::ZERO, |n, &byte| n * 256u32 + byte + 1u8);
    assert_eq!(to_number(&map).unwrap(), number);
    assert_eq!(from_bytes::<HashMap<u64, u64>>(&bytes).unwrap(), map);
}
