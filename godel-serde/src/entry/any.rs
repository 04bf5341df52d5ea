//! Self-describing messages, which need only one of `Serialize` and `Deserialize`.
//!
//! They keep the names of fields and variants, so a reader with added, removed or reordered fields
//! reads them as it would read JSON. A set of names is spelled once in a message and then costs a
//! few bits. Every byte string is the message of exactly one [`Value`].
//!
//! ```
//! # use serde::{Deserialize, Serialize};
//! #[derive(Serialize)]
//! struct Old { id: u32, retired: bool }
//!
//! #[derive(Deserialize)]
//! struct New { note: Option<String>, id: u64 }
//!
//! let bytes = godel_serde::any::to_bytes(&Old { id: 7, retired: true })?;
//! let new: New = godel_serde::any::from_bytes(&bytes)?;
//! assert_eq!((new.id, new.note), (7, None));
//! # Ok::<(), godel_serde::Error>(())
//! ```

use alloc::vec::Vec;
use core::marker::PhantomData;

use godel_format::wire::{BitReader, number_to_digits, with_number};
use num_bigint::BigUint;
use serde::de::DeserializeSeed;
use serde::{Deserialize, Serialize};

use super::codec::with_big_number;
use crate::codes::decode::{Decoder, Scratch};
use crate::codes::encode::{self, Departures, Writable};
use crate::door;
use crate::ground::error::{Error, Result};
use crate::ground::limits::Bounds;
#[cfg(doc)]
use crate::ground::value::Value;
use crate::shape::Shape;

/// A value's little-endian number.
fn encode(value: &dyn Writable, bounds: Bounds) -> Result<Vec<u8>> {
    let mut number = Vec::new();
    encode::encode(Shape::of_value(), bounds, Departures::NONE, value, &mut number)?;
    Ok(number)
}

pub(super) fn write(value: &dyn Writable, bounds: Bounds) -> Result<Vec<u8>> {
    let mut bytes = encode(value, bounds)?;
    number_to_digits(&mut bytes, 0);
    Ok(bytes)
}

#[inline(always)]
fn decoder<'de>(reader: BitReader<'_>, bounds: Bounds) -> Decoder<'_, 'static, 'de> {
    Decoder::of_message(Shape::of_value(), bounds, reader)
}

#[inline]
pub(super) fn read<'de, S: DeserializeSeed<'de>>(
    seed: S,
    bytes: &[u8],
    bounds: Bounds,
    scratch: Option<&'de mut Scratch>,
) -> Result<S::Value> {
    with_number(bytes, |reader| {
        let mut decoder = decoder(reader, bounds);
        decoder.lender = scratch.map(Scratch::lender);
        door::read(&mut decoder, seed)
    })
}

/// The message of a value.
pub fn to_bytes<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>, Error> {
    write(&value, Bounds::DEFAULT)
}

/// Reads a message as a `T`. Any bytes are a [`Value`]; other types may refuse what they find.
pub fn from_bytes<'de, T: Deserialize<'de>>(bytes: &[u8]) -> Result<T, Error> {
    from_bytes_seed(PhantomData, bytes)
}

/// [`from_bytes`] for a seed: a reader that has state of its own, or that wraps another.
pub fn from_bytes_seed<'de, S: DeserializeSeed<'de>>(
    seed: S,
    bytes: &[u8],
) -> Result<S::Value, Error> {
    read(seed, bytes, Bounds::DEFAULT, None)
}

/// [`from_bytes`] for a type that borrows its strings or byte strings.
pub fn from_bytes_borrowed<'de, T: Deserialize<'de>>(
    bytes: &[u8],
    scratch: &'de mut Scratch,
) -> Result<T, Error> {
    read(PhantomData, bytes, Bounds::DEFAULT, Some(scratch))
}

/// The Gödel number of a value, as a [`Value`].
pub fn to_number<T: Serialize + ?Sized>(value: &T) -> Result<BigUint, Error> {
    Ok(BigUint::from_bytes_le(&encode(&value, Bounds::DEFAULT)?))
}

/// Reads the [`Value`] with this Gödel number as a `T`.
pub fn from_number<'de, T: Deserialize<'de>>(number: &BigUint) -> Result<T, Error> {
    with_big_number(number, |reader| door::read(&mut decoder(reader, Bounds::DEFAULT), PhantomData))
}
