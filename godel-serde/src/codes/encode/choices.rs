//! Choices: the variant of an option, an enum or a `Value`, and the depth that they count.

use super::fixups::Fixup;
use super::{Encoder, Event, Head, Writable};
use crate::codes::tag::Tag;
use crate::ground::error::{Clue, Error, Result, Segment};
use crate::ground::limits::too_deep;
use crate::ground::scalar::Scalar;
use crate::shape::{Form, Label, Mode, Op, Slot};

/// What must be undone when a variant ends.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Exit {
    pub levels: u8,
    /// Whether the variant is the entry of a map, or is a sink's.
    pub has_frame: bool,
}

impl Exit {
    pub const NOTHING: Self = Self { levels: 0, has_frame: false };
    pub const FRAME: Self = Self { levels: 0, has_frame: true };

    #[inline(always)]
    fn of(sum: &Slot) -> Self {
        Self { levels: sum.recursive.into(), has_frame: false }
    }
}

struct UnitVariant(u32, &'static str);

impl Writable for UnitVariant {
    fn write<'s>(&self, encoder: &mut Encoder<'s>, slot: &'s Slot) -> Result<()> {
        encoder.unit_variant(slot, self.0, self.1)
    }
}

impl<'s> Encoder<'s> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn exit(&mut self, exit: Exit) -> Result<()> {
        self.depth += u32::from(exit.levels);
        if exit.has_frame { self.close_frame() } else { Ok(()) }
    }

    /// A type may read a `Value` position as anything, so such messages are checked.
    #[inline]
    pub(super) fn note_position(&mut self, slot: &Slot) {
        self.needs_check |= slot.unfaithful;
    }

    /// Writes the kind of a `Value`. One that nests takes a level, which the caller gives back.
    #[inline(always)]
    pub(super) fn tag(&mut self, slot: &'s Slot, tag: Tag) -> Result<()> {
        self.note_position(slot);
        let at_limit = self.depth == 0;
        if tag.nests() {
            self.depth = self.depth.checked_sub(1).ok_or_else(too_deep)?;
        }
        if slot.mode != Mode::Delimited {
            return self.other_tag(slot, tag, at_limit);
        }
        tag.put(&mut self.writer, at_limit);
        Ok(())
    }

    /// Writes the tag of a leaf of a `Value` and up to 48 bits after it, if that needs no more ado.
    #[inline(always)]
    pub(super) fn try_put_tagged(
        &mut self,
        slot: &Slot,
        tag: Tag,
        (bits, width): (u64, u32),
    ) -> bool {
        let (word, tag_width) = tag.word();
        self.note_position(slot);
        self.depth > 0
            && width <= 48
            && self.writer.try_put(word | bits << tag_width, tag_width + width)
    }

    #[inline(never)]
    fn other_tag(&mut self, slot: &'s Slot, tag: Tag, at_limit: bool) -> Result<()> {
        match slot.mode {
            Mode::Key => return Err(self.refuse_key(tag)),
            _ if tag.is_finite() => {
                self.writer.put_bit(false);
                tag.put_finite(&mut self.writer);
            }
            mode => {
                self.fixups.push(Fixup::Stray { at: self.writer.position(), sum: slot });
                tag.put_infinite(&mut self.writer, mode == Mode::OtherKey, at_limit);
            }
        }
        Ok(())
    }

    /// Gives up on a key of a `Value` that is no string; `Encoder::key` then tries again.
    #[cold]
    fn refuse_key(&mut self, tag: Tag) -> Error {
        self.depth += u32::from(tag.nests());
        Error::stop()
    }

    #[inline(never)]
    pub fn none(&mut self, slot: &'s Slot) -> Result<()> {
        if slot.op == Op::RecursiveOption && self.depth > 0 {
            self.writer.put_bit(false);
            return Ok(());
        }
        if slot.op == Op::Any {
            return self.tag(slot, Tag::None);
        }
        self.other_none(slot)
    }

    #[inline(never)]
    fn other_none(&mut self, slot: &'s Slot) -> Result<()> {
        if self.has_sink() {
            return self.tell(Event::None);
        }
        let (_, exit) = self.option(slot, false)?;
        self.exit(exit)
    }

    #[inline(never)]
    pub fn some(&mut self, slot: &'s Slot, value: &dyn Writable) -> Result<()> {
        let (slot, exit) = self.option(slot, true)?;
        self.part(slot, value)?;
        self.exit(exit)
    }

    /// Writes `None` or `Some`, and returns the payload's slot.
    #[inline(always)]
    fn option(&mut self, slot: &'s Slot, is_some: bool) -> Result<(&'s Slot, Exit)> {
        match slot.form {
            Form::Option => self.choose(slot, is_some.into()),
            _ if self.has_sink() => {
                self.tell(Event::Open(Head::Some)).map(|()| (slot, Exit::FRAME))
            }
            Form::Any => {
                self.tag(slot, if is_some { Tag::Some } else { Tag::None })?;
                let mode = if slot.is_final() { Mode::Final } else { Mode::Delimited };
                Ok((Slot::any(mode), Exit { levels: is_some.into(), has_frame: false }))
            }
            _ => Err(self.unexpected(slot, Form::Option)),
        }
    }

    /// Whether `Serialize` may write this name at a field or a variant with no further questions.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_shortcut(&self, slot: &Slot, label: Label, name: &str) -> bool {
        slot.shortcut.matches(label) && (label.is_whole() || self.is_named(slot, name))
    }

    pub(super) fn is_named(&self, slot: &Slot, name: &str) -> bool {
        self.shape.name_of(slot).is_some_and(|own| **own == *name)
    }

    /// Writes the tag of a variant that is where the shape has it, and returns the payload's slot
    /// and the levels taken.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn quick_variant(
        &mut self,
        slot: &'s Slot,
        index: u32,
        label: Label,
        name: &str,
    ) -> Option<(&'s Slot, u8)> {
        let is_recursive = slot.op == Op::RecursiveEnum && self.depth > 1 && !self.stack.is_low();
        if slot.op != Op::Enum && !is_recursive {
            return None;
        }
        let variant = slot.children(self.slots).get(index as usize)?;
        if !self.is_shortcut(variant, label, name) {
            return None;
        }
        self.writer.put(variant.tag.0.into(), variant.tag.1);
        self.depth -= u32::from(is_recursive);
        Some((variant, is_recursive.into()))
    }

    #[inline(never)]
    pub fn unit_variant(&mut self, slot: &'s Slot, index: u32, name: &'static str) -> Result<()> {
        let label = Label::of(name);
        if let (Op::Enum, Some(variant)) = (slot.op, slot.children(self.slots).get(index as usize))
            && variant.shortcut.equals(label) & label.is_whole() & (variant.op == Op::Unit)
            && self.writer.try_put(variant.tag.0.into(), variant.tag.1)
        {
            return Ok(());
        }
        self.other_unit_variant(slot, index, name)
    }

    #[inline(never)]
    fn other_unit_variant(&mut self, slot: &'s Slot, index: u32, name: &'static str) -> Result<()> {
        match self.quick_variant(slot, index, Label::of(name), name) {
            Some((payload, levels)) => {
                self.depth += u32::from(levels);
                if payload.op == Op::Unit {
                    return Ok(());
                }
                self.unit(payload, None).map_err(|error| self.fail_in_field(error, name))
            }
            None if self.is_wrapped(slot) => self.some(slot, &UnitVariant(index, name)),
            None if slot.form == Form::Any && !self.has_sink() => self.text(slot, name),
            None => self.newtype_variant(slot, index, name, &Scalar::Unit),
        }
    }

    #[inline(never)]
    pub fn newtype_variant(
        &mut self,
        slot: &'s Slot,
        index: u32,
        name: &'static str,
        value: &dyn Writable,
    ) -> Result<()> {
        let (slot, exit) = self.variant(slot, index, name)?;
        self.part(slot, value).map_err(|error| self.fail_in_field(error, name))?;
        self.exit(exit)
    }

    /// Writes the tag of a tuple variant or a struct variant, and returns its fields.
    #[inline(never)]
    pub fn open_variant(
        &mut self,
        slot: &'s Slot,
        index: u32,
        name: &'static str,
        len: usize,
        head: &Head,
    ) -> Result<(&'s [Slot], Exit)> {
        let label = Label::of(name);
        if let Some(payload) = slot.children(self.slots).get(index as usize)
            && payload.shortcut.equals(label) & label.is_whole()
            && self.is_open_product(payload, matches!(head, Head::TupleStruct(_)))
            && self.depth > 0
            && !self.stack.is_low()
            && match slot.op {
                Op::Enum | Op::RecursiveEnum => {
                    self.writer.try_put(payload.tag.0.into(), payload.tag.1)
                }
                Op::FinalEnum => {
                    self.put_final_tag(slot, payload);
                    true
                }
                _ => false,
            }
        {
            self.depth -= u32::from(slot.recursive);
            return Ok((payload.fields(self.slots), Exit::of(slot)));
        }
        self.open_other_variant(slot, index, name, len, head)
    }

    #[inline(never)]
    fn open_other_variant(
        &mut self,
        slot: &'s Slot,
        index: u32,
        name: &'static str,
        len: usize,
        head: &Head,
    ) -> Result<(&'s [Slot], Exit)> {
        let (slot, exit) = self.variant(slot, index, name)?;
        let rest = self.open_fields(slot, len, head).map_err(|it| self.fail_in_field(it, name))?;
        // The slow path makes room on the stack.
        Ok((if self.stack.is_low() { self.keep_in_frame(rest) } else { rest }, exit))
    }

    #[inline(never)]
    pub fn close_variant(
        &mut self,
        rest: &'s [Slot],
        name: &'static str,
        exit: Exit,
    ) -> Result<()> {
        self.close_fields(rest).map_err(|error| self.fail_in_field(error, name))?;
        self.exit(exit)
    }

    /// Writes a variant's tag, and returns the payload's slot.
    #[inline(never)]
    pub fn variant(
        &mut self,
        slot: &'s Slot,
        index: u32,
        name: &'static str,
    ) -> Result<(&'s Slot, Exit)> {
        match slot.form {
            Form::Enum => {
                let (label, payload) =
                    (Label::of(name), slot.children(self.slots).get(index as usize));
                let is_listed = payload.is_some_and(|payload| {
                    payload.shortcut.equals(label) & label.is_whole()
                        || self.shape.node_of(slot).parts[index as usize].goes_by(name)
                });
                let paired = match is_listed {
                    true => Some((index as usize, true)),
                    false => self.departures.oracle.variant(slot, index, name),
                };
                let Some((variant, is_sure)) = paired else {
                    let error = Error::skip_mismatch(
                        Clue::Skipped,
                        "`Deserialize` has no such variant; remove `skip_deserializing`",
                    );
                    return Err(error.inside(Segment::name(name)));
                };
                self.needs_check |= !is_sure;
                self.choose(slot, variant).map_err(|error| error.inside(Segment::name(name)))
            }
            _ if self.has_sink() => {
                self.tell(Event::Open(Head::Variant(index, name))).map(|()| (slot, Exit::FRAME))
            }
            Form::Any => {
                self.open_struct(slot)?;
                Ok((self.named_entry(name)?, Exit::FRAME))
            }
            _ if self.is_wrapped(slot) => {
                let (payload, outer) = self.choose(slot, 1)?;
                let (payload, exit) = self.variant(payload, index, name)?;
                Ok((payload, Exit { levels: exit.levels + outer.levels, ..exit }))
            }
            _ => Err(self.unexpected(slot, Form::Enum)),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn choose(&mut self, slot: &'s Slot, variant: usize) -> Result<(&'s Slot, Exit)> {
        let payload = slot.child(self.slots, variant);
        if slot.mode != Mode::Delimited || payload.op == Op::Other || self.depth == 0 {
            return self.choose_otherwise(slot, variant);
        }
        self.depth -= u32::from(slot.recursive);
        self.writer.put(payload.tag.0.into(), payload.tag.1);
        Ok((payload, Exit::of(slot)))
    }

    #[inline(never)]
    fn choose_otherwise(&mut self, slot: &'s Slot, variant: usize) -> Result<(&'s Slot, Exit)> {
        let (payload, facts) = (slot.child(self.slots, variant), self.shape.facts_of(slot));
        if payload.op == Op::Other && self.shape.facts_of(payload).height.is_none() {
            return Err(Error::mismatch("`Deserialize` has no value for this variant"));
        }
        if slot.recursive {
            if self.depth == 0 {
                let is_least = facts.choices[0] == variant;
                return is_least.then(|| (self.forced(slot), Exit::NOTHING)).ok_or_else(too_deep);
            }
            self.depth -= 1;
        }
        match slot.is_final() {
            true => self.put_final_tag(slot, payload),
            false => self.writer.put(payload.tag.0.into(), payload.tag.1),
        }
        Ok((payload, Exit::of(slot)))
    }

    #[inline(never)]
    fn put_final_tag(&mut self, sum: &'s Slot, payload: &Slot) {
        if payload.is_final() {
            let (at, facts) = (self.writer.position(), self.shape.facts_of(sum));
            match facts.finite.len() as u64 {
                0 => {}
                amount if facts.finite_are_units => self.fixups.push(Fixup::Offset { at, amount }),
                _ => self.fixups.push(Fixup::Stray { at, sum }),
            }
        }
        self.writer.put(payload.tag.0.into(), payload.tag.1);
    }

    fn forced(&self, slot: &'s Slot) -> &'s Slot {
        slot.child(self.slots, self.shape.facts_of(slot).choices[0])
    }

    /// Takes a level for a collection. Returns false if it can only be empty, and takes no bits.
    #[inline]
    pub(super) fn enter_collection(&mut self, slot: &'s Slot, tag: Tag) -> Result<bool> {
        if slot.form == Form::Any {
            return self.tag(slot, tag).map(|()| true);
        }
        Ok(self.shape.enter_collection(slot, &mut self.depth))
    }

    /// The error for an element of a collection that can only be empty.
    #[cold]
    pub(super) fn must_be_empty(&self) -> Error {
        match self.depth {
            0 => too_deep(),
            _ => Error::mismatch("`Deserialize` has no value for this element"),
        }
    }
}
