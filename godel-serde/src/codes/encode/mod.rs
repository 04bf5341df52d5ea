//! From a value to its number.
//!
//! `serializer` takes serde's calls and serves the common ones on the spot. The rest come to the
//! methods of [`Encoder`], which are not generic and so are compiled once. What is forced
//! inline into users' code is so in release builds alone, since debug builds give each copy its own
//! stack space.

mod byte;
mod choices;
mod compound;
mod draft;
mod fields;
mod fixups;
mod maps;
mod run;
mod serializer;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt::Display;
use core::mem;

use godel_format::wire::BitWriter;
use serde::Serialize;

use self::fixups::Fixups;
use self::maps::Maps;
use self::serializer::At;
use crate::ground::error::{Error, Result, Segment, USE_ANY};
use crate::ground::limits::Limits;
use crate::ground::scalar::Scalar;
use crate::ground::value::Tag;
use crate::learning::proof::{Doubts, Prover};
use crate::shape::{Form, Int, Mode, Shape, Slot};

/// Serializes a value that the caller holds, so that the callee need not be generic.
type Deferred<'a> = &'a mut dyn FnMut(At<'_, '_>) -> Result<()>;

pub(crate) struct Encoder<'s> {
    writer: BitWriter,
    slots: &'s [Slot],
    shape: &'s Shape,
    /// The levels that are left.
    depth: u32,
    /// What decoding will be charged, at most.
    charged: u64,
    fixups: Fixups<'s>,
    maps: Option<Box<Maps<'s>>>,
    prover: Prover,
    doubts: Doubts<'s>,
    /// An error has passed, so the state is not to be trusted even if `Serialize` goes on.
    failed: bool,
}

/// Appends the little-endian number of `value` to `out`, which is unchanged after an error.
#[inline(always)]
pub(crate) fn encode<'s, V: Serialize + ?Sized>(
    (shape, slot): (&'s Shape, &'s Slot),
    limits: Limits,
    prover: Prover,
    value: &V,
    out: &mut Vec<u8>,
) -> Result<Doubts<'s>> {
    let start = out.len();
    let mut encoder = Encoder::new(shape, limits.depth, prover, mem::take(out));
    let result = value.serialize(At { encoder: &mut encoder, slot });
    encoder.finish(result, limits, start, out)
}

impl<'s> Encoder<'s> {
    #[inline(always)]
    fn new(shape: &'s Shape, depth: u32, prover: Prover, buffer: Vec<u8>) -> Self {
        Self {
            writer: BitWriter::new(buffer),
            slots: &shape.slots,
            shape,
            depth,
            charged: 0,
            fixups: Fixups::default(),
            maps: None,
            prover,
            doubts: Doubts::default(),
            failed: false,
        }
    }

    #[inline(always)]
    fn finish(
        &mut self,
        result: Result<()>,
        limits: Limits,
        start: usize,
        out: &mut Vec<u8>,
    ) -> Result<Doubts<'s>> {
        let mut result = result.and_then(|()| self.apply_fixups());
        if result.is_ok() && self.charged > limits.budget {
            result = self.check_budget(limits, start);
        }
        *out = mem::take(&mut self.writer).into_bytes();
        result.map(|()| self.doubts).inspect_err(|_| out.truncate(start))
    }

    #[cold]
    fn check_budget(&self, limits: Limits, start: usize) -> Result<()> {
        limits.budget_for(self.writer.length_from(8 * start as u64)).charge(self.charged)
    }

    /// Encodes a value as a message of its own, which shares no remembered keys with this one.
    fn apart(&mut self, slot: &'s Slot, buffer: Vec<u8>, value: Deferred<'_>) -> Result<BitWriter> {
        let mut inner = Encoder::new(self.shape, self.depth, self.prover, buffer);
        inner.doubts = self.doubts;
        value(At { encoder: &mut inner, slot })?;
        inner.apply_fixups()?;
        self.charged += inner.charged;
        self.doubts = inner.doubts;
        Ok(inner.writer)
    }

    #[cold]
    fn fail_inside(&mut self, error: Error, segment: Segment) -> Error {
        self.failed = true;
        error.inside(segment)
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
        match slot.mode {
            // `Encoder::key` tries again with the code for other keys.
            Mode::Key if slot.form == Form::Any => Error::stop(),
            _ => Error::mismatch(format_args!(
                "`Serialize` writes {found} where `Deserialize` reads {}; make them agree, or \
                 {USE_ANY}",
                slot.form
            )),
        }
    }

    #[inline]
    fn scalar(&mut self, slot: &'s Slot, scalar: Scalar) -> Result<()> {
        match (slot.form, scalar) {
            (Form::Any, Scalar::Char(value)) => self.text(slot, value.encode_utf8(&mut [0; 4])),
            (Form::Any, _) => {
                self.tag(slot, scalar.tag()).map(|()| scalar.put_tagged(&mut self.writer))
            }
            (Form::Int(int), Scalar::Int(given, number))
                if given == (Int { nonzero: false, ..int }) =>
            {
                let rank = number.checked_sub(int.least()).ok_or_else(|| {
                    Error::mismatch("`Serialize` writes 0, which `Deserialize` refuses")
                })?;
                match slot.mode {
                    Mode::Key => self.integer_key(rank as u64),
                    _ => Scalar::Int(int, number).put(&mut self.writer),
                }
                Ok(())
            }
            (form, _) if form == scalar.form() => {
                scalar.put(&mut self.writer);
                Ok(())
            }
            _ => Err(self.unexpected(slot, scalar.form())),
        }
    }

    #[inline(never)]
    fn text(&mut self, slot: &'s Slot, text: &str) -> Result<()> {
        match (slot.form, slot.mode) {
            (Form::Text | Form::Any, Mode::Key) => {
                self.note_position(slot);
                return self.text_key(text);
            }
            (Form::Any, Mode::Delimited | Mode::Final) => self.tag(slot, Tag::Text)?,
            (Form::Text, _) => {}
            _ => return Err(self.unexpected(slot, Form::Text)),
        }
        match slot.is_final() {
            true => self.writer.put_final_text(text),
            false => self.writer.put_text(text),
        }
        Ok(())
    }

    fn bytes(&mut self, slot: &'s Slot, bytes: &[u8]) -> Result<()> {
        match slot.form {
            Form::Any => self.tag(slot, Tag::Bytes)?,
            _ if self.holds_bytes(slot) => {}
            Form::Seq | Form::Product => return bytes.serialize(At { encoder: self, slot }),
            _ => return Err(self.unexpected(slot, Form::Bytes)),
        }
        match slot.is_final() {
            true => self.writer.put_final_bytes(bytes),
            false => self.writer.put_bytes(bytes),
        }
        Ok(())
    }
}
