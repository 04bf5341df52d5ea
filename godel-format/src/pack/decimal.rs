//! Floats as short decimals, in integer arithmetic. Most real floats are one or lie next to one.

use core::hint::select_unpredictable;

/// A float type, by its bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Float {
    pub bits: u32,
    /// The bits of the fraction.
    pub fraction: u32,
}

/// The float that is `offset` floats further from 0 than the nearest to `digits` / 10^`scale`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Decimal {
    pub digits: i64,
    pub scale: u32,
    pub offset: i8,
}

pub(super) const MOST_SCALE: u32 = 15;

const POWERS: [u64; MOST_SCALE as usize + 1] = {
    let (mut powers, mut scale) = ([1; MOST_SCALE as usize + 1], 1);
    while scale < powers.len() {
        powers[scale] = 10 * powers[scale - 1];
        scale += 1;
    }
    powers
};

impl Float {
    #[inline(always)]
    pub fn new(bits: u32) -> Self {
        Self { bits, fraction: if bits == 32 { 23 } else { 52 } }
    }

    #[inline(always)]
    fn sign(self) -> u64 {
        1 << (self.bits - 1)
    }

    /// The exponent field of the floats that count in ones.
    #[inline(always)]
    fn unit(self) -> u32 {
        (1 << (self.bits - self.fraction - 2)) - 1 + self.fraction
    }

    /// A signed number that grows with the float of these bits.
    #[inline(always)]
    pub fn ordered(self, bits: u64) -> u64 {
        let signed = ((bits << (64 - self.bits)) as i64) >> (64 - self.bits);
        (if signed < 0 { signed ^ (self.sign() - 1) as i64 } else { signed }) as u64
    }

    /// The inverse of `ordered`.
    #[inline(always)]
    pub fn unordered(self, value: u64) -> u64 {
        self.ordered(value) & u64::MAX >> (64 - self.bits)
    }

    /// The float's size as a numerator over 2^shift, if it is neither huge nor tiny.
    #[inline(always)]
    fn ratio(self, bits: u64) -> Option<(u64, u32)> {
        let exponent = ((bits & (self.sign() - 1)) >> self.fraction) as u32;
        let shift = self.unit().checked_sub(exponent).filter(|shift| (1..=110).contains(shift))?;
        Some((bits & ((1 << self.fraction) - 1) | 1 << self.fraction, shift))
    }

    /// The float times 10^`scale`, rounded; 0 if that is not small.
    #[inline]
    pub fn digits(self, bits: u64, scale: u32) -> i64 {
        let Some((size, shift)) = self.ratio(bits) else { return 0 };
        let digits =
            (u128::from(size) * u128::from(POWERS[scale as usize]) + (1 << (shift - 1))) >> shift;
        let digits = if digits >> self.fraction == 0 { digits as i64 } else { 0 };
        if bits & self.sign() == 0 { digits } else { -digits }
    }

    /// The float nearest to a decimal; 0 if that has too many digits.
    #[inline]
    pub fn nearest(self, digits: i64, scale: u32) -> u64 {
        let (size, power) = (digits.unsigned_abs(), POWERS[scale as usize]);
        if size == 0 || size >> self.fraction != 0 {
            return 0;
        }
        let (size, power) = (u128::from(size), u128::from(power));
        let mut shift = self.fraction + power.ilog2() - size.ilog2();
        shift += u32::from(size << shift < power << self.fraction);
        let rounded = (((size << shift) + power / 2) / power) as u64;
        let sign = if digits < 0 { self.sign() } else { 0 };
        sign | ((u64::from(self.unit() - shift - 1) << self.fraction) + rounded)
    }

    /// The short decimal that the float is too near to for chance, or else the one that it is.
    #[inline]
    pub fn decimal(self, bits: u64) -> Option<Decimal> {
        if bits == 0 {
            return Some(Decimal::default());
        }
        let (size, shift) = self.ratio(bits)?;
        // At the finest scale whose steps are `2^spacing` floats, if one is within `halves` halves.
        let within = |spacing: u32, halves: u64| {
            let scale = ((shift.checked_sub(spacing)? * 1233) >> 12).min(MOST_SCALE);
            let power = POWERS[scale as usize];
            let exact = u128::from(size) * u128::from(power);
            let digits = ((exact >> (shift - 1)) as u64).div_ceil(2);
            let off = exact.wrapping_sub(u128::from(digits) << shift) as i128;
            (2 * off.unsigned_abs() < u128::from(halves * power)).then_some((
                digits,
                scale,
                2 * off.unsigned_abs() < power.into(),
            ))
        };
        let (mut digits, mut scale, is_nearest) =
            if self.bits == 32 { within(10, 5) } else { within(15, 129) }
                .or_else(|| within(3, 1))?;
        for zeros in [8, 4, 2, 1] {
            let is_round = (scale >= zeros) & digits.is_multiple_of(POWERS[zeros as usize]);
            (digits, scale) = select_unpredictable(
                is_round,
                (digits / POWERS[zeros as usize], scale.wrapping_sub(zeros)),
                (digits, scale),
            );
        }
        let digits = if bits & self.sign() == 0 { digits as i64 } else { -(digits as i64) };
        // Floats are twice as dense below a power of two.
        let is_plain = is_nearest && bits << (64 - self.fraction) != 0;
        let offset =
            if is_plain { 0 } else { bits.wrapping_sub(self.nearest(digits, scale)) as i64 };
        Some(Decimal { digits, scale, offset: offset.try_into().ok()? })
    }
}
