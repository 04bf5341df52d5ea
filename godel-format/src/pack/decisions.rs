//! The steps that atoms are coded in: flags, nibbles and raw bits.
//!
//! A step has a first context, which is always asked, and may have others, which are asked while
//! that pays.

use super::coder::Coder;
use super::counters::Counter;
use super::memory::Memory;
use super::meter::{BLENDING, MIXING, gain};
use super::predictor::Predictor;
use super::rows::{EVEN, Ends, Lead, Row, Weights, share};
use super::tables::mix;

/// How many symbols a new lead's prior is worth.
pub(super) const PRIOR_COUNT: u8 = 3;

/// What a step is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Choice = 1,
    Guess,
    Known,
    Index,
    Multiple,
    Head,
    Digits,
    Decimal,
    Widened,
    Scale,
    Offset,
    Far,
    Match,
    Byte,
    Replay,
    Stride,
}

impl Role {
    #[inline(always)]
    pub fn of(self, context: u64) -> u64 {
        mix(context, self as u64)
    }

    /// With a small number that tells its steps apart.
    #[inline(always)]
    pub fn with(self, detail: u64) -> u64 {
        16 * detail + self as u64
    }
}

/// A symbol that was coded, and its share.
#[derive(Clone, Copy)]
pub(super) struct Coded {
    pub symbol: u32,
    share: u32,
}

impl Coded {
    /// About what predicting it saved beside `width` raw bits.
    #[inline(always)]
    pub fn gain(self, width: u32) -> i32 {
        gain(self.share, 65536 >> width)
    }
}

/// A loop over up to three rows, unrolled so that each has branches of its own to be foreseen.
#[inline(always)]
fn each_row<const N: usize>(mut visit: impl FnMut(usize)) {
    const { assert!(1 <= N && N <= 3) };
    visit(0);
    if N > 1 {
        visit(1);
    }
    if N > 2 {
        visit(2);
    }
}

impl<C: Coder> Predictor<'_, C> {
    /// Where a context's counter is, until the next one is asked for.
    #[inline(always)]
    pub(super) fn counter(&mut self, context: u64) -> usize {
        self.own.counters.usual_entry(&self.model.counters, context)
    }

    /// A bit by one context.
    #[inline]
    pub(super) fn flag(&mut self, context: u64, given: bool) -> bool {
        let counter = self.counter(context);
        self.flag_at(counter, given)
    }

    #[inline(always)]
    pub(super) fn flag_at(&mut self, counter: usize, given: bool) -> bool {
        let counter = &mut self.own.counters[counter];
        let bit = self.coder.bit(counter.chance(), given);
        counter.learn(bit);
        bit
    }

    /// A bit by a counter, and by two other contexts while that pays.
    #[inline(always)]
    pub(super) fn mixed_flag(
        &mut self,
        first: usize,
        mixer: u64,
        given: bool,
        contexts: impl FnOnce(&Self) -> [u64; 2],
    ) -> bool {
        match self.own.counters[first].is_sure() {
            true => self.flag_at(first, given),
            false => self.mixed(first, mixer, given, contexts(self)),
        }
    }

    #[inline(never)]
    fn mixed(&mut self, first: usize, mixer: u64, given: bool, contexts: [u64; 2]) -> bool {
        let mixer = self.own.mixers.usual_entry(&self.model.mixers, mixer);
        if self.own.mixers[mixer].meter.rests() {
            return self.flag_at(first, given);
        }
        let (bit, gain) = self.mix(self.own.counters[first], mixer, given, contexts);
        self.own.mixers[mixer].meter.earn(gain, MIXING);
        self.own.counters[first].learn(bit);
        self.own.counters.make_room();
        bit
    }

    /// A bit by three counters, and what the last two gained. The caller teaches the first, and
    /// then makes room among the counters.
    #[inline(always)]
    pub(super) fn mix(
        &mut self,
        first: Counter,
        mixer: usize,
        given: bool,
        [one, two]: [u64; 2],
    ) -> (bool, i32) {
        self.work += 2;
        let (Memory { counters, mixers, .. }, model) = (&mut self.own, &self.model.counters);
        let (one, two) = (counters.entry(model, one), counters.entry(model, two));
        let code = |chance| self.coder.bit(chance, given);
        let (bit, gain) = mixers[mixer].decide([first, counters[one], counters[two]], code);
        counters[one].learn(bit);
        counters[two].learn(bit);
        (bit, gain)
    }

    /// A number up to `most`, a nibble at a time from the top.
    #[inline(always)]
    pub(super) fn tree<const N: usize>(
        &mut self,
        role: Role,
        first: u64,
        most: u32,
        given: u32,
        contexts: impl Fn(&Self) -> [u64; N],
    ) -> u32 {
        let (mut value, mut left) = (0, (most | 1).ilog2() / 4 * 4);
        loop {
            value = self.branch(role, first, [value, left], most, given, &contexts);
            if left == 0 {
                return value;
            }
            (value, left) = (value << 4, left - 4);
        }
    }

    /// One step of a tree: adds a nibble to `value`, after which `left` bits are left.
    #[inline(always)]
    pub(super) fn branch<const N: usize>(
        &mut self,
        role: Role,
        first: u64,
        [value, left]: [u32; 2],
        most: u32,
        given: u32,
        contexts: impl Fn(&Self) -> [u64; N],
    ) -> u32 {
        let (most, step) = (((most >> left) - value).min(15), role.with(left.into()));
        if most == 0 {
            return value;
        }
        // A list's last index grows, and its leads stay.
        let (node, prior) =
            (u64::from(value) << 12 | step, if role == Role::Index { 15 } else { most });
        let lead = self.lead(mix(first, node), &EVEN[prior as usize], PRIOR_COUNT);
        let symbol = self.nibble(lead, step, given >> left & 15, node, contexts).symbol;
        if C::READS && symbol > most {
            self.require(false);
            return value;
        }
        value + symbol
    }

    /// Where a context's lead is. A new one is as if it had learnt `prior` from `count` symbols.
    #[inline(always)]
    pub(super) fn lead(&mut self, context: u64, prior: &Ends, count: u8) -> usize {
        self.work += 1;
        let first = move || Lead { ends: *prior, count, ..Lead::default() };
        self.own.leads.entry(&self.model.leads, context, first)
    }

    /// One of 16 symbols by a lead alone.
    #[inline(always)]
    pub(super) fn lone_nibble(&mut self, lead: usize, given: u32) -> Coded {
        let lead = &mut self.own.leads.entries[lead];
        let ends = lead.alone();
        let symbol = self.coder.symbol(&ends, given as usize);
        lead.learn(symbol);
        Coded { symbol: symbol as u32, share: share(&ends, symbol).into() }
    }

    /// The same, and by the rows of other contexts at `node` while that pays. `step` picks weights.
    #[inline(always)]
    pub(super) fn nibble<const N: usize>(
        &mut self,
        lead: usize,
        step: u64,
        given: u32,
        node: u64,
        contexts: impl FnOnce(&Self) -> [u64; N],
    ) -> Coded {
        match self.own.leads.entries[lead].meter.rests() {
            true => self.lone_nibble(lead, given),
            false => self.blended(lead, step, given, node, contexts(self)),
        }
    }

    #[inline(never)]
    fn blended<const N: usize>(
        &mut self,
        lead: usize,
        step: u64,
        given: u32,
        node: u64,
        contexts: [u64; N],
    ) -> Coded {
        self.work += 3;
        let Memory { leads, rows, weights, .. } = &mut self.own;
        rows.make_room();
        weights.make_room();
        let lead = &mut leads.entries[lead];
        let (mut at, mut found, mut state) = ([0; N], [Row::default(); N], 0);
        each_row::<N>(
            #[inline(always)]
            |row| {
                (at[row], found[row]) = rows.entry(&self.model.rows, mix(contexts[row], node));
                state = 8 * state + u64::from(found[row].trust());
            },
        );
        let first = |old: Option<_>| old.unwrap_or_else(|| Weights::first(found.map(Row::trust)));
        let entry = weights.entry_with(&self.model.weights, mix(step, state), first).0;
        let (weights, mut others) = (&mut weights[entry], [&lead.ends; N]);
        for row in 0..N {
            others[row] = rows.ends(found[row]);
        }
        let ends = weights.blend(lead, others);
        let symbol = self.coder.symbol(&ends, given as usize);

        let (blended, own) = (u32::from(share(&ends, symbol)), share(&lead.ends, symbol));
        weights.learn(symbol, own, others);
        lead.meter.earn(gain(blended, own.into()), BLENDING);
        lead.learn(symbol);
        each_row::<N>(
            #[inline(always)]
            |row| rows.learn(at[row], symbol),
        );
        Coded { symbol: symbol as u32, share: blended }
    }

    /// The low `width` bits of a number, not predicted.
    #[inline(always)]
    pub(super) fn raw(&mut self, mut width: u32, given: u64) -> u64 {
        let mut value = 0;
        while width > 0 {
            let step = width.min(16);
            width -= step;
            let part = (given >> width) as u32 & ((1 << step) - 1);
            value = value << step | u64::from(self.coder.raw(step, part));
        }
        value
    }
}
