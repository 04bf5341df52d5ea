//! Numbers borrow an operation from the things that they stand for.

use godel_format::numbering::combinators::convert;
use godel_format::numbering::numerals::natural;
use godel_format::numbering::pairings::signed_pair;
use godel_format::numbering::primes::prime_multiset;
use godel_format::numbering::sequences::gap_multiset;
use godel_format::numbering::{Iso, Numbering};
use godel_format::{BigInt, BigUint};

use crate::plot::{Panel, figure};
use crate::{Result, spaced};

type Operation = fn(u64, u64) -> Result<u64>;

const OPERATIONS: [(&str, Operation); 4] = [
    ("Joining gap_multisets", multiset_product),
    ("Joining prime_multisets: (a + 1)(b + 1) − 1", |a, b| borrow(prime_multiset(), join, a, b)),
    ("Adding Gaussian integers", gaussian_sum),
    ("Multiplying Gaussian integers", gaussian_product),
];

fn borrow<T>(
    from: impl Numbering<Value = T>,
    operation: fn([T; 2]) -> T,
    a: u64,
    b: u64,
) -> Result<u64> {
    Ok(convert(from, natural()).borrow_op([&a.into(), &b.into()], operation)?.try_into()?)
}

fn join(multisets: [Vec<BigUint>; 2]) -> Vec<BigUint> {
    let mut members = multisets.concat();
    members.sort();
    members
}

fn multiset_product(a: u64, b: u64) -> Result<u64> {
    borrow(gap_multiset(), join, a, b)
}

fn gaussian_sum(x: u64, y: u64) -> Result<u64> {
    borrow(signed_pair(), |[(a, b), (c, d)]| (a + c, b + d), x, y)
}

fn gaussian_product(x: u64, y: u64) -> Result<u64> {
    borrow(signed_pair(), |[(a, b), (c, d)]| (&a * &c - &b * &d, a * d + b * c), x, y)
}

fn gaussian(number: u64) -> Result<String> {
    let (real, imaginary) = signed_pair().unrank(&number.into())?;
    let sign = if imaginary < BigInt::ZERO { '-' } else { '+' };
    Ok(format!("{real} {sign} {}i", imaginary.magnitude()))
}

fn squares() -> Result<Vec<u64>> {
    (0..10).map(|n| multiset_product(n, n)).collect()
}

pub fn run() -> Result<Option<String>> {
    println!("Joining gap_multisets is a product with the unit 0:");
    println!("  41·33·88 = {}", multiset_product(multiset_product(41, 33)?, 88)?);
    println!("  the squares of 0 to 9 are {}", spaced(squares()?));
    let product = gaussian_product(14, 27)?;
    println!("By signed_pair, each number is a Gaussian integer:");
    println!("  14 is {}, and 27 is {}", gaussian(14)?, gaussian(27)?);
    println!("  their product is {product}, which is {}", gaussian(product)?);

    let mut panels = Vec::new();
    for (title, operation) in OPERATIONS {
        let rows = (0..64).map(|b| (0..64).map(|a| operation(a, b)).collect());
        panels.push(Panel::Table { title: title.into(), rows: rows.collect::<Result<_>>()? });
    }
    figure(&panels, 2, (512, 530)).map(Some)
}

#[test]
fn joining_multisets_is_the_papers_product() {
    assert_eq!(multiset_product(multiset_product(41, 33).unwrap(), 88).unwrap(), 3539);
    assert_eq!(squares().unwrap(), [0, 3, 6, 15, 12, 27, 30, 63, 24, 51]);
}

#[test]
fn numbers_multiply_and_add_as_gaussian_integers() {
    assert_eq!([14, 27].map(|number| gaussian(number).unwrap()), ["1 - 2i", "-3 - 2i"]);
    assert_eq!(gaussian_product(14, 27).unwrap(), 209);
    assert_eq!(gaussian(gaussian_sum(14, 27).unwrap()).unwrap(), "-2 - 4i");
}
