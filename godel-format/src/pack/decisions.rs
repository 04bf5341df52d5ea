//! The steps that atoms are coded in: flags, nibbles and raw bits.
//!
//! A step has a first context, which is always asked, and others, which are asked while that pays.

use super::coder::Coder;
use super::memory::Memory;
use super::predictor::{At, Predictor};
use super::rows::{Alphabet, Coded, Shares};
use super::tables::mix;

/// What a step is about.
#[derive(Clone, Copy)]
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
    Exact,
    Offset,
    Match,
    Byte,
}

impl Role {
    #[inline(always)]
    pub fn of(self, context: u64) -> u64 {
        mix(context, self as u64)
    }
}

impl<C: Coder> Predictor<'_, C> {
    /// Where a context's counter is, until the next one is asked for.
    #[inline(always)]
    pub(super) fn counter(&mut self, context: u64) -> usize {
        self.own.counters.make_room();
        self.own.counters.entry(&self.model.counters, context)
    }

    /// A bit by one context.
    #[inline]
    pub(super) fn plain_flag(&mut self, context: u64, given: bool) -> bool {
        let counter = self.counter(context);
        self.unmixed(counter, given)
    }

    #[inline(always)]
    fn unmixed(&mut self, counter: usize, given: bool) -> bool {
        let counter = &mut self.own.counters[counter];
        let bit = self.coder.bit(counter.chance(), given);
        counter.learn(bit);
        bit
    }

    /// A bit by several contexts. The first of `contexts` is not used: `first` stands for it.
    #[inline(always)]
    pub(super) fn flag<const N: usize>(
        &mut self,
        mixer: u64,
        first: u64,
        given: bool,
        contexts: impl FnOnce(&Self) -> [u64; N],
    ) -> bool {
        let first = self.counter(first);
        self.flag_at(mixer, first, given, contexts)
    }

    #[inline(always)]
    pub(super) fn flag_at<const N: usize>(
        &mut self,
        mixer: u64,
        first: usize,
        given: bool,
        contexts: impl FnOnce(&Self) -> [u64; N],
    ) -> bool {
        if !self.own.counters[first].is_sure() {
            let mixer = self.own.mixers.entry(&self.model.mixers, mixer);
            if !self.own.mixers.entries[mixer].meter.rests() {
                return self.mixed(mixer, first, given, contexts(self));
            }
        }
        self.unmixed(first, given)
    }

    #[inline(never)]
    fn mixed<const N: usize>(
        &mut self,
        mixer: usize,
        first: usize,
        given: bool,
        contexts: [u64; N],
    ) -> bool {
        self.work += 2;
        let (Memory { counters, mixers, .. }, mut at) = (&mut self.own, [first; N]);
        for input in 1..N {
            at[input] = counters.entry(&self.model.counters, contexts[input]);
        }
        let code = |one| self.coder.bit(one, given);
        let bit = mixers.entries[mixer].decide(at.map(|at| counters[at]), code);
        at.into_iter().for_each(|at| counters[at].learn(bit));
        bit
    }

    /// A number up to `most`, a nibble at a time from the top.
    #[inline(always)]
    pub(super) fn tree<const N: usize>(
        &mut self,
        at: At,
        role: Role,
        most: u32,
        given: u32,
        contexts: impl Fn(&Self) -> [u64; N],
    ) -> u32 {
        let (mut value, mut left) = (0, (most | 1).ilog2() / 4 * 4);
        loop {
            let (most, step) =
                (((most >> left) - value).min(15), u64::from(left) << 4 | role as u64);
            if most > 0 {
                let node = u64::from(value) << 12 | step;
                let rows = |this: &Self| contexts(this).map(|context| mix(context, node));
                let (first, given) = (rows(self)[0], given >> left & 15);
                value += self
                    .nibble(mix(at.field, step), first, Alphabet::up_to(most), given, rows)
                    .symbol;
            }
            if left == 0 {
                return value;
            }
            (value, left) = (value << 4, left - 4);
        }
    }

    /// One of 16 symbols by the rows of several contexts, of which `first` is the first.
    #[inline(always)]
    pub(super) fn nibble<const N: usize>(
        &mut self,
        blender: u64,
        first: u64,
        alphabet: Alphabet,
        given: u32,
        contexts: impl FnOnce(&Self) -> [u64; N],
    ) -> Coded {
        self.work += 1;
        let first = self.own.rows.entry(&self.model.rows, first);
        let row = &mut self.own.rows.entries[first];
        if row.alone == 0 {
            return self.blended(blender, first, alphabet, given, contexts(self));
        }
        row.alone -= 1;
        let coded = row.decide(alphabet, |shares| self.coder.symbol(shares, given as usize));
        row.learn(coded.symbol);
        coded
    }

    #[inline(never)]
    fn blended<const N: usize>(
        &mut self,
        blender: u64,
        first: usize,
        alphabet: Alphabet,
        given: u32,
        contexts: [u64; N],
    ) -> Coded {
        self.work += 3;
        let (Memory { rows, blenders, .. }, mut at) = (&mut self.own, [first; N]);
        for input in 1..N {
            at[input] = rows.entry(&self.model.rows, contexts[input]);
        }
        let blender = blenders.entry(&self.model.blenders, blender);
        let (blender, rows) = (&mut blenders.entries[blender], &mut rows.entries[..]);
        let code = |shares: &Shares| self.coder.symbol(shares, given as usize);
        let coded = blender.decide(at.map(|at| &rows[at]), alphabet, code);
        at.into_iter().for_each(|at| rows[at].learn(coded.symbol));
        if blender.is_worthless() && rows[first].is_ripe() {
            rows[first].alone = 63;
        }
        coded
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
