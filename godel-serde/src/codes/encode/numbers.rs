//! Slices of bytes and floats, which are written a block at a time.

use super::Encoder;
use crate::ground::error::Result;
use crate::shape::{Form, Op, Slot};

const AT_A_TIME: usize = 128;

#[derive(Clone, Copy)]
pub(crate) enum Numbers<'a> {
    Bytes(&'a [u8]),
    F32(&'a [f32]),
    F64(&'a [f64]),
}

impl<'s> Encoder<'s> {
    /// Whether the slot is a sequence of just such numbers.
    #[inline]
    pub fn takes_at_once(&self, slot: &Slot, numbers: Numbers<'_>) -> bool {
        let holds = |op| slot.form == Form::Seq && slot.child(self.slots, 0).op == op;
        match numbers {
            Numbers::Bytes(_) => self.holds_bytes(slot),
            Numbers::F32(_) => holds(Op::F32),
            Numbers::F64(_) => holds(Op::F64),
        }
    }

    #[inline]
    pub fn numbers(&mut self, slot: &'s Slot, numbers: Numbers<'_>) -> Result<()> {
        match numbers {
            Numbers::Bytes(bytes) => self.bytes(slot, bytes),
            Numbers::F32(floats) => self.floats(slot, floats, f32::to_le_bytes),
            Numbers::F64(floats) => self.floats(slot, floats, f64::to_le_bytes),
        }
    }

    #[inline(never)]
    fn floats<T: Copy, const BYTES: usize>(
        &mut self,
        slot: &'s Slot,
        mut floats: &[T],
        bytes_of: impl Fn(T) -> [u8; BYTES],
    ) -> Result<()> {
        let mut sequence = self.open_sequence(slot, Some(floats.len()), "")?;
        let mut bytes = [[0; BYTES]; AT_A_TIME];
        while !floats.is_empty() {
            self.next_element(&mut sequence)?;
            let count = floats.len().min((sequence.left + 1).min(AT_A_TIME as u64) as usize);
            sequence.left -= count as u64 - 1;
            let now;
            (now, floats) = floats.split_at(count);
            bytes.iter_mut().zip(now).for_each(|(bytes, &float)| *bytes = bytes_of(float));
            self.writer.put_range(bytes.as_flattened(), 0..(8 * BYTES * count) as u64);
        }
        self.close_sequence(&mut sequence)
    }
}
