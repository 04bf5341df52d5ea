//! Packed self-describing messages, which need only one of `Serialize` and `Deserialize`.
//!
//! They are to [`any`](crate::any) as [`pack`](super) is to the typed functions. A
//! [`Model`](super::Model) or a [`Stream`](super::Stream) of [`Value`](crate::Value) writes the same.

use alloc::vec::Vec;
use core::marker::PhantomData;

use serde::{Deserialize, Serialize};

use super::{pack, point_to_a_model, unpack};
use crate::codes::decode::Scratch;
use crate::codes::pack::DEFAULT_BOUNDS;
use crate::entry::any::{read, write};
use crate::ground::error::Error;
use crate::shape::Shape;

/// The packed message of a value.
pub fn to_bytes<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>, Error> {
    pack(Shape::of_value(), write(&value, DEFAULT_BOUNDS))
}

/// Reads a packed message as a `T`. Any bytes are a [`Value`](crate::Value); other types may refuse
/// what they find.
pub fn from_bytes<'de, T: Deserialize<'de>>(bytes: &[u8]) -> Result<T, Error> {
    read(PhantomData, &unpack(Shape::of_value(), bytes)?, DEFAULT_BOUNDS, None)
        .map_err(point_to_a_model)
}

/// [`from_bytes`] for a type that borrows its strings or byte strings.
pub fn from_bytes_borrowed<'de, T: Deserialize<'de>>(
    bytes: &[u8],
    scratch: &'de mut Scratch,
) -> Result<T, Error> {
    read(PhantomData, &unpack(Shape::of_value(), bytes)?, DEFAULT_BOUNDS, Some(scratch))
        .map_err(point_to_a_model)
}
