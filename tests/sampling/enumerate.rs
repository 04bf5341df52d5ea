//! `enumerate` and `smallest_first`.

use std::collections::BTreeSet;
use std::fmt::Debug;

use godel_serde::{BigUint, Codec, enumerate, enumerate_from, smallest_first, to_number};
use serde::de::DeserializeOwned;
use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

use crate::validated::checked;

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

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Lamp {
    lit: bool,
    #[serde(flatten)]
    fitting: Fitting,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Fitting {
    dimmable: bool,
}

#[test]
fn a_type_that_refuses_the_first_numbers_fails_at_the_start() {
    assert!(enumerate::<Lamp>().unwrap_err().to_string().contains("smallest_first"));
    let mut few = Codec::<Lamp>::new().unwrap().enumerate(..BigUint::from(100u8));
    assert!(few.next().is_none() && !few.gave_up());
}

/// It panics at an error, so an end is the end of the type's values.
fn smallest<T: Serialize + DeserializeOwned + Debug>() -> impl Iterator<Item = T> {
    smallest_first().unwrap().map(Result::unwrap)
}

#[test]
fn smallest_first_gives_each_value_of_a_finite_type_once() {
    let lamps = Vec::from_iter(smallest::<Lamp>().map(|it| (it.lit, it.fitting.dimmable)));
    assert_eq!(lamps, [(false, false), (true, false), (false, true), (true, true)]);
    let all = Vec::from_iter(smallest::<(Option<i8>, bool)>());
    assert_eq!((all.len(), BTreeSet::from_iter(&all).len()), (514, 514));
    assert_eq!(smallest::<time::Month>().count(), 12);
    assert!(
        smallest_first::<crate::sample::Sku>().unwrap_err().to_string().contains("with_examples")
    );
}

#[test]
fn smallest_first_grows_all_parts_together() {
    assert!(smallest::<i32>().take(5).eq([0, 1, -1, 2, -2]));
    assert!(smallest::<(u64, u64, u64)>().take(1000).any(|it| it == (3, 2, 3)));
    assert!(smallest::<String>().take(60).any(|text| text == "bab"));
    let dates = Vec::from_iter(smallest::<time::Date>().take(2000));
    assert_eq!((dates[0].to_ordinal_date(), BTreeSet::from_iter(&dates).len()), ((0, 1), 2000));

    fn forks(tree: &Tree) -> usize {
        if let Tree::Fork(a, b) = tree { 1 + forks(a) + forks(b) } else { 0 }
    }
    // The Catalan numbers.
    let expected =
        [1, 1, 2, 5, 14].into_iter().enumerate().flat_map(|(size, count)| vec![size; count]);
    assert!(smallest::<Tree>().take(23).map(|tree| forks(&tree)).eq(expected));
}

/// The values, and the text of the error that ends them.
fn until_error<T: Serialize + DeserializeOwned + Debug>() -> (Vec<T>, String) {
    let mut items = Vec::from_iter(smallest_first::<T>().unwrap());
    let error = items.pop().unwrap().unwrap_err().to_string();
    (items.into_iter().map(Result::unwrap).collect(), error)
}

#[test]
fn smallest_first_ends_with_an_error_unless_it_has_given_all() {
    fn is_listed(code: &str) -> bool {
        let is_pair = code.len() == 2 && code.bytes().all(|it| it.is_ascii_uppercase());
        is_pair && code.bytes().map(usize::from).sum::<usize>().is_multiple_of(13)
    }
    checked!(Country(String), |code| is_listed(code), "no country");
    let (countries, error) = until_error::<(bool, Country)>();
    assert_eq!(countries.len(), 2 * 26 * 2);
    assert!(error.contains("`[1]` is checked") && error.contains("with_examples"), "{error}");

    checked!(Rate(u32), |n| [300, 777_777].contains(n), "unsupported");
    assert_eq!(until_error::<Rate>().0, [Rate(300)]);
    let codec = Codec::new().unwrap().with_examples(&[Rate(777_777)]).unwrap();
    assert_eq!(codec.smallest_first().unwrap().map_while(Result::ok).count(), 2);

    assert!(until_error::<Option<crate::sample::Sku>>().1.contains("never reached"));
    #[derive(Debug, Serialize, Deserialize)]
    struct Hidden {
        #[serde(rename = "zz", skip_serializing_if = "Option::is_none")]
        extra_bit: Option<bool>,
        #[serde(flatten)]
        fitting: Fitting,
    }
    assert!(until_error::<Hidden>().1.contains("extra_bit"));
}

#[test]
fn smallest_first_goes_on_after_the_values_that_were_learnt() {
    assert_eq!(BTreeSet::from_iter(smallest::<semver::Version>().take(500)).len(), 500);
}
