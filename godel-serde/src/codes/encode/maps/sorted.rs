//! Writing a map or set that has no order, once all its entries are known.

use core::mem;

use godel_format::wire::{BitWriter, Gaps};

use super::sort::{compare, sort};
use super::{Entry, Maps, SortedMap};
use crate::codes::encode::draft::Lead;
use crate::codes::keys::{Key, Memory, is_last_word, put_word};
use crate::ground::error::{Error, Result, Segment};
use crate::ground::limits::key_charge;
use crate::shape::{Form, KeyCode};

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
                KeyCode::Integer(int) => writer.put_integer_set(&[], |&k| k, int.max_rank() as u64),
                _ => writer.put_bit(false),
            }
            return Ok(0);
        }
        let is_set = map.slot.form == Form::Set;
        let was_sorted = self.sort(writer, map)?;
        match map.slot.is_final() {
            true => self.put_final(writer, map),
            false => self.put_delimited(writer, map, was_sorted || is_set, was_sorted)?,
        }
        Ok(match map.code {
            KeyCode::Integer(_) => 0,
            _ => key_charge(self.keys.len() - map.first_key, count, is_set),
        })
    }

    /// Returns whether the entries came in order.
    fn sort(&mut self, writer: &BitWriter, map: &SortedMap<'_>) -> Result<bool> {
        let (entries, keys) = (&mut self.entries[map.first_entry..], &self.keys[..]);
        let rises = |a: &Entry, b: &Entry| compare(keys, map.code, a, b).is_lt();
        let was_sorted = entries.is_sorted_by(rises);
        if !was_sorted || map.slot.is_final() {
            let mut end = self.draft.mark(writer);
            for entry in entries.iter_mut().rev() {
                entry.end = mem::replace(&mut end, entry.start);
            }
        }
        if was_sorted {
            return Ok(true);
        }
        if !sort(&mut self.entries, map.first_entry, keys, map.code) {
            return Ok(false);
        }
        let entries = &self.entries[map.first_entry..];
        match entries.windows(2).position(|pair| !rises(&pair[0], &pair[1])) {
            Some(repeat) => Err(repeated_key(self.segment(map.code, repeat, &entries[repeat]))),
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
        let entries = &self.entries[map.first_entry..];
        let keys = || entries.iter().map(|entry| Key::first(&self.keys[entry.key..]));
        let mut put_finite = |writer: &mut BitWriter| match map.code {
            KeyCode::Integer(int) => {
                writer.put_integer_set(entries, |entry| entry.order, int.max_rank() as u64);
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
                Lead::Keys(code, memory.intern(list, entries.len()))
            }
        };
        let moved = &entries[..if values_in_order { 0 } else { entries.len() }];
        self.draft.close(
            writer,
            map.region,
            lead,
            moved.iter().map(|entry| entry.start..entry.end),
        );
        Ok(())
    }

    /// The entries are the digits of a bijective numeration: each adds 1 where it starts.
    fn put_final(&mut self, writer: &mut BitWriter, map: &SortedMap<'_>) {
        self.draft.lift(writer, map.region);
        let (mut previous, mut gaps) = (None, None);
        for entry in &mut self.entries[map.first_entry..] {
            let start = writer.position();
            if let KeyCode::Integer(int) = map.code {
                gaps.get_or_insert(Gaps::new(int.max_rank() as u64)).put(writer, entry.order, 0);
            } else {
                let key = Key::first(&self.keys[entry.key..]);
                match map.code {
                    KeyCode::Word => put_word(writer, previous.replace(key), key),
                    code => key.put(writer, code, previous.replace(key)),
                }
            }
            self.draft.copy(writer, entry.start..entry.end);
            entry.start.at = start;
        }
        self.draft.clear();
        if let Some(value) = self.last_value.take() {
            writer.put_range(value.as_bytes(), 0..value.position());
        }
        for entry in self.entries[map.first_entry..].iter().rev() {
            writer.add_at(entry.start.at, 1);
        }
    }
}
