//! Changing a message by changing its value, for fuzzers.

#[cfg(feature = "libfuzzer")]
pub mod libfuzzer;
mod message;
mod mutation;
mod natural;
#[cfg(feature = "libfuzzer")]
mod operands;

use alloc::vec::Vec;

use serde::de::DeserializeOwned;

use self::mutation::{Change, Mutation};
use super::lesson::Watched;
use crate::Codec;
use crate::ground::error::{Error, Result};
use crate::learning::trace::surviving_panics;

/// The message of a value that differs a little from this message's.
///
/// It changes one leaf or one variant, or it inserts, drops, copies, swaps or nests parts. The
/// result decodes as a `T`, has at most `max_len` bytes, and depends on the arguments alone. A
/// message that is too long shrinks, and one that the type refuses is repaired as in
/// [`sample`](crate::sample).
///
/// It fails if no accepted value is known, or none is found that is short enough.
///
/// ```
/// let message = godel_serde::to_bytes(&("a long word".to_owned(), 7u32))?;
/// let changed = godel_serde::mutate::<(String, u32)>(&message, 4096, 1)?;
/// let (word, number): (String, u32) = godel_serde::from_bytes(&changed)?;
/// assert!(word != "a long word" || number != 7);
/// # Ok::<(), godel_serde::Error>(())
/// ```
pub fn mutate<T: DeserializeOwned>(
    message: &[u8],
    max_len: usize,
    seed: u64,
) -> Result<Vec<u8>, Error> {
    Codec::<T>::cached()?.mutate(message, max_len, seed)
}

/// The message of this message's value, with a part of the other's put in. See [`mutate`].
pub fn crossover<T: DeserializeOwned>(
    message: &[u8],
    other: &[u8],
    max_len: usize,
    seed: u64,
) -> Result<Vec<u8>, Error> {
    Codec::<T>::cached()?.crossover(message, other, max_len, seed)
}

impl<T: DeserializeOwned> Codec<T> {
    /// See [`mutate`].
    pub fn mutate(&self, message: &[u8], max_len: usize, seed: u64) -> Result<Vec<u8>, Error> {
        self.changed(message, Change::Part(None), max_len, seed)
    }

    /// [`mutate`], with a fuzzer's own mutator for leaves, so that its dictionaries work.
    ///
    /// `leaf` is called as `LLVMFuzzerMutate` is: with a buffer, the length of the leaf at its start
    /// and the most that it may grow to. It returns the new length. A number is in little-endian
    /// bytes, a string in UTF-8, and a list or an array of `u8` is one leaf.
    pub fn mutate_with(
        &self,
        message: &[u8],
        max_len: usize,
        seed: u64,
        mut leaf: impl FnMut(&mut [u8], usize, usize) -> usize,
    ) -> Result<Vec<u8>, Error> {
        self.changed(message, Change::Part(Some(&mut leaf)), max_len, seed)
    }

    /// See [`crossover`].
    pub fn crossover(
        &self,
        message: &[u8],
        other: &[u8],
        max_len: usize,
        seed: u64,
    ) -> Result<Vec<u8>, Error> {
        let other = self.mutation(Watched::default(), max_len, seed)?.read(other)?;
        self.changed(message, Change::Cross(&other), max_len, seed)
    }

    fn mutation(&self, watched: Watched, max_len: usize, seed: u64) -> Result<Mutation<'_>> {
        Ok(Mutation::new(self.grammar(watched)?, self.traced(), self.bounds, max_len, seed))
    }

    fn accepted(&self, message: &[u8]) -> Option<T> {
        surviving_panics(|| self.decode(message).ok())?
    }

    fn changed(
        &self,
        message: &[u8],
        change: Change<'_>,
        max_len: usize,
        seed: u64,
    ) -> Result<Vec<u8>> {
        let mut mutation = self.mutation(Watched::default(), max_len, seed)?;
        let tree = mutation.read(message)?;
        Ok(mutation.run(message, tree, change, &mut |new| self.accepted(new).is_some())?.0)
    }
}
