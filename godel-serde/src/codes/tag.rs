//! The codes for the kind of a `Value`.
//!
//! At the depth limit a `Value` is not forced to be unit: it may be anything that holds no other
//! `Value`. A string can then still take up the input, so `Value` never has surplus.

use godel_format::wire::{BitReader, BitWriter, Truncated};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    Unit,
    None,
    Bool,
    Unsigned,
    Negative,
    F32,
    F64,
    U128,
    I128,
    Bytes,
    Text,
    Seq,
    Map,
    Some,
}

/// Each tag, in the order of its declaration, with its delimited code word and that word's width.
const WORDS: [(Tag, u8, u8); 14] = [
    (Tag::Unit, 0b000, 3),
    (Tag::None, 0b00_111, 5),
    (Tag::Bool, 0b0_011, 4),
    (Tag::Unsigned, 0b001, 3),
    (Tag::Negative, 0b01_111, 5),
    (Tag::F32, 0b10_111, 5),
    (Tag::F64, 0b010, 3),
    (Tag::U128, 0b011_1111, 7),
    (Tag::I128, 0b111_1111, 7),
    (Tag::Bytes, 0b011_111, 6),
    (Tag::Text, 0b100, 3),
    (Tag::Seq, 0b101, 3),
    (Tag::Map, 0b110, 3),
    (Tag::Some, 0b1_011, 4),
];

/// The tag and width of the word that starts each seven bits.
const BY_BITS: [(Tag, u8); 128] = {
    let (mut table, mut i) = ([(Tag::Unit, 0); 128], 0);
    while i < WORDS.len() {
        let (tag, mut bits, width) = (WORDS[i].0, WORDS[i].1 as usize, WORDS[i].2);
        while bits < 128 {
            table[bits] = (tag, width);
            bits += 1 << width;
        }
        i += 1;
    }
    table
};

const FINITE: Truncated = Truncated::new(Tag::Bytes as u64);
const LEAVES: Truncated = Truncated::new(Tag::Seq as u64);

impl Tag {
    /// The greatest `n` of a negative integer, which is written as `-1 - n`.
    pub const NEGATIVE_MAX: u64 = i64::MAX as u64;

    #[inline]
    pub fn is_finite(self) -> bool {
        (self as u8) < Self::Bytes as u8
    }

    /// Whether it holds other values, and so counts towards the depth limit.
    #[inline]
    pub fn nests(self) -> bool {
        self as u8 >= Self::Seq as u8
    }

    #[inline]
    fn put_in(self, writer: &mut BitWriter, code: Truncated) {
        let (word, width) = code.word(self as u64);
        writer.put(word, width);
    }

    #[inline]
    pub fn put(self, writer: &mut BitWriter, at_limit: bool) {
        if at_limit {
            return self.put_in(writer, LEAVES);
        }
        let (word, width) = self.word();
        writer.put(word, width);
    }

    /// Its delimited code word above the depth limit, and that word's width.
    #[inline(always)]
    pub fn word(self) -> (u64, u32) {
        let (_, word, width) = WORDS[self as usize];
        (word.into(), width.into())
    }

    #[inline]
    pub fn take(reader: &mut BitReader<'_>, at_limit: bool) -> Self {
        if at_limit {
            return WORDS[reader.take_choice(LEAVES) as usize].0;
        }
        let (tag, width) = BY_BITS[reader.peek() as usize % 128];
        reader.skip(width.into());
        tag
    }

    /// Reads this tag if it comes, above the depth limit.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_taken(self, reader: &mut BitReader<'_>) -> bool {
        let (word, width) = self.word();
        let comes = reader.peek() % (1 << width) == word;
        if comes {
            reader.skip(width);
        }
        comes
    }

    pub fn put_finite(self, writer: &mut BitWriter) {
        self.put_in(writer, FINITE);
    }

    pub fn take_finite(reader: &mut BitReader<'_>) -> Self {
        WORDS[reader.take_choice(FINITE) as usize].0
    }

    /// The infinite tags that are open to a final `Value`. Strings as keys have their own code.
    fn infinite(is_key: bool, at_limit: bool) -> &'static [Self] {
        let all = &[Self::Map, Self::Seq, Self::Some, Self::Bytes, Self::Text];
        &all[if at_limit { 3 } else { 0 }..all.len() - usize::from(is_key)]
    }

    pub fn put_infinite(self, writer: &mut BitWriter, is_key: bool, at_limit: bool) {
        let tags = Self::infinite(is_key, at_limit);
        let place = tags.iter().take_while(|&&tag| tag != self).count();
        writer.put_truncated(place as u128, tags.len() as u128 - 1);
    }

    pub fn take_infinite(reader: &mut BitReader<'_>, is_key: bool, at_limit: bool) -> Self {
        let tags = Self::infinite(is_key, at_limit);
        tags[reader.take_truncated(tags.len() as u128 - 1) as usize]
    }
}
