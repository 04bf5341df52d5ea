//! Random strings and byte strings, and changes to them that a format is likely to bear.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::Drawer;
use crate::shape::{Int, Tree};
use crate::uses::generate::grammar::{RuleId, START};

const EDGE_SCALARS: [char; 12] =
    ['\0', '\n', '"', '\\', '\x7F', '\u{80}', 'é', '\u{301}', '語', '\u{FFFF}', '🦀', char::MAX];

const DIGITS: &str = "0123456789";
const LOWER: &str = "abcdefghijklmnopqrstuvwxyz";
const UPPER: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const HEX: &str = "0123456789abcdef";
const SIGNS: &str = "-_.:/+ ,=@~*";

/// With base 32 and base 58, whose letters leave out those that look alike.
const ALPHABETS: [&str; 7] = [
    DIGITS,
    LOWER,
    UPPER,
    HEX,
    "0123456789ABCDEFGHJKMNPQRSTVWXYZ",
    "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz",
    "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz+/",
];

/// Changes stop making a string longer at this many characters.
const LONG: usize = 96;

impl Drawer<'_> {
    fn letter(&mut self, alphabet: &str) -> char {
        char::from(*self.entropy.pick(alphabet.as_bytes()))
    }

    pub(super) fn char(&mut self) -> char {
        match self.entropy.below(8) {
            _ if self.style.is_tame => self.letter(LOWER),
            0 => *self.entropy.pick(&EDGE_SCALARS),
            1 => godel_format::wire::scalar_at(self.entropy.below(0x2_0000) as u32),
            _ => char::from(b' ' + self.entropy.below(95) as u8),
        }
    }

    pub(super) fn char_like(&mut self, like: char, is_hex: bool) -> char {
        match like {
            '0'..='9' => self.letter(DIGITS),
            'a'..='f' if is_hex => self.letter(HEX),
            'A'..='F' if is_hex => self.letter(HEX).to_ascii_uppercase(),
            'a'..='z' => self.letter(LOWER),
            'A'..='Z' => self.letter(UPPER),
            _ if like.is_ascii() => self.letter(SIGNS),
            _ => self.char(),
        }
    }

    pub(super) fn text(&mut self, size: usize) -> String {
        let len = match self.style.is_tame {
            true => 1 + self.entropy.below(6),
            false => self.free_len(START, size),
        };
        let is_plain = self.entropy.one_in(2);
        (0..len).map(|_| if is_plain { self.letter(LOWER) } else { self.char() }).collect()
    }

    pub(super) fn bytes(&mut self, id: RuleId, size: usize) -> Vec<u8> {
        let (len, is_noise) = (self.len(id, size), self.entropy.one_in(2));
        if self.style.is_tame {
            return (0..len).map(|_| self.letter(LOWER) as u8).collect();
        }
        let byte = |_| {
            if is_noise { self.entropy.word() as u8 } else { self.number(Int::new(8, false)) as u8 }
        };
        (0..len).map(byte).collect()
    }

    /// The run of digits, or of letters, or of both, around a random place.
    fn run(&mut self, text: &[char]) -> Range<usize> {
        let at = self.entropy.below(text.len());
        let is_member = match text[at] {
            _ if self.entropy.one_in(4) => char::is_ascii_alphanumeric,
            '0'..='9' => char::is_ascii_digit,
            _ => char::is_ascii_alphabetic,
        };
        let start = text[..at].iter().rposition(|it| !is_member(it)).map_or(0, |it| it + 1);
        start..at + 1 + text[at + 1..].iter().take_while(|it| is_member(it)).count()
    }

    /// Another number with as many digits, which is often as small as a part of a date must be.
    fn digits(&mut self, digits: &mut [char]) {
        let small = *self.entropy.pick(&[13, 13, 24, 29, 60, 256, 3000, usize::MAX]);
        match 10usize.checked_pow(digits.len() as u32).filter(|_| digits.len() <= 4) {
            Some(limit) => {
                let number = self.entropy.below(small.min(limit));
                let text = format!("{number:0width$}", width = digits.len());
                digits.iter_mut().zip(text.chars()).for_each(|(old, new)| *old = new);
            }
            None => digits.iter_mut().for_each(|digit| *digit = self.letter(DIGITS)),
        }
    }

    /// The string with other digits in one of its runs of digits, if it has that many.
    pub(super) fn with_other_number(&mut self, text: &str, index: usize) -> Option<String> {
        let mut text = Vec::from_iter(text.chars());
        self.digits(
            text.split_mut(|it| !it.is_ascii_digit()).filter(|run| !run.is_empty()).nth(index)?,
        );
        Some(text.into_iter().collect())
    }

    pub(super) fn nearby_text(&mut self, id: RuleId, text: &str) -> String {
        let mut text = Vec::from_iter(text.chars());
        let alphabet = *self.entropy.pick(&ALPHABETS);
        let count = *self.entropy.pick(&[1, 1, 1, 2, 2, 4]);
        if text.is_empty() {
            return (0..count).map(|_| self.letter(alphabet)).collect();
        }
        let (at, run) = (self.entropy.below(text.len()), self.run(&text));
        let is_hex = text.iter().all(|it| it.is_ascii_hexdigit() || !it.is_ascii_alphabetic());
        match self.entropy.below(16) {
            0 | 1 => {
                let letters_too = self.entropy.one_in(2);
                let is_open =
                    |it: char| it.is_ascii_digit() || (letters_too && it.is_ascii_alphabetic());
                for old in text.iter_mut().filter(|it| is_open(**it)) {
                    *old = self.char_like(*old, is_hex);
                }
            }
            2..7 if text[run.clone()].iter().all(char::is_ascii_digit) => {
                self.digits(&mut text[run])
            }
            2..7 => text[run].iter_mut().for_each(|old| *old = self.char_like(*old, is_hex)),
            7 => text[at] = self.char_like(text[at], is_hex),
            8 => {
                text[at] = if self.entropy.one_in(4) { self.char() } else { self.letter(alphabet) }
            }
            9 => text[run].iter_mut().for_each(|old| *old = self.letter(alphabet)),
            10 => text[at.max(run.start)..run.end.max(at)]
                .iter_mut()
                .for_each(|old| *old = self.letter(alphabet)),
            11 | 12 if text.len() < LONG => {
                let like = text[at];
                let new = Vec::from_iter((0..count).map(|_| self.char_like(like, is_hex)));
                let at = at + self.entropy.below(2);
                text.splice(at..at, new);
            }
            // A run again, with the sign before it: one more segment of a path or a name.
            13 if text.len() < LONG => {
                let segment = text[run.start.saturating_sub(1)..run.end].to_vec();
                text.splice(run.end..run.end, segment);
            }
            14 => self.cross(id, &mut text, run.end),
            _ => _ = text.drain(at..text.len().min(at + count)),
        }
        text.into_iter().collect()
    }

    /// Takes the end of another accepted string, from the character at which this one is cut.
    fn cross(&mut self, id: RuleId, text: &mut Vec<char>, cut: usize) {
        let rule = &self.grammar[id];
        if let Some(Tree::Text(other)) = self.entropy.among(rule.seeds.iter().chain(&rule.examples))
        {
            let is_joint = |&(_, it): &(usize, char)| match text.get(cut) {
                Some(&joint) => it == joint,
                None => !it.is_alphanumeric(),
            };
            let joint = self.entropy.among(other.char_indices().filter(is_joint));
            text.truncate(cut);
            text.extend(joint.into_iter().flat_map(|(at, _)| other[at..].chars().take(LONG / 2)));
        }
    }

    pub(super) fn nearby_bytes(&mut self, bytes: &[u8]) -> Vec<u8> {
        let (mut bytes, at) = (bytes.to_vec(), self.entropy.below(bytes.len()));
        let len = bytes.len();
        let changed = match self.entropy.below(8) {
            _ if len == 0 => return alloc::vec![self.letter(LOWER) as u8],
            0 => {
                bytes.insert(at, bytes[at]);
                at..at + 1
            }
            1 => {
                bytes.remove(at);
                0..0
            }
            2..4 => 0..len,
            4 => at..len,
            _ => at..at + 1,
        };
        let is_text = self.entropy.one_in(4);
        for byte in &mut bytes[changed] {
            *byte = if is_text { self.letter(LOWER) as u8 } else { self.entropy.word() as u8 };
        }
        bytes
    }
}
