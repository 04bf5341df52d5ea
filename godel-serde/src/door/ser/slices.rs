//! Recognising a slice of bytes or floats, which serde hands over one at a time.
//!
//! `core::any` cannot, since the slice need not be `'static`. Written byte by byte, a `Vec<u8>` takes
//! over 5 times as long to encode.

#![allow(unsafe_code)]

use core::slice::Iter;

use crate::codes::encode::Numbers;

/// A type with no lifetime in it, so that its id leaves nothing out.
trait Number: 'static {}

impl Number for u8 {}
impl Number for f32 {}
impl Number for f64 {}

/// The numbers that are left, if this is an iterator over a slice of them.
#[cfg_attr(not(debug_assertions), inline(always))]
fn as_slice<T: Number, I>(items: &I) -> Option<&[T]> {
    if typeid::of::<I>() != typeid::of::<Iter<'_, T>>() {
        return None;
    }
    // SAFETY: the ids differ in all but lifetimes, so `I` is `Iter<'x, T>` for some `'x`, which
    // outlives the borrow of `items`. The type is covariant, so it may be read with that shorter one.
    Some(unsafe { &*(&raw const *items).cast::<Iter<'_, T>>() }.as_slice())
}

/// A slice that can be written without a call for each element.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn numbers<I>(items: &I) -> Option<Numbers<'_>> {
    match (as_slice(items), as_slice(items), as_slice(items)) {
        (Some(bytes), ..) => Some(Numbers::Bytes(bytes)),
        (_, Some(floats), _) => Some(Numbers::F32(floats)),
        (.., Some(floats)) => Some(Numbers::F64(floats)),
        _ => None,
    }
}
