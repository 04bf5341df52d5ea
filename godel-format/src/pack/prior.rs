//! What is known of text before any is seen: that it is UTF-8, and often lower-case Latin.

use super::rows::Ends;

/// Ends a string. UTF-8 has no such byte.
pub(super) const END: u8 = 0xFF;

/// Where text stands between its bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Script {
    Ascii,
    InsideScalar,
    AfterScalar,
}

impl Script {
    /// `tail` holds the latest bytes, the last one lowest.
    #[inline(always)]
    pub fn after(tail: u64) -> Self {
        let [last, second, third, ..] = tail.to_le_bytes();
        match last {
            ..0x80 | END => Self::Ascii,
            0xC0.. => Self::InsideScalar,
            _ if second >= 0xE0 || (second < 0xC0 && third >= 0xF0) => Self::InsideScalar,
            _ => Self::AfterScalar,
        }
    }

    /// The ends of the low nibbles after each high one, and then of the high nibbles.
    #[inline(always)]
    pub fn ends(self) -> &'static [Ends; 17] {
        static ENDS: [[Ends; 17]; 3] =
            [ends(Script::Ascii), ends(Script::InsideScalar), ends(Script::AfterScalar)];
        &ENDS[self as usize]
    }
}

const fn letter_weight(letter: u8) -> u32 {
    let mut rank = 0;
    while b"zqjxkvbywgpfmucdlhrsnioate"[rank] != letter {
        rank += 1;
    }
    16 + (rank * rank) as u32
}

const fn weight(script: Script, byte: u8) -> u32 {
    match (script, byte) {
        (Script::InsideScalar, 0x80..=0xBF) => 1000,
        (Script::InsideScalar, _) => 1,
        (Script::AfterScalar, 0xC2..=0xF0) => 400,
        (Script::AfterScalar, b' ' | END) => 3000,
        (_, b' ' | END) => 800,
        (_, b'a'..=b'z') => letter_weight(byte),
        (_, b'A'..=b'Z') => 16 + letter_weight(byte + 32) / 8,
        (_, b'0'..=b'9' | b','..=b'/' | b':' | b'_') => 120,
        (_, b'\n' | b'!'..=b'~') => 16,
        (_, 0xC2..=0xF0) => 8,
        _ => 1,
    }
}

const fn ends(script: Script) -> [Ends; 17] {
    // What all the bytes below each weigh.
    let (mut below, mut byte) = ([0; 257], 0);
    while byte < 256 {
        below[byte + 1] = below[byte] + weight(script, byte as u8) as u64;
        byte += 1;
    }
    let mut ends = [[0; 16]; 17];
    while byte > 0 {
        byte -= 1;
        let (first, next) = (below[byte / 16 * 16], below[byte / 16 * 16 + 16]);
        ends[byte / 16][byte % 16] = (65535 * (below[byte + 1] - first) / (next - first)) as u16;
        ends[16][byte / 16] = (65535 * next / below[256]) as u16;
    }
    ends
}
