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
    pub scale: i32,
    pub offset: i8,
}

/// No decimal's scale is further from 0.
pub(super) const MOST_SCALE: i32 = 324;

/// 10^`scale` as a size with its top bit set, rounded down, times 2^exponent.
#[inline(always)]
fn power(scale: i32) -> (u64, i32) {
    const MOST: usize = MOST_SCALE as usize;
    static SIZES: [u64; 2 * MOST + 1] = {
        let (mut sizes, mut up, mut down, mut scale) = ([0; 2 * MOST + 1], 1u128, 1u128, 0);
        while scale <= MOST {
            (up, down) = (up << up.leading_zeros(), down << down.leading_zeros());
            (sizes[MOST + scale], sizes[MOST - scale]) = ((up >> 64) as u64, (down >> 64) as u64);
            (up, down, scale) = (up / 8 * 5, down / 5, scale + 1);
        }
        sizes
    };
    (SIZES[(scale + MOST_SCALE) as usize], ((scale * 217_706) >> 16) - 63)
}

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
    fn unit(self) -> i32 {
        self.infinite() / 2 + self.fraction as i32
    }

    /// The exponent field of the floats that are not finite.
    #[inline(always)]
    fn infinite(self) -> i32 {
        (1 << (self.bits - self.fraction - 1)) - 1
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

    /// The float's size as a numerator over 2^shift, if it is normal.
    #[inline(always)]
    fn ratio(self, bits: u64) -> Option<(u64, i32)> {
        let exponent = ((bits & (self.sign() - 1)) >> self.fraction) as i32;
        let size = bits & ((1 << self.fraction) - 1) | 1 << self.fraction;
        (1..self.infinite()).contains(&exponent).then_some((size, self.unit() - exponent))
    }

    /// The float times 10^`scale`, rounded; 0 if that is not small.
    #[inline]
    pub fn digits(self, bits: u64, scale: i32) -> i64 {
        let Some((size, shift)) = self.ratio(bits) else { return 0 };
        let (power, exponent) = power(scale);
        let exact = u128::from(size) * u128::from(power);
        let digits = (exact >> (shift - exponent - 1).clamp(0, 127)).div_ceil(2);
        let digits = if digits >> self.fraction == 0 { digits as i64 } else { 0 };
        if bits & self.sign() == 0 { digits } else { -digits }
    }

    /// The float nearest to a decimal, or rarely one beside that; 0 if the decimal has too many
    /// digits or is out of range.
    #[inline]
    pub fn nearest(self, digits: i64, scale: i32) -> u64 {
        let (size, (power, exponent)) = (digits.unsigned_abs(), power(-scale));
        if size == 0 || size >> self.fraction != 0 {
            return 0;
        }
        let zeros = size.leading_zeros();
        let high = ((u128::from(size << zeros) * u128::from(power)) >> 64) as u64;
        let dropped = 62 + (high >> 63) as u32 - self.fraction;
        let field = self.unit() + exponent + (64 + dropped - zeros) as i32;
        if !(1..self.infinite()).contains(&field) {
            return 0;
        }
        let sign = if digits < 0 { self.sign() } else { 0 };
        sign | (((field as u64 - 1) << self.fraction) + (high >> (dropped - 1)).div_ceil(2))
    }

    /// The short decimal that the float is too near to for chance, or else the one that it is.
    #[inline]
    pub fn decimal(self, bits: u64) -> Option<Decimal> {
        if bits == 0 {
            return Some(Decimal::default());
        }
        let (size, shift) = self.ratio(bits)?;
        // At the finest scale whose steps are `2^spacing` floats, if one is within `halves` halves.
        let within = |spacing: i32, halves: u64| {
            let scale = ((shift - spacing) * 1233) >> 12;
            let (power, exponent) = power(scale);
            let (exact, shift) = (u128::from(size) * u128::from(power), shift - exponent);
            let digits = ((exact >> (shift - 1)) as u64).div_ceil(2);
            let off = exact.abs_diff(u128::from(digits) << shift);
            (2 * off < u128::from(halves) * u128::from(power)).then_some((digits, scale))
        };
        let (spacing, halves) = if self.bits == 32 { (10, 5) } else { (15, 129) };
        let near = if shift >= spacing { within(spacing, halves) } else { None };
        let (mut digits, mut scale) = near.or_else(|| within(3, 1))?;
        for (zeros, power) in [(8, 100_000_000), (4, 10_000), (2, 100), (1, 10)] {
            // Whole numbers keep their zeros, and so stay at one scale, unless they are huge.
            let is_round = !(0..zeros).contains(&scale) & digits.is_multiple_of(power);
            (digits, scale) =
                select_unpredictable(is_round, (digits / power, scale - zeros), (digits, scale));
        }
        let digits = if bits & self.sign() == 0 { digits as i64 } else { -(digits as i64) };
        let offset = bits.wrapping_sub(self.nearest(digits, scale)) as i64;
        Some(Decimal { digits, scale, offset: offset.try_into().ok()? })
    }
}
