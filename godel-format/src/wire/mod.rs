//! The bit streams and leaf codes of the wire format.
//!
//! A stream is a natural number read from its lowest bit, so it ends in zeros forever. Every
//! code here is a *complete* prefix code: each stream starts with exactly one code word, and
//! zeros give the least value. A `put_*` method and its `take_*` namesake are inverses.

mod ascii;
mod blocks;
mod integer;
mod numeration;
mod padded;
mod reader;
mod scalar;
mod sorted;
mod text;
mod vectors;
#[cfg(all(target_arch = "x86_64", feature = "std"))]
mod wide_lanes;
mod wide_text;
mod window;
mod words;
mod writer;

#[cfg(test)]
mod tests;

pub use ascii::{ShortText, as_ascii};
pub use blocks::{Block, Blocks, short_len_word};
pub use integer::{Truncated, integer_word, unzigzag, zigzag};
pub use numeration::{PADDING, digits_to_number, number_to_digits, with_number};
pub use reader::BitReader;
pub use sorted::{Gaps, scalar_at, scalar_rank};
pub use window::{Window, with_window};
pub use words::leading_word;
pub use writer::BitWriter;

/// The most bits that one `put` or `take` moves: a word less the bits of a partial byte.
pub const MAX_WIDTH: u32 = 56;
