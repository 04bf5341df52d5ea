//! The elements of a sequence and the fields of a product, a block at a time.

use godel_format::wire::{Blocks, Window};

use super::Decoder;
use crate::ground::error::Result;
use crate::ground::limits::SILENT_ELEMENT_CHARGE;
use crate::shape::{Form, Hook, Op, Slot};

pub(crate) struct Items<'s> {
    /// The slot of the next item.
    pub element: &'s Slot,
    /// Items that may be read with no bookkeeping.
    pub(super) left: u64,
    /// In a final sequence, an element starts wherever the reader is before this position.
    pub(super) until: u64,
    /// How many were begun, and `left`.
    pub(super) granted: u64,
    /// A product's fields that are still to come.
    pub(super) fields: &'s [Slot],
    code: Code,
}

enum Code {
    Done,
    Blocks(Blocks),
    /// Elements whose words are all zeros, after the number has run out.
    Trailing(u64),
    /// A root that is read through a window. Its elements take at most `stride` bits. `due` more are
    /// to come: in all if they take just that many, and otherwise after the number has run out.
    Windowed {
        due: u64,
        stride: u32,
        is_fixed: bool,
    },
    /// `tail` is where the fields after the final one start: they come before it on the wire.
    Product {
        tail: u64,
    },
}

impl<'s> Items<'s> {
    #[inline(always)]
    fn new(element: &'s Slot, left: u64, code: Code) -> Self {
        Self { element, left, until: 0, granted: left, fields: &[], code }
    }

    #[inline(always)]
    pub fn none(slot: &'s Slot) -> Self {
        Self::new(slot, 0, Code::Done)
    }

    #[inline(always)]
    pub fn of_fields(product: &'s Slot, slots: &'s [Slot]) -> Self {
        Self { fields: product.children(slots), ..Self::new(product, 0, Code::Product { tail: 0 }) }
    }

    /// How many are left, if that is known.
    #[inline]
    pub fn size_hint(&self) -> Option<usize> {
        match self.code {
            Code::Product { .. } => Some(self.fields.len()),
            Code::Done => usize::try_from(self.left).ok(),
            Code::Windowed { due, is_fixed: true, .. } => usize::try_from(self.left + due).ok(),
            _ => None,
        }
    }

    /// How many were begun.
    pub fn count(&self) -> u64 {
        self.granted - self.left
    }

    pub fn is_product(&self) -> bool {
        matches!(self.code, Code::Product { .. })
    }
}

impl<'s> Decoder<'_, 's, '_> {
    #[inline(always)]
    fn open_blocks(&mut self, element: &'s Slot, unary: bool) -> Items<'s> {
        let mut blocks = Blocks::new(unary);
        let block = blocks.take(&mut self.reader);
        Items::new(element, block.len, if block.last { Code::Done } else { Code::Blocks(blocks) })
    }

    /// Starts `items`, which are `Items::none` so far.
    #[inline]
    pub fn open_items(
        &mut self,
        slot: &'s Slot,
        element: Option<&'s Slot>,
        items: &mut Items<'s>,
    ) -> Result<()> {
        if slot.form == Form::Product {
            *items = Items::of_fields(slot, self.slots);
        } else if self.enter_collection(slot) {
            *items =
                self.open_elements(slot, element.unwrap_or_else(|| slot.child(self.slots, 0)))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn open_elements(&mut self, slot: &'s Slot, element: &'s Slot) -> Result<Items<'s>> {
        let (silent, width) = self.shape.element_width(slot, self.depth);
        Ok(match width.or((element.op == Op::U8 && slot.form == Form::Any).then_some(8)) {
            _ if !slot.is_final() => self.open_blocks(element, silent),
            _ if silent => {
                let count = if self.reader.remaining() < 48 { self.reader.peek() } else { 1 << 48 };
                self.budget.charge(count * SILENT_ELEMENT_CHARGE)?;
                self.reader.skip(self.reader.remaining().min(48) as u32);
                Items::new(element, count, Code::Done)
            }
            width if self.window.is_some() => {
                let due = match width {
                    Some(width) => self.reader.take_final_len(width),
                    None => self.reader.take_unary(),
                };
                let stride = self.shape.facts_of(element).longest as u32;
                Items::new(element, 0, Code::Windowed { due, stride, is_fixed: width.is_some() })
            }
            Some(width) => Items::new(element, self.reader.take_final_len(width), Code::Done),
            None => {
                let trailing = Code::Trailing(self.reader.take_unary());
                Items { until: self.reader.top(), ..Items::new(element, 0, trailing) }
            }
        })
    }

    /// Whether another item follows; its slot is then `items.element`.
    #[inline(always)]
    pub fn next_item(&mut self, items: &mut Items<'s>) -> Result<bool> {
        if items.left > 0 {
            items.left -= 1;
            return Ok(true);
        }
        if let [field, rest @ ..] = items.fields
            && field.hook == Hook::None
        {
            (items.element, items.fields) = (field, rest);
        } else if self.reader.position() >= items.until
            && (matches!(items.code, Code::Done) || !self.refill(items)?)
        {
            return Ok(false);
        }
        items.granted += 1;
        Ok(true)
    }

    fn refill(&mut self, items: &mut Items<'s>) -> Result<bool> {
        let (len, last) = match &mut items.code {
            Code::Done => (0, true),
            Code::Blocks(blocks) => {
                let block = blocks.take(&mut self.reader);
                (block.len, block.last)
            }
            Code::Trailing(count) => (*count, true),
            Code::Windowed { due, stride, is_fixed } => {
                self.window.iter_mut().for_each(|window| window.slide(&mut self.reader));
                let (stride, position) = (u64::from(*stride), self.reader.position());
                items.until = 0;
                if *is_fixed {
                    let len = (*due).min(Window::REACH / stride);
                    *due -= len;
                    (len, *due == 0)
                } else if self.reader.remaining() > 0 {
                    items.until = self.reader.top().min(position + Window::REACH - stride);
                    (1, false)
                } else {
                    (*due, true)
                }
            }
            Code::Product { .. } => {
                let Some(field) = self.enter_field(items)? else { return Ok(false) };
                (items.element, items.fields) = (field, &items.fields[1..]);
                return Ok(true);
            }
        };
        if last {
            items.code = Code::Done;
        }
        items.left = len.saturating_sub(1);
        items.granted += items.left;
        Ok(len > 0)
    }

    /// Goes to where a product's next field is.
    #[inline(always)]
    fn enter_field(&mut self, items: &mut Items<'s>) -> Result<Option<&'s Slot>> {
        let (Code::Product { tail }, [field, rest @ ..]) = (&mut items.code, items.fields) else {
            return Ok(None);
        };
        if field.hook == Hook::FinalField {
            *tail = self.reader.position();
            self.skip_tail(rest)?;
        } else if field.hook == Hook::Tail {
            self.furthest = self.bits_read();
            self.reader.seek(*tail);
        }
        Ok(Some(field))
    }

    /// A product's next fields that follow one another on the wire.
    #[inline(always)]
    pub(super) fn next_run(&mut self, items: &mut Items<'s>) -> Result<&'s [Slot]> {
        let Some(_) = self.enter_field(items)? else { return Ok(&[]) };
        let plain = items.fields[1..].iter().take_while(|field| field.hook == Hook::None).count();
        let run;
        (run, items.fields) = items.fields.split_at(1 + plain);
        Ok(run)
    }

    #[inline(always)]
    fn skip_tail(&mut self, fields: &'s [Slot]) -> Result<()> {
        // The fields are charged for when they are read.
        let budget = self.budget;
        for field in fields {
            self.skip(field)?;
        }
        self.budget = budget;
        Ok(())
    }
}
