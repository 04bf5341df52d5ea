//! Several formats on the same values: round trips, sizes, times and memory.

use std::rc::Rc;
use std::time::Duration;

use crate::Result;
use crate::allocator::{Usage, watch};
use crate::formats::{Data, Format, is_unsupported};
use crate::timing::{fastest, time_each};

#[derive(Clone, Copy)]
pub enum Direction {
    Encode,
    Decode,
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::Encode, Self::Decode];

    pub fn name(self) -> &'static str {
        ["encode", "decode"][self as usize]
    }
}

/// One format with its values, each of which is a message of its own.
pub trait Entrant {
    fn format(&self) -> &'static str;
    fn messages(&self) -> &[Vec<u8>];
    fn time(&self, direction: Direction) -> Duration;
    /// The memory of the call that needs most.
    fn memory(&self, direction: Direction) -> Usage;
}

pub type Entrants = Vec<Box<dyn Entrant>>;

struct Checked<T> {
    format: Format<T>,
    values: Rc<[T]>,
    messages: Vec<Vec<u8>>,
}

impl<T: Data> Checked<T> {
    fn new(format: Format<T>, values: Rc<[T]>) -> Result<Self> {
        let messages = values.iter().map(format.encode).collect::<Result<Vec<_>>>()?;
        for (value, message) in values.iter().zip(&messages) {
            if (format.decode)(message)? != *value {
                return Err("a value came back changed".into());
            }
        }
        Ok(Self { format, values, messages })
    }
}

impl<T> Entrant for Checked<T> {
    fn format(&self) -> &'static str {
        self.format.name
    }

    fn messages(&self) -> &[Vec<u8>] {
        &self.messages
    }

    fn time(&self, direction: Direction) -> Duration {
        match direction {
            Direction::Encode => time_each(&self.values, self.format.encode),
            Direction::Decode => time_each(&self.messages, |bytes| (self.format.decode)(bytes)),
        }
    }

    fn memory(&self, direction: Direction) -> Usage {
        let usage = |index: usize| match direction {
            Direction::Encode => watch(|| (self.format.encode)(&self.values[index])),
            Direction::Decode => watch(|| (self.format.decode)(&self.messages[index])),
        };
        (0..self.values.len()).map(usage).max_by_key(|usage| usage.peak).expect("there is a value")
    }
}

/// Checks every round trip, and leaves out a format that has no code for the values.
pub fn enter<T: Data>(values: Vec<T>, formats: Vec<Format<T>>) -> Result<Entrants> {
    let values: Rc<[T]> = values.into();
    let mut entrants = Entrants::new();
    for format in formats {
        let name = format.name;
        match Checked::new(format, values.clone()) {
            Ok(checked) => entrants.push(Box::new(checked)),
            Err(error) if is_unsupported(&*error) => {}
            Err(error) => return Err(format!("{name} failed its round trip: {error}").into()),
        }
    }
    Ok(entrants)
}

/// A format's figures. The arrays are indexed by [`Direction`].
pub struct Score {
    pub format: &'static str,
    pub bytes: usize,
    pub seconds: [f64; 2],
    pub memory: [Usage; 2],
}

impl Score {
    pub fn size_over(&self, other: &Self) -> f64 {
        self.bytes as f64 / other.bytes as f64
    }

    pub fn time_over(&self, other: &Self) -> [f64; 2] {
        [0, 1].map(|direction| self.seconds[direction] / other.seconds[direction])
    }
}

/// Interleaves the entrants for about `span` in each direction.
pub fn score(entrants: &Entrants, span: Duration) -> Vec<Score> {
    let seconds = Direction::BOTH
        .map(|direction| fastest(entrants.len(), span, |index| entrants[index].time(direction)));
    let scores = entrants.iter().enumerate().map(|(index, entrant)| Score {
        format: entrant.format(),
        bytes: entrant.messages().iter().map(Vec::len).sum(),
        seconds: [seconds[0][index], seconds[1][index]],
        memory: Direction::BOTH.map(|direction| entrant.memory(direction)),
    });
    scores.collect()
}
