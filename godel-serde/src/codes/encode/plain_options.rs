//! A value that is written plainly and read as an option, as where null means a default. It always
//! goes out as `Some`.

use super::maps::Frame;
use super::{Encoder, Head};
use crate::ground::error::Result;
use crate::shape::{Form, Slot};

/// More options than this around one value are taken to go on for ever.
const MOST_OPTIONS: usize = 8;

impl<'s> Encoder<'s> {
    /// Whether the slot is an option around something else.
    pub(super) fn is_wrapped(&self, slot: &'s Slot) -> bool {
        let payload =
            |slot: &&'s Slot| (slot.form == Form::Option).then(|| slot.child(self.slots, 1));
        (2..=MOST_OPTIONS)
            .contains(&core::iter::successors(Some(slot), payload).take(MOST_OPTIONS + 1).count())
    }

    #[cold]
    pub(super) fn open_wrapped_map(&mut self, slot: &'s Slot, len: Option<usize>) -> Result<()> {
        let (payload, exit) = self.choose(slot, 1)?;
        self.maps().frames.push(Frame::Levels(exit.levels));
        self.open_map(payload, len)
    }

    /// The fields are kept in a frame, which gives the levels back at the end.
    #[cold]
    pub(super) fn open_wrapped_fields(
        &mut self,
        slot: &'s Slot,
        len: usize,
        head: &Head,
    ) -> Result<&'s [Slot]> {
        let (payload, exit) = self.choose(slot, 1)?;
        if exit.levels == 0 {
            return self.open_fields(payload, len, head);
        }
        self.maps().frames.push(Frame::Levels(exit.levels));
        self.open_fields(payload, len, head).map(|rest| self.keep_in_frame(rest))
    }

    /// Returns no fields, so that each takes the slow path.
    #[cold]
    pub(super) fn keep_in_frame(&mut self, rest: &'s [Slot]) -> &'s [Slot] {
        if !rest.is_empty() {
            self.maps().frames.push(Frame::Fields(rest));
        }
        &[]
    }

    /// The fields that are due, where they are kept in a frame. The first of them is taken.
    #[inline]
    pub(super) fn take_from_frame(&mut self) -> Option<&'s [Slot]> {
        let Frame::Fields(rest) = self.maps.as_mut()?.frames.last_mut()? else { return None };
        let due = *rest;
        *rest = due.get(1..).filter(|rest| !rest.is_empty()).unwrap_or(due);
        Some(due)
    }

    /// Ends the options around a compound whose frame was just closed.
    #[inline]
    pub(super) fn close_options(&mut self) {
        while let Some(&Frame::Levels(levels)) = self.maps().frames.last() {
            self.maps().frames.pop();
            self.depth += u32::from(levels);
        }
    }
}
