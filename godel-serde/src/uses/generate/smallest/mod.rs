//! A type's values by its grammar, smallest first.

mod census;

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use serde::Serialize;
use serde::de::DeserializeOwned;

use self::census::Census;
use super::grammar::{Grammar, START};
use super::lesson::Watched;

use crate::Codec;
use crate::ground::error::{Error, Result};
use crate::learning::trace::surviving_panics;

/// After this many candidates in a row that give nothing new, the rest of their size is passed over.
const MOST_MISSES: u32 = 1 << 14;

/// After this many sizes in a row that give nothing new, no more is expected.
const MOST_EMPTY_SIZES: u32 = 12;

/// The values that a type accepts, each once, smallest first.
///
/// Unlike [`enumerate`](crate::enumerate) it goes by the grammar of [`sample`](crate::sample) and
/// not by numbers, so it suits types that validate, tag or flatten. All fields grow together: a
/// value's size is the bits of its numbers and characters, plus one for each element and for each
/// variant but the least. The order within one size may change between releases.
///
/// Floats come in halves, and a string with a strict format in a few dozen forms. Where a type
/// refuses some thousands of values in a row, the rest of that size is passed over. The iterator
/// keeps the message of each value that it has given.
///
/// ```
/// # use serde::{Deserialize, Serialize};
/// #[derive(Serialize, Deserialize)]
/// struct Lamp { lit: bool, #[serde(flatten)] fitting: Fitting }
///
/// #[derive(Serialize, Deserialize)]
/// struct Fitting { dimmable: bool }
///
/// assert_eq!(godel_serde::smallest_first::<Lamp>()?.count(), 4);
/// # Ok::<(), godel_serde::Error>(())
/// ```
pub fn smallest_first<T: Serialize + DeserializeOwned>() -> Result<SmallestFirst<T>, Error> {
    Codec::cached()?.smallest_first()
}

/// The iterator of [`smallest_first`].
pub struct SmallestFirst<T> {
    codec: Codec<T>,
    census: Census,
    /// The size that is being gone through, and how far.
    size: u32,
    index: u128,
    /// The greatest size, if there is one.
    last: Option<u32>,
    empty_sizes: u32,
    seen: BTreeSet<Vec<u8>>,
}

fn grammar_of<T: Serialize + DeserializeOwned>(codec: &Codec<T>) -> Result<&Grammar> {
    codec.grammar(Watched::default().serialize::<T>())
}

impl<T: Serialize + DeserializeOwned> Codec<T> {
    /// [`smallest_first`], with this codec's examples, samples and depth limit.
    pub fn smallest_first(&self) -> Result<SmallestFirst<T>, Error> {
        let (grammar, mut census) = (grammar_of(self)?, Census::default());
        if !grammar[START].is_usable() {
            self.accepted_tree(grammar, &[])?;
        }
        let (last, seen) = (census.greatest_size(grammar, START), BTreeSet::new());
        Ok(SmallestFirst {
            codec: self.clone(),
            census,
            size: 0,
            index: 0,
            last,
            empty_sizes: 0,
            seen,
        })
    }
}

impl<T: Serialize + DeserializeOwned> Iterator for SmallestFirst<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let (grammar, mut misses) = (grammar_of(&self.codec).ok()?, 0);
        while self.last.is_none_or(|last| self.size <= last) && self.empty_sizes <= MOST_EMPTY_SIZES
        {
            let count = self.census.count(grammar, START, self.size);
            if self.index >= count || misses == MOST_MISSES {
                self.empty_sizes += u32::from(count > 0);
                (self.size, self.index, misses) = (self.size + 1, 0, 0);
                continue;
            }
            let tree = self.census.value(grammar, START, self.size, self.index);
            (self.index, misses) = (self.index + 1, misses + 1);
            if let Ok(value) = grammar.build::<T>(&grammar.spell(START, &tree))
                && let Some(Ok(message)) = surviving_panics(|| self.codec.encode(&value))
                && self.seen.insert(message)
            {
                self.empty_sizes = 0;
                return Some(value);
            }
        }
        None
    }
}

impl<T: Serialize + DeserializeOwned> FusedIterator for SmallestFirst<T> {}

impl<T> Clone for SmallestFirst<T> {
    fn clone(&self) -> Self {
        let (codec, census, seen) = (self.codec.clone(), self.census.clone(), self.seen.clone());
        Self { codec, census, seen, ..*self }
    }
}

impl<T> fmt::Debug for SmallestFirst<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SmallestFirst").field("size", &self.size).finish_non_exhaustive()
    }
}
