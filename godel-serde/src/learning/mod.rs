//! What running a type's impls tells us: its shape, its samples, and whether a value comes back.

pub(crate) mod proof;
pub(crate) mod trace;
