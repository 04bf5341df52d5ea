//! Spelling out a number: its sign, a class that says how many digits it has, and the digits.

use num_integer::gcd;

use super::coder::Coder;
use super::decisions::Role;
use super::memory::LEVELS;
use super::predictor::{At, Predictor};
use super::rows::Alphabet;
use super::tables::mix;

/// After this many multiples of its factor in a row, a place expects another.
const MANY_MULTIPLES: u8 = 8;

/// An integer type. Its values are held in 64 bits, and signed ones are extended.
#[derive(Clone, Copy)]
pub(super) struct Width {
    pub bits: u32,
    pub signed: bool,
}

impl Width {
    /// The value with the low bits of `n`.
    #[inline(always)]
    pub fn wrap(self, n: u64) -> u64 {
        let top = n << (64 - self.bits);
        if self.signed { (top as i64 >> (64 - self.bits)) as u64 } else { top >> (64 - self.bits) }
    }

    #[inline(always)]
    fn distance(self, n: u64) -> u64 {
        if self.signed { (n as i64).unsigned_abs() } else { n }
    }

    #[inline(always)]
    fn divide(self, n: u64, by: u64) -> u64 {
        if self.signed { (n as i64 / by as i64) as u64 } else { n / by }
    }
}

impl<C: Coder> Predictor<'_, C> {
    /// A difference from a base, as a multiple of the place's factor if it is one. `style` has all
    /// that decides what its digits are like.
    #[inline(always)]
    pub(super) fn difference(&mut self, at: At, style: u64, width: Width, given: u64) -> u64 {
        let value = match self.site(at).factor {
            0 | 1 => {
                let value = self.spell_number(at, style, width, given);
                self.seek_factor(at, width.distance(value));
                value
            }
            factor => self.perhaps_multiple(at, style, width, factor.into(), given),
        };
        self.require(value == width.wrap(value));
        value
    }

    /// Now and then takes a difference for the factor, until others show that it is none.
    #[inline(always)]
    fn seek_factor(&mut self, at: At, distance: u64) {
        let site = self.site(at);
        if site.turn < 32 || site.turn.is_multiple_of(64) {
            (site.factor, site.multiples) = (distance.try_into().unwrap_or(0), 0);
        }
    }

    #[inline(never)]
    fn perhaps_multiple(
        &mut self,
        at: At,
        style: u64,
        width: Width,
        factor: u64,
        given: u64,
    ) -> u64 {
        let divides = |n: u64| width.distance(n).is_multiple_of(factor);
        let is_expected = self.site(at).multiples == MANY_MULTIPLES;
        let value = if is_expected && self.plain_flag(Role::Multiple.of(at.place), divides(given)) {
            let times = self.spell_number(at, style + 1024, width, width.divide(given, factor));
            let value = times.wrapping_mul(factor);
            self.require(width.divide(value, factor) == times);
            value
        } else {
            let value = self.spell_number(at, style, width, given);
            self.require(!is_expected || !divides(value));
            value
        };
        let (distance, site) = (width.distance(value), self.site(at));
        match distance % factor {
            0 if distance > 0 => site.multiples = (site.multiples + 1).min(MANY_MULTIPLES),
            0 => {}
            rest => site.factor = gcd(factor, rest) as u32,
        }
        value
    }

    #[inline(never)]
    fn spell_number(&mut self, at: At, style: u64, width: Width, given: u64) -> u64 {
        let (place, last_head) = (mix(at.place, style), self.site(at).head);
        let is_negative = width.signed && (given as i64) < 0;
        let given = if is_negative { !given } else { given };
        let head = u32::from(is_negative) * width.bits + (given | 1).ilog2();
        let most = (width.bits << u32::from(width.signed)) - 1;
        let head = self.tree(at, Role::Head, most, head, |this| {
            let (own, any) =
                (mix(mix(place, 2), last_head.into()), mix(mix(place, 3), this.head.into()));
            [place, mix(mix(place, 1), this.recent[0]), own, any]
        });
        (self.site(at).head, self.head) = (head as u8, head as u8);
        let class = head & (width.bits - 1);
        let digits = self.digits(at, mix(place, 1 + u64::from(head)), class.max(1), given);
        let size = digits | u64::from(class > 0) << class;
        self.require(!width.signed || class < 63);
        if head >= width.bits { !size } else { size }
    }

    /// The low `width` bits of a number. The first nibbles are predicted, while that pays.
    #[inline(always)]
    pub(super) fn digits(&mut self, at: At, context: u64, mut width: u32, given: u64) -> u64 {
        let (mut value, mut node) = (0, Role::Digits.of(context));
        let (mut gains, mut levels) = ([0; LEVELS], 0);
        while levels < LEVELS && width > 0 && !self.site(at).levels[levels].rests() {
            let step = width.min(4);
            width -= step;
            let (most, blender) =
                ((1 << step) - 1, mix(at.field, (levels as u64) << 4 | Role::Digits as u64));
            let given = (given >> width) as u32 & most;
            let coded = self.nibble(blender, node, Alphabet::up_to(most), given, |this| {
                [node, mix(mix(node, 16), this.recent[0])]
            });
            (value, node) =
                (value << step | u64::from(coded.symbol), mix(node, coded.symbol.into()));
            (gains[levels], levels) = (coded.gain(step) - 32, levels + 1);
        }
        // A nibble is also worth what those after it earn, since they are not reached without it.
        let mut gain = 0;
        for (meter, own) in self.site(at).levels[..levels].iter_mut().zip(gains).rev() {
            meter.earn(gain + own);
            gain = if meter.is_in_debt() { 0 } else { gain + own };
        }
        value << width | self.raw(width, given)
    }
}
