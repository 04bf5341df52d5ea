//! Checks that put a value in each kind of place, with more data after it.

use std::collections::BTreeMap;
use std::fmt::Debug;

use godel_serde::{Codec, Error, ErrorKind, from_bytes, pack, to_bytes};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub trait Subject: Serialize + DeserializeOwned + PartialEq + Debug + Clone {}
impl<T: Serialize + DeserializeOwned + PartialEq + Debug + Clone> Subject for T {}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum After {
    One,
    Two(i16),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Holder<T> {
    Empty,
    Tuple(T, After, u8),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Everywhere<T> {
    vector: Vec<T>,
    variants: Vec<Holder<T>>,
    values: BTreeMap<String, T>,
    tuple: (T, After),
    after: u16,
}

pub fn comes_back<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) {
    let bytes = to_bytes(value).unwrap_or_else(|error| panic!("{value:?}: {error}"));
    assert_eq!(&from_bytes::<T>(&bytes).unwrap(), value);
    assert_eq!(&pack::from_bytes::<T>(&pack::to_bytes(value).unwrap()).unwrap(), value);
}

pub fn everywhere<T: Subject>(values: &[T]) {
    for value in values {
        comes_back(value);
        let tuples = values.iter().map(|other| Holder::Tuple(other.clone(), After::Two(-3), 9));
        comes_back(&Everywhere {
            vector: values.to_vec(),
            variants: tuples.chain([Holder::Empty]).collect(),
            values: ["b", "a"].map(|key| (key.into(), value.clone())).into(),
            tuple: (value.clone(), After::One),
            after: 513,
        });
    }
}

pub fn also_as_keys<T: Subject + Ord>(values: &[T]) {
    everywhere(values);
    let map: BTreeMap<_, _> = values.iter().cloned().zip((0..).map(After::Two)).collect();
    comes_back(&(map.clone(), map));
}

pub fn shape<T: DeserializeOwned>() -> String {
    Codec::<T>::new().unwrap().shape().to_string()
}

/// The neighbours after `T` in a tuple keep their compact form.
pub fn is_passable<T: DeserializeOwned>() {
    let shape = shape::<(T, After, u8)>();
    assert!(shape.lines().next().unwrap().ends_with(", After, u8)"), "{shape}");
}

/// Encoding is refused each time, at `path` below the value.
pub fn is_refused<T: Serialize + DeserializeOwned + Debug>(value: T, path: &str) -> Error {
    let nested = (vec![value], 7u8);
    let first = to_bytes(&nested).expect_err(path);
    let again = to_bytes(&nested).expect_err(path);
    assert_eq!(first.to_string(), again.to_string());
    assert_eq!(
        (first.kind(), first.path()),
        (ErrorKind::Mismatch, format!("[0][0]{path}")),
        "{first}"
    );
    first
}

macro_rules! derived {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        $item
    )*};
}

pub(crate) use derived;
