//! From a format 1 message to its value's spelling.

use alloc::vec::Vec;

use godel_format::pack::{Coder, PIECE, Place, Predictor, Writer};
use godel_format::wire::{unzigzag, with_number};

use super::atoms::{self, Fields, Keys, Kind};
use super::lesson::Lesson;
use super::{BUDGET_PER_BYTE, Job, Outcome, over_budget};
use crate::codes::decode::entries::NextKey;
use crate::codes::decode::items::Items;
use crate::codes::decode::{Decoder, Hint, Opened, Small};
use crate::ground::error::Result;
use crate::ground::scalar::Scalar;
use crate::ground::stack::Gauge;
use crate::shape::{Form, Int, Mode, Op, Slot};

/// The bits of a spelling that a part of the value takes. A map's keys are no parts.
#[derive(Default)]
pub(crate) struct Span {
    pub start: u64,
    pub end: u64,
    pub parts: Vec<Span>,
}

pub(super) struct Speller<'a> {
    job: Job<'a>,
    predictor: Predictor<'a, Writer>,
    lesson: Lesson,
    /// No spelling of the messages so far is long enough to pay for more work.
    most_work: u64,
    /// If they are wanted, the spans of the parts so far of the value in hand.
    pub spans: Option<Vec<Span>>,
}

impl<'a> Speller<'a> {
    #[inline(always)]
    pub fn new(job: Job<'a>) -> Self {
        let mut predictor = Predictor::new(Writer::default(), job.memory);
        let lesson = Lesson::begin(&mut predictor);
        Self { job, predictor, lesson, most_work: job.allowance(64), spans: None }
    }

    pub fn message(&mut self, plain: &[u8]) -> Result<()> {
        let Job { shape, bounds, .. } = self.job;
        self.most_work = self.most_work.saturating_add(4 * BUDGET_PER_BYTE * plain.len() as u64);
        with_number(plain, |reader| {
            let mut decoder = Decoder::of_message(shape, bounds, reader);
            decoder.check_inhabited(shape.root())?;
            self.value(&mut decoder, shape.root(), Place::default())
        })
    }

    pub fn finish(&mut self) -> Outcome {
        let (lesson, work) = (self.lesson.end(&mut self.predictor), self.predictor.work());
        Outcome { bytes: self.predictor.coder.finish(), lesson, work }
    }

    #[inline(always)]
    fn check_work(&self) -> Result<()> {
        if self.predictor.work() <= self.most_work { Ok(()) } else { Err(over_budget()) }
    }

    #[inline(always)]
    fn value<'s>(
        &mut self,
        decoder: &mut Decoder<'_, 's, '_>,
        slot: &'s Slot,
        place: Place,
    ) -> Result<()> {
        match self.spans {
            None => self.bare_value(decoder, slot, place),
            Some(_) => self.measured_value(decoder, slot, place),
        }
    }

    #[cold]
    fn measured_value<'s>(
        &mut self,
        decoder: &mut Decoder<'_, 's, '_>,
        slot: &'s Slot,
        place: Place,
    ) -> Result<()> {
        let bits = |this: &Self| this.predictor.coder.spent() as u64 / 256;
        let (start, mut siblings) =
            (bits(self), self.spans.replace(Vec::new()).unwrap_or_default());
        self.bare_value(decoder, slot, place)?;
        siblings.push(Span {
            start,
            end: bits(self),
            parts: self.spans.take().unwrap_or_default(),
        });
        self.spans = Some(siblings);
        Ok(())
    }

    /// The commonest slots go straight from the bits to the predictor.
    #[inline(always)]
    fn bare_value<'s>(
        &mut self,
        decoder: &mut Decoder<'_, 's, '_>,
        slot: &'s Slot,
        place: Place,
    ) -> Result<()> {
        let (reader, predictor) = (&mut decoder.reader, &mut self.predictor);
        let mut integer = |int: Int, number: u64| {
            let value = if int.signed { unzigzag(number.into()) as u64 } else { number };
            predictor.integer(place, int.bits.into(), int.signed, value);
        };
        match (slot.op, slot.form) {
            (Op::U8 | Op::I8, Form::Int(int)) => integer(int, reader.take(8)),
            (Op::U16 | Op::I16, Form::Int(int)) => {
                integer(int, reader.take_narrow_integer(u16::MAX.into()))
            }
            (Op::U32 | Op::I32, Form::Int(int)) => {
                integer(int, reader.take_narrow_integer(u32::MAX.into()))
            }
            (Op::U64 | Op::I64, Form::Int(int)) => {
                integer(int, reader.take_narrow_integer(u64::MAX))
            }
            (Op::Bool, _) => _ = predictor.choice(place, 2, reader.take(1) as u32),
            (Op::F32, _) => _ = predictor.float(place, 32, reader.take(32)),
            (Op::F64, _) => _ = predictor.float(place, 64, reader.take_word()),
            (Op::Unit, _) => predictor.charge(1),
            (Op::Option, _) => return self.option(decoder, slot, place),
            (Op::Any, _) => return self.delimited_any(decoder, slot, place),
            _ => return self.other_value(decoder, slot, place),
        }
        Ok(())
    }

    #[inline(never)]
    fn option<'s>(
        &mut self,
        decoder: &mut Decoder<'_, 's, '_>,
        slot: &'s Slot,
        place: Place,
    ) -> Result<()> {
        let choice = self.predictor.choice(place, 2, decoder.reader.take(1) as u32);
        self.value(decoder, slot.child(decoder.slots, choice as usize), place.content())
    }

    #[inline(never)]
    fn delimited_any<'s>(
        &mut self,
        decoder: &mut Decoder<'_, 's, '_>,
        slot: &'s Slot,
        place: Place,
    ) -> Result<()> {
        let predictor = &mut self.predictor;
        let start = decoder.reader.position();
        match decoder.small_scalar() {
            Some(Small::Unsigned(value @ ..0x8000_0000_0000_0000)) => {
                atoms::kind(predictor, place, Kind::Integer);
                predictor.integer(place, 64, true, value);
            }
            Some(Small::F64(value)) => {
                atoms::kind(predictor, place, Kind::F64);
                predictor.float(place, 64, value.to_bits());
            }
            _ => {
                decoder.reader.seek(start);
                return self.other_value(decoder, slot, place);
            }
        }
        Ok(())
    }

    fn other_value<'s>(
        &mut self,
        decoder: &mut Decoder<'_, 's, '_>,
        slot: &'s Slot,
        place: Place,
    ) -> Result<()> {
        if decoder.stack.is_low() {
            return Gauge::descend(
                decoder,
                |it| &mut it.stack,
                |it| self.other_value(it, slot, place),
            );
        }
        self.check_work()?;
        if slot.form == Form::Product {
            return self.fields(decoder, slot, place);
        }
        let (shape, depth) = (decoder.shape, decoder.depth);
        if atoms::is_byte_string(shape, slot) {
            self.string(place, Form::Bytes, decoder.bytes(slot));
            return Ok(());
        }
        let opened = decoder.open(slot, Hint::Any)?;
        match slot.form {
            Form::Any => self.any(decoder, opened, place)?,
            Form::Text => self.string(place, Form::Text, decoder.text(slot).as_bytes()),
            Form::Option | Form::Enum => {
                let payload = match opened {
                    Opened::Some(payload) | Opened::Variant(payload) => payload,
                    _ => &shape.children(slot)[0],
                };
                let choices = &shape.facts_of(slot).choices;
                let is_payload = |&variant: &usize| variant == payload.part as usize;
                let choice = match choices.get(payload.part as usize).is_some_and(is_payload) {
                    true => payload.part,
                    false => choices.iter().position(is_payload).unwrap_or(0) as u32,
                };
                self.predictor.choice(place, choices.len() as u32, choice);
                self.value(decoder, payload, atoms::payload(place, slot, payload))?;
            }
            Form::Seq => self.items(decoder, slot, None, place)?,
            Form::Pairs | Form::Map | Form::Set => self.entries(decoder, slot, place)?,
            form => {
                if let Opened::Scalar(scalar) = opened {
                    atoms::scalar(&mut self.predictor, place, form, scalar);
                }
            }
        }
        decoder.depth = depth;
        Ok(())
    }

    fn any<'s>(
        &mut self,
        decoder: &mut Decoder<'_, 's, '_>,
        opened: Opened<'s>,
        place: Place,
    ) -> Result<()> {
        let mut kind = |kind| atoms::kind(&mut self.predictor, place, kind);
        match opened {
            Opened::Scalar(scalar) => {
                let (of, scalar) = Kind::of(scalar);
                if let Some(form) = kind(of).number() {
                    atoms::scalar(&mut self.predictor, place, form, scalar);
                }
            }
            Opened::Text(slot) => {
                kind(Kind::Text);
                self.string(place, Form::Text, decoder.text(slot).as_bytes());
            }
            Opened::Bytes(slot) => {
                kind(Kind::Bytes);
                self.string(place, Form::Bytes, decoder.bytes(slot));
            }
            Opened::None => _ = kind(Kind::None),
            Opened::Some(content) | Opened::Variant(content) => {
                kind(Kind::Some);
                self.value(decoder, content, place.content())?;
            }
            Opened::Items(slot, element) => {
                kind(Kind::Seq);
                self.items(decoder, slot, element, place)?;
            }
            Opened::Entries(slot) => {
                kind(Kind::Map);
                self.entries(decoder, slot, place)?;
            }
        }
        Ok(())
    }

    #[inline]
    fn string(&mut self, place: Place, form: Form, mut rest: &[u8]) {
        while atoms::piece(&mut self.predictor, place, form, rest, &mut Vec::new()) {
            rest = &rest[PIECE..];
        }
    }

    #[inline(never)]
    fn fields<'s>(
        &mut self,
        decoder: &mut Decoder<'_, 's, '_>,
        slot: &'s Slot,
        place: Place,
    ) -> Result<()> {
        let fields = Fields::of(decoder.shape, slot);
        self.predictor.charge(1);
        if matches!(slot.op, Op::Fields | Op::TheirFields)
            && !slot.is_final()
            && fields != Fields::Bytes
        {
            for field in slot.children(decoder.slots) {
                self.value(decoder, field, fields.place(place, slot, field))?;
            }
            return Ok(());
        }
        let (mut items, mut bytes) = (Items::none(slot), Vec::new());
        decoder.open_items(slot, None, &mut items)?;
        while decoder.next_item(&mut items)? {
            match fields {
                Fields::Bytes => bytes.push(decoder.reader.take(8) as u8),
                _ => {
                    self.value(decoder, items.element, fields.place(place, slot, items.element))?
                }
            }
        }
        if fields == Fields::Bytes {
            self.predictor.array(place, bytes.len(), &bytes, &mut Vec::new());
        }
        Ok(())
    }

    #[inline(never)]
    fn items<'s>(
        &mut self,
        decoder: &mut Decoder<'_, 's, '_>,
        slot: &'s Slot,
        element: Option<&'s Slot>,
        place: Place,
    ) -> Result<()> {
        let (place, mut items, mut count) = (atoms::inside(place, slot), Items::none(slot), 0);
        decoder.open_items(slot, element, &mut items)?;
        while self.predictor.more(place, count, decoder.next_item(&mut items)?) {
            self.value(decoder, items.element, place.item(count))?;
            self.check_work()?;
            count += 1;
        }
        Ok(())
    }

    #[inline(never)]
    fn entries<'s>(
        &mut self,
        decoder: &mut Decoder<'_, 's, '_>,
        slot: &'s Slot,
        place: Place,
    ) -> Result<()> {
        let (mut keys, mut entries) = (Keys::new(place, slot), decoder.open_entries(slot)?);
        loop {
            let next = decoder.next_key(&mut entries)?;
            keys.more(&mut self.predictor, next.is_some());
            let mut known = None;
            match next {
                None => return Ok(()),
                Some(NextKey::Apart(key)) => {
                    decoder.apart(key, &mut |decoder, key| {
                        self.other_key(decoder, key, keys.other())
                    })?;
                }
                Some(NextKey::Here(key)) => known = self.key(decoder, key, &mut keys)?,
            }
            let place = keys.value(known);
            if slot.form != Form::Set {
                self.value(decoder, entries.value, place)?;
            }
        }
    }

    #[inline(never)]
    fn other_key<'s>(
        &mut self,
        decoder: &mut Decoder<'_, 's, '_>,
        key: &'s Slot,
        place: Place,
    ) -> Result<()> {
        let spans = self.spans.take();
        self.bare_value(decoder, key, place).map(|()| self.spans = spans)
    }

    /// Returns the key's id if it is a known string.
    #[inline]
    fn key<'s>(
        &mut self,
        decoder: &mut Decoder<'_, 's, '_>,
        key: &'s Slot,
        keys: &mut Keys,
    ) -> Result<Option<u64>> {
        let depth = decoder.depth;
        match key.form {
            Form::Text | Form::Any => match decoder.open(key, Hint::Any)? {
                Opened::Text(slot) => {
                    if key.form == Form::Any {
                        atoms::kind(&mut self.predictor, keys.other(), Kind::Text);
                    }
                    let (before, text) = (self.predictor.recent(), decoder.text(slot).as_bytes());
                    self.string(keys.text(), Form::Text, text);
                    return Ok(self.predictor.known_key(text, before));
                }
                opened => self.any(decoder, opened, keys.other())?,
            },
            Form::Int(int) if key.mode == Mode::Key => {
                if let Opened::Scalar(Scalar::Int(_, number)) = decoder.open(key, Hint::Any)? {
                    keys.integer(&mut self.predictor, int, (number - int.least()) as u64);
                }
            }
            _ => self.other_key(decoder, key, keys.other())?,
        }
        decoder.depth = depth;
        Ok(None)
    }
}
