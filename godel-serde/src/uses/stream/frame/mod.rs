//! Byte frames: a short length, then a message.
//!
//! The length takes one byte up to 127, two up to 16,511 and three up to 2,113,663. A message may
//! have 16 MiB; [`Codec`] has each function here as a method, with limits of your choice.
//!
//! | Frames in | Out | In | Feature |
//! |---|---|---|---|
//! | a `Vec` or slice | [`encode`] | [`decode`] | |
//! | `std::io` | `write` | `read` | `std` |
//! | `BufMut` and `Buf` | `put` | `get` | `bytes` |
//! | `Framed` | `FrameCodec` | `FrameCodec` | `tokio` |
//!
//! Before the first frame, ends that must have the same types exchange fingerprints. Ends whose types
//! may differ exchange schemas, and each reads by the other's: [`Schema`] has the readers above as
//! methods too.
//!
//! A `pack::Stream` has them as well, and is a codec for `Framed`.
//!
//! A reader that meets a value which its type refuses, or which is over the budget, has consumed
//! that frame and can go on with the next.

#[cfg(feature = "tokio")]
mod borrowing;
#[cfg(feature = "bytes")]
mod buf;
#[cfg(feature = "std")]
mod io;
mod length;
#[cfg(feature = "pack")]
mod packed;
#[cfg(feature = "tokio")]
mod tokio;

use alloc::vec::Vec;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[cfg(feature = "tokio")]
pub use self::borrowing::Borrowing;
#[cfg(feature = "bytes")]
pub use self::buf::{get, put};
#[cfg(feature = "std")]
pub use self::io::{check_fingerprint, read, read_schema, write, write_fingerprint, write_schema};
use self::length::Length;
#[cfg(feature = "tokio")]
pub use self::tokio::{FrameCodec, Recovering};
use crate::ground::error::{Error, Result};
use crate::ground::limits::SizeLimit;
use crate::{Codec, Schema};

/// Appends a value's frame to `out`, which is unchanged after an error.
pub fn encode<'de, T: Serialize + Deserialize<'de>>(
    out: &mut Vec<u8>,
    value: &T,
) -> Result<(), Error> {
    Codec::cached()?.encode_frame(out, value)
}

/// Takes a frame off the front of `input`; `None` if it is empty.
///
/// A frame that is cut short gives [`Incomplete`](crate::ErrorKind::Incomplete) and stays in
/// `input`, so you can try again with more.
///
/// ```
/// use godel_serde::frame;
///
/// let mut bytes = Vec::new();
/// frame::encode(&mut bytes, &300u32)?;
/// let mut input = &bytes[..];
/// assert_eq!(frame::decode::<u32>(&mut input)?, Some(300));
/// assert_eq!(frame::decode::<u32>(&mut input)?, None);
/// # Ok::<(), godel_serde::Error>(())
/// ```
pub fn decode<T: DeserializeOwned>(input: &mut &[u8]) -> Result<Option<T>, Error> {
    Codec::cached()?.decode_frame(input)
}

impl<'de, T: Serialize + Deserialize<'de>> Codec<T> {
    /// See [`frame::encode`](encode).
    pub fn encode_frame(&self, out: &mut Vec<u8>, value: &T) -> Result<(), Error> {
        self.frame_with(out, |out| self.encode_into(value, out))
    }

    /// Appends the frame of the message that `append` appends.
    fn frame_with(
        &self,
        out: &mut Vec<u8>,
        append: impl FnOnce(&mut Vec<u8>) -> Result<()>,
    ) -> Result<()> {
        /// Cuts the buffer back unless the frame is whole, also after a panic.
        struct Unfinished<'a>(&'a mut Vec<u8>, usize);

        impl Drop for Unfinished<'_> {
            fn drop(&mut self) {
                self.0.truncate(self.1);
            }
        }

        let start = out.len();
        let frame = Unfinished(out, start);
        // Room for the shortest length, so that a short message need not move.
        frame.0.push(0);
        append(frame.0)?;
        length::fill_in(frame.0, start, self.size_limit).map(|()| core::mem::forget(frame))
    }
}

impl<T: DeserializeOwned> Codec<T> {
    /// See [`frame::decode`](decode).
    pub fn decode_frame(&self, input: &mut &[u8]) -> Result<Option<T>, Error> {
        take_message(input, self.size_limit)?.map(|message| self.decode(message)).transpose()
    }
}

impl Schema {
    /// [`frame::decode`](decode) for a frame that was written under this schema.
    pub fn decode_frame<T: DeserializeOwned>(&self, input: &mut &[u8]) -> Result<Option<T>, Error> {
        take_message(input, self.size_limit)?.map(|message| self.decode(message)).transpose()
    }
}

#[inline]
fn take_message<'a>(input: &mut &'a [u8], limit: SizeLimit) -> Result<Option<&'a [u8]>> {
    let length = Length::of(*input, limit)?;
    if input.is_empty() {
        return Ok(None);
    }
    if !length.is_whole_in(input.len()) {
        return Err(length.cut_after(input.len()));
    }
    let message;
    (message, *input) = input[length.width..].split_at(length.message);
    Ok(Some(message))
}
