//! A proptest strategy for any `Deserialize` type.

use alloc::string::ToString;
use alloc::vec::Vec;
use core::fmt::{self, Debug};

use proptest::prelude::any;
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use serde::de::DeserializeOwned;

use super::grammar::{Grammar, RuleId, START};
use super::lesson::Watched;
use super::sample::drawn;
use super::shrink::{self, Edit};

use crate::Codec;
use crate::ground::error::Result;
use crate::shape::Tree;

const DEFAULT_SIZE: usize = 64;

/// A proptest strategy for `T`, which shrinks by the shape.
///
/// It spreads size over all fields and favours the edges: empty, long, least, greatest, NaN and
/// text past ASCII. It goes by the same grammar as [`sample`](crate::sample), so it reaches inside
/// tagged, untagged and flattened types, and gives only values that the type accepts.
///
/// ```
/// use proptest::prelude::*;
///
/// proptest!(|(mut numbers in godel_serde::strategy::<Vec<i32>>().with_size(20))| {
///     numbers.sort();
///     prop_assert!(numbers.is_sorted());
/// });
/// ```
pub fn strategy<T: DeserializeOwned + Debug>() -> ShapeStrategy<T> {
    ShapeStrategy { codec: None, size: DEFAULT_SIZE }
}

/// The strategy of [`strategy`].
pub struct ShapeStrategy<T> {
    /// `None` for the codec of the free functions.
    codec: Option<Codec<T>>,
    size: usize,
}

impl<T: DeserializeOwned + Debug> Codec<T> {
    /// [`strategy`], with this codec's examples, samples and depth limit.
    pub fn strategy(&self) -> ShapeStrategy<T> {
        ShapeStrategy { codec: Some(self.clone()), size: DEFAULT_SIZE }
    }
}

impl<T> ShapeStrategy<T> {
    /// Sets the greatest length of a string or a collection, and about how many nodes a recursive
    /// value has at most; the default is 64.
    #[must_use]
    pub fn with_size(self, size: usize) -> Self {
        Self { size, ..self }
    }
}

impl<T: DeserializeOwned + Debug> ShapeStrategy<T> {
    fn grow(&self, seed: [u8; 16]) -> Result<ShapeTree<T>> {
        let codec = self.codec.clone().map_or_else(Codec::cached, Ok)?;
        let (grammar, depth) =
            (codec.grammar(Watched::default().debug::<T>())?, codec.bounds.depth);
        let best = codec.writable(grammar, &mut |attempt| {
            drawn(grammar, &[&seed[..], &[attempt]].concat(), depth, self.size, true)
        })?;
        Ok(ShapeTree {
            codec,
            best,
            trial: None,
            path: Some(Vec::new()),
            edit: 0,
            progressed: false,
        })
    }
}

impl<T: DeserializeOwned + Debug> Strategy for ShapeStrategy<T> {
    type Tree = ShapeTree<T>;
    type Value = T;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let seed = any::<[u8; 16]>().new_tree(runner)?.current();
        self.grow(seed).map_err(|error| error.to_string().into())
    }
}

/// A value of a [`ShapeStrategy`] while it shrinks.
pub struct ShapeTree<T> {
    codec: Codec<T>,
    /// The least value known to fail, and the one that is being tried.
    best: Tree,
    trial: Option<Tree>,
    /// The part of `best` that is being edited, and the edit; `None` when no edit helps.
    path: Option<Vec<usize>>,
    edit: usize,
    /// Whether this pass over the parts has gained anything.
    progressed: bool,
}

impl<T: DeserializeOwned + Debug> ShapeTree<T> {
    fn grammar(&self) -> &Grammar {
        let grammar = self.codec.grammar(Watched::default().debug::<T>());
        grammar.expect("the value was drawn by this grammar")
    }

    fn at(&self, path: &[usize]) -> (RuleId, &Tree) {
        let grammar = self.grammar();
        path.iter().fold((START, &self.best), |(rule, tree), &index| {
            (grammar[rule].part_of(tree, index), &tree.parts()[index])
        })
    }

    /// The next part in preorder, starting over after a pass that gained something.
    fn step(&mut self, mut path: Vec<usize>) -> Option<Vec<usize>> {
        let mut next = 0;
        while next >= self.at(&path).1.parts().len() {
            match path.pop() {
                Some(index) => next = index + 1,
                None => return core::mem::take(&mut self.progressed).then_some(path),
            }
        }
        path.push(next);
        Some(path)
    }

    /// Sets up the next edit that the type accepts.
    fn advance(&mut self) -> bool {
        while let Some(path) = self.path.take() {
            let ((rule, part), grammar) = (self.at(&path), self.grammar());
            let whole = |edit: Edit| {
                let mut whole = self.best.clone();
                let target =
                    path.iter().fold(&mut whole, |tree, &index| &mut tree.parts_mut()[index]);
                *target = edit.apply(part)?;
                grammar.accepts(START, &whole).then_some(whole)
            };
            let edits = shrink::edits(grammar, rule, part).into_iter().enumerate().skip(self.edit);
            let found = edits.into_iter().find_map(|(index, edit)| Some((index, whole(edit)?)));
            if let Some((index, trial)) = found {
                (self.path, self.edit, self.trial) = (Some(path), index, Some(trial));
                return true;
            }
            (self.path, self.edit) = (self.step(path), 0);
        }
        false
    }
}

impl<T: DeserializeOwned + Debug> ValueTree for ShapeTree<T> {
    type Value = T;

    fn current(&self) -> T {
        let (grammar, tree) = (self.grammar(), self.trial.as_ref().unwrap_or(&self.best));
        grammar.build(&grammar.spell(START, tree)).expect("the type has accepted this value before")
    }

    fn simplify(&mut self) -> bool {
        // The edit that worked is tried again: halving often works twice.
        if let Some(trial) = self.trial.take() {
            (self.best, self.progressed) = (trial, true);
        }
        self.advance()
    }

    fn complicate(&mut self) -> bool {
        let was_on_trial = self.trial.take().is_some();
        if was_on_trial {
            self.edit += 1;
            self.advance();
        }
        was_on_trial
    }
}

impl<T> Clone for ShapeStrategy<T> {
    fn clone(&self) -> Self {
        Self { codec: self.codec.clone(), size: self.size }
    }
}

impl<T> Debug for ShapeStrategy<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ShapeStrategy").field("size", &self.size).finish_non_exhaustive()
    }
}

impl<T> Clone for ShapeTree<T> {
    fn clone(&self) -> Self {
        let (codec, best, trial) = (self.codec.clone(), self.best.clone(), self.trial.clone());
        Self { codec, best, trial, path: self.path.clone(), ..*self }
    }
}

impl<T> Debug for ShapeTree<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ShapeTree").finish_non_exhaustive()
    }
}
