//! One message in a writer or a reader, with no frame.

use alloc::vec::Vec;
use std::io::{Read, Write};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::codec::Codec;
use crate::ground::error::Error;

/// Writes the message of [`to_bytes`](crate::to_bytes), and does not flush.
///
/// A message does not say where it ends, so it must be all that the writer gets; for several, use
/// [`frame`](crate::frame). It is made in memory first, and nothing is written if that fails.
///
/// ```
/// let mut file = Vec::new();
/// godel_serde::to_writer(&mut file, &vec![1u32, 2, 3])?;
/// assert_eq!(godel_serde::from_reader::<Vec<u32>>(&file[..])?, [1, 2, 3]);
/// # Ok::<(), std::io::Error>(())
/// ```
pub fn to_writer<'de, T: Serialize + Deserialize<'de>>(
    writer: impl Write,
    value: &T,
) -> Result<(), Error> {
    Codec::cached()?.encode_to_writer(writer, value)
}

/// Reads to the end of the input, and decodes that as one message.
///
/// The input may have 16 MiB, and the value may take 1 GiB. [`Codec::with_size_limit`] and
/// [`Codec::with_memory_limit`] change that.
pub fn from_reader<T: DeserializeOwned>(reader: impl Read) -> Result<T, Error> {
    Codec::cached()?.decode_from_reader(reader)
}

impl<'de, T: Serialize + Deserialize<'de>> Codec<T> {
    /// See [`to_writer`].
    pub fn encode_to_writer(&self, mut writer: impl Write, value: &T) -> Result<(), Error> {
        Ok(writer.write_all(&self.encode(value)?)?)
    }
}

impl<T: DeserializeOwned> Codec<T> {
    /// See [`from_reader`].
    pub fn decode_from_reader(&self, reader: impl Read) -> Result<T, Error> {
        let mut message = Vec::new();
        reader.take((self.size_limit.0 as u64).saturating_add(1)).read_to_end(&mut message)?;
        self.size_limit.check(message.len())?;
        let mut guarded = self.clone();
        guarded.bounds = self.bounds.guarded();
        guarded.decode(&message)
    }
}
