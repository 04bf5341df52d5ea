//! Values from bytes, from proptest and in order.

#[expect(dead_code)]
#[path = "../support/rng.rs"]
mod rng;

mod enumerate;
mod sample;
mod strategy;
