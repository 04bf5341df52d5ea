//! The golden vectors of format version 1, which docs/format.md defines.
//!
//! Stored messages depend on these. If one fails, the code is wrong: never change a pin.

#[macro_use]
mod vector;

mod any;
mod depth;
mod examples;
mod files;
mod lists;
mod maps;
mod packed;
mod scalars;
mod schemas;
mod structure;
mod tracing;
