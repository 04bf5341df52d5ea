//! Spelling out a number: its sign, a class that says how many digits it has, and the digits.

use num_integer::gcd;

use super::coder::Coder;
use super::decisions::Role;
use super::memory::{LEVELS, Site};
use super::meter::DIGITS;
use super::predictor::{At, Predictor};
use super::rows::EVEN;
use super::tables::mix;

/// After this many multiples of its factor in a row, a place expects another.
const MANY_MULTIPLES: u8 = 8;

/// How many symbols the even prior of digits is worth. They often are even.
const DIGITS_COUNT: u8 = 12;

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

impl Site {
    /// Takes a difference for the factor if there is none, until others show that it is not one.
    #[inline]
    fn learn_factor(&mut self, distance: u64) {
        match u64::from(self.factor) {
            0 | 1 => self.factor = distance.try_into().unwrap_or(0),
            factor if !distance.is_multiple_of(factor) => {
                self.factor = gcd(factor, distance % factor) as u32
            }
            _ => self.multiples = (self.multiples + u8::from(distance > 0)).min(MANY_MULTIPLES),
        }
        if self.factor < 2 {
            self.multiples = 0;
        }
    }
}

impl<C: Coder> Predictor<'_, C> {
    /// A difference from a base, as a multiple of the place's factor if it is one. `style` has all
    /// that decides what its digits are like.
    #[inline(always)]
    pub(super) fn difference(&mut self, at: At, style: u64, width: Width, given: u64) -> u64 {
        let site = self.site(at);
        let (factor, is_expected) = (u64::from(site.factor), site.multiples == MANY_MULTIPLES);
        let divides = |n: u64| width.distance(n).is_multiple_of(factor);
        let is_multiple = is_expected && self.flag(Role::Multiple.of(at.place), divides(given));
        let (style, given) =
            if is_multiple { (style + 1024, width.divide(given, factor)) } else { (style, given) };
        let spelled = self.spell_number(at, style, width, given);
        let value = if is_multiple { spelled.wrapping_mul(factor) } else { spelled };
        if C::READS && is_expected {
            self.require(if is_multiple {
                width.divide(value, factor) == spelled
            } else {
                !divides(value)
            });
        }
        self.require(value == width.wrap(value));
        let site = self.site(at);
        if factor > 1 || site.turn < 32 || site.turn.is_multiple_of(64) {
            site.learn_factor(width.distance(value));
        }
        value
    }

    #[inline(always)]
    fn spell_number(&mut self, at: At, style: u64, width: Width, given: u64) -> u64 {
        let (place, last_head) = (mix(at.place, style), self.site(at).head);
        let is_negative = width.signed && (given as i64) < 0;
        let given = if is_negative { !given } else { given };
        let head = u32::from(is_negative) * width.bits + (given | 1).ilog2();
        let most = (width.bits << u32::from(width.signed)) - 1;
        let last = |_: &Self| [mix(place, last_head.into())];
        let high = self.branch(Role::Head, place, [0, 4], most, head, last);
        let head = self.branch(Role::Head, place, [high << 4, 0], most, head, last);
        self.site(at).head = head as u8;
        let class = head & (width.bits - 1);
        let digits =
            self.digits(at, mix(place, Role::Digits.with(head.into())), class.max(1), given);
        let size = digits | u64::from(class > 0) << class;
        self.require(!width.signed || class < 63);
        if head >= width.bits { !size } else { size }
    }

    /// The low `width` bits of a number. The first nibbles are predicted, while that pays.
    #[inline(always)]
    pub(super) fn digits(&mut self, at: At, node: u64, width: u32, given: u64) -> u64 {
        let (high, width, _) = match self.site(at).levels[0].rests() {
            true => (0, width, 0),
            false => self.predicted_digits(at, 0, node, width, given),
        };
        high.unbounded_shl(width) | self.raw(width, given)
    }

    /// The digits that were predicted from a level on, how many bits are left, and what was earned.
    #[inline(never)]
    fn predicted_digits(
        &mut self,
        at: At,
        level: usize,
        node: u64,
        width: u32,
        given: u64,
    ) -> (u64, u32, i32) {
        let step = width.min(4);
        let (most, mut left) = ((1 << step) - 1, width - step);
        let lead = self.lead(node, &EVEN[most as usize], DIGITS_COUNT);
        let coded = self.lone_nibble(lead, (given >> left) as u32 & most);
        self.require(coded.symbol <= most);
        let (mut value, mut gain) = (u64::from(coded.symbol & most), coded.gain(step));
        if left > 0 && self.site(at).levels.get_mut(level + 1).is_some_and(|meter| !meter.rests()) {
            let (low, after, earned) =
                self.predicted_digits(at, level + 1, mix(node, value), left, given);
            // A nibble is also worth what those after it earn, since they are not reached without it.
            (value, left, gain) = (value << (left - after) | low, after, gain + earned);
        }
        let meter = &mut self.site(at).levels[level % LEVELS];
        meter.earn(gain, DIGITS);
        (value, left, if meter.is_in_debt() { 0 } else { gain - DIGITS.fee })
    }
}
