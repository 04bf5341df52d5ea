//! Bijections between any two domains, and ways to combine them.
//!
//! ```
//! use std::collections::BTreeSet;
//! use godel_format::BigUint;
//! use godel_format::numbering::combinators::convert;
//! use godel_format::numbering::{Iso, numerals::natural, sequences::bit_set};
//!
//! // Numbers borrow the union of the sets that they stand for.
//! let sets = convert(bit_set(), natural());
//! let union = |[a, b]: [BTreeSet<BigUint>; 2]| &a | &b;
//! assert_eq!(sets.borrow_op([&42u32.into(), &2008u32.into()], union)?, 2042u32.into());
//! # Ok::<(), godel_format::numbering::Error>(())
//! ```

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::parts::built_on;
use super::{Budget, Numbering, Result};

/// Two functions that undo each other. Implement the two `_within` methods, and the rest follows.
pub trait Iso {
    /// Where [`forward`](Self::forward) starts.
    type Source;
    /// Where [`forward`](Self::forward) ends.
    type Target;

    /// From source to target, at the expense of `budget`.
    fn forward_within(&self, source: &Self::Source, budget: &Budget) -> Result<Self::Target>;

    /// From target to source, at the expense of `budget`.
    fn backward_within(&self, target: &Self::Target, budget: &Budget) -> Result<Self::Source>;

    /// From source to target, within the default limits.
    fn forward(&self, source: &Self::Source) -> Result<Self::Target> {
        self.forward_within(source, &Budget::default())
    }

    /// From target to source, within the default limits.
    fn backward(&self, target: &Self::Target) -> Result<Self::Source> {
        self.backward_within(target, &Budget::default())
    }

    /// This iso, followed by `next`.
    fn compose<Next: Iso<Source = Self::Target>>(
        self,
        next: Next,
    ) -> impl Iso<Source = Self::Source, Target = Next::Target>
    where
        Self: Sized,
    {
        iso_on(
            (self, next),
            |(first, next), source, budget| {
                let middle = budget.scratch(|| first.forward_within(source, budget))?;
                next.forward_within(&middle, budget)
            },
            |(first, next), target, budget| {
                let middle = budget.scratch(|| next.backward_within(target, budget))?;
                first.backward_within(&middle, budget)
            },
        )
    }

    /// This iso with its directions exchanged.
    fn invert(self) -> impl Iso<Source = Self::Target, Target = Self::Source>
    where
        Self: Sized,
    {
        iso_on(self, Self::backward_within, Self::forward_within)
    }

    /// Applies an operation on sources to targets, within the default limits.
    fn borrow_op<const N: usize>(
        &self,
        targets: [&Self::Target; N],
        operation: impl FnOnce([Self::Source; N]) -> Self::Source,
    ) -> Result<Self::Target>
    where
        Self: Sized,
    {
        self.forward(&operation(all(targets.map(|target| self.backward(target)))?))
    }

    /// Applies an operation on targets to sources, within the default limits.
    fn lend_op<const N: usize>(
        &self,
        sources: [&Self::Source; N],
        operation: impl FnOnce([Self::Target; N]) -> Self::Target,
    ) -> Result<Self::Source>
    where
        Self: Sized,
    {
        self.backward(&operation(all(sources.map(|source| self.forward(source)))?))
    }
}

fn all<T, const N: usize>(results: [Result<T>; N]) -> Result<[T; N]> {
    let values = results.into_iter().collect::<Result<Vec<T>>>()?;
    Ok(values.try_into().unwrap_or_else(|_| unreachable!("each result gave one value")))
}

/// Each value as itself.
pub fn identity<T: Clone>() -> impl Iso<Source = T, Target = T> {
    iso_on((), |(), value: &T, _| Ok(value.clone()), |(), value, _| Ok(value.clone()))
}

/// Matches the values that have the same number.
///
/// With [`natural`](super::numerals::natural) on one side, it is the other numbering as an iso.
pub fn convert<A: Numbering, B: Numbering>(
    from: A,
    to: B,
) -> impl Iso<Source = A::Value, Target = B::Value> {
    iso_on(
        (from, to),
        |(from, to), source, budget| to.unrank_within(&from.rank_within(source, budget)?, budget),
        |(from, to), target, budget| from.unrank_within(&to.rank_within(target, budget)?, budget),
    )
}

pub(super) fn through<N: Numbering, I: Iso<Source = N::Value>>(
    numbering: N,
    iso: I,
) -> impl Numbering<Value = I::Target> {
    built_on(
        (numbering, iso),
        |(inner, iso), number, budget| {
            iso.forward_within(&inner.unrank_within(number, budget)?, budget)
        },
        |(inner, iso), value, budget| {
            inner.rank_within(&iso.backward_within(value, budget)?, budget)
        },
    )
}

struct Directions<P, S, T, F, B> {
    parts: P,
    forward: F,
    backward: B,
    ends: PhantomData<fn(S) -> T>,
}

impl<P, S, T, F, B> Iso for Directions<P, S, T, F, B>
where
    F: Fn(&P, &S, &Budget) -> Result<T>,
    B: Fn(&P, &T, &Budget) -> Result<S>,
{
    type Source = S;
    type Target = T;

    fn forward_within(&self, source: &S, budget: &Budget) -> Result<T> {
        (self.forward)(&self.parts, source, budget)
    }

    fn backward_within(&self, target: &T, budget: &Budget) -> Result<S> {
        (self.backward)(&self.parts, target, budget)
    }
}

/// An iso from its two directions and the `parts` that they share.
pub(super) fn iso_on<P, S, T>(
    parts: P,
    forward: impl Fn(&P, &S, &Budget) -> Result<T>,
    backward: impl Fn(&P, &T, &Budget) -> Result<S>,
) -> impl Iso<Source = S, Target = T> {
    Directions { parts, forward, backward, ends: PhantomData }
}
