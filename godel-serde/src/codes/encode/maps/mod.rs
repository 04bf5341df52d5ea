//! Maps and sets: gathering the entries as serde hands them over.

mod sorted;

use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;
use core::mem;

use godel_format::wire::{BitWriter, number_to_digits};
use serde::Serialize;

use super::draft::{Draft, Mark, Region};
use super::run::{Run, wrong_length};
use super::serializer::At;
use super::{Deferred, Encoder};
use crate::codes::keys::{Key, is_last_word};
use crate::ground::error::{Error, Result, Segment};
use crate::ground::value::Tag;
use crate::shape::{Form, Int, KeyCode, Mode, Slot};

/// State that most messages never need.
#[derive(Default)]
pub(super) struct Maps<'s> {
    pub draft: Draft,
    /// Innermost last; so are their entries and keys.
    pub frames: Vec<Frame<'s>>,
    entries: Vec<Entry>,
    keys: Vec<u8>,
    /// A buffer to reuse.
    spare: Vec<u8>,
    /// The value of a final map's last possible key.
    last_value: Option<BitWriter>,
}

/// An open compound whose state does not fit in the serializer.
pub(super) enum Frame<'s> {
    Sorted(SortedMap<'s>),
    /// A map that keeps its order; `value` is due while `in_entry`.
    Pairs {
        run: Run<'s>,
        value: &'s Slot,
        in_entry: bool,
    },
    /// A tuple or struct that goes out as a sequence.
    Elements(Run<'s>),
    /// A map that can only be empty.
    Empty,
}

#[derive(Clone, Copy)]
pub(super) struct SortedMap<'s> {
    slot: &'s Slot,
    key: &'s Slot,
    value: &'s Slot,
    code: KeyCode,
    region: Region,
    first_entry: usize,
    first_key: usize,
    announced: Option<usize>,
    in_entry: bool,
}

#[derive(Clone, Copy)]
struct Entry {
    /// An integer key's rank, or another key's prefix.
    order: u64,
    /// Where it is in `Maps::keys`.
    key: usize,
    /// Its value in the draft.
    start: Mark,
    end: Mark,
}

#[cold]
fn out_of_turn() -> Error {
    Error::mismatch("`Serialize` must write each key of a map and then its value")
}

impl Maps<'_> {
    #[cold]
    #[inline(never)]
    pub fn new() -> Box<Self> {
        Box::default()
    }

    #[inline]
    fn key_of(&self, entry: &Entry) -> Key<'_> {
        Key::first(&self.keys[entry.key..])
    }

    fn segment(&self, code: KeyCode, index: usize, entry: &Entry) -> Segment {
        match code {
            KeyCode::Integer(int) => {
                Segment::Index(int.value(u128::from(entry.order) + int.least()))
            }
            _ if self.key_of(entry).is_text => Segment::Key(self.key_of(entry).text().into()),
            _ => Segment::Key(format!("entry {index}")),
        }
    }

    #[inline(always)]
    fn push_entry(&mut self, writer: &BitWriter, order: u64) {
        let start = self.draft.mark(writer);
        self.entries.push(Entry { order, key: self.keys.len(), start, end: start });
    }

    #[inline(always)]
    fn push_key(&mut self, writer: &BitWriter, key: Key<'_>, code: KeyCode) -> Result<()> {
        self.push_entry(writer, key.prefix(code));
        key.push_to(&mut self.keys)
    }
}

impl<'s> Encoder<'s> {
    #[inline(always)]
    pub(super) fn maps(&mut self) -> &mut Maps<'s> {
        self.maps.get_or_insert_with(Maps::new)
    }

    pub(super) fn open_map(&mut self, slot: &'s Slot, announced: Option<usize>) -> Result<()> {
        let (key, value, code) = match slot.form {
            Form::Any => (Slot::any(Mode::Key), Slot::any(Mode::Delimited), KeyCode::Mixed),
            Form::Map | Form::Set => {
                let key = slot.child(self.slots, 0);
                let value = slot.children(self.slots).get(1).unwrap_or(key);
                (key, value, self.shape.key_code(key))
            }
            Form::Pairs => {
                let (key, value) = (slot.child(self.slots, 0), slot.child(self.slots, 1));
                let run = self.open_elements(slot, key, announced.map(|len| len as u64))?;
                self.maps().frames.push(Frame::Pairs { run, value, in_entry: false });
                return Ok(());
            }
            _ => return Err(self.unexpected(slot, Form::Map)),
        };
        if !self.enter_collection(slot, Tag::Map)? {
            self.maps().frames.push(Frame::Empty);
            return Ok(());
        }
        let maps = self.maps.get_or_insert_with(Maps::new);
        let (first_entry, first_key) = (maps.entries.len(), maps.keys.len());
        let region = maps.draft.open(&self.writer);
        let in_entry = false;
        let map = SortedMap {
            slot,
            key,
            value,
            code,
            region,
            first_entry,
            first_key,
            announced,
            in_entry,
        };
        maps.frames.push(Frame::Sorted(map));
        Ok(())
    }

    /// Takes the key of the innermost map's next entry.
    #[inline(always)]
    pub(super) fn key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<()> {
        let (slot, code) = self.key_slot()?;
        if !matches!(code, KeyCode::Word | KeyCode::Message) {
            match key.serialize(At { encoder: self, slot }) {
                Err(_) if code == KeyCode::Mixed => {}
                written => return written,
            }
        }
        self.key_apart(slot, code, &mut |at| key.serialize(at))
    }

    #[inline(always)]
    fn key_slot(&mut self) -> Result<(&'s Slot, KeyCode)> {
        match self.maps().frames.last_mut() {
            Some(Frame::Sorted(map)) if !map.in_entry => {
                map.in_entry = map.slot.form != Form::Set;
                Ok((map.key, map.code))
            }
            // A key in order is written on the spot, as text is.
            _ => Ok((self.ordered_key_slot()?, KeyCode::Text)),
        }
    }

    #[inline(never)]
    fn ordered_key_slot(&mut self) -> Result<&'s Slot> {
        match self.maps().frames.last_mut() {
            Some(Frame::Pairs { in_entry: in_entry @ false, .. }) => *in_entry = true,
            Some(Frame::Empty) => return Err(self.must_be_empty()),
            _ => return Err(out_of_turn()),
        }
        self.frame_element()
    }

    #[inline(never)]
    fn key_apart(&mut self, place: &'s Slot, code: KeyCode, key: Deferred<'_>) -> Result<()> {
        self.note_position(place);
        let slot = if code == KeyCode::Mixed { Slot::any(Mode::OtherKey) } else { place };
        let mut buffer = mem::take(&mut self.maps().spare);
        buffer.clear();
        let mut writer = self.apart(slot, buffer, key)?;
        self.charged += writer.position();
        if code == KeyCode::Word {
            writer.put_bit(true);
        }
        let mut bytes = writer.into_bytes();
        if code != KeyCode::Word {
            number_to_digits(&mut bytes, 0);
        }
        let maps = self.maps.get_or_insert_with(Maps::new);
        let pushed = maps.push_key(&self.writer, Key { is_text: false, bytes: &bytes }, code);
        maps.spare = bytes;
        pushed
    }

    #[inline]
    pub(super) fn integer_key(&mut self, rank: u64) {
        self.maps.get_or_insert_with(Maps::new).push_entry(&self.writer, rank);
    }

    #[inline(always)]
    pub(super) fn text_key(&mut self, text: &str) -> Result<()> {
        let key = Key { is_text: true, bytes: text.as_bytes() };
        self.maps.get_or_insert_with(Maps::new).push_key(&self.writer, key, KeyCode::Text)
    }

    /// Takes a field's or variant's name as a key, and returns the slot of its value.
    pub(super) fn named_entry(&mut self, name: &'static str) -> Result<&'s Slot> {
        match self.maps().frames.last() {
            Some(&Frame::Sorted(SortedMap { code: KeyCode::Mixed, value, .. })) => {
                self.text_key(name).map(|()| value)
            }
            Some(Frame::Elements(_)) => self.frame_element(),
            _ => {
                self.key(name)?;
                self.value_slot()?.ok_or_else(out_of_turn)
            }
        }
    }

    /// The slot of the value that is due, or `None` if it must be written by `last_value`.
    #[inline]
    pub(super) fn value_slot(&mut self) -> Result<Option<&'s Slot>> {
        let maps = self.maps();
        match maps.frames.last_mut() {
            Some(Frame::Sorted(map)) if map.in_entry => {
                map.in_entry = false;
                let (value, code, is_final) = (map.value, map.code, map.slot.is_final());
                Ok((!is_final || !maps.ends_with_last_key(code)).then_some(value))
            }
            Some(Frame::Pairs { value, in_entry: in_entry @ true, .. }) => {
                *in_entry = false;
                Ok(Some(value))
            }
            _ => Err(out_of_turn()),
        }
    }

    /// No entry can follow the last possible key, so in a final map its value is final.
    #[cold]
    pub(super) fn last_value(&mut self, value: Deferred<'_>) -> Result<()> {
        let Some(&Frame::Sorted(map)) = self.maps().frames.last() else {
            return Err(out_of_turn());
        };
        let written = self.apart(map.slot.child(self.slots, 2), Vec::new(), value)?;
        self.maps().last_value = Some(written);
        Ok(())
    }

    /// How many maps are open, to name an entry later by `entry_segment`.
    #[inline]
    pub(super) fn frame_count(&mut self) -> usize {
        self.maps().frames.len()
    }

    /// Names the latest entry of the map that was innermost when `frames` were open.
    #[cold]
    pub(super) fn fail_in_entry(&mut self, error: Error, frames: usize) -> Error {
        let maps = self.maps();
        let inner = maps.frames.iter().skip(frames).find_map(|frame| match frame {
            Frame::Sorted(inner) => Some(inner.first_entry),
            _ => None,
        });
        let end = inner.unwrap_or(maps.entries.len());
        let segment = match maps.frames.get(frames.wrapping_sub(1)) {
            Some(Frame::Sorted(map)) if map.first_entry < end => {
                maps.segment(map.code, end - 1 - map.first_entry, &maps.entries[end - 1])
            }
            Some(Frame::Pairs { run, .. }) => Segment::Index(i128::from(run.count()) - 1),
            _ => Segment::Index(0),
        };
        self.fail_inside(error, segment)
    }

    pub(super) fn frame_element(&mut self) -> Result<&'s Slot> {
        if let Some(Frame::Elements(run) | Frame::Pairs { run, .. }) = self.maps().frames.last_mut()
            && run.left > 0
        {
            run.left -= 1;
            return Ok(run.element);
        }
        let mut frame = self.maps().frames.pop().ok_or_else(out_of_turn)?;
        let (Frame::Elements(run) | Frame::Pairs { run, .. }) = &mut frame else {
            return Err(out_of_turn());
        };
        let granted = self.grant(run).map(|()| run.left -= 1).map(|()| run.element);
        self.maps().frames.push(frame);
        granted
    }

    pub(super) fn close_frame(&mut self) -> Result<()> {
        self.check_not_failed()?;
        match self.maps().frames.pop() {
            Some(Frame::Sorted(map)) if !map.in_entry => {
                let count = self.maps().entries.len() - map.first_entry;
                if let Some(announced) = map.announced.filter(|&announced| announced != count) {
                    return Err(wrong_length(announced as u64));
                }
                self.depth += u32::from(map.slot.recursive || map.slot.form == Form::Any);
                let maps = self.maps.get_or_insert_with(Maps::new);
                let charge = maps.close_sorted(&mut self.writer, &map);
                maps.entries.truncate(map.first_entry);
                maps.keys.truncate(map.first_key);
                charge.map(|charge| self.charged += charge).inspect_err(|_| self.failed = true)
            }
            Some(Frame::Elements(mut run) | Frame::Pairs { mut run, in_entry: false, .. }) => {
                self.close_run(&mut run)
            }
            Some(Frame::Empty) => Ok(()),
            _ => Err(out_of_turn()),
        }
    }
}

impl Maps<'_> {
    fn ends_with_last_key(&self, code: KeyCode) -> bool {
        let Some(entry) = self.entries.last() else { return false };
        match code {
            KeyCode::Integer(int) => u128::from(entry.order) == Int::max_rank(int),
            KeyCode::Word => is_last_word(self.key_of(entry)),
            _ => false,
        }
    }
}
