//! Rows, which learn the shares of 16 symbols in one context, and weights, which blend several.
//!
//! A whole nibble takes one step, on arrays that the compiler keeps in vector registers.

use alloc::vec::Vec;
use core::array::from_fn;

use super::counters::rate;
use super::meter::Meter;
use super::tables::{Table, recycle};

/// For each symbol, its share and those of the symbols below it, in 65,535ths.
pub(super) type Ends = [u16; 16];

/// For each symbol, the ends in which it has all.
static CERTAIN: [Ends; 16] = {
    let (mut rows, mut at) = ([[0; 16]; 16], 0);
    while at < 256 {
        rows[at / 16][at % 16] = if at % 16 >= at / 16 { !0 } else { 0 };
        at += 1;
    }
    rows
};

/// For each symbol, the ends in which it and those below it have even shares.
pub(super) static EVEN: [Ends; 16] = {
    let (mut rows, mut at) = ([[!0; 16]; 16], 0);
    while at < 256 {
        if at % 16 < at / 16 {
            rows[at / 16][at % 16] = (65535 * (at % 16 + 1) / (at / 16 + 1)) as u16;
        }
        at += 1;
    }
    rows
};

/// The share that each symbol gets beside the rows', and what that leaves for them.
const FLOOR: u16 = 16;
const WHOLE: u16 = u16::MAX - 16 * FLOOR;

#[inline(always)]
fn scaled(end: u16, by: u16) -> u16 {
    ((u32::from(end) * u32::from(by)) >> 16) as u16
}

#[inline(always)]
fn add(sum: &mut Ends, ends: &Ends, weight: u16) {
    for (sum, &end) in sum.iter_mut().zip(ends) {
        *sum = sum.wrapping_add(scaled(end, weight));
    }
}

#[inline(always)]
pub(super) fn start(ends: &Ends, symbol: usize) -> u16 {
    ends[symbol.wrapping_sub(1) % 16] & CERTAIN[1][symbol % 16]
}

#[inline(always)]
pub(super) fn share(ends: &Ends, symbol: usize) -> u16 {
    ends[symbol % 16].wrapping_sub(start(ends, symbol))
}

/// The symbol whose share has `offset` in it, in shares of `unit`. This is quicker than dividing.
#[inline(always)]
pub(super) fn symbol_at(ends: &Ends, offset: u64, unit: u64) -> usize {
    let is_past = |symbol: usize| usize::from(u64::from(ends[symbol]) * unit <= offset);
    let first = 4 * (is_past(3) + is_past(7) + is_past(11));
    first + is_past(first) + is_past(first + 1) + is_past(first + 2)
}

#[inline(always)]
fn learn(ends: &mut Ends, symbol: usize, count: u8) {
    /// Each 16 in a row are those of `CERTAIN`, and the compiler loads these whole.
    static STEP: [u16; 32] = {
        let (mut step, mut at) = ([0; 32], 15);
        while at < 32 {
            step[at] = !0;
            at += 1;
        }
        step
    };
    let (mut moved, kept) = (*ends, !rate(count));
    for (end, &goal) in moved.iter_mut().zip(&STEP[15 - symbol % 16..][..16]) {
        *end = scaled(*end ^ goal, kept) ^ goal;
    }
    *ends = moved;
}

/// The row of a step's first context. It starts from a prior.
///
/// It fills whole words, since a copy in parts that overlap is slow to read back.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(8))]
pub(super) struct Lead {
    pub ends: Ends,
    pub count: u8,
    /// Whether the other contexts are worth looking up.
    pub meter: Meter,
}

impl Lead {
    /// Its ends for coding, with this part of the whole.
    #[inline(always)]
    fn weighted(&self, weight: u16) -> Ends {
        let mut ends =
            [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16].map(|count| FLOOR * count);
        add(&mut ends, &self.ends, weight);
        ends
    }

    #[inline(always)]
    pub fn alone(&self) -> Ends {
        self.weighted(WHOLE)
    }

    #[inline(always)]
    pub fn learn(&mut self, symbol: usize) {
        learn(&mut self.ends, symbol, self.count);
        self.count = self.count.saturating_add(1);
    }
}

/// A row of another context: where its ends are, whether they are its own, and a count.
///
/// Most have seen one symbol alone. They share the first 16 ends, and take no more room than this.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Row(u32);

const OWN: u32 = 1 << 8;

impl Row {
    #[inline(always)]
    fn index(self) -> usize {
        self.0 as usize >> 9
    }

    #[inline(always)]
    fn has_own_ends(self) -> bool {
        self.0 & OWN != 0
    }

    /// Which weight it gets.
    #[inline(always)]
    pub fn trust(self) -> u8 {
        static TRUSTS: [u8; 512] = {
            let (mut trusts, mut count) = ([0; 512], 1);
            while count < 256 {
                trusts[count] = 1 + (count >= 2) as u8 + (count >= 4) as u8;
                trusts[count + OWN as usize] = 4 + (count >= 10) as u8;
                count += 1;
            }
            trusts
        };
        TRUSTS[self.0 as usize % 512]
    }
}

#[derive(Clone, Debug)]
pub(super) struct Rows {
    pub table: Table<Row>,
    ends: Vec<Ends>,
}

impl Rows {
    pub const fn new() -> Self {
        Self { table: Table::new(), ends: Vec::new() }
    }

    pub fn clear_if(&mut self, is_due: bool) {
        self.table.clear_if(is_due);
        if is_due {
            self.ends.truncate(16);
        }
    }

    pub fn recycle(&mut self) {
        self.table.recycle();
        recycle(&mut self.ends, CERTAIN.len());
    }

    /// Comes before each step's calls of `entry`.
    #[inline(always)]
    pub fn make_room(&mut self) {
        self.table.make_room();
        if self.ends.is_empty() {
            self.ends.reserve(32);
            self.ends.extend_from_slice(&CERTAIN);
        }
    }

    #[inline(always)]
    fn add(ends: &mut Vec<Ends>, own: Ends, like: Row) -> Row {
        ends.push(own);
        Row((ends.len() as u32 - 1) << 9 | OWN | like.0 & 0xFF)
    }

    #[inline(always)]
    pub fn entry(&mut self, model: &Self, context: u64) -> (usize, Row) {
        self.table.entry_with(&model.table, context, |row| match row {
            Some(row) if row.has_own_ends() => {
                Self::add(&mut self.ends, model.ends[row.index()], row)
            }
            row => row.unwrap_or_default(),
        })
    }

    #[inline(always)]
    pub fn ends(&self, row: Row) -> &Ends {
        &self.ends[row.index()]
    }

    #[inline(always)]
    pub fn learn(&mut self, at: usize, symbol: usize) {
        let row = &mut self.table[at];
        let count = row.0 as u8;
        if !row.has_own_ends() {
            if count == 0 || row.index() == symbol {
                return *row = Row((symbol as u32) << 9 | u32::from(count.saturating_add(1)));
            }
            *row = Self::add(&mut self.ends, CERTAIN[row.index() % 16], *row);
        }
        learn(&mut self.ends[row.index()], symbol, count);
        row.0 += u32::from(count < u8::MAX);
    }

    /// Takes over the rows that lay over these.
    pub fn absorb(&mut self, over: &Self) {
        self.make_room();
        self.table.absorb_with(&over.table, |old, new| match old {
            _ if !new.has_own_ends() => new,
            Some(old) if old.has_own_ends() => {
                self.ends[old.index()] = *over.ends(new);
                Row(old.0 & !0xFF | new.0 & 0xFF)
            }
            _ => Self::add(&mut self.ends, *over.ends(new), new),
        });
    }
}

/// The most rows that are blended with a lead.
const MOST_ROWS: usize = 3;

/// What weights are moved towards in all. Each also gains 1 in a step, and still they fit.
const SHARED: u32 = 64_500;

/// The rows' parts of a blend. The lead has what is left of the whole.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Weights {
    rows: [u16; MOST_ROWS],
    count: u8,
}

impl Weights {
    #[cold]
    pub fn first<const N: usize>(trusts: [u8; N]) -> Self {
        let sizes = trusts.map(|trust| [0, 1, 2, 8, 2, 3][usize::from(trust)]);
        let all: u32 = 2 + sizes.iter().sum::<u32>();
        let part = |row| sizes.get(row).map_or(0, |size| (SHARED * size / all) as u16);
        Self { rows: from_fn(part), count: 6 }
    }

    #[inline(always)]
    fn of_lead<const N: usize>(&self) -> u16 {
        self.rows[..N].iter().fold(WHOLE, |left, &weight| left.wrapping_sub(weight))
    }

    #[inline(always)]
    pub fn blend<const N: usize>(&self, lead: &Lead, rows: [&Ends; N]) -> Ends {
        let mut ends = lead.weighted(self.of_lead::<N>());
        for (row, weight) in rows.into_iter().zip(self.rows) {
            add(&mut ends, row, weight);
        }
        ends
    }

    /// Moves each weight towards the part that its row had in the symbol's share.
    #[inline(always)]
    pub fn learn<const N: usize>(&mut self, symbol: usize, lead: u16, rows: [&Ends; N]) {
        let (mut given, mut all) =
            ([0; N], u32::from(lead) * u32::from(self.of_lead::<N>()) + (1 << 16));
        for row in 0..N {
            given[row] = u32::from(share(rows[row], symbol)) * u32::from(self.rows[row]);
            all += given[row];
        }
        let rate = rate(self.count);
        let step = (u64::from(rate) * u64::from(SHARED << 16)) / u64::from(all);
        for (weight, given) in self.rows.iter_mut().zip(given) {
            *weight = scaled(*weight, !rate) + ((u64::from(given) * step) >> 32) as u16 + 1;
        }
        self.count += u8::from(self.count < 127);
    }
}
