//! Values for tests.

pub(crate) mod enumerate;
pub(crate) mod sample;
#[cfg(feature = "proptest")]
pub(crate) mod strategy;
