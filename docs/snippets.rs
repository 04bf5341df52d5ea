//! Compiles and runs every Rust snippet of the manual.

#[cfg(doctest)]
#[doc = include_str!("network.md")]
mod network {}
