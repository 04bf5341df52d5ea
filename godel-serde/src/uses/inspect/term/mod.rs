//! Values as first-order terms, and as the numbers that Tarau's separator numbering gives to terms.
//!
//! Any `Serialize` value is a [`Value`], as in [`any`](crate::any). Each `Value` is one [`Term`] and
//! each term is one `Value`, so every number is a value too.
//!
//! ```
//! use godel_serde::{BigUint, Value, term};
//!
//! let number = term::to_number(&(7, "up"))?;
//! assert_eq!(term::from_number::<(u8, String)>(&number)?, (7, "up".into()));
//!
//! let paper = term::Options::new().with_base(3);
//! let value: Value = paper.from_number(&BigUint::from(2014u32))?;
//! assert_eq!(paper.to_number(&value)?, 2014u32.into());
//! # Ok::<(), godel_serde::Error>(())
//! ```
//!
//! A `Value` nests at most 128 levels, and a term has no such bound. So a subterm that lies 128
//! levels down stands for one scalar or string, whatever it holds: depth alone never makes a term
//! fail to decode. Only the [size limit](Options::with_size_limit) does.

mod leaves;
mod structure;

use alloc::string::ToString;
use core::marker::PhantomData;

use bitvec::order::{BitOrder, Lsb0};
use bitvec::slice::BitSlice;
use bitvec::store::BitStore;
use bitvec::vec::BitVec;
pub use godel_format::numbering::Term;
use godel_format::numbering::numerals::{read_elias_omega, write_elias_omega};
use godel_format::numbering::terms::separator_term;
use godel_format::numbering::{self, Budget, Numbering};
use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use self::structure::Translator;
use crate::door;
use crate::entry::codec::{bits_to_number, number_to_bits};
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::limits::Bounds;
use crate::ground::value::Value;

/// The term of a value.
///
/// A scalar or a byte string is a variable, and a string is a constant. Symbol 0 makes a sequence
/// of its arguments; symbol 1 makes `Some` of one argument; and other symbols spell the keys of a
/// map, whose values are the arguments.
///
/// ```
/// use godel_serde::term::{Term, to_term};
///
/// let items = vec![to_term(&true)?, to_term("up")?];
/// assert_eq!(to_term(&(true, "up"))?, Term::Fun(0u8.into(), items));
/// # Ok::<(), godel_serde::Error>(())
/// ```
pub fn to_term<T: Serialize + ?Sized>(value: &T) -> Result<Term, Error> {
    Options::new().to_term(value)
}

/// Reads a term as a `T`. Any term is a [`Value`]; other types may refuse what they find.
pub fn from_term<'de, T: Deserialize<'de>>(term: &Term) -> Result<T, Error> {
    Options::new().from_term(term)
}

/// The number of a value's term, in base 255.
pub fn to_number<T: Serialize + ?Sized>(value: &T) -> Result<BigUint, Error> {
    Options::new().to_number(value)
}

/// Reads the term with this number as a `T`.
pub fn from_number<'de, T: Deserialize<'de>>(number: &BigUint) -> Result<T, Error> {
    Options::new().from_number(number)
}

/// The number of a value's term in bijective base 2.
pub fn to_bits<T: Serialize + ?Sized>(value: &T) -> Result<BitVec<u8, Lsb0>, Error> {
    Options::new().to_bits(value)
}

/// Undoes [`to_bits`]. Any bits are a [`Value`].
pub fn from_bits<'de, T: Deserialize<'de>>(
    bits: &BitSlice<impl BitStore, impl BitOrder>,
) -> Result<T, Error> {
    Options::new().from_bits(bits)
}

/// The number of a value's term in the Elias omega code, which shows where it ends.
pub fn to_elias_bits<T: Serialize + ?Sized>(value: &T) -> Result<BitVec<u8, Lsb0>, Error> {
    Options::new().to_elias_bits(value)
}

/// Reads one Elias omega code word as a `T`, and says how many bits it took.
///
/// The error is [`Incomplete`](ErrorKind::Incomplete) if the bits end inside the word.
///
/// ```
/// use godel_serde::term::{from_elias_bits, to_elias_bits};
///
/// let mut bits = to_elias_bits("one")?;
/// bits.extend(to_elias_bits(&2)?);
/// let (first, taken): (String, _) = from_elias_bits(&bits)?;
/// let (second, _): (u8, _) = from_elias_bits(&bits[taken..])?;
/// assert_eq!((&*first, second), ("one", 2));
/// # Ok::<(), godel_serde::Error>(())
/// ```
pub fn from_elias_bits<'de, T: Deserialize<'de>>(
    bits: &BitSlice<impl BitStore, impl BitOrder>,
) -> Result<(T, usize), Error> {
    Options::new().from_elias_bits(bits)
}

/// The functions of this module, with a base and a size limit of your choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    base: u64,
    size_limit: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

// The methods have the names of the functions.
#[allow(clippy::wrong_self_convention)]
impl Options {
    /// Base 255, and numbers of up to 2²⁴ bits.
    pub const fn new() -> Self {
        Self { base: 255, size_limit: 1 << 24 }
    }

    /// Sets the base of the numbering, from 1 to `u64::MAX - 1`. It has no bearing on the terms.
    ///
    /// Each level of nesting makes a number 1.0007 times as long in base 255, and 1.26 times in
    /// base 3, which is the paper's.
    #[must_use]
    pub const fn with_base(self, base: u64) -> Self {
        Self { base, ..self }
    }

    /// Sets the most bits that a number may have. One that would be longer is refused before it is
    /// built.
    ///
    /// The memory and the work of a call are bounded in step with this limit, since a short number
    /// can stand for a map of many long keys, or a term that is thousands of levels deep.
    #[must_use]
    pub const fn with_size_limit(self, bits: u64) -> Self {
        Self { size_limit: bits, ..self }
    }

    /// See [`to_term`].
    pub fn to_term<T: Serialize + ?Sized>(&self, value: &T) -> Result<Term, Error> {
        term_within(value, &self.budget())
    }

    /// See [`from_term`].
    pub fn from_term<'de, T: Deserialize<'de>>(&self, term: &Term) -> Result<T, Error> {
        value_within(term, &self.budget())
    }

    /// See [`to_number`].
    pub fn to_number<T: Serialize + ?Sized>(&self, value: &T) -> Result<BigUint, Error> {
        let (terms, budget) = (separator_term(self.base).map_err(refusal)?, self.budget());
        terms.rank_within(&term_within(value, &budget)?, &budget).map_err(refusal)
    }

    /// See [`from_number`].
    pub fn from_number<'de, T: Deserialize<'de>>(&self, number: &BigUint) -> Result<T, Error> {
        let (terms, budget) = (separator_term(self.base).map_err(refusal)?, self.budget());
        value_within(&terms.unrank_within(number, &budget).map_err(refusal)?, &budget)
    }

    /// See [`to_bits`].
    pub fn to_bits<T: Serialize + ?Sized>(&self, value: &T) -> Result<BitVec<u8, Lsb0>, Error> {
        self.to_number(value).map(number_to_bits)
    }

    /// See [`from_bits`].
    pub fn from_bits<'de, T: Deserialize<'de>>(
        &self,
        bits: &BitSlice<impl BitStore, impl BitOrder>,
    ) -> Result<T, Error> {
        self.from_number(&bits_to_number(bits))
    }

    /// See [`to_elias_bits`].
    pub fn to_elias_bits<T: Serialize + ?Sized>(
        &self,
        value: &T,
    ) -> Result<BitVec<u8, Lsb0>, Error> {
        let mut bits = BitVec::new();
        write_elias_omega(&self.to_number(value)?, |bit| bits.push(bit));
        Ok(bits)
    }

    /// See [`from_elias_bits`].
    pub fn from_elias_bits<'de, T: Deserialize<'de>>(
        &self,
        bits: &BitSlice<impl BitStore, impl BitOrder>,
    ) -> Result<(T, usize), Error> {
        let mut unread = bits.iter().by_vals();
        let number = read_elias_omega(&mut unread, &self.budget()).map_err(refusal)?;
        Ok((self.from_number(&number)?, bits.len() - unread.len()))
    }

    fn budget(&self) -> Budget {
        // A small limit still leaves room for all that an ordinary number of its size needs.
        let scale = self.size_limit.max(1 << 20);
        // Changing a number's base takes more than linear time.
        let steps_per_bit = 1024 * scale.div_ceil(Self::new().size_limit);
        let limits = numbering::Limits::default().with_max_bits(self.size_limit);
        Budget::new(
            limits.with_max_items(scale / 4).with_max_work(scale.saturating_mul(steps_per_bit)),
        )
    }
}

fn term_within<T: Serialize + ?Sized>(value: &T, budget: &Budget) -> Result<Term> {
    Translator(budget).term(&recast::<_, Value>(value)?, Bounds::DEFAULT.depth)
}

fn value_within<'de, T: Deserialize<'de>>(term: &Term, budget: &Budget) -> Result<T> {
    recast(&Translator(budget).value(term, Bounds::DEFAULT.depth)?)
}

/// Reads one type as another by way of its message, so that types mean here what they do in `any`.
fn recast<'de, S: Serialize + ?Sized, T: Deserialize<'de>>(value: &S) -> Result<T> {
    door::recast(&value, |decoder| door::read(decoder, PhantomData))
}

/// The numberings name each of their limits; here one setting raises them all.
fn refusal(error: numbering::Error) -> Error {
    let kind = match error.kind() {
        numbering::ErrorKind::InvalidParameter => ErrorKind::InvalidOption,
        numbering::ErrorKind::Truncated => ErrorKind::Incomplete,
        _ => ErrorKind::Limit,
    };
    let message = error.to_string();
    match message.split_once("raise max_") {
        Some((cause, _)) => {
            Error::new(kind, format_args!("{cause}raise `Options::with_size_limit` to allow it"))
        }
        None => Error::new(kind, message),
    }
}
