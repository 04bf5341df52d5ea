//! Tables from contexts to what was learnt in them.
//!
//! Each grows with its use and lies over a model's, from which it copies an entry when that is
//! first touched. So a short message costs little, however large the model.

use alloc::vec::Vec;
use core::ops::{Index, IndexMut};

/// Adds one more thing to a context.
#[inline(always)]
pub(super) const fn mix(context: u64, more: u64) -> u64 {
    context.rotate_left(29).wrapping_add(more).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// A number that looks random, for drawing examples and values. It decides no bit of a message.
pub const fn scatter(number: u64) -> u64 {
    let mixed = mix(mix(0, number), 0);
    mixed ^ mixed >> 32
}

/// A context's key in any table. It is never 0, which marks a free slot.
#[inline(always)]
fn key(context: u64) -> u32 {
    (context >> 32) as u32 | 1
}

/// A table of small entries, which move when it grows.
#[derive(Clone, Debug)]
pub(super) struct Table<T> {
    slots: Vec<(u32, T)>,
    len: usize,
    /// The length at which it grows.
    full: usize,
    /// Spreads keys over slots. It decides no bit, and comes from an address so that no input can
    /// be made to crowd one stretch of slots.
    spread: u32,
    shift: u32,
}

impl<T> Table<T> {
    pub const fn new() -> Self {
        Self { slots: Vec::new(), len: 0, full: 0, spread: 1, shift: 0 }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }
}

impl<T: Copy + Default> Table<T> {
    pub fn clear_if(&mut self, is_due: bool) {
        if is_due {
            self.slots.fill((0, T::default()));
            self.len = 0;
        }
    }

    /// Empties it for another message. It keeps its slots if they are few and were well used.
    pub fn recycle(&mut self) {
        let is_sparse = self.len > 0 && self.slots.len() > (64 * self.len).max(512);
        if is_sparse || self.slots.len() > 2048 {
            *self = Self::new();
        }
        self.clear_if(self.len > 0);
    }

    /// After this a few more entries fit.
    #[inline(always)]
    pub fn make_room(&mut self) {
        if self.len >= self.full {
            self.grow();
        }
    }

    #[cold]
    fn grow(&mut self) {
        let size = match self.slots.len() {
            // Allocators are quickest with small blocks, and a short message has time for no more.
            0 if size_of::<T>() > 4 => 32,
            0 => 64,
            size @ ..=4096 => 4 * size,
            size => 2 * size,
        };
        let mut old = core::mem::replace(&mut self.slots, Vec::with_capacity(size));
        self.slots.resize(size, (0, T::default()));
        if old.is_empty() {
            self.spread = key(mix(0, self.slots.as_ptr().addr() as u64));
        }
        // A long message's small tables are its busy ones, and can afford room for short searches.
        let eighths = match size {
            ..=128 => 4,
            129..=4096 => 2,
            _ => 5,
        };
        (self.shift, self.full) = (32 - size.ilog2(), size / 8 * eighths);
        // Whether a slot is free cannot be foreseen, so the entries are gathered without a branch.
        let mut len = 0;
        for at in 0..old.len() {
            old[len] = old[at];
            len += usize::from(old[len].0 != 0);
        }
        for &entry in &old[..len] {
            if let Err(at) = self.find(entry.0) {
                self.slots[at] = entry;
            }
        }
    }

    #[inline(always)]
    fn home(&self, key: u32) -> usize {
        (key.wrapping_mul(self.spread) >> self.shift) as usize
    }

    /// Brings these contexts' slots into the processor's cache, all at once.
    #[inline(always)]
    pub fn fetch(&self, contexts: impl Iterator<Item = u64>) {
        let slots = contexts.filter_map(|context| self.slots.get(self.home(key(context))));
        core::hint::black_box(slots.fold(0, |keys, slot| keys ^ slot.0));
    }

    /// The key's slot and entry, or else the slot that it would get.
    #[inline(always)]
    fn find(&self, key: u32) -> Result<(usize, T), usize> {
        let mut at = self.home(key);
        loop {
            match self.slots.get(at) {
                Some(slot) if slot.0 == key => return Ok((at, slot.1)),
                Some(slot) if slot.0 != 0 => at = (at + 1) & (self.slots.len() - 1),
                _ => return Err(at),
            }
        }
    }

    #[inline(always)]
    fn own(&self, key: u32) -> Option<T> {
        self.find(key).ok().map(|found| found.1)
    }

    #[inline(always)]
    pub fn get(&self, model: &Self, context: u64) -> Option<T> {
        self.own(key(context)).or_else(|| model.own(key(context)))
    }

    /// Where a context's entry is, until the next `make_room`, which must also have come before; and
    /// the entry. A new one is made from the model's, if that has one.
    #[inline(always)]
    pub fn entry_with(
        &mut self,
        model: &Self,
        context: u64,
        make: impl FnOnce(Option<T>) -> T,
    ) -> (usize, T) {
        let key = key(context);
        let at = match self.find(key) {
            Ok(found) => return found,
            Err(at) => at,
        };
        let value = make(model.own(key));
        (self.slots[at], self.len) = ((key, value), self.len + 1);
        (at, value)
    }

    #[inline(always)]
    pub fn entry(&mut self, model: &Self, context: u64) -> usize {
        self.entry_with(model, context, Option::unwrap_or_default).0
    }

    /// [`entry`](Self::entry) for a table in which it mostly is. This makes its own room.
    #[inline(always)]
    pub fn usual_entry(&mut self, model: &Self, context: u64) -> usize {
        match self.find(key(context)) {
            Ok((at, _)) => at,
            Err(_) => self.add(model, context),
        }
    }

    #[inline(never)]
    fn add(&mut self, model: &Self, context: u64) -> usize {
        self.make_room();
        self.entry(model, context)
    }

    /// Takes over the entries of a table that lay over this one, each as `merge` makes it from the
    /// old and the new.
    pub fn absorb_with(&mut self, over: &Self, mut merge: impl FnMut(Option<T>, T) -> T) {
        if over.len == 0 {
            return;
        }
        // Keys come in the order of their slots, and would crowd the start of a smaller table.
        while self.slots.len() < over.slots.len() {
            self.grow();
        }
        for &(key, new) in over.slots.iter().filter(|entry| entry.0 != 0) {
            self.make_room();
            let (at, old) =
                self.find(key).map_or_else(|at| (at, None), |(at, old)| (at, Some(old)));
            self.slots[at] = (key, merge(old, new));
            self.len += usize::from(old.is_none());
        }
    }

    pub fn absorb(&mut self, over: &Self) {
        self.absorb_with(over, |_, new| new);
    }

    /// Sets an entry, and returns what it was.
    #[inline(always)]
    pub fn replace(&mut self, model: &Self, context: u64, value: T) -> T {
        self.make_room();
        let at = self.entry(model, context);
        core::mem::replace(&mut self[at], value)
    }
}

impl<T> Index<usize> for Table<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, at: usize) -> &T {
        &self.slots[at].1
    }
}

impl<T> IndexMut<usize> for Table<T> {
    #[inline(always)]
    fn index_mut(&mut self, at: usize) -> &mut T {
        &mut self.slots[at].1
    }
}

/// A table of large entries, which stay where they are.
#[derive(Clone, Debug)]
pub(super) struct Store<T> {
    index: Table<u32>,
    pub entries: Vec<T>,
}

impl<T> Store<T> {
    pub const fn new() -> Self {
        Self { index: Table::new(), entries: Vec::new() }
    }
}

impl<T: Copy + Default> Store<T> {
    pub fn clear_if(&mut self, is_due: bool) {
        if is_due {
            self.index.clear_if(true);
            self.entries.clear();
        }
    }

    pub fn recycle(&mut self) {
        self.index.recycle();
        recycle(&mut self.entries, 0);
    }

    /// Takes over the entries of a table that lay over this one.
    pub fn absorb(&mut self, over: &Self) {
        self.index.absorb_with(&over.index, |old, new| {
            let entry = over.entries[new as usize];
            old.inspect(|&old| self.entries[old as usize] = entry)
                .unwrap_or_else(|| push(&mut self.entries, entry))
        });
    }

    /// Where a context's entry is among `entries`. One that neither table has is made by `first`.
    #[inline(always)]
    pub fn entry(&mut self, model: &Self, context: u64, first: impl FnOnce() -> T) -> usize {
        match self.index.find(key(context)) {
            Ok((_, at)) => at as usize,
            Err(slot) => self.add(model, (slot, key(context)), first),
        }
    }

    #[inline(never)]
    fn add(
        &mut self,
        model: &Self,
        (mut slot, key): (usize, u32),
        first: impl FnOnce() -> T,
    ) -> usize {
        if self.index.len >= self.index.full {
            self.index.grow();
            slot = self.index.find(key).err().unwrap_or(slot);
        }
        let at = match model.index.own(key) {
            Some(at) => push(&mut self.entries, model.entries[at as usize]),
            None => push(&mut self.entries, first()),
        };
        (self.index.slots[slot], self.index.len) = ((key, at), self.index.len + 1);
        at as usize
    }
}

/// Cuts a list to `len` for another message, and gives back all but a little of its room.
pub(super) fn recycle<T>(list: &mut Vec<T>, len: usize) {
    list.truncate(len);
    list.shrink_to((16 << 10) / size_of::<T>());
}

#[inline(always)]
fn push<T>(entries: &mut Vec<T>, entry: T) -> u32 {
    if entries.capacity() == 0 {
        entries.reserve(1000 / size_of::<T>());
    }
    entries.push(entry);
    entries.len() as u32 - 1
}
