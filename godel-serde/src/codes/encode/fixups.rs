//! The final code's arithmetic. It acts on all that follows, so it waits until the end.

use godel_format::wire::{BitWriter, MAX_WIDTH};
use smallvec::SmallVec;

use super::Encoder;
use crate::codes::decode::is_stray;
use crate::ground::error::Result;
use crate::shape::Slot;

#[derive(Clone, Copy, Debug)]
pub(super) enum Fixup<'s> {
    /// The finite variants come first, so the others' numbers are raised.
    Offset { at: u64, amount: u64 },
    /// An infinite variant needs a leading one, unless its number is stray without it.
    Stray { at: u64, sum: &'s Slot },
    /// The finite fields that start at `from` belong before the final field that starts at `at`.
    Tail { at: u64, from: u64 },
}

/// Outermost first.
pub(super) type Fixups<'s> = SmallVec<[Fixup<'s>; 4]>;

const NOT_YET: u64 = u64::MAX;

impl Encoder<'_> {
    #[inline]
    pub(super) fn start_final_field(&mut self) {
        self.fixups.push(Fixup::Tail { at: self.writer.position(), from: NOT_YET });
    }

    #[inline]
    pub(super) fn start_tail(&mut self) {
        let open = self.fixups.iter_mut().rev().find_map(|fixup| match fixup {
            Fixup::Tail { from: from @ NOT_YET, .. } => Some(from),
            _ => None,
        });
        if let Some(from) = open {
            *from = self.writer.position();
        }
    }

    #[inline]
    pub(super) fn apply_fixups(&mut self) -> Result<()> {
        self.check_not_failed()?;
        if self.fixups.is_empty() { Ok(()) } else { self.apply_some_fixups() }
    }

    #[inline(never)]
    fn apply_some_fixups(&mut self) -> Result<()> {
        move_tails(&mut self.writer, &mut self.fixups);
        for &fixup in self.fixups.iter().rev() {
            match fixup {
                Fixup::Offset { at, amount } => self.writer.add_at(at, amount),
                Fixup::Stray { at, sum } if !is_stray(self.shape, sum, self.writer.reader(at))? => {
                    self.writer.insert_ones(at, 1);
                }
                _ => {}
            }
        }
        Ok(())
    }
}

/// The tails were written last, innermost first. Each bit moves once, however deep they nest.
fn move_tails(writer: &mut BitWriter, fixups: &mut [Fixup<'_>]) {
    let start_of_tail = |fixup: &Fixup<'_>| match *fixup {
        Fixup::Tail { from, .. } => Some(from),
        _ => None,
    };
    let Some(mut end) = fixups.iter().rev().find_map(start_of_tail) else { return };
    let (total, base) = (writer.position(), end / 8 * 8);
    if let [outer @ .., Fixup::Tail { at, .. }] = fixups
        && total - end <= MAX_WIDTH.into()
        && outer.iter().all(|fixup| start_of_tail(fixup).is_none())
    {
        return writer.move_last_bits(*at, (total - end) as u32);
    }
    let tails = SmallVec::<[u8; 64]>::from_slice(&writer.as_bytes()[(base / 8) as usize..]);
    let mut shift = total - end;
    for i in (0..fixups.len()).rev() {
        match fixups[i] {
            Fixup::Tail { at, from } => {
                let to = fixups[..i].iter().rev().find_map(start_of_tail).unwrap_or(total);
                writer.move_up(at..end, shift);
                shift -= to - from;
                writer.overwrite_range(at + shift, &tails, from - base..to - base);
                end = at;
            }
            Fixup::Offset { ref mut at, .. } | Fixup::Stray { ref mut at, .. } => *at += shift,
        }
    }
}
