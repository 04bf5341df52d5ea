//! Maps and sets: gathering the entries as serde hands them over.

#[cfg(feature = "pack")]
mod order;
mod sort;
mod sorted;
mod structs;

use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;
use core::mem;

use godel_format::wire::{BitWriter, number_to_digits};

use self::structs::{StructMap, Structs};
use super::draft::{Draft, Mark, Region};
use super::leaves::Text;
use super::sequences::{Sequence, wrong_length};
use super::{Encoder, Event, Head, Writable};
use crate::codes::keys::{Key, is_last_word};
use crate::codes::tag::Tag;
use crate::ground::error::{Error, Result, Segment};
use crate::shape::{Form, Int, KeyCode, Mode, Slot};

/// State that most messages never need.
#[derive(Default)]
pub(super) struct Maps<'s> {
    pub draft: Draft,
    /// Innermost last; so are their entries and keys.
    pub frames: Vec<Frame<'s>>,
    entries: Vec<Entry>,
    keys: Vec<u8>,
    /// The positions of a map's entries, by their keys, while it is closed.
    sorted: Vec<u64>,
    structs: Structs,
    /// A buffer to reuse.
    spare: Vec<u8>,
    /// The messages of the open hash sets' members.
    pub members: Vec<Vec<u8>>,
    /// The value of a final map's last possible key.
    last_value: Option<BitWriter>,
}

/// An open compound whose state does not fit in the serializer.
pub(super) enum Frame<'s> {
    Sorted(SortedMap<'s>),
    Struct(StructMap),
    /// A map that keeps its order; `value` is due while `in_entry`.
    Pairs {
        sequence: Sequence<'s>,
        value: &'s Slot,
        in_entry: bool,
    },
    /// A tuple or struct that goes out as a sequence.
    Elements(Sequence<'s>),
    /// A map that can only be empty.
    Empty,
    /// What the option around the next frame took.
    Levels(u8),
    /// A product in such an option, or at the end of the stack.
    Fields(&'s [Slot]),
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
    /// Its value in the draft, which ends where the next entry's starts.
    start: Mark,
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
        self.entries.push(Entry { order, key: self.keys.len(), start });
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

    /// Returns how many frames are then open, by which an entry can be named later.
    pub fn open_entries(
        &mut self,
        slot: &'s Slot,
        announced: Option<usize>,
        collection: &'static str,
    ) -> Result<usize> {
        if self.has_sink() {
            return self.tell(Event::Open(Head::Map(collection))).map(|()| 0);
        }
        self.open_map(slot, announced).map(|()| self.maps().frames.len())
    }

    #[inline]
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
                let sequence = self.open_elements(slot, key, announced.map(|len| len as u64))?;
                self.maps().frames.push(Frame::Pairs { sequence, value, in_entry: false });
                return Ok(());
            }
            _ if self.is_wrapped(slot) => return self.open_wrapped_map(slot, announced),
            _ => return Err(self.unexpected(slot, Form::Map)),
        };
        self.is_unordered = false;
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
    #[inline(never)]
    pub fn key(&mut self, key: &dyn Writable) -> Result<()> {
        if self.has_sink() {
            return self.tell_part(key);
        }
        if let Some(slot) = self.quick_key() {
            return key.write(self, slot).or_else(|error| self.key_again(error, slot, key));
        }
        match self.maps().frames.last_mut() {
            Some(Frame::Sorted(map)) if !map.in_entry => {
                map.in_entry = map.slot.form != Form::Set;
                let (slot, code) = (map.key, map.code);
                self.key_apart(slot, code, key)
            }
            _ => self.ordered_key_slot().and_then(|slot| self.part(slot, key)),
        }
    }

    /// The slots of each key and value of the map that was just opened, if they can be written
    /// there with no more ado. An error of a key still goes to `key_again`.
    #[inline]
    pub fn quick_entries(&self) -> Option<(&'s Slot, &'s Slot)> {
        let Frame::Sorted(map) = self.maps.as_ref()?.frames.last()? else { return None };
        let may_end = map.slot.is_final() && matches!(map.code, KeyCode::Integer(_));
        (map.key.mode == Mode::Key
            && map.slot.form != Form::Set
            && !may_end
            && !self.stack.is_low())
        .then_some((map.key, map.value))
    }

    /// The slot of the key that is due, if it is an integer or may be a string.
    #[inline]
    fn quick_key(&mut self) -> Option<&'s Slot> {
        match self.maps.as_mut()?.frames.last_mut()? {
            Frame::Sorted(map) if !map.in_entry && map.key.mode == Mode::Key => {
                map.in_entry = map.slot.form != Form::Set;
                Some(map.key)
            }
            _ => None,
        }
    }

    /// Follows a quick key's error: in a `Value` that means that the key is no string.
    #[inline(never)]
    pub fn key_again(&mut self, error: Error, slot: &'s Slot, key: &dyn Writable) -> Result<()> {
        if slot.form == Form::Any { self.key_apart(slot, KeyCode::Mixed, key) } else { Err(error) }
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
    fn key_apart(&mut self, place: &'s Slot, code: KeyCode, key: &dyn Writable) -> Result<()> {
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

    #[inline(never)]
    pub(super) fn integer_key(&mut self, rank: u64) -> Result<()> {
        self.maps.get_or_insert_with(Maps::new).push_entry(&self.writer, rank);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn text_key(&mut self, text: &str) -> Result<()> {
        let key = Key { is_text: true, bytes: text.as_bytes() };
        self.maps.get_or_insert_with(Maps::new).push_key(&self.writer, key, KeyCode::Text)
    }

    /// Takes a field's or variant's name as a key, and returns the slot of its value.
    pub(super) fn named_entry(&mut self, name: &'static str) -> Result<&'s Slot> {
        if self.takes_field(name) {
            return Ok(Slot::any(Mode::Delimited));
        }
        match self.maps().frames.last() {
            Some(&Frame::Sorted(SortedMap { code: KeyCode::Mixed, value, .. })) => {
                self.text_key(name).map(|()| value)
            }
            Some(Frame::Elements(_)) => self.frame_element(),
            _ => {
                self.key(&Text(name))?;
                self.value_slot()?.ok_or_else(out_of_turn)
            }
        }
    }

    /// The slot of the value that is due, if it may be written there with no more ado.
    #[inline]
    pub fn quick_value(&mut self) -> Option<&'s Slot> {
        match self.maps.as_mut()?.frames.last_mut()? {
            Frame::Sorted(map) if map.in_entry && !map.slot.is_final() && !self.stack.is_low() => {
                map.in_entry = false;
                Some(map.value)
            }
            _ => None,
        }
    }

    /// Writes the value that is due.
    #[inline(never)]
    pub fn value(&mut self, value: &dyn Writable, frames: usize) -> Result<()> {
        let written = match self.quick_value() {
            Some(slot) => value.write(self, slot),
            None if self.has_sink() => self.tell_part(value),
            None => self.value_slot().and_then(|slot| match slot {
                Some(slot) => self.part(slot, value),
                None => self.last_value(value),
            }),
        };
        written.map_err(|error| self.fail_in_entry(error, frames))
    }

    /// The slot of the value that is due, or `None` if it must be written by `last_value`.
    #[inline]
    fn value_slot(&mut self) -> Result<Option<&'s Slot>> {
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
    fn last_value(&mut self, value: &dyn Writable) -> Result<()> {
        let Some(&Frame::Sorted(map)) = self.maps().frames.last() else {
            return Err(out_of_turn());
        };
        let written = self.apart(map.slot.child(self.slots, 2), Vec::new(), value)?;
        self.maps().last_value = Some(written);
        Ok(())
    }

    /// Names the latest entry of the map that was innermost when `frames` were open.
    #[cold]
    pub fn fail_in_entry(&mut self, error: Error, frames: usize) -> Error {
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
            Some(Frame::Pairs { sequence, .. }) => Segment::Index(i128::from(sequence.count()) - 1),
            _ => Segment::Index(0),
        };
        self.fail_inside(error, segment)
    }

    pub(super) fn frame_element(&mut self) -> Result<&'s Slot> {
        if let Some(Frame::Elements(sequence) | Frame::Pairs { sequence, .. }) =
            self.maps().frames.last_mut()
            && sequence.left > 0
        {
            sequence.left -= 1;
            return Ok(sequence.element);
        }
        let mut frame = self.maps().frames.pop().ok_or_else(out_of_turn)?;
        let (Frame::Elements(sequence) | Frame::Pairs { sequence, .. }) = &mut frame else {
            return Err(out_of_turn());
        };
        let granted = self.next_element(sequence);
        self.maps().frames.push(frame);
        granted
    }

    pub fn close_frame(&mut self) -> Result<()> {
        if self.has_sink() {
            return self.tell(Event::Close);
        }
        self.check_not_failed()?;
        self.close_own_frame().map(|()| self.close_options())
    }

    #[inline(always)]
    fn close_own_frame(&mut self) -> Result<()> {
        let frames = &mut self.maps().frames;
        if let Some(&Frame::Struct(map)) = frames.last() {
            frames.pop();
            return self.close_struct(map);
        }
        match frames.pop() {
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
            Some(
                Frame::Elements(mut sequence) | Frame::Pairs { mut sequence, in_entry: false, .. },
            ) => self.close_sequence(&mut sequence),
            Some(Frame::Fields(rest)) => self.close_fields(rest),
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
