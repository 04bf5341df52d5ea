//! Arithmetic on large numbers, and estimates of its size and cost.

#[cfg(feature = "catalogue")]
pub(crate) mod binomial;
#[cfg(feature = "catalogue")]
pub(crate) mod factorial;
#[cfg(feature = "catalogue")]
pub(crate) mod integer;
pub(crate) mod mixed_radix;
pub(crate) mod radix;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

/// A number as a size. One that does not fit is over every limit anyway.
pub(crate) fn saturate(number: &BigUint) -> u64 {
    number.to_u64().unwrap_or(u64::MAX)
}

pub(crate) fn words(bits: u64) -> u64 {
    bits.div_ceil(64)
}

/// The steps of a multiplication whose product has `bits` bits.
pub(crate) fn product_steps(bits: u64) -> u64 {
    let words = words(bits);
    words.saturating_mul(3 * words.isqrt())
}

pub(crate) fn from_words(words: &[u64]) -> BigUint {
    match words {
        [word] => BigUint::from(*word),
        _ => BigUint::new(words.iter().flat_map(|&w| [w as u32, (w >> 32) as u32]).collect()),
    }
}

/// The number with these bits, lowest first.
pub(crate) fn from_bits(bits: &[bool]) -> BigUint {
    let pack = |chunk: &[bool]| chunk.iter().rfold(0, |word, &bit| word << 1 | u32::from(bit));
    BigUint::new(bits.chunks(32).map(pack).collect())
}

/// The base-2 logarithm of `x ≥ 1`, which `core` lacks. It is exact for powers of two.
pub(crate) fn log2(x: u64) -> f64 {
    let exponent = x.ilog2();
    let mantissa = x as f64 / (1u64 << exponent) as f64;
    // ln m = 2·artanh((m − 1)/(m + 1)), and the series gains three bits a term.
    let t = (mantissa - 1.0) / (mantissa + 1.0);
    let series = (0..16).rfold(0.0, |sum, i| sum * t * t + 1.0 / f64::from(2 * i + 1));
    f64::from(exponent) + 2.0 * t * series * core::f64::consts::LOG2_E
}
