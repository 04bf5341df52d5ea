//! Sending references through `Framed`.

use bytes::BytesMut;
use serde::{Deserialize, Serialize};
use tokio_util::codec::{Decoder, Encoder};

use super::tokio::{FrameCodec, Recovering};
use crate::ground::error::Error;

/// A [`FrameCodec`] or a [`Recovering`] that encodes `&Out` and not `Out`, so that one value can go
/// to many peers.
///
/// It is a type of its own because a `Framed` that is a sink of both would not know which `flush`
/// is meant.
#[derive(Clone, Debug)]
pub struct Borrowing<C>(C);

impl<In, Out> FrameCodec<In, Out> {
    /// Makes the codec take its outgoing values by reference.
    pub fn borrowing(self) -> Borrowing<Self> {
        Borrowing(self)
    }
}

impl<In, Out> Recovering<In, Out> {
    /// Makes the codec take its outgoing values by reference.
    pub fn borrowing(self) -> Borrowing<Self> {
        Borrowing(self)
    }
}

impl<'de, In, Out: Serialize + Deserialize<'de>> Encoder<&Out> for Borrowing<FrameCodec<In, Out>> {
    type Error = Error;

    fn encode(&mut self, value: &Out, buf: &mut BytesMut) -> Result<(), Error> {
        self.0.outgoing.put_frame(buf, value)
    }
}

impl<'de, In, Out: Serialize + Deserialize<'de>> Encoder<&Out> for Borrowing<Recovering<In, Out>> {
    type Error = Error;

    fn encode(&mut self, value: &Out, buf: &mut BytesMut) -> Result<(), Error> {
        self.0.0.outgoing.put_frame(buf, value)
    }
}

impl<C: Decoder> Decoder for Borrowing<C> {
    type Item = C::Item;
    type Error = C::Error;

    fn decode(&mut self, buf: &mut BytesMut) -> Result<Option<C::Item>, C::Error> {
        self.0.decode(buf)
    }

    fn decode_eof(&mut self, buf: &mut BytesMut) -> Result<Option<C::Item>, C::Error> {
        self.0.decode_eof(buf)
    }
}
