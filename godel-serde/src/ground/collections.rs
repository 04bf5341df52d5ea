//! Which collections have no order. serde's calls do not say, so they are known by their names.

use alloc::collections::{BTreeMap, BTreeSet};
use core::any::type_name;

/// Whether `name` is an instance of the generic type that `instance` names.
fn same_type(name: &str, instance: &str) -> bool {
    name.split('<').next() == instance.split('<').next()
}

#[cfg(feature = "std")]
fn std_hash_names() -> [&'static str; 2] {
    use std::collections::{HashMap, HashSet};
    [type_name::<HashMap<(), ()>>(), type_name::<HashSet<()>>()]
}

/// Another crate of the program may have linked `std`.
#[cfg(not(feature = "std"))]
fn std_hash_names() -> [&'static str; 2] {
    ["std::collections::hash::map::HashMap", "std::collections::hash::set::HashSet"]
}

fn is_hash_set(name: &str) -> bool {
    same_type(name, std_hash_names()[1]) || same_type(name, type_name::<hashbrown::HashSet<()>>())
}

pub(crate) fn is_unordered_set(name: &str) -> bool {
    is_hash_set(name) || same_type(name, type_name::<BTreeSet<()>>())
}

pub(crate) fn is_unordered_map(name: &str) -> bool {
    [
        std_hash_names()[0],
        type_name::<hashbrown::HashMap<(), ()>>(),
        type_name::<BTreeMap<(), ()>>(),
    ]
    .iter()
    .any(|map| same_type(name, map))
}

/// Whether `I` is what a hash set passes to `collect_seq`.
#[inline(always)]
pub(crate) fn is_hash_set_reference<I>() -> bool {
    // The compiler rules out vectors and slices by these first letters.
    let name = type_name::<I>();
    (name.starts_with("&std") || name.starts_with("&hashbrown")) && is_hash_set(&name[1..])
}
