//! Readers and writers of a shape, with no Rust type in sight.

pub(crate) mod decode;
pub(crate) mod encode;
pub(crate) mod keys;
#[cfg(feature = "pack")]
pub(crate) mod pack;
mod scalar;
pub(crate) mod tag;
