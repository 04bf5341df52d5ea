//! From a number to its value.
//!
//! `deserializer` takes serde's calls and serves the common ones on the spot. The rest come to the
//! methods of [`Decoder`], which are not generic and so are compiled once.

mod access;
mod choices;
mod deserializer;
mod entries;
mod hint;
mod items;
mod primitive;
mod scratch;
mod walk;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem;
use core::ops::ControlFlow;

use godel_format::wire::{BitReader, PADDING, SHORT_TEXT, ShortText, with_number};
use serde::Deserialize;

pub(crate) use self::choices::{Opened, is_stray};
pub(crate) use self::deserializer::At;
pub(crate) use self::hint::{Hint, Visit, allows};
pub(crate) use self::scratch::Lender;
pub use self::scratch::Scratch;
pub(crate) use self::walk::least_width;
use crate::codes::keys::Memories;
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::limits::Budget;
use crate::shape::{Mode, Shape, Slot};

pub(crate) struct Decoder<'r, 's, 'de> {
    pub reader: BitReader<'r>,
    slots: &'s [Slot],
    pub shape: &'s Shape,
    /// The levels that are left.
    depth: u32,
    /// Options and newtypes that a `Value` position gave away without reading a bit.
    wrappers: u8,
    budget: Budget,
    /// How far the reader came before it last went back.
    furthest: u64,
    key_had_surplus: bool,
    /// Not 0 if a visitor left elements unread.
    abandoned: u32,
    short: ShortText,
    /// The string, byte string or key that was read last.
    buffer: Vec<u8>,
    integer_key: u64,
    memories: Option<Box<Memories>>,
    pub lender: Option<Lender<'de>>,
}

#[cold]
fn abandoned() -> Error {
    Error::new(ErrorKind::Refused, "the type stops reading a sequence before its end")
}

#[cold]
fn no_values() -> Error {
    Error::new(ErrorKind::Refused, "the type has no values, so nothing decodes to it")
}

impl<'r, 's, 'de> Decoder<'r, 's, 'de> {
    #[inline(always)]
    pub fn new(shape: &'s Shape, reader: BitReader<'r>, depth: u32, budget: Budget) -> Self {
        Self {
            reader,
            slots: &shape.slots,
            shape,
            depth,
            wrappers: 0,
            budget,
            furthest: 0,
            key_had_surplus: false,
            abandoned: 0,
            short: [0; SHORT_TEXT + 8],
            buffer: Vec::new(),
            integer_key: 0,
            memories: None,
            lender: None,
        }
    }

    #[inline]
    pub fn check_inhabited(&self, slot: &Slot) -> Result<()> {
        let is_static = slot.node == 0;
        if is_static || self.shape.facts_of(slot).height.is_some() {
            Ok(())
        } else {
            Err(no_values())
        }
    }

    #[inline(always)]
    pub fn read<T: Deserialize<'de>>(&mut self, slot: &'s Slot) -> Result<T> {
        self.check_inhabited(slot)?;
        let mut value = T::deserialize(At { decoder: self, slot });
        if self.abandoned != 0 && value.is_ok() {
            value = Err(abandoned());
        }
        value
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
    #[inline(never)]
    fn apart<R>(
        &mut self,
        slot: &'s Slot,
        read: impl FnOnce(At<'_, '_, 's, 'de>) -> Result<R>,
    ) -> Result<R> {
        let (mut read, mut value) = (Some(read), None);
        self.read_buffer(slot, &mut |at| {
            if let Some(read) = read.take() {
                value = Some(read(at)?);
            }
            Ok(())
        })?;
        Ok(value.expect("the key was read"))
    }

    fn read_buffer(
        &mut self,
        slot: &'s Slot,
        read: &mut dyn FnMut(At<'_, '_, 's, 'de>) -> Result<()>,
    ) -> Result<()> {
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
        read: &mut dyn FnMut(At<'_, '_, 's, 'de>) -> Result<()>,
    ) -> Result<()> {
        let mut inner = Decoder::new(self.shape, reader, self.depth, self.budget);
        inner.lender = self.lender.take();
        let result = read(At { decoder: &mut inner, slot });
        (self.budget, self.lender) = (inner.budget, inner.lender.take());
        self.abandoned |= inner.abandoned;
        self.key_had_surplus |= slot.is_final() && inner.has_surplus();
        result.and_then(|()| self.budget.charge(inner.bits_read()))
    }

    /// Reads a string if it is short, ASCII and no key.
    #[inline]
    fn short_text(&mut self, slot: &Slot) -> Option<usize> {
        match slot.mode {
            Mode::Delimited => self.reader.take_short_text(&mut self.short),
            Mode::Final => self.reader.take_short_final_text(&mut self.short),
            _ => None,
        }
    }

    pub fn text(&mut self, slot: &Slot) -> &str {
        self.text_to_buffer(slot);
        utf8(&self.buffer)
    }

    fn text_to_buffer(&mut self, slot: &Slot) {
        if slot.mode != Mode::Key {
            self.buffer.clear();
            match slot.is_final() {
                true => self.reader.take_final_text(&mut self.buffer),
                false => self.reader.take_text(&mut self.buffer),
            }
        }
    }

    /// Reads a byte string into the buffer.
    pub fn bytes(&mut self, slot: &Slot) -> &[u8] {
        self.buffer.clear();
        match slot.is_final() {
            true => self.reader.take_final_bytes(&mut self.buffer),
            false => self.reader.take_bytes(&mut self.buffer),
        }
        &self.buffer
    }

    /// Makes `text` the content of the next slot in `Mode::Key`.
    #[inline]
    fn hold_key(&mut self, text: &[u8]) {
        self.buffer.clear();
        self.buffer.extend_from_slice(text);
    }
}

/// Runs a slow path. Were it to return the fast path's type, the two would share a place in memory,
/// and a value that fits in registers would have to pass through it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn aside<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    #[inline(never)]
    fn run<T>(read: impl FnOnce() -> Result<T>) -> ControlFlow<Error, T> {
        read().map_or_else(ControlFlow::Break, ControlFlow::Continue)
    }
    if const { size_of::<T>() > 32 || mem::needs_drop::<T>() } {
        return read();
    }
    match run(read) {
        ControlFlow::Continue(value) => Ok(value),
        ControlFlow::Break(error) => Err(error),
    }
}

#[inline]
fn utf8(bytes: &[u8]) -> &str {
    simdutf8::basic::from_utf8(bytes).expect("every stream spells valid text")
}
