//! Compiles and runs every Rust snippet of the manual.

#[cfg(doctest)]
#[doc = include_str!("network.md")]
mod network {}

#[cfg(doctest)]
#[doc = include_str!("terms.md")]
mod terms {}

#[cfg(doctest)]
#[doc = include_str!("cli-messages.md")]
mod cli_messages {}
