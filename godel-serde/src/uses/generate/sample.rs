//! Values from bytes for types that refuse some of their shape.

use godel_format::wire::{BitReader, with_number};
use serde::de::DeserializeOwned;

use super::draw::Drawer;
use super::entropy::Entropy;
use super::grammar::{Grammar, START};
use super::lesson::Watched;
use super::report::no_value_known;
use crate::Codec;
use crate::codes::decode::Decoder;
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::limits::Bounds;
use crate::learning::trace::surviving_panics;
use crate::shape::{Shape, Tree};

/// A valid value from any bytes, for fuzzers and random tests.
///
/// This equals [`from_bytes`](crate::from_bytes) wherever that succeeds, so a value's message is a
/// corpus seed, and a crash file reads back as a value. Where the type refuses a part, that part
/// alone is replaced by one that it accepts. The same bytes always give the same value.
///
/// A panic of `Deserialize` counts as a refusal, where panics unwind. It fails only where no accepted
/// value is known; [`Codec::with_examples`] and [`Codec::with_sample`] supply some.
///
/// ```
/// use std::ffi::CString;
///
/// // Most byte strings are no `CString`, since they hold a zero.
/// let bytes = godel_serde::to_bytes(&(7u8, b"a\0b".to_vec()))?;
/// assert!(godel_serde::from_bytes::<(u8, CString)>(&bytes).is_err());
/// let (number, text): (u8, CString) = godel_serde::sample(&bytes)?;
/// assert_eq!((number, text.count_bytes()), (7, 3));
/// # Ok::<(), godel_serde::Error>(())
/// ```
#[inline]
pub fn sample<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Error> {
    Codec::cached()?.sample(bytes)
}

impl<T: DeserializeOwned> Codec<T> {
    /// See [`sample`].
    #[inline]
    pub fn sample(&self, bytes: &[u8]) -> Result<T, Error> {
        match surviving_panics(|| self.decode(bytes)) {
            Some(Ok(value)) => Ok(value),
            _ => self.sample_with_repairs(bytes),
        }
    }

    #[inline(never)]
    fn sample_with_repairs(&self, bytes: &[u8]) -> Result<T> {
        let grammar = self.grammar(Watched::default())?;
        let tree = self.writable(grammar, &mut |attempt| match attempt {
            0 => self.accepted_tree(grammar, bytes),
            _ => drawn(grammar, &[bytes, &[attempt]].concat(), self.bounds.depth, 8, false),
        })?;
        grammar.build(&grammar.spell(START, &tree))
    }
}

impl<T> Codec<T> {
    /// The grammar's value for any bytes. The error names a place that has no value.
    fn accepted_tree(&self, grammar: &Grammar, bytes: &[u8]) -> Result<Tree> {
        repaired(
            grammar,
            read_within_limits(self.traced(), self.bounds, bytes)?,
            bytes,
            self.bounds.depth,
        )
    }
}

/// Less input is less to expand, and none is within any budget.
pub(super) fn read_within_limits(shape: &Shape, bounds: Bounds, mut bytes: &[u8]) -> Result<Tree> {
    loop {
        let read = |reader: BitReader<'_>| {
            Tree::read(&mut Decoder::of_message(shape, bounds, reader), shape.root())
        };
        match with_number(bytes, read) {
            Err(error) if error.kind() == ErrorKind::Limit && !bytes.is_empty() => {
                bytes = &bytes[..bytes.len() / 2]
            }
            tree => return tree,
        }
    }
}

/// A random accepted value.
pub(super) fn drawn(
    grammar: &Grammar,
    seed: &[u8],
    depth: u32,
    size: usize,
    has_odd_floats: bool,
) -> Result<Tree> {
    let fuel = size.saturating_mul(256).saturating_add(4096);
    let mut drawer = Drawer::new(grammar, Entropy::of(seed), depth, fuel);
    drawer.has_odd_floats = has_odd_floats;
    let mut tree = if grammar[START].is_usable() {
        drawer.draw(START, size)
    } else {
        return Err(no_value_known(grammar));
    };
    (drawer.has_odd_floats, drawer.fuel) = (false, fuel);
    drawer.repair(START, &mut tree, size.min(8)).map(|()| tree)
}

/// An accepted value of the grammar, for the shape's tree of `input`. What is drawn for it stays in
/// proportion to the input.
pub(super) fn repaired(grammar: &Grammar, tree: Tree, input: &[u8], depth: u32) -> Result<Tree> {
    let fuel = input.len().saturating_mul(64).saturating_add(1024);
    let mut tree = grammar.parse(START, tree);
    let mut drawer = Drawer::new(grammar, Entropy::of(input), depth, fuel);
    drawer
        .repair(START, &mut tree, (3 + input.len() / 16).min(32))
        .map(|()| tree)
        .map_err(|_| no_value_known(grammar))
}
