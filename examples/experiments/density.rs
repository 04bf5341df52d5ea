//! The numbers of w bits hold w·2^w bits in all. As balanced parentheses they take more.

use godel_format::numbering::Numbering;
use godel_format::numbering::sequences::{Members, bit_set, gap_sequence};
use godel_format::numbering::trees::parenthesis_bits;
use num_integer::Integer;

use crate::Result;

/// The bits of information for each parenthesis, as a fraction in lowest terms.
fn density(step: impl Numbering<Value: Members>, width: usize) -> Result<(usize, usize)> {
    let (words, count) = (parenthesis_bits(step), 1usize << width);
    let length = (0..count).map(|n| Ok(words.unrank(&n.into())?.len())).sum::<Result<usize>>()?;
    let divisor = length.gcd(&(width * count));
    Ok((width * count / divisor, length / divisor))
}

pub fn run() -> Result<Option<String>> {
    let cell = |(above, below)| format!("{above}/{below} = {:.3}", above as f64 / below as f64);
    println!("{:>2}{:>22}{:>22}", "w", "gap_sequence", "bit_set");
    for width in 1..=10 {
        let (sequences, sets) = (density(gap_sequence(), width)?, density(bit_set(), width)?);
        println!("{width:>2}{:>22}{:>22}", cell(sequences), cell(sets));
    }
    Ok(None)
}

#[test]
fn the_first_five_widths_have_the_papers_densities() {
    let sequences = [1, 2, 3, 4, 5].map(|width| density(gap_sequence(), width).unwrap());
    assert_eq!(sequences, [(1, 3), (4, 9), (12, 25), (1, 2), (80, 157)]);
    let sets = [1, 2, 3, 4, 5].map(|width| density(bit_set(), width).unwrap());
    assert_eq!(sets, [(1, 3), (2, 5), (3, 8), (1, 3), (5, 16)]);
}
