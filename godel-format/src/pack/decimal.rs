//! Floats as short decimals, in integer arithmetic. Most real floats are one or lie next to one.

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
    pub fn new(bits: u32) -> Self {
        Self { bits, fraction: if bits == 32 { 23 } else { 52 } }
    }

    fn sign(self) -> u64 {
        1 << (self.bits - 1)
    }

    /// The exponent field of the floats that count in ones.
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
    fn ratio(self, bits: u64) -> Option<(u128, u32)> {
        let exponent = ((bits & (self.sign() - 1)) >> self.fraction) as u32;
        let shift = self.unit().checked_sub(exponent).filter(|shift| (1..=110).contains(shift))?;
        Some(((bits & ((1 << self.fraction) - 1) | 1 << self.fraction).into(), shift))
    }

    /// The float times 10^`scale`, rounded; 0 if that is not small.
    #[inline]
    pub fn digits(self, bits: u64, scale: u32) -> i64 {
        let Some((size, shift)) = self.ratio(bits) else { return 0 };
        let digits = (size * u128::from(POWERS[scale as usize]) + (1 << (shift - 1))) >> shift;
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

    /// The shortest decimal that the float is, or is too near to for chance.
    #[inline]
    pub fn decimal(self, bits: u64) -> Option<Decimal> {
        if bits == 0 {
            return Some(Decimal::default());
        }
        let (size, shift) = self.ratio(bits)?;
        let one = 1u128 << shift;
        for (&power, scale) in POWERS.iter().zip(0..) {
            let power = u128::from(power);
            if 8 * power > one {
                break;
            }
            let above = (size * power) & (one - 1);
            let off = above.min(one - above);
            if off <= 64 * power && (2 * off <= power || 1024 * off <= one) {
                let digits = self.digits(bits, scale);
                let offset = bits.wrapping_sub(self.nearest(digits, scale)) as i64;
                return Some(Decimal { digits, scale, offset: offset.try_into().ok()? });
            }
        }
        None
    }
}
