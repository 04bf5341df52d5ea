//! Random scalars, and small changes to them.

use super::Drawer;
use crate::ground::scalar::Scalar;
use crate::shape::{Form, Int, Tree};
use crate::uses::generate::grammar::{RuleId, integer, integer_of};

const EDGE_FLOATS: [f64; 9] =
    [0.0, -0.0, 1.0, -1.0, f64::MAX, f64::MIN, f64::NAN, f64::INFINITY, f64::NEG_INFINITY];

impl Drawer<'_> {
    pub(super) fn scalar(&mut self, id: RuleId, form: Form) -> Scalar {
        let raw = self.entropy.word();
        let is_raw = self.has_odd_floats && !self.style.is_tame && self.entropy.one_in(6);
        match form {
            Form::Bool => Scalar::Bool(raw & 1 == 1),
            Form::Int(int) => match self.in_ranges(id).and_then(|value| integer(int, value)) {
                Some(Tree::Scalar(scalar)) => scalar,
                _ => Scalar::Int(int, self.number(int)),
            },
            Form::F32 if is_raw => {
                Scalar::F32(*self.entropy.pick(&[raw as u32, raw as u32, 1, f32::MAX.to_bits()]))
            }
            Form::F32 => {
                let value = self.float();
                let bounded = value.clamp(f32::MIN.into(), f32::MAX.into());
                Scalar::F32((if value.is_finite() { bounded } else { value } as f32).to_bits())
            }
            Form::F64 if is_raw => Scalar::F64(*self.entropy.pick(&[raw, raw, raw, 1])),
            Form::F64 => Scalar::F64(self.float().to_bits()),
            Form::Char => Scalar::Char(self.char()),
            _ => Scalar::Unit,
        }
    }

    pub(super) fn number(&mut self, int: Int) -> u128 {
        let wide = self.entropy.wide();
        let number = match self.entropy.below(8) {
            _ if self.style.has_letters && int == Int::new(8, false) => {
                u128::from(b'a') + wide % 26
            }
            _ if self.style.is_tame => self.tame_number() << u32::from(int.signed),
            0 => *self.entropy.pick(&[0, 0, 1, 2]),
            1 => int.greatest() - self.entropy.pick(&[0, 0, 1, 1, 2]),
            2 | 3 => wide % 32,
            4..7 => (wide & int.greatest()) >> self.entropy.below(int.bits.into()),
            _ => wide & int.greatest(),
        };
        number.max(int.least())
    }

    fn tame_number(&mut self) -> u128 {
        let limit = *self.entropy.pick(&[2, 3, 4, 4, 5, 8, 32]);
        self.entropy.below(limit) as u128
    }

    /// An integer from the rule's ranges, if it has any. The wider of two ranges is the likelier.
    fn in_ranges(&mut self, id: RuleId) -> Option<i128> {
        let ranges = &self.grammar[id].ranges;
        let [one, other] = [(); 2].map(|()| ranges.get(self.entropy.below(ranges.len())));
        let span = |&(least, most): &(i128, i128)| most.abs_diff(least);
        let range = if span(other?) > span(one?) { other? } else { one? };
        let (&(least, most), span) = (range, span(range));
        let (origin, wide) = (0.clamp(least, most), self.entropy.wide());
        let uniform = least.wrapping_add_unsigned(wide % span.saturating_add(1));
        let value = match self.entropy.below(16) {
            _ if self.style.is_tame => origin.saturating_add(self.tame_number() as i128),
            0 => least,
            1 => most,
            2 => origin.saturating_add(self.entropy.below(7) as i128 - 3),
            3..10 if span > 1 << 12 => {
                let shift = self.entropy.below(span.ilog2() as usize - 2);
                origin + (uniform.saturating_sub(origin) >> shift)
            }
            _ => uniform,
        };
        if self.grammar[id].mask > 0 {
            return Some(wide as i128 & self.grammar[id].mask);
        }
        let value = if (least..=most).contains(&value) { value } else { uniform };
        Some(value - value.rem_euclid(self.grammar[id].stride))
    }

    fn float(&mut self) -> f64 {
        let edges = &EDGE_FLOATS[..if self.has_odd_floats { 9 } else { 4 }];
        match self.entropy.below(8) {
            _ if self.style.is_tame => self.entropy.below(1025) as f64 / 1024.0,
            0 => *self.entropy.pick(edges),
            1 if self.has_odd_floats => *self.entropy.pick(edges),
            2 | 3 => self.entropy.below(21) as f64 - 10.0,
            _ => f64::from(self.entropy.word() as i32) / f64::from(1 << self.entropy.below(31)),
        }
    }

    /// A scalar near this one, or between it and one of the rule's seeds.
    pub(super) fn nearby_scalar(&mut self, id: RuleId, scalar: Scalar) -> Option<Tree> {
        let seeds = &self.grammar[id].seeds;
        let seed = seeds.get(self.entropy.below(seeds.len()));
        let (kind, fraction) =
            (self.entropy.below(4), self.entropy.below(1 << 16) as f64 / 65536.0);
        let moved = |from: f64, to: f64| match kind {
            0 => from + fraction - 0.5,
            1 => from * (0.5 + fraction),
            _ => from + (to - from) * fraction,
        };
        Some(Tree::Scalar(match (scalar, seed) {
            (Scalar::Bool(value), _) => Scalar::Bool(!value),
            (Scalar::Int(int, number), _) => {
                let value = integer_of(&Tree::Scalar(scalar))?;
                let bits = (130 - number.leading_zeros()).min(int.bits.into()).min(127);
                let step = match kind {
                    0 => 1,
                    1 => 1 + self.entropy.below(16) as i128,
                    2 => 1 << self.entropy.below(bits as usize),
                    _ => (self.entropy.wide() >> (128 - bits) >> self.entropy.below(8)) as i128,
                };
                let step = if self.entropy.one_in(2) { step } else { -step };
                return integer(int, value.checked_add(step)?);
            }
            (Scalar::F32(from), Some(&Tree::Scalar(Scalar::F32(to)))) => {
                let value = moved(f32::from_bits(from).into(), f32::from_bits(to).into()) as f32;
                Scalar::F32(value.is_finite().then_some(value)?.to_bits())
            }
            (Scalar::F64(from), Some(&Tree::Scalar(Scalar::F64(to)))) => {
                let value = moved(f64::from_bits(from), f64::from_bits(to));
                Scalar::F64(value.is_finite().then_some(value)?.to_bits())
            }
            (Scalar::Char(value), _) => Scalar::Char(self.char_like(value, false)),
            _ => return None,
        }))
    }
}
