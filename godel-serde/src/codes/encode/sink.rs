//! Calls of `Serialize` that go somewhere other than a message.

use alloc::vec::Vec;

use super::{Departures, Encoder, Writable};
use crate::ground::error::Result;
use crate::ground::scalar::Scalar;
use crate::shape::{Shape, Slot, UNORDERED};

/// Hears every call, with all that format 1 drops. `is_human_readable` is true throughout.
pub(crate) trait Sink {
    fn hear(&mut self, event: Event<'_>) -> Result<()>;
}

/// A value is a leaf, or `Open`, its parts and `Close`. A map's keys and values alternate.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Event<'a> {
    Scalar(Scalar),
    Text(&'a str),
    Bytes(&'a [u8]),
    None,
    UnitStruct(&'static str),
    /// It names the value that follows.
    Newtype(&'static str),
    Field(&'static str),
    /// A field that is left out.
    Skipped(&'static str),
    Open(Head),
    Close,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Some,
    /// Its one part is unit, a value, a tuple struct or a struct.
    Variant(u32, &'static str),
    /// With the name of the collection's type, if it was collected.
    Seq(&'static str),
    Map(&'static str),
    Tuple,
    TupleStruct(&'static str),
    Struct(&'static str),
}

/// Has a value make its calls on a sink.
pub(crate) fn watch(value: &dyn Writable, sink: &mut dyn Sink) -> Result<()> {
    let mut encoder = Encoder::new(Shape::of_value(), 0, Departures::NONE, Vec::new());
    encoder.sink = Some(sink);
    value.write(&mut encoder, Slot::foreign(true, false))
}

/// Whether a value is this string and nothing more.
pub(super) fn is_just_text(value: &dyn Writable, text: &str) -> bool {
    struct Expecting<'a>(Option<&'a str>, bool);

    impl Sink for Expecting<'_> {
        fn hear(&mut self, event: Event<'_>) -> Result<()> {
            self.1 = matches!((event, self.0.take()), (Event::Text(a), Some(b)) if a == b);
            Ok(())
        }
    }

    let mut sink = Expecting(Some(text), false);
    watch(value, &mut sink).is_ok() && sink.1
}

impl<'s> Encoder<'s> {
    #[inline]
    pub(super) fn has_sink(&self) -> bool {
        self.sink.is_some()
    }

    /// Does nothing unless there is a sink.
    #[inline]
    pub fn tell(&mut self, event: Event<'_>) -> Result<()> {
        self.sink.as_mut().map_or(Ok(()), |sink| sink.hear(event))
    }

    #[inline]
    pub(super) fn tell_part(&mut self, value: &dyn Writable) -> Result<()> {
        self.part(Slot::foreign(true, false), value)
    }

    /// A newtype at a slot of form any.
    #[inline(never)]
    pub fn newtype(
        &mut self,
        slot: &'s Slot,
        name: &'static str,
        value: &dyn Writable,
    ) -> Result<()> {
        self.tell(Event::Newtype(name))?;
        self.is_unordered |= name == UNORDERED;
        let written = value.write(self, slot);
        self.is_unordered = false;
        written
    }
}
