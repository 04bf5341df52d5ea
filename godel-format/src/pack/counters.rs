//! Counters, which learn a bit's chance in one context, and mixers, which weigh several of them.

use core::hint::select_unpredictable;

use super::meter::{Meter, log2};

/// Log odds are in 256ths, and within this of 0.
const MOST_ODDS: usize = 2815;

/// The chance in 65,536 for each log odds from the least.
static CHANCES: [u16; 2 * MOST_ODDS + 1] = {
    let (mut table, mut against, mut odds) = ([0; 2 * MOST_ODDS + 1], 1u64 << 32, 0);
    while odds <= MOST_ODDS {
        let chance = (1 << 48) / ((1 << 32) + against);
        table[MOST_ODDS + odds] = chance as u16;
        table[MOST_ODDS - odds] = (65536 - chance) as u16;
        (against, odds) = (against - against / 256, odds + 1);
    }
    table
};

/// The log odds for each chance in 4,096.
static ODDS: [i16; 4096] = {
    let (mut table, mut chance, mut at) = ([0; 4096], 0, 0);
    while chance < 4096 {
        while (CHANCES[at] as usize) < 16 * chance + 8 {
            at += 1;
        }
        table[chance] = at as i16 - MOST_ODDS as i16;
        chance += 1;
    }
    table
};

/// What follows from how many times a counter or a row has learnt, up to 255.
#[derive(Clone, Copy)]
pub(super) struct Age {
    /// One over one more than the count, in 65,536ths.
    pub rate: u16,
    pub trust: u8,
    pub next: u8,
}

impl Age {
    #[inline(always)]
    pub fn of(count: u8) -> Self {
        static AGES: [Age; 256] = {
            let (mut ages, mut count) = ([Age { rate: 0, trust: 0, next: 0 }; 256], 0);
            while count < 256 {
                ages[count] = Age {
                    rate: (65535 / (count + 1)) as u16,
                    trust: (count > 1) as u8 + (count > 3) as u8 + (count > 15) as u8,
                    next: (count as u8).saturating_add(1),
                };
                count += 1;
            }
            ages
        };
        AGES[usize::from(count)]
    }
}

/// The chance of a 1 in the top 24 bits, and a count in the low 8.
#[derive(Clone, Copy, Debug)]
pub(super) struct Counter(u32);

impl Default for Counter {
    fn default() -> Self {
        Self(1 << 31)
    }
}

/// With less doubt than this, in 65,536ths, asking other contexts is not worth the time.
const LITTLE_DOUBT: u32 = 512;

impl Counter {
    /// In 65,536ths, and never 0.
    #[inline(always)]
    pub fn chance(self) -> u32 {
        (self.0 >> 16).max(1)
    }

    #[inline(always)]
    pub fn has_learnt(self) -> bool {
        self.0 as u8 != 0
    }

    #[inline(always)]
    pub fn is_sure_of_one(self) -> bool {
        self.0 >> 16 >= 65536 - LITTLE_DOUBT
    }

    #[inline(always)]
    pub fn is_sure(self) -> bool {
        self.is_sure_of_one() || self.0 >> 16 < LITTLE_DOUBT
    }

    #[inline(always)]
    pub fn learn(&mut self, bit: bool) {
        let (chance, count) = (i64::from(self.0 >> 8), Age::of(self.0 as u8).next);
        let way = select_unpredictable(bit, 0xFF_FFFF, 0) - chance;
        let chance = chance + ((way * i64::from(Age::of(count).rate)) >> 16);
        self.0 = (chance as u32) << 8 | u32::from(count);
    }
}

/// How fast a mixer's or a blender's weights move, as it is used: the halvings of their first rate.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Uses(u16);

impl Uses {
    pub const NONE: Self = Self(0);

    #[inline(always)]
    pub fn halvings(&mut self) -> u32 {
        self.0 = self.0.saturating_add(1);
        (self.0 | 1).ilog2() / 3
    }
}

/// The most counters that one mixer weighs.
const MOST_COUNTERS: usize = 4;

/// Weights in 65,536ths, for each counter by its trust.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mixer {
    weights: [[i32; 4]; MOST_COUNTERS],
    uses: Uses,
    /// Whether the counters after the first are worth looking up.
    pub meter: Meter,
}

impl Default for Mixer {
    fn default() -> Self {
        Self { weights: [[24 << 10; 4]; MOST_COUNTERS], uses: Uses::NONE, meter: Meter::default() }
    }
}

impl Mixer {
    /// Hands `code` the chance that `counters` give together, and learns from the bit it returns.
    #[inline(always)]
    pub fn decide<const N: usize>(
        &mut self,
        counters: [Counter; N],
        code: impl FnOnce(u32) -> bool,
    ) -> bool {
        let odds = counters.map(|counter| i32::from(ODDS[counter.0 as usize >> 20]));
        let trust = counters.map(|counter| usize::from(Age::of(counter.0 as u8).trust) % 4);
        let mut sum = 0;
        for input in 0..N {
            sum += i64::from(self.weights[input][trust[input]]) * i64::from(odds[input]);
        }
        let most = MOST_ODDS as i64;
        let chance = u32::from(CHANCES[((sum >> 16).clamp(-most, most) + most) as usize]);
        let bit = code(chance);

        let rate = 4 + (24 >> self.uses.halvings());
        let error = (((i32::from(bit) << 16) - chance as i32) * rate) >> 4;
        for input in 0..N {
            let weight = &mut self.weights[input][trust[input]];
            *weight = weight.wrapping_add((error * odds[input] + (1 << 13)) >> 14);
        }
        let log = |one: u32| log2(select_unpredictable(bit, one, 65536 - one).into());
        self.meter.earn(log(chance) - log(counters[0].chance()) - 12);
        bit
    }
}
