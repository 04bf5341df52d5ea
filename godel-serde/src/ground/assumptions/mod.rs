//! All that rests on a type's name, on serde's words, or on how its derive behaves.
//!
//! Nobody promises these, so each has a test that notices a change. `type_name` is compared
//! with what the same compiler prints for a type that we can name, wherever we can, and only up to
//! its first `<`, so lifetimes and arguments do not count.

pub(crate) mod wording;

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::rc::Rc;
use alloc::string::String;
use alloc::sync::Arc;
use core::any::type_name;
use core::hash::{BuildHasher, Hash, Hasher};
use core::mem::{discriminant, needs_drop};
use core::num::NonZero;

use foldhash::fast::FixedState;
use serde::de::Unexpected;

use super::form::Form;

/// A generic type's name without its arguments.
fn family(name: &str) -> &str {
    name.split_once('<').map_or(name, |(family, _)| family)
}

#[cfg(feature = "std")]
fn std_hash_names() -> [&'static str; 2] {
    use std::collections::{HashMap, HashSet};
    [type_name::<HashMap<(), ()>>(), type_name::<HashSet<()>>()]
}

#[cfg(not(feature = "std"))]
fn std_hash_names() -> [&'static str; 2] {
    STD_HASH_NAMES
}

/// Another crate of the program may have linked `std`.
#[cfg(any(test, not(feature = "std")))]
const STD_HASH_NAMES: [&str; 2] =
    ["std::collections::hash::map::HashMap", "std::collections::hash::set::HashSet"];

fn is_one_of(name: &str, instances: &[&str]) -> bool {
    let name = family(name);
    instances.iter().any(|instance| family(instance) == name)
}

fn is_hash_set(name: &str) -> bool {
    is_one_of(name, &[std_hash_names()[1], type_name::<hashbrown::HashSet<()>>()])
}

/// serde's calls do not say which collections have no order.
pub(crate) fn is_unordered_set(name: &str) -> bool {
    is_hash_set(name) || is_one_of(name, &[type_name::<BTreeSet<()>>()])
}

pub(crate) fn is_unordered_map(name: &str) -> bool {
    let hashbrown = type_name::<hashbrown::HashMap<(), ()>>();
    is_one_of(name, &[std_hash_names()[0], hashbrown, type_name::<BTreeMap<(), ()>>()])
}

/// The collection without an order that this names a reference to, as passed to `collect_seq` or
/// `collect_map`.
pub(crate) fn unordered_family(reference: &str) -> Option<&str> {
    let name = reference.strip_prefix('&').filter(|name| !name.starts_with("alloc::vec"))?;
    (is_unordered_set(name) || is_unordered_map(name)).then(|| family(name))
}

/// Whether this names what a hash set passes to `collect_seq`: a reference to itself.
#[inline(always)]
pub(crate) fn is_hash_set_reference(name: &str) -> bool {
    // The compiler rules out vectors and slices by these first letters.
    (name.starts_with("&std") || name.starts_with("&hashbrown")) && is_hash_set(&name[1..])
}

/// Whether a self-describing type is known to read whatever it writes. A name that changes costs
/// only the time of a check.
pub(crate) fn reads_what_it_writes(name: &str) -> bool {
    is_json_value(name) || name == "rust_decimal::decimal::Decimal"
}

pub(crate) fn is_json_value(name: &str) -> bool {
    name == "serde_json::value::Value"
}

/// Whether this names an iterator over a slice, or an adapter of one, as passed to `collect_map`.
pub(crate) fn iterates_a_slice(name: &str) -> bool {
    let slice = family(type_name::<core::slice::Iter<'_, ()>>());
    name.split('<').find(|outer| !outer.starts_with("core::iter::")) == Some(slice)
}

/// Whether a collection is known to take any elements, and any number of them.
pub(crate) fn is_open_collection(name: &str) -> bool {
    let homes = ["alloc::vec::", "alloc::collections::", "indexmap::", "smallvec::"];
    is_unordered_set(name) || is_unordered_map(name) || homes.iter().any(|it| name.starts_with(it))
}

/// Whether the payload of an option of this name is just what its visitor makes, perhaps behind
/// pointers. Of that there is known its form, and serde's name for it or else its type's.
pub(crate) fn option_holds(option: &str, form: Form, serde_name: &str, made: &str) -> bool {
    let wrappers = [type_name::<Box<()>>(), type_name::<Rc<()>>(), type_name::<Arc<()>>()];
    let inside = |name| str::split_once(name, '<').and_then(|(_, rest)| rest.strip_suffix('>'));
    let Some(mut held) = inside(option) else { return false };
    while let Some(inner) = inside(held).filter(|_| is_one_of(held, &wrappers)) {
        held = inner;
    }
    match form {
        _ if !made.is_empty() => held == made,
        _ if !serde_name.is_empty() => family(held).rsplit("::").next() == Some(serde_name),
        Form::Product => held.starts_with(['(', '[']),
        _ => {
            !held.contains("::")
                || is_one_of(held, &[type_name::<String>(), type_name::<NonZero<u8>>()])
        }
    }
}

/// serde_json's `RawValue` asks for a newtype of this name, but writes and reads a map.
#[inline]
pub(crate) fn is_map_in_disguise(newtype: &str) -> bool {
    newtype == "$serde_json::private::RawValue"
}

/// Whether an `invalid_type` comes from serde's visitor for `&str`, `&[u8]` or `&Path`.
pub(crate) fn wants_to_borrow(found: Unexpected<'_>, expected: &str) -> bool {
    matches!(found, Unexpected::Str(_) | Unexpected::Bytes(_))
        && expected.starts_with("a borrowed ")
}

/// The derive reads `#[serde(tag, content)]` as a struct of two fields: an enum of the struct's own
/// name, and content that the enum decides. `forms` are the struct's and its fields'.
pub(crate) fn is_adjacent_tagging(forms: [Form; 3], name: &str, tag_name: &str) -> bool {
    forms == [Form::Product, Form::Enum, Form::Any] && name == tag_name
}

/// The derive writes a struct's `#[serde(tag)]` first, and as a `str`, to which a reference is two
/// words. No ordinary field is unsized.
#[inline]
pub(crate) fn may_be_struct_tag(position: u32, reference_size: usize) -> bool {
    position == 0 && reference_size == size_of::<&str>()
}

/// Whether an identifier is as the derive makes them where nothing is flattened: an enum without
/// fields, whose visitor takes an index or a name, and treats bytes as it does a string.
pub(crate) const fn is_mere_tag<T>() -> bool {
    size_of::<T>() <= 2 && !needs_drop::<T>()
}

/// The derive's identifiers are enums, so their discriminants tell aliases from other names.
/// For those it is the index that the identifier also takes.
#[cold]
pub(crate) fn identity<T>(identifier: &T) -> u64 {
    let mut number = Number(0);
    discriminant(identifier).hash(&mut number);
    number.0
}

/// Keeps what a discriminant hashes. Each identifier compiles its own call, so no more is done.
struct Number(u64);

impl Hasher for Number {
    #[inline(never)]
    fn write(&mut self, bytes: &[u8]) {
        self.0 = FixedState::default().hash_one((self.0, bytes));
    }

    fn write_isize(&mut self, discriminant: isize) {
        self.0 = discriminant as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(all(test, feature = "std"))]
mod tests;
