//! Whether a kind of prediction is worth its time. Bits are counted in 256ths.

/// What a turn costs, and the most debt in whole bits.
#[derive(Clone, Copy)]
pub(super) struct Terms {
    pub fee: i32,
    patience: i32,
}

pub(super) const MIXING: Terms = Terms { fee: 16, patience: 32 };
pub(super) const BLENDING: Terms = Terms { fee: 40, patience: 16 };
pub(super) const DIGITS: Terms = Terms { fee: 32, patience: 64 };
pub(super) const RECALLING: Terms = Terms { fee: 96, patience: 96 };
/// For guesses of strings, and for predicting the bytes of byte strings.
pub(super) const STRINGS: Terms = Terms { fee: 48, patience: 96 };

/// About how many bits a share of `new` saves beside one of `old`; under 3 either way.
#[inline(always)]
pub(super) fn gain(new: u32, old: u32) -> i32 {
    (1536 * new / (new + old)) as i32 - 768
}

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
        if self.rest == 0 {
            return false;
        }
        self.rest -= 1;
        true
    }

    /// Uses up to `most` turns of the rest at once, but leaves its `last`. Returns how many.
    #[inline(always)]
    pub fn rest(&mut self, most: usize, last: u16) -> usize {
        let turns = most.min(self.rest.saturating_sub(last).into());
        self.rest -= turns as u16;
        turns
    }

    /// Past the most debt the prediction rests, and is then given a short trial.
    #[inline(always)]
    pub fn earn(&mut self, gain: i32, Terms { fee, patience }: Terms) {
        let debt = (i32::from(self.debt) + fee - gain).max(i16::MIN.into());
        self.debt = debt as i16;
        if debt > 256 * patience {
            *self = Self { debt: (240 * patience) as i16, rest: (16 * patience) as u16 };
        }
    }

    #[inline(always)]
    pub fn is_in_debt(self) -> bool {
        self.debt > 0
    }
}
