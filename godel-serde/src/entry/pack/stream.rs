//! Messages that each learn from those before.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;

use godel_format::pack::Memory;
use serde::{Deserialize, Serialize};

use super::model::Model;
use crate::codes::decode::Scratch;
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::limits::SizeLimit;

/// One end of a connection, on which each message learns from those before it.
///
/// It decodes `In` and encodes `Out`, with a history for each. The other end must decode every
/// message that this one encodes, once and in order, and must start from the same model. A history
/// forgets when it is full, so its memory is bounded.
///
/// A message that fails to encode leaves the stream as it was. If `In` refuses a message, the stream
/// is still in step. After a limit has stopped it inside one, it refuses all that follow.
///
/// With the feature `tokio` it is a codec for `Framed`.
///
/// ```
/// use godel_serde::pack::Stream;
///
/// let (mut near, mut far) = (Stream::<String>::new()?, Stream::<String>::new()?);
/// let line = "the same long line, over and over".to_owned();
/// let (first, second) = (near.encode(&line)?, near.encode(&line)?);
/// assert!(second.len() <= 1);
/// assert_eq!((far.decode(&first)?, far.decode(&second)?), (line.clone(), line));
/// # Ok::<(), godel_serde::Error>(())
/// ```
pub struct Stream<In, Out = In> {
    pub(crate) incoming: Direction<In>,
    pub(crate) outgoing: Direction<Out>,
}

pub(crate) struct Direction<T> {
    model: Model<T>,
    /// It is the model's until something is learnt, and `None` once the ends may be out of step.
    history: Option<Arc<Memory>>,
}

impl<T> Direction<T> {
    fn new(model: &Model<T>) -> Self {
        Self { model: model.clone(), history: Some(model.training.memory.clone()) }
    }

    fn with_model(self, change: impl FnOnce(Model<T>) -> Model<T>) -> Self {
        Self { model: change(self.model), ..self }
    }

    pub fn size_limit(&self) -> SizeLimit {
        self.model.schema.size_limit
    }

    /// Refuses all messages from now on.
    #[cfg(feature = "std")]
    pub fn lose_step(&mut self) {
        self.history = None;
    }

    fn unpack(&mut self, packed: &[u8]) -> Result<Vec<u8>> {
        let mut history = self.history.take().ok_or_else(out_of_step)?;
        let plain = self.model.job(&history).unpack(packed)?;
        Arc::make_mut(&mut history).absorb(&plain.lesson);
        self.history = Some(history);
        Ok(plain.bytes)
    }
}

#[cold]
fn out_of_step() -> Error {
    Error::new(
        ErrorKind::Damaged,
        "an earlier message failed, and left this stream out of step with the other end; start \
         both ends afresh",
    )
}

impl<'de, In: Deserialize<'de>, Out: Deserialize<'de>> Stream<In, Out> {
    /// A stream that has learnt nothing yet.
    pub fn new() -> Result<Self, Error> {
        Ok(Self::from_models(&Model::new()?, &Model::new()?))
    }
}

impl<T> Stream<T> {
    /// A stream that starts from what a model has learnt, and has its limits.
    pub fn from_model(model: &Model<T>) -> Self {
        Self::from_models(model, model)
    }
}

impl<In, Out> Stream<In, Out> {
    /// [`from_model`](Self::from_model) with a model for each direction. To read an end whose type
    /// differs, make the incoming one [from its schema](Model::from_schema).
    pub fn from_models(incoming: &Model<In>, outgoing: &Model<Out>) -> Self {
        Self { incoming: Direction::new(incoming), outgoing: Direction::new(outgoing) }
    }

    /// Sets [the budget](Model::with_budget) of each message.
    #[must_use]
    pub fn with_budget(self, work: u64) -> Self {
        let incoming = self.incoming.with_model(|model| model.with_budget(work));
        Self { incoming, outgoing: self.outgoing.with_model(|model| model.with_budget(work)) }
    }

    /// Sets [how many bytes a decoded value may take](crate::Codec::with_memory_limit); the default
    /// is 1 GiB.
    #[must_use]
    pub fn with_memory_limit(self, bytes: usize) -> Self {
        Self { incoming: self.incoming.with_model(|model| model.with_memory_limit(bytes)), ..self }
    }

    /// Sets how many bytes a packed message may have in a frame; the default is 16 MiB.
    #[must_use]
    pub fn with_size_limit(mut self, bytes: usize) -> Self {
        self.incoming.model.schema.size_limit = SizeLimit(bytes);
        self.outgoing.model.schema.size_limit = SizeLimit(bytes);
        self
    }
}

impl<'de, In, Out: Serialize + Deserialize<'de>> Stream<In, Out> {
    /// The next message to send.
    pub fn encode(&mut self, value: &Out) -> Result<Vec<u8>, Error> {
        self.encode_if(value, Ok)
    }

    /// Learns from a message only if `accept` does not fail.
    pub(crate) fn encode_if<R>(
        &mut self,
        value: &Out,
        accept: impl FnOnce(Vec<u8>) -> Result<R>,
    ) -> Result<R> {
        let Direction { model, history } = &mut self.outgoing;
        let history = history.as_mut().ok_or_else(out_of_step)?;
        let packed = model.job(history).pack(&model.plain(value)?)?;
        accept(packed.bytes).inspect(|_| Arc::make_mut(history).absorb(&packed.lesson))
    }
}

impl<'de, In: Deserialize<'de>, Out> Stream<In, Out> {
    /// The value of the next message that came, which may be any bytes.
    pub fn decode(&mut self, bytes: &[u8]) -> Result<In, Error> {
        let plain = self.incoming.unpack(bytes)?;
        self.incoming.model.read(&plain)
    }

    /// [`decode`](Self::decode) for a type that borrows its strings or byte strings.
    pub fn decode_borrowed(
        &mut self,
        bytes: &[u8],
        scratch: &'de mut Scratch,
    ) -> Result<In, Error> {
        let plain = self.incoming.unpack(bytes)?;
        self.incoming.model.read_borrowed(&plain, scratch)
    }
}

impl<T> Clone for Direction<T> {
    fn clone(&self) -> Self {
        Self { model: self.model.clone(), history: self.history.clone() }
    }
}

// Derives would ask the same of `In` and `Out`.
impl<In, Out> Clone for Stream<In, Out> {
    fn clone(&self) -> Self {
        Self { incoming: self.incoming.clone(), outgoing: self.outgoing.clone() }
    }
}

impl<In, Out> fmt::Debug for Stream<In, Out> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut f = f.debug_struct("Stream");
        f.field("incoming", &self.incoming.model).field("outgoing", &self.outgoing.model);
        f.finish_non_exhaustive()
    }
}
