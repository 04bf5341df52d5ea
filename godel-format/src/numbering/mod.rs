//! Bijections between the natural numbers and lists, sets, trees, terms and more, after the
//! papers of Paul Tarau.
//!
//! Each numbering is a function in the module of its family, and gives a [`Numbering`]:
//!
//! ```
//! use godel_format::numbering::{Numbering, Term, terms::separator_term};
//!
//! let terms = separator_term(3)?;
//! let term = Term::Fun(14u8.into(), vec![]);
//! assert_eq!(terms.unrank(&terms.rank(&term)?)?, term);
//! # Ok::<(), godel_format::numbering::Error>(())
//! ```
//!
//! A small value can have a number that no memory holds, so every call works within [`Limits`]
//! and returns an [`Error`] past them. The feature `catalogue` adds the numberings and
//! combinators that `godel-serde` has no use for.

#[macro_use]
mod error;
#[macro_use]
mod nested;

mod arithmetic;
mod limits;
mod parts;
mod values;

#[cfg(feature = "catalogue")]
pub mod combinators;
#[cfg(feature = "catalogue")]
pub mod dna;
#[cfg(feature = "catalogue")]
pub mod graphs;
#[cfg(feature = "catalogue")]
pub mod logic;
pub mod numerals;
#[cfg(feature = "catalogue")]
pub mod pairings;
#[cfg(feature = "catalogue")]
pub mod permutations;
#[cfg(feature = "catalogue")]
pub mod primes;
pub mod sequences;
pub mod terms;
#[cfg(feature = "catalogue")]
pub mod trees;
#[cfg(feature = "catalogue")]
pub mod tuples;

use alloc::boxed::Box;

use num_bigint::BigUint;

pub use error::{Error, ErrorKind, Result};
pub use limits::{Budget, Limits};
pub use nested::refold;
pub use terms::term::Term;
pub use values::Values;
#[cfg(feature = "catalogue")]
pub use {combinators::Iso, pairings::Pair, trees::tree::Tree};

/// A one-to-one match between natural numbers and the values of some domain.
///
/// Whenever a call succeeds, the opposite call undoes it: `rank(unrank(n)) == n` and
/// `unrank(rank(v)) == v`. Implement the two `_within` methods, and the rest follows.
pub trait Numbering {
    /// What is numbered. The domain may be only a part of this type.
    type Value;

    /// The number of `value`, at the expense of `budget`.
    fn rank_within(&self, value: &Self::Value, budget: &Budget) -> Result<BigUint>;

    /// The value of `number`, at the expense of `budget`.
    fn unrank_within(&self, number: &BigUint, budget: &Budget) -> Result<Self::Value>;

    /// The number of `value`, within the default [`Limits`].
    fn rank(&self, value: &Self::Value) -> Result<BigUint> {
        self.rank_within(value, &Budget::default())
    }

    /// The value of `number`, within the default [`Limits`].
    fn unrank(&self, number: &BigUint) -> Result<Self::Value> {
        self.unrank_within(number, &Budget::default())
    }

    /// Every value from the number `start` on, beside its number. `limits` apply to each in turn.
    fn values(&self, start: BigUint, limits: Limits) -> Values<'_, Self>
    where
        Self: Sized,
    {
        Values::new(self, start, limits)
    }

    /// Draws evenly among the values numbered `0..=max`, given a source of random words.
    ///
    /// That is not an even draw among the values of one size. For a finite numbering, keep `max`
    /// below its count of values.
    fn random(
        &self,
        max: &BigUint,
        random_word: impl FnMut() -> u64,
        limits: Limits,
    ) -> Result<Self::Value>
    where
        Self: Sized,
    {
        values::draw(self, max, random_word, &Budget::new(limits))
    }

    /// Fair search: the lowest-numbered value that is `wanted`, or `None` if a finite numbering
    /// has none. `limits.max_work` bounds the whole search.
    fn search(
        &self,
        wanted: impl FnMut(&Self::Value) -> bool,
        limits: Limits,
    ) -> Result<Option<Self::Value>>
    where
        Self: Sized,
    {
        let found = values::scan(self, BigUint::ZERO, wanted, &Budget::new(limits))?;
        Ok(found.map(|(_, value)| value))
    }

    /// The numbering of what `iso` makes of these values.
    #[cfg(feature = "catalogue")]
    fn through<I: Iso<Source = Self::Value>>(self, iso: I) -> impl Numbering<Value = I::Target>
    where
        Self: Sized,
    {
        combinators::through(self, iso)
    }
}

macro_rules! numbering_behind {
    ($($pointer:ty),*) => {$(
        impl<N: Numbering + ?Sized> Numbering for $pointer {
            type Value = N::Value;

            fn rank_within(&self, value: &N::Value, budget: &Budget) -> Result<BigUint> {
                (**self).rank_within(value, budget)
            }

            fn unrank_within(&self, number: &BigUint, budget: &Budget) -> Result<N::Value> {
                (**self).unrank_within(number, budget)
            }
        }
    )*};
}

numbering_behind!(&N, Box<N>);
