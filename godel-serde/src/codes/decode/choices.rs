//! Finding out what a slot holds: the variant of an option, an enum or a `Value`.

use alloc::string::ToString;
use core::{mem, slice};

use godel_format::wire::{BitReader, Truncated, zigzag};
use serde::de::Error as _;

use super::walk::pass_primitive;
use super::{Asker, Call, Decoder, Hint};
use crate::codes::tag::Tag;
use crate::ground::error::{Error, Result};
use crate::ground::limits::Allowance;
use crate::ground::scalar::Scalar;
use crate::shape::{Form, Int, Mode, Op, Shape, Slot};

/// What a slot holds. The content of strings and compound values is still to be read.
#[derive(Clone, Copy)]
pub(crate) enum Opened<'s> {
    Scalar(Scalar),
    Text(&'s Slot),
    Bytes(&'s Slot),
    None,
    Some(&'s Slot),
    /// The payload's slot.
    Variant(&'s Slot),
    /// A product, a sequence or a set; and its element if it is not the slot's own.
    Items(&'s Slot, Option<&'static Slot>),
    Entries(&'s Slot),
}

pub(crate) enum Small {
    Unsigned(u64),
    Negative(i64),
    Bool(bool),
    F32(f32),
    F64(f64),
}

/// The most options and newtypes that may wrap one `Value`.
const MOST_WRAPPERS: u8 = 32;

/// Whether the number that is left is some ones, a zero, a finite variant, and then more. No finite
/// variant can take such a number, so it stands for an infinite one.
#[inline]
pub(crate) fn is_stray(shape: &Shape, sum: &Slot, mut reader: BitReader<'_>) -> Result<bool> {
    match pass_finite(shape, sum, &mut reader) {
        [] => Ok(reader.remaining() > 0),
        rest => Decoder::new(shape, reader, 1, Allowance::UNLIMITED).goes_on_after(rest),
    }
}

/// Passes over the stray test's ones and its finite variant, as far as that needs no decoder or could
/// change the answer. Returns the parts that are left.
#[inline(always)]
fn pass_finite<'s>(shape: &'s Shape, sum: &'s Slot, reader: &mut BitReader<'_>) -> &'s [Slot] {
    reader.take_unary();
    if sum.form == Form::Any {
        let tag = Tag::take_finite(reader);
        Scalar::take_tagged(reader, tag);
        return &[];
    }
    pass_variant(shape, finite_variant(shape, sum, reader), reader)
}

#[inline(always)]
fn finite_variant<'s>(shape: &'s Shape, sum: &Slot, reader: &mut BitReader<'_>) -> &'s Slot {
    let variants = shape.children(sum);
    &variants[variants[reader.take_choice(sum.tags) as usize].with_tag as usize]
}

#[inline(always)]
fn pass_variant<'s>(shape: &'s Shape, variant: &'s Slot, reader: &mut BitReader<'_>) -> &'s [Slot] {
    if reader.remaining() > shape.facts_of(variant).longest {
        return &[];
    }
    let is_product = matches!(variant.op, Op::Fields | Op::TheirFields);
    let mut parts = if is_product { shape.children(variant) } else { slice::from_ref(variant) };
    while let [part, rest @ ..] = parts
        && pass_primitive(reader, part.op)
    {
        parts = rest;
    }
    // Once the number has run out, no more can be left.
    if reader.remaining() == 0 { &[] } else { parts }
}

impl<'s> Decoder<'_, 's, '_> {
    /// Reads as far as a slot's choice. The caller restores the depth when the value ends.
    #[inline]
    pub(crate) fn open(&mut self, slot: &'s Slot, hint: Hint) -> Result<Opened<'s>> {
        Ok(match slot.form {
            Form::Any => return self.open_any(slot, hint),
            Form::Text => Opened::Text(slot),
            Form::Bytes => Opened::Bytes(slot),
            Form::Option => match self.choose(slot)? {
                payload if payload.part == 1 => Opened::Some(payload),
                _ => Opened::None,
            },
            Form::Enum => Opened::Variant(self.choose(slot)?),
            Form::Product if self.shape.node_of(slot).needs_names => Opened::Entries(slot),
            Form::Product | Form::Seq | Form::Set => Opened::Items(slot, None),
            Form::Map | Form::Pairs => Opened::Entries(slot),
            Form::Int(int) if slot.mode == Mode::Key => {
                Opened::Scalar(Scalar::Int(int, u128::from(self.integer_key) + int.least()))
            }
            form => Opened::Scalar(Scalar::take(&mut self.reader, form).unwrap_or(Scalar::Unit)),
        })
    }

    /// Reads a delimited tag with no regard to depth.
    #[inline(always)]
    pub fn tagged(&mut self, slot: &'s Slot) -> &'s Slot {
        let variants = slot.children(self.slots);
        &variants[variants[self.reader.take_choice(slot.tags) as usize].with_tag as usize]
    }

    /// Reads `None` where the slot is recursive or a `Value`'s. Otherwise reads nothing.
    #[inline(never)]
    pub fn takes_none(&mut self, slot: &Slot) -> bool {
        let start = self.reader.position();
        let is_none = self.depth > 0
            && match slot.op {
                Op::RecursiveOption => !self.reader.take_bit(),
                Op::Any => Tag::take(&mut self.reader, false) == Tag::None,
                _ => false,
            };
        match is_none {
            true => self.wrappers = 0,
            false => self.reader.seek(start),
        }
        is_none
    }

    /// Reads the tag of an enum that is in the final code or a schema's, if its variant may be given
    /// by index. The caller restores the depth.
    #[inline(never)]
    pub fn other_variant(&mut self, slot: &'s Slot, asker: Asker) -> Option<&'s Slot> {
        match slot.op {
            Op::TheirEnum => self.known_variant(slot, asker),
            Op::FinalEnum if self.may_descend() => {
                if let Some(payload) = self.quick_final_variant(slot) {
                    self.depth -= u32::from(slot.recursive);
                    self.index = payload.part;
                    return Some(payload);
                }
                let (start, depth) = (self.reader.position(), self.depth);
                let payload = self.choose(slot).ok();
                // An error is left for the slow path to find again.
                match payload {
                    Some(payload) => self.index = payload.part,
                    None => {
                        self.reader.seek(start);
                        self.depth = depth;
                    }
                }
                payload
            }
            _ => None,
        }
    }

    /// What `choose` gives, if the stray test needs no decoder. Otherwise reads nothing.
    #[inline(always)]
    fn quick_final_variant(&mut self, sum: &'s Slot) -> Option<&'s Slot> {
        let (start, facts) = (self.reader.position(), self.shape.facts_of(sum));
        if facts.finite_are_units {
            return None;
        }
        let has_one = self.reader.take_unary() > 0;
        let finite = finite_variant(self.shape, sum, &mut self.reader);
        let content = self.reader.position();
        if !pass_variant(self.shape, finite, &mut self.reader).is_empty() {
            self.reader.seek(start);
            return None;
        }
        let is_stray = self.reader.remaining() > 0;
        if !is_stray && !has_one {
            self.reader.seek(content);
            return Some(finite);
        }
        self.reader.seek(start + u64::from(!is_stray));
        Some(self.among(sum, &facts.infinite))
    }

    #[inline]
    fn among(&mut self, slot: &'s Slot, variants: &[usize]) -> &'s Slot {
        let tag = self.reader.take_choice(Truncated::new(variants.len() as u64));
        slot.child(self.slots, variants[tag as usize])
    }

    pub(super) fn choose(&mut self, slot: &'s Slot) -> Result<&'s Slot> {
        let facts = self.shape.facts_of(slot);
        if slot.recursive {
            if self.depth == 0 {
                return Ok(slot.child(self.slots, facts.choices[0]));
            }
            self.depth -= 1;
        }
        if !slot.is_final() {
            return Ok(self.tagged(slot));
        }
        if facts.finite_are_units {
            if let Some(unit) = self.reader.subtract_or_take(facts.finite.len() as u64) {
                return Ok(slot.child(self.slots, facts.finite[unit as usize]));
            }
        } else if !self.is_stray(slot)? && !self.reader.take_bit() {
            return Ok(self.among(slot, &facts.finite));
        }
        Ok(self.among(slot, &facts.infinite))
    }

    #[inline]
    fn is_stray(&mut self, sum: &'s Slot) -> Result<bool> {
        let start = self.reader.position();
        let is_stray = match pass_finite(self.shape, sum, &mut self.reader) {
            [] => self.reader.remaining() > 0,
            rest => self.goes_on_after(rest)?,
        };
        self.reader.seek(start);
        Ok(is_stray)
    }

    #[inline(never)]
    fn goes_on_after(&mut self, parts: &'s [Slot]) -> Result<bool> {
        // What is passed over here is not the value, so it must not run up the charges.
        let budget = mem::replace(&mut self.budget, Allowance::UNLIMITED);
        parts.iter().try_for_each(|part| self.skip(part))?;
        self.budget = budget;
        Ok(self.reader.remaining() > 0)
    }

    #[inline]
    fn tag(&mut self, slot: &'s Slot) -> Result<Tag> {
        let at_limit = self.depth == 0;
        Ok(match slot.mode {
            Mode::Delimited => Tag::take(&mut self.reader, at_limit),
            Mode::Key => Tag::Text,
            _ if !self.is_stray(slot)? && !self.reader.take_bit() => {
                Tag::take_finite(&mut self.reader)
            }
            mode => Tag::take_infinite(&mut self.reader, mode == Mode::OtherKey, at_limit),
        })
    }

    /// Whether `integer_key` has the number of an integer of this form: a key's, or under a schema
    /// one of another width, which is then read.
    #[inline(always)]
    pub fn holds_integer(&mut self, slot: &Slot, form: Form) -> bool {
        match (slot.mode, slot.form, form) {
            (Mode::Key, own, _) => own == form,
            (_, Form::Int(own), Form::Int(asked)) => self.takes_widened(slot, own, asked),
            _ => false,
        }
    }

    /// [`small_scalar`](Self::small_scalar), where the slot is a `Value`'s and the visitor may convert
    /// it. Under a schema no number may be rounded, which the slow path sees to.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn small_scalar_for(&mut self, slot: &Slot, call: &Call) -> Option<Small> {
        let may_round =
            matches!(call, Call::Leaf(Form::F32 | Form::F64)) && self.resolution.is_some();
        if slot.op != Op::Any || may_round {
            return None;
        }
        self.unsigned().map(Small::Unsigned).or_else(|| self.small_scalar())
    }

    /// [`small_scalar`](Self::small_scalar) for its commonest kind, which so stays in registers.
    #[inline(never)]
    fn unsigned(&mut self) -> Option<u64> {
        (self.depth > 0 && Tag::Unsigned.is_taken(&mut self.reader)).then(|| {
            self.wrappers = 0;
            self.reader.take_narrow_integer(u64::MAX)
        })
    }

    /// Reads a `Value` that is a number of up to 64 bits or a boolean. Otherwise reads nothing.
    #[inline(never)]
    pub fn small_scalar(&mut self) -> Option<Small> {
        let start = self.reader.position();
        self.wrappers = 0;
        Some(match Tag::take(&mut self.reader, self.depth == 0) {
            Tag::Unsigned => Small::Unsigned(self.reader.take_narrow_integer(u64::MAX)),
            Tag::Negative => {
                Small::Negative(!self.reader.take_narrow_integer(Tag::NEGATIVE_MAX) as i64)
            }
            Tag::Bool => Small::Bool(self.reader.take_bit()),
            Tag::F32 => Small::F32(f32::from_bits(self.reader.take(32) as u32)),
            Tag::F64 => Small::F64(f64::from_bits(self.reader.take_word())),
            _ => {
                self.reader.seek(start);
                return None;
            }
        })
    }

    /// Whether the slot is a key of a `Value`, which is a string in the buffer.
    #[inline]
    pub fn is_text_key(&mut self, slot: &Slot) -> bool {
        let is_key = slot.form == Form::Any && slot.mode == Mode::Key;
        if is_key {
            self.wrappers = 0;
        }
        is_key
    }

    /// Whether a string comes at a `Value`'s slot, and if so reads its tag.
    #[inline]
    pub fn enters_text(&mut self, slot: &Slot) -> bool {
        if slot.op == Op::Any { self.takes_text_tag() } else { self.is_text_key(slot) }
    }

    #[inline(never)]
    fn takes_text_tag(&mut self) -> bool {
        let start = self.reader.position();
        let is_text = Tag::take(&mut self.reader, self.depth == 0) == Tag::Text;
        match is_text {
            true => self.wrappers = 0,
            false => self.reader.seek(start),
        }
        is_text
    }

    /// Counts an option or a newtype that a `Value` position does not spell.
    pub(super) fn wrap(&mut self) -> Result<()> {
        if self.wrappers == MOST_WRAPPERS {
            return Err(Error::custom("the type wraps itself without end, and the value does not"));
        }
        self.wrappers += 1;
        Ok(())
    }

    fn open_any(&mut self, mut slot: &'s Slot, hint: Hint) -> Result<Opened<'s>> {
        loop {
            let start = self.reader.position();
            let tag = self.tag(slot)?;
            if hint == Hint::Option && !matches!(tag, Tag::Unit | Tag::None | Tag::Some) {
                self.reader.seek(start);
                return self.wrap().map(|()| Opened::Some(slot));
            }
            self.wrappers = 0;
            self.depth -= u32::from(tag.nests());
            return Ok(match tag {
                Tag::Some => {
                    slot = Slot::any(if slot.is_final() { Mode::Final } else { Mode::Delimited });
                    if !matches!(hint, Hint::Any | Hint::Option) {
                        continue;
                    }
                    Opened::Some(slot)
                }
                Tag::None if hint != Hint::Unit => Opened::None,
                Tag::Unit if hint == Hint::Option => Opened::None,
                Tag::Text if hint == Hint::Scalar && slot.mode == Mode::Key => {
                    self.parsed_key(slot)
                }
                Tag::Text => Opened::Text(slot),
                Tag::Bytes if hint == Hint::Seq => Opened::Items(slot, Some(Slot::BYTE)),
                Tag::Bytes => Opened::Bytes(slot),
                Tag::Seq => Opened::Items(slot, Some(Slot::any(Mode::Delimited))),
                Tag::Map => Opened::Entries(slot),
                _ => match (Scalar::take_tagged(&mut self.reader, tag), hint) {
                    (scalar, Hint::Text | Hint::Identifier) if slot.mode == Mode::OtherKey => {
                        self.printed_key(scalar)
                    }
                    (scalar, Hint::Scalar) => Opened::Scalar(scalar.narrowed()),
                    (scalar, _) => Opened::Scalar(scalar),
                },
            });
        }
    }

    /// In JSON a key is a string whatever its type, so a string may be read as a number...
    #[cold]
    fn parsed_key(&mut self, slot: &'s Slot) -> Opened<'s> {
        let text = self.text(slot);
        let signed = text.parse().map(|n| Scalar::Int(Int::new(128, true), zigzag(n))).ok();
        let unsigned = || text.parse().map(|n| Scalar::Int(Int::new(128, false), n)).ok();
        let scalar = signed.or_else(unsigned).or_else(|| text.parse().map(Scalar::Bool).ok());
        scalar.map_or(Opened::Text(slot), |scalar| Opened::Scalar(scalar.narrowed()))
    }

    /// ...and a number as a string.
    #[cold]
    fn printed_key(&mut self, scalar: Scalar) -> Opened<'s> {
        let text = match scalar {
            Scalar::Bool(value) => value.to_string(),
            Scalar::Int(int, number) if int.signed => int.value(number).to_string(),
            Scalar::Int(_, number) => number.to_string(),
            _ => return Opened::Scalar(scalar),
        };
        self.hold_key(text.as_bytes());
        Opened::Text(Slot::any(Mode::Key))
    }

    /// Takes a level for a collection. Returns false if it can only be empty, and takes no bits.
    #[inline]
    pub(super) fn enter_collection(&mut self, slot: &Slot) -> bool {
        if slot.form == Form::Any {
            return true;
        }
        self.shape.enter_collection(slot, &mut self.depth)
    }
}
