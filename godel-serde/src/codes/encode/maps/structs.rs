//! Structs and variants in a `Value`. They are maps whose keys are constants, so the order of a list
//! of names is worked out once in a message.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;
use core::ptr;

use godel_format::wire::BitWriter;
use hashbrown::HashTable;

use super::sorted::repeated_key;
use super::{Frame, Maps};
use crate::codes::encode::Encoder;
use crate::codes::encode::draft::{Lead, Mark, Region};
use crate::codes::keys::{Key, Memory};
use crate::codes::tag::Tag;
use crate::ground::error::{Result, Segment};
use crate::ground::limits::key_charge;
use crate::shape::{KeyCode, Op, Slot};

#[derive(Clone, Copy)]
pub(in crate::codes::encode) struct StructMap {
    region: Region,
    first_field: usize,
}

#[derive(Default)]
pub(super) struct Structs {
    /// Of the open structs, innermost last, each with where its value starts.
    fields: Vec<(&'static str, Mark)>,
    orders: HashTable<Order>,
}

/// A list of names as it came.
struct Order {
    hash: u64,
    names: Box<[&'static str]>,
    /// Stretches of the list that make it sorted; none if it is.
    runs: Box<[Range<usize>]>,
    /// Its set in the memory.
    set: usize,
    charge: u64,
}

/// It goes by addresses, so equal lists may differ, which costs only time.
#[inline]
fn hash(fields: &[(&str, Mark)]) -> u64 {
    let sum = |sum: u64, (name, _): &(&str, _)| sum.rotate_left(9) ^ name.as_ptr().addr() as u64;
    let mixed = fields.iter().fold(0, sum).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    mixed ^ mixed >> 32
}

impl Order {
    #[cold]
    fn of(fields: &[(&'static str, Mark)], memory: &mut Memory) -> Result<Self> {
        let mut sorted: Vec<usize> = (0..fields.len()).collect();
        sorted.sort_unstable_by_key(|&index| fields[index].0);
        let (mut list, mut previous) = (Vec::new(), None);
        for name in sorted.iter().map(|&index| fields[index].0) {
            if previous.replace(name) == Some(name) {
                return Err(repeated_key(Segment::name(name)));
            }
            Key { is_text: true, bytes: name.as_bytes() }.push_to(&mut list)?;
        }
        let runs = sorted.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len());
        Ok(Self {
            hash: hash(fields),
            names: fields.iter().map(|field| field.0).collect(),
            runs: runs.filter(|run| run.len() < fields.len()).collect(),
            set: memory.intern(&list, fields.len()),
            charge: key_charge(list.len(), fields.len(), false),
        })
    }

    #[inline]
    fn fits(&self, fields: &[(&str, Mark)]) -> bool {
        self.names.len() == fields.len()
            && self.names.iter().zip(fields).all(|(&own, field)| ptr::eq(own, field.0))
    }
}

impl<'s> Encoder<'s> {
    /// Opens a map in a `Value` whose keys are given by [`named_entry`](Self::named_entry).
    #[inline]
    pub(in crate::codes::encode) fn open_struct(&mut self, slot: &'s Slot) -> Result<()> {
        if slot.op != Op::Any {
            return self.open_map(slot, None);
        }
        self.is_unordered = false;
        self.tag(slot, Tag::Map)?;
        let maps = self.maps.get_or_insert_with(Maps::new);
        let (region, first_field) = (maps.draft.open(&self.writer), maps.structs.fields.len());
        maps.frames.push(Frame::Struct(StructMap { region, first_field }));
        Ok(())
    }

    /// Whether such a map is innermost, and so has taken this name as its next key.
    #[inline(always)]
    pub(in crate::codes::encode) fn takes_field(&mut self, name: &'static str) -> bool {
        let Some(maps) = &mut self.maps else { return false };
        let is_struct = matches!(maps.frames.last(), Some(Frame::Struct(_)));
        if is_struct {
            maps.structs.fields.push((name, maps.draft.mark(&self.writer)));
        }
        is_struct
    }

    #[inline]
    pub(super) fn close_struct(&mut self, map: StructMap) -> Result<()> {
        self.depth += 1;
        let maps = self.maps.get_or_insert_with(Maps::new);
        let charge = maps.put_struct(&mut self.writer, map);
        maps.structs.fields.truncate(map.first_field);
        charge.map(|charge| self.charged += charge).inspect_err(|_| self.failed = true)
    }
}

impl Maps<'_> {
    /// Returns the charge for the keys.
    #[inline(always)]
    fn put_struct(&mut self, writer: &mut BitWriter, map: StructMap) -> Result<u64> {
        let Structs { fields, orders } = &mut self.structs;
        let count = fields.len() - map.first_field;
        if count == 0 {
            self.draft.cancel();
            writer.put_bit(false);
            return Ok(0);
        }
        fields.push(("", self.draft.mark(writer)));
        let (marks, named) = (&fields[map.first_field..], &fields[map.first_field..][..count]);
        let order = match orders.find(hash(named), |order| order.fits(named)) {
            Some(order) => order,
            None => {
                let order =
                    Order::of(named, Memory::select(&mut self.draft.memories, KeyCode::Mixed))?;
                orders.insert_unique(order.hash, order, |order| order.hash).into_mut()
            }
        };
        let pieces = order.runs.iter().map(|run| marks[run.start].1..marks[run.end].1);
        self.draft.close(writer, map.region, Lead::Keys(KeyCode::Mixed, order.set), pieces);
        Ok(order.charge)
    }
}
