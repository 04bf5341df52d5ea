//! The names of fields that a value shows through `Serialize` and `Debug`, one a line.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Debug;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::grammar::Grammar;
use crate::codes::encode::{Event, Head, Sink, watch};
use crate::ground::error::Result;
use crate::learning::trace::surviving_panics;
use crate::shape::Tree;

/// A struct with `flatten` writes its fields as the entries of a map that has no type's name.
struct Names<'a> {
    names: &'a mut String,
    /// For each open value, whether it is such a map, and how many parts it has had.
    open: Vec<(bool, usize)>,
}

impl Sink for Names<'_> {
    fn hear(&mut self, event: Event<'_>) -> Result<()> {
        let is_key = self.open.last().is_some_and(|&(is_map, parts)| is_map && parts % 2 == 0);
        match event {
            Event::Field(name) | Event::Skipped(name) => self.names.extend([name, "\n"]),
            Event::Text(name) if is_key => self.names.extend([name, "\n"]),
            Event::Open(head) => self.open.push((head == Head::Map(""), 0)),
            Event::Close => _ = self.open.pop(),
            _ => {}
        }
        let ends_value = !matches!(
            event,
            Event::Field(_) | Event::Skipped(_) | Event::Newtype(_) | Event::Open(_)
        );
        self.open.last_mut().into_iter().for_each(|(_, parts)| *parts += usize::from(ends_value));
        Ok(())
    }
}

pub(super) fn by_serialize<T: Serialize + DeserializeOwned>(
    grammar: &Grammar,
    tree: &Tree,
    names: &mut String,
) {
    if let Ok(value) = grammar.build::<T>(tree) {
        surviving_panics(|| watch(&&value, &mut Names { names, open: Vec::new() }));
    }
}

/// `Debug` shows even the fields that `Serialize` skips, though by their names in Rust.
pub(super) fn by_debug<T: Debug + DeserializeOwned>(
    grammar: &Grammar,
    tree: &Tree,
    names: &mut String,
) {
    add_labels(&debug_text::<T>(grammar, tree).unwrap_or_default(), names);
}

/// The text of the value of the shape's tree, if the type accepts it.
pub(super) type Show = fn(&Grammar, &Tree) -> Option<String>;

pub(super) fn debug_text<T: Debug + DeserializeOwned>(
    grammar: &Grammar,
    tree: &Tree,
) -> Option<String> {
    grammar.build::<T>(tree).ok().and_then(|value| surviving_panics(|| format!("{value:?}")))
}

/// The words that stand before a colon, and after a space.
fn add_labels(text: &str, names: &mut String) {
    let labels = text.split(' ').filter_map(|word| word.strip_suffix(':'));
    let is_name = |word: &&str| word.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    names.extend(labels.filter(is_name).flat_map(|name| [name, "\n"]));
}
