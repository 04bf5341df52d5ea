//! Frames, fingerprints and schemas over `std::io`.

use alloc::format;
use alloc::vec::Vec;
use std::io::{self, Read, Write};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::length::{Length, cut_short};
use crate::ground::error::{Error, Result};
use crate::ground::limits::SizeLimit;
use crate::{Codec, Fingerprint, Schema};

/// What a length is trusted for. Past this, the buffer at most doubles what has come.
const FIRST_READ: usize = 8 << 10;

/// Writes a value's frame, and does not flush.
///
/// Nothing is written if the value does not encode or is over the size limit.
pub fn write<'de, T: Serialize + Deserialize<'de>>(
    writer: &mut (impl Write + ?Sized),
    value: &T,
) -> Result<(), Error> {
    Codec::cached()?.write_frame(writer, value)
}

/// Reads one frame and not a byte more; `None` is a clean end between frames.
///
/// The length is read byte by byte, so give a file or a socket a [`BufReader`](io::BufReader).
/// After [`Io`](crate::ErrorKind::Io), which includes a timeout, and after
/// [`TooLong`](crate::ErrorKind::TooLong), the reader may stand inside a frame: stop reading.
///
/// ```
/// use godel_serde::frame;
///
/// let mut file = Vec::new();
/// frame::write(&mut file, &(7u8, "seven".to_owned()))?;
/// let mut reader = &file[..];
/// assert_eq!(frame::read::<(u8, String)>(&mut reader)?, Some((7, "seven".into())));
/// assert_eq!(frame::read::<(u8, String)>(&mut reader)?, None);
/// # Ok::<(), godel_serde::Error>(())
/// ```
pub fn read<T: DeserializeOwned>(reader: &mut (impl Read + ?Sized)) -> Result<Option<T>, Error> {
    Codec::cached()?.read_frame(reader)
}

/// Writes the 16 bytes of the [`Fingerprint`] of `T`, and flushes, as the other end waits for them.
pub fn write_fingerprint<'de, T: Deserialize<'de>>(
    writer: &mut (impl Write + ?Sized),
) -> Result<(), Error> {
    Codec::<T>::cached()?.write_fingerprint(writer)
}

/// Reads a [`Fingerprint`], and fails unless it is that of `T`.
pub fn check_fingerprint<'de, T: Deserialize<'de>>(
    reader: &mut (impl Read + ?Sized),
) -> Result<(), Error> {
    Codec::<T>::cached()?.check_fingerprint(reader)
}

/// Writes the bytes of the [`Schema`] of `T`, and flushes, as the other end waits for them.
pub fn write_schema<'de, T: Serialize + Deserialize<'de>>(
    writer: &mut (impl Write + ?Sized),
) -> Result<(), Error> {
    Codec::<T>::cached()?.write_schema(writer)
}

/// Reads a [`Schema`] and not a byte more. Read the frames after it with its
/// [`read_frame`](Schema::read_frame).
///
/// ```
/// use godel_serde::frame;
///
/// let mut wire = Vec::new();
/// frame::write_schema::<u8>(&mut wire)?;
/// frame::write(&mut wire, &7u8)?;
///
/// let mut reader = &wire[..];
/// let theirs = frame::read_schema(&mut reader)?;
/// assert_eq!(theirs.read_frame::<Option<u64>>(&mut reader)?, Some(Some(7)));
/// # Ok::<(), godel_serde::Error>(())
/// ```
pub fn read_schema(reader: &mut (impl Read + ?Sized)) -> Result<Schema, Error> {
    let mut bytes = Vec::new();
    while let lacking @ 1.. = Schema::lacks(&bytes)? {
        if Read::take(&mut *reader, lacking).read_to_end(&mut bytes)? == 0 {
            break;
        }
    }
    Schema::from_bytes(&bytes)
}

impl<'de, T: Serialize + Deserialize<'de>> Codec<T> {
    /// See [`frame::write`](write()).
    pub fn write_frame(&self, writer: &mut (impl Write + ?Sized), value: &T) -> Result<(), Error> {
        let mut frame = Vec::new();
        self.encode_frame(&mut frame, value)?;
        Ok(writer.write_all(&frame)?)
    }

    /// Writes the frame of a [stand-in](Self::encode_as). With a `Codec<Value>` that is a
    /// self-describing frame of anything that is `Serialize`.
    pub fn write_frame_as<V: Serialize + ?Sized>(
        &self,
        writer: &mut (impl Write + ?Sized),
        value: &V,
    ) -> Result<(), Error> {
        let mut frame = Vec::new();
        self.frame_with(&mut frame, |out| self.encode_as_into(value, out))?;
        Ok(writer.write_all(&frame)?)
    }
}

impl<T: DeserializeOwned> Codec<T> {
    /// See [`frame::read`](read).
    pub fn read_frame(&self, reader: &mut (impl Read + ?Sized)) -> Result<Option<T>, Error> {
        self.read_frame_undecoded(reader)?.map(|message| self.decode(&message)).transpose()
    }
}

impl<T> Codec<T> {
    /// Reads a frame and gives its message, for [`decode_strict`](Self::decode_strict),
    /// [`decode_borrowed`](Self::decode_borrowed) or [`any::from_bytes`](crate::any::from_bytes).
    pub fn read_frame_undecoded(
        &self,
        reader: &mut (impl Read + ?Sized),
    ) -> Result<Option<Vec<u8>>, Error> {
        read_message(reader, self.size_limit)
    }

    /// See [`frame::write_fingerprint`](write_fingerprint).
    pub fn write_fingerprint(&self, writer: &mut (impl Write + ?Sized)) -> Result<(), Error> {
        writer.write_all(&self.fingerprint().to_bytes())?;
        Ok(writer.flush()?)
    }

    /// See [`frame::check_fingerprint`](check_fingerprint).
    pub fn check_fingerprint(&self, reader: &mut (impl Read + ?Sized)) -> Result<(), Error> {
        let mut bytes = [0; size_of::<Fingerprint>()];
        let came = fill(reader, &mut bytes)?;
        self.check_received(&bytes[..came])
    }

    /// Checks what came of a fingerprint before the input ended.
    pub(super) fn check_received(&self, bytes: &[u8]) -> Result<()> {
        let cut = |_| cut_short(&format!("the fingerprint, after {} of 16 bytes", bytes.len()));
        self.fingerprint().check(Fingerprint::from_bytes(bytes.try_into().map_err(cut)?))
    }
}

impl<'de, T: Serialize + Deserialize<'de>> Codec<T> {
    /// See [`frame::write_schema`](write_schema).
    pub fn write_schema(&self, writer: &mut (impl Write + ?Sized)) -> Result<(), Error> {
        writer.write_all(&self.schema()?.to_bytes())?;
        Ok(writer.flush()?)
    }
}

impl Schema {
    /// [`frame::read`](read) for a frame that was written under this schema.
    pub fn read_frame<T: DeserializeOwned>(
        &self,
        reader: &mut (impl Read + ?Sized),
    ) -> Result<Option<T>, Error> {
        read_message(reader, self.size_limit)?.map(|message| self.decode(&message)).transpose()
    }
}

pub(super) fn read_message(
    reader: &mut (impl Read + ?Sized),
    limit: SizeLimit,
) -> Result<Option<Vec<u8>>> {
    let mut length = Length::default();
    while !length.is_complete {
        let mut byte = [0];
        match fill(reader, &mut byte)? {
            0 if length.width == 0 => return Ok(None),
            0 => return Err(length.cut_after(length.width)),
            _ => length.push(byte[0], limit)?,
        }
    }
    let mut message = Vec::new();
    while message.len() < length.message {
        let start = message.len();
        let step = start.max(FIRST_READ).min(length.message - start);
        message.resize(start + step, 0);
        let came = fill(reader, &mut message[start..])?;
        if came < step {
            return Err(length.cut_after(length.width + start + came));
        }
    }
    Ok(Some(message))
}

/// Reads until `buffer` is full or the input ends, and says how many bytes came.
fn fill(reader: &mut (impl Read + ?Sized), buffer: &mut [u8]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match reader.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(came) => filled += came,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(filled)
}
