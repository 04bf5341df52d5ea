//! The type of terms.

use alloc::vec::Vec;
use core::fmt;

use num_bigint::BigUint;

use crate::numbering::nested::Nested;

/// A variable, or a symbol applied to any count of terms.
///
/// Dropping, cloning, comparing, hashing and printing a term do not recurse, so any depth is safe.
/// For that it implements `Drop`: to move its parts out, match on `&mut` and use
/// [`core::mem::take`].
pub enum Term<Symbol = BigUint, Variable = BigUint> {
    /// A variable.
    Var(Variable),
    /// A symbol and its arguments. With none it is a constant.
    Fun(Symbol, Vec<Self>),
}

impl<S, V> Term<S, V> {
    /// The arguments; a variable has none.
    pub fn children(&self) -> &[Self] {
        match self {
            Self::Var(_) => &[],
            Self::Fun(_, arguments) => arguments,
        }
    }

    /// This term with other arguments. A variable stays as it is.
    pub(crate) fn applied_to(mut self, arguments: Vec<Self>) -> Self {
        if let Self::Fun(_, place) = &mut self {
            *place = arguments;
        }
        self
    }

    fn label(&self) -> Result<&S, &V> {
        match self {
            Self::Var(variable) => Err(variable),
            Self::Fun(symbol, _) => Ok(symbol),
        }
    }
}

impl<S: Clone, V: Clone> Term<S, V> {
    fn with_children(&self, arguments: Vec<Self>) -> Self {
        match self {
            Self::Var(variable) => Self::Var(variable.clone()),
            Self::Fun(symbol, _) => Self::Fun(symbol.clone(), arguments),
        }
    }
}

impl<S: fmt::Debug, V: fmt::Debug> Term<S, V> {
    fn write_opening(&self, f: &mut fmt::Formatter<'_>) -> Result<&'static str, fmt::Error> {
        match self {
            Self::Var(variable) => write!(f, "Var({variable:?}").map(|()| ")"),
            Self::Fun(symbol, _) => write!(f, "Fun({symbol:?}, [").map(|()| "])"),
        }
    }
}

impl<S, V> Nested for Term<S, V> {
    fn subtrees(&self) -> &[Self] {
        self.children()
    }

    fn take_subtrees(&mut self) -> Vec<Self> {
        match self {
            Self::Var(_) => Vec::new(),
            Self::Fun(_, arguments) => core::mem::take(arguments),
        }
    }
}

without_recursion!(Term<S, V>);
