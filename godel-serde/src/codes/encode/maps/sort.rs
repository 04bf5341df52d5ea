//! Sorting a map's entries by their keys.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;
use core::{array, mem};

use super::Entry;
use crate::codes::keys::{HEADER, Key};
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

/// Fills `sorted` with the entries' positions in the order of their keys, and returns whether two
/// keys may be equal.
#[inline]
pub(super) fn sort(sorted: &mut Vec<u64>, entries: &[Entry], keys: &[u8], code: KeyCode) -> bool {
    let (count, mut may_repeat) = (entries.len(), false);
    if count <= FEW && sort_few(sorted, entries) {
        return false;
    }
    sorted.clear();
    if count >= MANY && u32::try_from(count).is_ok() && code != KeyCode::Word {
        return sort_many(sorted, entries, keys, code);
    }
    sorted.extend(0..count as u64);
    sorted.sort_unstable_by(|&a, &b| {
        let order = compare(keys, code, &entries[a as usize], &entries[b as usize]);
        may_repeat |= order.is_eq();
        order
    });
    may_repeat
}

/// Gives up unless the entries' `order`s all differ.
#[inline]
fn sort_few(sorted: &mut Vec<u64>, entries: &[Entry]) -> bool {
    sorted.clear();
    sorted.extend_from_slice(&[0; FEW]);
    let (places, mut taken) = (&mut sorted[..FEW], 0u32);
    for (entry, position) in entries.iter().zip(0..) {
        let rank = entries.iter().filter(|other| other.order < entry.order).count();
        (places[rank % FEW], taken) = (position, taken | 1 << rank);
    }
    sorted.truncate(entries.len());
    taken + 1 == 1 << entries.len()
}

/// A number that sorts as a key does from byte `offset` on, as far as [`SLICE`] bytes tell. Its low
/// seven bits count the bytes that are left, up to one more than those.
#[inline(always)]
fn slice(keys: &[u8], entry: &Entry, offset: usize) -> u128 {
    let key = Key::first(&keys[entry.key..]);
    let left = key.bytes.len().saturating_sub(offset).min(SLICE + 1);
    // Nothing branches on the length, so that the loads of several keys can wait together.
    let rest = keys.get(entry.key + HEADER + offset..).unwrap_or_default();
    let bytes = rest
        .first_chunk()
        .copied()
        .unwrap_or_else(|| array::from_fn(|at| rest.get(at).copied().unwrap_or(0)));
    let own = u128::from_be_bytes(bytes) & !(u128::MAX >> (8 * left));
    (u128::from(key.is_text) << (8 * SLICE) | own >> (128 - 8 * SLICE)) << 7 | left as u128
}

/// Goes by a slice of the keys at a time, since many may share a prefix.
#[inline(never)]
fn sort_many(sorted: &mut Vec<u64>, entries: &[Entry], keys: &[u8], code: KeyCode) -> bool {
    // A number's low 32 bits are its entry's position.
    let number = |position: u32, offset: usize| {
        let entry = &entries[position as usize];
        let order = match code {
            KeyCode::Integer(_) => u128::from(entry.order) << 7,
            _ => slice(keys, entry, offset),
        };
        order << 32 | u128::from(position)
    };
    let mut numbers: Vec<u128> = (0..entries.len() as u32).map(|it| number(it, 0)).collect();
    let (mut runs, mut tied, mut offset) = (Vec::new(), Vec::new(), 0);
    let mut may_repeat = false;
    runs.push(0..numbers.len());
    while !runs.is_empty() {
        for Range { mut start, end } in mem::take(&mut runs) {
            numbers[start..end].sort_unstable();
            for run in numbers[start..end].chunk_by(|a, b| a >> 32 == b >> 32) {
                if run.len() > 1 && (run[0] >> 32) as usize % 128 > SLICE {
                    runs.push(start..start + run.len());
                    tied.extend(start as u32..(start + run.len()) as u32);
                } else {
                    may_repeat |= run.len() > 1;
                }
                start += run.len();
            }
        }
        offset += SLICE;
        for at in tied.drain(..) {
            numbers[at as usize] = number(numbers[at as usize] as u32, offset);
        }
    }
    sorted.extend(numbers.iter().map(|&number| u64::from(number as u32)));
    may_repeat
}
