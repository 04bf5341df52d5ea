//! Bit streams, complete prefix codes and bijective numberings.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod numbering;

pub use num_bigint::{BigInt, BigUint};
