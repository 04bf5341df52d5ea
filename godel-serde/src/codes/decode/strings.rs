//! Strings and byte strings, in the form that suits who takes them.

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;

use godel_format::wire::as_ascii;

use super::{Decoder, Lent, utf8};
use crate::shape::{Mode, Slot};

/// From this length on a string is handed over instead of copied.
const WORTH_MOVING: usize = 4096;

impl<'de> Decoder<'_, '_, 'de> {
    pub fn text(&mut self, slot: &Slot) -> &str {
        self.text_to_buffer(slot);
        utf8(&self.buffer)
    }

    pub(super) fn text_to_buffer(&mut self, slot: &Slot) {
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

    /// Reads a string for a visitor that would keep a copy.
    #[inline(never)]
    pub fn string(&mut self, slot: &Slot) -> String {
        let ascii = match slot.mode {
            Mode::Key => as_ascii(&self.buffer).map(String::from),
            _ => self.reader.take_ascii_string(slot.is_final()),
        };
        let string = ascii.unwrap_or_else(|| self.other_string(slot));
        self.room.take_block(string.len());
        string
    }

    #[inline(never)]
    fn other_string(&mut self, slot: &Slot) -> String {
        self.text_to_buffer(slot);
        match self.buffer.len() {
            ..WORTH_MOVING => utf8(&self.buffer).into(),
            _ => into_string(&mut self.buffer),
        }
    }

    #[inline(never)]
    pub fn lend_text(&mut self, slot: &Slot) -> Lent<'_, 'de, str> {
        if slot.mode == Mode::Key && self.lender.is_none() && self.buffer.len() < WORTH_MOVING {
            self.room.take_block(self.buffer.len());
            return Lent::Briefly(utf8(&self.buffer));
        }
        if slot.mode != Mode::Key
            && self.lender.is_none()
            && self.reader.has_short_text(slot.is_final())
        {
            let text = self.reader.take_short_text(slot.is_final(), &mut self.short).unwrap_or("");
            self.room.take_block(text.len());
            return Lent::Briefly(text);
        }
        self.text_to_buffer(slot);
        self.room.take_block(self.buffer.len());
        match &mut self.lender {
            Some(lender) => Lent::Borrowed(utf8(lender.lend(&self.buffer))),
            None if self.buffer.len() < WORTH_MOVING => Lent::Briefly(utf8(&self.buffer)),
            None => Lent::Buffer(&mut self.buffer),
        }
    }

    pub(super) fn lend_bytes(&mut self, slot: &Slot) -> Lent<'_, 'de, [u8]> {
        self.bytes(slot);
        self.room.take_block(self.buffer.len());
        match &mut self.lender {
            Some(lender) => Lent::Borrowed(lender.lend(&self.buffer)),
            None if self.buffer.len() < WORTH_MOVING => Lent::Briefly(&self.buffer),
            None => Lent::Buffer(&mut self.buffer),
        }
    }
}

/// Takes the text out of a buffer.
pub(crate) fn into_string(buffer: &mut Vec<u8>) -> String {
    String::from_utf8(mem::take(buffer)).expect("text was read")
}
