//! The types of decision trees.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigUint;

use crate::numbering::nested::Nested;

/// A decision tree, with equal subtrees written out each time. Like a
/// [`Term`](crate::numbering::Term), it is safe at any depth.
pub enum Decision {
    /// A result: 0 or 1, except in a [`multi_terminal_bdd`](super::multi_terminal_bdd).
    Leaf(BigUint),
    /// A variable, and the trees for when it is true and when it is false.
    Test(usize, Box<[Self; 2]>),
}

/// A decision tree and the count of variables in its truth table.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagram {
    /// The count of variables, whether or not the tree tests them.
    pub variables: usize,
    /// The tree.
    pub tree: Decision,
}

impl Decision {
    /// The two branches; a leaf has none.
    pub fn children(&self) -> &[Self] {
        if let Self::Test(_, branches) = self { &**branches } else { &[] }
    }

    /// It orders leaves before tests, then by result or variable.
    pub(super) fn label(&self) -> Result<&BigUint, usize> {
        match self {
            Self::Leaf(result) => Ok(result),
            Self::Test(variable, _) => Err(*variable),
        }
    }

    fn with_children(&self, branches: Vec<Self>) -> Self {
        match (self, branches.try_into()) {
            (Self::Test(variable, _), Ok(branches)) => Self::Test(*variable, branches),
            _ => Self::Leaf(self.label().cloned().unwrap_or_default()),
        }
    }

    fn write_opening(&self, f: &mut fmt::Formatter<'_>) -> Result<&'static str, fmt::Error> {
        match self {
            Self::Leaf(result) => write!(f, "Leaf({result}").map(|()| ")"),
            Self::Test(variable, _) => write!(f, "Test({variable}, [").map(|()| "])"),
        }
    }
}

impl Nested for Decision {
    fn subtrees(&self) -> &[Self] {
        self.children()
    }

    fn take_subtrees(&mut self) -> Vec<Self> {
        let Self::Test(_, branches) = self else { return Vec::new() };
        core::mem::replace(&mut **branches, [BigUint::ZERO; 2].map(Self::Leaf)).into()
    }
}

without_recursion!(Decision);
