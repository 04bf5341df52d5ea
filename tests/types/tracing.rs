//! Tracing ends, takes work in proportion to the shape, and survives panics.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};

use godel_serde::{Codec, ErrorKind, from_bytes};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};

use crate::nested::*;

thread_local!(static RUNS: Cell<usize> = const { Cell::new(0) });

/// How often tracing runs the type's `Deserialize`.
fn runs<T: DeserializeOwned>() -> usize {
    struct Counted<T>(std::marker::PhantomData<T>);
    impl<'de, T: Deserialize<'de>> Deserialize<'de> for Counted<T> {
        fn deserialize<D: Deserializer<'de>>(d: D) -> Result<Self, D::Error> {
            RUNS.set(RUNS.get() + 1);
            T::deserialize(d).map(|_| Self(std::marker::PhantomData))
        }
    }
    RUNS.set(0);
    let shape = Codec::<Counted<T>>::new().unwrap().shape().to_string();
    assert!(!shape.contains(" any"), "{shape}");
    RUNS.get()
}

macro_rules! wide {
    ($name:ident: $($variant:ident)*) => {
        #[derive(Deserialize)]
        #[expect(dead_code)]
        enum $name { $($variant(Box<$name>, Box<$name>, u8),)* Leaf }
    };
}

macro_rules! ring {
    ($first:ident $($rest:ident)*) => { ring!(@ $first; $first $($rest)*); };
    (@ $first:ident; $name:ident) => {
        #[derive(Deserialize)]
        #[expect(dead_code)]
        enum $name { Back(Box<$first>, u8), Leaf }
    };
    (@ $first:ident; $name:ident $next:ident $($rest:ident)*) => {
        #[derive(Deserialize)]
        #[expect(dead_code)]
        enum $name { Pair(Box<$next>, Box<$next>, u8), Many(Vec<$first>) }
        ring!(@ $first; $next $($rest)*);
    };
}

#[test]
fn work_grows_with_the_shape() {
    wide!(Few: A B C D E);
    wide!(Many: A B C D E F G H I J K L M N O P Q R S T);
    assert!(runs::<Many>() <= 4 * runs::<Few>());
    ring!(A1 A2 A3);
    ring!(B1 B2 B3 B4 B5 B6 B7 B8 B9 B10 B11 B12);
    assert!(runs::<B1>() <= 5 * runs::<A1>());
}

#[test]
fn types_without_values_are_traced_and_refused() {
    #[derive(Debug, Deserialize)]
    struct Newtype(#[expect(dead_code)] Box<Newtype>);
    #[derive(Debug, Deserialize)]
    struct Tuple(#[expect(dead_code)] Box<Tuple>, #[expect(dead_code)] u8);
    assert_eq!(from_bytes::<Newtype>(&[1]).unwrap_err().kind(), ErrorKind::Refused);
    assert_eq!(from_bytes::<Tuple>(&[1]).unwrap_err().kind(), ErrorKind::Refused);
    assert!(from_bytes::<Option<Tuple>>(&[1]).unwrap().is_none());
}

#[test]
fn a_panic_on_a_sample_poisons_no_cache() {
    static HAS_PANICKED: AtomicBool = AtomicBool::new(false);
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(from = "u8")]
    struct Nervous(u8);
    impl From<u8> for Nervous {
        fn from(value: u8) -> Self {
            assert!(HAS_PANICKED.swap(true, Ordering::Relaxed), "only the first time");
            Self(value)
        }
    }
    assert_eq!(shape::<Nervous>(), "u8");
    comes_back(&Nervous(0));
    comes_back(&After::One);
}

#[test]
fn a_panic_on_a_sample_that_tracing_does_not_need_is_survived() {
    derived! {
        #[serde(from = "String", into = "String")]
        struct Trusting(u8);
        struct Holder { n: Trusting, #[serde(skip_serializing_if = "Option::is_none")] x: Option<u8> }
    }
    impl From<String> for Trusting {
        fn from(text: String) -> Self {
            Self(text.parse().unwrap())
        }
    }
    impl From<Trusting> for String {
        fn from(value: Trusting) -> Self {
            value.0.to_string()
        }
    }
    comes_back(&Holder { n: Trusting(7), x: None });
}
