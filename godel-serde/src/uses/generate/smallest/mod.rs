//! A type's values by its grammar, smallest first.

mod census;
mod doubt;

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Debug};
use core::iter::FusedIterator;

use serde::Serialize;
use serde::de::DeserializeOwned;

use self::census::Census;
use self::doubt::doubt;
use super::grammar::{Grammar, START};
use super::lesson::Watched;
use super::report::{no_value_known, report};
use super::sample::drawn;
use super::witness::debug_text;
use crate::ground::error::{Error, ErrorKind, Result};
use crate::learning::trace::surviving_panics;
use crate::shape::Tree;
use crate::{Codec, any};

/// After this many candidates in a row that give nothing new, the rest of their size is passed over.
const MOST_MISSES: u32 = 1 << 14;

/// After this many sizes in a row that give nothing new, no more is expected.
const MOST_EMPTY_SIZES: u32 = 12;

/// After this many random values in a row that are not new, the search ends.
const MOST_REPEATS: u32 = 1 << 11;

/// The values that a type accepts, each once, smallest first.
///
/// Unlike [`enumerate`](crate::enumerate) it goes by the grammar of [`sample`](crate::sample) and
/// not by numbers, so it suits types that validate, tag or flatten. All fields grow together: a
/// value's size is the bits of its numbers and characters, plus one for each element and for each
/// variant but the least. The order within one size may change between releases.
///
/// It ends with `None` only after a type's last value. Of a checked string or number it knows some
/// values, and floats come in halves; when those run out, it goes on with random values in no order.
/// Once it finds no more, its last item is an error that says where values may be missing.
///
/// The iterator keeps the message of each value that it has given. It fails at the start if no
/// accepted value is known.
///
/// ```
/// # use serde::{Deserialize, Serialize};
/// #[derive(Debug, Serialize, Deserialize)]
/// struct Lamp { lit: bool, #[serde(flatten)] fitting: Fitting }
///
/// #[derive(Debug, Serialize, Deserialize)]
/// struct Fitting { dimmable: bool }
///
/// let lamps: Vec<Lamp> = godel_serde::smallest_first()?.collect::<Result<_, _>>()?;
/// assert_eq!(lamps.len(), 4);
/// # Ok::<(), godel_serde::Error>(())
/// ```
pub fn smallest_first<T: Serialize + DeserializeOwned + Debug>() -> Result<SmallestFirst<T>, Error>
{
    Codec::cached()?.smallest_first()
}

/// The iterator of [`smallest_first`].
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct SmallestFirst<T> {
    codec: Codec<T>,
    stage: Stage,
    seen: BTreeSet<(bool, Vec<u8>)>,
}

#[derive(Clone)]
enum Stage {
    Counting(Count),
    /// With why there may be more, and how many values were drawn.
    Drawing(String, u64),
    Ended,
}

#[derive(Clone, Default)]
struct Count {
    census: Census,
    /// The size that is being gone through, and how far.
    size: u32,
    index: u128,
    /// The greatest size, if there is one.
    last: Option<u32>,
    /// The candidates of this size and the sizes, since the latest new value.
    misses: u32,
    empty_sizes: u32,
    /// Why values may have been passed over.
    doubt: Option<String>,
}

impl Count {
    fn next(&mut self, grammar: &Grammar) -> Option<Tree> {
        const PASSED_OVER: &str = "the type has refused thousands of values in a row";
        while self.last.is_none_or(|last| self.size <= last) {
            let count = self.census.count(grammar, START, self.size);
            let is_stuck = self.misses == MOST_MISSES && self.index < count;
            if is_stuck || self.empty_sizes > MOST_EMPTY_SIZES {
                self.doubt.get_or_insert_with(|| PASSED_OVER.into());
            }
            if self.empty_sizes > MOST_EMPTY_SIZES {
                break;
            }
            if self.index < count && !is_stuck {
                (self.index, self.misses) = (self.index + 1, self.misses + 1);
                return Some(self.census.value(grammar, START, self.size, self.index - 1));
            }
            self.empty_sizes += u32::from(count > 0);
            (self.size, self.index, self.misses) = (self.size + 1, 0, 0);
        }
        None
    }
}

/// Bytes that differ for different values, also for those that only `any` can encode.
fn identity<T: Serialize + DeserializeOwned>(
    codec: &Codec<T>,
    value: &T,
) -> Result<(bool, Vec<u8>)> {
    match codec.encode(value) {
        Err(error) if error.kind() == ErrorKind::Mismatch => Ok((false, any::to_bytes(value)?)),
        message => Ok((true, message?)),
    }
}

fn grammar_of<T: Serialize + DeserializeOwned + Debug>(codec: &Codec<T>) -> Result<&Grammar> {
    codec.grammar(Watched::default().serialize::<T>().debug::<T>())
}

impl<T: Serialize + DeserializeOwned + Debug> Codec<T> {
    /// [`smallest_first`], with this codec's examples, samples and depth limit.
    pub fn smallest_first(&self) -> Result<SmallestFirst<T>, Error> {
        let (grammar, mut count) = (grammar_of(self)?, Count::default());
        if !grammar[START].is_usable() {
            return Err(no_value_known(grammar));
        }
        count.last = count.census.greatest_size(grammar, START);
        Ok(SmallestFirst {
            codec: self.clone(),
            stage: Stage::Counting(count),
            seen: BTreeSet::new(),
        })
    }
}

impl<T: Serialize + DeserializeOwned + Debug> Iterator for SmallestFirst<T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let Self { codec, stage, seen } = self;
        let grammar = grammar_of(codec).ok()?;
        // The error is that of a value which is accepted, but has no message.
        let mut new_value = |tree: &Tree| {
            let Ok(value) = grammar.build::<T>(&grammar.spell(START, tree)) else {
                return Ok(None);
            };
            let message = surviving_panics(|| identity(codec, &value))
                .unwrap_or_else(|| Err(Error::panicked()))?;
            Ok::<_, Error>(seen.insert(message).then_some(value))
        };
        if let Stage::Counting(count) = stage {
            while let Some(tree) = count.next(grammar) {
                match new_value(&tree) {
                    Ok(None) => {}
                    Ok(Some(value)) => {
                        (count.misses, count.empty_sizes) = (0, 0);
                        return Some(Ok(value));
                    }
                    Err(error) => count.doubt = Some(format!("one could not be encoded ({error})")),
                }
            }
            let gap = || {
                let report = report(codec.traced(), grammar, grammar, debug_text::<T>);
                // Whether a check leaves more than one value is for `doubt` to say.
                let mut gaps = report.gaps().iter();
                gaps.find(|gap| !gap.is_fixed_by_a_check()).map(ToString::to_string)
            };
            let doubt = gap().or_else(|| doubt(grammar)).or(count.doubt.take());
            *stage = doubt.map_or(Stage::Ended, |doubt| Stage::Drawing(doubt, 0));
        }
        let Stage::Drawing(doubt, draws) = stage else { return None };
        for _ in 0..MOST_REPEATS {
            *draws += 1;
            let tree = drawn(grammar, &draws.to_le_bytes(), codec.bounds.depth, 8, false);
            if let Ok(Some(value)) = tree.and_then(|tree| new_value(&tree)) {
                return Some(Ok(value));
            }
        }
        let message = format!(
            "no more values were found, but the type may have more: {doubt}; if these are enough, \
             end here with `map_while(Result::ok)`"
        );
        *stage = Stage::Ended;
        Some(Err(Error::new(ErrorKind::Refused, message)))
    }
}

impl<T: Serialize + DeserializeOwned + Debug> FusedIterator for SmallestFirst<T> {}

impl<T> Clone for SmallestFirst<T> {
    fn clone(&self) -> Self {
        Self { codec: self.codec.clone(), stage: self.stage.clone(), seen: self.seen.clone() }
    }
}

impl<T> Debug for SmallestFirst<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SmallestFirst").field("given", &self.seen.len()).finish_non_exhaustive()
    }
}
