//! Packed messages: by a model, or each learning from those before.

use std::cell::RefCell;
use std::path::Path;

use anyhow::{Context, Result};
use godel_serde::pack::{Model, Stream};
use godel_serde::{Codec, Explanation, Schema, Value};
use serde::de::DeserializeOwned;

use super::coder::Bounds;
use super::input::Input;
use super::json::Json;

/// Where packing starts from.
pub enum Start {
    Nothing(Option<Schema>),
    /// The name of its file, and its bytes.
    Model(String, Vec<u8>),
}

impl Start {
    pub fn model(path: &Path, bounds: &Bounds) -> Result<Self> {
        let mut input = Input::open(Some(path), bounds.max_bytes)?;
        let name = format!("--model {}", input.name);
        Ok(Self::Model(name.clone(), input.bytes().context(name)?))
    }

    pub fn load<T: DeserializeOwned>(&self, bounds: &Bounds) -> Result<Model<T>> {
        let codec = bounds.limit_codec(Codec::new()?);
        Ok(match self {
            Self::Nothing(None) => Model::from_codec(codec)?,
            Self::Nothing(Some(schema)) => Model::from_schema(bounds.limit_schema(schema.clone()))?,
            Self::Model(name, bytes) => {
                let model = Model::from_bytes_with_codec(bytes, codec).context(name.clone())?;
                model.with_nesting_limit(bounds.max_nesting)
            }
        })
    }
}

/// A model, and a stream from it if messages learn from one another.
struct Reading<T> {
    model: Model<T>,
    stream: Option<RefCell<Stream<T>>>,
}

impl<T: DeserializeOwned> Reading<T> {
    fn new(model: Model<T>, streams: bool) -> Self {
        Self { stream: streams.then(|| Stream::from_model(&model).into()), model }
    }

    fn decode(&self, message: &[u8]) -> Result<T> {
        Ok(match &self.stream {
            Some(stream) => stream.borrow_mut().decode(message)?,
            None => self.model.decode(message)?,
        })
    }
}

pub struct Packer {
    values: Reading<Value>,
    /// It is there if typed messages are to be shown, and is given each that `values` is.
    json: Option<Reading<Json>>,
}

impl Packer {
    pub fn new(start: &Start, streams: bool, shows: bool, bounds: &Bounds) -> Result<Self> {
        let mut packer = Self { values: Reading::new(start.load(bounds)?, streams), json: None };
        if shows && packer.schema()?.is_some() {
            packer.json = Some(Reading::new(start.load(bounds)?, streams));
        }
        Ok(packer)
    }

    /// `None` if the messages are self-describing.
    pub fn schema(&self) -> Result<Option<Schema>> {
        let schema = self.values.model.schema();
        Ok((schema.fingerprint() != Codec::<Value>::new()?.fingerprint()).then(|| schema.clone()))
    }

    pub fn encode(&self, value: &Value) -> Result<Vec<u8>> {
        Ok(match &self.values.stream {
            Some(stream) => stream.borrow_mut().encode(value)?,
            None => self.values.model.encode(value)?,
        })
    }

    pub fn decode(&self, message: &[u8]) -> Result<Value> {
        self.values.decode(message)
    }

    pub fn decode_json(&self, message: &[u8]) -> Option<Result<Json>> {
        self.json.as_ref().map(|json| json.decode(message))
    }

    pub fn explain(&self, value: &Value) -> Result<Explanation> {
        Ok(self.values.model.explain(value)?)
    }
}
