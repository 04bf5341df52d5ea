//! The type of trees.

use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigUint;

use crate::numbering::Term;
use crate::numbering::nested::{Nested, rebuild};

/// An ordered tree, perhaps with naturals at some leaves. Like a [`Term`], it is safe at any depth.
pub enum Tree {
    /// A leaf that holds a number.
    Atom(BigUint),
    /// A node and its children, of which there may be none.
    Node(Vec<Self>),
}

impl Tree {
    /// The children; an atom has none.
    pub fn children(&self) -> &[Self] {
        if let Self::Node(children) = self { children } else { &[] }
    }

    /// The tree without atoms that has the shape of `term`.
    pub fn shape_of<S, V>(term: &Term<S, V>) -> Self {
        rebuild(term, |_, children| Self::Node(children))
    }

    pub(super) fn label(&self) -> Option<&BigUint> {
        if let Self::Atom(atom) = self { Some(atom) } else { None }
    }

    pub(super) fn with_children(&self, children: Vec<Self>) -> Self {
        self.label().cloned().map_or(Self::Node(children), Self::Atom)
    }

    fn write_opening(&self, f: &mut fmt::Formatter<'_>) -> Result<&'static str, fmt::Error> {
        match self {
            Self::Atom(atom) => write!(f, "Atom({atom}").map(|()| ")"),
            Self::Node(_) => f.write_str("Node([").map(|()| "])"),
        }
    }
}

impl Nested for Tree {
    fn subtrees(&self) -> &[Self] {
        self.children()
    }

    fn take_subtrees(&mut self) -> Vec<Self> {
        if let Self::Node(children) = self { core::mem::take(children) } else { Vec::new() }
    }
}

without_recursion!(Tree);
