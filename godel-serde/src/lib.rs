//! A serde format in which every value has one number and every number is a value.

#![no_std]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod any;
pub mod bit_stream;
mod cache;
mod codec;
mod collections;
mod decode;
mod encode;
mod enumerate;
mod error;
mod explain;
pub mod frame;
mod functions;
mod keys;
mod limits;
mod proof;
mod sample;
mod scalar;
mod shape;
#[cfg(feature = "proptest")]
mod strategy;
pub mod term;
mod trace;
mod tree;
mod value;

/// Marks the path that calls it as the rare one, without having its callees compiled for size.
#[cold]
#[inline(always)]
fn rarely() {}

pub use bitvec;
pub use num_bigint::BigUint;

pub use crate::codec::Codec;
pub use crate::decode::Scratch;
pub use crate::enumerate::{Values, enumerate, enumerate_from};
pub use crate::error::{Error, ErrorKind};
pub use crate::explain::Explanation;
pub use crate::functions::{
    from_bits, from_bytes, from_bytes_borrowed, from_bytes_strict, from_number, to_bits, to_bytes,
    to_number,
};
#[cfg(feature = "arbitrary")]
pub use crate::sample::Sampled;
pub use crate::sample::sample;
pub use crate::shape::Fingerprint;
#[cfg(feature = "proptest")]
pub use crate::strategy::{ShapeStrategy, ShapeTree, strategy};
pub use crate::value::{Integer, Value};
