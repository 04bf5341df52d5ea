//! Sorting a map's entries by their keys.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;

use godel_format::wire::leading_word;

use super::Entry;
use crate::codes::keys::Key;
use crate::shape::KeyCode;

/// Up to this many entries are sorted by counting, in which no branch depends on the keys.
const FEW: usize = 16;

/// From this many on, numbers that stand for the entries are sorted in their place.
const MANY: usize = 256;

/// The bytes of a key that such a number holds.
const SLICE: usize = 11;

#[inline]
pub(super) fn compare(keys: &[u8], code: KeyCode, a: &Entry, b: &Entry) -> Ordering {
    a.order.cmp(&b.order).then_with(|| match code {
        KeyCode::Integer(_) => Ordering::Equal,
        _ => Key::first(&keys[a.key..]).compare(Key::first(&keys[b.key..]), code),
    })
}

/// Sorts the entries from `first` on, and returns whether two keys may be equal.
#[inline]
pub(super) fn sort(entries: &mut Vec<Entry>, first: usize, keys: &[u8], code: KeyCode) -> bool {
    let (count, mut may_repeat) = (entries.len() - first, false);
    if count <= FEW && sort_few(entries, first) {
        return false;
    }
    let mut by_keys = |a: &Entry, b: &Entry| {
        let order = compare(keys, code, a, b);
        may_repeat |= order.is_eq();
        order
    };
    match count >= MANY && u32::try_from(count).is_ok() && code != KeyCode::Word {
        true => sort_many(&mut entries[first..], keys, code, &mut by_keys),
        false => entries[first..].sort_unstable_by(by_keys),
    }
    may_repeat
}

/// Gives up unless the entries' `order`s all differ.
#[inline]
fn sort_few(entries: &mut Vec<Entry>, first: usize) -> bool {
    let (count, mut ranks, mut taken) = (entries.len() - first, [0; FEW], 0u32);
    for (rank, entry) in ranks.iter_mut().zip(&entries[first..]) {
        *rank = entries[first..].iter().filter(|other| other.order < entry.order).count();
        taken |= 1 << *rank;
    }
    if taken + 1 != 1 << count {
        return false;
    }
    entries.extend_from_within(first..);
    let (sorted, unsorted) = entries[first..].split_at_mut(count);
    unsorted.iter().zip(ranks).for_each(|(entry, rank)| sorted[rank] = *entry);
    entries.truncate(first + count);
    true
}

/// Goes by a slice of the keys at a time, since many may share a prefix.
#[inline(never)]
fn sort_many(
    entries: &mut [Entry],
    keys: &[u8],
    code: KeyCode,
    by_keys: &mut dyn FnMut(&Entry, &Entry) -> Ordering,
) {
    // A number's low 32 bits are its entry's index.
    let entry = |number: u128| &entries[number as u32 as usize];
    let rest = |number: u128, offset: usize| match code {
        KeyCode::Integer(_) => &[][..],
        _ => Key::first(&keys[entry(number).key..]).bytes.get(offset..).unwrap_or_default(),
    };
    let slice = |number: u128, offset: usize| match (code, rest(number, offset)) {
        (KeyCode::Integer(_), _) => u128::from(entry(number).order),
        (_, bytes) => {
            let word =
                |at| u128::from(leading_word(bytes.get(at..).unwrap_or_default()).swap_bytes());
            let is_text = u128::from(entry(number).order >> 63);
            is_text << (8 * SLICE) | (word(0) << 64 | word(8)) >> (128 - 8 * SLICE)
        }
    };
    let mut numbers: Vec<u128> = (0..entries.len() as u128).collect();
    let mut due = vec![(0, entries.len(), 0)];
    while let Some((mut start, count, offset)) = due.pop() {
        let run = &mut numbers[start..][..count];
        run.iter_mut().for_each(|it| *it = slice(*it, offset) << 32 | u128::from(*it as u32));
        run.sort_unstable();
        for tied in run.chunk_by_mut(|a, b| a >> 32 == b >> 32) {
            if tied.len() > 2 && tied.iter().any(|&it| rest(it, offset).len() > SLICE) {
                due.push((start, tied.len(), offset + SLICE));
            } else {
                tied.sort_unstable_by(|&a, &b| by_keys(entry(a), entry(b)));
            }
            start += tied.len();
        }
    }
    let sorted: Vec<Entry> = numbers.iter().map(|&number| *entry(number)).collect();
    entries.copy_from_slice(&sorted);
}
