//! The constructors that every numbering here is made with.

use core::marker::PhantomData;

use num_bigint::BigUint;

use super::arithmetic::words;
use super::{Budget, Numbering, Result};

/// The steps charged for a call and its few small allocations.
const CALL_STEPS: u64 = 40;

struct Directions<P, V, U, R> {
    parts: P,
    unrank: U,
    rank: R,
    value: PhantomData<fn() -> V>,
}

impl<P, V, U, R> Numbering for Directions<P, V, U, R>
where
    U: Fn(&P, &BigUint, &Budget) -> Result<V>,
    R: Fn(&P, &V, &Budget) -> Result<BigUint>,
{
    type Value = V;

    fn rank_within(&self, value: &V, budget: &Budget) -> Result<BigUint> {
        let number = budget.scratch(|| (self.rank)(&self.parts, value, budget))?;
        admit(&number, budget)?;
        Ok(number)
    }

    fn unrank_within(&self, number: &BigUint, budget: &Budget) -> Result<V> {
        admit(number, budget)?;
        (self.unrank)(&self.parts, number, budget)
    }
}

fn admit(number: &BigUint, budget: &Budget) -> Result<()> {
    budget.check_bits(number.bits(), "the number")?;
    budget.spend(CALL_STEPS + words(number.bits()), "the work")
}

/// A numbering from its two directions and the `parts` that they share.
///
/// The number's exact size is checked here and one pass over it is paid for, so a direction need
/// only ask ahead for what can be much larger than its input.
pub(crate) fn built_on<P, V>(
    parts: P,
    unrank: impl Fn(&P, &BigUint, &Budget) -> Result<V>,
    rank: impl Fn(&P, &V, &Budget) -> Result<BigUint>,
) -> impl Numbering<Value = V> {
    Directions { parts, unrank, rank, value: PhantomData }
}

/// [`built_on`] nothing.
pub(crate) fn numbering<V>(
    unrank: impl Fn(&BigUint, &Budget) -> Result<V>,
    rank: impl Fn(&V, &Budget) -> Result<BigUint>,
) -> impl Numbering<Value = V> {
    built_on((), move |(), n, budget| unrank(n, budget), move |(), v, budget| rank(v, budget))
}

/// `inner` with its values in another form. `backward` checks the domain.
#[cfg(feature = "catalogue")]
pub(crate) fn adapt<N: Numbering, V>(
    inner: N,
    forward: impl Fn(N::Value, &Budget) -> Result<V>,
    backward: impl Fn(&V, &Budget) -> Result<N::Value>,
) -> impl Numbering<Value = V> {
    built_on(
        inner,
        move |inner, number, budget| forward(inner.unrank_within(number, budget)?, budget),
        move |inner, value, budget| inner.rank_within(&backward(value, budget)?, budget),
    )
}
