//! Structs and tuples, where a field is not simply the next one.
//!
//! `rest` is always the slots from the field that is due on. It is empty where the calls go to a
//! frame instead: a struct that is written as a map, or a tuple as a sequence.

use core::sync::atomic::Ordering::Relaxed;

use super::Encoder;
use super::maps::Frame;
use crate::codes::decode::least_width;
use crate::ground::error::{Error, Result, Segment, USE_ANY};
use crate::learning::proof::{Question, Verdict, field_verdict, unwritten_field};
use crate::shape::{Form, Hook, Op, Slot};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Tuple,
    TupleStruct,
    Struct,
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

impl<'s> Encoder<'s> {
    #[inline(always)]
    pub(super) fn open_fields(
        &mut self,
        slot: &'s Slot,
        len: usize,
        style: Style,
    ) -> Result<&'s [Slot]> {
        if slot.form == Form::Product && (style != Style::TupleStruct || slot.audited.load(Relaxed))
        {
            return Ok(slot.fields(self.slots));
        }
        crate::ground::rarely();
        Ok(if self.open_other_fields(slot, len, style)? { slot.fields(self.slots) } else { &[] })
    }

    /// Returns whether the slot is a product.
    #[inline(never)]
    fn open_other_fields(&mut self, slot: &'s Slot, len: usize, style: Style) -> Result<bool> {
        match slot.form {
            Form::Product if len == slot.arity() => self.audit(slot)?,
            Form::Product => {}
            Form::Any | Form::Map | Form::Pairs if style == Style::Struct => {
                self.open_map(slot, None)?
            }
            Form::Any | Form::Seq | Form::Bytes => {
                let run = self.open_run(slot, Some(len))?;
                self.maps().frames.push(Frame::Elements(run));
            }
            _ => return Err(self.unexpected(slot, "a struct or a tuple")),
        }
        Ok(slot.form == Form::Product)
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

    fn verdict(&mut self, field: &'s Slot, question: Question) -> Verdict {
        field_verdict(self.shape, self.prover, field, question, &mut self.doubts)
    }

    /// The slot of the field that is due.
    #[inline(never)]
    pub(super) fn next_field(&mut self, rest: &'s [Slot]) -> Result<&'s Slot> {
        let Some(field) = rest.first() else { return self.frame_element() };
        match field.hook {
            Hook::FinalField => self.start_final_field(),
            Hook::Tail => self.start_tail(),
            Hook::None if field.op == Op::End => return Err(unread()),
            Hook::None => {}
        }
        Ok(field)
    }

    /// [`next_field`](Self::next_field) for a field with a name.
    #[inline(never)]
    pub(super) fn named_field(&mut self, rest: &'s [Slot], name: &'static str) -> Result<&'s Slot> {
        let slot = match rest.first() {
            None => self.named_entry(name).map_err(|error| error.inside(Segment::name(name))),
            Some(field)
                if field
                    .name
                    .as_deref()
                    .is_some_and(|own| core::ptr::eq(own, name) || own == name) =>
            {
                self.next_field(rest)
            }
            Some(_) => self.check_name(rest, name).and_then(|()| self.next_field(rest)),
        };
        slot.inspect_err(|_| self.failed = true)
    }

    fn check_name(&mut self, rest: &'s [Slot], name: &'static str) -> Result<()> {
        let (field, due) = (&rest[0], rest[0].part as usize);
        let culprit = match self.shape.graph[field.parent as usize].position(name) {
            Some(part) if part == due => return Ok(()),
            Some(part) if part > due => return Err(unwritten(field)),
            // Its place went to a field that seemed to be it, renamed.
            Some(part) => {
                let taken = &self.slots[self.slots.len() - rest.len() - (due - part)];
                taken.when_renamed.get().map_or(name, |finding| finding.name())
            }
            None if field.op != Op::End
                && self.verdict(field, Question::Renamed(name)) != Verdict::Refuted =>
            {
                return Ok(());
            }
            None => name,
        };
        Err(unread().inside(Segment::name(culprit)))
    }

    /// The struct's own name, if `name` may be the field that `#[serde(tag)]` adds to hold it.
    #[inline(never)]
    pub(super) fn struct_tag(&self, rest: &[Slot], name: &str) -> Option<&'s str> {
        let node = &self.shape.graph[rest.first().filter(|field| field.part == 0)?.parent as usize];
        node.position(name).is_none().then_some(&node.name)
    }

    /// Writes the least value for a field that `skip_serializing_if` left out.
    #[inline(never)]
    pub(super) fn skip_field(&mut self, rest: &'s [Slot], name: &'static str) -> Result<()> {
        if rest.is_empty() {
            return Ok(());
        }
        let field = self.named_field(rest, name)?;
        if self.verdict(field, Question::Skipped(name)) == Verdict::Refuted {
            let error = Error::mismatch(format_args!(
                "`skip_serializing_if` leaves out a value other than `None`, empty, zero or false, \
                 which would not come back; remove it, or {USE_ANY}"
            ));
            return Err(self.fail_inside(error, Segment::name(name)));
        }
        self.put_least(field)
    }

    fn put_least(&mut self, slot: &'s Slot) -> Result<()> {
        let width = match slot.op {
            Op::Option => 1,
            _ => least_width(self.shape, slot, self.depth)?,
        };
        self.writer.put_repeated(false, width);
        Ok(())
    }

    /// Ends a product. Only an adjacently tagged unit variant may lack a field.
    #[inline(never)]
    pub(super) fn close_fields(&mut self, rest: &'s [Slot]) -> Result<()> {
        match rest.first() {
            None => self.close_frame(),
            Some(end) if end.op == Op::End => Ok(()),
            Some(content)
                if content.part == 1
                    && self.shape.graph.is_adjacently_tagged(content.parent as usize) =>
            {
                self.put_least(content)
            }
            Some(field) => Err(unwritten(field)),
        }
    }
}
