//! Frames over `bytes::{Buf, BufMut}`.

use alloc::vec::Vec;

use bytes::{Buf, BufMut};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::length::Length;
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::limits::{SizeLimit, no_room};
use crate::{Codec, Schema};

/// Puts a value's frame in `buf`, which is unchanged after an error.
pub fn put<'de, T: Serialize + Deserialize<'de>>(
    buf: &mut (impl BufMut + ?Sized),
    value: &T,
) -> Result<(), Error> {
    Codec::cached()?.put_frame(buf, value)
}

/// Takes a frame from `buf`. Until one is whole it gives `None` and consumes nothing.
///
/// A length that straddles two chunks is read through `Buf::chunks_vectored`. Without `std`, or if
/// the buffer shows only one chunk there, that is an [`Io`](ErrorKind::Io) error.
///
/// ```
/// use godel_serde::frame;
///
/// let mut sent = Vec::new();
/// frame::put(&mut sent, &"hello".to_owned())?;
/// let mut received = bytes::BytesMut::from(&sent[..3]);
/// assert_eq!(frame::get::<String>(&mut received)?, None);
/// received.extend_from_slice(&sent[3..]);
/// assert_eq!(frame::get::<String>(&mut received)?, Some("hello".into()));
/// # Ok::<(), godel_serde::Error>(())
/// ```
pub fn get<T: DeserializeOwned>(buf: &mut (impl Buf + ?Sized)) -> Result<Option<T>, Error> {
    Codec::cached()?.get_frame(buf)
}

impl<'de, T: Serialize + Deserialize<'de>> Codec<T> {
    /// See [`frame::put`](put).
    pub fn put_frame(&self, buf: &mut (impl BufMut + ?Sized), value: &T) -> Result<(), Error> {
        let mut frame = Vec::new();
        self.encode_frame(&mut frame, value)?;
        let (needed, room) = (frame.len(), buf.remaining_mut());
        if needed > room {
            return Err(no_room(needed, room));
        }
        buf.put_slice(&frame);
        Ok(())
    }
}

impl<T: DeserializeOwned> Codec<T> {
    /// See [`frame::get`](get).
    pub fn get_frame(&self, buf: &mut (impl Buf + ?Sized)) -> Result<Option<T>, Error> {
        next_frame(buf, self.size_limit, |message| self.decode(message))?.transpose()
    }
}

impl Schema {
    /// [`frame::get`](get) for a frame that was written under this schema.
    pub fn get_frame<T: DeserializeOwned>(
        &self,
        buf: &mut (impl Buf + ?Sized),
    ) -> Result<Option<T>, Error> {
        next_frame(buf, self.size_limit, |message| self.decode(message))?.transpose()
    }
}

/// The outer error is the stream's; the inner one is of a frame that was consumed.
pub(super) fn next_frame<T>(
    buf: &mut (impl Buf + ?Sized),
    limit: SizeLimit,
    decode: impl Fn(&[u8]) -> Result<T>,
) -> Result<Option<Result<T>>> {
    let length = peek_length(buf, limit)?;
    if !length.is_whole_in(buf.remaining()) {
        return Ok(None);
    }
    buf.advance(length.width);
    Ok(Some(match buf.chunk().get(..length.message) {
        Some(message) => {
            let value = decode(message);
            buf.advance(length.message);
            value
        }
        None => decode(&buf.copy_to_bytes(length.message)),
    }))
}

fn peek_length(buf: &(impl Buf + ?Sized), limit: SizeLimit) -> Result<Length> {
    let length = Length::of(buf.chunk(), limit)?;
    #[cfg(feature = "std")]
    let length = if length.is_complete {
        length
    } else {
        // More chunks than any length has bytes.
        let mut chunks = [std::io::IoSlice::new(&[]); 16];
        let count = buf.chunks_vectored(&mut chunks);
        Length::of(chunks[..count].iter().flat_map(|chunk| chunk.iter()), limit)?
    };
    // An incomplete length is a lower bound, which may show that the frame is not whole yet.
    if length.is_complete || length.message >= buf.remaining() - length.width {
        return Ok(length);
    }
    Err(Error::new(
        ErrorKind::Io,
        "a frame's length goes on in a chunk that the buffer does not show; use a contiguous \
         buffer, such as `BytesMut`",
    ))
}
