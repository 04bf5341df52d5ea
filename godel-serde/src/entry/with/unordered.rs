//! Tells godel that a collection has no order, so that equal collections give equal bytes.
//!
//! godel knows that of std's and hashbrown's maps and sets. Use this for others, such as dashmap's
//! and im's, or for a `HashMap` that is written as a sequence of pairs. It reaches through `Option`,
//! pointers and newtypes. Other formats see the collection as they would without it.
//!
//! The collection gets the shape of a `BTreeMap` or a `BTreeSet`, so its messages change, and a
//! repeated key or member is refused.
//!
//! ```
//! # use serde::{Deserialize, Serialize};
//! #[derive(Serialize, Deserialize)]
//! struct Tags(#[serde(with = "godel_serde::with::unordered")] Vec<String>);
//!
//! let [one, other] = [["a", "b"], ["b", "a"]].map(|tags| Tags(tags.map(String::from).into()));
//! assert_eq!(godel_serde::to_bytes(&one)?, godel_serde::to_bytes(&other)?);
//! # Ok::<(), godel_serde::Error>(())
//! ```

use core::fmt;
use core::marker::PhantomData;

use serde::de::Visitor;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::ground::error::Error;
use crate::shape::UNORDERED;

/// Adapters keep the error type of the format that they wrap.
fn is_godel<E>() -> bool {
    typeid::of::<E>() == typeid::of::<Error>()
}

/// Serializes a collection that has no order.
pub fn serialize<T: Serialize + ?Sized, S: Serializer>(
    collection: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match is_godel::<S::Error>() {
        true => serializer.serialize_newtype_struct(UNORDERED, collection),
        false => collection.serialize(serializer),
    }
}

/// Deserializes a collection that has no order.
pub fn deserialize<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    match is_godel::<D::Error>() {
        true => deserializer.deserialize_newtype_struct(UNORDERED, Inner(PhantomData)),
        false => T::deserialize(deserializer),
    }
}

struct Inner<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Inner<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a collection")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<T, D::Error> {
        T::deserialize(inner)
    }
}
