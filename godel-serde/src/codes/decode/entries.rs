//! The entries of a map, and the members of a set.

use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;

use godel_format::wire::{BitReader, Gaps};
use smallvec::SmallVec;

use super::items::Items;
use super::room::entry_weight;
use super::{Decoder, Role, utf8};
use crate::codes::keys::{
    HEADER, Key, LatestKey, Memories, Memory, SHORT_KEY, is_last_word, take_word,
};
use crate::ground::error::{Result, Segment};
use crate::ground::limits::{key_charge, out_of_memory};
use crate::shape::{Form, KeyCode, Mode, Part, Slot};

pub(crate) struct Entries<'s> {
    slot: &'s Slot,
    key: &'s Slot,
    /// The slot of the latest entry's value.
    pub value: &'s Slot,
    /// A struct's next fields, which need no bookkeeping, and the parts that name all of them.
    run: &'s [Slot],
    parts: &'s [Part],
    code: KeyCode,
    count: usize,
    /// Whether the values go into a struct's fields, and so take no memory of their own.
    pub(super) is_struct: bool,
    keys: Keys<'s>,
}

enum Keys<'s> {
    Integers {
        ranks: SmallVec<[u64; 12]>,
        latest: u64,
    },
    /// The key at `next` in the memory's lists, or in `words`, comes next.
    Listed {
        latest: usize,
        next: usize,
        left: usize,
        words: Vec<u8>,
    },
    FinalIntegers {
        gaps: Gaps,
        latest: u64,
    },
    Final {
        latest: LatestKey,
        ended: bool,
    },
    /// A map that keeps its order, or a struct that wants its fields' names.
    InOrder(Items<'s>),
    /// A variant, as a map from its name.
    Variant,
    Source,
}

/// How to read the key that was just found.
#[derive(Clone, Copy)]
pub(crate) enum NextKey<'s> {
    Here(&'s Slot),
    /// With `Decoder::apart`.
    Apart(&'s Slot),
}

impl<'s> Entries<'s> {
    fn named(value: &'s Slot, keys: Keys<'s>) -> Self {
        Self {
            slot: value,
            key: Slot::any(Mode::Key),
            value,
            run: &[],
            parts: &[],
            code: KeyCode::Mixed,
            count: 0,
            is_struct: false,
            keys,
        }
    }

    pub(super) fn of_variant(payload: &'s Slot) -> Self {
        Self::named(payload, Keys::Variant)
    }

    pub(super) fn of_source() -> Self {
        Self::named(Slot::PENDING, Keys::Source)
    }

    /// How many times its size the latest entry adds to the memory of the map.
    #[inline]
    pub(super) fn weight(&self) -> usize {
        if self.is_struct { 0 } else { entry_weight(self.count.wrapping_sub(1)) }
    }

    /// Whether the keys were all read at the start, and have been handed out.
    #[inline(always)]
    pub(super) fn has_ended(&self) -> bool {
        match &self.keys {
            Keys::Integers { ranks, .. } => ranks.len() == self.count,
            keys => matches!(keys, Keys::Listed { left: 0, .. }),
        }
    }

    #[inline]
    pub fn size_hint(&self) -> Option<usize> {
        match &self.keys {
            Keys::Integers { ranks, .. } => Some(ranks.len() - self.count),
            Keys::Listed { left, .. } => Some(*left),
            Keys::InOrder(items) => Some(items.size_hint()? + self.run.len()),
            _ => None,
        }
    }
}

impl<'s> Decoder<'_, 's, '_> {
    #[inline]
    pub fn open_entries(&mut self, slot: &'s Slot) -> Result<Entries<'s>> {
        if slot.form == Form::Product {
            let mut entries =
                Entries::named(slot, Keys::InOrder(Items::of_fields(slot, self.slots)));
            (entries.key, entries.parts) = (Slot::NAME, &self.shape.node_of(slot).parts);
            return Ok(entries);
        }
        self.open_keys(slot)
    }

    #[inline(always)]
    fn open_keys(&mut self, slot: &'s Slot) -> Result<Entries<'s>> {
        let (key, value, code) = match (slot.form, slot.children(self.slots)) {
            (Form::Map | Form::Set | Form::Pairs, [key, rest @ ..]) => {
                (key, rest.first().unwrap_or(key), self.shape.key_code(key))
            }
            _ => (Slot::any(Mode::Key), Slot::any(Mode::Delimited), KeyCode::Mixed),
        };
        let keys = match code {
            _ if slot.form == Form::Pairs => {
                let mut items = Items::none(slot);
                self.open_items(slot, None, &mut items)?;
                Keys::InOrder(items)
            }
            _ if !self.enter_collection(slot) => Keys::InOrder(Items::none(slot)),
            KeyCode::Integer(int) if slot.is_final() => {
                Keys::FinalIntegers { gaps: Gaps::new(int.max_rank() as u64), latest: 0 }
            }
            _ if slot.is_final() => Keys::Final { latest: LatestKey::default(), ended: false },
            KeyCode::Integer(int) => {
                let (mut ranks, most) = (SmallVec::new(), self.room.left() / 16);
                if !self.reader.take_integer_set(int.max_rank() as u64, most, |it| ranks.push(it)) {
                    return Err(out_of_memory());
                }
                Keys::Integers { ranks, latest: 0 }
            }
            KeyCode::Word => self.words(key, slot.form == Form::Set)?,
            _ if !self.reader.take_bit() => Keys::InOrder(Items::none(slot)),
            _ => {
                let memory = Memory::select(self.memories.get_or_insert_default(), code);
                let is_set = slot.form == Form::Set;
                let (next, left) = memory.take(
                    &mut self.reader,
                    code,
                    is_set,
                    &mut self.budget,
                    self.room.left(),
                )?;
                Keys::Listed { latest: next, next, left, words: Vec::new() }
            }
        };
        Ok(Entries { key, value, code, ..Entries::named(slot, keys) })
    }

    fn word(&mut self, key: &'s Slot, latest: &mut LatestKey) -> Result<()> {
        let (shape, budget, resolution) = (self.shape, self.budget, self.resolution);
        take_word(&mut self.reader, latest, |reader: BitReader<'_>| {
            let mut inner = Decoder::new(shape, reader, 0, budget);
            inner.resolution = resolution;
            inner.skip(key).map(|()| inner.bits_read())
        })
    }

    fn words(&mut self, key: &'s Slot, is_set: bool) -> Result<Keys<'s>> {
        let (mut words, mut left, mut latest) = (Vec::new(), 0, LatestKey::default());
        while !(latest.is_set() && is_last_word(latest.get())) && self.reader.take_bit() {
            self.word(key, &mut latest)?;
            self.budget.charge(key_charge(latest.get().listed_len(), 1, is_set))?;
            latest.get().push_to(&mut words)?;
            if words.len() as u64 > self.room.left() {
                return Err(out_of_memory());
            }
            left += 1;
        }
        Ok(Keys::Listed { latest: 0, next: 0, left, words })
    }

    /// Goes to the next key, if it is an integer or a short string that was read with its set.
    #[inline(always)]
    pub(super) fn quick_key(&mut self, entries: &mut Entries<'s>) -> Option<&'s Slot> {
        match &mut entries.keys {
            Keys::Integers { ranks, latest } => {
                *latest = *ranks.get(entries.count)?;
                self.integer_key = *latest;
            }
            Keys::Listed { latest, next, left: left @ 1.., words } => {
                let list = lists(&self.memories, entries.code, words).get(*next..)?;
                let (len, padded) =
                    Key::short_text(list).filter(|_| self.buffer.capacity() >= SHORT_KEY)?;
                self.buffer.clear();
                self.buffer.extend_from_slice(padded);
                self.buffer.truncate(len);
                (*latest, *next, *left) = (*next, *next + HEADER + len, *left - 1);
            }
            _ => return None,
        }
        entries.count += 1;
        Some(entries.key)
    }

    pub fn next_key(&mut self, entries: &mut Entries<'s>) -> Result<Option<NextKey<'s>>> {
        match self.quick_key(entries) {
            Some(slot) => Ok(Some(NextKey::Here(slot))),
            None => self.other_key(entries),
        }
    }

    /// Goes to the next key, where `quick_key` has not.
    #[inline(always)]
    pub(super) fn other_key(&mut self, entries: &mut Entries<'s>) -> Result<Option<NextKey<'s>>> {
        let (slot, code) = (entries.slot, entries.code);
        let mut is_last = false;
        let next = match &mut entries.keys {
            Keys::Listed { left: 0, .. }
            | Keys::Integers { .. }
            | Keys::Final { ended: true, .. } => return Ok(None),
            Keys::Listed { latest, next, left, words } => {
                let key = Key::first(&lists(&self.memories, code, words)[*next..]);
                (*latest, *next, *left) = (*next, *next + key.listed_len(), *left - 1);
                hold(&mut self.buffer, key, entries.key, code)
            }
            Keys::FinalIntegers { gaps, latest } => {
                if gaps.room() == 0 || self.reader.subtract_or_take(1).is_some() {
                    return Ok(None);
                }
                *latest = gaps.take(&mut self.reader, 0);
                (self.integer_key, is_last) = (*latest, gaps.room() == 0);
                NextKey::Here(entries.key)
            }
            Keys::Final { latest, ended } => {
                if self.reader.subtract_or_take(1).is_some() {
                    return Ok(None);
                }
                match code {
                    KeyCode::Word => self.word(entries.key, latest)?,
                    _ => latest.take(&mut self.reader, code),
                }
                let key = latest.get();
                self.budget.charge(key_charge(key.listed_len(), 1, slot.form == Form::Set))?;
                is_last = code == KeyCode::Word && is_last_word(key);
                *ended = is_last;
                hold(&mut self.buffer, key, entries.key, code)
            }
            Keys::Variant if entries.count > 0 => return Ok(None),
            Keys::Variant => NextKey::Here(self.hold_name(entries.value)),
            Keys::Source => return Ok(self.next_of_source(Role::Key).map(NextKey::Here)),
            Keys::InOrder(items) if items.is_product() => {
                if entries.run.is_empty() {
                    entries.run = self.next_run(items)?;
                }
                return Ok(self.next_in_run(entries).then_some(NextKey::Here(Slot::NAME)));
            }
            Keys::InOrder(items) => match self.next_item(items)? {
                true => NextKey::Here(entries.key),
                false => return Ok(None),
            },
        };
        if is_last {
            // No entry can follow, so this value is a message of its own that takes up the rest.
            (entries.value, self.memories) = (slot.child(self.slots, 2), None);
        }
        entries.count += 1;
        Ok(Some(next))
    }

    /// Whether a struct's next field is at hand. Its name is then what `Slot::NAME` stands for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_in_run(&mut self, entries: &mut Entries<'s>) -> bool {
        let [field, rest @ ..] = entries.run else { return false };
        (entries.value, entries.run, entries.count) = (field, rest, entries.count + 1);
        let name = entries.parts.get(field.part as usize).and_then(|part| part.names.first());
        self.name = name.map_or("", |name| name);
        true
    }

    /// Names the latest entry, for an error's path.
    #[cold]
    pub(super) fn entry_segment(&self, entries: &Entries<'s>) -> Segment {
        let index = entries.count.saturating_sub(1);
        let key = match (&entries.keys, entries.code) {
            (
                Keys::Integers { latest, .. } | Keys::FinalIntegers { latest, .. },
                KeyCode::Integer(int),
            ) => {
                return Segment::Index(int.value(u128::from(*latest) + int.least()));
            }
            (Keys::Listed { latest, words, .. }, code) if entries.count > 0 => {
                Key::first(&lists(&self.memories, code, words)[*latest..])
            }
            (Keys::Final { latest, .. }, _) => latest.get(),
            (Keys::InOrder(items), _) if items.is_product() => {
                return self.shape.segment(entries.value);
            }
            (Keys::Variant, _) => return self.shape.segment(entries.value),
            _ => return Segment::Index(index as i128),
        };
        Segment::Key(if key.is_text { utf8(key.bytes).into() } else { format!("entry {index}") })
    }
}

#[inline]
fn lists<'a>(memories: &'a Option<Box<Memories>>, code: KeyCode, words: &'a [u8]) -> &'a [u8] {
    let memory = memories.as_ref().and_then(|memories| memories[Memory::position(code)].as_ref());
    memory.filter(|_| code != KeyCode::Word).map_or(words, Memory::lists)
}

/// Puts a key in the decoder's buffer.
#[inline]
fn hold<'s>(buffer: &mut Vec<u8>, key: Key<'_>, slot: &'s Slot, code: KeyCode) -> NextKey<'s> {
    buffer.clear();
    buffer.reserve(key.bytes.len().max(SHORT_KEY));
    buffer.extend_from_slice(key.bytes);
    match code {
        _ if key.is_text => NextKey::Here(slot),
        KeyCode::Mixed => NextKey::Apart(Slot::any(Mode::OtherKey)),
        _ => NextKey::Apart(slot),
    }
}
