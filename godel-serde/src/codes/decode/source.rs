//! Values that do not come from a message.

use godel_format::wire::BitReader;

use super::entries::Entries;
use super::parts::Parts;
use super::{Call, Decoder, Given, Receiver, SeedType};
use crate::ground::error::{Error, Result};
use crate::ground::limits::Allowance;
use crate::shape::{Op, Shape, Slot};

/// Gives the parts of one compound value, or the root. For a part that is compound itself, it makes
/// another source and calls [`give_parts`].
///
/// A part's slot is a [`Slot::foreign`], so every call that its type makes comes to `serve`.
pub(crate) trait Source {
    /// Moves on to the next part; `None` at the end. To fail, it gives a part and does not serve it.
    fn next_part(&mut self, role: Role) -> Option<&'static Slot>;

    /// Answers a call of the latest part's type.
    fn serve(&mut self, call: &Call, receiver: &mut dyn Receiver<'_>) -> Result<()>;

    /// Whether the latest part's type may wrap one more newtype around it. If not, it is served.
    fn allows_newtype(&mut self, _name: &str) -> bool {
        true
    }

    /// Hears that a part failed, or that one whose slot is the last was accepted. Returns the error
    /// to pass on. An accepted key comes with a number that is the same for its aliases.
    fn end_part(&mut self, outcome: Result<u64>, seed: SeedType) -> Error;

    /// How many elements are left, if that is known.
    fn size_hint(&self) -> Option<usize> {
        None
    }

    /// Whether a map's next value is to be read without its key. No entry can come of that.
    fn skips_key(&mut self) -> bool {
        false
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Role {
    Element(SeedType),
    /// Of a map, or a variant's identifier.
    Key,
    /// Of a map, or a variant's payload.
    Value,
}

/// How a source's parts are handed over.
pub(crate) enum Compound {
    /// With the slot of its one part.
    Some(&'static Slot),
    Seq,
    Map,
    Variant,
}

pub(crate) fn give_parts(
    compound: Compound,
    source: &mut dyn Source,
    receiver: &mut dyn Receiver<'_>,
) -> Result<()> {
    let decoder = &mut Decoder::of_source(source);
    match compound {
        Compound::Some(slot) => receiver.receive(Given::Some(decoder, slot)),
        Compound::Seq => receiver.receive(Given::Seq(decoder, &mut Parts::Source)),
        Compound::Map => receiver.receive(Given::Map(decoder, &mut Entries::of_source())),
        Compound::Variant => receiver.receive(Given::Variant(decoder, Slot::PENDING)),
    }
}

impl<'r> Decoder<'r, '_, '_> {
    pub fn of_source(source: &'r mut dyn Source) -> Self {
        let mut decoder = Self::new(Shape::of_value(), BitReader::zero(), 0, Allowance::UNLIMITED);
        decoder.source = Some(source);
        decoder
    }

    pub(super) fn next_of_source(&mut self, role: Role) -> Option<&'static Slot> {
        self.source.as_mut()?.next_part(role)
    }

    /// The slot of a value or a payload that may be pending.
    #[inline]
    pub fn value_slot<'s>(&mut self, slot: &'s Slot) -> &'s Slot {
        if slot.op == Op::Pending { self.pending_value() } else { slot }
    }

    #[inline(never)]
    fn pending_value(&mut self) -> &'static Slot {
        self.next_of_source(Role::Value).unwrap_or(Slot::ABSENT)
    }

    /// See [`Source::skips_key`].
    #[inline]
    pub fn skips_key(&mut self) -> bool {
        self.source.as_mut().is_some_and(|source| source.skips_key())
    }

    /// The error that stops a type after it accepted a source's last part.
    #[cold]
    pub fn stop(&mut self, identity: u64, seed: SeedType) -> Error {
        self.source.as_mut().map_or_else(Error::stop, |source| source.end_part(Ok(identity), seed))
    }
}
