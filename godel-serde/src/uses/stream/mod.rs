//! Many messages in a row.

pub mod bit_stream;
#[cfg(feature = "std")]
pub mod file;
pub mod frame;
