//! The shapes of the types that the free functions have met.
//!
//! Entries are only ever added, and a reader only loads pointers, so threads do not contend. A
//! type is traced before anything is stored, so a panic in its `Deserialize` leaves no trace.

use alloc::boxed::Box;
use core::any::TypeId;
use core::hash::{BuildHasher, Hash};

use foldhash::fast::FixedState;
use once_cell::race::OnceBox;
use serde::Deserialize;

use crate::ground::error::Result;
use crate::learning::Traced;
use crate::learning::trace::Subject;

struct Entry {
    id: TypeId,
    shape: OnceBox<Traced>,
    next: OnceBox<Entry>,
}

static BUCKETS: [OnceBox<Entry>; 256] = [const { OnceBox::new() }; 256];

#[inline(always)]
fn bucket(id: impl Hash) -> &'static OnceBox<Entry> {
    &BUCKETS[FixedState::default().hash_one(id) as usize % BUCKETS.len()]
}

impl Traced {
    #[inline(always)]
    pub fn cached<'de, T: Deserialize<'de>>() -> Result<&'static Self> {
        let id = typeid::of::<T>();
        match bucket(id).get().filter(|entry| entry.id == id).and_then(|entry| entry.shape.get()) {
            Some(shape) => Ok(shape),
            None => find_or_trace(id, Subject::of::<T>()),
        }
    }
}

#[inline(never)]
fn find_or_trace(id: TypeId, subject: Subject) -> Result<&'static Traced> {
    let new_entry = || Box::new(Entry { id, shape: OnceBox::new(), next: OnceBox::new() });
    let mut entry = bucket(id).get_or_init(new_entry);
    while entry.id != id {
        entry = entry.next.get_or_init(new_entry);
    }
    entry.shape.get_or_try_init(|| Traced::new(subject).map(Box::new))
}
