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

use godel_format::wire::{number_to_digits, with_number};
use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use crate::codes::decode::Scratch;
use crate::entry::codec::{decoder_for, with_big_number};
use crate::ground::error::{Error, Result};
use crate::ground::limits::Limits;
use crate::ground::value::Value;
use crate::learning::proof::Prover;
use crate::shape::{Mode, Shape, Slot};

/// Appends a value's little-endian number.
pub(crate) fn encode<T: Serialize + ?Sized>(
    value: &T,
    limits: Limits,
    out: &mut Vec<u8>,
) -> Result<()> {
    let root = (Shape::of_value(), Slot::any(Mode::Final));
    crate::codes::encode::encode(root, limits, Prover::of::<Value>(), value, out).map(drop)
}

/// The message of a value.
pub fn to_bytes<T: Serialize + ?Sized>(value: &T) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    encode(value, Limits::DEFAULT, &mut bytes)?;
    number_to_digits(&mut bytes, 0);
    Ok(bytes)
}

/// Reads a message as a `T`. Any bytes are a [`Value`]; other types may refuse what they find.
pub fn from_bytes<'de, T: Deserialize<'de>>(bytes: &[u8]) -> Result<T, Error> {
    let shape = Shape::of_value();
    with_number(bytes, |reader| decoder_for(shape, Limits::DEFAULT, reader).read(shape.root()))
}

/// [`from_bytes`] for a type that borrows its strings or byte strings.
pub fn from_bytes_borrowed<'de, T: Deserialize<'de>>(
    bytes: &[u8],
    scratch: &'de mut Scratch,
) -> Result<T, Error> {
    let shape = Shape::of_value();
    with_number(bytes, |reader| {
        let mut decoder = decoder_for(shape, Limits::DEFAULT, reader);
        decoder.lender = Some(scratch.lender());
        decoder.read(shape.root())
    })
}

/// The Gödel number of a value, as a [`Value`].
pub fn to_number<T: Serialize + ?Sized>(value: &T) -> Result<BigUint, Error> {
    let mut number = Vec::new();
    encode(value, Limits::DEFAULT, &mut number)?;
    Ok(BigUint::from_bytes_le(&number))
}

/// Reads the [`Value`] with this Gödel number as a `T`.
pub fn from_number<'de, T: Deserialize<'de>>(number: &BigUint) -> Result<T, Error> {
    let shape = Shape::of_value();
    with_big_number(number, |reader| decoder_for(shape, Limits::DEFAULT, reader).read(shape.root()))
}
