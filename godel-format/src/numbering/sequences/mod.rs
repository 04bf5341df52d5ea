//! All finite sequences, sets or multisets of naturals. The empty one is always number 0.
//!
//! A multiset is a `Vec` in non-decreasing order.

#[cfg(feature = "catalogue")]
mod gaps;
#[cfg(feature = "catalogue")]
mod packed;
pub(super) mod separator;
#[cfg(feature = "catalogue")]
pub(super) mod shapes;

pub use separator::separator_sequence;
#[cfg(feature = "catalogue")]
pub use {
    gaps::{
        base_gap_sequence, bit_set, counted_multiset, counted_multiset_pepis, gap_multiset,
        gap_sequence, run_length_sequence,
    },
    packed::{elias_sequence, interleaved_multiset, interleaved_sequence, interleaved_set},
    shapes::{Members, SetOf, list_of, sequence_to_multiset, sequence_to_set},
};
