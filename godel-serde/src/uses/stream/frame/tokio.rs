//! Frames for `tokio_util::codec`.

use alloc::vec::Vec;
use core::fmt;
use core::future::poll_fn;
use core::pin::pin;
use core::task::Poll;

use bytes::BytesMut;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio_util::codec::{Decoder, Encoder};

use super::buf::next_frame;
use super::length::Length;
use crate::ground::error::{Error, Result};
use crate::{Codec, Fingerprint, Schema};

/// A [`Decoder`] of `In` and an [`Encoder`] of `Out`, for [`Framed`](tokio_util::codec::Framed).
///
/// `Framed` ends its stream at any error. To go on past a value that `In` refuses, use
/// [`recovering`](Self::recovering).
pub struct FrameCodec<In, Out = In> {
    incoming: Codec<In>,
    pub(super) outgoing: Codec<Out>,
    /// Under which the other end writes, if it has said.
    theirs: Option<Schema>,
}

impl<'de, In: DeserializeOwned, Out: Deserialize<'de>> FrameCodec<In, Out> {
    /// With the default limits.
    pub fn new() -> Result<Self, Error> {
        Ok(Self::from_codecs(Codec::cached()?, Codec::cached()?))
    }
}

impl<'de, In, Out: Serialize + Deserialize<'de>> FrameCodec<In, Out> {
    /// Writes the [`Schema`] of `Out`, and flushes. Call it before the first frame.
    pub async fn write_schema(
        &self,
        writer: &mut (impl AsyncWrite + Unpin + ?Sized),
    ) -> Result<(), Error> {
        send(writer, self.outgoing.schema()?.to_bytes()).await
    }

    /// [`write_schema`](Self::write_schema) and [`read_schema`](Self::read_schema) at once, so that
    /// neither end waits for the other, however large the schemas are.
    pub async fn exchange_schemas(
        &mut self,
        connection: &mut (impl AsyncRead + AsyncWrite + Unpin + ?Sized),
    ) -> Result<Schema, Error> {
        let (mut reader, mut writer) = tokio::io::split(connection);
        let mut sending = pin!(send(&mut writer, self.outgoing.schema()?.to_bytes()));
        let mut receiving = pin!(self.read_schema(&mut reader));
        let (mut is_sent, mut theirs) = (false, None);
        poll_fn(|context| {
            is_sent = is_sent || sending.as_mut().poll(context)?.is_ready();
            if theirs.is_none()
                && let Poll::Ready(schema) = receiving.as_mut().poll(context)?
            {
                theirs = Some(schema);
            }
            theirs.take_if(|_| is_sent).map_or(Poll::Pending, |schema| Poll::Ready(Ok(schema)))
        })
        .await
    }
}

async fn send(writer: &mut (impl AsyncWrite + Unpin + ?Sized), bytes: Vec<u8>) -> Result<()> {
    writer.write_all(&bytes).await?;
    Ok(writer.flush().await?)
}

impl<In: DeserializeOwned, Out> FrameCodec<In, Out> {
    fn next_frame(&self, buf: &mut BytesMut) -> Result<Option<Result<In>>> {
        next_frame(buf, self.incoming.size_limit, |message| match &self.theirs {
            Some(schema) => schema.decode(message),
            None => self.incoming.decode(message),
        })
    }
}

impl<In, Out> FrameCodec<In, Out> {
    /// With the limits of these codecs.
    pub fn from_codecs(incoming: Codec<In>, outgoing: Codec<Out>) -> Self {
        Self { incoming, outgoing, theirs: None }
    }

    /// Writes the [`Fingerprint`] of `Out`, and flushes. Call it before the first frame.
    pub async fn write_fingerprint(
        &self,
        writer: &mut (impl AsyncWrite + Unpin + ?Sized),
    ) -> Result<(), Error> {
        send(writer, self.outgoing.fingerprint().to_bytes().into()).await
    }

    /// Reads a [`Fingerprint`], and fails unless it is that of `In`. Call it before the reader goes
    /// into a `Framed`, and after [`write_fingerprint`](Self::write_fingerprint), lest both ends
    /// wait. If it is cancelled, the bytes that it has read are lost.
    pub async fn check_fingerprint(
        &self,
        reader: &mut (impl AsyncRead + Unpin + ?Sized),
    ) -> Result<(), Error> {
        let mut bytes = Vec::new();
        reader.take(size_of::<Fingerprint>() as u64).read_to_end(&mut bytes).await?;
        self.incoming.check_received(&bytes)
    }

    /// Reads a [`Schema`], by which it then reads each frame as an `In`, within the limits of the
    /// incoming codec. Call it before the reader goes into a `Framed`. If it is cancelled, the bytes
    /// that it has read are lost.
    pub async fn read_schema(
        &mut self,
        reader: &mut (impl AsyncRead + Unpin + ?Sized),
    ) -> Result<Schema, Error> {
        let mut bytes = Vec::new();
        while let lacking @ 1.. = Schema::lacks(&bytes)? {
            if reader.take(lacking).read_to_end(&mut bytes).await? == 0 {
                break;
            }
        }
        let schema = Schema::from_bytes(&bytes)?.with_limits_of(&self.incoming);
        Ok(self.theirs.insert(schema).clone())
    }

    /// Makes each item a `Result`, so that a frame which does not decode leaves the stream open.
    pub fn recovering(self) -> Recovering<In, Out> {
        Recovering(self)
    }

    /// Refuses the part of a frame that is left when the input has ended.
    fn or_clean_end<Item>(&self, item: Option<Item>, rest: &[u8]) -> Result<Option<Item>> {
        if item.is_none() && !rest.is_empty() {
            return Err(Length::of(rest, self.incoming.size_limit)?.cut_after(rest.len()));
        }
        Ok(item)
    }
}

impl<'de, In, Out: Serialize + Deserialize<'de>> Encoder<Out> for FrameCodec<In, Out> {
    type Error = Error;

    fn encode(&mut self, value: Out, buf: &mut BytesMut) -> Result<(), Error> {
        self.outgoing.put_frame(buf, &value)
    }
}

impl<In: DeserializeOwned, Out> Decoder for FrameCodec<In, Out> {
    type Item = In;
    type Error = Error;

    fn decode(&mut self, buf: &mut BytesMut) -> Result<Option<In>, Error> {
        self.next_frame(buf)?.transpose()
    }

    fn decode_eof(&mut self, buf: &mut BytesMut) -> Result<Option<In>, Error> {
        self.decode(buf).and_then(|item| self.or_clean_end(item, buf))
    }
}

/// A [`FrameCodec`] whose items are `Result`s: an error in an item concerns that frame alone, and
/// an error of the stream ends it.
pub struct Recovering<In, Out = In>(pub(super) FrameCodec<In, Out>);

impl<'de, In, Out: Serialize + Deserialize<'de>> Encoder<Out> for Recovering<In, Out> {
    type Error = Error;

    fn encode(&mut self, value: Out, buf: &mut BytesMut) -> Result<(), Error> {
        self.0.encode(value, buf)
    }
}

impl<In: DeserializeOwned, Out> Decoder for Recovering<In, Out> {
    type Item = Result<In, Error>;
    type Error = Error;

    fn decode(&mut self, buf: &mut BytesMut) -> Result<Option<Self::Item>, Error> {
        self.0.next_frame(buf)
    }

    fn decode_eof(&mut self, buf: &mut BytesMut) -> Result<Option<Self::Item>, Error> {
        self.decode(buf).and_then(|item| self.0.or_clean_end(item, buf))
    }
}

// Derives would ask the same of `In` and `Out`.
impl<In, Out> Clone for FrameCodec<In, Out> {
    fn clone(&self) -> Self {
        let theirs = self.theirs.clone();
        Self { theirs, ..Self::from_codecs(self.incoming.clone(), self.outgoing.clone()) }
    }
}

impl<In, Out> Clone for Recovering<In, Out> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<In, Out> fmt::Debug for FrameCodec<In, Out> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut f = f.debug_struct("FrameCodec");
        f.field("incoming", &self.incoming).field("outgoing", &self.outgoing).finish()
    }
}

impl<In, Out> fmt::Debug for Recovering<In, Out> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Recovering").field(&self.0).finish()
    }
}
