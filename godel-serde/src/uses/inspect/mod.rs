//! Other views of a value.

pub(crate) mod explain;
pub mod term;
