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
/// the buffer does not show all its chunks there, that can be an [`Io`](ErrorKind::Io) error.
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
    decode: impl FnOnce(&[u8]) -> Result<T>,
) -> Result<Option<Result<T>>> {
    let Some(length) = take_length(buf, limit)? else { return Ok(None) };
    Ok(Some(match buf.chunk().get(..length.message) {
        Some(message) => {
            let value = decode(message);
            buf.advance(length.message);
            value
        }
        None => decode(&buf.copy_to_bytes(length.message)),
    }))
}

/// Takes a length if all of its frame is there.
fn take_length(buf: &mut (impl Buf + ?Sized), limit: SizeLimit) -> Result<Option<Length>> {
    let (first, available) = (Length::of(buf.chunk(), limit)?, buf.remaining());
    if first.is_complete {
        return Ok(first.is_whole_in(available).then(|| buf.advance(first.width)).map(|()| first));
    }
    let (shown, is_all) = show_chunks(buf, limit);
    if !shown.as_ref().is_ok_and(|length| length.is_whole_in(available)) {
        // An incomplete length is a lower bound, which may show that the frame is not whole yet.
        return match is_all {
            true => shown.map(|_| None),
            false if first.message >= available - first.width => Ok(None),
            false => Err(hidden_length()),
        };
    }
    // What is shown may have gaps, so the bytes that count are those that come out.
    let mut length = Length::default();
    while !length.is_complete && buf.has_remaining() {
        length.push(buf.get_u8(), limit)?;
    }
    length.is_whole_in(available).then_some(Some(length)).ok_or_else(hidden_length)
}

/// The length that the buffer's chunks spell, and whether it shows them all.
#[cfg(feature = "std")]
fn show_chunks(buf: &(impl Buf + ?Sized), limit: SizeLimit) -> (Result<Length>, bool) {
    let mut chunks = smallvec::SmallVec::<[_; 16]>::from_elem(std::io::IoSlice::new(&[]), 16);
    loop {
        let count = buf.chunks_vectored(&mut chunks);
        let length = Length::of(chunks[..count].iter().flat_map(|chunk| chunk.iter()), limit);
        let is_whole = length.as_ref().is_ok_and(|length| length.is_whole_in(buf.remaining()));
        if count < chunks.len() || count >= buf.remaining() || is_whole {
            let shown: usize = chunks[..count].iter().map(|chunk| chunk.len()).sum();
            return (length, shown == buf.remaining());
        }
        chunks.resize(4 * count, std::io::IoSlice::new(&[]));
    }
}

#[cfg(not(feature = "std"))]
fn show_chunks(buf: &(impl Buf + ?Sized), limit: SizeLimit) -> (Result<Length>, bool) {
    (Length::of(buf.chunk(), limit), buf.chunk().len() == buf.remaining())
}

#[cold]
fn hidden_length() -> Error {
    Error::new(
        ErrorKind::Io,
        "a frame's length goes on in a chunk that the buffer does not show; use a contiguous \
         buffer, such as `BytesMut`",
    )
}
