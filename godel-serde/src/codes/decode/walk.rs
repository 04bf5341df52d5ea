//! Going through a value by its shape alone, with no type to build.

use godel_format::wire::BitReader;

use super::entries::NextKey;
use super::items::Items;
use super::{Decoder, Hint, Opened};
use crate::ground::error::Result;
use crate::ground::limits::Allowance;
use crate::ground::stack::Gauge;
use crate::shape::{Form, Mode, Op, Shape, Slot};

/// Reads one part of a compound value. A map's keys and values alternate.
pub(crate) type ReadPart<'a, 's, 'de> =
    &'a mut dyn FnMut(&mut Decoder<'_, 's, 'de>, &'s Slot) -> Result<()>;

/// The width of the code word of a slot's least value, which is all zeros.
pub(crate) fn least_width(shape: &Shape, slot: &Slot, depth: u32) -> Result<u64> {
    let mut decoder = Decoder::new(shape, BitReader::zero(), depth, Allowance::UNLIMITED);
    decoder.check_inhabited(slot)?;
    decoder.skip(slot).map(|()| decoder.bits_read())
}

/// Passes over a number or a boolean, and says whether the op is one's.
#[inline(always)]
pub(super) fn pass_primitive(reader: &mut BitReader<'_>, op: Op) -> bool {
    match op {
        Op::Bool => reader.skip(1),
        Op::U8 | Op::I8 => reader.skip(8),
        Op::F32 => reader.skip(32),
        Op::F64 => reader.skip(64),
        Op::U16 | Op::I16 => _ = reader.take_narrow_integer(u16::MAX.into()),
        Op::U32 | Op::I32 => _ = reader.take_narrow_integer(u32::MAX.into()),
        Op::U64 | Op::I64 => _ = reader.take_narrow_integer(u64::MAX),
        _ => return false,
    }
    true
}

impl<'s, 'de> Decoder<'_, 's, 'de> {
    /// Opens a slot and hands each part to `read`. A string's content is left to the caller.
    #[inline]
    pub(crate) fn walk(
        &mut self,
        slot: &'s Slot,
        read: ReadPart<'_, 's, 'de>,
    ) -> Result<Opened<'s>> {
        if self.stack.is_low() {
            return Gauge::descend(self, |it| &mut it.stack, |it| it.walk_here(slot, read));
        }
        self.walk_here(slot, read)
    }

    fn walk_here(&mut self, slot: &'s Slot, read: ReadPart<'_, 's, 'de>) -> Result<Opened<'s>> {
        self.check_nesting(slot)?;
        let depth = self.depth;
        let opened = self.open(slot, Hint::Any)?;
        match opened {
            Opened::Some(payload) | Opened::Variant(payload) => read(self, payload)?,
            Opened::Items(slot, element) if slot.form != Form::Set => {
                self.walk_items(slot, element, read)?
            }
            Opened::Entries(slot) if slot.form == Form::Product => {
                self.walk_items(slot, None, read)?
            }
            Opened::Items(slot, _) | Opened::Entries(slot) => {
                let mut entries = self.open_entries(slot)?;
                while let Some(key) = self.next_key(&mut entries)? {
                    match key {
                        NextKey::Here(key) => read(self, key)?,
                        NextKey::Apart(key) => self.apart(key, read)?,
                    }
                    if slot.form != Form::Set {
                        read(self, entries.value)?;
                    }
                }
            }
            _ => {}
        }
        self.depth = depth;
        Ok(opened)
    }

    fn walk_items(
        &mut self,
        slot: &'s Slot,
        element: Option<&'s Slot>,
        read: ReadPart<'_, 's, 'de>,
    ) -> Result<()> {
        let mut items = Items::none(slot);
        self.open_items(slot, element, &mut items)?;
        while self.next_item(&mut items)? {
            read(self, items.element)?;
        }
        Ok(())
    }

    /// Passes over a value.
    #[inline(always)]
    pub(super) fn skip(&mut self, slot: &'s Slot) -> Result<()> {
        match slot.op {
            op if pass_primitive(&mut self.reader, op) => Ok(()),
            Op::Option => {
                let (is_some, payload) = (self.reader.take_bit(), slot.child(self.slots, 1));
                match self.shape.facts_of(payload).width.filter(|_| payload.form != Form::Any) {
                    Some(width) => {
                        self.reader.seek(self.reader.position() + width * u64::from(is_some))
                    }
                    None if is_some => return self.skip_payload(payload),
                    None => {}
                }
                Ok(())
            }
            _ => self.skip_other(slot),
        }
    }

    #[inline(never)]
    fn skip_payload(&mut self, slot: &'s Slot) -> Result<()> {
        // Options can stand inside one another without end, and `walk` looks after the stack.
        if slot.op == Op::Option { self.skip_other(slot) } else { self.skip(slot) }
    }

    fn skip_other(&mut self, slot: &'s Slot) -> Result<()> {
        if slot.mode == Mode::Delimited
            && let Some(width) = self.shape.facts_of(slot).width.filter(|_| slot.form != Form::Any)
        {
            self.reader.seek(self.reader.position() + width);
            return Ok(());
        }
        if let Some(resolution) = self.resolution {
            resolution.charge(slot)?;
        }
        if matches!(slot.op, Op::Fields | Op::TheirFields) && !slot.is_final() {
            return slot.children(self.slots).iter().try_for_each(|field| self.skip(field));
        }
        match self.walk(slot, &mut |decoder, part| decoder.skip(part))? {
            Opened::Text(slot) => _ = self.text(slot),
            Opened::Bytes(slot) => _ = self.bytes(slot),
            _ => {}
        }
        Ok(())
    }
}
