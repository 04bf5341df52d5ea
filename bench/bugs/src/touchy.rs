//! The target of `check`. Its type panics on half of its values, and its body on a long list with 42.

#![no_main]

use serde::Deserialize;

#[derive(Debug, Deserialize)]
#[serde(from = "u8")]
struct Even(u8);

impl From<u8> for Even {
    fn from(number: u8) -> Self {
        assert!(number.is_multiple_of(2), "a panic while generating");
        Self(number)
    }
}

godel_serde::fuzz_target!(|numbers: Vec<Even>| {
    assert!(numbers.len() < 12 || numbers.iter().all(|it| it.0 != 42), "the planted bug");
});
