//! Truth tables of every size, and their rows as lists and as trees of halves.

use alloc::boxed::Box;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::{Decision, Diagram, ascending_bdd, complete_bdd};
use crate::numbering::arithmetic::from_bits;
use crate::numbering::nested::{rebuild, refold};
use crate::numbering::parts::{adapt, numbering};
use crate::numbering::{Numbering, Tree};

/// The count of rows, or the most that a `u64` holds.
pub(super) fn rows(variables: usize) -> u64 {
    if variables < 64 { 1 << variables } else { u64::MAX }
}

/// `(variables, table)`. The table must fit the variables.
pub(super) fn truth_table() -> impl Numbering<Value = (usize, BigUint)> {
    numbering(
        |number, _| {
            let (mut variables, mut table) = (0, number.clone());
            while table.bits() > rows(variables) {
                table -= BigUint::ONE << rows(variables);
                variables += 1;
            }
            Ok((variables, table))
        },
        |(variables, table): &(usize, BigUint), budget| {
            budget.check_bits(rows(*variables) / 2, "the truth table")?;
            Ok((0..*variables)
                .fold(table.clone(), |sum, fewer| sum + (BigUint::ONE << rows(fewer))))
        },
    )
}

/// The bit lists whose length is a power of two: the rows of each truth table.
pub fn powerlist() -> impl Numbering<Value = Vec<bool>> {
    adapt(
        truth_table(),
        |(variables, table), budget| {
            budget.take_items(rows(variables), "the list of rows")?;
            Ok((0..rows(variables)).map(|row| table.bit(row)).collect())
        },
        |bits: &Vec<bool>, _| {
            let length = bits.len();
            ensure!(
                length.is_power_of_two(),
                NotInDomain,
                "there are {length} bits; give a power of two"
            );
            Ok((length.ilog2() as usize, from_bits(bits)))
        },
    )
}

/// [`powerlist`] as a perfect binary tree of bits, parted into the first and the second half.
pub fn tie_powerlist() -> impl Numbering<Value = Tree> {
    unlabelled(ascending_bdd(), |depth, _| depth)
}

/// [`powerlist`] as a perfect binary tree of bits, parted into the even and the odd positions.
pub fn zip_powerlist() -> impl Numbering<Value = Tree> {
    unlabelled(complete_bdd(), |depth, variables| variables - 1 - depth)
}

/// Complete diagrams without their variables, which follow from the depth and the height.
fn unlabelled(
    diagrams: impl Numbering<Value = Diagram>,
    variable_at: fn(usize, usize) -> usize,
) -> impl Numbering<Value = Tree> {
    adapt(
        diagrams,
        |diagram, _| {
            Ok(rebuild(&diagram.tree, |node, halves| match node {
                Decision::Leaf(bit) => Tree::Atom(bit.clone()),
                Decision::Test(..) => Tree::Node(halves),
            }))
        },
        move |tree: &Tree, _| {
            let variables =
                core::iter::successors(Some(tree), |t| t.children().first()).count() - 1;
            let tree = refold(
                (tree, 0),
                |(tree, depth)| {
                    Ok(((tree, depth), tree.children().iter().map(move |t| (t, depth + 1))))
                },
                |(tree, depth), halves| match (tree, Box::<[_; 2]>::try_from(halves)) {
                    (Tree::Atom(bit), _) if depth == variables => Ok(Decision::Leaf(bit.clone())),
                    (_, Ok(halves)) if depth < variables => {
                        Ok(Decision::Test(variable_at(depth, variables), halves))
                    }
                    _ => Err(error!(
                        NotInDomain,
                        "the tree is not perfect at depth {depth}; give each node two children, \
                         and each bit the same depth"
                    )),
                },
            )?;
            Ok(Diagram { variables, tree })
        },
    )
}
