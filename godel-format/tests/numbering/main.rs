//! The numberings through their Rust interface. The published vectors and both laws for every
//! entry are tested by name, in `godel-cli`.

#[cfg(feature = "catalogue")]
mod catalogue;
mod numerals;
mod terms;

use std::fmt::Debug;

use godel_format::BigUint;
use godel_format::numbering::{ErrorKind, Numbering, Result};

fn big(number: u64) -> BigUint {
    number.into()
}

/// A seeded source of random words (SplitMix64).
fn random_words(mut state: u64) -> impl FnMut() -> u64 {
    move || {
        state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (state ^ state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }
}

#[track_caller]
fn assert_pairs<N: Numbering<Value: PartialEq + Debug>>(numbering: &N, n: &BigUint, v: &N::Value) {
    assert_eq!(numbering.rank(v).as_ref(), Ok(n));
    assert_eq!(numbering.unrank(n).as_ref(), Ok(v));
}

#[track_caller]
fn assert_round_trip<N: Numbering<Value: PartialEq>>(numbering: &N, value: &N::Value) {
    assert!(numbering.unrank(&numbering.rank(value).unwrap()).unwrap() == *value);
}

fn refusal<T>(outcome: Result<T>) -> Option<ErrorKind> {
    outcome.err().map(|error| error.kind())
}
