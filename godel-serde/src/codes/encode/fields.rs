//! Structs and tuples, where a field is not simply the next one.
//!
//! `rest` is always the slots from the field that is due on. It is empty where the calls go to a
//! frame or a sink instead: a struct that is written as a map, or a tuple as a sequence.

use core::sync::atomic::Ordering::Relaxed;

use super::maps::Frame;
use super::sink::is_just_text;
use super::{Answer, Encoder, Event, Head, Question, Writable};
use crate::codes::decode::least_width;
use crate::ground::assumptions::may_be_struct_tag;
use crate::ground::error::{Clue, Error, Result, Segment};
use crate::shape::{Form, Hook, Label, Mode, Op, Shape, Slot};

#[cold]
fn unwritten(shape: &Shape, field: &Slot) -> Error {
    other_length(shape, field, "fewer").unwrap_or_else(|| {
        let message = "`Deserialize` reads this field, and `Serialize` does not write it here; \
                       have both sides skip it, or neither, and have no adapter move it";
        Error::skip_mismatch(Clue::Unwritten, message).inside(shape.segment(field))
    })
}

#[cold]
fn unread() -> Error {
    Error::skip_mismatch(
        Clue::Skipped,
        "`Serialize` writes this field, and `Deserialize` does not read it here; have both sides \
         skip it, or neither",
    )
}

/// The error for a bare tuple, which has no fields that could be skipped.
#[cold]
fn other_length(shape: &Shape, element: &Slot, written: &str) -> Option<Error> {
    let tuple = &shape.graph[element.parent as usize];
    (tuple.name.is_empty() && !tuple.has_names()).then(|| {
        Error::mismatch(format_args!(
            "`Serialize` writes {written} elements than the {} of the tuple that `Deserialize` asks \
             for; if their number varies, write and read a sequence",
            tuple.parts.len()
        ))
    })
}

#[cold]
fn out_of_order(shape: &Shape, due: &Slot, written: &'static str) -> Error {
    Error::mismatch(format_args!(
        "`Serialize` writes this field after `{written}`, and `Deserialize` lists it before; put \
         the fields in one order on both sides"
    ))
    .inside(shape.segment(due))
}

impl<'s> Encoder<'s> {
    /// Whether a product's fields may be written with no more ado.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_open_product(&self, slot: &Slot, is_tuple_struct: bool) -> bool {
        let is_audited = || {
            self.departures.audited.get(slot.node as usize).is_some_and(|node| node.load(Relaxed))
        };
        slot.form == Form::Product && (!is_tuple_struct || !slot.needs_audit || is_audited())
    }

    /// Returns `rest`.
    #[inline(never)]
    pub fn open_fields(&mut self, slot: &'s Slot, len: usize, head: &Head) -> Result<&'s [Slot]> {
        match slot.form {
            _ if slot.op == Op::Any && matches!(head, Head::Struct(_)) => self.open_struct(slot)?,
            _ if self.is_open_product(slot, matches!(head, Head::TupleStruct(_))) => {}
            Form::Product if len == slot.arity() => self.audit(slot)?,
            Form::Product => {}
            _ if self.has_sink() => self.tell(Event::Open(*head))?,
            Form::Any | Form::Map | Form::Pairs if matches!(head, Head::Struct(_)) => {
                self.open_map(slot, None)?
            }
            Form::Any | Form::Seq | Form::Bytes => {
                let sequence = self.open_sequence(slot, Some(len), "")?;
                self.maps().frames.push(Frame::Elements(sequence));
            }
            _ if self.is_wrapped(slot) => return self.open_wrapped_fields(slot, len, head),
            _ => return Err(self.unexpected(slot, "a struct or a tuple")),
        }
        Ok(if slot.form == Form::Product { slot.fields(self.slots) } else { &[] })
    }

    /// Shows that each field of a tuple struct is written where it is read.
    #[cold]
    fn audit(&mut self, product: &'s Slot) -> Result<()> {
        match self.departures.oracle.unwritten_field(product) {
            Some(field) => Err(unwritten(self.shape, product.child(self.slots, field))),
            None => Ok(()),
        }
    }

    fn agrees(&mut self, field: &'s Slot, question: Question) -> bool {
        let answer = self.departures.oracle.ask(field, question);
        self.needs_check |= answer == Answer::Unknown;
        answer != Answer::No
    }

    /// Writes a field that has no name.
    #[inline(never)]
    pub fn element(&mut self, rest: &'s [Slot], index: u64, value: &dyn Writable) -> Result<()> {
        let written = match self.has_sink() {
            true => self.tell_part(value),
            false => self.next_field(rest).and_then(|slot| self.part(slot, value)),
        };
        written.map_err(|error| self.fail_at(error, index))
    }

    /// Writes a field that has a name, and returns the fields that are due after it.
    #[inline(never)]
    pub fn field(
        &mut self,
        rest: &'s [Slot],
        name: &'static str,
        value: &dyn Writable,
    ) -> Result<&'s [Slot]> {
        let is_hooked =
            |field: &Slot, label: Label| label.is_whole() && field.shortcut.equals(label.hooked());
        let (slot, after) = match rest {
            [] if self.takes_field(name) => (Slot::any(Mode::Delimited), rest),
            [field, after @ ..] if is_hooked(field, Label::of(name)) => {
                self.follow_hook(field);
                (field, after)
            }
            _ => return self.other_field(rest, name, value),
        };
        match self.part(slot, value) {
            Ok(()) => Ok(after),
            Err(error) => Err(self.fail_in_field(error, name)),
        }
    }

    #[inline(never)]
    fn other_field(
        &mut self,
        rest: &'s [Slot],
        name: &'static str,
        value: &dyn Writable,
    ) -> Result<&'s [Slot]> {
        let written = if self.has_sink() {
            self.tell(Event::Field(name)).and_then(|()| self.tell_part(value))
        } else if self.is_struct_tag(rest, name, value) {
            return Ok(rest);
        } else {
            let slot = self.named_field(rest, name)?;
            self.part(slot, value)
        };
        written
            .map(|()| rest.get(1..).unwrap_or(rest))
            .map_err(|error| self.fail_in_field(error, name))
    }

    /// The slot of the field that is due.
    #[inline(never)]
    pub fn next_field(&mut self, rest: &'s [Slot]) -> Result<&'s Slot> {
        let Some(field) = rest.first() else {
            return match self.take_from_frame() {
                Some(rest) => self.next_field(rest),
                None => self.frame_element(),
            };
        };
        if field.hook == Hook::End {
            return Err(other_length(self.shape, field, "more").unwrap_or_else(unread));
        }
        self.follow_hook(field);
        Ok(field)
    }

    #[inline(always)]
    fn follow_hook(&mut self, field: &Slot) {
        match field.hook {
            Hook::FinalField => self.start_final_field(),
            Hook::Tail => self.start_tail(),
            Hook::None | Hook::End => {}
        }
    }

    /// [`next_field`](Self::next_field) for a field with a name.
    #[inline]
    fn named_field(&mut self, rest: &'s [Slot], name: &'static str) -> Result<&'s Slot> {
        let rest = if rest.is_empty() { self.take_from_frame().unwrap_or(rest) } else { rest };
        let slot = match rest.first() {
            None => self.named_entry(name).map_err(|error| error.inside(Segment::name(name))),
            Some(field) if self.is_named(field, name) => self.next_field(rest),
            Some(_) => self.check_name(rest, name).and_then(|()| self.next_field(rest)),
        };
        slot.inspect_err(|_| self.failed = true)
    }

    fn check_name(&mut self, rest: &'s [Slot], name: &'static str) -> Result<()> {
        let (field, due) = (&rest[0], rest[0].part as usize);
        let culprit = match self.shape.graph[field.parent as usize].position(name) {
            Some(part) if part == due => return Ok(()),
            Some(part) if part > due && self.departures.oracle.writes_elsewhere(field) => {
                return Err(out_of_order(self.shape, field, name));
            }
            Some(part) if part > due => return Err(unwritten(self.shape, field)),
            // Its place went to a field that seemed to be it, renamed.
            Some(part) => {
                let taken = &self.slots[self.slots.len() - rest.len() - (due - part)];
                self.departures.oracle.other_name(taken).unwrap_or(name)
            }
            None if field.hook != Hook::End && self.agrees(field, Question::Renamed(name)) => {
                return Ok(());
            }
            None => name,
        };
        Err(unread().inside(Segment::name(culprit)))
    }

    /// Whether this is the field that `#[serde(tag)]` adds to a struct to hold its name.
    #[inline]
    fn is_struct_tag(&self, rest: &[Slot], name: &str, value: &dyn Writable) -> bool {
        let Some(field) = rest.first() else { return false };
        let node = &self.shape.graph[field.parent as usize];
        may_be_struct_tag(field.part, size_of_val(value))
            && node.position(name).is_none()
            && is_just_text(value, &node.name)
    }

    /// Writes the least value for a field that `skip_serializing_if` left out.
    #[inline(never)]
    pub fn skip_field(&mut self, rest: &'s [Slot], name: &'static str) -> Result<()> {
        let rest = if rest.is_empty() { self.take_from_frame().unwrap_or(rest) } else { rest };
        if rest.is_empty() {
            return self
                .tell(Event::Skipped(name))
                .map_err(|error| self.fail_in_field(error, name));
        }
        let field = self.named_field(rest, name)?;
        if !self.agrees(field, Question::Skipped(name)) {
            let error = Error::skip_mismatch(
                Clue::Skipped,
                "a typed message has no absent fields, so what `skip_serializing_if` leaves out goes \
                 as `None`, empty, zero or false, which would be read as another value; remove the \
                 attribute and any `with` that relies on it, since a plain `Option<Option<T>>` keeps \
                 absent and null apart",
            );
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
    pub fn close_fields(&mut self, rest: &'s [Slot]) -> Result<()> {
        match rest.first() {
            None => self.close_frame(),
            Some(end) if end.hook == Hook::End => Ok(()),
            Some(content)
                if content.part == 1
                    && self.shape.graph.is_adjacently_tagged(content.parent as usize) =>
            {
                self.put_least(content)
            }
            Some(field) => Err(unwritten(self.shape, field)),
        }
    }
}
