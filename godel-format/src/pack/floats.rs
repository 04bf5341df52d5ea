//! Spelling out a float: as a short decimal and an offset from it, or else by its bits.

use super::coder::Coder;
use super::decimal::{Decimal, Float, MOST_SCALE};
use super::decisions::Role;
use super::digits::Width;
use super::numbers::bit_length;
use super::predictor::{At, Predictor};
use super::tables::mix;

/// The low bits that are zeros in an `f64` that was an `f32`.
const WIDENED: u32 = 29;

/// The nibble for a scale or an offset that takes more than one.
const FAR: u32 = 15;

impl<C: Coder> Predictor<'_, C> {
    /// The float and `base` are ordered numbers, and `style` is the base's index.
    #[inline(never)]
    pub(super) fn float_literal(
        &mut self,
        at: At,
        float: Float,
        style: u64,
        base: u64,
        given: u64,
    ) -> u64 {
        let decimal_of = |value| float.decimal(float.unordered(value));
        let counter = self.counter(Role::Decimal.of(at.place));
        // Where decimals are rare, few floats are looked at.
        let is_common = self.own.counters[counter].chance() >= 65536 / 8;
        let is_tried = is_common || self.site(at).turn.is_multiple_of(8);
        let mut decimal = if is_tried && !C::READS { decimal_of(given) } else { None };
        let value = if is_tried && self.flag_at(counter, decimal.is_some()) {
            let (read, bits) = self.decimal(at, float, style, base, decimal.unwrap_or_default());
            decimal = Some(read);
            float.ordered(bits)
        } else {
            self.binary(at, float, style, base, given)
        };
        if is_tried && C::READS {
            self.require(decimal == decimal_of(value));
        }
        let all = float.fraction + 1;
        let own = decimal.map_or(all, |decimal| bit_length(decimal.digits.unsigned_abs()));
        self.score(at, value, own, all.saturating_sub(own));
        value
    }

    /// A decimal, and its float's bits.
    fn decimal(
        &mut self,
        at: At,
        float: Float,
        style: u64,
        base: u64,
        given: Decimal,
    ) -> (Decimal, u64) {
        let scale = self.scale(at, given.scale);
        let (base, width) =
            (float.digits(float.unordered(base), scale), Width { bits: float.bits, signed: true });
        let style = style + 16 * u64::from(1 + (scale as u32).min(FAR));
        let digits = base.wrapping_add(self.difference(
            at,
            style,
            width,
            given.digits.wrapping_sub(base) as u64,
        ) as i64);
        let nearest = float.nearest(digits, scale);
        let offset = self.offset(at, float, nearest, given.offset);
        (Decimal { digits, scale, offset }, nearest.wrapping_add(offset as u64))
    }

    #[inline(always)]
    fn scale(&mut self, at: At, given: i32) -> i32 {
        let last = |this: &Self| [mix(at.place, this.scale.into())];
        let mut scale = self.tree(Role::Scale, at.place, FAR, (given as u32).min(FAR), last) as i32;
        if scale == FAR as i32 {
            let (most, given) = (2 * MOST_SCALE as u32, (given + MOST_SCALE) as u32);
            scale = self.tree(Role::Far, at.place, most, given, last) as i32 - MOST_SCALE;
            self.require(scale as u32 >= FAR);
        }
        self.scale = (scale + MOST_SCALE) as u16;
        scale
    }

    /// How many floats lie between a decimal's nearest and the one that is meant.
    #[inline(always)]
    fn offset(&mut self, at: At, float: Float, nearest: u64, given: i8) -> i8 {
        // A sum with a larger number has rounded away its low bits, so those of `nearest` tell.
        let low = |_: &Self| [mix(at.field, mix(nearest >> float.fraction, nearest % 32))];
        let code = u32::from((given as u8).wrapping_add(7));
        let mut read = self.tree(Role::Offset, at.field, FAR, code.min(FAR), low);
        if read == FAR {
            read = self.tree(Role::Far, at.field, 255, code, low);
            self.require(read >= FAR);
        }
        (read as u8).wrapping_sub(7) as i8
    }

    fn binary(&mut self, at: At, float: Float, style: u64, base: u64, given: u64) -> u64 {
        let is_widened =
            |value: u64| float.bits == 64 && float.unordered(value).trailing_zeros() >= WIDENED;
        let was_f32 = float.bits == 64 && self.flag(Role::Widened.of(at.place), is_widened(given));
        let (shift, is_direct) = (if was_f32 { WIDENED } else { 0 }, style == 0);
        let (whole, style) =
            (Width { bits: float.bits, signed: true }, style + 512 * u64::from(was_f32));
        let (top, base, given) =
            (Width { bits: float.bits - shift, signed: true }, base >> shift, given >> shift);
        let value = if is_direct {
            self.digits(at, mix(at.place, Role::Digits.with(style)), top.bits, given)
        } else {
            let difference = self.difference(at, style, whole, top.wrap(given.wrapping_sub(base)));
            self.require(difference == top.wrap(difference));
            base.wrapping_add(difference)
        };
        let value = whole.wrap(value << shift);
        let value = if (value as i64) < 0 { value | ((1 << shift) - 1) } else { value };
        self.require(was_f32 == is_widened(value));
        value
    }
}
