//! Sequences: granting elements a block at a time, so that most need no bookkeeping.

use godel_format::wire::{Blocks, short_len_word};

use super::Encoder;
use super::draft::Region;
use crate::ground::error::{Error, Result};
use crate::ground::limits::SILENT_ELEMENT_CHARGE;
use crate::ground::value::Tag;
use crate::shape::{Form, Mode, Op, Slot};

/// A sequence on its way out.
pub(super) struct Run<'s> {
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
    /// A sequence that stands in for an array or a tuple.
    Product(&'s [Slot]),
}

impl<'s> Run<'s> {
    /// How many elements were begun.
    #[inline(always)]
    pub fn count(&self) -> u64 {
        self.granted - self.left
    }

    #[inline(always)]
    pub fn is_set(&self) -> bool {
        matches!(self.code, Code::Set)
    }

    pub fn count_member(&mut self) {
        self.granted += 1;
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
    /// Writes the length of a sequence that needs no `Run`, and returns its element's slot. Unless
    /// the slot is an `Op::Seq`, that takes a level.
    #[inline(always)]
    pub(super) fn open_short(&mut self, slot: &'s Slot, len: usize) -> Option<&'s Slot> {
        let (word, width) = short_len_word(len as u64)?;
        if slot.op == Op::Seq && self.writer.try_put(word, width) {
            return Some(slot.child(self.slots, 0));
        }
        self.open_short_nested(slot, word, width)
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
    fn open_blocks(&mut self, element: &'s Slot, len: u64, unary: bool) -> Run<'s> {
        let mut blocks = Blocks::new(unary);
        let block = blocks.put(&mut self.writer, len);
        let mut run = Run::new(element, Some(len), Code::Blocks { blocks, last: block.last });
        run.allow(block.len);
        run
    }

    pub(super) fn open_run(&mut self, slot: &'s Slot, len: Option<usize>) -> Result<Run<'s>> {
        let announced = len.map(|len| len as u64);
        match slot.form {
            Form::Any => self.open_elements(slot, Slot::any(Mode::Delimited), announced),
            Form::Bytes => self.open_elements(slot, Slot::byte(), announced),
            Form::Seq => self.open_elements(slot, slot.child(self.slots, 0), announced),
            Form::Set => self.open_map(slot, len).map(|()| Run::new(slot, announced, Code::Set)),
            Form::Product => Ok(Run::new(slot, announced, Code::Product(slot.fields(self.slots)))),
            _ => Err(self.unexpected(slot, Form::Seq)),
        }
    }

    /// Opens a sequence whose elements start with `element`.
    pub(super) fn open_elements(
        &mut self,
        slot: &'s Slot,
        element: &'s Slot,
        announced: Option<u64>,
    ) -> Result<Run<'s>> {
        let depth = self.depth;
        if !self.enter_collection(slot, Tag::Seq)? {
            return Ok(Run::new(element, announced, Code::Empty));
        }
        let (silent, width) = self.shape.element_width(slot, self.depth);
        let start = self.writer.position();
        let mut run = match (slot.is_final(), announced) {
            (false, Some(len)) => self.open_blocks(element, len, silent),
            (false, None) => {
                let (blocks, region) = (Blocks::new(silent), self.open_region());
                let mut run = Run::new(element, None, Code::LateBlocks { blocks, region });
                run.allow(blocks.size());
                run
            }
            (true, _) if silent => Run::new(element, announced, Code::FinalCount),
            (true, _) => {
                self.writer.put_bit(false);
                let varied = Code::FinalVaried { start, element_start: start + 1, kept: 0 };
                let code = width.map_or(varied, |width| Code::FinalFixed { start, width });
                Run::new(element, announced, code)
            }
        };
        run.levels = (depth - self.depth) as u8;
        Ok(run)
    }

    /// Allows at least one more element.
    #[inline(always)]
    pub(super) fn grant(&mut self, run: &mut Run<'s>) -> Result<()> {
        let Code::FinalVaried { element_start, kept, .. } = &mut run.code else {
            return self.grant_many(run);
        };
        if !self.writer.is_zero_from(*element_start) {
            *kept = run.granted;
        }
        *element_start = self.writer.position();
        run.allow(1);
        Ok(())
    }

    fn grant_many(&mut self, run: &mut Run<'s>) -> Result<()> {
        let announced = run.announced.unwrap_or(0);
        let count = match &mut run.code {
            Code::Blocks { .. } if run.granted == announced => return Err(wrong_length(announced)),
            Code::Blocks { blocks, last } => {
                let block = blocks.put(&mut self.writer, announced - run.granted);
                *last = block.last;
                block.len
            }
            Code::LateBlocks { blocks, region } => {
                self.close_block(*region, blocks, u64::MAX)?;
                *region = self.open_region();
                blocks.size()
            }
            Code::Product(rest) => {
                (run.element, *rest) = (self.next_field(rest)?, &rest[1..]);
                1
            }
            Code::Empty => return Err(self.must_be_empty()),
            _ => 1 << 32,
        };
        run.allow(count);
        Ok(())
    }

    fn close_block(&mut self, region: Region, blocks: &mut Blocks, len: u64) -> Result<bool> {
        self.check_not_failed()?;
        let mut last = false;
        self.close_counted(region, &mut |writer| last = blocks.put(writer, len).last);
        Ok(last)
    }

    #[inline(always)]
    pub(super) fn close_run(&mut self, run: &mut Run<'s>) -> Result<()> {
        match run.code {
            Code::Blocks { last: true, .. } if run.left == 0 => {
                self.depth += u32::from(run.levels);
                Ok(())
            }
            _ => self.close_other_run(run),
        }
    }

    fn close_other_run(&mut self, run: &mut Run<'s>) -> Result<()> {
        self.check_not_failed()?;
        let count = run.count();
        if let Some(announced) = run.announced.filter(|&announced| announced != count) {
            return Err(wrong_length(announced));
        }
        match &mut run.code {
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
            Code::Set => self.close_frame()?,
            Code::Product(rest) => self.close_fields(rest)?,
        }
        self.depth += u32::from(run.levels);
        Ok(())
    }

    fn count_trailing_zeros(&mut self, start: u64, zeros: u64) {
        if zeros > 0 {
            self.writer.insert_ones(start, zeros);
        }
    }
}
