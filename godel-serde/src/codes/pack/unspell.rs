//! From a spelling to its value's format 1 message.

use alloc::vec::Vec;
use core::cell::RefCell;

use godel_format::pack::{Place, Predictor, Reader};
use godel_format::wire::{number_to_digits, zigzag};

use super::atoms::{self, Fields, Keys, Kind};
use super::lesson::Lesson;
use super::{Job, Outcome, over_budget};
use crate::codes::encode::{Departures, Encoder, Head, Writable, encode};
use crate::ground::error::{Error, Result};
use crate::ground::limits::{Bounds, out_of_memory};
use crate::ground::scalar::Scalar;
use crate::ground::stack::Gauge;
use crate::shape::{Form, Int, Mode, Op, Slot};

/// About what an entry of a map takes in memory, beside its key and value.
const ENTRY_SIZE: u64 = 32;

/// Telling whether a short input is stray must not fail for a memory limit that its value is within.
const LEAST_ROOM: u64 = 1 << 20;

pub(super) struct Unspeller<'a> {
    job: Job<'a>,
    predictor: Predictor<'a, Reader<'a>>,
    lesson: Lesson,
    /// The string that was read last.
    buffer: Vec<u8>,
    allowance: u64,
    /// How many more bytes the value may take.
    room: u64,
    /// A limit that was reached. Any other error means that the input is stray.
    refusal: Option<Error>,
}

/// A part that is read when the encoder asks for it.
struct Pull<F>(RefCell<F>);

fn pull<F: for<'s> FnMut(&mut Encoder<'s>, &'s Slot) -> Result<()>>(read: F) -> Pull<F> {
    Pull(RefCell::new(read))
}

impl<F: for<'s> FnMut(&mut Encoder<'s>, &'s Slot) -> Result<()>> Writable for Pull<F> {
    fn write<'s>(&self, encoder: &mut Encoder<'s>, slot: &'s Slot) -> Result<()> {
        self.0.borrow_mut()(encoder, slot)
    }
}

impl<'a> Unspeller<'a> {
    #[inline(always)]
    pub fn new(job: Job<'a>, packed: &'a [u8]) -> Self {
        let mut predictor = Predictor::new(Reader::new(packed), job.memory);
        Self {
            job,
            lesson: Lesson::begin(&mut predictor),
            predictor,
            buffer: Vec::new(),
            allowance: job.allowance(packed.len()),
            room: 0,
            refusal: None,
        }
    }

    /// Replaces `plain` with the message of the next value. Returns false if the input is stray.
    pub fn message(&mut self, plain: &mut Vec<u8>) -> Result<bool> {
        let Job { shape, bounds, .. } = self.job;
        if shape.facts_of(shape.root()).height.is_none() {
            return Ok(false);
        }
        plain.clear();
        self.room = bounds.memory.max(LEAST_ROOM);
        let value = pull(|encoder, slot| self.value(encoder, slot, Place::default()));
        let written =
            encode(shape, Bounds { budget: u64::MAX, ..bounds }, Departures::NONE, &value, plain);
        if written.is_err() || self.check(0).is_err() {
            return self.refusal.take().map_or(Ok(false), Err);
        }
        number_to_digits(plain, 0);
        Ok(true)
    }

    /// `None` unless a writer would have ended the input just so.
    pub fn finish(&mut self, bytes: Vec<u8>) -> Option<Outcome> {
        let (is_finished, work) = (self.predictor.coder.is_finished(), self.predictor.work());
        is_finished.then(|| Outcome { bytes, lesson: self.lesson.end(&mut self.predictor), work })
    }

    /// Ends reading if the input is stray or a limit is reached, after `size` more bytes of value.
    #[inline(always)]
    fn check(&mut self, size: u64) -> Result<()> {
        let is_stray = self.predictor.is_stray();
        if is_stray || self.predictor.work() > self.allowance || size > self.room {
            return Err(self.stop(is_stray, size));
        }
        self.room -= size;
        Ok(())
    }

    /// The message counts twice: its buffer doubles, and the value is built beside it.
    #[inline(always)]
    fn check_written(&mut self, encoder: &Encoder<'_>) -> Result<()> {
        let is_too_long = encoder.writer.position() / 4 > self.job.bounds.memory.max(LEAST_ROOM);
        self.check(if is_too_long { u64::MAX } else { 0 })
    }

    #[cold]
    fn stop(&mut self, is_stray: bool, size: u64) -> Error {
        if !is_stray {
            self.refusal = Some(if size > self.room { out_of_memory() } else { over_budget() });
        }
        Error::stop()
    }

    /// The commonest slots go straight from the predictor to the bits.
    #[inline(always)]
    fn value<'s>(&mut self, encoder: &mut Encoder<'s>, slot: &'s Slot, place: Place) -> Result<()> {
        let (writer, predictor) = (&mut encoder.writer, &mut self.predictor);
        let mut number = |int: Int| {
            let value = predictor.integer(place, int.bits.into(), int.signed, 0);
            if int.signed { zigzag((value as i64).into()) as u64 } else { value }
        };
        match (slot.op, slot.form) {
            (Op::U8 | Op::I8, Form::Int(int)) => writer.put(number(int), 8),
            (Op::U16 | Op::I16, Form::Int(int)) => {
                writer.put_narrow_integer(number(int), u16::MAX.into())
            }
            (Op::U32 | Op::I32, Form::Int(int)) => {
                writer.put_narrow_integer(number(int), u32::MAX.into())
            }
            (Op::U64 | Op::I64, Form::Int(int)) => writer.put_narrow_integer(number(int), u64::MAX),
            (Op::Option, _) => return self.option(encoder, slot, place),
            (Op::Bool, _) => writer.put(predictor.choice(place, 2, 0).into(), 1),
            (Op::F32, _) => writer.put(predictor.float(place, 32, 0), 32),
            (Op::F64, _) => writer.put_word(predictor.float(place, 64, 0)),
            (Op::Unit, _) => predictor.charge(1),
            _ => return self.other_value(encoder, slot, place),
        }
        Ok(())
    }

    #[inline(never)]
    fn option<'s>(
        &mut self,
        encoder: &mut Encoder<'s>,
        slot: &'s Slot,
        place: Place,
    ) -> Result<()> {
        let choice = self.predictor.choice(place, 2, 0);
        encoder.writer.put(choice.into(), 1);
        self.value(encoder, slot.child(encoder.slots, choice as usize), place.content())
    }

    fn other_value<'s>(
        &mut self,
        encoder: &mut Encoder<'s>,
        slot: &'s Slot,
        place: Place,
    ) -> Result<()> {
        if encoder.stack.is_low() {
            return Gauge::descend(
                encoder,
                |it| &mut it.stack,
                |it| self.other_value(it, slot, place),
            );
        }
        self.check_written(encoder)?;
        match slot.form {
            Form::Any => {
                let kind = atoms::kind(&mut self.predictor, place, Kind::Unit);
                self.any(encoder, slot, kind, place)
            }
            Form::Text => self.text(encoder, slot, place),
            _ if atoms::is_byte_string(encoder.shape, slot) => self.bytes(encoder, slot, place),
            Form::Option | Form::Enum => {
                let choices = &encoder.shape.facts_of(slot).choices;
                let choice = self.predictor.choice(place, choices.len() as u32, 0);
                let (payload, exit) = encoder.choose(slot, choices[choice as usize])?;
                self.value(encoder, payload, atoms::payload(place, slot, payload))?;
                encoder.exit(exit)
            }
            Form::Product => self.fields(encoder, slot, place),
            Form::Seq => self.items(encoder, slot, place),
            Form::Pairs | Form::Map | Form::Set => self.entries(encoder, slot, place),
            form => self.scalar(encoder, slot, form, place),
        }
    }

    #[inline]
    fn scalar<'s>(
        &mut self,
        encoder: &mut Encoder<'s>,
        slot: &'s Slot,
        form: Form,
        place: Place,
    ) -> Result<()> {
        let scalar = atoms::scalar(&mut self.predictor, place, form, Scalar::Unit);
        if (slot.form, form) == (Form::Any, Form::Int(Int::U64)) {
            self.predictor.require(Kind::of(scalar).0 == Kind::LargeInteger);
        }
        encoder.scalar(slot, scalar)
    }

    fn any<'s>(
        &mut self,
        encoder: &mut Encoder<'s>,
        slot: &'s Slot,
        kind: Kind,
        place: Place,
    ) -> Result<()> {
        match kind {
            Kind::Integer => match self.predictor.integer(place, 64, true, 0) as i64 {
                value @ 0.. => encoder.integer(slot, Int::U64, value as u64),
                value => encoder.integer(slot, Int::I64, zigzag(value.into()) as u64),
            },
            Kind::F64 => encoder.float64(slot, self.predictor.float(place, 64, 0)),
            Kind::None => encoder.none(slot),
            Kind::False | Kind::True => encoder.scalar(slot, Scalar::Bool(kind == Kind::True)),
            Kind::Text => self.text(encoder, slot, place),
            Kind::Bytes => self.bytes(encoder, slot, place),
            Kind::Some => encoder
                .some(slot, &pull(|encoder, slot| self.value(encoder, slot, place.content()))),
            Kind::Seq => self.items(encoder, slot, place),
            Kind::Map => self.entries(encoder, slot, place),
            _ => match kind.number() {
                Some(form) => self.scalar(encoder, slot, form, place),
                None => encoder.scalar(slot, Scalar::Unit),
            },
        }
    }

    /// Reads a string or a byte string into the buffer.
    #[inline]
    fn string(&mut self, place: Place, form: Form) -> Result<()> {
        self.buffer.clear();
        loop {
            let start = self.buffer.len();
            let goes_on = atoms::piece(&mut self.predictor, place, form, &[], &mut self.buffer);
            self.check(2 * (self.buffer.len() - start) as u64)?;
            if !goes_on {
                return Ok(());
            }
        }
    }

    /// Hands the encoder the buffer as text.
    #[inline]
    fn put_text<'s>(&self, encoder: &mut Encoder<'s>, slot: &'s Slot) -> Result<()> {
        match simdutf8::basic::from_utf8(&self.buffer) {
            Ok(text) => encoder.text(slot, text),
            Err(_) => Err(Error::stop()),
        }
    }

    fn text<'s>(&mut self, encoder: &mut Encoder<'s>, slot: &'s Slot, place: Place) -> Result<()> {
        self.string(place, Form::Text).and_then(|()| self.put_text(encoder, slot))
    }

    fn bytes<'s>(&mut self, encoder: &mut Encoder<'s>, slot: &'s Slot, place: Place) -> Result<()> {
        self.string(place, Form::Bytes).and_then(|()| encoder.bytes(slot, &self.buffer))
    }

    #[inline(never)]
    fn fields<'s>(
        &mut self,
        encoder: &mut Encoder<'s>,
        slot: &'s Slot,
        place: Place,
    ) -> Result<()> {
        let fields = Fields::of(encoder.shape, slot);
        self.predictor.charge(1);
        if fields == Fields::Bytes {
            self.buffer.clear();
            self.predictor.array(place, slot.arity(), &[], &mut self.buffer);
            return self
                .check(slot.arity() as u64)
                .and_then(|()| encoder.bytes(slot, &self.buffer));
        }
        if matches!(slot.op, Op::Fields | Op::TheirFields) && !slot.is_final() {
            for field in slot.children(encoder.slots) {
                self.value(encoder, field, fields.place(place, slot, field))?;
            }
            return Ok(());
        }
        let rest = encoder.open_fields(slot, slot.arity(), &Head::Tuple)?;
        let field =
            pull(|encoder, field| self.value(encoder, field, fields.place(place, slot, field)));
        for index in 0..slot.arity() {
            encoder.element(&rest[index..], index as u64, &field)?;
        }
        encoder.close_fields(&rest[slot.arity()..])
    }

    #[inline(never)]
    fn items<'s>(&mut self, encoder: &mut Encoder<'s>, slot: &'s Slot, place: Place) -> Result<()> {
        let place = atoms::inside(place, slot);
        let mut sequence = encoder.open_sequence(slot, None, "")?;
        loop {
            let count = sequence.count();
            self.check_written(encoder)?;
            if !self.predictor.more(place, count, false) {
                return encoder.close_sequence(&mut sequence);
            }
            if encoder.quick_element(&mut sequence) {
                self.value(encoder, sequence.element, place.item(count))?;
            } else {
                let item = pull(|encoder, slot| self.other_value(encoder, slot, place.item(count)));
                encoder.other_element(&mut sequence, &item)?;
            }
        }
    }

    #[inline(never)]
    fn entries<'s>(
        &mut self,
        encoder: &mut Encoder<'s>,
        slot: &'s Slot,
        place: Place,
    ) -> Result<()> {
        let mut keys = Keys::new(place, slot);
        let frames = encoder.open_entries(slot, None, "")?;
        while keys.more(&mut self.predictor, false) {
            self.check(ENTRY_SIZE)?;
            let known = self.key(encoder, slot, &mut keys)?;
            if !encoder.keep_key_if_it_rises() {
                self.predictor.require(false);
                break;
            }
            let place = keys.value(known);
            if let Some(value) = encoder.quick_value() {
                self.value(encoder, value, place)?;
            } else if slot.form != Form::Set {
                encoder
                    .value(&pull(|encoder, slot| self.other_value(encoder, slot, place)), frames)?;
            }
        }
        encoder.close_frame()
    }

    /// Returns the key's id if it is a known string.
    #[inline]
    fn key(
        &mut self,
        encoder: &mut Encoder<'_>,
        map: &Slot,
        keys: &mut Keys,
    ) -> Result<Option<u64>> {
        let form = encoder.shape.children(map).first().map_or(Form::Any, |key| key.form);
        let place = keys.other();
        let kind = (form == Form::Any).then(|| atoms::kind(&mut self.predictor, place, Kind::Unit));
        if form == Form::Text || kind == Some(Kind::Text) {
            let before = self.predictor.recent();
            self.string(keys.text(), Form::Text)?;
            encoder.key(&pull(|encoder, slot| self.put_text(encoder, slot)))?;
            return Ok(self.predictor.known_key(&self.buffer, before));
        }
        encoder.key(&pull(|encoder, slot| match (slot.form, slot.mode, kind) {
            (Form::Int(int), Mode::Key, _) => {
                let rank = u128::from(keys.integer(&mut self.predictor, int, 0));
                self.predictor.require(rank <= int.max_rank());
                let number = rank.min(int.max_rank()) + int.least();
                encoder.scalar(slot, Scalar::Int(Int { nonzero: false, ..int }, number))
            }
            // The encoder tries for a string first, and then asks again.
            (_, Mode::Key, _) => Err(Error::stop()),
            (_, _, Some(kind)) => self.any(encoder, slot, kind, place),
            _ => self.value(encoder, slot, place),
        }))?;
        Ok(None)
    }
}
