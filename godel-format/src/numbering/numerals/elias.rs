//! The Elias omega code, shifted to start at 0. No code word begins another, so they can follow
//! each other in a stream.

use alloc::vec;
use alloc::vec::Vec;

use num_bigint::BigUint;

use crate::numbering::arithmetic::{from_bits, saturate};
use crate::numbering::parts::numbering;
use crate::numbering::{Budget, Numbering, Result};

const CAUSE: &str = "the Elias-coded number";

/// The Elias omega code word of each number. Most bit lists are not code words.
pub fn elias_omega() -> impl Numbering<Value = Vec<bool>> {
    numbering(
        |number, budget| {
            let mut bits = Vec::new();
            push_word(number, &mut bits, budget)?;
            Ok(bits)
        },
        |bits: &Vec<bool>, budget| {
            let mut unread = bits.iter().copied();
            let number = read_elias_omega(&mut unread, budget)?;
            expect_end(unread.len())?;
            Ok(number)
        },
    )
}

/// Hands `sink` the code word of `number`, bit by bit.
pub fn write_elias_omega(number: &BigUint, mut sink: impl FnMut(bool)) {
    // Each group gives the length of the next, so they are found last to first.
    let mut groups = Vec::new();
    let mut group = number + 1u8;
    while group.bits() > 1 {
        let announcement = BigUint::from(group.bits() - 1);
        groups.push(core::mem::replace(&mut group, announcement));
    }
    for group in groups.iter().rev() {
        (0..group.bits()).rev().for_each(|position| sink(group.bit(position)));
    }
    sink(false);
}

/// Reads one code word from `source`, and not a bit more.
///
/// The error is [`Truncated`](crate::numbering::ErrorKind::Truncated) if the source ends inside the
/// word, whatever length the word announced, and
/// [`TooManyBits`](crate::numbering::ErrorKind::TooManyBits) once the source has really delivered
/// more bits of one number than the budget allows.
pub fn read_elias_omega(
    source: impl IntoIterator<Item = bool>,
    budget: &Budget,
) -> Result<BigUint> {
    let mut source = source.into_iter();
    let mut read = 0u64;
    let mut next = || {
        let bit = source.next().ok_or_else(|| {
            error!(Truncated, "the bits end inside a number, {read} bits into it; supply the rest")
        });
        read += 1;
        bit
    };
    let mut group = BigUint::ONE;
    while next()? {
        let mut bits = vec![true];
        for length in 1..=saturate(&group) {
            bits.push(next()?);
            budget.check_bits(length, CAUSE)?;
        }
        bits.reverse();
        group = from_bits(&bits);
    }
    let number = group - 1u8;
    budget.check_bits(number.bits(), CAUSE)?;
    Ok(number)
}

/// Appends the code word of `number` to a value that is being built.
pub(crate) fn push_word(number: &BigUint, bits: &mut Vec<bool>, budget: &Budget) -> Result<()> {
    let start = bits.len();
    budget.check_items(number.bits(), CAUSE)?;
    write_elias_omega(number, |bit| bits.push(bit));
    budget.take_items((bits.len() - start) as u64, CAUSE).map(drop)
}

pub(crate) fn expect_end(unread: usize) -> Result<()> {
    ensure!(unread == 0, NotInDomain, "{unread} bits follow the end of the code; remove them");
    Ok(())
}
