//! JSON's syntax, for every verb. A verb's [`Dialect`] says which values the text stands for.
//!
//! serde_json would round numbers, keep the last of two equal keys and stop at 128 levels.

mod read;
mod scan;
mod write;

pub use read::{Call, Dialect};
pub use scan::{Reader, brief, is_blank, is_digits, is_integer};
pub use write::Writer;
