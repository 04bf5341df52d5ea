//! Telling fields and variants from their aliases: serde lists both alike.

use alloc::vec;
use alloc::vec::Vec;

use super::script::Identifier;

/// `identify` gives equal numbers for keys that mean the same, and `None` for a refused key.
/// Returns the names of each item, and whether index `n` means item `n`.
pub(super) fn group(
    names: &[&'static str],
    mut identify: impl FnMut(Identifier) -> Option<u64>,
) -> (Vec<Vec<&'static str>>, bool) {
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
    let takes_indexes = (items.iter().zip(0..)).all(|(&(identity, _), index)| {
        identify(Identifier::Index(index))
            .is_some_and(|found| identity.is_none_or(|named| named == found))
    });
    (items.into_iter().map(|(_, names)| names).collect(), takes_indexes)
}
