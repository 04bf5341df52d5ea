//! Values from bytes, from proptest, in order and from one another.

#[expect(dead_code)]
#[path = "../support/rng.rs"]
mod rng;

mod described;
mod enumerate;
mod examples;
mod flattened;
mod mutate;
mod resemble;
mod sample;
mod strategy;
mod validated;
