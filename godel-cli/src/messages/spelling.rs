//! A message as hex or as a decimal number, in both directions.

use anyhow::{Context, Result, anyhow, bail};
use godel_format::BigUint;
use godel_format::numbering::numerals::positional_digits;
use godel_format::numbering::{Budget, Limits, Numbering};
use godel_format::wire::{digits_to_number, number_to_digits};

use crate::numberings::json;
use crate::text::Place;

/// A message is its number in bijective base 256.
pub fn to_number(message: &[u8]) -> BigUint {
    BigUint::from_bytes_le(&digits_to_number(message))
}

pub fn from_number(number: &BigUint) -> Vec<u8> {
    let mut message = number.to_bytes_le();
    number_to_digits(&mut message, 0);
    message
}

pub fn to_hex(bytes: &[u8]) -> String {
    let digit = |digit: u8| char::from(b"0123456789abcdef"[usize::from(digit)]);
    bytes.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 15)]).collect()
}

/// White space is ignored. An error comes with its offset.
pub fn from_hex(text: &str) -> Result<Vec<u8>, (usize, String)> {
    let (mut bytes, mut half) = (Vec::new(), None);
    for (at, c) in text.char_indices().filter(|(_, c)| !c.is_whitespace()) {
        let digit = c.to_digit(16).ok_or_else(|| (at, format!("{c:?} is not a hex digit")))? as u8;
        match half.take() {
            Some((_, high)) => bytes.push(high << 4 | digit),
            None => half = Some((at, digit)),
        }
    }
    half.map_or(Ok(bytes), |(at, _)| Err((at, "the last byte needs a second hex digit".into())))
}

/// [`from_hex`] for text that begins at `start` in its file, maybe with `0x`.
pub fn from_hex_text(text: &str, start: Place) -> Result<Vec<u8>> {
    let digits = text.trim_start().strip_prefix("0x").unwrap_or(text);
    from_hex(digits).map_err(|(at, cause)| {
        anyhow!("{}: {cause}", start.after(&text[..text.len() - digits.len() + at]))
    })
}

pub fn to_decimal(message: &[u8], max_bits: u64) -> Result<String> {
    let digits = positional_digits(10)?.unrank_within(&to_number(message), &budget(max_bits))?;
    let decimal: String =
        digits.iter().rev().map(|&digit| char::from(b'0' + digit as u8)).collect();
    Ok(if decimal.is_empty() { "0".into() } else { decimal })
}

pub fn from_decimal(text: &str, start: Place, max_bits: u64) -> Result<Vec<u8>> {
    let digits = text.trim();
    if let Some((at, c)) = digits.char_indices().find(|(_, c)| !c.is_ascii_digit()) {
        let place = start.after(&text[..text.len() - text.trim_start().len() + at]);
        bail!("{place}: {c:?} is not a digit; write one natural number in decimal");
    }
    let number = json::decimal(digits, &budget(max_bits))?;
    Ok(from_number(number.context("it is empty; write a decimal number")?.magnitude()))
}

/// A number's length alone bounds the work of changing its base.
fn budget(max_bits: u64) -> Budget {
    let limits = Limits::default().with_max_items(u64::MAX).with_max_work(u64::MAX);
    Budget::new(limits.with_max_bits(max_bits))
}
