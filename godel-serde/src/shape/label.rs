//! Comparing a name that `Serialize` gives with the one that a slot has, in an instruction or two.

use godel_format::wire::leading_word;

/// A name's length, its first seven bytes and its last eight. Where the name is a constant, so is this.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Label(u64, u64);

/// The bytes that share the first word with the length.
const HEAD: usize = 7;

#[cfg_attr(not(debug_assertions), inline(always))]
fn quad(bytes: &[u8], at: usize) -> u64 {
    // Slicing costs a debug build several calls.
    let quad = match cfg!(debug_assertions) {
        true => [bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]],
        false => bytes.get(at..).and_then(<[u8]>::first_chunk).copied().unwrap_or_default(),
    };
    u32::from_le_bytes(quad) as u64
}

impl Label {
    /// The label of no name.
    pub const NONE: Self = Self(0, 0);

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(name: &str) -> Self {
        let bytes = name.as_bytes();
        let len = if bytes.len() < 255 { bytes.len() as u64 + 1 } else { 255 };
        let Some(last) = bytes.len().checked_sub(4) else {
            return Self(leading_word(bytes) << 8 | len, 0);
        };
        // Nothing branches on the length, since a unit variant's name is seldom a constant.
        let second = if last < 4 { last } else { 4 };
        let head = quad(bytes, 0) | quad(bytes, second) << (8 * second);
        Self(head << 8 | len, quad(bytes, last - second) | quad(bytes, last) << 32)
    }

    /// Whether the name's label is this one. `Self::of(name)` is `label`, and a constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn matches(self, label: Self) -> bool {
        self.0 == label.0 && (label.0 as u8 <= HEAD as u8 + 1 || self.1 == label.1)
    }

    /// The same with no branch, for one that is no constant.
    #[inline(always)]
    pub fn equals(self, label: Self) -> bool {
        (self.0 ^ label.0) | (self.1 ^ label.1) == 0
    }

    /// A label that matches no name's. A field that is not simply the next has this one of its own.
    #[inline(always)]
    pub fn hooked(self) -> Self {
        // No whole label has so great a length, and the others are confirmed on the names.
        if self.is_whole() { Self(self.0 | 0x80, self.1) } else { Self::NONE }
    }

    /// Whether it holds all of its name. If not, a match must be confirmed on the names.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_whole(self) -> bool {
        self.0 as u8 <= HEAD as u8 + 8 + 1
    }
}

#[cfg(test)]
mod tests {
    use super::Label;

    #[test]
    fn whole_labels_match_for_equal_names_alone() {
        for len in 0..40 {
            let name = "n".repeat(len);
            let label = Label::of(&name);
            assert!(label.matches(label) && !Label::NONE.matches(label));
            assert!(!Label::of(&(name.clone() + "\0")).matches(label));
            assert_eq!(label.is_whole(), len <= 15);
            for at in (0..len).filter(|&at| at < 7 || at + 8 >= len) {
                let other = [&name[..at], "o", &name[at + 1..]].concat();
                assert!(
                    !Label::of(&other).matches(label) && !Label::of(&other).equals(label),
                    "{other}"
                );
            }
        }
    }
}
