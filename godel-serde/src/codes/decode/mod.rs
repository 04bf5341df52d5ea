//! From a number to its value.
//!
//! The door serves the common calls on the spot, and brings the rest to [`Decoder::serve`].

mod choices;
pub(super) mod entries;
mod identifier;
pub(super) mod items;
mod memo;
mod parts;
mod request;
mod resolve;
mod room;
mod scratch;
mod serve;
mod source;
mod strings;
mod tree;
mod walk;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;

use godel_format::wire::{
    BitReader, PADDING, ShortText, Window, as_ascii, with_number, with_window,
};

pub(crate) use self::choices::{Opened, Small, is_stray};
pub(crate) use self::entries::Entries;
pub(crate) use self::identifier::Identifier;
pub(crate) use self::memo::{Asker, Memo, Note};
pub(crate) use self::parts::Parts;
pub(crate) use self::request::{Call, Given, Hint, Lent, Listed, Receiver, SeedType, VisitorType};
pub(crate) use self::resolve::Resolution;
use self::room::Room;
pub(crate) use self::room::may_point;
pub(crate) use self::scratch::Lender;
pub use self::scratch::Scratch;
pub(crate) use self::source::{Compound, Role, Source, give_parts};
pub(crate) use self::strings::into_string;
pub(crate) use self::walk::{ReadPart, least_width};
use crate::codes::keys::Memories;
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::limits::{Allowance, Bounds};
use crate::ground::stack::Gauge;
use crate::shape::{Form, Op, Shape, Slot};

pub(crate) struct Decoder<'r, 's, 'de> {
    pub reader: BitReader<'r>,
    pub slots: &'s [Slot],
    pub shape: &'s Shape,
    /// The levels that are left.
    pub depth: u32,
    /// See `Bounds::floor`.
    floor: u32,
    pub stack: Gauge,
    pub room: Room,
    /// Options and newtypes that a `Value` position gave away without reading a bit.
    pub wrappers: u8,
    budget: Allowance,
    /// How far the reader came before it last went back.
    furthest: u64,
    key_had_surplus: bool,
    /// Whether a visitor left elements unread.
    pub abandoned: bool,
    /// Why a product's fields ended early.
    held_error: Option<Error>,
    /// The string, byte string or key that was read last.
    buffer: Vec<u8>,
    short: ShortText,
    /// The rank of an integer in `Mode::Key`.
    pub integer_key: u64,
    /// What `Slot::INDEX` stands for.
    pub index: u32,
    /// What `Slot::NAME` stands for.
    pub name: &'s str,
    /// The key that is to be read apart, or the identifier of a pending variant.
    held: &'s Slot,
    /// The payload of a pending variant.
    payload: &'s Slot,
    /// Where the parts come from, if not from the reader.
    source: Option<&'r mut dyn Source>,
    /// The digits that are still to come, if the reader does not have them all.
    window: Option<Window<'r>>,
    /// These are there if the message is read by a schema.
    resolution: Option<&'s Resolution>,
    notes: &'s [Note],
    memories: Option<Box<Memories>>,
    pub lender: Option<Lender<'de>>,
}

#[cold]
fn no_values() -> Error {
    Error::new(ErrorKind::Refused, "the type has no values, so nothing decodes to it")
}

impl<'r, 's, 'de> Decoder<'r, 's, 'de> {
    #[inline(always)]
    pub fn new(shape: &'s Shape, reader: BitReader<'r>, depth: u32, budget: Allowance) -> Self {
        Self {
            reader,
            slots: &shape.slots,
            shape,
            depth,
            floor: Bounds::DEFAULT.floor,
            stack: Gauge::new(),
            room: Room::new(u64::MAX),
            wrappers: 0,
            budget,
            furthest: 0,
            key_had_surplus: false,
            abandoned: false,
            held_error: None,
            buffer: Vec::new(),
            short: ShortText::new(),
            integer_key: 0,
            index: 0,
            name: "",
            held: Slot::ABSENT,
            payload: Slot::ABSENT,
            source: None,
            window: None,
            resolution: None,
            notes: &[],
            memories: None,
            lender: None,
        }
    }

    #[inline]
    pub fn check_inhabited(&self, slot: &Slot) -> Result<()> {
        let is_static = slot.node == 0;
        if slot.op != Op::Other || is_static || self.shape.facts_of(slot).height.is_some() {
            Ok(())
        } else {
            Err(no_values())
        }
    }

    /// A decoder of a whole message.
    #[inline(always)]
    pub fn of_message(shape: &'s Shape, bounds: Bounds, reader: BitReader<'r>) -> Self {
        let allowance = bounds.allowance(reader.top());
        let (room, floor) = (Room::new(bounds.memory), bounds.floor);
        Self { room, floor, ..Self::new(shape, reader, bounds.depth, allowance) }
    }

    /// Calls `read` on a decoder of these bytes, for a caller that has no use for the surplus.
    #[inline(always)]
    pub fn with_bytes<R>(
        shape: &'s Shape,
        bounds: Bounds,
        bytes: &[u8],
        read: impl FnOnce(&mut Decoder<'_, 's, 'de>) -> R,
    ) -> R {
        with_window(
            if bytes.len() > 64 { shape.readable_part(bytes) } else { bytes },
            || shape.stride().is_some(),
            #[inline(always)]
            |reader, window| {
                let mut decoder = Decoder::of_message(shape, bounds, reader);
                decoder.window = window;
                read(&mut decoder)
            },
        )
    }

    /// Whether the type may buffer a deep value, and go through that without us.
    pub fn may_nest_unseen(&self) -> bool {
        let is_self_describing = self.shape.root().form == Form::Any;
        match self.resolution {
            // The reading type is not known, and a level may take one bit.
            Some(_) if self.shape.is_recursive => self.reader.top() > 8,
            _ => self.reader.top() > 64 && (is_self_describing || self.shape.has_unfaithful),
        }
    }

    /// The error that is due when the root has been read, if any.
    #[inline(always)]
    pub fn late_error(&self) -> Option<Error> {
        self.abandoned.then(parts::left_unread).or_else(|| self.room.check().err())
    }

    /// How many bits the value's code took, the zeros past the number's top included.
    pub fn bits_read(&self) -> u64 {
        self.furthest.max(self.reader.position())
    }

    /// Whether there was input that the value could not take up.
    pub fn has_surplus(&self) -> bool {
        self.key_had_surplus || self.bits_read() < self.reader.top()
    }

    /// Reads the key in the buffer, which is a message of its own or a code word.
    pub(crate) fn apart(&mut self, slot: &'s Slot, read: ReadPart<'_, 's, 'de>) -> Result<()> {
        let mut key = mem::take(&mut self.buffer);
        let result = match slot.is_final() {
            true => with_number(&key, |reader| self.read_apart(reader, slot, read)),
            false => {
                key.extend_from_slice(&[0; PADDING]);
                self.read_apart(BitReader::new(&mut key), slot, read)
            }
        };
        self.buffer = key;
        result
    }

    fn read_apart(
        &mut self,
        reader: BitReader<'_>,
        slot: &'s Slot,
        read: ReadPart<'_, 's, 'de>,
    ) -> Result<()> {
        let mut inner = Decoder::new(self.shape, reader, self.depth, self.budget);
        (inner.lender, inner.stack, inner.room) = (self.lender.take(), self.stack, self.room);
        (inner.resolution, inner.notes, inner.floor) = (self.resolution, self.notes, self.floor);
        let result = read(&mut inner, slot);
        (self.budget, self.lender, self.room) = (inner.budget, inner.lender.take(), inner.room);
        self.abandoned |= inner.abandoned;
        self.key_had_surplus |= slot.is_final() && inner.has_surplus();
        result.and_then(|()| self.budget.charge(inner.bits_read()))
    }

    /// Makes a field's or a variant's name the content of the slot that it returns.
    #[inline]
    fn hold_name(&mut self, slot: &Slot) -> &'static Slot {
        self.name = self.shape.name_of(slot).map_or("", |name| name);
        Slot::NAME
    }

    /// Makes `text` the content of the next slot in `Mode::Key`.
    #[inline]
    fn hold_key(&mut self, text: &[u8]) {
        self.buffer.clear();
        self.buffer.extend_from_slice(text);
    }
}

#[inline(always)]
pub(crate) fn utf8(bytes: &[u8]) -> &str {
    #[inline(never)]
    fn checked(bytes: &[u8]) -> &str {
        simdutf8::basic::from_utf8(bytes).expect("every stream spells valid text")
    }

    as_ascii(bytes).unwrap_or_else(|| checked(bytes))
}
