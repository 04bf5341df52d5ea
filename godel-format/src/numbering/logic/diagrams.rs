//! Truth tables as decision trees.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use num_bigint::BigUint;

use super::tables::{rows, truth_table};
use super::{Decision, Diagram};
use crate::numbering::arithmetic::integer::ones;
use crate::numbering::arithmetic::saturate;
use crate::numbering::nested::{preorder, rebuild};
use crate::numbering::parts::{adapt, built_on, numbering};
use crate::numbering::permutations::{check_permutation, sized_permutation};
use crate::numbering::{Budget, Error, ErrorKind, Numbering, Result};

const CAUSE: &str = "the truth table";
const STEPS_PER_ROW: u64 = 150;

/// Every truth table as the complete tree that tests the highest variable first.
pub fn complete_bdd() -> impl Numbering<Value = Diagram> {
    of_every_size(|variables| Layout::complete((0..variables).rev().collect()))
}

/// Every truth table as the complete tree that tests variable 0 first.
pub fn ascending_bdd() -> impl Numbering<Value = Diagram> {
    of_every_size(|variables| Layout::complete((0..variables).collect()))
}

/// [`complete_bdd`] without the tests whose two branches are equal.
pub fn reduced_bdd() -> impl Numbering<Value = Diagram> {
    of_every_size(|variables| Layout::reduced((0..variables).rev().collect()))
}

/// The truth tables of one size, as complete trees that test the variables in `order`.
pub fn ordered_bdd(order: Vec<usize>) -> Result<impl Numbering<Value = Diagram>> {
    ordered(Layout::complete(order))
}

/// [`ordered_bdd`] without the tests whose two branches are equal.
pub fn ordered_reduced_bdd(order: Vec<usize>) -> Result<impl Numbering<Value = Diagram>> {
    ordered(Layout::reduced(order))
}

/// For each truth table of one size, the [`ordered_reduced_bdd`] with the fewest distinct subtrees.
///
/// Ties go to the least tree in preorder, where 0 < 1 < any test, and tests compare by variable.
/// It tries all k! orders, so the default limits allow up to 8 variables.
pub fn minimal_bdd(variables: usize) -> impl Numbering<Value = Diagram> {
    let trees = numbering(
        move |table, budget| minimal(table, variables, budget),
        move |tree, budget| {
            let table = evaluate(tree, variables, 1, budget)?;
            let least = *tree == minimal(&table, variables, budget)?;
            ensure!(least, NotInDomain, "another tree is the minimal one; unrank {table} for it");
            Ok(table)
        },
    );
    of_one_size(trees, variables)
}

/// Complete trees on `inputs` variables, highest first, whose leaves have `outputs` bits. The
/// number is the truth tables of those bits, one after another from the lowest.
pub fn multi_terminal_bdd(outputs: u64, inputs: usize) -> impl Numbering<Value = Decision> {
    let layout = move |budget: &Budget| {
        afford_rows(inputs, budget)?;
        Ok(Layout { outputs, ..Layout::complete((0..inputs).rev().collect()) })
    };
    numbering(
        move |tables, budget| layout(budget)?.tree(tables, budget),
        move |tree, budget| layout(budget)?.tables(tree, budget),
    )
}

fn of_every_size(layout: fn(usize) -> Layout) -> impl Numbering<Value = Diagram> {
    adapt(
        truth_table(),
        move |(variables, table), budget| {
            Ok(Diagram { variables, tree: layout(variables).tree(&table, budget)? })
        },
        move |Diagram { variables, tree }, budget| {
            budget.check_bits(rows(*variables) / 2, CAUSE)?;
            Ok((*variables, layout(*variables).tables(tree, budget)?))
        },
    )
}

fn ordered(layout: Layout) -> Result<impl Numbering<Value = Diagram>> {
    let fault = |error| Error::new(ErrorKind::InvalidParameter, error).at("the order");
    check_permutation(&layout.order).map_err(fault)?;
    let variables = layout.order.len();
    Ok(of_one_size(built_on(layout, Layout::tree, Layout::tables), variables))
}

fn of_one_size(
    trees: impl Numbering<Value = Decision>,
    variables: usize,
) -> impl Numbering<Value = Diagram> {
    adapt(
        trees,
        move |tree, _| Ok(Diagram { variables, tree }),
        move |diagram: &Diagram, _| {
            ensure!(
                diagram.variables == variables,
                NotInDomain,
                "the count of variables differs from the parameters; make it {variables}"
            );
            Ok(diagram.tree.clone())
        },
    )
}

/// Pays for a visit to every row. That keeps the variables below 64, and so the recursion shallow.
fn afford_rows(variables: usize, budget: &Budget) -> Result<()> {
    budget.spend(rows(variables).saturating_mul(STEPS_PER_ROW), "the work on 2^variables rows")
}

/// The bit that is set in the rows where `variable` is false.
fn row_bit(variable: usize, variables: usize) -> u64 {
    1 << (variables - 1 - variable)
}

/// Which tree stands for some truth tables.
struct Layout {
    order: Vec<usize>,
    reduced: bool,
    outputs: u64,
}

impl Layout {
    fn complete(order: Vec<usize>) -> Self {
        Self { order, reduced: false, outputs: 1 }
    }

    fn reduced(order: Vec<usize>) -> Self {
        Self { reduced: true, ..Self::complete(order) }
    }

    fn tree(&self, tables: &BigUint, budget: &Budget) -> Result<Decision> {
        let rows = rows(self.order.len());
        let bits = rows.saturating_mul(self.outputs);
        ensure!(
            tables.bits() <= bits,
            OutOfRange,
            "the number is out of range; keep it below 2^{bits}"
        );
        if !self.reduced {
            budget.check_items(rows.saturating_mul(2) - 1, "the complete tree")?;
        }
        afford_rows(self.order.len(), budget)?;
        budget.spend(5 * tables.bits(), CAUSE)?;
        self.subtree(tables, &self.order, 0, budget)
    }

    /// The tree for the rows that differ from `row` only in the `untested` variables.
    fn subtree(
        &self,
        tables: &BigUint,
        untested: &[usize],
        row: u64,
        budget: &Budget,
    ) -> Result<Decision> {
        let variables = self.order.len();
        let Some((&variable, others)) = untested.split_first() else {
            let mut result = BigUint::ZERO;
            for output in 0..tables.bits().div_ceil(rows(variables)) {
                result.set_bit(output, tables.bit(output * rows(variables) + row));
            }
            return Ok(Decision::Leaf(result));
        };
        let if_true = self.subtree(tables, others, row, budget)?;
        let false_row = row | row_bit(variable, variables);
        let if_false = self.subtree(tables, others, false_row, budget)?;
        if self.reduced && if_true == if_false {
            return Ok(if_true);
        }
        budget.take_items(2, "the decision tree")?;
        Ok(Decision::Test(variable, Box::new([if_true, if_false])))
    }

    fn tables(&self, tree: &Decision, budget: &Budget) -> Result<BigUint> {
        let tables = evaluate(tree, self.order.len(), self.outputs, budget)?;
        let rule = match self.reduced {
            true => "leave out each test whose two branches are equal",
            false => "test them all on every path",
        };
        let (canonical, order) = (*tree == self.tree(&tables, budget)?, &self.order);
        ensure!(
            canonical,
            NotInDomain,
            "the tree is not in its normal form; test the variables in the order {order:?}, \
             and {rule}"
        );
        Ok(tables)
    }
}

/// The truth tables of any tree that tests no more than `variables` times on a path.
fn evaluate(tree: &Decision, variables: usize, outputs: u64, budget: &Budget) -> Result<BigUint> {
    afford_rows(variables, budget)?;
    let mut tables = BigUint::ZERO;
    for row in (0..rows(variables)).rev() {
        let mut node = tree;
        for _ in 0..variables {
            let Decision::Test(variable, branches) = node else { break };
            ensure!(
                *variable < variables,
                NotInDomain,
                "there is no variable {variable}; keep it below {variables}"
            );
            node = &branches[usize::from(row & row_bit(*variable, variables) != 0)];
        }
        let Decision::Leaf(result) = node else {
            return Err(error!(NotInDomain, "a path is too long; make at most {variables} tests"));
        };
        ensure!(
            result.bits() <= outputs,
            NotInDomain,
            "the leaf of row {row} is too large; keep it below 2^{outputs}"
        );
        budget.spend(result.bits(), CAUSE)?;
        for output in ones(result) {
            let position = output.saturating_mul(rows(variables)).saturating_add(row);
            budget.check_bits(position.saturating_add(1), CAUSE)?;
            tables.set_bit(position, true);
        }
    }
    Ok(tables)
}

fn minimal(table: &BigUint, variables: usize, budget: &Budget) -> Result<Decision> {
    const CAUSE: &str = "the search through all orders of the variables";
    let orders = (1..=variables.min(64) as u64).fold(1, u64::saturating_mul);
    let steps = orders.saturating_mul(rows(variables)).saturating_mul(STEPS_PER_ROW);
    // Building the trees is paid for as it happens; the trial shows at once whether it can be.
    budget.spend(steps, CAUSE)?;
    budget.clone().spend(steps, CAUSE)?;
    let candidate = |rank: u64| {
        let order = sized_permutation(variables).unrank_within(&rank.into(), budget)?;
        let tree = Layout::reduced(order).tree(table, budget)?;
        Ok((distinct_subtrees(&tree), tree))
    };
    let mut best = budget.scratch(|| candidate(0))?;
    for rank in 1..orders {
        let (size, tree) = budget.scratch(|| candidate(rank))?;
        let [new, old] = [&tree, &best.1].map(|tree| preorder(tree).map(Decision::label));
        if size.cmp(&best.0).then_with(|| new.cmp(old)).is_lt() {
            best = (size, tree);
        }
    }
    Ok(best.1)
}

fn distinct_subtrees(tree: &Decision) -> usize {
    let mut names = BTreeMap::new();
    rebuild(tree, |node, branches: Vec<usize>| {
        let fresh = names.len();
        *names.entry((node.label().map(saturate), branches)).or_insert(fresh)
    });
    names.len()
}
