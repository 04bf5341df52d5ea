//! Compiles and runs every Rust snippet of the manual.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

#[cfg(doctest)]
#[doc = include_str!("cli-messages.md")]
mod cli_messages {}

#[cfg(doctest)]
#[doc = include_str!("files.md")]
mod files {}

#[cfg(doctest)]
#[doc = include_str!("network.md")]
mod network {}

#[cfg(doctest)]
#[doc = include_str!("numberings.md")]
mod numberings {}

#[cfg(doctest)]
#[doc = include_str!("packing.md")]
mod packing {}

#[cfg(doctest)]
#[doc = include_str!("schemas.md")]
mod schemas {}

#[cfg(doctest)]
#[doc = include_str!("terms.md")]
mod terms {}

#[cfg(doctest)]
#[doc = include_str!("testing.md")]
mod testing {}

#[cfg(doctest)]
#[doc = include_str!("types.md")]
mod types {}
