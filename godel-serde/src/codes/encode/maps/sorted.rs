//! Writing a map or set that has no order, once all its entries are known.

use core::hint::black_box;
use core::mem;
use core::ops::Range;

use godel_format::wire::{BitWriter, Gaps};

use super::sort::{compare, sort};
use super::{Entry, Maps, SortedMap};
use crate::codes::encode::draft::{Lead, Mark};
use crate::codes::keys::{Key, Memory, is_last_word, put_word};
use crate::ground::error::{Error, Result, Segment};
use crate::ground::limits::key_charge;
use crate::shape::{Form, KeyCode};

/// The entries of a final map that are fetched into the cache together.
const BATCH: usize = 32;

#[inline(always)]
fn value_at(entries: &[Entry], position: u64) -> Range<Mark> {
    let pair = &entries[position as usize..][..2];
    pair[0].start..pair[1].start
}

#[cold]
pub(super) fn repeated_key(key: Segment) -> Error {
    Error::mismatch(
        "the key is written twice, and one of its entries would be lost; write each key once",
    )
    .inside(key)
}

impl Maps<'_> {
    /// Returns the charge for the keys.
    pub(super) fn close_sorted(
        &mut self,
        writer: &mut BitWriter,
        map: &SortedMap<'_>,
    ) -> Result<u64> {
        let count = self.entries.len() - map.first_entry;
        if count == 0 {
            self.draft.cancel();
            match map.code {
                _ if map.slot.is_final() => {}
                KeyCode::Integer(int) => writer.put_integer_set(0, |_| 0, int.max_rank() as u64),
                _ => writer.put_bit(false),
            }
            return Ok(0);
        }
        let is_set = map.slot.form == Form::Set;
        let was_sorted = self.sort(map)?;
        // Its start is the end of the last value.
        self.push_entry(writer, 0);
        match map.slot.is_final() {
            true => self.put_final(writer, map),
            false => self.put_delimited(writer, map, was_sorted || is_set, was_sorted)?,
        }
        Ok(match map.code {
            KeyCode::Integer(_) => 0,
            _ => key_charge(self.keys.len() - map.first_key, count, is_set),
        })
    }

    /// Returns whether the entries came in order. A delimited map then gets no list of positions.
    fn sort(&mut self, map: &SortedMap<'_>) -> Result<bool> {
        let (entries, keys) = (&self.entries[map.first_entry..], &self.keys[..]);
        let rises = |a: &Entry, b: &Entry| compare(keys, map.code, a, b).is_lt();
        if entries.is_sorted_by(rises) {
            self.sorted.clear();
            if map.slot.is_final() {
                self.sorted.extend(0..entries.len() as u64);
            }
            return Ok(true);
        }
        if !sort(&mut self.sorted, entries, keys, map.code) {
            return Ok(false);
        }
        let entry = |place: usize| &entries[self.sorted[place] as usize];
        match (1..entries.len()).position(|place| !rises(entry(place - 1), entry(place))) {
            Some(repeat) => Err(repeated_key(self.segment(map.code, repeat, entry(repeat)))),
            None => Ok(false),
        }
    }

    fn put_delimited(
        &mut self,
        writer: &mut BitWriter,
        map: &SortedMap<'_>,
        values_in_order: bool,
        keys_in_order: bool,
    ) -> Result<()> {
        let (entries, sorted) = (&self.entries[map.first_entry..], &self.sorted[..]);
        let count = entries.len() - 1;
        let entry = |place: usize| &entries[sorted.get(place).map_or(place, |&it| it as usize)];
        let keys = || (0..count).map(|place| Key::first(&self.keys[entry(place).key..]));
        let mut put_finite = |writer: &mut BitWriter| match map.code {
            KeyCode::Integer(int) => {
                writer.put_integer_set(count, |place| entry(place).order, int.max_rank() as u64);
            }
            _ => {
                let mut previous = None;
                for word in keys() {
                    writer.put_bit(true);
                    put_word(writer, previous.replace(word), word);
                }
                if !previous.is_some_and(is_last_word) {
                    writer.put_bit(false);
                }
            }
        };
        let lead = match map.code {
            KeyCode::Integer(_) | KeyCode::Word => Lead::Bits(&mut put_finite),
            code => {
                let mut list = &self.keys[map.first_key..];
                if !keys_in_order {
                    self.spare.clear();
                    keys().try_for_each(|key| key.push_to(&mut self.spare))?;
                    list = &self.spare;
                }
                let memory = Memory::select(&mut self.draft.memories, code);
                Lead::Keys(code, memory.intern(list, count))
            }
        };
        let moved = &sorted[..if values_in_order { 0 } else { count }];
        let pieces = moved.iter().map(|&position| value_at(entries, position));
        self.draft.close(writer, map.region, lead, pieces);
        Ok(())
    }

    /// The entries are the digits of a bijective numeration: each adds 1 where it starts.
    fn put_final(&mut self, writer: &mut BitWriter, map: &SortedMap<'_>) {
        self.draft.lift(writer, map.region);
        let (entries, mut previous, mut gaps) = (&self.entries[map.first_entry..], None, None);
        for batch in self.sorted.chunks_mut(BATCH) {
            black_box(batch.iter().fold(0, |sum, &position| {
                let first_byte = self.keys.get(entries[position as usize].key).copied();
                sum ^ u64::from(first_byte.unwrap_or(0)) ^ value_at(entries, position).end.at
            }));
            for place in batch {
                // From here on the list holds where each entry starts.
                let position = mem::replace(place, writer.position());
                let entry = &entries[position as usize];
                if let KeyCode::Integer(int) = map.code {
                    let gaps = gaps.get_or_insert(Gaps::new(int.max_rank() as u64));
                    gaps.put(writer, entry.order, 0);
                } else {
                    let key = Key::first(&self.keys[entry.key..]);
                    match map.code {
                        KeyCode::Word => put_word(writer, previous.replace(key), key),
                        code => key.put(writer, code, previous.replace(key)),
                    }
                }
                self.draft.copy(writer, value_at(entries, position));
            }
        }
        self.draft.clear();
        if let Some(value) = self.last_value.take() {
            writer.put_range(value.as_bytes(), 0..value.position());
        }
        writer.add_ones_at(&self.sorted);
    }
}
