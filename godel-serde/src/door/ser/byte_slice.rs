//! Recognising a slice of bytes, which serde hands over one byte at a time.
//!
//! `core::any` cannot, since the slice need not be `'static`. Written byte by byte, a `Vec<u8>` takes
//! over 5 times as long to encode.

#![allow(unsafe_code)]

use core::slice::Iter;

/// The bytes that are left, if this is an iterator over a slice of them.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn as_bytes<I>(items: &I) -> Option<&[u8]> {
    if typeid::of::<I>() != typeid::of::<Iter<'_, u8>>() {
        return None;
    }
    // SAFETY: the ids differ in all but lifetimes, so `I` is `Iter<'x, u8>` for some `'x`, which
    // outlives the borrow of `items`. The type is covariant, so it may be read with that shorter one.
    Some(unsafe { &*(&raw const *items).cast::<Iter<'_, u8>>() }.as_slice())
}
