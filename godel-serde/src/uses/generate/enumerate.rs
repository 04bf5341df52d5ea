//! A type's values in the order of their numbers.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Bound, RangeBounds};

use num_bigint::BigUint;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Codec;
use crate::entry::codec::with_big_number;
use crate::ground::error::{Error, ErrorKind, Result};

/// After this many numbers in a row that give no value, no more are expected.
const MOST_MISSES: u32 = 1 << 20;

/// Surplus in an infinite type means the depth limit, which is slow to reach and seldom left again.
const MISS_AT_DEPTH_LIMIT: u32 = 1 << 8;

/// Every value of a type, in the order of their numbers.
///
/// Numbers that the type refuses, or that have surplus, are passed over. The iterator ends after a
/// finite type's last value, or when a million numbers in a row give none. A type that reads
/// several numbers as one value, such as an untagged enum, repeats it; see [`Values::distinct`].
///
/// It fails if that happens before the first value, as for `time::Date` or a struct with `flatten`,
/// whose values have large numbers. [`smallest_first`](crate::smallest_first) suits those.
///
/// ```
/// let all: Vec<Option<bool>> = godel_serde::enumerate()?.collect();
/// assert_eq!(all, [None, Some(false), Some(true)]);
/// # Ok::<(), godel_serde::Error>(())
/// ```
pub fn enumerate<T: DeserializeOwned>() -> Result<Values<T>, Error> {
    let values = Codec::cached()?.enumerate(..);
    let mut scout = values.clone();
    match scout.next().is_none() && scout.gave_up() {
        false => Ok(values),
        true => Err(Error::new(
            ErrorKind::Refused,
            "the type refuses the first million numbers; use `smallest_first`, which goes by the \
             values that it accepts",
        )),
    }
}

/// [`enumerate`], from the value with this number on.
pub fn enumerate_from<T: DeserializeOwned>(start: &BigUint) -> Result<Values<T>, Error> {
    Ok(Codec::cached()?.enumerate(start.clone()..))
}

/// The iterator of [`enumerate`].
pub struct Values<T> {
    codec: Codec<T>,
    next: BigUint,
    end: Option<BigUint>,
    gave_up: bool,
}

impl<T: DeserializeOwned> Codec<T> {
    /// The values whose numbers are in a range, so that a search can be split. See [`enumerate`].
    pub fn enumerate(&self, numbers: impl RangeBounds<BigUint>) -> Values<T> {
        let next = match numbers.start_bound() {
            Bound::Included(start) => start.clone(),
            Bound::Excluded(before) => before + 1u8,
            Bound::Unbounded => BigUint::ZERO,
        };
        let end = match numbers.end_bound() {
            Bound::Included(last) => Some(last + 1u8),
            Bound::Excluded(end) => Some(end.clone()),
            Bound::Unbounded => None,
        };
        Values {
            codec: self.clone(),
            next,
            end: end.into_iter().chain(self.count()).min(),
            gave_up: false,
        }
    }
}

impl<T: DeserializeOwned> Values<T> {
    /// The number at which the iterator goes on, to resume from later.
    pub fn next_number(&self) -> &BigUint {
        &self.next
    }

    /// Whether it has ended because a million numbers in a row gave no value, so that there may be
    /// more. [`smallest_first`](crate::smallest_first) finds those.
    pub fn gave_up(&self) -> bool {
        self.gave_up
    }

    /// Keeps a value only at its own number, so that no value comes twice whatever the type.
    pub fn distinct(mut self) -> impl Iterator<Item = T>
    where
        T: Serialize,
    {
        let is_own = |codec: &Codec<T>, value: &T, number: &BigUint| {
            codec.encode_number(value).is_ok_and(|own| own == *number)
        };
        core::iter::from_fn(move || self.find_next(is_own))
    }

    fn find_next(&mut self, keep: impl Fn(&Codec<T>, &T, &BigUint) -> bool) -> Option<T> {
        let (shape, mut misses) = (self.codec.traced(), 0);
        while misses < MOST_MISSES && self.end.as_ref().is_none_or(|end| self.next < *end) {
            let (value, has_surplus): (Result<T>, _) = match shape.dense() {
                Some(_) => (self.codec.decode_number(&self.next), false),
                None => with_big_number(&self.next, |reader| self.codec.read_whole(reader)),
            };
            let is_too_deep =
                has_surplus && value.is_ok() && shape.facts_of(shape.root()).is_infinite();
            let value =
                value.ok().filter(|value| !has_surplus && keep(&self.codec, value, &self.next));
            self.next += 1u8;
            if value.is_some() {
                return value;
            }
            misses += if is_too_deep { MISS_AT_DEPTH_LIMIT } else { 1 };
        }
        self.gave_up |= misses >= MOST_MISSES;
        self.end = Some(BigUint::ZERO);
        None
    }
}

impl<T: DeserializeOwned> Iterator for Values<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.find_next(|_, _, _| true)
    }
}

impl<T: DeserializeOwned> FusedIterator for Values<T> {}

impl<T> Clone for Values<T> {
    fn clone(&self) -> Self {
        Self { codec: self.codec.clone(), next: self.next.clone(), end: self.end.clone(), ..*self }
    }
}

impl<T> fmt::Debug for Values<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Values").field("next", &self.next).field("end", &self.end).finish()
    }
}
