//! Where the types that read by a schema were seen to agree with it.
//!
//! A struct or a variant is first given by its names. If the type took them where it lists them,
//! it gets positions from then on, by the door's fast paths. Equal lists alone show nothing, since
//! serde lists aliases as if they were fields or variants.

use alloc::boxed::Box;
use core::any::TypeId;
use core::ptr;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;

use once_cell::race::OnceBox;

use super::Decoder;
use crate::shape::{Form, Op, Shape, Slot};

/// A note for each slot of a schema's shape. Notes are only ever added to.
pub(crate) struct Memo {
    notes: Box<[Note]>,
    /// Whether some type that agreed then refused a position.
    is_void: AtomicBool,
}

impl Memo {
    pub fn new(shape: &Shape) -> Self {
        Self { notes: shape.slots.iter().map(|_| Note::default()).collect(), is_void: false.into() }
    }

    #[inline]
    pub fn notes(&self) -> &[Note] {
        if self.is_void.load(Relaxed) { &[] } else { &self.notes }
    }

    pub fn void(&self) {
        self.is_void.store(true, Relaxed);
    }
}

#[derive(Default)]
pub(crate) struct Note {
    /// The visitors that take this product's fields by position.
    pub(super) fields: Agreements,
    /// The visitors of the enum that take this payload's variant by its index.
    pub(super) variant: Agreements,
    /// Whether this was read as a primitive type that has another code.
    is_converted: AtomicBool,
}

/// One visitor type can stand for many types at run time, and one list for many instances of a
/// generic type, so it takes both to tell who is asking.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Asker {
    visitor: TypeId,
    list: usize,
}

impl Asker {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(visitor: TypeId, list: &'static [&'static str]) -> Self {
        Self { visitor, list: if list.is_empty() { 0 } else { list.as_ptr().addr() } }
    }
}

#[derive(Default)]
pub(super) struct Agreements(OnceBox<Agreement>);

pub(super) struct Agreement {
    asker: Asker,
    /// A variant's index in the type; for a product, 1 if it is as `Slot::exact_fields` says.
    detail: u32,
    next: Agreements,
}

impl Agreements {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, asker: Asker) -> Option<&Agreement> {
        let mut agreement = self.0.get()?;
        while agreement.asker != asker {
            agreement = agreement.next.0.get()?;
        }
        Some(agreement)
    }

    #[cold]
    pub fn add(&self, asker: Asker, detail: u32) {
        let new = || Box::new(Agreement { asker, detail, next: Self::default() });
        let mut agreement = self.0.get_or_init(new);
        while agreement.asker != asker {
            agreement = agreement.next.0.get_or_init(new);
        }
    }
}

impl<'s> Decoder<'_, 's, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn note(&self, slot: &Slot) -> Option<&'s Note> {
        let offset = ptr::from_ref(slot).addr().wrapping_sub(self.slots.as_ptr().addr());
        self.notes.get(offset / size_of::<Slot>())
    }

    /// Whether this is an `Op::TheirFields` of `len` fields that may be read as an `Op::Fields`.
    #[inline(never)]
    pub fn takes_fields(&self, slot: &Slot, len: usize, asker: Asker, exactly: bool) -> bool {
        let agreement = self.note(slot).and_then(|note| note.fields.find(asker));
        slot.op == Op::TheirFields
            && slot.arity() == len
            && agreement.is_some_and(|it| it.detail == 1 || !exactly)
    }

    /// Reads the tag of an `Op::TheirEnum`, if its variant may be given by index.
    #[inline]
    pub(super) fn known_variant(&mut self, slot: &'s Slot, asker: Asker) -> Option<&'s Slot> {
        let (start, levels) = (self.reader.position(), u32::from(slot.recursive));
        let payload = self.tagged(slot);
        if (levels == 0 || self.may_descend()) && self.takes_index(payload, asker) {
            self.depth -= levels;
            return Some(payload);
        }
        self.reader.seek(start);
        None
    }

    /// Whether the variant's index in the type is known, which is then in `index`.
    #[inline]
    pub(super) fn takes_index(&mut self, payload: &Slot, asker: Asker) -> bool {
        let agreement = self.note(payload).and_then(|note| note.variant.find(asker));
        agreement.map(|agreement| self.index = agreement.detail).is_some()
    }

    #[inline]
    pub(super) fn note_conversion(&self, slot: &Slot) {
        // Writing only once keeps threads off each other's caches.
        if let Some(note) = self.note(slot).filter(|note| !note.is_converted.load(Relaxed)) {
            note.is_converted.store(true, Relaxed);
        }
    }

    /// Notes that a product's fields were all taken, in their order.
    pub(super) fn note_fields(&self, product: &Slot, asker: Asker) {
        let is_converted = |field: &Slot| {
            field.form == Form::Any
                || self.note(field).is_none_or(|it| it.is_converted.load(Relaxed))
        };
        if let Some(note) = self.note(product) {
            let is_exact = !product.children(self.slots).iter().any(is_converted);
            note.fields.add(asker, is_exact.into());
        }
    }
}
