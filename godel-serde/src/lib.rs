//! A serde format in which every value has one number and every number is a value.
//!
//! ```
//! # use serde::{Deserialize, Serialize};
//! #[derive(Debug, PartialEq, Serialize, Deserialize)]
//! struct Order { quantity: u32, symbol: String }
//!
//! let order = Order { quantity: 100, symbol: "ACME".into() };
//! let bytes = godel_serde::to_bytes(&order)?;
//! assert_eq!(godel_serde::from_bytes::<Order>(&bytes)?, order);
//!
//! // Any bytes are an order, and they are that order's one encoding.
//! let other: Order = godel_serde::from_bytes(b"noise")?;
//! assert_eq!(godel_serde::to_bytes(&other)?, b"noise");
//! # Ok::<(), godel_serde::Error>(())
//! ```
//!
//! It follows that nothing detects a damaged message or a wrong type. Leave the first to the
//! transport, and the second to a [`Fingerprint`] or a [`Schema`].
//!
//! | For | Use |
//! |---|---|
//! | the smallest messages | [`to_bytes`] and [`from_bytes`], or a [`Codec`] to set limits |
//! | smaller than with a compressor | `pack` |
//! | a writer, a reader or a fixed buffer | `to_writer`, `from_reader`, [`to_slice`], [`encoded_len`] |
//! | messages that survive a change of type | a [`Schema`], or [`any`] |
//! | records on disk | `file` |
//! | sockets and pipes | [`frame`], [`bit_stream`] |
//! | test values | [`sample()`], [`enumerate()`], [`smallest_first()`], [`mutate()`] |
//! | Gödel numbers | [`to_number`] and [`from_number`], or [`term`] for Tarau's own |
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | `file`, and frames over `std::io`; without it the crate needs `alloc` alone |
//! | `pack` (default) | `pack`, and packed blocks in files |
//! | `stacker` (default) | a stack that grows when a deep value needs it; building it takes a C compiler |
//! | `bytes` | frames over `Buf` and `BufMut` |
//! | `tokio` | `frame::FrameCodec`, for `Framed` |
//! | `arbitrary` | `Sampled`, which is `Arbitrary` |
//! | `libfuzzer` | `fuzz_target!`, which mutates values; building it takes a C++ compiler |
//! | `proptest` | `strategy` |

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// The floors, lowest first: each uses only those before it. The blank lines keep that order.
mod ground;

mod shape;

mod codes;

mod door;

mod learning;

mod entry;

mod uses;

pub use bitvec;
pub use num_bigint::BigUint;

pub use crate::codes::decode::Scratch;
pub use crate::entry::codec::Codec;
pub use crate::entry::functions::{
    encoded_len, from_bits, from_bytes, from_bytes_borrowed, from_bytes_strict, from_number,
    to_bits, to_bytes, to_number, to_slice,
};
#[cfg(feature = "std")]
pub use crate::entry::io::{from_reader, to_writer};
#[cfg(feature = "pack")]
pub use crate::entry::pack;
pub use crate::entry::schema::{Compatibility, Finding, Schema};
pub use crate::entry::verified::to_bytes_verified;
pub use crate::entry::{any, with};
pub use crate::ground::error::{Error, ErrorKind};
pub use crate::ground::value::{Integer, Value};
pub use crate::shape::Fingerprint;
#[cfg(feature = "arbitrary")]
pub use crate::uses::generate::arbitrary::Sampled;
pub use crate::uses::generate::enumerate::{Values, enumerate, enumerate_from};
#[cfg(feature = "libfuzzer")]
#[doc(hidden)]
pub use crate::uses::generate::mutate::libfuzzer as __libfuzzer;
pub use crate::uses::generate::mutate::{crossover, mutate};
pub use crate::uses::generate::report::{SamplingGap, SamplingGapKind, SamplingReport};
pub use crate::uses::generate::sample::sample;
pub use crate::uses::generate::smallest::{SmallestFirst, smallest_first};
#[cfg(feature = "proptest")]
pub use crate::uses::generate::strategy::{ShapeStrategy, ShapeTree, strategy};
pub use crate::uses::inspect::explain::Explanation;
pub use crate::uses::inspect::term;
#[cfg(feature = "std")]
pub use crate::uses::stream::file;
pub use crate::uses::stream::{bit_stream, frame};
