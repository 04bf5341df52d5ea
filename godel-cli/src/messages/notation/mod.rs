//! JSON, with the few additions that let it spell every `Value`.

mod numbers;
mod read;
mod write;

pub use read::{Reader, Rounding};
pub use write::write;
