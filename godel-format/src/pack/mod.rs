//! Packing's coder and predictions, as `docs/packing-format.md` specifies them.
//!
//! A [`Predictor`] takes a value one *atom* at a time: a choice, a number or a string, each at a
//! [`Place`]. Its methods serve both directions. A writer's is given the atom and returns it, and a
//! reader's is given anything and returns what it read, so each rule is stated once.
//!
//! A reader may meet a spelling that no writer would choose, such as a literal for a string that
//! was just guessed. It says so by [`Predictor::require`], and the input is then stray.

mod coder;
mod counters;
mod decimal;
mod decisions;
mod digits;
mod floats;
mod memory;
mod meter;
mod numbers;
mod place;
mod predictor;
mod prior;
mod recall;
mod replay;
mod rows;
mod stray;
mod strings;
mod tables;

pub use coder::{Coder, Reader, Writer};
pub use memory::Memory;
pub use place::Place;
pub use predictor::Predictor;
pub use stray::{escape, mark, unescape, unmark};
pub use strings::PIECE;
pub use tables::scatter;
