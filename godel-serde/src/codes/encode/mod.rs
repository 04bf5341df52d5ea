//! From a value to its number.
//!
//! The door serves the common calls on the spot. The rest come to the methods of [`Encoder`], with
//! any part of the value as a [`Writable`].

mod choices;
mod departures;
mod draft;
mod fields;
mod fixups;
mod hash_sets;
mod leaves;
mod maps;
mod numbers;
mod plain_options;
mod sequences;
mod sink;

use alloc::boxed::Box;
use alloc::string::ToString;
use alloc::vec::Vec;
use core::fmt::Display;
use core::mem;

use godel_format::wire::BitWriter;

pub(crate) use self::choices::Exit;
pub(crate) use self::departures::{Answer, Departures, Oracle, Question};
use self::fixups::Fixups;
use self::maps::Maps;
pub(crate) use self::numbers::Numbers;
pub(crate) use self::sequences::Sequence;
pub(crate) use self::sink::{Event, Head, Sink, watch};
use crate::ground::error::{Clue, Error, Result, Segment};
use crate::ground::limits::Bounds;
use crate::ground::stack::Gauge;
use crate::shape::{Form, Mode, Shape, Slot};

/// A value whose type is hidden. The door makes one of a reference to anything `Serialize`.
pub(crate) trait Writable {
    fn write<'s>(&self, encoder: &mut Encoder<'s>, slot: &'s Slot) -> Result<()>;
}

pub(crate) struct Encoder<'s> {
    pub writer: BitWriter,
    pub slots: &'s [Slot],
    pub shape: &'s Shape,
    /// The levels that are left.
    pub depth: u32,
    pub stack: Gauge,
    /// What decoding will be charged, at most.
    charged: u64,
    fixups: Fixups<'s>,
    maps: Option<Box<Maps<'s>>>,
    departures: Departures<'s>,
    /// Where the calls go, if not to the writer.
    sink: Option<&'s mut dyn Sink>,
    /// Whether the next collection is said to have no order.
    is_unordered: bool,
    /// Whether only decoding the message can show that the value comes back.
    needs_check: bool,
    /// An error has passed, so the state is not to be trusted even if `Serialize` goes on.
    failed: bool,
}

/// Appends the little-endian number of `value` to `out`, which is unchanged after an error or a
/// panic. Returns whether the message must be checked.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn encode(
    shape: &Shape,
    bounds: Bounds,
    departures: Departures<'_>,
    value: &dyn Writable,
    out: &mut Vec<u8>,
) -> Result<bool> {
    let start = out.len();
    let encoder = Encoder::new(shape, bounds.depth, departures, mem::take(out));
    let mut loan = Loan { encoder, out, keep: start };
    value.write(&mut loan.encoder, shape.root())?;
    loan.encoder.apply_fixups()?;
    if loan.encoder.charged > bounds.budget {
        loan.encoder.check_budget(bounds, start)?;
    }
    loan.keep = usize::MAX;
    Ok(loan.encoder.needs_check)
}

/// Gives the buffer back, however encoding ends.
struct Loan<'a, 's> {
    encoder: Encoder<'s>,
    out: &'a mut Vec<u8>,
    keep: usize,
}

impl Drop for Loan<'_, '_> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.out = mem::take(&mut self.encoder.writer).into_bytes();
        self.out.truncate(self.keep);
    }
}

impl<'s> Encoder<'s> {
    #[inline(always)]
    fn new(shape: &'s Shape, depth: u32, departures: Departures<'s>, buffer: Vec<u8>) -> Self {
        Self {
            writer: BitWriter::new(buffer),
            slots: &shape.slots,
            shape,
            depth,
            stack: Gauge::new(),
            charged: 0,
            fixups: Fixups::default(),
            maps: None,
            departures,
            sink: None,
            is_unordered: false,
            needs_check: false,
            failed: false,
        }
    }

    #[cold]
    fn check_budget(&self, bounds: Bounds, start: usize) -> Result<()> {
        bounds.allowance(self.writer.length_from(8 * start as u64)).charge(self.charged)
    }

    /// Writes a part of the value, on a new stack if this one is nearly used up.
    #[inline(always)]
    pub fn part(&mut self, slot: &'s Slot, value: &dyn Writable) -> Result<()> {
        if self.stack.is_low() {
            return Gauge::descend(self, |it| &mut it.stack, |it| value.write(it, slot));
        }
        value.write(self, slot)
    }

    /// Encodes a value as a message of its own, which shares no remembered keys with this one.
    fn apart(
        &mut self,
        slot: &'s Slot,
        buffer: Vec<u8>,
        value: &dyn Writable,
    ) -> Result<BitWriter> {
        let mut inner = Encoder::new(self.shape, self.depth, self.departures, buffer);
        inner.stack = self.stack;
        inner.part(slot, value)?;
        inner.apply_fixups()?;
        self.charged += inner.charged;
        self.needs_check |= inner.needs_check;
        Ok(inner.writer)
    }

    #[cold]
    fn fail_inside(&mut self, error: Error, segment: Segment) -> Error {
        self.failed = true;
        error.inside(segment)
    }

    #[cold]
    #[inline(never)]
    pub fn fail_in_field(&mut self, error: Error, name: &'static str) -> Error {
        self.fail_inside(error, Segment::name(name))
    }

    #[cold]
    #[inline(never)]
    pub fn fail_at(&mut self, error: Error, index: u64) -> Error {
        self.fail_inside(error, Segment::Index(index.into()))
    }

    #[inline]
    fn check_not_failed(&self) -> Result<()> {
        match self.failed {
            false => Ok(()),
            true => Err(Error::mismatch("`Serialize` went on after an error; pass errors on")),
        }
    }

    #[cold]
    fn unexpected(&self, slot: &Slot, found: impl Display) -> Error {
        let is_payload = self.shape.graph[slot.parent as usize].form() == Form::Enum;
        let found = found.to_string();
        match slot.mode {
            // `Encoder::key` tries again with the code for other keys.
            Mode::Key if slot.form == Form::Any => Error::stop(),
            _ if is_payload && (slot.form == Form::Unit || found == "unit") => {
                Error::skip_mismatch(
                    Clue::Skipped,
                    "only one of `Serialize` and `Deserialize` gives this variant a content; have both \
                 sides skip its field, or neither",
                )
            }
            _ => Error::mismatch(format_args!(
                "`Serialize` writes {found} where `Deserialize` reads {}; make them agree",
                slot.form
            )),
        }
    }
}
