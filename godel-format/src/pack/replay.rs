//! Runs of numbers that came before in the same message, as a compressor's matches find them.

use alloc::vec::Vec;

use super::coder::Coder;
use super::decisions::Role;
use super::predictor::{At, Predictor};
use super::tables::mix;

/// So many numbers come before any is kept, so that a short message allocates nothing here.
const UNKEPT: u8 = 64;

/// At this length the trail starts afresh.
const MOST_KEPT: usize = 1 << 17;

/// The slots by which runs are found double with the trail, between these.
const FEWEST_SLOTS: usize = 64;
const MOST_SLOTS: usize = 1 << 15;

/// A run that was just found counts as so many hits. After the second count no other is looked for.
const SHORT_RUN: u8 = 4;
const LONG_RUN: u8 = 16;

/// So many in a row end a run.
const MOST_MISSES: u8 = 3;

/// A guess is offered from this chance on, and from this worth.
const LIKELY: u32 = 1 << 15;
const ONE_BIT: i32 = 256;

/// The numbers of a message, and the earlier run that the latest ones follow.
#[derive(Debug)]
pub(super) struct Trail {
    unkept: u8,
    numbers: Vec<u64>,
    /// By a hash of `tail`: how many numbers there were when it last had that hash, and above that
    /// more of the hash. Unlike a table's, an entry takes the place of another, which is far quicker.
    ends: Vec<u32>,
    /// A hash of the latest four numbers.
    tail: u64,
    /// The index of the guess; 0 if there is none.
    next: usize,
    hits: u8,
    misses: u8,
}

impl Trail {
    pub fn new() -> Self {
        let (numbers, ends) = (Vec::new(), Vec::new());
        Self { unkept: UNKEPT, numbers, ends, tail: 0, next: 0, hits: 0, misses: 0 }
    }

    #[inline(always)]
    pub fn guess(&self) -> Option<u64> {
        if self.next == 0 { None } else { self.numbers.get(self.next).copied() }
    }

    /// Moves on from a guess.
    #[inline(always)]
    pub fn follow(&mut self, was_right: bool) {
        (self.hits, self.misses) =
            if was_right { ((self.hits + 1).min(LONG_RUN), 0) } else { (0, self.misses + 1) };
        self.next = if self.misses < MOST_MISSES { self.next + 1 } else { 0 };
    }

    #[inline(always)]
    pub fn add(&mut self, number: u64) {
        if self.unkept > 0 {
            self.unkept -= 1;
            return;
        }
        self.numbers.push(number);
        self.tail = self.tail << 16 | mix(0, number) >> 48;
        if self.numbers.len().is_power_of_two() {
            self.make_room();
        }
        if self.hits < LONG_RUN {
            let hash = mix(0, self.tail);
            let slot = (((hash >> 32) * self.ends.len() as u64) >> 32) as usize;
            let check = ((hash >> 32) as u32).wrapping_mul(MOST_KEPT as u32);
            let old = core::mem::replace(&mut self.ends[slot], check | self.numbers.len() as u32);
            let end = (old ^ check) as usize;
            if (1..MOST_KEPT).contains(&end) && self.hits < SHORT_RUN {
                (self.next, self.hits, self.misses) = (end, SHORT_RUN, 0);
            }
        }
    }

    /// Comes when the trail's length is a power of two.
    #[cold]
    fn make_room(&mut self) {
        if self.ends.is_empty() {
            self.numbers.reserve(FEWEST_SLOTS);
            self.ends.resize(FEWEST_SLOTS, 0);
        } else if self.numbers.len() == self.ends.len() && self.ends.len() < MOST_SLOTS {
            self.ends = self.ends.iter().flat_map(|&end| [end; 2]).collect();
        } else if self.numbers.len() == MOST_KEPT {
            self.numbers.clear();
            self.ends.fill(0);
            (self.next, self.hits) = (0, 0);
        }
    }
}

impl<C: Coder> Predictor<'_, C> {
    /// Codes a number by the trail's guess, where that has been right and the number would be dear
    /// without it; and otherwise by `code`.
    #[inline(always)]
    pub(super) fn replay(
        &mut self,
        at: At,
        guess: u64,
        given: u64,
        code: impl FnOnce(&mut Self) -> u64,
    ) -> u64 {
        let context = mix(at.field, Role::Replay.with((self.trail.hits / 2).into()));
        let counter = self.counter(context);
        let is_offered =
            self.own.counters[counter].chance() >= LIKELY && self.site(at).worth >= ONE_BIT;
        if is_offered && self.flag_at(counter, given == guess) {
            return guess;
        }
        let start = self.coder.spent();
        let value = code(self);
        if is_offered {
            self.require(value != guess);
            return value;
        }
        let (spent, counter) = ((self.coder.spent() - start) as i32, self.counter(context));
        self.own.counters[counter].learn(value == guess);
        if value == guess {
            let site = self.site(at);
            site.worth += (spent - site.worth) >> 3;
        }
        value
    }
}
