//! What is known of a type while it is compiled.
//!
//! These are associated constants, which are worked out once for a type. A `const` block is worked
//! out again in each function that has one, which shows in a large program's build.

use core::marker::PhantomData;
use core::mem::needs_drop;

use crate::codes::decode::{SeedType, may_point};
use crate::ground::assumptions::is_mere_tag;

/// A size, and whether that is all.
pub(super) type Weight = (usize, bool);

pub(super) struct Known<T>(PhantomData<T>);

impl<T> Known<T> {
    pub const SIZE: usize = size_of::<T>();

    /// Whether it owns no heap.
    pub const IS_PLAIN: bool = !needs_drop::<T>();

    pub const WEIGHT: Weight = (size_of::<T>(), !needs_drop::<T>());

    pub const FITS_REGISTERS: bool = !needs_drop::<T>() && size_of::<T>() <= 32;

    /// Whether it is counted if it is behind a pointer. Small plain data is not worth the test.
    pub const IS_WEIGHED: bool = needs_drop::<T>() || size_of::<T>() > 64;

    pub const MAY_POINT: bool = may_point::<T>();

    /// Each struct has a type of key of its own, which no source needs to tell from another's.
    pub const KEY_SEED: SeedType =
        if is_mere_tag::<T>() { typeid::of::<()> } else { typeid::of::<PhantomData<T>> };
}
