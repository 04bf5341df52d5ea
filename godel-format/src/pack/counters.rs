//! Counters, which learn a bit's chance in one context, and mixers, which weigh several of them.

use core::hint::select_unpredictable;

use super::meter::{Meter, gain};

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

/// How far a lesson moves what has had `count` before: 1 in `count + 1`, in 65,536ths.
#[inline(always)]
pub(super) fn rate(count: u8) -> u16 {
    static RATES: [u16; 256] = {
        let (mut rates, mut count) = ([0; 256], 0);
        while count < 256 {
            rates[count] = (65535 / (count + 1)) as u16;
            count += 1;
        }
        rates
    };
    RATES[usize::from(count)]
}

/// The chance of a 1 in the top 24 bits, and a count in the low 8.
#[derive(Clone, Copy, Debug)]
pub(super) struct Counter(u32);

impl Default for Counter {
    #[inline]
    fn default() -> Self {
        Self(1 << 31)
    }
}

/// With less doubt than this, in 65,536ths, asking other contexts is not worth the time.
const LITTLE_DOUBT: u32 = 2048;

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
    pub fn is_steady(self) -> bool {
        self.0 >> 16 >= 65536 - LITTLE_DOUBT / 4
    }

    #[inline(always)]
    pub fn is_sure(self) -> bool {
        !(LITTLE_DOUBT..65536 - LITTLE_DOUBT).contains(&(self.0 >> 16))
    }

    /// A quicker [`learn`](Self::learn) of a 1, while it is steady.
    #[inline(always)]
    pub fn confirm(&mut self) {
        self.0 += !self.0 >> 16 << 8;
    }

    #[inline(always)]
    pub fn learn(&mut self, bit: bool) {
        let (chance, count) = (i64::from(self.0 >> 8), (self.0 as u8).saturating_add(1));
        let way = select_unpredictable(bit, 0xFF_FFFF, 0) - chance;
        let chance = chance + ((way * i64::from(rate(count))) >> 16);
        self.0 = (chance as u32) << 8 | u32::from(count);
    }
}

/// The most counters that one mixer weighs.
const MOST_COUNTERS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub(super) struct Mixer {
    /// In 65,536ths.
    weights: [i32; MOST_COUNTERS],
    /// Whether the counters after the first are worth looking up.
    pub meter: Meter,
}

impl Default for Mixer {
    #[inline]
    fn default() -> Self {
        Self { weights: [1 << 15; MOST_COUNTERS], meter: Meter::default() }
    }
}

impl Mixer {
    /// Hands `code` the chance that the counters give together, and learns from the bit it returns.
    /// Returns that bit, and what was gained beside the first counter.
    #[inline(always)]
    pub fn decide(
        &mut self,
        counters: [Counter; MOST_COUNTERS],
        code: impl FnOnce(u32) -> bool,
    ) -> (bool, i32) {
        let (mut odds, mut sum) = ([0; MOST_COUNTERS], 0);
        for input in 0..MOST_COUNTERS {
            odds[input] = i32::from(ODDS[counters[input].0 as usize >> 20]);
            sum += i64::from(self.weights[input]) * i64::from(odds[input]);
        }
        let most = MOST_ODDS as i64;
        let chance = u32::from(CHANCES[((sum >> 16).clamp(-most, most) + most) as usize]);
        let bit = code(chance);

        let error = ((i32::from(bit) << 16) - chance as i32) >> 1;
        for (weight, odds) in self.weights.iter_mut().zip(odds) {
            *weight = weight.wrapping_add((error * odds + (1 << 13)) >> 14);
        }
        let of_bit = |one: u32| select_unpredictable(bit, one, 65536 - one);
        (bit, gain(of_bit(chance), of_bit(counters[0].chance())))
    }
}
