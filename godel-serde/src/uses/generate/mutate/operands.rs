//! The words that libFuzzer has seen the code under test compare.
//!
//! libFuzzer keeps the latest operands in small tables, and its mutator draws on them. But godel is
//! instrumented too, and reading one value would overwrite them all. So the mutator is asked for
//! words before anything else is done, and the tables are wiped before the target runs again.

use alloc::vec::Vec;
use core::hint::black_box;

use libfuzzer_sys::fuzzer_mutate;

use crate::uses::generate::entropy::{Entropy, hash};

/// The words that are asked for after each run, and the longest that libFuzzer keeps.
const ASKED: usize = 16;
const LONGEST: usize = 64;

/// The entries of one of libFuzzer's tables.
const TABLE: u32 = 32;

const MOST_KEPT: usize = 128;
const MOST_NOTED: usize = 1 << 16;

pub(super) struct Operands {
    /// The hashes of words, and how often each came. Constants are the words that come again.
    noted: Vec<(u64, usize)>,
    /// A word that the latest input was compared with, and that has had few turns.
    pub urgent: Option<Vec<u8>>,
    /// Of 2 bytes, of 4, of 8, and others.
    kept: [Vec<Vec<u8>>; 4],
    entropy: Entropy,
}

fn class(len: usize) -> usize {
    [2, 4, 8].iter().position(|&width| width == len).unwrap_or(3)
}

/// Whether it is more than a small number in either byte order, a run of one byte, or an address.
fn is_telling(word: &[u8]) -> bool {
    let is_address =
        matches!(word, [.., 0x55 | 0x56 | 0x7F, 0, 0] | [0, 0, 0x55 | 0x56 | 0x7F, ..])
            && word.len() == 8;
    let mut marked = word.iter().filter(|&&byte| byte != 0 && byte != 0xFF);
    let is_large =
        marked.next().is_some_and(|&first| u32::from(first) > TABLE + 1 || marked.next().is_some());
    is_large && !is_address && word.iter().any(|&byte| byte != word[0])
}

impl Operands {
    pub fn new() -> Self {
        Self {
            noted: alloc::vec![(0, 0); MOST_NOTED],
            urgent: None,
            kept: Default::default(),
            entropy: Entropy::new(0),
        }
    }

    /// To an empty input the mutator can only add: a byte, a run, or a word of its tables or of a
    /// dictionary.
    #[inline]
    pub fn gather(&mut self) {
        let mut buffers = [[0; LONGEST]; ASKED];
        let lengths = buffers.each_mut().map(|buffer| fuzzer_mutate(buffer, 0, LONGEST));
        for (buffer, len) in buffers.iter().zip(lengths) {
            if len > 1 && is_telling(&buffer[..len]) {
                self.note(&buffer[..len]);
            }
        }
    }

    fn note(&mut self, word: &[u8]) {
        let (own, kept) = (hash(word), &mut self.kept[class(word.len())]);
        let noted = &mut self.noted[own as usize % MOST_NOTED];
        *noted = (own, if noted.0 == own { noted.1 + 1 } else { 1 });
        // A long comparison is rare, and may not be heard twice. Most inputs lack the leaf for it.
        let (is_long, count) = (word.len() > 8, noted.1);
        if (count > 1 || is_long) && self.entropy.one_in(count / if is_long { 24 } else { 2 }) {
            self.urgent =
                self.urgent.take().filter(|it| it.len() > word.len()).or(Some(word.into()));
        }
        if !count.is_power_of_two() || count == 1 || kept.iter().any(|it| it == word) {
            return;
        }
        if kept.len() == MOST_KEPT {
            kept.swap_remove(self.entropy.below(MOST_KEPT));
        }
        kept.push(word.into());
    }

    /// Fills the tables of integers with small ones, so that the next words are the target's.
    pub fn wipe() {
        for entry in 1..=TABLE {
            black_box(black_box(entry) == black_box(0));
            black_box(black_box(u64::from(entry)) == black_box(0));
        }
    }

    /// Changes a leaf: by a word that was kept, or by libFuzzer's mutator.
    pub fn mutate(&mut self, leaf: &mut [u8], len: usize, most: usize) -> usize {
        let (is_fixed, entropy) = (len == most, &mut self.entropy);
        let kept = match entropy.below(4) {
            0 => &self.kept[entropy.below(4)],
            _ => &self.kept[if is_fixed { class(len) } else { 3 }],
        };
        // Of two words the later, which has had fewer turns.
        let word = kept.get(entropy.below(kept.len()).max(entropy.below(kept.len())));
        let Some(word) = word.filter(|word| word.len() <= most && !entropy.one_in(3)) else {
            return fuzzer_mutate(leaf, len, most);
        };
        let (at, keeps_rest) = match entropy.below(8) {
            0 | 1 => (0, true),
            2 => (entropy.below(len + 1).min(most - word.len()), true),
            3 => (len.min(most - word.len()), true),
            _ => (0, false),
        };
        leaf[at..at + word.len()].copy_from_slice(word);
        (at + word.len()).max(if keeps_rest { len } else { 0 })
    }
}
