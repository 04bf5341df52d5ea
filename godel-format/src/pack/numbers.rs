//! Integers and floats: recalled, or as the difference from whichever base has lately been nearest.

use core::array::from_fn;

use super::coder::Coder;
use super::decimal::Float;
use super::digits::Width;
use super::memory::{BASES, NEIGHBOURS, SOURCES, Site};
use super::meter::RECALLING;
use super::place::Place;
use super::predictor::{At, Kind, Predictor};
use super::recall::{Atom, Found};
use super::tables::mix;

#[inline(always)]
pub(super) fn bit_length(n: u64) -> u32 {
    64 - n.leading_zeros()
}

/// The bits of a signed number beside its sign: -1 is like 0.
#[inline(always)]
fn signed_length(n: u64) -> u32 {
    bit_length(n ^ (n as i64 >> 63) as u64)
}

/// What a number is, for spelling it out.
#[derive(Clone, Copy)]
enum Number {
    Integer(Width),
    /// An unsigned integer whose base is given.
    Above(u32, u64),
    /// It is held as a signed number that grows with it.
    Float(Float),
}

impl<C: Coder> Predictor<'_, C> {
    /// An integer of 8, 16, 32 or 64 bits. A signed one is extended to 64.
    #[inline(always)]
    pub fn integer(&mut self, place: Place, bits: u32, signed: bool, given: u64) -> u64 {
        let kind = if signed { Kind::Signed } else { Kind::Unsigned };
        self.integer_of(place, kind, Width { bits, signed }, given)
    }

    #[inline(never)]
    fn integer_of(&mut self, place: Place, kind: Kind, width: Width, given: u64) -> u64 {
        self.number(place, kind, width, Number::Integer(width), given)
    }

    /// An unsigned integer that is likely to be a little above `base`.
    #[inline(never)]
    pub fn integer_above(&mut self, place: Place, bits: u32, base: u64, given: u64) -> u64 {
        self.number(
            place,
            Kind::Unsigned,
            Width { bits, signed: false },
            Number::Above(bits, base),
            given,
        )
    }

    /// The length of a piece of a byte string.
    pub(super) fn length(&mut self, place: Place, given: usize) -> usize {
        let width = Width { bits: 16, signed: false };
        self.integer_of(place, Kind::Length, width, given as u64) as usize
    }

    /// A float of 32 or 64 bits, by its bits.
    #[inline(never)]
    pub fn float(&mut self, place: Place, bits: u32, given: u64) -> u64 {
        let (float, width) = (Float::new(bits), Width { bits, signed: true });
        float.unordered(self.number(
            place,
            Kind::Float,
            width,
            Number::Float(float),
            float.ordered(given),
        ))
    }

    #[inline(always)]
    fn number(
        &mut self,
        place: Place,
        kind: Kind,
        width: Width,
        number: Number,
        given: u64,
    ) -> u64 {
        let at = self.at(place, kind.of(width.bits));
        let last = self.site(at).last;
        let value = match self.steady(at, last == given) {
            Some(true) => last,
            steady => self.fresh_number(at, steady.is_some(), number, given),
        };
        self.require(value == width.wrap(value));
        if C::READS { width.wrap(value) } else { value }
    }

    #[inline(always)]
    fn fresh_number(&mut self, at: At, is_other: bool, number: Number, given: u64) -> u64 {
        // Most fresh numbers are literals for which nothing was tried, and those make no calls.
        let value = match self.trail.guess() {
            None if self.site(at).recall.rests() => self.inline_literal(at, number, given),
            None => self.sought_number(at, is_other, number, given),
            Some(guess) => self.number_in_a_run(at, is_other, number, guess, given),
        };
        self.trail.add(value);
        let is_same = self.site(at).last == value;
        self.note(at, is_other, value, is_same);
        self.push(mix(0, value));
        self.newest = self.newest.wrapping_sub(1);
        self.neighbours[self.newest % NEIGHBOURS] = value;
        value
    }

    #[inline(never)]
    fn number_in_a_run(
        &mut self,
        at: At,
        is_other: bool,
        number: Number,
        guess: u64,
        given: u64,
    ) -> u64 {
        let value = self.replay(at, guess, given, |this| match this.site(at).recall.rests() {
            true => this.literal(at, number, given),
            false => this.sought_number(at, is_other, number, given),
        });
        self.trail.follow(value == guess);
        value
    }

    #[inline(never)]
    fn sought_number(&mut self, at: At, is_other: bool, number: Number, given: u64) -> u64 {
        let (index, base) = self.base(at, number);
        let width = self.site(at).widths[index % BASES] >> 8;
        let (start, mut spelling) = (self.coder.spent(), 0);
        let spell = |this: &mut Self, _| {
            let start = this.coder.spent();
            let value = this.literal(at, number, given);
            spelling = (this.coder.spent() - start) as i32;
            value
        };
        let (value, found) =
            self.recall(at, is_other, SOURCES, width.into(), Atom::Number(given), spell);
        let (spent, site) = ((self.coder.spent() - start) as i32, self.site(at));
        let would_cost = if found == Found::Not {
            site.cost += (spelling - site.cost) >> if site.cost == 0 { 0 } else { 3 };
            spelling
        } else {
            site.cost.min(256 * (signed_length(value.wrapping_sub(base)) as i32 + 2))
        };
        site.recall.earn(would_cost - spent, RECALLING);
        if found == Found::Listed {
            self.score_integer(at, number, value);
        }
        value
    }

    #[inline(never)]
    fn literal(&mut self, at: At, number: Number, given: u64) -> u64 {
        self.inline_literal(at, number, given)
    }

    #[inline(always)]
    fn inline_literal(&mut self, at: At, number: Number, given: u64) -> u64 {
        let (index, base) = self.base(at, number);
        let width = match number {
            Number::Integer(width) => width,
            Number::Above(bits, _) => Width { bits, signed: false },
            Number::Float(float) => {
                return self.float_literal(at, float, index as u64, base, given);
            }
        };
        let apart = Width { signed: width.signed || index > 0, ..width };
        let difference =
            self.difference(at, index as u64, apart, apart.wrap(given.wrapping_sub(base)));
        let value = width.wrap(base.wrapping_add(difference));
        self.score_integer(at, number, value);
        value
    }

    #[inline(always)]
    fn base_at(&self, at: At, index: usize) -> u64 {
        let Site { last, before, .. } = self.own.sites.entries[at.site];
        match index {
            0 => 0,
            1 => last,
            2 => before,
            3 => last.wrapping_mul(2).wrapping_sub(before),
            _ => self.neighbours[self.newest.wrapping_add(index) % NEIGHBOURS],
        }
    }

    #[inline(always)]
    fn bases(&self, at: At) -> [u64; BASES] {
        from_fn(|index| self.base_at(at, index))
    }

    /// The base that is in use, and its value.
    #[inline(always)]
    fn base(&mut self, at: At, number: Number) -> (usize, u64) {
        match (number, usize::from(self.site(at).base) % BASES) {
            (Number::Above(_, base), _) => (0, base),
            (_, 0) => (0, 0),
            (_, index) => (index, self.bases(at)[index]),
        }
    }

    #[inline(always)]
    fn score_integer(&mut self, at: At, number: Number, value: u64) {
        let own = match number {
            Number::Integer(Width { signed: true, .. }) => signed_length(value) + 1,
            Number::Integer(_) => bit_length(value),
            Number::Above(_, base) => bit_length(value.wrapping_sub(base)),
            Number::Float(_) => return,
        };
        self.score(at, value, own, 0);
    }

    /// At first and then now and then, notes how near each base was. `own` is the number's width
    /// without one, and the low `idle` bits of a difference cost nothing.
    #[inline(always)]
    pub(super) fn score(&mut self, at: At, value: u64, own: u32, idle: u32) {
        let site = self.site(at);
        site.turn = site.turn.checked_add(1).unwrap_or(64);
        if site.turn < 64 || site.turn.is_multiple_of(11) {
            self.rescore(at, value, own, idle);
        }
    }

    #[inline(never)]
    fn rescore(&mut self, at: At, value: u64, own: u32, idle: u32) {
        let (bases, site) = (self.bases(at), self.site(at));
        let (rate, mut best) = (site.turn.clamp(1, 16).ilog2(), u32::MAX);
        for (index, width) in site.widths.iter_mut().enumerate() {
            let apart = signed_length(value.wrapping_sub(bases[index])).saturating_sub(idle);
            // A difference has a sign, and is less apt to repeat.
            let now = match index {
                0 => 256 * own,
                1 => 256 * apart + 400,
                _ => 256 * apart + 400 + 64,
            };
            *width = (i32::from(*width) + ((now as i32 - i32::from(*width)) >> rate)) as u16;
            best = best.min(u32::from(*width) << 8 | index as u32);
        }
        site.base = best as u8;
    }
}
