//! Many messages in a row.

pub mod bit_stream;
pub mod frame;
