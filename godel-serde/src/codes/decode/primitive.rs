//! The delimited codes of Rust's own scalar types.

use godel_format::wire::{BitReader, unzigzag};
use serde::Deserialize;
use serde::de::IntoDeserializer;

use crate::ground::error::Result;

pub(super) trait Primitive {
    fn take(reader: &mut BitReader<'_>) -> Self;
}

macro_rules! primitives {
    ($($type:ty = |$reader:ident| $read:expr;)*) => {
        $(impl Primitive for $type {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn take($reader: &mut BitReader<'_>) -> Self {
                $read
            }
        })*

        /// Reads a `T` without asking its slot, if `T` is one of these types. That leaves a struct
        /// of them no slow paths, so it can be inlined.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn take_unasked<'de, T: Deserialize<'de>>(reader: &mut BitReader<'_>) -> Option<Result<T>> {
            // The sizes keep most of these branches from being compiled at all.
            $(if const { size_of::<T>() == size_of::<$type>() } && typeid::of::<T>() == typeid::of::<$type>() {
                return Some(T::deserialize(<$type>::take(reader).into_deserializer()));
            })*
            None
        }
    };
}

primitives! {
    bool = |r| r.take_bit();
    u8 = |r| r.take(8) as u8;
    u16 = |r| r.take_narrow_integer(u16::MAX.into()) as u16;
    u32 = |r| r.take_narrow_integer(u32::MAX.into()) as u32;
    u64 = |r| r.take_narrow_integer(u64::MAX);
    i8 = |r| unzigzag(u8::take(r).into()) as i8;
    i16 = |r| unzigzag(u16::take(r).into()) as i16;
    i32 = |r| unzigzag(u32::take(r).into()) as i32;
    i64 = |r| unzigzag(u64::take(r).into()) as i64;
    f32 = |r| f32::from_bits(r.take(32) as u32);
    f64 = |r| f64::from_bits(r.take_word());
}
