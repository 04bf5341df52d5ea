//! The shapes of the types that the free functions have met.
//!
//! Entries are only ever added, and a reader only loads pointers, so threads do not contend. A
//! type is traced before anything is stored, so a failure leaves nothing behind.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::any::TypeId;
use core::hash::{BuildHasher, Hash};

use foldhash::fast::FixedState;
use once_cell::race::OnceBox;
use serde::Deserialize;

use crate::ground::error::Result;
use crate::learning::trace::Subject;
use crate::learning::{Trace, Traced};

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

/// A traced type that a codec holds.
#[derive(Clone)]
pub(super) enum Shared {
    Cached(&'static Traced),
    Own(Arc<Traced>),
}

/// The shape of a type, if it has been traced.
#[inline(always)]
pub(super) fn known<T>() -> Option<&'static Traced> {
    let id = typeid::of::<T>();
    let mut entry = bucket(id).get()?;
    while entry.id != id {
        entry = entry.next.get()?;
    }
    entry.shape.get()
}

impl Shared {
    #[inline(always)]
    pub fn cached<'de, T: Deserialize<'de>>() -> Result<Self> {
        match known::<T>() {
            Some(traced) => Ok(Self::Cached(traced)),
            None => find_or_trace(Subject::of::<T>()),
        }
    }

    pub fn new(subject: Subject) -> Result<Self> {
        Ok(Self::Own(match Traced::trace(subject)? {
            Trace::Final(traced) => traced.into(),
            Trace::Provisional(traced) => traced,
        }))
    }
}

#[inline(never)]
fn find_or_trace(subject: Subject) -> Result<Shared> {
    let id = subject.id();
    let new_entry = || Box::new(Entry { id, shape: OnceBox::new(), next: OnceBox::new() });
    let mut entry = bucket(id).get_or_init(new_entry);
    while entry.id != id {
        entry = entry.next.get_or_init(new_entry);
    }
    if let Some(traced) = entry.shape.get() {
        return Ok(Shared::Cached(traced));
    }
    Ok(match Traced::trace(subject)? {
        Trace::Final(traced) => Shared::Cached(entry.shape.get_or_init(|| traced)),
        Trace::Provisional(traced) => Shared::Own(traced),
    })
}
