//! Sequences: granting elements a block at a time, so that most need no bookkeeping.

use godel_format::wire::{Blocks, short_len_word};

use super::draft::Region;
use super::{Encoder, Event, Head, Writable};
use crate::codes::tag::Tag;
use crate::ground::assumptions::is_hash_set_reference;
use crate::ground::error::{Error, Result};
use crate::ground::limits::SILENT_ELEMENT_CHARGE;
use crate::shape::{Form, Mode, Op, Slot};

/// A sequence on its way out.
pub(crate) struct Sequence<'s> {
    /// The slot of the next element.
    pub element: &'s Slot,
    /// Elements that may be written before the next `grant`.
    pub left: u64,
    granted: u64,
    announced: Option<u64>,
    levels: u8,
    code: Code<'s>,
}

enum Code<'s> {
    Blocks {
        blocks: Blocks,
        last: bool,
    },
    /// Of unknown length: each block's count is put before it afterwards.
    LateBlocks {
        blocks: Blocks,
        region: Region,
    },
    FinalFixed {
        start: u64,
        width: u64,
    },
    /// `kept` counts the elements up to the last whose word is not all zeros.
    FinalVaried {
        start: u64,
        element_start: u64,
        kept: u64,
    },
    /// Elements that take no bits: the number is the length.
    FinalCount,
    Empty,
    /// The members are the keys of an open map.
    Set,
    /// A hash set in a `Value`, whose members are sorted at the end.
    Gathered,
    Sink,
    /// A sequence that stands in for an array or a tuple.
    Product(&'s [Slot]),
}

impl<'s> Sequence<'s> {
    /// How many elements were begun.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn count(&self) -> u64 {
        self.granted - self.left
    }

    #[inline(always)]
    fn new(element: &'s Slot, announced: Option<u64>, code: Code<'s>) -> Self {
        Self { element, left: 0, granted: 0, announced, levels: 0, code }
    }

    #[inline(always)]
    fn allow(&mut self, count: u64) {
        self.left = count;
        self.granted += count;
    }
}

#[cold]
pub(super) fn wrong_length(announced: u64) -> Error {
    Error::mismatch(format_args!(
        "`Serialize` announced {announced} elements and wrote another number; announce the true \
         length, or none"
    ))
}

impl<'s> Encoder<'s> {
    /// Writes the length of a sequence that needs no `Sequence`, and returns its element's slot. Unless
    /// the slot is an `Op::Seq`, that takes a level.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open_short(
        &mut self,
        slot: &'s Slot,
        len: Option<usize>,
        collection: &str,
    ) -> Option<&'s Slot> {
        let (word, width) = short_len_word(len? as u64)?;
        if slot.op == Op::Seq && self.writer.try_put(word, width) {
            return Some(slot.child(self.slots, 0));
        }
        if self.stack.is_low()
            || self.is_unordered
            || (slot.op == Op::Any && is_hash_set_reference(collection))
        {
            return None;
        }
        self.open_short_nested(slot, word, width)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close_short(&mut self, slot: &Slot, announced: Option<usize>, count: u64) -> Result<()> {
        if slot.op != Op::Seq {
            self.depth += 1;
        }
        let announced = announced.unwrap_or(0) as u64;
        if count == announced { Ok(()) } else { Err(wrong_length(announced)) }
    }

    #[inline(never)]
    fn open_short_nested(&mut self, slot: &'s Slot, word: u64, width: u32) -> Option<&'s Slot> {
        let element = match slot.op {
            Op::Any => self.tag(slot, Tag::Seq).ok().map(|()| Slot::any(Mode::Delimited))?,
            Op::RecursiveSeq if self.depth > 1 => {
                self.depth -= 1;
                slot.child(self.slots, 0)
            }
            _ => return None,
        };
        self.writer.put(word, width);
        Some(element)
    }

    #[inline(always)]
    fn open_blocks(&mut self, element: &'s Slot, len: u64, unary: bool) -> Sequence<'s> {
        let mut blocks = Blocks::new(unary);
        let block = blocks.put(&mut self.writer, len);
        let mut sequence =
            Sequence::new(element, Some(len), Code::Blocks { blocks, last: block.last });
        sequence.allow(block.len);
        sequence
    }

    /// `collection` names the type that is collected, if that is known.
    pub fn open_sequence(
        &mut self,
        slot: &'s Slot,
        len: Option<usize>,
        collection: &'static str,
    ) -> Result<Sequence<'s>> {
        let announced = len.map(|len| len as u64);
        match slot.form {
            _ if self.has_sink() => {
                let opened = self.tell(Event::Open(Head::Seq(collection)));
                opened.map(|()| Sequence::new(slot, None, Code::Sink))
            }
            Form::Any
                if slot.mode != Mode::Key
                    && (self.is_unordered || is_hash_set_reference(collection)) =>
            {
                self.is_unordered = false;
                Ok(Sequence::new(slot, None, Code::Gathered))
            }
            Form::Any => self.open_elements(slot, Slot::any(Mode::Delimited), announced),
            Form::Bytes => self.open_elements(slot, Slot::BYTE, announced),
            Form::Seq => self.open_elements(slot, slot.child(self.slots, 0), announced),
            Form::Set => {
                self.open_map(slot, len).map(|()| Sequence::new(slot, announced, Code::Set))
            }
            Form::Product => {
                Ok(Sequence::new(slot, announced, Code::Product(slot.fields(self.slots))))
            }
            _ if self.is_wrapped(slot) => {
                let (payload, exit) = self.choose(slot, 1)?;
                let sequence = self.open_sequence(payload, len, collection)?;
                Ok(Sequence { levels: sequence.levels + exit.levels, ..sequence })
            }
            _ => Err(self.unexpected(slot, Form::Seq)),
        }
    }

    /// Opens a sequence whose elements start with `element`.
    pub(super) fn open_elements(
        &mut self,
        slot: &'s Slot,
        element: &'s Slot,
        announced: Option<u64>,
    ) -> Result<Sequence<'s>> {
        let depth = self.depth;
        if !self.enter_collection(slot, Tag::Seq)? {
            return Ok(Sequence::new(element, announced, Code::Empty));
        }
        let (silent, width) = self.shape.element_width(slot, self.depth);
        let start = self.writer.position();
        let mut sequence = match (slot.is_final(), announced) {
            (false, Some(len)) => self.open_blocks(element, len, silent),
            (false, None) => {
                let (blocks, region) = (Blocks::new(silent), self.open_region());
                let mut sequence =
                    Sequence::new(element, None, Code::LateBlocks { blocks, region });
                sequence.allow(blocks.size());
                sequence
            }
            (true, _) if silent => Sequence::new(element, announced, Code::FinalCount),
            (true, _) => {
                self.writer.put_bit(false);
                let varied = Code::FinalVaried { start, element_start: start + 1, kept: 0 };
                let code = width.map_or(varied, |width| Code::FinalFixed { start, width });
                Sequence::new(element, announced, code)
            }
        };
        sequence.levels = (depth - self.depth) as u8;
        Ok(sequence)
    }

    /// Writes a whole sequence.
    pub(super) fn sequence_of(
        &mut self,
        slot: &'s Slot,
        items: impl ExactSizeIterator<Item: Writable>,
    ) -> Result<()> {
        let mut sequence = self.open_sequence(slot, Some(items.len()), "")?;
        for item in items {
            self.other_element(&mut sequence, &item)?;
        }
        self.close_sequence(&mut sequence)
    }

    /// Whether the next element may be written at `sequence.element`, and if so counts it. If
    /// not, it is for [`other_element`](Self::other_element).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn quick_element(&mut self, sequence: &mut Sequence<'s>) -> bool {
        if sequence.left == 0 {
            return self.grant_varied(sequence);
        }
        sequence.left -= 1;
        true
    }

    #[inline(never)]
    pub fn other_element(
        &mut self,
        sequence: &mut Sequence<'s>,
        value: &dyn Writable,
    ) -> Result<()> {
        let index = sequence.count();
        let written = match sequence.code {
            Code::Set => self.key(value),
            Code::Gathered => self.gather(value),
            Code::Sink => self.tell_part(value),
            _ => {
                let written = self.next_element(sequence).and_then(|slot| self.part(slot, value));
                return written.map_err(|error| self.fail_at(error, index));
            }
        };
        sequence.granted += 1;
        written.map_err(|error| self.fail_at(error, index))
    }

    /// Counts one more element, and returns its slot.
    pub(super) fn next_element(&mut self, sequence: &mut Sequence<'s>) -> Result<&'s Slot> {
        if !self.quick_element(sequence) {
            self.grant_many(sequence)?;
            sequence.left -= 1;
        }
        Ok(sequence.element)
    }

    /// Counts one more element, if the sequence must look at each one's word.
    #[inline(always)]
    fn grant_varied(&mut self, sequence: &mut Sequence<'s>) -> bool {
        let Code::FinalVaried { element_start, kept, .. } = &mut sequence.code else {
            return false;
        };
        if !self.writer.is_zero_from(*element_start) {
            *kept = sequence.granted;
        }
        *element_start = self.writer.position();
        sequence.granted += 1;
        true
    }

    /// Allows at least one more element.
    fn grant_many(&mut self, sequence: &mut Sequence<'s>) -> Result<()> {
        let announced = sequence.announced.unwrap_or(0);
        let count = match &mut sequence.code {
            Code::Blocks { .. } if sequence.granted == announced => {
                return Err(wrong_length(announced));
            }
            Code::Blocks { blocks, last } => {
                let block = blocks.put(&mut self.writer, announced - sequence.granted);
                *last = block.last;
                block.len
            }
            Code::LateBlocks { blocks, region } => {
                self.close_block(*region, blocks, u64::MAX)?;
                *region = self.open_region();
                blocks.size()
            }
            Code::Product(rest) => {
                (sequence.element, *rest) = (self.next_field(rest)?, &rest[1..]);
                1
            }
            Code::Empty => return Err(self.must_be_empty()),
            _ => 1 << 32,
        };
        sequence.allow(count);
        Ok(())
    }

    fn close_block(&mut self, region: Region, blocks: &mut Blocks, len: u64) -> Result<bool> {
        self.check_not_failed()?;
        let mut last = false;
        self.close_counted(region, &mut |writer| last = blocks.put(writer, len).last);
        Ok(last)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close_sequence(&mut self, sequence: &mut Sequence<'s>) -> Result<()> {
        match sequence.code {
            Code::Blocks { last: true, .. } if sequence.left == 0 => {
                self.depth += u32::from(sequence.levels);
                Ok(())
            }
            _ => self.close_other_sequence(sequence),
        }
    }

    fn close_other_sequence(&mut self, sequence: &mut Sequence<'s>) -> Result<()> {
        self.check_not_failed()?;
        let count = sequence.count();
        if let Some(announced) = sequence.announced.filter(|&announced| announced != count) {
            return Err(wrong_length(announced));
        }
        match &mut sequence.code {
            Code::Blocks { blocks, .. } => _ = blocks.put(&mut self.writer, 0),
            Code::LateBlocks { blocks, region } => {
                if !self.close_block(*region, blocks, count - blocks.announced())? {
                    blocks.put(&mut self.writer, 0);
                }
            }
            &mut Code::FinalFixed { start, width } => {
                let kept = self.writer.length_from(start + 1).div_ceil(width);
                self.count_trailing_zeros(start, count - kept);
            }
            &mut Code::FinalVaried { start, element_start, kept } => {
                let kept = if self.writer.is_zero_from(element_start) { kept } else { count };
                self.count_trailing_zeros(start, count - kept);
            }
            Code::FinalCount => {
                self.writer.put_word(count);
                self.charged += count * SILENT_ELEMENT_CHARGE;
            }
            Code::Empty => {}
            Code::Set | Code::Sink => self.close_frame()?,
            Code::Gathered => self.put_gathered(sequence.element, count as usize)?,
            Code::Product(rest) => self.close_fields(rest)?,
        }
        self.depth += u32::from(sequence.levels);
        Ok(())
    }

    fn count_trailing_zeros(&mut self, start: u64, zeros: u64) {
        if zeros > 0 {
            self.writer.insert_ones(start, zeros);
        }
    }
}
