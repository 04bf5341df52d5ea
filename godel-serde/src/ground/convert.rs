//! When one scalar is another: numbers of other types, and keys as JSON spells them.

use alloc::string::{String, ToString};

use godel_format::wire::{unzigzag, zigzag};

use super::form::{Form, Int};
use super::scalar::Scalar;

impl Scalar {
    /// The same number in another form, if that has it exactly. A float is no integer, as in JSON.
    #[inline]
    pub fn converted(self, form: Form) -> Option<Self> {
        let float = match self {
            Self::Int(int, number) => {
                let value = if int.signed { unzigzag(number) } else { number as i128 };
                let is_negative = int.signed && value < 0;
                let magnitude = if is_negative { value.unsigned_abs() } else { value as u128 };
                if let Form::Int(to) = form {
                    let number = match to.signed {
                        true => (is_negative || value >= 0).then(|| zigzag(value))?,
                        false => (!is_negative).then_some(magnitude)?,
                    };
                    let fits = (to.least()..=to.greatest()).contains(&number);
                    return fits.then_some(Self::Int(Int { nonzero: false, ..to }, number));
                }
                let digits = magnitude.checked_shr(magnitude.trailing_zeros()).unwrap_or(0);
                let float = (digits >> f64::MANTISSA_DIGITS == 0).then_some(magnitude as f64)?;
                if is_negative { -float } else { float }
            }
            Self::F32(bits) if form != Form::F32 => f32::from_bits(bits).into(),
            Self::F64(bits) if form != Form::F64 => f64::from_bits(bits),
            _ => return (self.form() == form).then_some(self),
        };
        let is_single = f64::from(float as f32) == float || float.is_nan();
        match form {
            Form::F64 => Some(Self::F64(float.to_bits())),
            Form::F32 if is_single => Some(Self::F32((float as f32).to_bits())),
            _ => None,
        }
    }

    /// An integer or a boolean as a key that is a string.
    pub fn as_key(self) -> Option<String> {
        match self {
            Self::Bool(value) => Some(value.to_string()),
            Self::Int(int, number) if int.signed => Some(unzigzag(number).to_string()),
            Self::Int(_, number) => Some(number.to_string()),
            _ => None,
        }
    }

    /// The inverse of [`as_key`](Self::as_key). Other spellings would make two keys one.
    pub fn of_key(text: &str) -> Option<Self> {
        let signed = text.parse().map(|n| Self::Int(Int::new(128, true), zigzag(n))).ok();
        let unsigned = || text.parse().map(|n| Self::Int(Int::new(128, false), n)).ok();
        let scalar = signed.or_else(unsigned).or_else(|| text.parse().map(Self::Bool).ok())?;
        (scalar.as_key()? == text).then(|| scalar.narrowed())
    }
}
