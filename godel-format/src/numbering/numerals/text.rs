//! Numerals with other names for their digits.

use alloc::string::String;
use alloc::vec::Vec;

use super::{bijective, bit_string};
use crate::numbering::Numbering;
use crate::numbering::arithmetic::radix::Radix;
use crate::numbering::parts::adapt;

/// [`bit_string`] with every bit inverted.
pub fn flipped_bit_string() -> impl Numbering<Value = Vec<bool>> {
    let flip = |bits: &[bool]| Ok(bits.iter().map(|bit| !bit).collect());
    adapt(bit_string(), move |bits, _| flip(&bits), move |bits: &Vec<bool>, _| flip(bits))
}

/// Every string of `a` to `z`. The first letter is the lowest bijective digit.
pub fn lowercase_string() -> impl Numbering<Value = String> {
    strings_over("abcdefghijklmnopqrstuvwxyz")
}

/// Every string of ASCII from space to `~`. The first character is the lowest bijective digit.
pub fn printable_string() -> impl Numbering<Value = String> {
    strings_over(concat!(
        " !\"#$%&'()*+,-./0123456789:;<=>?@",
        "ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`",
        "abcdefghijklmnopqrstuvwxyz{|}~"
    ))
}

pub(crate) fn strings_over(alphabet: &'static str) -> impl Numbering<Value = String> {
    spelled(bijective(Radix::new(alphabet.len() as u64)), alphabet)
}

/// `digits` as letters of an ASCII `alphabet` that is as long as the base.
pub(crate) fn spelled(
    digits: impl Numbering<Value = Vec<u64>>,
    alphabet: &'static str,
) -> impl Numbering<Value = String> {
    let letter = |digit: u64| char::from(alphabet.as_bytes()[digit as usize]);
    let digit = move |(at, letter): (usize, char)| {
        alphabet.find(letter).map(|digit| digit as u64).ok_or_else(|| {
            error!(NotInDomain, "character {at} is {letter:?}; use only those in {alphabet:?}")
        })
    };
    adapt(
        digits,
        move |digits, _| Ok(digits.into_iter().map(letter).collect()),
        move |text: &String, _| text.chars().enumerate().map(digit).collect(),
    )
}
