//! The slow path for a message of another type: giving a visitor what JSON would.

use core::cell::Cell;
use core::ptr;

use serde::de::{Error as _, Unexpected};

use super::items::Items;
use super::memo::{Asker, Note};
use super::{Call, Decoder, Given, Hint, Lent, Listed, Opened, Parts, Receiver};
use crate::ground::assumptions::is_json_value;
use crate::ground::error::{Error, Result};
use crate::ground::limits::{Allowance, SILENT_ELEMENT_CHARGE};
use crate::ground::scalar::Scalar;
use crate::ground::value::Value;
use crate::shape::{Form, Int, Mode, Op, Slot};

/// The most options that a type may add around one value.
const MOST_OPTIONS: u8 = 32;

/// What a message's decoders share while it is read by a schema.
pub(crate) struct Resolution {
    /// For parts that are skipped or resolved. A schema can have any number of them take no input.
    allowance: Cell<Allowance>,
    /// The slot and the depth at which options were added last, and how many.
    options: Cell<(*const Slot, u32, u8)>,
    /// The payload of a variant that the type does not list.
    unlisted: Cell<*const Slot>,
    /// Who will have taken the pending variant for the one of this index, if it says so.
    candidate: Cell<Option<(Asker, u32)>>,
}

impl Resolution {
    #[inline]
    pub fn new(allowance: Allowance) -> Self {
        let (options, unlisted) = (Cell::new((ptr::null(), 0, 0)), Cell::new(ptr::null()));
        Self { allowance: allowance.into(), options, unlisted, candidate: None.into() }
    }

    /// Charges for a slot and its fields.
    #[inline]
    pub(super) fn charge(&self, slot: &Slot) -> Result<()> {
        let parts = if slot.form == Form::Product { slot.arity() as u64 } else { 1 };
        let mut allowance = self.allowance.get();
        let charged = allowance.charge(parts * SILENT_ELEMENT_CHARGE);
        self.allowance.set(allowance);
        charged
    }
}

fn refuse(found: Unexpected<'_>, receiver: &mut dyn Receiver<'_>) -> Result<()> {
    receiver.receive(Given::Unwanted(found))
}

impl<'s, 'de> Decoder<'_, 's, 'de> {
    /// Has the message read by names. The shape is one `for_any_type`.
    #[inline]
    pub fn resolve_by(&mut self, resolution: &'s Resolution, notes: &'s [Note]) {
        (self.resolution, self.notes) = (Some(resolution), notes);
    }

    /// Whether a part that the type ignores is a schema's, and so has been passed over.
    #[inline(never)]
    pub fn skips_unwanted(&mut self, slot: &'s Slot) -> Result<bool> {
        let is_part = slot.op < Op::Index && slot.mode != Mode::Key && slot.form != Form::Any;
        match self.resolution.filter(|_| is_part) {
            Some(resolution) => {
                resolution.charge(slot).and_then(|()| self.skip(slot)).map(|()| true)
            }
            None => Ok(false),
        }
    }

    /// Reads an integer into `integer_key`, if a schema has it and every such one fits `asked`.
    #[inline(never)]
    pub(super) fn takes_widened(&mut self, slot: &Slot, own: Int, asked: Int) -> bool {
        let fits = own.bits < asked.bits && own.signed <= asked.signed && !own.nonzero;
        if !fits || self.resolution.is_none() {
            return false;
        }
        self.note_conversion(slot);
        let number = match own.bits {
            8 => self.reader.take(8),
            16 => self.reader.take_narrow_integer(u16::MAX.into()),
            _ => self.reader.take_narrow_integer(u32::MAX.into()),
        };
        self.integer_key = number << u32::from(asked.signed && !own.signed);
        true
    }

    /// The caller restores the depth.
    #[inline(never)]
    pub(super) fn resolve(
        &mut self,
        resolution: &Resolution,
        slot: &'s Slot,
        call: &Call,
        receiver: &mut dyn Receiver<'de>,
    ) -> Result<()> {
        let hint = call.hint();
        let opened = match (slot.form, hint) {
            (_, Hint::Unit) if ptr::eq(slot, resolution.unlisted.get()) => {
                self.skip(slot).map(|()| Opened::Scalar(Scalar::Unit))?
            }
            (Form::Any, _) if matches!(call, Call::Leaf(Form::F32 | Form::F64)) => {
                match self.open(slot, hint)? {
                    Opened::Scalar(scalar) => {
                        return self.resolve_scalar(slot, scalar, call, receiver);
                    }
                    opened => opened,
                }
            }
            (Form::Any, _) | (Form::Option, Hint::Option | Hint::Any) => self.open(slot, hint)?,
            (Form::Unit, Hint::Option) => Opened::None,
            (_, Hint::Option) => return self.add_option(resolution, slot, receiver),
            (Form::Option, _) => {
                self.note_conversion(slot);
                match self.open(slot, hint)? {
                    Opened::Some(payload) => return self.serve(payload, call, receiver),
                    _ if hint == Hint::Unit => Opened::Scalar(Scalar::Unit),
                    _ => return refuse(Unexpected::Other("`None`"), receiver),
                }
            }
            (Form::Product, _) => return self.resolve_product(resolution, slot, call, receiver),
            (Form::Enum, _) => return self.resolve_enum(resolution, slot, call, receiver),
            (Form::Bytes, Hint::Seq) => Opened::Items(slot, Some(Slot::BYTE)),
            (Form::Bytes, Hint::Any) if is_json_value(receiver.visitor_type().product) => {
                Opened::Items(slot, Some(Slot::BYTE))
            }
            (Form::Bytes, Hint::Any | Hint::Bytes) => Opened::Bytes(slot),
            (Form::Bytes, _) => return refuse(Unexpected::Other("a byte string"), receiver),
            (Form::Text, Hint::Scalar) if self.is_key(slot) => {
                let text = self.text(slot);
                let Some(key) = Scalar::of_key(text) else {
                    return refuse(Unexpected::Str(text), receiver);
                };
                return self.resolve_scalar(slot, key, call, receiver);
            }
            _ => match self.open(slot, hint)? {
                Opened::Scalar(scalar) => return self.resolve_scalar(slot, scalar, call, receiver),
                opened => opened,
            },
        };
        self.give_opened(slot, opened, hint, receiver)
    }

    /// [`give`](Self::give), whose code is thus not copied into each caller here.
    #[inline(never)]
    fn give_opened(
        &mut self,
        slot: &'s Slot,
        opened: Opened<'s>,
        hint: Hint,
        receiver: &mut dyn Receiver<'de>,
    ) -> Result<()> {
        self.give(slot, opened, hint, receiver)
    }

    fn is_key(&self, slot: &Slot) -> bool {
        slot.part == 0 && self.shape.graph[slot.parent as usize].is_map()
    }

    #[inline(never)]
    fn add_option(
        &mut self,
        resolution: &Resolution,
        slot: &'s Slot,
        receiver: &mut dyn Receiver<'de>,
    ) -> Result<()> {
        let outer = resolution.options.get();
        let count =
            if (outer.0, outer.1) == (ptr::from_ref(slot), self.depth) { outer.2 } else { 0 };
        if count == MOST_OPTIONS {
            return Err(Error::custom("the type wraps itself without end, and the value does not"));
        }
        resolution.options.set((slot, self.depth, count + 1));
        let given = receiver.receive(Given::Some(self, slot));
        resolution.options.set(outer);
        given
    }

    #[inline]
    fn resolve_scalar(
        &mut self,
        slot: &'s Slot,
        scalar: Scalar,
        call: &Call,
        receiver: &mut dyn Receiver<'de>,
    ) -> Result<()> {
        let hint = call.hint();
        match (scalar, *call) {
            (_, Call::Leaf(asked)) if hint == Hint::Scalar => {
                if asked != slot.form && !self.stays_nonzero(slot, receiver) {
                    self.note_conversion(slot);
                }
                match scalar.converted(asked) {
                    Some(scalar) => receiver.receive(Given::Scalar(scalar)),
                    // The visitor would round it.
                    None if matches!(asked, Form::F32 | Form::F64) => {
                        let found = scalar.narrowed().unexpected();
                        Err(Error::custom(format_args!("{found} is not exactly an {asked}")))
                    }
                    None => receiver.receive(Given::Scalar(scalar.narrowed())),
                }
            }
            // serde's buffer holds no 128-bit integers, and JSON would give a small one as 64 bits.
            (Scalar::Int(Int { bits: 128, .. }, _), _)
                if hint == Hint::Any && !receiver.visitor_type().makes::<Value>() =>
            {
                receiver.receive(Given::Scalar(scalar.narrowed()))
            }
            _ if matches!(hint, Hint::Any | Hint::Unit) => receiver.receive(Given::Scalar(scalar)),
            (Scalar::Char(_), _) if hint == Hint::Char => receiver.receive(Given::Scalar(scalar)),
            (Scalar::Char(c), _) => self.give_text(c.encode_utf8(&mut [0; 4]), hint, receiver),
            _ => match self.is_key(slot).then(|| scalar.as_key()).flatten() {
                Some(text) => self.give_text(&text, hint, receiver),
                None => refuse(scalar.unexpected(), receiver),
            },
        }
    }

    /// Whether a nonzero integer is read as one.
    fn stays_nonzero(&self, slot: &Slot, receiver: &dyn Receiver<'de>) -> bool {
        matches!(slot.form, Form::Int(Int { nonzero: true, .. }))
            && receiver.visitor_type().makes_nonzero()
    }

    fn give_text(
        &mut self,
        text: &str,
        hint: Hint,
        receiver: &mut dyn Receiver<'de>,
    ) -> Result<()> {
        if hint != Hint::Enum && self.lender.is_none() {
            return Given::Text(Lent::Briefly(text)).give(hint, receiver);
        }
        self.hold_key(text.as_bytes());
        let key = Slot::any(Mode::Key);
        self.give_opened(key, Opened::Text(key), hint, receiver)
    }

    #[inline(never)]
    pub(super) fn resolve_product(
        &mut self,
        resolution: &Resolution,
        slot: &'s Slot,
        call: &Call,
        receiver: &mut dyn Receiver<'de>,
    ) -> Result<()> {
        let node = self.shape.node_of(slot);
        let list = match *call {
            Call::Struct(_, Listed(list)) if list.len() == slot.arity() => Some(list),
            Call::Tuple(_, len) if len == slot.arity() && !node.is_struct() => Some(&[][..]),
            _ => None,
        };
        let asker = list.map(|list| Asker::new(receiver.visitor_type().id, list));
        if asker
            .is_some_and(|it| self.note(slot).is_some_and(|note| note.fields.find(it).is_some()))
        {
            return self.give_items(slot, None, receiver);
        }
        resolution.charge(slot)?;
        let names = node.parts.iter().map(|part| part.names.first().map(|name| &**name));
        let is_alike = list
            .is_some_and(|list| !node.is_struct() || list.iter().map(|&name| Some(name)).eq(names));
        if !node.is_struct() || (node.needs_order && is_alike) {
            let mut items = Items::none(slot);
            self.open_items(slot, None, &mut items)?;
            let mut parts = Parts::Counted(items);
            let outcome = receiver.receive(Given::Seq(self, &mut parts));
            self.end_parts(outcome, &mut parts)?;
        } else if call.hint() == Hint::Enum {
            return self.give_opened(slot, Opened::Entries(slot), Hint::Enum, receiver);
        } else {
            self.give_entries(slot, call.hint(), receiver)?;
        }
        // An adjacent tag that is read by position does not say which variants it knows.
        if let Some(asker) = asker.filter(|_| is_alike && !node.needs_names)
            && !self.shape.graph.is_adjacently_tagged(slot.node as usize)
        {
            self.note_fields(slot, asker);
        }
        Ok(())
    }

    #[inline(never)]
    fn resolve_enum(
        &mut self,
        resolution: &Resolution,
        slot: &'s Slot,
        call: &Call,
        receiver: &mut dyn Receiver<'de>,
    ) -> Result<()> {
        let (payload, shape) = (self.choose(slot)?, self.shape);
        let Call::Enum(_, Listed(list)) = *call else {
            resolution.charge(slot)?;
            return match (call.hint(), payload.form) {
                (hint, Form::Unit) => {
                    self.give_text(shape.name_of(payload).map_or("", |name| name), hint, receiver)
                }
                (Hint::Any | Hint::Map | Hint::Struct, _) => {
                    self.give_opened(slot, Opened::Variant(payload), Hint::Any, receiver)
                }
                _ => refuse(Unexpected::Enum, receiver),
            };
        };
        let asker = Asker::new(receiver.visitor_type().id, list);
        if self.takes_index(payload, asker) {
            return receiver.receive(Given::Variant(self, payload));
        }
        resolution.charge(slot)?;
        let (node, part) = (shape.node_of(slot), payload.part as usize);
        let names = &node.parts[part].names;
        let is_in_place = list.get(part).is_some_and(|&listed| *listed == *names[0]);
        let position = match names.len() {
            1 if is_in_place => Some(part),
            1 => list.iter().position(|&listed| *listed == *names[0]),
            _ => listed_alias(list, |listed| node.parts[part].goes_by(listed))?,
        };
        if let Some(position) = position.filter(|_| node.needs_order) {
            self.index = position as u32;
            return self.give_variant(Slot::INDEX, payload, receiver);
        }
        self.name = position.map_or(&**node.parts[part].name(), |position| list[position]);
        let index = position.filter(|_| !node.needs_names);
        resolution.candidate.set(index.map(|index| (asker, index as u32)));
        resolution.unlisted.set(if position.is_none() { payload } else { ptr::null() });
        let given = self.give_variant(Slot::NAME, payload, receiver);
        resolution.unlisted.set(ptr::null());
        given
    }

    /// Hears the [`identity`](crate::ground::assumptions::identity) that a variant's name has.
    #[inline(never)]
    pub fn identified(&self, payload: &Slot, identity: u64) {
        if let Some((asker, index)) = self.resolution.and_then(|it| it.candidate.take())
            && let Some(note) = self.note(payload).filter(|_| identity == u64::from(index))
        {
            note.variant.add(asker, index);
        }
    }
}

/// Where a type lists a variant that was written under one of several names. One variant's names
/// are listed side by side.
fn listed_alias(list: &[&str], is_name: impl Fn(&str) -> bool) -> Result<Option<usize>> {
    let Some(first) = list.iter().position(|name| is_name(name)) else { return Ok(None) };
    let last = list.iter().rposition(|name| is_name(name)).unwrap_or(first);
    if list[first..=last].is_sorted() {
        return Ok(Some(first));
    }
    Err(Error::custom(format_args!(
        "`{}` and `{}` were one variant's names and are now two variants; rename one of them",
        list[first], list[last]
    )))
}
