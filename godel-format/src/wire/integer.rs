//! Codes for an integer with a known greatest value.

use core::hint::select_unpredictable;

use super::words::mask;
use super::{BitReader, BitWriter, MAX_WIDTH};

/// Numbers the integers 0, -1, 1, -2, 2 and so on.
#[inline(always)]
pub const fn zigzag(value: i128) -> u128 {
    ((value << 1) ^ (value >> 127)) as u128
}

/// The inverse of [`zigzag`].
#[inline(always)]
pub const fn unzigzag(number: u128) -> i128 {
    (number >> 1) as i128 ^ -((number & 1) as i128)
}

/// Truncated binary for fewer than 2^56 choices: the first ones are a bit shorter.
#[derive(Clone, Copy, Debug, Default)]
pub struct Truncated {
    width: u32,
    short: u64,
}

impl Truncated {
    /// The code for `0..count`, where `count` is at least 1.
    #[inline(always)]
    pub const fn new(count: u64) -> Self {
        let width = count.ilog2();
        Self { width, short: (2 << width) - count }
    }

    /// The code word of `value`, and its width.
    #[inline(always)]
    pub const fn word(self, value: u64) -> (u64, u32) {
        let word = if value >> self.width == 0 { value } else { value + self.short };
        (word, self.width + (value >= self.short) as u32)
    }

    /// The value whose code word starts `bits`, and that word's width.
    #[inline(always)]
    pub const fn value(self, bits: u64) -> (u64, u32) {
        let low = bits & mask(self.width);
        let long = (low >= self.short) as u64;
        let high = long & (bits >> self.width);
        (low + high * ((1 << self.width) - self.short), self.width + long as u32)
    }
}

/// The growth in width from class to class of the integer code: that of a varint.
const STEP: u32 = 7;

/// The first value of each class of the integer code.
const FIRST: [u64; 10] = {
    let (mut first, mut class) = ([0; 10], 1);
    while class < 10 {
        first[class] = first[class - 1] + (1 << (STEP * class as u32));
        class += 1;
    }
    first
};

/// Classes whose code words fit one `put`.
const QUICK_CLASSES: u32 = 7;

/// The last place in each of those.
const PLACES: [u64; QUICK_CLASSES as usize] =
    [mask(7), mask(14), mask(21), mask(28), mask(35), mask(42), mask(49)];

#[inline(always)]
const fn class_of(value: u64) -> u32 {
    // 127 * FIRST[k] + 128 is 128^(k + 1).
    (value as u128 * 127 + 128).ilog2() / STEP - 1
}

/// By the logarithm that `class_of` takes: what to add to a shifted value, and the shift.
const QUICK_WORDS: [(u64, u32); 64] = {
    let (mut words, mut log) = ([(0, 0); 64], STEP);
    while log < 64 {
        let class = log / STEP - 1;
        let offset = mask(class).wrapping_sub(FIRST[class as usize] << (class + 1));
        words[log as usize] = (offset, class + 1);
        log += 1;
    }
    words
};

/// The word of `value` in the integer code for `0..=max`, and its width, if it fits one `put`.
#[inline(always)]
pub fn integer_word(value: u64, max: u64) -> Option<(u64, u32)> {
    let top = class_of(max);
    if top == 2 && value < FIRST[2] {
        let is_short = value < FIRST[1];
        let long = value.wrapping_sub(FIRST[1]) << 2 | 1;
        Some((select_unpredictable(is_short, value << 1, long), 16 >> u32::from(is_short)))
    } else if top != 2 && value < FIRST[top.min(QUICK_CLASSES) as usize] {
        let (offset, shift) = QUICK_WORDS[(value * 127 + 128).ilog2() as usize];
        Some(((value << shift).wrapping_add(offset), 8 * shift))
    } else if top < QUICK_CLASSES {
        let first = FIRST[top as usize];
        let (word, width) = Truncated::new(max - first + 1).word(value - first);
        Some((word << top | mask(top), top + width))
    } else {
        None
    }
}

/// The first value of a class of a stepped code and the bits of a place in it, if the class is not
/// the truncated one and its words fit one `put`.
#[inline(always)]
fn whole_class(class: u32, max: u64, width: u32, step: u32) -> Option<(u64, u32)> {
    let bits = width + step * class;
    if class + 1 + bits > MAX_WIDTH {
        return None;
    }
    // A one for each class before it.
    let first = ((mask(63 / step * step) / mask(step)) & mask(step * class)) << width;
    (first + (1 << bits) <= max).then_some((first, bits))
}

impl BitWriter {
    /// Writes one of `0..=max` in truncated binary.
    #[inline]
    pub fn put_truncated(&mut self, value: u128, max: u128) {
        if max < 1 << 55 {
            let (word, width) = Truncated::new(max as u64 + 1).word(value as u64);
            return self.put(word, width);
        }
        let width = max.ilog2();
        let short = (u128::MAX >> (127 - width)) - max;
        let word = if value >> width == 0 { value } else { value + short };
        self.put_wide(word, width + u32::from(value >= short));
    }

    /// Writes one of `0..=max` as a class in unary and a place in it. The first class has
    /// `width` bits and each further one `step` more; the class that holds `max` is truncated.
    #[inline(always)]
    pub fn put_stepped(&mut self, value: u64, max: u64, width: u32, step: u32) {
        if value >> 32 == 0 && width <= 32 {
            let class = ((value >> width) * mask(step) + 1).ilog2() / step;
            if let Some((first, bits)) = whole_class(class, max, width, step) {
                return self.put((value - first) << (class + 1) | mask(class), class + 1 + bits);
            }
        }
        self.put_stepped_by_classes(value, max, width, step);
    }

    fn put_stepped_by_classes(&mut self, value: u64, max: u64, width: u32, step: u32) {
        let (mut class, mut first, mut width) = (0, 0, width);
        while let Some(size) = 1u64.checked_shl(width).filter(|&size| size <= max - first) {
            if value - first < size {
                self.put(mask(class), class + 1);
                return self.put_wide((value - first).into(), width);
            }
            (class, first, width) = (class + 1, first + size, width + step);
        }
        self.put(mask(class), class);
        self.put_truncated((value - first).into(), (max - first).into());
    }

    /// [`put_stepped`](Self::put_stepped) past 64 bits.
    fn put_widely_stepped(&mut self, mut value: u128, mut max: u128, mut width: u32, step: u32) {
        while let Some(size) = 1u128.checked_shl(width).filter(|&size| size <= max) {
            self.put_bit(value >= size);
            if value < size {
                return self.put_wide(value, width);
            }
            (value, max, width) = (value - size, max - size, width + step);
        }
        self.put_truncated(value, max);
    }

    /// Writes one of `0..=max` in the integer code, which is stepped by seven bits.
    #[inline]
    pub fn put_integer(&mut self, value: u128, max: u128) {
        match u64::try_from(max) {
            Ok(max) => self.put_narrow_integer(value as u64, max),
            Err(_) => self.put_widely_stepped(value, max, STEP, STEP),
        }
    }

    /// [`put_integer`](Self::put_integer) without a loop, for a `max` that is a constant.
    #[inline(always)]
    pub fn put_narrow_integer(&mut self, value: u64, max: u64) {
        match integer_word(value, max) {
            Some((word, width)) => self.put(word, width),
            None => self.put_large_integer(value, max),
        }
    }

    fn put_large_integer(&mut self, value: u64, max: u64) {
        let (class, top) = (class_of(value), class_of(max));
        let place = value - FIRST[class as usize];
        if class < top {
            self.put((place << (class + 1) | mask(class)) & mask(32), 32);
            return self.put(place >> (31 - class), 8 * class - 24);
        }
        self.put(mask(class), class);
        self.put_truncated(place.into(), (max - FIRST[class as usize]).into());
    }
}

impl BitReader<'_> {
    /// Reads a choice in the given code.
    #[inline(always)]
    pub fn take_choice(&mut self, code: Truncated) -> u64 {
        let (value, width) = code.value(self.peek());
        self.skip(width);
        value
    }

    /// Reads one of `0..=max` in truncated binary.
    #[inline]
    pub fn take_truncated(&mut self, max: u128) -> u128 {
        if max < 1 << 55 {
            return self.take_choice(Truncated::new(max as u64 + 1)).into();
        }
        let width = max.ilog2();
        let short = (u128::MAX >> (127 - width)) - max;
        let low = self.take_wide(width);
        if low >= short && self.take_bit() { low + ((1 << width) - short) } else { low }
    }

    /// Reads one of `0..=max` in a stepped code.
    #[inline(always)]
    pub fn take_stepped(&mut self, max: u64, width: u32, step: u32) -> u64 {
        let word = self.peek();
        let class = word.trailing_ones();
        match whole_class(class, max, width, step) {
            Some((first, bits)) => {
                self.skip(class + 1 + bits);
                first + (word >> (class + 1) & mask(bits))
            }
            None => self.take_stepped_by_classes(max, width, step),
        }
    }

    fn take_stepped_by_classes(&mut self, max: u64, width: u32, step: u32) -> u64 {
        // With a first class of 0 bits and steps of 2 there are at most 33 classes.
        let ones = self.peek().trailing_ones();
        let (mut class, mut first, mut width) = (0, 0, width);
        while let Some(size) = 1u64.checked_shl(width).filter(|&size| size <= max - first) {
            if class == ones {
                self.skip(class + 1);
                return first + self.take_wide(width) as u64;
            }
            (class, first, width) = (class + 1, first + size, width + step);
        }
        self.skip(class);
        first + self.take_truncated((max - first).into()) as u64
    }

    pub(super) fn take_widely_stepped(&mut self, max: u128, mut width: u32, step: u32) -> u128 {
        let mut first = 0;
        while let Some(size) = 1u128.checked_shl(width).filter(|&size| size <= max - first) {
            if !self.take_bit() {
                return first + self.take_wide(width);
            }
            (first, width) = (first + size, width + step);
        }
        first + self.take_truncated(max - first)
    }

    /// Reads one of `0..=max` in the integer code.
    #[inline]
    pub fn take_integer(&mut self, max: u128) -> u128 {
        match u64::try_from(max) {
            Ok(max) => self.take_narrow_integer(max).into(),
            Err(_) => self.take_widely_stepped(max, STEP, STEP),
        }
    }

    /// [`take_integer`](Self::take_integer) without a loop, for a `max` that is a constant.
    #[inline(always)]
    pub fn take_narrow_integer(&mut self, max: u64) -> u64 {
        let (top, bits) = (class_of(max), self.peek());
        let class = (!bits | 1 << 15).trailing_zeros();
        if top == 2 && bits & 3 != 3 {
            self.skip(8 + 8 * (bits as u32 & 1));
            select_unpredictable(
                bits & 1 == 0,
                bits >> 1 & mask(7),
                FIRST[1] + (bits >> 2 & mask(14)),
            )
        } else if top != 2 && class < top.min(QUICK_CLASSES) {
            self.skip(8 * (class + 1));
            FIRST[class as usize] + (bits >> (class + 1) & PLACES[class as usize])
        } else if top < QUICK_CLASSES {
            self.take_top_class(top, max)
        } else {
            self.take_large_integer(max)
        }
    }

    #[inline(never)]
    fn take_top_class(&mut self, top: u32, max: u64) -> u64 {
        let first = FIRST[top as usize];
        let (value, width) = Truncated::new(max - first + 1).value(self.peek() >> top);
        self.skip(top + width);
        first + value
    }

    fn take_large_integer(&mut self, max: u64) -> u64 {
        let top = class_of(max);
        let class = self.peek().trailing_ones().min(top);
        let first = FIRST[class as usize];
        self.skip(class + u32::from(class < top));
        match class < top {
            true => first + self.take_wide(STEP * (class + 1)) as u64,
            false => first + self.take_truncated((max - first).into()) as u64,
        }
    }
}
