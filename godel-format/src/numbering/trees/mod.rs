//! Trees, by applying a numbering of lists to its own members again and again.
//!
//! The *step* decides which trees are numbered, since the numbers of a node's children must be one
//! of its values: a sequence step gives all ordered trees, a multiset step the unordered ones, and
//! a set step those without equal siblings. For the last two, siblings come in the order of their
//! numbers. A step must give only members below the number that it unranks.
//!
//! With an exponential step, each level of depth is one more exponential.

mod parentheses;
pub(super) mod tree;

use alloc::vec::Vec;

use num_bigint::BigUint;

use super::combinators::convert;
use super::nested::{fold_numbers, refold};
use super::numerals::{gray_code, natural};
use super::pairings::pepis_pair;
use super::parts::{adapt, built_on};
use super::sequences::Members;
use super::tuples::check_length;
use super::{Iso, Numbering, Pair, Tree};

pub use parentheses::{
    catalan_parentheses, parenthesis_bits, parenthesis_string, tree_shape_code, tree_to_word,
};

/// Trees without atoms: the children of n are the trees of the members that `step` gives for n.
///
/// With [`bit_set`](super::sequences::bit_set) these are the hereditarily finite sets in
/// Ackermann's order.
pub fn hereditary_tree(step: impl Numbering<Value: Members>) -> impl Numbering<Value = Tree> {
    finite_atom_tree(step, BigUint::ZERO)
}

/// Trees with atoms below `atoms`, which are their own numbers. Any other n is the node for
/// n − `atoms`.
pub fn finite_atom_tree(
    step: impl Numbering<Value: Members>,
    atoms: BigUint,
) -> impl Numbering<Value = Tree> {
    lift(shrinking(step), Atoms::Below(atoms))
}

/// Trees with any atoms: 2a is the atom a, and 2m + 1 is the node for m.
pub fn infinite_atom_tree(step: impl Numbering<Value: Members>) -> impl Numbering<Value = Tree> {
    lift(shrinking(step), Atoms::Even)
}

/// Which way [`gray_tree`] takes each node's number through [`gray_code`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Twist {
    /// From n to n xor n/2.
    Gray,
    /// The inverse of that.
    Ungray,
}

/// [`hereditary_tree`] with `twist` before each step, of the number whose Gray code is n.
pub fn gray_tree(
    step: impl Numbering<Value: Members>,
    twist: Twist,
) -> impl Numbering<Value = Tree> {
    let twisted = twist_by(twist).through(convert(natural(), shrinking(step)));
    twist_by(Twist::Ungray).through(convert(natural(), lift(twisted, Atoms::Below(BigUint::ZERO))))
}

fn twist_by(twist: Twist) -> impl Numbering<Value = BigUint> {
    let turn = move |gray: &_, onward: Twist, number: &BigUint, budget: &_| match twist == onward {
        true => Iso::forward_within(gray, number, budget),
        false => Iso::backward_within(gray, number, budget),
    };
    built_on(
        convert(natural(), gray_code()),
        move |gray, number, budget| turn(gray, Twist::Gray, number, budget),
        move |gray, number, budget| turn(gray, Twist::Ungray, number, budget),
    )
}

/// Binary trees with atoms at all leaves: 2a is the atom a, and 2m + 1 has as its two children the
/// members of [`pepis_pair`] m. Nesting in the first child is exponential.
pub fn cons_tree() -> impl Numbering<Value = Tree> {
    let cells = adapt(
        pepis_pair(),
        |(head, tail), _| Ok([head, tail].into()),
        |cell: &Vec<BigUint>, _| {
            check_length(cell.len(), 2)?;
            Ok::<Pair, _>((cell[0].clone(), cell[1].clone()))
        },
    );
    lift(cells, Atoms::Even)
}

/// Which numbers are atoms.
enum Atoms {
    Below(BigUint),
    Even,
}

/// `step` as plain lists, checked for the property that makes the unfolding end.
fn shrinking(step: impl Numbering<Value: Members>) -> impl Numbering<Value = Vec<BigUint>> {
    let check = |members: &[BigUint], number: &BigUint| {
        let shrinks = members.iter().all(|member| member < number);
        ensure!(
            shrinks,
            InvalidParameter,
            "the step gives a member that is not below its number; use another"
        );
        Ok(())
    };
    built_on(
        step,
        move |step, number, budget| {
            let members = step.unrank_within(number, budget)?.into_members();
            check(&members, number).map(|()| members)
        },
        move |step, members: &Vec<BigUint>, budget| {
            let number = step.rank_within(&Members::from_members(members.clone())?, budget)?;
            check(members, &number).map(|()| number)
        },
    )
}

fn lift(step: impl Numbering<Value = Vec<BigUint>>, atoms: Atoms) -> impl Numbering<Value = Tree> {
    built_on(
        (step, atoms),
        |(step, atoms), number, budget| {
            let open = |number: BigUint| {
                let node = match atoms {
                    Atoms::Below(count) if number < *count => {
                        return Ok((Some(number), Vec::new()));
                    }
                    Atoms::Below(count) => number - count,
                    Atoms::Even if number.bit(0) => number >> 1u8,
                    Atoms::Even => return Ok((Some(number >> 1u8), Vec::new())),
                };
                let children = budget.scratch(|| step.unrank_within(&node, budget))?;
                budget.take_items(children.len() as u64, "the tree")?;
                Ok((None, children))
            };
            refold(number.clone(), open, |atom, nodes| {
                Ok(atom.map_or(Tree::Node(nodes), Tree::Atom))
            })
        },
        |(step, atoms), tree, budget| {
            fold_numbers(tree, budget, |tree, children| match (tree, atoms) {
                (Tree::Atom(atom), Atoms::Below(count)) if atom < count => Ok(atom.clone()),
                (Tree::Atom(_), Atoms::Below(count)) => {
                    Err(error!(NotInDomain, "this numbering has {count} atoms; use a node here"))
                }
                (Tree::Atom(atom), Atoms::Even) => Ok(atom << 1u8),
                (_, Atoms::Below(count)) => Ok(step.rank_within(&children, budget)? + count),
                (_, Atoms::Even) => Ok((step.rank_within(&children, budget)? << 1u8) + 1u8),
            })
        },
    )
}
