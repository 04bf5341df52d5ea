//! Handing out the parts of a compound value, and naming the one that failed.

use core::{mem, slice};

use serde::de::Error as _;

use super::entries::{Entries, NextKey};
use super::items::Items;
use super::{Decoder, Role, SeedType};
use crate::ground::error::{Error, Result, Segment};
use crate::shape::Slot;

/// What a visitor takes as a sequence.
pub(crate) enum Parts<'s> {
    Items(Items<'s>),
    /// Fields that are handed out one by one, since the type may take fewer than there are.
    Counted(Items<'s>),
    Members(Entries<'s>),
    Source,
}

/// Elements that may be read with no bookkeeping.
pub(crate) struct Grant<'s> {
    pub element: &'s Slot,
    /// 0 at the end.
    pub count: u64,
    /// More follow as long as the reader is before this position.
    pub until: u64,
}

#[cold]
pub(super) fn left_unread() -> Error {
    Error::custom("the type stops reading a sequence or a map before its end")
}

impl<'s> Decoder<'_, 's, '_> {
    /// The next fields that follow one another on the wire; none at the end. An error is kept for
    /// when the visitor has returned, which spares each field's code a branch.
    #[inline(never)]
    pub fn next_fields(&mut self, parts: &mut Parts<'s>, seed: SeedType) -> &'s [Slot] {
        let next = match parts {
            _ if self.held_error.is_some() => Ok(&[][..]),
            Parts::Items(items) if items.is_product() => self.next_run(items),
            _ => self.next_other(parts, seed, 0).map(|it| it.map_or(&[][..], slice::from_ref)),
        };
        next.unwrap_or_else(|error| {
            self.held_error = Some(error);
            &[]
        })
    }

    /// `begun` elements of `size` bytes have been read.
    pub fn next_elements(
        &mut self,
        parts: &mut Parts<'s>,
        seed: SeedType,
        begun: u64,
        size: usize,
    ) -> Result<Grant<'s>> {
        let Parts::Items(items) = parts else {
            let next = self.next_other(parts, seed, size)?;
            let (element, count) = next.map_or((Slot::ABSENT, 0), |element| (element, 1));
            return Ok(Grant { element, count, until: 0 });
        };
        // Those that came before `until` were not counted.
        let counted = mem::replace(&mut items.granted, begun + items.left) - items.left;
        let count = if self.next_item(items)? { 1 + mem::take(&mut items.left) } else { 0 };
        self.room.take_elements(begun - counted + count, size)?;
        // Each takes a bit, so no more than fit the memory come before this.
        let horizon = self.reader.position() + self.room.left() / (size.max(1) as u64 * 2);
        Ok(Grant { element: items.element, count, until: items.until.min(horizon) })
    }

    #[inline(never)]
    fn next_other(
        &mut self,
        parts: &mut Parts<'s>,
        seed: SeedType,
        size: usize,
    ) -> Result<Option<&'s Slot>> {
        match parts {
            Parts::Members(members) => self.next_key_slot(members, size),
            Parts::Items(items) | Parts::Counted(items) => {
                Ok(self.next_item(items)?.then_some(items.element))
            }
            _ => Ok(self.next_of_source(Role::Element(seed))),
        }
    }

    /// The slot at which the type reads the next key, which has `size` bytes.
    #[inline(never)]
    pub fn next_key_slot(
        &mut self,
        entries: &mut Entries<'s>,
        size: usize,
    ) -> Result<Option<&'s Slot>> {
        if self.room.is_left()
            && let Some(slot) = self.quick_key(entries)
        {
            self.room.take(size * entries.weight());
            return Ok(Some(slot));
        }
        if entries.has_ended() { Ok(None) } else { self.other_key_slot(entries, size) }
    }

    #[inline(never)]
    fn other_key_slot(
        &mut self,
        entries: &mut Entries<'s>,
        size: usize,
    ) -> Result<Option<&'s Slot>> {
        self.room.check()?;
        let Some(key) = self.other_key(entries)? else { return Ok(None) };
        self.room.take(size * entries.weight());
        Ok(Some(match key {
            NextKey::Here(slot) => slot,
            NextKey::Apart(slot) => {
                self.held = slot;
                slot.apart()
            }
        }))
    }

    /// The same for its value.
    #[inline]
    pub fn next_value_slot(&mut self, entries: &Entries<'s>, size: usize) -> &'s Slot {
        self.room.take(size * entries.weight());
        self.value_slot(entries.value)
    }

    /// How many parts are left to hand out, if that is known.
    pub fn parts_left(&self, parts: &Parts<'s>) -> Option<usize> {
        match parts {
            Parts::Items(items) | Parts::Counted(items) => items.size_hint(),
            Parts::Members(members) => members.size_hint(),
            Parts::Source => self.source.as_ref()?.size_hint(),
        }
    }

    /// Follows a visitor's outcome, and makes sure that it took all of a sequence.
    #[inline]
    pub(super) fn end_parts(&mut self, outcome: Result<()>, parts: &mut Parts<'s>) -> Result<()> {
        self.held_error.take().map_or(outcome, Err)?;
        match parts {
            Parts::Items(items) if items.is_product() => Ok(()),
            Parts::Items(items) | Parts::Counted(items) => {
                match self.abandoned || self.next_item(items)? {
                    true => Err(left_unread()),
                    false => Ok(()),
                }
            }
            Parts::Members(members) => self.end_entries(members),
            _ => Ok(()),
        }
    }

    #[inline]
    pub(super) fn end_entries(&mut self, entries: &mut Entries<'s>) -> Result<()> {
        if entries.size_hint() == Some(0) {
            return Ok(());
        }
        self.next_key(entries)?.map_or(Ok(()), |_| Err(left_unread()))
    }

    /// Tells the source of a part's error, or else adds the part to the error's path.
    fn failed(&mut self, error: Error, seed: SeedType, segment: Option<Segment>) -> Error {
        match (&mut self.source, segment) {
            (Some(source), _) => source.end_part(Err(error), seed),
            (None, Some(segment)) => error.inside(segment),
            (None, None) => error,
        }
    }

    #[cold]
    pub fn field_failed(
        &mut self,
        error: Error,
        seed: SeedType,
        slot: &Slot,
        parts: Option<&Parts<'s>>,
    ) -> Error {
        let segment = match parts {
            Some(Parts::Members(members)) => self.entry_segment(members),
            Some(Parts::Items(items)) if !items.is_product() => {
                Segment::Index((items.count() - 1).into())
            }
            _ => self.shape.segment(slot),
        };
        self.failed(error, seed, Some(segment))
    }

    #[cold]
    pub fn element_failed(
        &mut self,
        error: Error,
        seed: SeedType,
        index: u64,
        parts: Option<&Parts<'s>>,
    ) -> Error {
        let segment = match parts {
            Some(Parts::Members(members)) => self.entry_segment(members),
            Some(Parts::Items(items)) if items.is_product() => self.shape.segment(items.element),
            _ => Segment::Index(index.into()),
        };
        self.failed(error, seed, Some(segment))
    }

    #[cold]
    pub fn entry_failed(&mut self, error: Error, seed: SeedType, entries: &Entries<'s>) -> Error {
        self.failed(error, seed, Some(self.entry_segment(entries)))
    }

    /// In a `Value` a payload has no name, and the entry names it.
    #[cold]
    pub fn payload_failed(&mut self, error: Error, seed: SeedType, slot: &Slot) -> Error {
        self.failed(error, seed, self.shape.name_of(slot).cloned().map(Segment::Name))
    }

    /// The same for a tuple variant or a struct variant, of which a source has heard already.
    #[cold]
    pub fn content_failed(&self, error: &mut Error, slot: &Slot) {
        if let Some(name) = self.shape.name_of(slot) {
            *error = mem::replace(error, Error::stop()).inside(Segment::Name(name.clone()));
        }
    }
}
