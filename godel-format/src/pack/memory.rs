//! All that is learnt from atoms.

use alloc::vec::Vec;

use super::counters::{Counter, Mixer};
use super::meter::Meter;
use super::rows::{Lead, Rows, Weights};
use super::tables::{Store, Table, recycle};

/// The last atom at the place, and what followed that, the latest two atoms and the latest one.
pub(super) const SOURCES: usize = 4;

/// How many of the message's latest numbers may be the base of the next.
pub(super) const NEIGHBOURS: usize = 4;

/// None, the last two numbers at the place, the next in line from those, and the neighbours.
pub(super) const BASES: usize = 4 + NEIGHBOURS;

/// How many of a number's nibbles may be predicted.
pub(super) const LEVELS: usize = 3;

/// The most entries of each table, and the most bytes of history.
const FEW: usize = 30_000;
const SOME: usize = 120_000;
const MANY: usize = 240_000;
const MOST_GUESSES: usize = 80_000;
const MOST_MATCHES: usize = 480_000;
const MOST_HISTORY: usize = 8_000_000;

/// What is known of one kind of atom at one place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Site {
    /// The latest atom, and the one before it.
    pub last: u64,
    pub before: u64,
    /// Whether an atom is the same as the last.
    pub same: Counter,
    /// Whether a choice of two is the second.
    pub second: Counter,
    /// How often each source of guesses misses, by how many times in a row it has been right.
    pub misses: [[u8; 4]; SOURCES],
    /// Whether it pays to recall a number or a string, or to mix for a choice of two.
    pub recall: Meter,
    /// What spelling an atom out has lately cost, in 256ths of a bit.
    pub cost: i32,
    /// What numbers have lately cost that the trail had right and did not offer, likewise.
    pub worth: i32,
    /// How many bits numbers have lately differed in from each base, in 256ths, and the least.
    pub widths: [u16; BASES],
    pub base: u8,
    /// The sign and class of the last difference.
    pub head: u8,
    /// How many numbers were scored. After 255 it goes on from 64.
    pub turn: u8,
    /// What differences have lately been multiples of, and how many in a row.
    pub multiples: u8,
    pub factor: u32,
    pub levels: [Meter; LEVELS],
}

impl Default for Site {
    #[inline]
    fn default() -> Self {
        Self {
            last: 0,
            before: 0,
            same: Counter::default(),
            second: Counter::default(),
            misses: [[64; 4]; SOURCES],
            recall: Meter::default(),
            cost: 0,
            worth: 0,
            widths: [0; BASES],
            base: 0,
            head: 0,
            turn: 0,
            multiples: 0,
            factor: 0,
            levels: [Meter::default(); LEVELS],
        }
    }
}

/// A `u64` that leaves no gap after a table's key.
#[derive(Clone, Copy, Debug, Default)]
#[repr(Rust, packed(4))]
pub(super) struct Word(pub u64);

/// What last followed a context.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Guess {
    pub handle: Word,
    /// How many times in a row, up to 3.
    pub times: u8,
}

/// What was learnt from earlier atoms. Its size is bounded: a table that is full starts afresh.
#[derive(Clone, Debug)]
pub struct Memory {
    pub(super) sites: Store<Site>,
    pub(super) mixers: Table<Mixer>,
    pub(super) leads: Store<Lead>,
    pub(super) weights: Table<Weights>,
    pub(super) rows: Rows,
    pub(super) counters: Table<Counter>,
    pub(super) guesses: Table<Guess>,
    /// Each field's list of values, their indices, and the keys that were seen.
    pub(super) words: Table<Word>,
    /// What came after some bytes when they were last in the history.
    pub(super) matches: Table<u32>,
    /// The strings that were spelled out.
    pub(super) history: Vec<u8>,
}

impl Default for Memory {
    fn default() -> Self {
        Self::new()
    }
}

impl Memory {
    /// Nothing learnt. It allocates nothing.
    pub const fn new() -> Self {
        Self {
            sites: Store::new(),
            mixers: Table::new(),
            leads: Store::new(),
            weights: Table::new(),
            rows: Rows::new(),
            counters: Table::new(),
            guesses: Table::new(),
            words: Table::new(),
            matches: Table::new(),
            history: Vec::new(),
        }
    }

    /// Forgets all, but keeps the room that a short message needs.
    pub fn recycle(&mut self) {
        self.sites.recycle();
        self.mixers.recycle();
        self.leads.recycle();
        self.weights.recycle();
        self.rows.recycle();
        self.counters.recycle();
        self.guesses.recycle();
        self.words.recycle();
        self.matches.recycle();
        recycle(&mut self.history, 0);
    }

    /// Takes over what a message that lay over this memory has learnt.
    pub fn absorb(&mut self, lesson: &Self) {
        self.sites.absorb(&lesson.sites);
        self.mixers.absorb(&lesson.mixers);
        self.leads.absorb(&lesson.leads);
        self.weights.absorb(&lesson.weights);
        self.rows.absorb(&lesson.rows);
        self.counters.absorb(&lesson.counters);
        self.guesses.absorb(&lesson.guesses);
        self.words.absorb(&lesson.words);
        self.matches.absorb(&lesson.matches);
        self.history.extend_from_slice(&lesson.history);
        self.trim();
    }

    /// Whether it is sure to forget nothing if it absorbs `lesson`.
    pub fn has_room_for(&self, lesson: &Self) -> bool {
        self.loads().iter().zip(lesson.loads()).all(|((own, most), (more, _))| own + more <= *most)
    }

    /// Each table's length, and the most that it may be.
    fn loads(&self) -> [(usize, usize); 10] {
        [
            (self.sites.entries.len(), FEW),
            (self.mixers.len(), FEW),
            (self.leads.entries.len(), SOME),
            (self.weights.len(), FEW),
            (self.rows.table.len(), MANY),
            (self.counters.len(), MANY),
            (self.guesses.len(), MOST_GUESSES),
            (self.words.len(), MANY),
            (self.matches.len(), MOST_MATCHES),
            (self.history.len(), MOST_HISTORY),
        ]
    }

    /// Empties the tables that are over their size. All that points into the history goes with it.
    #[inline(never)]
    pub(super) fn trim(&mut self) {
        let [sites, mixers, leads, weights, rows, counters, guesses, words, matches, history] =
            self.loads().map(|(len, most)| len > most);
        self.sites.clear_if(sites);
        self.mixers.clear_if(mixers);
        self.leads.clear_if(leads);
        self.weights.clear_if(weights);
        self.rows.clear_if(rows);
        self.counters.clear_if(counters);
        self.guesses.clear_if(guesses || history);
        self.words.clear_if(words || history);
        self.matches.clear_if(matches || history);
        if history {
            self.history.clear();
        }
    }
}
