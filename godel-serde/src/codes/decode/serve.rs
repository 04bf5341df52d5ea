//! The slow path: giving a visitor whatever a slot holds.

use serde::de::{Error as _, Unexpected};

use super::entries::{Entries, NextKey};
use super::items::Items;
use super::parts::Parts;
use super::{Call, Decoder, Given, Hint, Lent, Opened, Receiver, Role};
use crate::codes::tag::Tag;
use crate::ground::assumptions::is_map_in_disguise;
use crate::ground::error::{Error, Result};
use crate::ground::scalar::Scalar;
use crate::ground::stack::{Gauge, with_room};
use crate::shape::{Form, Int, Mode, Op, Slot};

impl<'s, 'de> Decoder<'_, 's, 'de> {
    pub fn serve(
        &mut self,
        slot: &'s Slot,
        call: &Call,
        receiver: &mut dyn Receiver<'de>,
    ) -> Result<()> {
        if self.stack.is_low() {
            return Gauge::descend(self, |it| &mut it.stack, |it| it.serve(slot, call, receiver));
        }
        if slot.op == Op::Any
            && self.may_descend()
            && let Some(served) = self.serve_common_value(slot, call.hint(), receiver)
        {
            return served;
        }
        if slot.form == Form::Product
            && matches!(call, Call::Struct(..) | Call::Tuple(..))
            && self.resolution.is_none()
            && self.room.is_left()
            && !self.shape.node_of(slot).needs_names
        {
            let mut parts = Parts::Items(Items::of_fields(slot, self.slots));
            let outcome = receiver.receive(Given::Seq(self, &mut parts));
            return self.held_error.take().map_or(outcome, Err);
        }
        if slot.op >= Op::Index {
            return self.serve_held(slot, call, receiver);
        }
        self.room.check()?;
        self.check_nesting(slot)?;
        let (depth, hint) = (self.depth, call.hint());
        let served = match self.resolution {
            Some(resolution) if slot.form == Form::Product && hint == Hint::Struct => {
                self.resolve_product(resolution, slot, call, receiver)
            }
            Some(resolution) => self.resolve(resolution, slot, call, receiver),
            None => self.open(slot, hint).and_then(|it| self.give(slot, it, hint, receiver)),
        };
        self.depth = depth;
        served
    }

    /// Serves the options and maps of a `Value` as `open` and `give` would, in fewer steps.
    /// Otherwise reads nothing.
    #[inline(always)]
    fn serve_common_value(
        &mut self,
        slot: &'s Slot,
        hint: Hint,
        receiver: &mut dyn Receiver<'de>,
    ) -> Option<Result<()>> {
        let (start, depth) = (self.reader.position(), self.depth);
        let opened = match (Tag::take(&mut self.reader, false), hint) {
            (Tag::None, Hint::Any) => Opened::None,
            (Tag::Some, Hint::Option | Hint::Any) => Opened::Some(Slot::any(Mode::Delimited)),
            (Tag::Map, Hint::Struct | Hint::Map | Hint::Any) => Opened::Entries(slot),
            _ => {
                self.reader.seek(start);
                return None;
            }
        };
        (self.wrappers, self.depth) = (0, depth - 1);
        let served = match opened {
            Opened::Entries(slot) => self.give_entries(slot, hint, receiver),
            Opened::Some(slot) => receiver.receive(Given::Some(self, slot)),
            _ => self.give_none(receiver),
        };
        self.depth = depth;
        Some(served)
    }

    #[inline(always)]
    fn give_none(&mut self, receiver: &mut dyn Receiver<'de>) -> Result<()> {
        self.room.point_nowhere();
        receiver.receive(Given::None)
    }

    #[inline(never)]
    fn serve_held(
        &mut self,
        slot: &Slot,
        call: &Call,
        receiver: &mut dyn Receiver<'de>,
    ) -> Result<()> {
        if let Some(source) = &mut self.source {
            return with_room(|| source.serve(call, receiver));
        }
        match (slot.op, call) {
            (Op::Apart, _) => {
                self.wrappers = 0;
                self.apart(self.held, &mut |inner, key| inner.serve(key, call, receiver))
            }
            (Op::Name, Call::Leaf(Form::Any | Form::Text)) if self.lender.is_none() => {
                receiver.receive(Given::Text(Lent::Briefly(self.name)))
            }
            (Op::Name, _) => {
                self.hold_key(self.name.as_bytes());
                self.serve(Slot::any(Mode::Key), call, receiver)
            }
            (Op::Index, Call::Enum(..)) => self.give_variant(Slot::INDEX, Slot::ABSENT, receiver),
            (Op::Index, _) => {
                receiver.receive(Given::Scalar(Scalar::Int(Int::U32, self.index.into())))
            }
            _ => Err(Error::invalid_type(Unexpected::UnitVariant, &"a variant with content")),
        }
    }

    #[inline(always)]
    pub(super) fn give(
        &mut self,
        slot: &'s Slot,
        opened: Opened<'s>,
        hint: Hint,
        receiver: &mut dyn Receiver<'de>,
    ) -> Result<()> {
        match opened {
            Opened::Scalar(scalar) => Given::Scalar(scalar).give(hint, receiver),
            Opened::Text(name) if hint == Hint::Enum => {
                self.text_to_buffer(name);
                self.give_variant(Slot::any(Mode::Key), Slot::ABSENT, receiver)
            }
            Opened::Text(slot) => Given::Text(self.lend_text(slot)).give(hint, receiver),
            Opened::Bytes(slot) => Given::Bytes(self.lend_bytes(slot)).give(hint, receiver),
            Opened::None => self.give_none(receiver),
            Opened::Some(slot) => receiver.receive(Given::Some(self, slot)),
            Opened::Items(slot, _) if hint == Hint::Any && self.shape.node_of(slot).has_names() => {
                self.give_entries(slot, hint, receiver)
            }
            Opened::Items(slot, element) => self.give_items(slot, element, receiver),
            Opened::Entries(slot) if hint == Hint::Enum => {
                self.give_entry_as_variant(slot, receiver)
            }
            Opened::Entries(slot) => self.give_entries(slot, hint, receiver),
            Opened::Variant(payload) => self.give_choice(slot, payload, hint, receiver),
        }
    }

    #[inline(never)]
    pub(super) fn give_items(
        &mut self,
        slot: &'s Slot,
        element: Option<&'s Slot>,
        receiver: &mut dyn Receiver<'de>,
    ) -> Result<()> {
        let mut parts = Parts::Items(Items::none(slot));
        match &mut parts {
            Parts::Items(items) if slot.form != Form::Set => {
                self.open_items(slot, element, items)?
            }
            parts => *parts = Parts::Members(self.open_entries(slot)?),
        }
        let outcome = receiver.receive(Given::Seq(self, &mut parts));
        self.end_parts(outcome, &mut parts)
    }

    #[inline(never)]
    pub(super) fn give_entries(
        &mut self,
        slot: &'s Slot,
        hint: Hint,
        receiver: &mut dyn Receiver<'de>,
    ) -> Result<()> {
        let mut entries = self.open_entries(slot)?;
        entries.is_struct = hint == Hint::Struct;
        receiver.receive(Given::Map(self, &mut entries))?;
        self.end_entries(&mut entries)
    }

    /// A typed enum's variant. A type that asks for anything gets it as from JSON.
    #[inline(never)]
    fn give_choice(
        &mut self,
        slot: &'s Slot,
        payload: &'s Slot,
        hint: Hint,
        receiver: &mut dyn Receiver<'de>,
    ) -> Result<()> {
        match hint {
            Hint::Identifier => {
                receiver.receive(Given::Scalar(Scalar::Int(Int::U32, payload.part.into())))
            }
            Hint::Any if payload.form == Form::Unit => {
                let name = self.shape.name_of(payload).map_or("", |name| name);
                receiver.receive(Given::Text(Lent::Briefly(name)))
            }
            Hint::Any => {
                let mut entries = Entries::of_variant(payload);
                receiver.receive(Given::Map(self, &mut entries))?;
                self.end_entries(&mut entries)
            }
            _ if self.shape.node_of(slot).needs_names => {
                let name = self.hold_name(payload);
                self.give_variant(name, payload, receiver)
            }
            _ => {
                self.index = payload.part;
                receiver.receive(Given::Variant(self, payload))
            }
        }
    }

    /// A variant whose identifier is read at `name`.
    pub(super) fn give_variant(
        &mut self,
        name: &'s Slot,
        payload: &'s Slot,
        receiver: &mut dyn Receiver<'de>,
    ) -> Result<()> {
        (self.held, self.payload) = (name, payload);
        receiver.receive(Given::Variant(self, Slot::PENDING))
    }

    #[inline(never)]
    fn give_entry_as_variant(
        &mut self,
        map: &'s Slot,
        receiver: &mut dyn Receiver<'de>,
    ) -> Result<()> {
        let mut entries = self.open_entries(map)?;
        let Some(NextKey::Here(name)) = self.next_key(&mut entries)? else {
            return Err(Error::invalid_type(Unexpected::Map, &"a variant's name and content"));
        };
        let given = self.give_variant(name, entries.value, receiver);
        given.map_err(|error| error.inside(self.entry_segment(&entries)))?;
        self.end_entries(&mut entries)
    }

    /// The slots of a pending variant's identifier and payload. A source's payload is still pending.
    #[inline]
    pub fn pending_variant(&mut self) -> (&'s Slot, &'s Slot) {
        self.next_of_source(Role::Key).map_or((self.held, self.payload), |it| (it, Slot::PENDING))
    }

    /// Whether a newtype at a slot of form any may be passed through. If not, it must be served.
    pub fn passes_newtype(&mut self, slot: &Slot, name: &str) -> Result<bool> {
        match &mut self.source {
            _ if slot.is_readable && is_map_in_disguise(name) => Ok(false),
            Some(source) => Ok(source.allows_newtype(name)),
            None => self.wrap().map(|()| true),
        }
    }
}
