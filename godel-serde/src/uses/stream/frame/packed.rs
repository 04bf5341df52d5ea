//! The frames of a packed stream.

use alloc::vec::Vec;
#[cfg(feature = "std")]
use std::io::{Read, Write};

#[cfg(feature = "bytes")]
use bytes::{Buf, BufMut};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{length, take_message};
use crate::entry::pack::Stream;
use crate::entry::schema::name_own_setter;
use crate::ground::error::{Error, Result};
use crate::ground::limits::no_room;

impl<'de, In, Out: Serialize + Deserialize<'de>> Stream<In, Out> {
    fn frame(&mut self, value: &Out, room: usize) -> Result<Vec<u8>> {
        let limit = self.outgoing.size_limit();
        self.encode_if(value, |mut frame| {
            frame.insert(0, 0);
            length::fill_in(&mut frame, 0, limit).map_err(name_own_setter)?;
            if frame.len() <= room { Ok(frame) } else { Err(no_room(frame.len(), room)) }
        })
    }

    /// See [`frame::encode`](super::encode).
    pub fn encode_frame(&mut self, out: &mut Vec<u8>, value: &Out) -> Result<(), Error> {
        self.frame(value, usize::MAX).map(|frame| out.extend_from_slice(&frame))
    }

    /// See [`frame::write`](super::write()). Once the writer has failed, the stream sends no more.
    #[cfg(feature = "std")]
    pub fn write_frame(
        &mut self,
        writer: &mut (impl Write + ?Sized),
        value: &Out,
    ) -> Result<(), Error> {
        let frame = self.frame(value, usize::MAX)?;
        Ok(writer.write_all(&frame).inspect_err(|_| self.outgoing.lose_step())?)
    }

    /// See [`frame::put`](super::put).
    #[cfg(feature = "bytes")]
    pub fn put_frame(
        &mut self,
        buf: &mut (impl BufMut + ?Sized),
        value: &Out,
    ) -> Result<(), Error> {
        self.frame(value, buf.remaining_mut()).map(|frame| buf.put_slice(&frame))
    }
}

impl<In: DeserializeOwned, Out> Stream<In, Out> {
    /// See [`frame::decode`](super::decode).
    pub fn decode_frame(&mut self, input: &mut &[u8]) -> Result<Option<In>, Error> {
        let message = take_message(input, self.incoming.size_limit()).map_err(name_own_setter)?;
        message.map(|message| self.decode(message)).transpose()
    }

    /// See [`frame::read`](super::read). Once a frame has begun and failed to come whole, the
    /// stream reads no more. A timeout between frames does no harm.
    #[cfg(feature = "std")]
    pub fn read_frame(&mut self, reader: &mut (impl Read + ?Sized)) -> Result<Option<In>, Error> {
        // What is left of this limit tells whether anything came.
        let mut reader = Read::take(reader, u64::MAX);
        let message = super::io::read_message(&mut reader, self.incoming.size_limit());
        if message.is_err() && reader.limit() < u64::MAX {
            self.incoming.lose_step();
        }
        message.map_err(name_own_setter)?.map(|message| self.decode(&message)).transpose()
    }

    /// See [`frame::get`](super::get).
    #[cfg(feature = "bytes")]
    pub fn get_frame(&mut self, buf: &mut (impl Buf + ?Sized)) -> Result<Option<In>, Error> {
        let limit = self.incoming.size_limit();
        super::buf::next_frame(buf, limit, |message| self.decode(message))
            .map_err(name_own_setter)?
            .transpose()
    }
}

#[cfg(feature = "tokio")]
impl<'de, In, Out: Serialize + Deserialize<'de>> tokio_util::codec::Encoder<Out>
    for Stream<In, Out>
{
    type Error = Error;

    fn encode(&mut self, value: Out, buf: &mut bytes::BytesMut) -> Result<(), Error> {
        self.put_frame(buf, &value)
    }
}

#[cfg(feature = "tokio")]
impl<In: DeserializeOwned, Out> tokio_util::codec::Decoder for Stream<In, Out> {
    type Item = In;
    type Error = Error;

    fn decode(&mut self, buf: &mut bytes::BytesMut) -> Result<Option<In>, Error> {
        self.get_frame(buf)
    }

    fn decode_eof(&mut self, buf: &mut bytes::BytesMut) -> Result<Option<In>, Error> {
        match self.get_frame(buf)? {
            None => self.decode_frame(&mut &buf[..]),
            value => Ok(value),
        }
    }
}
