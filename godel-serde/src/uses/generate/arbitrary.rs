//! Sampled values for the `arbitrary` crate.

use core::ops::{Deref, DerefMut};

use arbitrary::{Arbitrary, Unstructured};
use serde::de::DeserializeOwned;

/// Makes any `Deserialize` type [`Arbitrary`], through [`sample`](crate::sample).
///
/// Alone in a fuzz target it takes the whole input, so [`to_bytes`](crate::to_bytes) of a value is
/// a corpus seed. As a field beside others it takes a share.
///
/// ```
/// use arbitrary::{Arbitrary, Unstructured};
/// use godel_serde::Sampled;
///
/// let seed = godel_serde::to_bytes(&vec![Some(1u8), None])?;
/// let Sampled(value) = Sampled::<Vec<Option<u8>>>::arbitrary_take_rest(Unstructured::new(&seed))?;
/// assert_eq!(value, [Some(1), None]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sampled<T>(pub T);

impl<T: DeserializeOwned> Sampled<T> {
    fn from_input(bytes: &[u8]) -> arbitrary::Result<Self> {
        crate::sample(bytes).map(Self).map_err(|_| arbitrary::Error::IncorrectFormat)
    }
}

impl<'a, T: DeserializeOwned> Arbitrary<'a> for Sampled<T> {
    fn arbitrary(input: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        Self::from_input(input.arbitrary()?)
    }

    fn arbitrary_take_rest(input: Unstructured<'a>) -> arbitrary::Result<Self> {
        Self::from_input(input.take_rest())
    }
}

impl<T> Deref for Sampled<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Sampled<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
