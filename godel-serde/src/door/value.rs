//! Reading one type as another by way of a self-describing message.

use alloc::vec::Vec;

use godel_format::wire::{BitReader, PADDING};

use crate::codes::decode::{Call, Decoder, Receiver};
use crate::codes::encode::{Departures, Writable, encode};
use crate::ground::error::Result;
use crate::ground::limits::Bounds;
use crate::ground::value::Value;
use crate::shape::Shape;

/// The value is in memory already, so its keys need no budget.
const BOUNDS: Bounds = Bounds { budget: u64::MAX, ..Bounds::DEFAULT };

/// Calls `read` on a decoder of the value's self-describing message.
pub(crate) fn recast<'de, R>(
    value: &dyn Writable,
    read: impl FnOnce(&mut Decoder<'_, 'static, 'de>) -> Result<R>,
) -> Result<R> {
    let (shape, mut number) = (Shape::of_value(), Vec::new());
    encode(shape, BOUNDS, Departures::NONE, value, &mut number)?;
    number.extend_from_slice(&[0; PADDING]);
    read(&mut Decoder::of_message(shape, BOUNDS, BitReader::new(&mut number)))
}

/// A `Value` reaches its type through the real decoder, so that both read it alike.
pub(crate) fn serve_value(
    value: &Value,
    call: &Call,
    receiver: &mut dyn Receiver<'_>,
) -> Result<()> {
    recast(&value, |decoder| decoder.serve(decoder.shape.root(), call, receiver))
}
