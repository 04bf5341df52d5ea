//! Rows, which learn the shares of 16 symbols in one context, and blenders, which average several.
//!
//! A whole nibble takes one step, on arrays that the compiler keeps in vector registers.

use core::array::from_fn;

use super::counters::{Age, Uses};
use super::meter::log2;

/// A number for each symbol.
pub(super) type Shares = [u16; 16];

/// For each symbol, ones in the lanes below it, and in its own.
static LANES: [[Shares; 2]; 17] = {
    let (mut lanes, mut at) = ([[[0; 16]; 2]; 17], 0);
    while at < 17 * 16 {
        let (symbol, lane) = (at / 16, at % 16);
        lanes[symbol][0][lane] = if lane < symbol { !0 } else { 0 };
        lanes[symbol][1][lane] = if lane == symbol { !0 } else { 0 };
        at += 1;
    }
    lanes
};

#[inline(always)]
pub(super) fn lanes_below(symbol: usize) -> &'static Shares {
    &LANES[symbol.min(16)][0]
}

/// For each symbol, ones in all other lanes.
static OTHERS: [Shares; 16] = {
    let (mut lanes, mut symbol) = ([[!0; 16]; 16], 0);
    while symbol < 16 {
        lanes[symbol][symbol] = 0;
        symbol += 1;
    }
    lanes
};

/// The symbols among which one is to be coded.
#[derive(Clone, Copy)]
pub(super) struct Alphabet {
    /// Their shares, before anything is learnt.
    pub prior: &'static Shares,
    /// Ones in the lanes of those that are possible.
    possible: &'static Shares,
}

impl Alphabet {
    /// The symbols up to `most`, with even shares.
    #[inline(always)]
    pub fn up_to(most: u32) -> Self {
        static EVEN: [Shares; 4] = [[32767; 16], [16383; 16], [8191; 16], [4095; 16]];
        let most = most as usize % 16;
        Self { prior: &EVEN[(most | 1).ilog2() as usize], possible: lanes_below(most + 1) }
    }

    #[inline(always)]
    pub fn without(self, symbol: u8) -> Self {
        Self { possible: &OTHERS[usize::from(symbol) % 16], ..self }
    }

    #[inline(always)]
    pub fn with_prior(self, prior: &'static Shares) -> Self {
        Self { prior, ..self }
    }

    /// The average of the prior and some rows, by their parts in 65,536ths.
    #[inline(always)]
    fn blend<const N: usize>(self, part: u16, rows: [&Row; N], parts: [u16; N]) -> Shares {
        let mut shares: Shares = from_fn(|lane| scaled(self.prior[lane], part).wrapping_add(1));
        for (row, part) in rows.into_iter().zip(parts) {
            shares = from_fn(|lane| shares[lane].wrapping_add(scaled(row.shares[lane], part)));
        }
        from_fn(|lane| shares[lane] & self.possible[lane])
    }
}

#[inline(always)]
fn scaled(share: u16, by: u16) -> u16 {
    ((u32::from(share) * u32::from(by)) >> 16) as u16
}

/// The sum of the parts of a blend, which leaves room to give each symbol 1 more.
const WHOLE: u16 = 65_500;

/// A symbol that was coded, and its share.
#[derive(Clone, Copy)]
pub(super) struct Coded {
    pub symbol: u32,
    pub share: u16,
}

impl Coded {
    #[inline(always)]
    fn among(shares: &Shares, code: impl FnOnce(&Shares) -> usize) -> Self {
        let symbol = code(shares) % 16;
        Self { symbol: symbol as u32, share: shares[symbol] }
    }

    /// What predicting it saved beside `width` raw bits, in 256ths of a bit.
    #[inline(always)]
    pub fn gain(self, width: u32) -> i32 {
        log2(self.share.into()) - 256 * (16 - width as i32)
    }
}

/// How often each symbol has lately come, in 65,536ths.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Row {
    shares: Shares,
    count: u8,
    /// Four times its count's trust, and a bit for each of the last two times that it did well.
    trust: u8,
    /// How many turns it is still to go without other rows.
    pub alone: u8,
}

impl Row {
    #[inline(always)]
    pub fn learn(&mut self, symbol: u32) {
        let (symbol, age) = (symbol as usize % 16, Age::of(self.count));
        let did_well = (self.shares[symbol] >> 15) as u8;
        let (mut shares, own) = (self.shares, &LANES[symbol][1]);
        for lane in 0..16 {
            shares[lane] = scaled(shares[lane], !age.rate).wrapping_add(age.rate & own[lane]);
        }
        (self.shares, self.count) = (shares, age.next);
        self.trust = 4 * Age::of(age.next).trust + 2 * (self.trust & 1) + did_well;
    }

    /// Whether it has learnt enough to go alone.
    #[inline(always)]
    pub fn is_ripe(&self) -> bool {
        self.count >= 32
    }

    /// Hands `code` its own shares, with a little of the prior.
    #[inline(always)]
    pub fn decide(&self, alphabet: Alphabet, code: impl FnOnce(&Shares) -> usize) -> Coded {
        let doubt = 2 * Age::of(self.count.max(32)).rate;
        Coded::among(&alphabet.blend(doubt, [self], [WHOLE - doubt]), code)
    }
}

/// The most rows that one blender averages.
const MOST_ROWS: usize = 4;

/// The debt past which first rows go alone, in 256ths of a bit.
const MOST_DEBT: i16 = 16 << 8;

/// The logarithms of weights, in 2,048ths: for each row by its trust, and for the prior by the
/// first row's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Blender {
    rows: [[u16; 16]; MOST_ROWS],
    prior: [u16; 16],
    uses: Uses,
    /// What the rows after the first have cost, with a fee for each use.
    debt: i16,
}

impl Default for Blender {
    fn default() -> Self {
        const FIRST: Blender = {
            let (mut row, mut prior, mut trust) = ([0; 16], [0; 16], 0);
            while trust < 16 {
                let (age, successes) = (trust as u16 / 4, (trust % 4usize).count_ones() as u16);
                (row[trust], prior[trust]) = (2048 * (5 + age + successes), 1024 * (16 - age));
                trust += 1;
            }
            Blender { rows: [row; MOST_ROWS], prior, uses: Uses::NONE, debt: 0 }
        };
        FIRST
    }
}

#[inline(always)]
fn weight(log: u16) -> u32 {
    u32::from(32 + log / 64 % 32) << (log / 2048)
}

impl Blender {
    #[inline(always)]
    pub fn is_worthless(&self) -> bool {
        self.debt > MOST_DEBT
    }

    /// Hands `code` the shares that `rows` give together, and learns from the symbol it returns.
    #[inline(always)]
    pub fn decide<const N: usize>(
        &mut self,
        rows: [&Row; N],
        alphabet: Alphabet,
        code: impl FnOnce(&Shares) -> usize,
    ) -> Coded {
        let trust = rows.map(|row| usize::from(row.trust) % 16);
        let (mut weights, prior_weight) = ([0; N], weight(self.prior[trust[0]]));
        for input in 0..N {
            weights[input] =
                if rows[input].count > 0 { weight(self.rows[input][trust[input]]) } else { 0 };
        }
        let unit = (u64::from(WHOLE) << 24) / u64::from(prior_weight + weights.iter().sum::<u32>());
        let part = |weight: u32| ((u64::from(weight) * unit) >> 24) as u16;
        let (parts, prior_part) = (weights.map(part), part(prior_weight));
        let coded = Coded::among(&alphabet.blend(prior_part, rows, parts), code);

        // A weight grows if it had a greater part in this symbol's share than in all.
        let (symbol, share) = (coded.symbol as usize % 16, u32::from(coded.share).max(1));
        let (rate, inverse) = (12 + (96 >> self.uses.halvings()), u32::MAX / share);
        let adjust = |log: &mut u16, part: u16, own: u16| {
            let given = u32::from(scaled(own, part));
            let surplus = (given.wrapping_mul(inverse) >> 16) as i32 - i32::from(part);
            *log = (i32::from(*log) + ((surplus * rate + 2048) >> 12)).clamp(0, 32767) as u16;
            given
        };
        let mut alone = 1 + adjust(&mut self.prior[trust[0]], prior_part, alphabet.prior[symbol]);
        alone += adjust(&mut self.rows[0][trust[0]], parts[0], rows[0].shares[symbol]);
        for input in 1..N {
            adjust(&mut self.rows[input][trust[input]], parts[input], rows[input].shares[symbol]);
        }
        let their_part = 1 + u64::from(parts[0]) + u64::from(prior_part);
        let gain = log2(u64::from(share) * their_part) - log2(u64::from(alone) << 16);
        let debt = i32::from(self.debt) + 24 - gain.clamp(-512, 512);
        self.debt = debt.clamp(i16::MIN.into(), i32::from(MOST_DEBT) + 1024) as i16;
        coded
    }
}
