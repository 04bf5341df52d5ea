//! Work on trees of any depth, with the pending nodes on the heap.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;

use num_bigint::BigUint;

use super::{Budget, Result};

/// Unfolds `seed` into a tree and folds that tree into a result, without recursion.
///
/// `open` splits a seed into a label and the seeds of its children. `close` joins that label with
/// the children's results. With a node as the seed it folds a tree, and with a node as the result
/// it builds one.
///
/// ```
/// use godel_format::numbering::{Term, refold};
///
/// let term: Term<char, u8> = Term::Fun('f', vec![Term::Var(0), Term::Fun('a', vec![])]);
/// let size = refold(&term, |t| Ok(((), t.children())), |(), sizes| {
///     Ok::<usize, ()>(1 + sizes.iter().sum::<usize>())
/// });
/// assert_eq!(size, Ok(3));
/// ```
pub fn refold<Seed, Label, Seeds: IntoIterator<Item = Seed>, T, E>(
    seed: Seed,
    mut open: impl FnMut(Seed) -> Result<(Label, Seeds), E>,
    mut close: impl FnMut(Label, Vec<T>) -> Result<T, E>,
) -> Result<T, E> {
    let mut begin = |seed| {
        let (label, seeds) = open(seed)?;
        let seeds = seeds.into_iter();
        let results = Vec::with_capacity(seeds.size_hint().0);
        Ok((label, seeds, results))
    };
    let mut ancestors = Vec::new();
    let mut current = begin(seed)?;
    loop {
        if let Some(seed) = current.1.next() {
            ancestors.push(core::mem::replace(&mut current, begin(seed)?));
            continue;
        }
        let result = close(current.0, current.2)?;
        let Some(parent) = ancestors.pop() else { return Ok(result) };
        current = parent;
        current.2.push(result);
    }
}

/// What the walks below need of a tree type.
pub(crate) trait Nested: Sized {
    fn subtrees(&self) -> &[Self];

    /// Moves the children out, so that dropping this node does not recurse.
    fn take_subtrees(&mut self) -> Vec<Self>;
}

/// Folds a tree from its leaves up. An error gains the place of the node that caused it.
pub(crate) fn fold<'a, N: Nested, T>(
    root: &'a N,
    mut close: impl FnMut(&'a N, Vec<T>) -> Result<T>,
) -> Result<T> {
    let mut places = 0u64..;
    refold(
        root,
        |node| Ok(((node, places.next().unwrap_or_default()), node.subtrees())),
        |(node, place), results| {
            close(node, results).map_err(|error| match place {
                0 => error,
                _ => error.at(format_args!("node {place} in preorder")),
            })
        },
    )
}

/// Folds a tree into its number. Each number may be within the limit while those of many siblings
/// fill the memory, so the words that wait for their parent count as items.
pub(crate) fn fold_numbers<'a, N: Nested>(
    root: &'a N,
    budget: &Budget,
    mut close: impl FnMut(&'a N, Vec<BigUint>) -> Result<BigUint>,
) -> Result<BigUint> {
    let mut waiting = 0;
    fold(root, |node, children: Vec<BigUint>| {
        waiting -= children.iter().map(|child| child.bits() / 64).sum::<u64>();
        budget.check_items(waiting, "the list of the siblings' numbers")?;
        let number = close(node, children)?;
        waiting += number.bits() / 64;
        Ok(number)
    })
}

/// Folds a tree with a step that cannot fail.
pub(crate) fn rebuild<N: Nested, T>(root: &N, mut close: impl FnMut(&N, Vec<T>) -> T) -> T {
    let Ok(result) = refold(
        root,
        |node| Ok::<_, Infallible>((node, node.subtrees())),
        |node, results| Ok(close(node, results)),
    );
    result
}

pub(crate) fn preorder<N: Nested>(root: &N) -> impl Iterator<Item = &N> {
    let (mut first, mut pending) = (Some(root), Vec::new());
    core::iter::from_fn(move || {
        let node = first.take().or_else(|| pending.pop())?;
        pending.extend(node.subtrees().iter().rev());
        Some(node)
    })
}

pub(crate) fn dismantle<N: Nested>(root: &mut N) {
    let mut pending = root.take_subtrees();
    while let Some(mut node) = pending.pop() {
        pending.append(&mut node.take_subtrees());
    }
}

/// Writes a tree on one line. `open` writes what precedes a node's children, and returns what
/// follows them.
pub(crate) fn write<N: Nested>(
    root: &N,
    f: &mut fmt::Formatter<'_>,
    open: impl Fn(&N, &mut fmt::Formatter<'_>) -> Result<&'static str, fmt::Error>,
) -> fmt::Result {
    let f = core::cell::RefCell::new(f);
    refold(
        (0, root),
        |(position, node)| {
            let mut f = f.borrow_mut();
            f.write_str(if position == 0 { "" } else { ", " })?;
            Ok((open(node, &mut f)?, node.subtrees().iter().enumerate()))
        },
        |ending, _| f.borrow_mut().write_str(ending),
    )
}

/// Implements the usual traits for a [`Nested`] type, where deriving them would recurse.
///
/// The type supplies `label` (all of a node but its children), `with_children` and `write_opening`.
macro_rules! without_recursion {
    ($name:ident $(<$($parameter:ident),+>)?) => {
        const _: () = {
            use core::{fmt, hash::{Hash, Hasher}};
            use $crate::numbering::nested::{self, Nested};

            impl$(<$($parameter),+>)? Drop for $name$(<$($parameter),+>)? {
                fn drop(&mut self) {
                    if self.subtrees().iter().any(|child| !child.subtrees().is_empty()) {
                        nested::dismantle(self);
                    }
                }
            }

            impl$(<$($parameter: Clone),+>)? Clone for $name$(<$($parameter),+>)? {
                fn clone(&self) -> Self {
                    nested::rebuild(self, Self::with_children)
                }
            }

            impl$(<$($parameter: PartialEq),+>)? PartialEq for $name$(<$($parameter),+>)? {
                fn eq(&self, other: &Self) -> bool {
                    nested::preorder(self).zip(nested::preorder(other)).all(|(a, b)| {
                        a.label() == b.label() && a.subtrees().len() == b.subtrees().len()
                    })
                }
            }

            impl$(<$($parameter: Eq),+>)? Eq for $name$(<$($parameter),+>)? {}

            impl$(<$($parameter: Hash),+>)? Hash for $name$(<$($parameter),+>)? {
                fn hash<H: Hasher>(&self, state: &mut H) {
                    for node in nested::preorder(self) {
                        (node.label(), node.subtrees().len()).hash(state);
                    }
                }
            }

            impl$(<$($parameter: fmt::Debug),+>)? fmt::Debug for $name$(<$($parameter),+>)? {
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                    nested::write(self, f, Self::write_opening)
                }
            }
        };
    };
}
