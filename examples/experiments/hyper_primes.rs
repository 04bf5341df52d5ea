//! A hyper-prime is a prime whose repeated unpairing meets only 0, 1 and primes.

use godel_format::BigUint;
use godel_format::numbering::pairings::{cantor_pair, interleave_pair, pepis_pair};
use godel_format::numbering::primes::prime_multiset;
use godel_format::numbering::{Numbering, Pair};

use crate::{Result, spaced};

fn meets_only_primes(pairing: &impl Numbering<Value = Pair>, number: &BigUint) -> Result<bool> {
    if number.bits() < 2 {
        return Ok(true);
    }
    // The multiset numbered n has a member for each prime factor of n + 1.
    if prime_multiset().unrank(&(number - 1u8))?.len() > 1 {
        return Ok(false);
    }
    let (x, y) = pairing.unrank(number)?;
    Ok(meets_only_primes(pairing, &x)? && meets_only_primes(pairing, &y)?)
}

fn hyper_primes(pairing: impl Numbering<Value = Pair>, below: u32) -> Result<Vec<u32>> {
    let mut found = Vec::new();
    for number in 2..below {
        found.extend(meets_only_primes(&pairing, &number.into())?.then_some(number));
    }
    Ok(found)
}

pub fn run() -> Result<Option<String>> {
    println!("Those below 200:");
    println!("interleave_pair  {}", spaced(hyper_primes(interleave_pair(), 200)?));
    println!("pepis_pair       {}", spaced(hyper_primes(pepis_pair(), 200)?));
    println!("cantor_pair      {}", spaced(hyper_primes(cantor_pair(), 200)?));
    Ok(None)
}

#[test]
fn the_first_twelve_are_the_papers() {
    let by_interleaving = hyper_primes(interleave_pair(), 44).unwrap();
    assert_eq!(by_interleaving, [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 43]);
    let by_pepis = hyper_primes(pepis_pair(), 54).unwrap();
    assert_eq!(by_pepis, [2, 3, 5, 7, 11, 13, 19, 23, 29, 31, 43, 53]);
}
