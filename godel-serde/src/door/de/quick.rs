//! The common choices, read without the slow path.

use crate::codes::decode::Decoder;
use crate::shape::{Op, Slot};

impl<'s> Decoder<'_, 's, '_> {
    /// The element, the length and the levels of a sequence that is one block.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn quick_elements(&mut self, slot: &'s Slot) -> Option<(&'s Slot, u64, u32)> {
        let is_recursive = slot.op == Op::RecursiveSeq && self.may_descend();
        if !(is_recursive || slot.op == Op::Seq && self.room.is_left()) {
            return None;
        }
        let len = self.reader.take_short_len()?;
        Some((slot.child(self.slots, 0), len, is_recursive.into()))
    }

    /// Reads an `Op::Option`, and returns the payload if there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn quick_option(&mut self, slot: &'s Slot) -> Option<&'s Slot> {
        self.reader.take_bit().then(|| slot.child(self.slots, 1))
    }

    /// Reads a tag, takes a level if it must, and returns the payload.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn quick_variant(&mut self, slot: &'s Slot) -> Option<&'s Slot> {
        let is_recursive = slot.op == Op::RecursiveEnum && self.may_descend();
        if slot.op != Op::Enum && !is_recursive {
            return None;
        }
        self.depth -= u32::from(is_recursive);
        let payload = self.tagged(slot);
        self.index = payload.part;
        Some(payload)
    }
}
