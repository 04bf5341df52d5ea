//! Packed messages: each part of a value costs what its own past says that it is worth.
//!
//! They are mostly smaller than another format's after zstd, and they keep the laws: every byte
//! string decodes, and a value has one message. They take far longer than
//! [`to_bytes`](crate::to_bytes), and their sizes give away what repeats, so never pack a secret
//! beside text that an attacker chooses.
//!
//! | For | Use |
//! |---|---|
//! | one large value | [`to_bytes`] and [`from_bytes`], or [`any`] to keep the names |
//! | small messages that each stand alone | a [`Model`] |
//! | messages in order, on a connection | a [`Stream`] |
//! | records on disk | `file::Writer::packed` |
//!
//! ```
//! use godel_serde::pack;
//!
//! let log: Vec<(u64, String)> = (0..1000).map(|n| (1_750_000_000 + n, "GET /".into())).collect();
//! let bytes = pack::to_bytes(&log)?;
//! assert!(bytes.len() < godel_serde::to_bytes(&log)?.len() / 100);
//! assert_eq!(pack::from_bytes::<Vec<(u64, String)>>(&bytes)?, log);
//!
//! let other: Vec<(u64, String)> = pack::from_bytes(b"noise")?;
//! assert_eq!(pack::to_bytes(&other)?, b"noise");
//! # Ok::<(), godel_serde::Error>(())
//! ```

pub mod any;
mod model;
mod stream;
mod training;

use alloc::vec::Vec;

use serde::{Deserialize, Serialize};

pub use self::model::Model;
pub use self::stream::Stream;
use crate::codes::decode::Scratch;
use crate::codes::pack::{DEFAULT_BOUNDS, Job};
use crate::entry::codec::Codec;
use crate::ground::error::{Error, ErrorKind, Result};
use crate::shape::Shape;

fn codec<'de, T: Deserialize<'de>>() -> Result<Codec<T>> {
    let mut codec = Codec::cached()?;
    codec.bounds = DEFAULT_BOUNDS;
    Ok(codec)
}

/// The free functions have no setters, so a limit's error says where those are.
#[cold]
fn point_to_a_model(error: Error) -> Error {
    const ADVICE: &str = " (limits are set on `pack::Model::new()`, or on the codec given to \
                          `Model::from_codec`; a `Model<Value>` serves for `pack::any`)";
    match error.kind() {
        ErrorKind::Limit => error.restate(ErrorKind::Limit, |cause| [cause, ADVICE].concat()),
        _ => error,
    }
}

fn pack(shape: &Shape, plain: Result<Vec<u8>>) -> Result<Vec<u8>> {
    let packed = plain.and_then(|plain| Job::untrained(shape, DEFAULT_BOUNDS).pack(&plain));
    Ok(packed.map_err(point_to_a_model)?.bytes)
}

fn unpack(shape: &Shape, packed: &[u8]) -> Result<Vec<u8>> {
    Ok(Job::untrained(shape, DEFAULT_BOUNDS).unpack(packed).map_err(point_to_a_model)?.bytes)
}

/// The one packed message of a value. [`Model::new`] gives the same, with limits of your choice.
pub fn to_bytes<'de, T: Serialize + Deserialize<'de>>(value: &T) -> Result<Vec<u8>, Error> {
    let codec = codec::<T>()?;
    pack(codec.traced(), codec.encode(value))
}

/// The value of any bytes.
///
/// This fails only if the type itself refuses the value, if the budget runs out, or if the value
/// would take more than 1 GiB.
pub fn from_bytes<'de, T: Deserialize<'de>>(bytes: &[u8]) -> Result<T, Error> {
    let codec = codec::<T>()?;
    codec.decode(&unpack(codec.traced(), bytes)?).map_err(point_to_a_model)
}

/// [`from_bytes`] for a type that borrows: its strings and byte strings point into `scratch`.
pub fn from_bytes_borrowed<'de, T: Deserialize<'de>>(
    bytes: &[u8],
    scratch: &'de mut Scratch,
) -> Result<T, Error> {
    let codec = codec::<T>()?;
    codec.decode_borrowed(&unpack(codec.traced(), bytes)?, scratch).map_err(point_to_a_model)
}
