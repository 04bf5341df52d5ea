//! Write a number in hereditary base 2, raise the base by one, subtract 1, and go on so.

use godel_format::BigUint;
use godel_format::numbering::Limits;
use godel_format::numbering::numerals::goodstein_sequence;

use crate::{Result, spaced};

fn first_terms(start: u32, count: usize) -> Result<Vec<BigUint>> {
    goodstein_sequence(start.into(), Limits::default()).take(count).map(|term| Ok(term?)).collect()
}

pub fn run() -> Result<Option<String>> {
    for start in 1..=12 {
        let terms = first_terms(start, 7)?;
        println!("{}{}", spaced(&terms), if terms.contains(&BigUint::ZERO) { "" } else { " …" });
    }
    Ok(None)
}

#[test]
fn three_ends_and_four_grows() {
    assert_eq!(spaced(first_terms(3, 9).unwrap()), "3 3 3 2 1 0");
    assert_eq!(spaced(first_terms(4, 6).unwrap()), "4 26 41 60 83 109");
}
