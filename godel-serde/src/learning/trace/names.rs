//! Telling fields and variants from their aliases: serde lists both alike.

use alloc::vec;
use alloc::vec::Vec;

use super::script::Identifier;

pub(super) struct Items(Vec<(Option<u64>, Vec<&'static str>)>);

/// `identify` gives equal numbers for keys that mean the same, and `None` for a refused key.
/// Returns each item's identity and names.
pub(super) fn group(
    names: &[&'static str],
    mut identify: impl FnMut(Identifier) -> Option<u64>,
) -> Items {
    let identities: Vec<_> = names.iter().map(|&name| identify(Identifier::Name(name))).collect();
    let all_alike = identities.windows(2).all(|pair| pair[0] == pair[1]);
    // An identifier that is no enum looks the same for every key. One item's aliases do too, but
    // then index 0 is that item and index 1 is not.
    let is_one_item = all_alike
        && identities.first().is_some_and(|&only| {
            only.is_some()
                && identify(Identifier::Index(0)) == only
                && identify(Identifier::Index(1)) != only
        });
    let mut items: Vec<(Option<u64>, Vec<&str>)> = Vec::new();
    for (&name, identity) in names.iter().zip(identities) {
        match items.last_mut() {
            Some((last, aliases)) if *last == identity && (is_one_item || !all_alike) => {
                aliases.push(name)
            }
            _ => items.push((identity, vec![name])),
        }
    }
    Items(items)
}

impl Items {
    /// Whether index `n` means item `n`.
    pub fn take_indexes(&self, identify: impl Fn(Identifier) -> Option<u64>) -> bool {
        self.0.iter().zip(0..).all(|(&(identity, _), index)| {
            let found = identify(Identifier::Index(index));
            found.is_some_and(|found| identity.is_none_or(|named| named == found))
        })
    }

    pub fn into_names(self) -> Vec<Vec<&'static str>> {
        self.0.into_iter().map(|(_, names)| names).collect()
    }
}
