//! Remembered key sets: a non-empty set of infinite keys is spelled once, then named by an index.
//!
//! A literal that spelled a remembered set would be a second spelling. So sets are put in chains:
//! a *stem*, then the stem with one more key, the least that can follow, and so on. The literal for
//! place `n` of a chain stands for the `n`th set of that chain that is not remembered.

use alloc::vec::Vec;
use core::hash::BuildHasher;
use core::ops::Range;

use foldhash::fast::RandomState;
use godel_format::wire::{BitReader, BitWriter, Blocks, Truncated};
use hashbrown::HashTable;

use super::{Key, LatestKey, SHORT_KEY};
use crate::ground::error::Result;
use crate::ground::limits::{Allowance, key_charge, out_of_memory};
use crate::shape::KeyCode;

#[derive(Debug)]
struct Set {
    /// Its keys in `Memory::lists`.
    list: Range<usize>,
    count: usize,
    /// Where its stem ends, and how many keys follow.
    stem_end: usize,
    place: usize,
    stem_hash: u64,
    /// How it is named once the message has spelled it.
    index: Option<usize>,
}

/// A message has one memory for each code of infinite keys, whatever the maps' types.
pub(crate) type Memories = [Option<Memory>; 3];

/// The sets of one key code.
#[derive(Debug, Default)]
pub(crate) struct Memory {
    lists: Vec<u8>,
    sets: Vec<Set>,
    by_stem: HashTable<usize>,
    hasher: RandomState,
    spelled: usize,
}

/// Whether `key` is the least that sorts after `previous`.
#[inline]
fn is_successor(previous: Key<'_>, key: Key<'_>) -> bool {
    previous.is_text == key.is_text && key.bytes.strip_suffix(&[0]) == Some(previous.bytes)
}

/// The length of a list's stem, and how many keys follow it.
#[inline]
fn split_chain(list: &[u8]) -> (usize, usize) {
    if list.last() != Some(&0) {
        return (list.len(), 0);
    }
    let (mut end, mut stem, mut place, mut previous) = (0, 0, 0, None);
    for key in Key::all(list) {
        end += key.listed_len();
        match previous.replace(key) {
            Some(previous) if is_successor(previous, key) => place += 1,
            _ => (stem, place) = (end, 0),
        }
    }
    (stem, place)
}

impl Memory {
    /// The codes that have a memory, by [`position`](Self::position).
    pub const CODES: [KeyCode; 3] = [KeyCode::Text, KeyCode::Mixed, KeyCode::Message];

    /// Which of a message's three memories serves a key code.
    #[inline]
    pub fn select(memories: &mut Memories, code: KeyCode) -> &mut Self {
        memories[Self::position(code)].get_or_insert_default()
    }

    #[inline]
    pub fn position(code: KeyCode) -> usize {
        match code {
            KeyCode::Text => 0,
            KeyCode::Mixed => 1,
            _ => 2,
        }
    }

    /// The keys of all sets; `take` says where a set's are.
    #[inline]
    pub fn lists(&self) -> &[u8] {
        &self.lists
    }

    #[inline]
    fn chain<'a>(&'a self, stem: &'a [u8], hash: u64) -> impl Iterator<Item = (usize, &'a Set)> {
        let sets = self.by_stem.iter_hash(hash).map(|&id| (id, &self.sets[id]));
        sets.filter(move |(_, set)| self.lists[set.list.start..set.stem_end] == *stem)
    }

    fn insert(&mut self, set: Set) -> usize {
        let (id, hash) = (self.sets.len(), set.stem_hash);
        self.sets.push(set);
        self.by_stem.insert_unique(hash, id, |&id| self.sets[id].stem_hash);
        id
    }

    /// Names a sorted list of keys for a later `put`.
    #[inline]
    pub fn intern(&mut self, list: &[u8], count: usize) -> usize {
        let (stem, place) = split_chain(list);
        let stem_hash = self.hasher.hash_one(&list[..stem]);
        let known = self.chain(&list[..stem], stem_hash).find(|(_, set)| set.place == place);
        if let Some((id, _)) = known {
            return id;
        }
        let start = self.lists.len();
        self.lists.extend_from_slice(list);
        let (list, stem_end) = (start..self.lists.len(), start + stem);
        self.insert(Set { list, count, stem_end, place, stem_hash, index: None })
    }

    /// Writes a one, since the set is not empty, and the set.
    #[inline]
    pub fn put(&mut self, writer: &mut BitWriter, code: KeyCode, id: usize) {
        let index = self.sets[id].index;
        writer.put(1 | u64::from(index.is_some()) << 1, 1 + u32::from(self.spelled > 0));
        match index {
            Some(index) => {
                let (word, width) = Truncated::new(self.spelled as u64).word(index as u64);
                writer.put(word, width);
            }
            None => self.put_literal(writer, code, id),
        }
    }

    /// Reads a set that is known not to be empty, and returns where its keys are in `lists` and how many.
    #[inline]
    pub fn take(
        &mut self,
        reader: &mut BitReader<'_>,
        code: KeyCode,
        is_set: bool,
        budget: &mut Allowance,
        room: u64,
    ) -> Result<(usize, usize)> {
        let id = match self.spelled > 0 && reader.take_bit() {
            true => reader.take_choice(Truncated::new(self.spelled as u64)) as usize,
            false => self.take_literal(reader, code, *budget, room)?,
        };
        let set = &self.sets[id];
        budget.charge(key_charge(set.list.len(), set.count, is_set))?;
        Ok((set.list.start, set.count))
    }

    fn put_literal(&mut self, writer: &mut BitWriter, code: KeyCode, id: usize) {
        let set = &self.sets[id];
        let chain = self.chain(&self.lists[set.list.start..set.stem_end], set.stem_hash);
        let passed = chain.filter(|(_, other)| other.index.is_some() && other.place < set.place);
        let mut remaining = (set.count - passed.count() - 1) as u64;
        let (mut keys, mut previous) = (Key::all(&self.lists[set.list.clone()]), None);
        let mut put_keys = |writer: &mut BitWriter, count: u64| {
            let keys = keys.by_ref().take(count as usize);
            keys.for_each(|key| key.put(writer, code, previous.replace(key)));
        };
        put_keys(writer, 1);
        let mut blocks = Blocks::default();
        loop {
            let block = blocks.put(writer, remaining);
            put_keys(writer, block.len);
            remaining -= block.len;
            if block.last {
                break;
            }
        }
        drop(keys);
        self.sets[id].index = Some(self.spelled);
        self.spelled += 1;
    }

    fn take_literal(
        &mut self,
        reader: &mut BitReader<'_>,
        code: KeyCode,
        mut budget: Allowance,
        room: u64,
    ) -> Result<usize> {
        self.lists.truncate(self.sets.last().map_or(0, |set| set.list.end));
        let (start, mut latest) = (self.lists.len(), LatestKey::default());
        let mut keep = |key: Key<'_>, lists: &mut Vec<u8>| {
            if lists.len() as u64 > room {
                return Err(out_of_memory());
            }
            budget.charge(key.listed_len() as u64).and_then(|()| key.push_to(lists))
        };
        let (mut blocks, mut due, mut last) = (Blocks::default(), 1, false);
        loop {
            for _ in 0..due {
                latest.take(reader, code);
                keep(latest.get(), &mut self.lists)?;
            }
            if last {
                break;
            }
            let block = blocks.take(reader);
            (due, last) = (block.len, block.last);
        }
        let (stem, literal_place) = split_chain(&self.lists[start..]);
        let stem_end = start + stem;
        let stem_hash = self.hasher.hash_one(&self.lists[start..stem_end]);
        let chain = self.chain(&self.lists[start..stem_end], stem_hash);
        let mut taken: Vec<usize> = chain.map(|(_, set)| set.place).collect();
        taken.sort_unstable();
        let place = taken.iter().fold(literal_place, |place, &t| place + usize::from(t <= place));
        for _ in literal_place..place {
            latest.bytes.push(0);
            keep(latest.get(), &mut self.lists)?;
        }
        let count = 1 + blocks.announced() as usize + (place - literal_place);
        let (list, index) = (start..self.lists.len(), Some(self.spelled));
        self.spelled += 1;
        // So that the last keys can be copied as short ones.
        self.lists.extend_from_slice(&[0; SHORT_KEY]);
        Ok(self.insert(Set { list, count, stem_end, place, stem_hash, index }))
    }
}
