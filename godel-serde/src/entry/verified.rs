//! Encoding that relies on `PartialEq`, and not on what serde's calls show.

use alloc::format;
use alloc::vec::Vec;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::codec::Codec;
use crate::ground::error::{Error, ErrorKind};

/// [`to_bytes`](crate::to_bytes), but it decodes the message and refuses it unless the result is
/// equal to the value.
///
/// That catches what no format can see, such as a skipped field that holds something. A value that
/// is not equal to itself, as one with a NaN, is always refused.
///
/// ```
/// # use serde::{Deserialize, Serialize};
/// #[derive(PartialEq, Serialize, Deserialize)]
/// #[serde(untagged)]
/// enum Distance { Metres(u32), Feet(u32) }
///
/// assert!(godel_serde::to_bytes_verified(&Distance::Metres(3)).is_ok());
/// assert!(godel_serde::to_bytes_verified(&Distance::Feet(3)).is_err());
/// ```
pub fn to_bytes_verified<T: Serialize + DeserializeOwned + PartialEq>(
    value: &T,
) -> Result<Vec<u8>, Error> {
    Codec::cached()?.encode_verified(value)
}

impl<T: Serialize + DeserializeOwned + PartialEq> Codec<T> {
    /// See [`to_bytes_verified`].
    pub fn encode_verified(&self, value: &T) -> Result<Vec<u8>, Error> {
        let bytes = self.encode(value)?;
        let read = self.decode(&bytes).map_err(|error| match error.kind() {
            ErrorKind::Refused => error.restate(ErrorKind::Mismatch, |cause| {
                format!("the value breaks its own type's rules ({cause}); mend the value")
            }),
            _ => error,
        })?;
        match read == *value {
            true => Ok(bytes),
            false if !T::eq(value, value) => Err(Error::mismatch(
                "the value is not equal to itself, as with a NaN, so it cannot be verified; use \
                 `to_bytes`, which keeps a float's bits",
            )),
            false => Err(Error::mismatch(
                "the value would be read back as one that is not equal to it, since `Serialize` \
                 leaves something out or writes two values alike; have it write all that `PartialEq` \
                 compares",
            )),
        }
    }
}
