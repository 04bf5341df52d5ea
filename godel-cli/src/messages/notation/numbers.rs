//! Numbers as text, in both directions.

use std::fmt::{Debug, LowerExp};
use std::str::FromStr;

use anyhow::{Context, Result, bail, ensure};
use godel_serde::Value;

use super::Rounding;
use crate::syntax::{brief, is_digits, is_integer};

/// `f32` and `f64`.
pub trait Float: Copy + Debug + LowerExp + FromStr + Into<f64> {
    const NAME: &str;
    /// The bits that `NaN` stands for.
    const NAN: u64;

    fn bits(self) -> u64;
    fn with_bits(bits: u64) -> Option<Self>;
}

impl Float for f32 {
    const NAME: &str = "f32";
    const NAN: u64 = 0x7fc0_0000;

    fn bits(self) -> u64 {
        self.to_bits().into()
    }

    fn with_bits(bits: u64) -> Option<Self> {
        bits.try_into().ok().map(Self::from_bits)
    }
}

impl Float for f64 {
    const NAME: &str = "f64";
    const NAN: u64 = 0x7ff8_0000_0000_0000;

    fn bits(self) -> u64 {
        self.to_bits()
    }

    fn with_bits(bits: u64) -> Option<Self> {
        Some(Self::from_bits(bits))
    }
}

/// The value of a number that stands on its own, with no type around it.
pub fn read(word: &str, rounding: Rounding) -> Result<Value> {
    // No integer keeps the sign of `-0`.
    if !is_integer(word) || word == "-0" {
        ensure!(!word.starts_with("0x"), "`{}` is not a JSON number; use decimal", brief(word));
        return read_float(word, rounding).map(Value::F64);
    }
    let narrow = || word.parse::<u64>().map(Value::from).or(word.parse::<i64>().map(Value::from));
    let wide = |_| word.parse().map(Value::U128).or(word.parse().map(Value::I128));
    match narrow().or_else(wide) {
        Ok(integer) => Ok(integer),
        Err(_) if rounding == Rounding::Nearest => read_float(word, rounding).map(Value::F64),
        Err(_) => bail!(
            "the integer {} does not fit 128 bits; put it in quotes, or give --round to take the \
             nearest f64",
            brief(word)
        ),
    }
}

/// Whether [`read`] makes a 128-bit integer of this one's digits.
pub fn is_wide(integer: i128) -> bool {
    integer < i64::MIN.into() || integer > u64::MAX.into()
}

pub fn read_float<F: Float>(word: &str, rounding: Rounding) -> Result<F> {
    let (name, shown) = (F::NAME, || brief(word));
    if let Some(bits) = word.strip_prefix("0x").filter(|bits| !bits.starts_with('+')) {
        let float = u64::from_str_radix(bits, 16).ok().and_then(F::with_bits);
        return float.with_context(|| format!("`{}` is not the bits of an {name}", shown()));
    }
    let float = match word {
        "NaN" => F::with_bits(F::NAN),
        "Infinity" | "-Infinity" => word.parse().ok(),
        _ => None,
    };
    if let Some(float) = float {
        return Ok(float);
    }
    let Some(float) = word.parse::<F>().ok().filter(|_| is_decimal(word)) else {
        bail!("`{}` is not a JSON number; write it like -12.5 or 3e8, or in quotes", shown())
    };
    ensure!(float.into().is_finite(), "{} is too large for an {name}; put it in quotes", shown());
    ensure!(
        rounding == Rounding::Nearest || spells(word, float),
        "{} would come back as {float:?}, the nearest {name}; put it in quotes, or give --round",
        shown()
    );
    Ok(float)
}

/// The shortest decimal that gives the float back. A NaN with a sign or a payload has only its bits.
pub fn write_float<F: Float>(float: F) -> String {
    match float.into() {
        f64::INFINITY => "Infinity".into(),
        f64::NEG_INFINITY => "-Infinity".into(),
        wide if wide.is_nan() && float.bits() != F::NAN => format!("{:#x}", float.bits()),
        _ => format!("{float:?}"),
    }
}

/// Whether printing `float` gives the digits of `decimal` back: at its shortest, or to as many.
fn spells(decimal: &str, float: impl Float) -> bool {
    /// No `f64` has more.
    const MOST_DIGITS: usize = 767;
    let digits = significant_digits(decimal);
    let is_printed_as = |printed: String| significant_digits(&printed) == digits;
    is_printed_as(format!("{float:e}"))
        || (1..=MOST_DIGITS).contains(&digits.len())
            && is_printed_as(format!("{float:.*e}", digits.len() - 1))
}

fn significant_digits(decimal: &str) -> String {
    let mantissa = decimal.split(['e', 'E']).next().unwrap_or(decimal);
    mantissa.trim_matches(['-', '0', '.']).replace('.', "")
}

/// JSON's grammar is stricter than Rust's before the exponent.
fn is_decimal(word: &str) -> bool {
    let mantissa = word.split(['e', 'E']).next().unwrap_or(word);
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    is_integer(whole) && is_digits(fraction)
}
