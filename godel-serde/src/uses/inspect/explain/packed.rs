//! Where the bits of a packed message go.

use godel_format::wire::with_number;
use serde::{Deserialize, Serialize};

use super::Explanation;
use crate::codes::decode::Decoder;
use crate::codes::pack::Span;
use crate::entry::pack::Model;
use crate::ground::error::Error;
use crate::ground::stack::with_room;

impl<'de, T: Serialize + Deserialize<'de>> Model<T> {
    /// Shows which parts of a value take how many bits of its packed message.
    ///
    /// Most parts take fractions of a bit, so each figure is rounded up or down, and they add up.
    pub fn explain(&self, value: &T) -> Result<Explanation, Error> {
        let (job, plain) = (self.job(&self.training.memory), self.plain(value)?);
        let (bits, span) = (8 * job.pack(&plain)?.bytes.len() as u64, job.measure(&plain)?);
        let mut explanation = with_number(&plain, |reader| {
            let mut decoder = Decoder::of_message(job.shape, job.bounds, reader);
            Explanation::read(&mut decoder, job.shape.root(), u64::MAX)
        })?;
        explanation.take_bits(&span, bits);
        Ok(Explanation { bits, ..explanation })
    }
}

impl Explanation {
    /// What is coded as one byte string has no parts.
    fn take_bits(&mut self, span: &Span, end: u64) {
        self.bits = span.end.min(end) - span.start.min(end);
        self.parts.truncate(span.parts.len());
        for (part, span) in self.parts.iter_mut().zip(&span.parts) {
            with_room(|| part.take_bits(span, end));
        }
    }
}
