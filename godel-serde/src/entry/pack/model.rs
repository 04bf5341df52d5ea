//! What was learnt of a type from examples.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::fmt;

use godel_format::pack::Memory;
use serde::{Deserialize, Serialize};

use super::training::{self, Examples, Training};
use crate::codes::decode::Scratch;
use crate::codes::pack::{Job, for_packing};
use crate::entry::codec::Codec;
use crate::entry::schema::{Schema, name_own_setter};
use crate::ground::error::{Error, ErrorKind, Result};
#[cfg(doc)]
use crate::ground::value::Value;
use crate::shape::{Fingerprint, Form};

/// Packs messages that each stand alone, by what it has learnt from examples.
///
/// A model never changes, is cheap to clone, and can be shared between threads. Both ends need the
/// same one, so store its [bytes](Self::to_bytes) and compare [ids](Self::id): under another model a
/// message is another value.
///
/// ```
/// use godel_serde::pack::Model;
///
/// let reading = |n: u32| (format!("sensor-{}", n % 8), 200 + n % 16);
/// let examples: Vec<(String, u32)> = (0..500).map(reading).collect();
/// let model = Model::train(&examples)?;
/// let message = model.encode(&reading(7))?;
/// assert!(message.len() <= 2);
///
/// // The model holds its schema, so a changed type can read the message.
/// let later = Model::<(String, Option<u64>)>::from_bytes(&model.to_bytes())?;
/// assert_eq!(later.decode(&message)?, ("sensor-7".into(), Some(207)));
/// # Ok::<(), godel_serde::Error>(())
/// ```
pub struct Model<T> {
    codec: Codec<T>,
    /// It has the codec's limits.
    pub(crate) schema: Schema,
    /// Whether the schema is that of `T`.
    is_own: bool,
    pub(crate) training: Arc<Training>,
}

impl<'de, T: Deserialize<'de>> Model<T> {
    /// A model that has learnt nothing. Its messages are those of [`to_bytes`](super::to_bytes).
    pub fn new() -> Result<Self, Error> {
        Self::from_codec(Codec::cached()?)
    }

    /// [`new`](Self::new) with the limits that are set on this codec, such as that of depth.
    pub fn from_codec(codec: Codec<T>) -> Result<Self, Error> {
        Self::untrained(codec.traced_schema()?, codec)
    }

    /// [`new`](Self::new) for the messages of another type, with the limits that are set on its
    /// schema. `T` reads them by names, and if it is [`Value`] it writes them too.
    pub fn from_schema(schema: Schema) -> Result<Self, Error> {
        Self::untrained(schema, Codec::cached()?)
    }

    /// Reads the bytes of [`to_bytes`](Self::to_bytes), which may come from a stranger. That takes as
    /// long as training did.
    ///
    /// If the model was trained on another type, it is as by [`from_schema`](Self::from_schema).
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Self::from_bytes_with_codec(bytes, Codec::cached()?)
    }

    /// [`from_bytes`](Self::from_bytes) with the limits that are set on this codec. Its depth limit
    /// only says how much nesting is welcome.
    pub fn from_bytes_with_codec(bytes: &[u8], codec: Codec<T>) -> Result<Self, Error> {
        let (schema, lessons) = training::open(bytes)?;
        let model = Self::untrained(schema.with_limits_of(&codec), codec)?;
        Ok(Self { training: Training::replay(&model.schema, lessons)?.into(), ..model })
    }
}

impl<T> Model<T> {
    fn untrained(mut schema: Schema, mut codec: Codec<T>) -> Result<Self> {
        let fingerprint = schema.fingerprint();
        if codec.fingerprint() == fingerprint {
            schema = schema.with_nesting_limit(u64::MAX);
        } else {
            schema.check_nesting().map_err(|error| {
                let advice = "; a `pack::Model` takes it from the depth limit of the codec given to \
                              `from_bytes_with_codec`, at 8 parts a level";
                error.restate(ErrorKind::Limit, |cause| [cause, advice].concat())
            })?;
        }
        schema.bounds = for_packing(schema.bounds);
        let (is_own, training) =
            (codec.traced().fingerprint(schema.bounds.depth) == fingerprint, Arc::default());
        codec.bounds = match is_own {
            true => schema.bounds,
            false => Schema::BOUNDS_OF_ANY,
        };
        Ok(Self { codec, schema, is_own, training })
    }

    /// Sets how much work a message may expand to, beyond 512 for each of its own bytes; the default
    /// is 512 Mi. A byte of a string counts 1, and a number or a choice 2 if it was foreseen.
    #[must_use]
    pub fn with_budget(self, work: u64) -> Self {
        self.with_limit(|schema| schema.with_budget(work))
    }

    /// Sets [how many bytes a decoded value may take](Codec::with_memory_limit); the default is 1 GiB.
    #[must_use]
    pub fn with_memory_limit(self, bytes: usize) -> Self {
        self.with_limit(|schema| schema.with_memory_limit(bytes))
    }

    /// See [`Schema::with_nesting_limit`]. There is none if the model is of `T` itself.
    #[must_use]
    pub fn with_nesting_limit(self, parts: u64) -> Self {
        self.with_limit(|schema| schema.with_nesting_limit(parts))
    }

    fn with_limit(mut self, set: impl FnOnce(Schema) -> Schema) -> Self {
        self.schema = set(self.schema);
        if self.is_own {
            self.codec.bounds = self.schema.bounds;
        }
        self
    }

    /// The schema of its messages.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// Its bytes, which are the same on every platform. They hold the schema, and the examples that
    /// it learnt from, packed; so guard them as you guard the data.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.training.to_bytes(&self.schema)
    }

    /// A hash of its bytes, which end with it. Models of one id give a value the same message.
    pub fn id(&self) -> Fingerprint {
        self.training.id(&self.schema)
    }

    /// How many examples it learnt from.
    pub fn example_count(&self) -> usize {
        self.training.count
    }

    pub(crate) fn job<'a>(&'a self, memory: &'a Memory) -> Job<'a> {
        Job { shape: self.schema.shape(), bounds: self.schema.bounds, memory }
    }

    fn pack(&self, plain: &[u8]) -> Result<Vec<u8>> {
        Ok(self.job(&self.training.memory).pack(plain)?.bytes)
    }

    fn unpack(&self, packed: &[u8]) -> Result<Vec<u8>> {
        Ok(self.job(&self.training.memory).unpack(packed)?.bytes)
    }

    /// Turns a format 1 message of `T` into one of the schema.
    fn adopt(&self, plain: Result<Vec<u8>>) -> Result<Vec<u8>> {
        let plain = plain.map_err(name_own_setter)?;
        if self.is_own {
            return Ok(plain);
        }
        if self.codec.traced().root().form == Form::Any {
            return self.schema.encode_any(&plain);
        }
        let message = "the model is of another type, so this one can only read its messages; to \
                       write, train a model on this type";
        Err(Error::new(ErrorKind::Incompatible, message))
    }
}

impl<'de, T: Serialize + Deserialize<'de>> Model<T> {
    /// Learns from examples of the messages to come. Some thousands are best.
    ///
    /// It draws evenly from all of them, up to 4 MiB in format 1, and leaves out any that is larger
    /// than that. The same examples give the same model.
    pub fn train<'a>(examples: impl IntoIterator<Item = &'a T>) -> Result<Self, Error>
    where
        T: 'a,
    {
        let codec = Codec::cached()?;
        Self::untrained(codec.schema()?, codec)?.with_examples(examples)
    }

    /// [`train`](Self::train) with this model's schema and limits. What it had learnt is dropped.
    pub fn with_examples(
        self,
        examples: impl IntoIterator<Item: Borrow<T>>,
    ) -> Result<Self, Error> {
        let mut drawn = Examples::default();
        for example in examples {
            drawn.offer(self.plain(example.borrow())?);
        }
        Ok(Self { training: Training::learn(&self.schema, drawn).into(), ..self })
    }

    /// The one message of a value under this model.
    pub fn encode(&self, value: &T) -> Result<Vec<u8>, Error> {
        self.pack(&self.plain(value)?)
    }

    /// Encodes a [stand-in](Codec::encode_as). With a `Model<Value>` that is anything whose
    /// [self-describing form](crate::any) fits the schema, which a `Uuid`'s text does not.
    pub fn encode_as<V: Serialize + ?Sized>(&self, value: &V) -> Result<Vec<u8>, Error> {
        self.pack(&self.adopt(self.codec.encode_as(value))?)
    }

    pub(crate) fn plain(&self, value: &T) -> Result<Vec<u8>> {
        self.adopt(self.codec.encode(value))
    }
}

impl<'de, T: Deserialize<'de>> Model<T> {
    /// The value of any bytes under this model.
    pub fn decode(&self, bytes: &[u8]) -> Result<T, Error> {
        self.read(&self.unpack(bytes)?)
    }

    /// [`decode`](Self::decode) for a type that borrows its strings or byte strings.
    pub fn decode_borrowed(&self, bytes: &[u8], scratch: &'de mut Scratch) -> Result<T, Error> {
        self.read_borrowed(&self.unpack(bytes)?, scratch)
    }

    pub(super) fn read_borrowed(&self, plain: &[u8], scratch: &'de mut Scratch) -> Result<T> {
        match self.is_own {
            true => self.codec.decode_borrowed(plain, scratch),
            false => self.schema.decode_borrowed(plain, scratch),
        }
    }

    pub(crate) fn read(&self, plain: &[u8]) -> Result<T> {
        if self.is_own { self.codec.decode(plain) } else { self.schema.decode(plain) }
    }
}

impl<T> Clone for Model<T> {
    fn clone(&self) -> Self {
        let (codec, schema) = (self.codec.clone(), self.schema.clone());
        Self { codec, schema, training: self.training.clone(), ..*self }
    }
}

impl<T> fmt::Debug for Model<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut f = f.debug_struct("Model");
        f.field("id", &self.id()).field("examples", &self.training.count);
        f.field("budget", &self.schema.bounds.budget);
        f.field("memory_limit", &self.schema.bounds.memory).finish_non_exhaustive()
    }
}
