//! The state of one message, and the atoms that are choices.

use super::coder::Coder;
use super::decisions::Role;
use super::memory::{Memory, NEIGHBOURS, Site};
use super::meter::MIXING;
use super::place::Place;
use super::replay::Trail;
use super::tables::mix;

/// After this many fresh atoms and spelled bytes, the tables are checked for their size.
const BETWEEN_TRIMS: i32 = 1024;

/// An atom's site, and the contexts of its place and of its field.
#[derive(Clone, Copy)]
pub(super) struct At {
    pub site: usize,
    pub place: u64,
    pub field: u64,
}

/// The kinds of atom.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    More = 1,
    Choice,
    Tag,
    Unsigned,
    Signed,
    Float,
    Text,
    Bytes,
    Length,
}

impl Kind {
    /// With the number of its choices or of its bits.
    #[inline(always)]
    pub fn of(self, size: u32) -> u64 {
        self as u64 + 16 * u64::from(size)
    }
}

/// Codes one message's atoms, and learns from them.
#[derive(Debug)]
pub struct Predictor<'a, C> {
    /// The direction.
    pub coder: C,
    pub(super) model: &'a Memory,
    /// What the message has taught so far, which lies over the model.
    pub(super) own: Memory,
    /// The ids of the latest atoms that were news, the last one first.
    pub(super) recent: [u64; 2],
    /// The latest numbers that were news: a ring, with the last one at `newest`.
    pub(super) neighbours: [u64; NEIGHBOURS],
    pub(super) newest: usize,
    pub(super) trail: Trail,
    /// The scale of the latest decimal, counted from the least.
    pub(super) scale: u16,
    /// Where in the history this atom was spelled, if it was.
    pub(super) spelled_from: u64,
    pub(super) until_trim: i32,
    pub(super) work: u64,
    is_misspelled: bool,
}

impl<'a, C: Coder> Predictor<'a, C> {
    /// Starts a message from what was learnt before.
    #[inline(always)]
    pub fn new(coder: C, model: &'a Memory) -> Self {
        Self {
            coder,
            model,
            own: Memory::new(),
            recent: [0; 2],
            neighbours: [0; NEIGHBOURS],
            newest: 0,
            trail: Trail::new(),
            scale: 0,
            spelled_from: u64::MAX,
            until_trim: BETWEEN_TRIMS,
            work: 0,
            is_misspelled: false,
        }
    }

    /// Exchanges what the message has taught with `other`. Before the first atom, that must have
    /// learnt nothing, and only lends its room. After the last, it gets the lesson.
    #[inline]
    pub fn exchange(&mut self, other: &mut Memory) {
        core::mem::swap(&mut self.own, other);
    }

    /// A measure of the time taken and of the value's size, the same in both directions.
    #[inline(always)]
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Counts work that was done elsewhere.
    #[inline(always)]
    pub fn charge(&mut self, work: u64) {
        self.work += work;
    }

    /// Whether a reader has found that its input is no value's spelling.
    #[inline(always)]
    pub fn is_stray(&self) -> bool {
        self.is_misspelled || self.coder.is_lost()
    }

    /// Notes that the input is stray, unless it has spelled something as a writer would.
    #[inline(always)]
    pub fn require(&mut self, is_as_written: bool) {
        if C::READS && !is_as_written {
            self.is_misspelled = true;
        }
    }

    /// Whether a list or a map goes on after `count` items.
    #[inline(always)]
    pub fn more(&mut self, place: Place, count: u64, given: bool) -> bool {
        self.work += 2;
        let (place, field) = place.contexts(Kind::More.of(0));
        let count = if count < 64 { count } else { 58 + u64::from(count.ilog2()) };
        let counter = self.counter(mix(place, count));
        self.mixed_flag(counter, field, given, |this| {
            [mix(mix(field, 1), this.recent[0]), mix(mix(field, 2), this.last_two())]
        })
    }

    /// One of `count` variants.
    #[inline]
    pub fn choice(&mut self, place: Place, count: u32, given: u32) -> u32 {
        match count {
            ..2 => {
                self.charge(1);
                0
            }
            2 => self.either(place, given == 1).into(),
            _ => self.choose(place, Kind::Choice.of(count), count, count, given),
        }
    }

    /// Whether a choice of two is the second.
    #[inline(never)]
    fn either(&mut self, place: Place, given: bool) -> bool {
        let at = self.at(place, Kind::Choice.of(2));
        let last = self.site(at).last != 0;
        let value = match self.steady(at, last == given) {
            Some(true) => return last,
            Some(false) => !last,
            None => {
                let site = &mut self.own.sites.entries[at.site];
                let value = match site.second.is_sure() || site.recall.rests() {
                    true => self.coder.bit(site.second.chance(), given),
                    false => self.mixed_either(at, given),
                };
                self.site(at).second.learn(value);
                value
            }
        };
        self.note(at, false, value.into(), last == value);
        self.push(mix(at.field, value.into()));
        value
    }

    #[inline(never)]
    fn mixed_either(&mut self, at: At, given: bool) -> bool {
        let (first, contexts) = (self.site(at).second, self.choice_contexts(at, false));
        let mixer = self.own.mixers.usual_entry(&self.model.mixers, at.field);
        self.own.counters.make_room();
        let (value, gain) = self.mix(first, mixer, given, contexts);
        self.site(at).recall.earn(gain, MIXING);
        self.own.counters.make_room();
        value
    }

    #[inline(always)]
    fn choice_contexts(&self, at: At, is_other: bool) -> [u64; 2] {
        let Site { last, before, .. } = self.own.sites.entries[at.site];
        let first = mix(at.place, Role::Choice.with(is_other.into()));
        [mix(mix(at.field, 1), self.recent[0]), mix(first, last << 32 | before)]
    }

    /// One of `count` kinds of value. Those from `news` on say little without what follows them.
    #[inline]
    pub fn tag(&mut self, place: Place, count: u32, news: u32, given: u32) -> u32 {
        self.choose(place, Kind::Tag.of(count), count, news, given)
    }

    #[inline(always)]
    fn choose(&mut self, place: Place, kind: u64, count: u32, news: u32, given: u32) -> u32 {
        let at = self.at(place, kind);
        let last = self.site(at).last;
        match self.steady(at, last == u64::from(given)) {
            Some(true) => {
                self.require(last < count.into());
                last.min(u64::from(count) - 1) as u32
            }
            steady => self.fresh_choice(at, steady.is_some(), count, news, given),
        }
    }

    #[inline(never)]
    fn fresh_choice(&mut self, at: At, is_other: bool, count: u32, news: u32, given: u32) -> u32 {
        let (last, first) = (self.site(at).last, mix(at.place, Role::Choice.with(is_other.into())));
        let contexts = |this: &Self| this.choice_contexts(at, is_other);
        let value = self.tree(Role::Choice, first, count - 1, given, contexts);
        self.note(at, is_other, value.into(), last == u64::from(value));
        if value < news {
            self.push(mix(at.field, value.into()));
        }
        value
    }

    /// Begins an atom.
    #[inline(always)]
    pub(super) fn at(&mut self, place: Place, kind: u64) -> At {
        self.work += 2;
        let (place, field) = place.contexts(kind);
        At { site: self.own.sites.entry(&self.model.sites, place, Site::default), place, field }
    }

    #[inline(always)]
    pub(super) fn site(&mut self, at: At) -> &mut Site {
        &mut self.own.sites.entries[at.site]
    }

    /// Where atoms hardly ever change, codes whether this one is the same as the last. If it is,
    /// the atom is done.
    #[inline(always)]
    pub(super) fn steady(&mut self, at: At, given: bool) -> Option<bool> {
        let same = &mut self.own.sites.entries[at.site].same;
        if !same.is_steady() {
            return None;
        }
        let is_same = self.coder.bit(same.chance(), given);
        if is_same {
            same.confirm();
        }
        Some(is_same)
    }

    /// Ends a fresh atom. `is_other` if that was said not to be the same as the last.
    #[inline(always)]
    pub(super) fn note(&mut self, at: At, is_other: bool, handle: u64, is_same: bool) {
        self.require(!(is_other && is_same));
        let site = self.site(at);
        (site.last, site.before) = (handle, site.last);
        site.same.learn(is_same);
        (self.work, self.until_trim) = (self.work + 4, self.until_trim - 1);
        if self.until_trim <= 0 {
            self.until_trim = BETWEEN_TRIMS;
            self.own.trim();
        }
    }

    /// Makes an atom the context of the next.
    #[inline(always)]
    pub(super) fn push(&mut self, id: u64) {
        self.recent = [id, self.recent[0]];
    }

    #[inline(always)]
    pub(super) fn last_two(&self) -> u64 {
        mix(self.recent[0], self.recent[1])
    }
}
