//! Packing: its laws, models, streams and files.

#[path = "../support/dynamic.rs"]
mod dynamic;
#[path = "../support/random_codec.rs"]
mod random_codec;
#[path = "../support/rng.rs"]
mod rng;

mod data;
mod files;
mod laws;
mod limits;
mod models;
mod random_shapes;
mod sizes;
mod streams;
