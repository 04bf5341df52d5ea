//! Structs and tuples, where a field is not simply the next one.

use core::sync::atomic::Ordering::Relaxed;

use super::Encoder;
use super::choices::Exit;
use super::maps::Frame;
use crate::decode::least_width;
use crate::error::{Error, Result, Segment, USE_ANY};
use crate::proof::{Question, Verdict, field_verdict, unwritten_field};
use crate::shape::{Form, Op, Slot};

/// Where a product's fields go on after the slots in hand.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'s> {
    pub product: &'s Slot,
    /// `IN_FRAME` if the calls go to a sequence or a map instead.
    resume: u32,
    /// How many fields `Serialize` said it would write.
    announced: u32,
}

const IN_FRAME: u32 = u32::MAX;

impl<'s> Cursor<'s> {
    #[inline(always)]
    pub fn open(product: &'s Slot, slots: &'s [Slot], len: usize) -> (&'s [Slot], Self) {
        let resume = product.straight;
        (
            &product.children(slots)[..resume as usize],
            Self { product, resume, announced: len as u32 },
        )
    }

    #[inline(always)]
    pub fn without_tag(self) -> Self {
        Self { announced: self.announced.saturating_sub(1), ..self }
    }

    fn position(self, rest: &[Slot]) -> usize {
        self.resume as usize - rest.len()
    }

    #[inline(always)]
    pub fn check_done(self, rest: &[Slot], slots: &[Slot]) -> Result<()> {
        if self.is_done(rest) {
            return Ok(());
        }
        Err(unwritten(self.product.child(slots, self.position(rest))))
    }

    #[inline(always)]
    pub fn is_done(self, rest: &[Slot]) -> bool {
        rest.is_empty() && self.resume as usize >= self.product.arity()
    }
}

#[cold]
fn unwritten(field: &Slot) -> Error {
    Error::mismatch(format_args!(
        "`Deserialize` reads this field, and `Serialize` does not write it here; use `skip` on \
         both sides, or {USE_ANY}"
    ))
    .inside(field.segment())
}

#[cold]
fn unread() -> Error {
    Error::mismatch(format_args!(
        "`Serialize` writes this field, and `Deserialize` does not read it here; use `skip` on \
         both sides, or {USE_ANY}"
    ))
}

/// A compound's state: the slots in hand, where they go on, and what to undo at the end.
pub(super) type Opened<'s> = (&'s [Slot], Cursor<'s>, Exit);

impl<'s> Encoder<'s> {
    #[inline(always)]
    pub(super) fn open_fields(
        &mut self,
        slot: &'s Slot,
        len: usize,
        named: bool,
    ) -> Result<Opened<'s>> {
        if slot.op == Op::Fields && (named || slot.audited.load(Relaxed)) {
            let cursor =
                Cursor { product: slot, resume: slot.arity() as u32, announced: len as u32 };
            return Ok((slot.children(self.slots), cursor, Exit::NOTHING));
        }
        self.open_other_fields(slot, len, named)
    }

    fn open_other_fields(&mut self, slot: &'s Slot, len: usize, named: bool) -> Result<Opened<'s>> {
        match slot.form {
            Form::Product => {
                if !named && !slot.audited.load(Relaxed) && len == slot.arity() {
                    self.audit(slot)?;
                }
                let (rest, cursor) = Cursor::open(slot, self.slots, len);
                return Ok((rest, cursor, Exit::NOTHING));
            }
            Form::Any | Form::Map | Form::Pairs if named => self.open_map(slot, None)?,
            Form::Any | Form::Seq | Form::Bytes => {
                let run = self.open_run(slot, Some(len))?;
                self.maps().frames.push(Frame::Elements(run));
            }
            _ => return Err(self.unexpected(slot, Form::Product)),
        }
        Ok((&[], Cursor { product: slot, resume: IN_FRAME, announced: 0 }, Exit::FRAME))
    }

    /// Shows that each field of a tuple struct is written where it is read.
    #[cold]
    fn audit(&mut self, product: &'s Slot) -> Result<()> {
        if let Some(field) = unwritten_field(self.shape, self.prover, product) {
            return Err(unwritten(field));
        }
        product.audited.store(true, Relaxed);
        Ok(())
    }

    fn verdict(&mut self, product: &Slot, field: &'s Slot, question: Question) -> Verdict {
        field_verdict(self.shape, self.prover, product, field, question, &mut self.doubts)
    }

    /// The next field's slot, and those in hand after it.
    pub(super) fn next_field(
        &mut self,
        cursor: &mut Cursor<'s>,
        mut rest: &'s [Slot],
    ) -> Result<(&'s Slot, &'s [Slot])> {
        if cursor.resume == IN_FRAME {
            return Ok((self.frame_element()?, rest));
        }
        let (fields, resume) = (cursor.product.children(self.slots), cursor.resume as usize);
        if rest.is_empty() && resume < fields.len() {
            if cursor.resume == cursor.product.straight {
                self.start_final_field();
                rest = &fields[resume..=resume];
            } else {
                self.start_tail();
                rest = &fields[resume..];
            }
            cursor.resume += rest.len() as u32;
        }
        rest.split_first().ok_or_else(unread)
    }

    /// [`next_field`](Self::next_field) for a field with a name.
    pub(super) fn named_field(
        &mut self,
        cursor: &mut Cursor<'s>,
        rest: &'s [Slot],
        (name, label): (&'static str, u64),
    ) -> Result<(&'s Slot, &'s [Slot])> {
        if cursor.resume == IN_FRAME {
            let slot = self.named_entry(name);
            return Ok((slot.map_err(|error| self.fail_inside(error, Segment::Name(name)))?, rest));
        }
        let next = self.next_field(cursor, rest);
        let (field, rest) = next.map_err(|error| self.fail_inside(error, Segment::Name(name)))?;
        if field.label != label {
            self.check_name(*cursor, field, name).inspect_err(|_| self.failed = true)?;
        }
        Ok((field, rest))
    }

    #[cold]
    fn check_name(
        &mut self,
        cursor: Cursor<'s>,
        field: &'s Slot,
        name: &'static str,
    ) -> Result<()> {
        let product = cursor.product;
        match self.shape.node_of(product).position(name) {
            Some(part) if part == field.part as usize => Ok(()),
            Some(_) => Err(unwritten(field)),
            None if cursor.announced as usize <= product.arity()
                && self.verdict(product, field, Question::Renamed(name)) != Verdict::Refuted =>
            {
                Ok(())
            }
            None => Err(unread().inside(Segment::Name(name))),
        }
    }

    /// Whether this may be the field that `#[serde(tag)]` adds to a struct, and nothing reads.
    #[inline]
    pub(super) fn may_be_struct_tag(&self, cursor: Cursor<'s>, rest: &[Slot], name: &str) -> bool {
        cursor.resume != IN_FRAME
            && cursor.position(rest) == 0
            && self.shape.node_of(cursor.product).position(name).is_none()
    }

    /// Writes the least value for a field that `skip_serializing_if` left out.
    pub(super) fn skip_field(
        &mut self,
        cursor: &mut Cursor<'s>,
        rest: &'s [Slot],
        (name, label): (&'static str, u64),
    ) -> Result<&'s [Slot]> {
        if cursor.resume == IN_FRAME {
            return Ok(rest);
        }
        let (field, rest) = self.named_field(cursor, rest, (name, label))?;
        if self.verdict(cursor.product, field, Question::Skipped(name)) == Verdict::Refuted {
            let error = Error::mismatch(format_args!(
                "`skip_serializing_if` leaves out a value other than `None`, empty, zero or false, \
                 which would not come back; remove it, or {USE_ANY}"
            ));
            return Err(self.fail_inside(error, Segment::Name(name)));
        }
        self.put_least(field).map(|()| rest)
    }

    fn put_least(&mut self, slot: &'s Slot) -> Result<()> {
        let width = match slot.op {
            Op::Option => 1,
            _ => least_width(self.shape, slot, self.depth)?,
        };
        self.writer.put_repeated(false, width);
        Ok(())
    }

    /// Ends a product that lacks a field. Only an adjacently tagged unit variant may.
    #[cold]
    pub(super) fn close_short(&mut self, mut cursor: Cursor<'s>, rest: &'s [Slot]) -> Result<()> {
        let is_adjacent = self.shape.graph.is_adjacently_tagged(cursor.product.node as usize);
        if !is_adjacent || cursor.position(rest) != 1 {
            return cursor.check_done(rest, self.slots);
        }
        let (content, _) = self.next_field(&mut cursor, rest)?;
        self.put_least(content)
    }
}
