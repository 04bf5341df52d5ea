//! Values from bytes for types that refuse some of their shape.

#[cfg(feature = "arbitrary")]
mod arbitrary;
mod entropy;
mod nearby;
mod repair;

use alloc::sync::Arc;
use alloc::vec::Vec;

use godel_format::wire::with_number;
use serde::Serialize;
use serde::de::DeserializeOwned;

#[cfg(feature = "arbitrary")]
pub use self::arbitrary::Sampled;
pub(crate) use self::entropy::Entropy;
use self::repair::Repairer;
use crate::ground::error::{Error, ErrorKind, Result};
use crate::learning::trace::{OwnSamples, Samples, Subject, build};
use crate::shape::ROOT;
use crate::shape::Tree;
use crate::{Codec, any};

/// A valid value from any bytes, for fuzzers and random tests.
///
/// This equals [`from_bytes`](crate::from_bytes) wherever that succeeds, so a value's message is a
/// corpus seed, and a crash file reads back as a value. Where the type refuses a part, that part
/// alone is replaced by one that it accepts. The same bytes always give the same value.
///
/// It fails only where no accepted value is known; [`Codec::with_sample`] supplies one.
///
/// ```
/// use std::ffi::CString;
///
/// // Most byte strings are no `CString`, since they hold a zero.
/// let bytes = godel_serde::to_bytes(&(7u8, b"a\0b".to_vec()))?;
/// assert!(godel_serde::from_bytes::<(u8, CString)>(&bytes).is_err());
/// let (number, text): (u8, CString) = godel_serde::sample(&bytes)?;
/// assert_eq!((number, text.count_bytes()), (7, 3));
/// # Ok::<(), godel_serde::Error>(())
/// ```
#[inline]
pub fn sample<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Error> {
    Codec::cached()?.sample(bytes)
}

impl<T: DeserializeOwned> Codec<T> {
    /// Adds a value to fall back on, in sampling, wherever a type accepts it. With several, the
    /// input chooses among them. Messages are not affected.
    pub fn with_sample<S: Serialize + DeserializeOwned>(
        mut self,
        sample: &S,
    ) -> Result<Self, Error> {
        let own = Codec::<S>::cached()?;
        let typed = with_number(&own.encode(sample)?, |reader| own.read_tree(reader))?;
        let described = Tree::any(any::from_bytes(&any::to_bytes(sample)?)?);
        let mut given = self.own_samples.take().map_or(Vec::new(), |own| own.given.clone());
        given.push([typed, described]);
        let found = Samples::complete(Subject::of::<T>(), &self.traced().graph, &given);
        self.own_samples = Some(Arc::new(OwnSamples { given, found }));
        Ok(self)
    }

    /// See [`sample`].
    #[inline]
    pub fn sample(&self, bytes: &[u8]) -> Result<T, Error> {
        self.decode(bytes).or_else(|_| self.sample_with_repairs(bytes))
    }

    #[inline(never)]
    fn sample_with_repairs(&self, bytes: &[u8]) -> Result<T> {
        // Less input is less to expand, and none is within any budget.
        let mut len = bytes.len();
        let tree = loop {
            match with_number(&bytes[..len], |reader| self.read_tree(reader)) {
                Err(error) if error.kind() == ErrorKind::Limit && len > 0 => len /= 2,
                tree => break tree?,
            }
        };
        build(&self.traced().graph, &self.repaired(tree, Entropy::new(bytes))?)
    }

    pub(crate) fn samples(&self) -> &Samples {
        let found = || self.traced().samples();
        self.own_samples.as_ref().map_or_else(found, |own| &own.found)
    }

    pub(crate) fn repaired(&self, mut tree: Tree, entropy: Entropy<'_>) -> Result<Tree> {
        let (graph, samples) = (&self.traced().graph, self.samples());
        let mut repairer = Repairer { subject: Subject::of::<T>(), graph, samples, entropy };
        repairer.repair(ROOT, &mut tree).map(|()| tree)
    }
}
