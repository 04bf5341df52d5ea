//! Packing: its laws, models, streams and files.

#[path = "../support/dynamic.rs"]
mod dynamic;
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
