//! Numbers and strings that were seen before: a guess from their context, or an index in their
//! field's list.
//!
//! An atom is remembered by a *handle*: a number is its own, and a string's says where it lies in
//! the history.

use super::coder::Coder;
use super::decisions::Role;
use super::memory::{Guess, SOURCES, Word};
use super::predictor::{At, Predictor};
use super::tables::mix;
use crate::wire::leading_word;

/// The most values that a field lists.
const MOST_LISTED: u32 = 1 << 16;

/// In 256ths: with fewer misses than the first no other source is asked, and with more than the
/// second a guess is not offered.
const FEW_MISSES: u8 = 24;
const MANY_MISSES: u8 = 216;

#[derive(Clone, Copy)]
pub(super) enum Atom<'a> {
    Number(u64),
    String(&'a [u8]),
}

impl Atom<'_> {
    #[inline(always)]
    pub fn hash(self) -> u64 {
        match self {
            Self::Number(number) => mix(0, number),
            Self::String(bytes) => {
                let (words, rest) = bytes.as_chunks();
                let words = words.iter().map(|&word| u64::from_le_bytes(word));
                mix(words.fold(bytes.len() as u64, mix), leading_word(rest))
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Found {
    Guessed,
    Listed,
    Not,
}

/// What the sources of guesses say.
struct Guesses {
    /// How many were asked, what each gave, and where that is in the table.
    asked: usize,
    given: [Guess; SOURCES],
    entries: [usize; SOURCES],
    /// The likeliest handle, and the context of its flag if it is worth offering.
    best: u64,
    offer: Option<u64>,
}

impl<C: Coder> Predictor<'_, C> {
    /// The atom of a handle, of the same sort as `like`.
    #[inline(always)]
    fn atom(&self, like: Atom<'_>, handle: u64) -> Atom<'_> {
        match like {
            Atom::Number(_) => Atom::Number(handle),
            Atom::String(_) => Atom::String(self.latest_string(handle)),
        }
    }

    #[inline(always)]
    fn is(&self, atom: Atom<'_>, handle: u64) -> bool {
        match atom {
            Atom::Number(number) => number == handle,
            Atom::String(bytes) => bytes == self.string(handle),
        }
    }

    #[inline(always)]
    pub(super) fn word(&self, context: u64) -> Option<u64> {
        self.own.words.get(&self.model.words, context).map(|word| word.0)
    }

    #[inline(never)]
    pub(super) fn set_word(&mut self, context: u64, word: u64) {
        self.own.words.replace(&self.model.words, context, Word(word));
    }

    #[inline(always)]
    fn listed_handle(&self, at: At, index: u32) -> u64 {
        self.word(mix(mix(at.field, 1), index.into())).unwrap_or(0)
    }

    /// Where an atom's index is kept, and that index if the atom is listed.
    #[inline(always)]
    fn find_listed(&self, at: At, atom: Atom<'_>, listed: u32) -> (u64, Option<u32>) {
        let context = mix(mix(at.field, 2), atom.hash());
        let index =
            self.word(context).filter(|&index| index < listed.into()).map(|index| index as u32);
        (context, index.filter(|&index| self.is(atom, self.listed_handle(at, index))))
    }

    /// Codes an atom by a guess or an index if it can, and returns its handle and whether it could.
    /// If not, `spell` codes it, and is given a handle that it may be like. `is_other` if it is known
    /// not to be the last one, and `width` is about how many bits it would take to spell.
    #[inline(always)]
    pub(super) fn recall(
        &mut self,
        at: At,
        is_other: bool,
        sources: usize,
        width: u32,
        given: Atom<'_>,
        spell: impl FnOnce(&mut Self, u64) -> u64,
    ) -> (u64, Found) {
        let guesses = self.guesses(at, is_other, sources);
        let is_right = !C::READS && guesses.offer.is_some() && self.is(given, guesses.best);
        let (handle, found) = match guesses.offer {
            Some(offer) if self.flag(offer, is_right) => (guesses.best, Found::Guessed),
            _ => self.unguessed(at, &guesses, width, given, spell),
        };
        self.judge(at, &guesses, handle);
        (handle, found)
    }

    #[inline(always)]
    fn guesses(&mut self, at: At, is_other: bool, sources: usize) -> Guesses {
        let site = &self.own.sites.entries[at.site];
        let (last, misses) = (site.last, site.misses);
        let times =
            if site.same.has_learnt() && !is_other { 1 + u8::from(last == site.before) } else { 0 };
        let (mut given, mut entries) = ([Guess::default(); SOURCES], [0; SOURCES]);
        given[0] = Guess { handle: Word(last), times };
        let (mut best, mut fewest, mut usable, mut asked) = (last, u8::MAX, [0; SOURCES], 0);
        self.own.guesses.make_room();
        for source in 0..SOURCES {
            if source == sources {
                break;
            } else if source > 0 {
                let context = match source {
                    1 => mix(at.place, last),
                    2 => mix(at.field, self.last_two()),
                    _ => mix(at.field, self.recent[0]),
                };
                (entries[source], given[source]) = self.own.guesses.entry_with(
                    &self.model.guesses,
                    context,
                    Option::unwrap_or_default,
                );
            }
            let Guess { handle: Word(handle), times } = given[source];
            asked += 1;
            if times > 0 && !(is_other && handle == last) {
                let misses = misses[source][usize::from(times) % 4];
                usable[source] = u64::from(times) << (2 * source);
                if misses <= fewest {
                    (best, fewest) = (handle, misses);
                }
                if misses < FEW_MISSES {
                    break;
                }
            }
        }
        // How often each source that is with the best has been right, and whether any is against it.
        let mut state = 0;
        for (Guess { handle: Word(handle), .. }, digit) in given.into_iter().zip(usable) {
            state |= if handle == best { digit } else { u64::from(digit > 0) << (2 * SOURCES) };
        }
        let offer = (fewest <= MANY_MISSES).then(|| mix(at.place, Role::Guess.with(state)));
        Guesses { asked, given, entries, best, offer }
    }

    /// Tells the sources that were asked what the atom was.
    #[inline(always)]
    fn judge(&mut self, at: At, guesses: &Guesses, handle: u64) {
        let misses = &mut self.own.sites.entries[at.site].misses;
        for source in 0..SOURCES {
            if source == guesses.asked {
                break;
            }
            let Guess { handle: Word(guess), times } = guesses.given[source];
            let (is_right, misses) = (guess == handle, &mut misses[source][usize::from(times) % 4]);
            *misses = *misses - misses.div_ceil(16) + 15 * u8::from(!is_right);
            if source > 0 {
                let times = (times * u8::from(is_right) + 1).min(3);
                self.own.guesses[guesses.entries[source]] = Guess { handle: Word(handle), times };
            }
        }
    }

    #[inline(always)]
    fn unguessed(
        &mut self,
        at: At,
        guesses: &Guesses,
        width: u32,
        given: Atom<'_>,
        spell: impl FnOnce(&mut Self, u64) -> u64,
    ) -> (u64, Found) {
        let listed = self.word(at.field).unwrap_or(0).min(MOST_LISTED.into()) as u32;
        // An index has to be well shorter than the atom.
        let has_list = width >= 32 - listed.leading_zeros() + 3;
        let (mut context, mut index) =
            if has_list && !C::READS { self.find_listed(at, given, listed) } else { (0, None) };
        let refused = if guesses.offer.is_some() { mix(1, guesses.best) } else { 0 };
        if has_list && listed > 0 {
            index = self.index(at, listed, refused, index);
        }
        let handle = match index {
            Some(index) => self.listed_handle(at, index),
            None => spell(self, guesses.best),
        };
        if C::READS {
            let atom = self.atom(given, handle);
            let mut is_as_written = guesses.offer.is_none() || !self.is(atom, guesses.best);
            if has_list {
                let own_index;
                (context, own_index) = self.find_listed(at, atom, listed);
                is_as_written &= index == own_index;
            }
            self.require(is_as_written);
        }
        if has_list && index.is_none() && listed < MOST_LISTED {
            self.set_word(mix(mix(at.field, 1), listed.into()), handle);
            self.set_word(context, listed.into());
            self.set_word(at.field, u64::from(listed) + 1);
        }
        (handle, if index.is_some() { Found::Listed } else { Found::Not })
    }

    /// Whether the atom is in its field's list, and where.
    #[inline(never)]
    fn index(&mut self, at: At, listed: u32, refused: u64, given: Option<u32>) -> Option<u32> {
        let is_known =
            self.flag(mix(at.place, Role::Known.with((refused != 0).into())), given.is_some());
        is_known.then(|| {
            self.tree(Role::Index, at.field, listed - 1, given.unwrap_or(0), |this| {
                [mix(mix(at.field, 1), this.recent[0]), mix(at.place, refused)]
            })
        })
    }
}
