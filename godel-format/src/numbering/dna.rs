//! Strings over `ACGT`, which stand for the digits 0 to 3, lowest first.

use alloc::string::String;

use num_traits::Zero;

use super::arithmetic::radix::Radix;
use super::numerals::text::{spelled, strings_over};
use super::numerals::weighted::positional;
use super::parts::built_on;
use super::{Numbering, Result};

const BASES: &str = "ACGT";

/// The way a strand is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Direction {
    /// From the 3′ end to the 5′ end.
    ThreeToFive,
    /// From the 5′ end to the 3′ end.
    FiveToThree,
}

/// A string of bases and the way it is read.
pub type Strand = (Direction, String);

/// Every string of bases, as a bijective numeral.
pub fn dna_sequence() -> impl Numbering<Value = String> {
    strings_over(BASES)
}

/// Strings of bases as positional numerals: `"A"`, or a string that ends in another base.
pub fn dna_positional() -> impl Numbering<Value = String> {
    spelled(positional(Radix::new(4)), BASES)
}

/// Every strand: for the [`dna_sequence`] number x, 3′ to 5′ is 2x and 5′ to 3′ is 2x + 1.
pub fn dna_strand() -> impl Numbering<Value = Strand> {
    strands(dna_sequence(), 0)
}

/// Strands of [`dna_positional`] strings: 3′ to 5′ is 2x and 5′ to 3′ is 2x − 1, so the latter
/// cannot be `"A"`.
pub fn dna_positional_strand() -> impl Numbering<Value = Strand> {
    strands(dna_positional(), 1)
}

/// The 5′ to 3′ strands leave out the first `skipped` strings, 0 or 1.
fn strands(strings: impl Numbering<Value = String>, skipped: u8) -> impl Numbering<Value = Strand> {
    built_on(
        strings,
        move |strings, number, budget| {
            let (direction, string) = match number.bit(0) {
                false => (Direction::ThreeToFive, number >> 1u8),
                true => (Direction::FiveToThree, (number >> 1u8) + skipped),
            };
            Ok((direction, strings.unrank_within(&string, budget)?))
        },
        move |strings, (direction, bases), budget| {
            let string = strings.rank_within(bases, budget)?;
            if *direction == Direction::ThreeToFive {
                return Ok(string << 1u8);
            }
            let numbered = skipped == 0 || !string.is_zero();
            ensure!(numbered, NotInDomain, "this strand would be number -1; use dna_strand for it");
            Ok(((string - skipped) << 1u8) + 1u8)
        },
    )
}

/// `bases` with A and T exchanged, and C and G.
pub fn complement(bases: &str) -> Result<String> {
    let partner = |(at, base): (usize, char)| {
        let partner = BASES.find(base).and_then(|digit| BASES.chars().nth_back(digit));
        partner.ok_or_else(|| error!(NotInDomain, "character {at} is {base:?}; use only {BASES}"))
    };
    bases.chars().enumerate().map(partner).collect()
}

/// `bases` read 5′ to 3′, beside their [`complement`] read 3′ to 5′.
pub fn double_helix(bases: &str) -> Result<[Strand; 2]> {
    Ok([(Direction::FiveToThree, bases.into()), (Direction::ThreeToFive, complement(bases)?)])
}
