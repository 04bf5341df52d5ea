//! What is built on `Codec`. Nothing else in the crate needs it.

pub(crate) mod generate;
pub(crate) mod inspect;
pub(crate) mod stream;
