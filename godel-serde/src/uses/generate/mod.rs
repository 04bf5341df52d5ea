//! Values for tests.
//!
//! `learn` makes a type's `grammar`, and `draw` makes and changes values by it. The rest are their uses.

#[cfg(feature = "arbitrary")]
pub(crate) mod arbitrary;
mod draw;
mod entropy;
pub(crate) mod enumerate;
mod grammar;
mod learn;
mod lesson;
pub(crate) mod mutate;
pub(crate) mod report;
#[cfg(feature = "pack")]
mod resemble;
pub(crate) mod sample;
mod shrink;
pub(crate) mod smallest;
#[cfg(feature = "proptest")]
pub(crate) mod strategy;
mod witness;
