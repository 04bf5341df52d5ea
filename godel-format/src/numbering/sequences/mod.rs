//! All finite sequences, sets or multisets of naturals. The empty one is always number 0.

pub(super) mod separator;

pub use separator::separator_sequence;
