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
const MOST_LISTED: u64 = 1 << 16;

/// In 256ths: with fewer misses than the first no other source is asked, and with more than the
/// second a guess is not offered.
const FEW_MISSES: u8 = 8;
const MANY_MISSES: u8 = 216;

#[derive(Clone, Copy)]
pub(super) enum Atom<'a> {
    Number(u64),
    String(&'a [u8]),
}

impl Atom<'_> {
    /// What stands for it in contexts.
    #[inline(always)]
    pub fn id(self) -> u64 {
        match self {
            Self::Number(number) => mix(0, number),
            Self::String(bytes) => {
                bytes.chunks(8).map(leading_word).fold(mix(1, bytes.len() as u64), mix)
            }
        }
    }
}

/// How far recalling an atom has come.
#[derive(Default)]
pub(super) struct Recall {
    /// The atom's handle, unless it has to be spelled out.
    pub found: Option<u64>,
    /// The likeliest handle, and whether it was the atom's if that was coded.
    pub guess: u64,
    pub answer: Option<bool>,
    /// The length of the field's list if that is in use, and the index that was coded.
    listed: Option<u32>,
    index: Option<u32>,
    /// What each source that was asked gave, and where it is in the table.
    asked: usize,
    guesses: [Guess; SOURCES],
    entries: [usize; SOURCES],
    /// What the coder had spent before and after.
    spent: [i64; 2],
}

impl<C: Coder> Predictor<'_, C> {
    #[inline(always)]
    pub(super) fn is(&self, atom: Atom<'_>, handle: u64) -> bool {
        match atom {
            Atom::Number(number) => number == handle,
            Atom::String(bytes) => {
                bytes.len() == self.string(handle).len() && bytes == self.string(handle)
            }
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

    #[inline(always)]
    fn index_of(&self, at: At, atom: Atom<'_>, id: u64, listed: u32) -> Option<u32> {
        let index = self.word(mix(mix(at.field, 2), id)).filter(|&index| index < listed.into())?;
        self.is(atom, self.listed_handle(at, index as u32)).then_some(index as u32)
    }

    /// Codes an atom if it can be recalled. `is_other` if it is known not to be the last one, and
    /// `width` is about how many bits it would take to spell.
    #[inline(always)]
    pub(super) fn recall(
        &mut self,
        recall: &mut Recall,
        at: At,
        is_other: bool,
        width: u32,
        given: Atom<'_>,
    ) {
        recall.spent[0] = self.coder.spent();
        self.offer_guess(recall, at, is_other, given);
        if recall.found.is_none() {
            self.ask_list(recall, at, width, given);
        }
        recall.spent[1] = self.coder.spent();
    }

    #[inline(always)]
    fn offer_guess(&mut self, recall: &mut Recall, at: At, is_other: bool, given: Atom<'_>) {
        let site = self.site(at);
        let (last, misses) = (site.last, site.misses);
        let times =
            if site.same.has_learnt() && !is_other { 1 + u8::from(last == site.before) } else { 0 };
        (recall.guess, recall.guesses[0]) = (last, Guess { handle: Word(last), times });
        let (mut best, mut fewest, one) = (None, u8::MAX, self.recent[0]);
        self.own.guesses.make_room();
        for source in 0..SOURCES {
            if source > 0 {
                let context = match source {
                    1 => mix(at.place, last),
                    2 => mix(at.field, one),
                    _ => mix(at.field, self.last_two()),
                };
                recall.entries[source] = self.own.guesses.entry(&self.model.guesses, context);
                recall.guesses[source] = self.own.guesses[recall.entries[source]];
            }
            recall.asked = source + 1;
            let Guess { handle: Word(handle), times } = recall.guesses[source];
            if times > 0 && !(is_other && handle == last) {
                let misses = misses[source][usize::from(times - 1).min(2)];
                if misses <= fewest {
                    (best, fewest, recall.guess) = (Some(times), misses, handle);
                }
                if misses < FEW_MISSES {
                    break;
                }
            }
        }
        let (Some(times), ..=MANY_MISSES, guess) = (best, fewest, recall.guess) else { return };
        let state = recall.guesses.iter().fold(u64::from(times), |state, other| {
            3 * state + u64::from(other.times > 0) * (1 + u64::from({ other.handle.0 } == guess))
        });
        let (field, given) = (Role::Guess.of(at.field), !C::READS && self.is(given, guess));
        let is_guess = self.flag(field, mix(Role::Guess.of(at.place), state), given, |_| {
            [0, mix(mix(field, 1), guess), mix(mix(field, 2), one)]
        });
        (recall.answer, recall.found) = (Some(is_guess), is_guess.then_some(guess));
    }

    #[inline(always)]
    fn ask_list(&mut self, recall: &mut Recall, at: At, width: u32, given: Atom<'_>) {
        let listed = self.word(at.field).unwrap_or(0).min(MOST_LISTED) as u32;
        // An index has to be well shorter than the atom.
        recall.listed = (width >= 32 - listed.leading_zeros() + 3).then_some(listed);
        if recall.listed.is_none() || listed == 0 {
            return;
        }
        let index = if C::READS { None } else { self.index_of(at, given, given.id(), listed) };
        let refused = if recall.answer.is_some() { mix(1, recall.guess) } else { 0 };
        let (field, one) = (Role::Known.of(at.field), self.recent[0]);
        let first = mix(Role::Known.of(at.place), recall.answer.is_some().into());
        let is_known = self.flag(field, first, index.is_some(), |this| {
            let novelty = mix(mix(field, 3), u64::from(this.novelty % 16));
            [0, mix(mix(field, 1), refused), mix(mix(field, 2), one), novelty]
        });
        self.novelty = self.novelty << 1 | u8::from(!is_known);
        if is_known {
            let index = self.index(at, listed, refused, index.unwrap_or(0));
            (recall.index, recall.found) = (Some(index), Some(self.listed_handle(at, index)));
        }
    }

    #[inline(never)]
    fn index(&mut self, at: At, listed: u32, refused: u64, given: u32) -> u32 {
        self.tree(at, Role::Index, listed - 1, given, |this| {
            [
                at.field,
                at.place,
                mix(mix(at.field, 1), this.recent[0]),
                mix(mix(at.field, 2), refused),
            ]
        })
    }

    /// Learns from an atom that was sought, and is now known to both directions. Spelling it out
    /// would have cost at most `worth`.
    #[inline(always)]
    pub(super) fn remember(
        &mut self,
        recall: &Recall,
        at: At,
        atom: Atom<'_>,
        id: u64,
        handle: u64,
        worth: i32,
    ) {
        let is = |this: &Self, other: u64| other == handle || this.is(atom, other);
        if C::READS && recall.answer == Some(false) {
            self.require(!is(self, recall.guess));
        }
        let [before, after] = recall.spent;
        let (cost, site) = ((self.coder.spent() - after).min(1 << 16) as i32, self.site(at));
        let saved = if recall.found.is_some() { site.cost.min(worth) } else { 0 };
        site.recall.earn(saved - (after - before) as i32 - 48);
        if recall.found.is_none() {
            site.cost = if site.cost == 0 { cost } else { site.cost + ((cost - site.cost) >> 3) };
        }
        for source in 0..recall.asked.min(SOURCES) {
            let Guess { handle: Word(guess), times } = recall.guesses[source];
            let is_right = times > 0 && is(self, guess);
            if times > 0 {
                let misses = &mut self.site(at).misses[source][usize::from(times - 1).min(2)];
                let way = i32::from(!is_right) * 255 - i32::from(*misses);
                *misses = (i32::from(*misses) + (way >> 4)) as u8;
            }
            if source > 0 {
                let times = if is_right { (times + 1).min(3) } else { 1 };
                self.own.guesses[recall.entries[source]] = Guess { handle: Word(handle), times };
            }
        }
        let Some(listed) = recall.listed else { return };
        if C::READS {
            self.require(recall.index == self.index_of(at, atom, id, listed));
        }
        if recall.found.is_none() && u64::from(listed) < MOST_LISTED {
            self.set_word(mix(mix(at.field, 1), listed.into()), handle);
            self.set_word(mix(mix(at.field, 2), id), listed.into());
            self.set_word(at.field, u64::from(listed) + 1);
        }
    }
}
