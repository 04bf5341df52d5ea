//! The laws of the format, on plain types.

#[path = "../support/dynamic.rs"]
mod dynamic;
#[path = "../support/random_codec.rs"]
mod random_codec;
#[path = "../support/rng.rs"]
mod rng;

mod api;
mod dense;
mod entry_points;
mod explain;
mod limits;
mod memory;
mod random_shapes;
mod self_describing;
mod sorting;
mod term;
mod typed;
mod zoo;
