//! Whether a kind of prediction is worth its time. Bits are counted in 256ths.

/// The logarithm of a positive number, taken as straight between powers of two.
#[inline(always)]
pub(super) fn log2(n: u64) -> i32 {
    let zeros = (n | 1).leading_zeros();
    (256 * (62 - zeros as i32)) + (n << zeros >> 55) as i32
}

/// The debt past which a prediction rests, and the debt with which it is tried again.
const MOST_DEBT: i32 = 96 << 8;
const DEBT_AFTER_REST: i16 = 90 << 8;

const REST: u16 = 1000;

/// The account of what a prediction has saved, less a fee for each turn.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Meter {
    debt: i16,
    /// How many turns it is still to rest.
    rest: u16,
}

impl Meter {
    /// Whether this turn goes without the prediction.
    #[inline(always)]
    pub fn rests(&mut self) -> bool {
        self.rest(1) == 1
    }

    /// How many turns in a row, up to `most`, go without the prediction. They are used up.
    #[inline(always)]
    pub fn rest(&mut self, most: usize) -> usize {
        let turns = most.min(self.rest.into());
        self.rest -= turns as u16;
        turns
    }

    #[inline(always)]
    pub fn earn(&mut self, gain: i32) {
        let debt = (i32::from(self.debt) - gain).max(i16::MIN.into());
        *self = match debt > MOST_DEBT {
            true => Self { debt: DEBT_AFTER_REST, rest: REST },
            false => Self { debt: debt as i16, rest: 0 },
        };
    }

    #[inline(always)]
    pub fn is_in_debt(self) -> bool {
        self.debt > 0
    }
}
