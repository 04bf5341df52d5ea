//! The laws of the codec, as functions of a fuzzer's input that panic where a law is broken.
//!
//! Each has a target of its name: `cargo fuzz run -s none typed_bytes`.

#[path = "../../tests/support/dynamic.rs"]
mod dynamic;
mod laws;
mod packing;
mod schemas;
mod shapes;
mod streams;
mod typed;
mod types;

pub use crate::packing::{packed_shapes, packed_types};
pub use crate::schemas::schemas;
pub use crate::shapes::shapes;
pub use crate::streams::streams;
pub use crate::typed::{mutate_typed, mutate_value, round_trip, strict, typed_bytes, value_bytes};
