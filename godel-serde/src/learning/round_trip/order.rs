//! A value came back with a sequence or a map in another order. Does that matter to it?
//!
//! It does if another type of collection came back, or if the type keeps a key that it is given
//! twice, as a list of pairs does, or is plainly a list. Hash collections, heaps and `IndexMap` show neither sign.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::RoundTrip;
use super::repeats::Repeats;
use crate::codes::decode::{Decoder, Receiver};
use crate::codes::encode::{Head, Writable};
use crate::ground::assumptions::{iterates_a_slice, unordered_family};
use crate::ground::error::{Error, Result};
use crate::learning::digest::{Collection, Digester, Ended, observe};
use crate::learning::trace::surviving_panics;
use crate::shape::Tree;

/// The most times that a value is built with repeated keys.
const MOST_PROBES: usize = 32;

/// The size of a map, and a key that has moved in it: its text, if it is a string.
type Moved = (usize, Option<String>);

/// Keys that moved in a map which may have kept the order of the message. There are two, in case a
/// struct has a field that is named like one.
fn suspects_in(written: &Collection, read: &Collection) -> Vec<Moved> {
    let Head::Map(name) = written.head else { return Vec::new() };
    let pairs = written.keys.iter().zip(&read.keys);
    let moved = pairs.filter(|(before, after)| before != after).map(|(_, after)| &after.1);
    let is_suspect = unordered_family(name).is_none() && moved.clone().flatten().is_sorted();
    moved.take(if is_suspect { 2 } else { 0 }).map(|key| (read.keys.len(), key.clone())).collect()
}

/// The keys that follow themselves in a map.
fn repeated_keys(part: &Ended<'_>) -> impl Iterator<Item = u64> {
    let keys = part.collection.map_or(&[][..], |collection| &collection.keys);
    keys.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| pair[0].0)
}

impl RoundTrip<'_> {
    pub(super) fn check_order(&self, written: &dyn Writable, read: &dyn Writable) -> Result<()> {
        // How many more collections of each content and order were written than came back.
        let mut lost = BTreeMap::<_, usize>::new();
        observe(written, &mut |part| {
            part.collection.inspect(|it| *lost.entry((part.content, it.order)).or_default() += 1);
            Ok(())
        })?;
        let (mut came_back, mut own_repeats) = (BTreeMap::new(), BTreeSet::new());
        observe(read, &mut |part| {
            own_repeats.extend(repeated_keys(&part));
            let Some(collection) = part.collection else { return Ok(()) };
            if let Some(count @ 1..) = lost.get_mut(&(part.content, collection.order)) {
                *count -= 1;
                return Ok(());
            }
            let alike: &mut Vec<Collection> = came_back.entry(part.content).or_default();
            if alike.iter().all(|other| other.head != collection.head) {
                alike.push(collection.clone());
            }
            Ok(())
        })?;
        // serde_json's `Value` drops a repeated key before the type can keep it.
        let hides_repeats =
            self.shape.graph.nodes.iter().any(|node| node.is_json && !node.faithful);
        // Gives the moved keys that should be tried twice.
        let examine = |part: Ended<'_>, guilty: &BTreeSet<u64>| {
            let moved = part.collection.filter(|it| lost.get(&(part.content, it.order)) > Some(&0));
            let Some((before, alike)) = moved.zip(came_back.get(&part.content)) else {
                return Ok(Vec::new());
            };
            let Some(after) = alike.iter().find(|after| after.head == before.head) else {
                return Err(Error::mismatch(
                    "this would be read back as another kind of collection, in another order, as \
                     when an earlier variant of an untagged enum accepts it too; give the enum \
                     serde's default form",
                ));
            };
            let is_list =
                matches!(before.head, Head::Map(name) if hides_repeats && iterates_a_slice(name));
            if is_list || before.keys.iter().any(|key| guilty.contains(&key.0)) {
                let has_text_keys = before.keys.iter().all(|key| key.1.is_some());
                return Err(Error::mismatch(format_args!(
                    "this list is written as a map, which a self-describing position sorts, so it \
                     would be read back in another order; write it as a sequence of pairs{}",
                    if has_text_keys { ", or sort it" } else { "" }
                )));
            }
            Ok(suspects_in(before, after))
        };
        let mut suspects = BTreeSet::new();
        observe(written, &mut |part| {
            examine(part, &BTreeSet::new()).map(|key| suspects.extend(key))
        })?;
        let suspects: Vec<_> = suspects.into_iter().collect();
        if suspects.is_empty() {
            return Ok(());
        }
        let guilty = &self.keys_that_repeat(&suspects) - &own_repeats;
        if guilty.is_empty() {
            Ok(())
        } else {
            observe(written, &mut |part| examine(part, &guilty).map(drop))
        }
    }

    /// Builds the value with these keys given twice, and sees which of them it keeps twice.
    fn keys_that_repeat(&self, suspects: &[Moved]) -> BTreeSet<u64> {
        let (shape, mut kept) = (self.shape, BTreeSet::new());
        let tree = self.with_reader(|bounds, reader| {
            Tree::read(&mut Decoder::of_message(shape, bounds, reader), shape.root())
        });
        let mut batches = vec![suspects];
        for _ in 0..MOST_PROBES {
            let (Ok(tree), Some(batch)) = (&tree, batches.pop()) else { break };
            let repeats = Repeats(batch.iter().map(|(len, key)| (*len, key.as_deref())).collect());
            let observer = &mut |part: Ended<'_>| {
                kept.extend(repeated_keys(&part));
                Ok(())
            };
            let shown = surviving_panics(|| {
                let serve = &|value: &_, call: &_, receiver: &mut dyn Receiver<'_>| {
                    repeats.serve(value, call, receiver)
                };
                (self.impls.show)(&shape.graph, tree, serve, &mut Digester::observing(observer))
            });
            // A struct or a strict map has refused one of the keys, which hides the others.
            if !matches!(shown, Some(Ok(()))) && batch.len() > 1 {
                batches.extend(<[_; 2]>::from(batch.split_at(batch.len() / 2)));
            }
        }
        kept
    }
}
