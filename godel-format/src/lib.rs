//! Bit streams, complete prefix codes and bijective numberings.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

// Shared with godel-serde, which pins this crate's version; not part of the stable API.
#[doc(hidden)]
pub mod wire;

// Likewise.
#[cfg(feature = "pack")]
#[doc(hidden)]
pub mod pack;

pub mod numbering;

pub use num_bigint::{BigInt, BigUint};
