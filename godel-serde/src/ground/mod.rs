//! What every floor needs: errors, limits, scalars and `Value`.

pub(crate) mod assumptions;
pub(crate) mod complaints;
mod convert;
pub(crate) mod error;
pub(crate) mod form;
pub(crate) mod limits;
pub(crate) mod name;
pub(crate) mod overhear;
pub(crate) mod scalar;
pub(crate) mod stack;
pub(crate) mod value;

/// Marks the path that calls it as the rare one, without having its callees compiled for size.
#[cold]
#[inline(always)]
pub(crate) fn rarely() {}
