//! The name of a type, a field or a variant.

use alloc::sync::Arc;
use core::fmt::{self, Debug, Display};
use core::ops::Deref;

/// Static where a type gave it, and owned where it was read from data.
#[derive(Clone)]
pub(crate) enum Name {
    Static(&'static str),
    Owned(Arc<str>),
}

impl Name {
    pub const NONE: Self = Self::Static("");

    /// The text, if a type may borrow it.
    pub fn as_static(&self) -> Option<&'static str> {
        match *self {
            Self::Static(text) => Some(text),
            Self::Owned(_) => None,
        }
    }
}

impl From<&'static str> for Name {
    fn from(text: &'static str) -> Self {
        Self::Static(text)
    }
}

impl From<alloc::string::String> for Name {
    fn from(text: alloc::string::String) -> Self {
        Self::Owned(text.into())
    }
}

impl Deref for Name {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        match self {
            Self::Static(text) => text,
            Self::Owned(text) => text,
        }
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for Name {}

impl Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&**self, f)
    }
}

impl Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Debug::fmt(&**self, f)
    }
}
