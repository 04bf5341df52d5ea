//! Packing: a permutation of format 1's messages, in which those of likely values get short.
//!
//! `spell` goes through a format 1 message by its shape and codes its atoms by their predictions.
//! `unspell` reads them back and has format 1's encoder write them. `atoms` says for both what the
//! atoms are. Since whole messages are permuted, format 1's laws are packing's too, and users' types
//! are compiled for nothing new.

mod atoms;
mod lesson;
mod spell;
mod unspell;

use alloc::vec::Vec;

use godel_format::pack::{Memory, escape, mark, unescape, unmark};

use self::lesson::{Lesson, NOTHING};
pub(crate) use self::spell::Span;
use self::spell::Speller;
use self::unspell::Unspeller;
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::limits::Bounds;
use crate::shape::Shape;

pub(crate) const DEFAULT_BOUNDS: Bounds = for_packing(Bounds::DEFAULT);

/// Enough for a million records of 100 bytes.
const DEFAULT_BUDGET: u64 = 512 << 20;

/// What each byte of a packed message adds to the budget.
const BUDGET_PER_BYTE: u64 = 512;

/// With packing's defaults for the limits that were not set.
pub(crate) const fn for_packing(bounds: Bounds) -> Bounds {
    let budget = if bounds.is_budget_set { bounds.budget } else { DEFAULT_BUDGET };
    Bounds { budget, ..bounds.guarded() }
}

/// What a message is packed by.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub shape: &'a Shape,
    pub bounds: Bounds,
    /// What was learnt before the message.
    pub memory: &'a Memory,
}

/// A message in its other form, and what it taught.
pub(crate) struct Outcome {
    pub bytes: Vec<u8>,
    pub lesson: Lesson,
    /// What it was charged.
    pub work: u64,
}

impl Outcome {
    fn unspelled(bytes: Vec<u8>) -> Self {
        Self { bytes, lesson: Lesson::default(), work: 0 }
    }
}

impl<'a> Job<'a> {
    /// With nothing learnt.
    pub fn untrained(shape: &'a Shape, bounds: Bounds) -> Self {
        Self { shape, bounds, memory: &NOTHING }
    }

    /// Packs a message that format 1's encoder wrote.
    pub fn pack(self, plain: &[u8]) -> Result<Outcome> {
        let Some(content) = unmark(plain) else { return self.pack_all(&mut [plain].into_iter()) };
        let is_taken = self.unspell(unescape(content).1)?.is_some();
        Ok(Outcome::unspelled(if is_taken { escape(content) } else { content.into() }))
    }

    /// The format 1 message of any bytes.
    pub fn unpack(self, packed: &[u8]) -> Result<Outcome> {
        let (escaped, spelling) = unescape(packed);
        Ok(match (self.unspell(spelling)?, escaped) {
            (Some(plain), None) => plain,
            (Some(_), Some(content)) => Outcome::unspelled(mark(content)),
            (None, _) => Outcome::unspelled(mark(packed)),
        })
    }

    /// One spelling for several messages in a row, marked or not.
    pub fn pack_all(self, messages: &mut dyn Iterator<Item = &[u8]>) -> Result<Outcome> {
        let mut speller = Speller::new(self);
        for plain in messages {
            speller.message(plain)?;
        }
        let packed = speller.finish();
        if packed.work <= self.allowance(packed.bytes.len()) {
            Ok(packed)
        } else {
            Err(over_budget())
        }
    }

    /// Hands `take` each of the `count` messages of [`pack_all`](Self::pack_all). Returns whether
    /// the input was their spelling.
    #[cfg(feature = "std")]
    pub fn unpack_all(
        self,
        packed: &[u8],
        count: u64,
        take: &mut dyn FnMut(&[u8]) -> Result<()>,
    ) -> Result<bool> {
        let (mut unspeller, mut plain) = (Unspeller::new(self, packed), Vec::new());
        for _ in 0..count {
            if !unspeller.message(&mut plain)? {
                return Ok(false);
            }
            take(&plain)?;
        }
        Ok(unspeller.finish(plain).is_some())
    }

    /// Where the bits of a message's spelling go. A marked one has no spelling, and so no parts.
    pub fn measure(self, plain: &[u8]) -> Result<Span> {
        let mut speller = Speller::new(self);
        speller.spans = Some(Vec::new());
        if unmark(plain).is_none() {
            speller.message(plain)?;
        }
        Ok(speller.spans.and_then(|mut spans| spans.pop()).unwrap_or_default())
    }

    /// The message of the value that `packed` spells, or `None` if it is stray.
    fn unspell(self, packed: &[u8]) -> Result<Option<Outcome>> {
        // Given no room, the writer would ask for zeroed memory, which allocators are slow to give.
        let (mut unspeller, mut plain) = (Unspeller::new(self, packed), Vec::with_capacity(64));
        let is_spelling = unspeller.message(&mut plain)? && unmark(&plain).is_none();
        Ok(is_spelling.then(|| unspeller.finish(plain)).flatten())
    }

    fn allowance(self, packed_len: usize) -> u64 {
        self.bounds.budget.saturating_add(BUDGET_PER_BYTE.saturating_mul(packed_len as u64))
    }
}

#[cold]
fn over_budget() -> Error {
    Error::new(
        ErrorKind::Limit,
        "the value is out of all proportion to its packed message; if that is meant, raise \
         `with_budget` on both sides",
    )
}
