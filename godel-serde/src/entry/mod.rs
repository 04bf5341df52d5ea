//! Where users come in: `Codec` and the free functions.

pub mod any;
pub(crate) mod cache;
pub(crate) mod codec;
pub(crate) mod functions;
#[cfg(feature = "std")]
pub(crate) mod io;
#[cfg(feature = "pack")]
pub mod pack;
pub(crate) mod schema;
pub(crate) mod verified;
pub mod with;
