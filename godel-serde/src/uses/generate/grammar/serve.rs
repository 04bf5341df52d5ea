//! Giving a type a `Value` as the decoder would, or one that no message can hold: a map with its
//! keys repeated, or in an order of our choice.

use alloc::string::ToString;
use alloc::sync::Arc;
use alloc::vec::{self, Vec};
use core::any::TypeId;
use core::cell::RefCell;

use godel_format::wire::zigzag;
use serde::de::{Error as _, Unexpected};

use super::offer::{Frame, Step};
use crate::codes::decode::{
    Call, Compound, Given, Hint, Lent, Receiver, Role, SeedType, Source, give_parts,
};
use crate::ground::assumptions::wording::{LEFT_OVER, ONE_ENTRY};
use crate::ground::complaints::{Complaint, Mark};
use crate::ground::error::{Error, Result};
use crate::ground::scalar::Scalar;
use crate::ground::value::Value;
use crate::shape::{Int, Slot};

/// The most options and newtypes that may wrap one value.
const MOST_WRAPPERS: u8 = 32;

#[derive(Clone, Copy)]
pub(crate) enum View<'a> {
    Value(&'a Value),
    /// A map, with keys and values in turn.
    Entries(&'a [Value]),
    Byte(u8),
    /// The probe's candidate, within its frames from this one on.
    Framed(usize),
}

/// A candidate in its surroundings, and what is seen while it is served.
pub(super) struct Probe<'a> {
    pub frames: &'a [Arc<Frame>],
    pub candidate: View<'a>,
    /// The frame that has a sentinel, and that sentinel.
    pub sentinel: (Option<usize>, &'a Value),
    /// The calls that the candidate met, unless a buffer stood between.
    pub calls: RefCell<Vec<(Call, TypeId)>>,
    /// The same for the refusals of marked values.
    pub refusals: RefCell<Vec<Complaint>>,
}

impl<'a> Probe<'a> {
    pub fn serve(&'a self, call: &Call, receiver: &mut dyn Receiver<'_>) -> Result<()> {
        Server::of(Some(self), View::Framed(0)).serve(call, receiver)
    }
}

/// Gives a type the value of a self-describing position, with no message in between.
pub(crate) fn serve_value(
    value: &Value,
    call: &Call,
    receiver: &mut dyn Receiver<'_>,
) -> Result<()> {
    Server::of(None, View::Value(value)).serve(call, receiver)
}

struct Server<'a> {
    probe: Option<&'a Probe<'a>>,
    rest: vec::IntoIter<View<'a>>,
    latest: Option<View<'a>>,

    wrappers: u8,
}

fn slot() -> &'static Slot {
    Slot::foreign(true, false)
}

impl<'a> Server<'a> {
    fn of(probe: Option<&'a Probe<'a>>, view: View<'a>) -> Self {
        Self { probe, rest: Vec::new().into_iter(), latest: Some(view), wrappers: 0 }
    }

    fn give_some(&self, view: View<'a>, receiver: &mut dyn Receiver<'_>) -> Result<()> {
        if self.wrappers == MOST_WRAPPERS {
            return Err(Error::custom("the type wraps itself without end"));
        }
        let mut inner = Self { wrappers: self.wrappers + 1, ..Self::of(self.probe, view) };
        give_parts(Compound::Some(slot()), &mut inner, receiver)
    }

    fn give_all(
        &self,
        how: Compound,
        parts: Vec<View<'a>>,
        receiver: &mut dyn Receiver<'_>,
    ) -> Result<()> {
        let (len, probe) = (parts.len(), self.probe);
        let rest = parts.into_iter();
        let mut inner = Self { probe, rest, latest: None, wrappers: 0 };
        give_parts(how, &mut inner, receiver)?;
        match inner.rest.len() {
            0 => Ok(()),
            _ => {
                Err(Error::custom(format_args!("invalid length {len}, expected fewer {LEFT_OVER}")))
            }
        }
    }

    fn give_map(
        &self,
        parts: Vec<View<'a>>,
        hint: Hint,
        receiver: &mut dyn Receiver<'_>,
    ) -> Result<()> {
        match (hint, parts.len()) {
            (Hint::Enum, 2) => self.give_all(Compound::Variant, parts, receiver),
            (Hint::Enum, _) => Err(Error::invalid_value(Unexpected::Map, &ONE_ENTRY)),
            _ => self.give_all(Compound::Map, parts, receiver),
        }
    }

    fn give_frame(
        &self,
        probe: &'a Probe<'a>,
        level: usize,
        hint: Hint,
        receiver: &mut dyn Receiver<'_>,
    ) -> Result<()> {
        let frame = &probe.frames[level];
        let mut parts = Vec::from_iter(frame.before.iter().map(View::Value));
        parts.push(View::Framed(level + 1));
        if frame.step == Step::Key || probe.sentinel.0 == Some(level) {
            let key = match frame.step {
                Step::Field => frame.before.last(),
                // Some maps refuse a repeated key in words of their own.
                Step::Entry => Some(probe.sentinel.1),
                _ => None,
            };
            parts.extend(key.into_iter().chain([probe.sentinel.1]).map(View::Value));
        }
        match frame.step {
            Step::Element => self.give_all(Compound::Seq, parts, receiver),
            _ => self.give_map(parts, hint, receiver),
        }
    }

    fn give_value(
        &self,
        value: &'a Value,
        hint: Hint,
        receiver: &mut dyn Receiver<'_>,
    ) -> Result<()> {
        let scalar = match value {
            Value::Some(inner) if matches!(hint, Hint::Any | Hint::Option) => {
                return Self::of(self.probe, View::Value(inner))
                    .give_some(View::Value(inner), receiver);
            }
            Value::Some(inner) => return self.give_value(inner, hint, receiver),
            Value::None if hint != Hint::Unit => return receiver.receive(Given::None),
            Value::Unit if hint == Hint::Option => return receiver.receive(Given::None),
            Value::Seq(items) => {
                return self.give_all(
                    Compound::Seq,
                    items.iter().map(View::Value).collect(),
                    receiver,
                );
            }
            Value::Map(entries) => {
                let parts = entries.iter().flat_map(<[_; 2]>::from).map(View::Value);
                return self.give_map(parts.collect(), hint, receiver);
            }
            Value::String(_) if hint == Hint::Enum => {
                return self.give_all(Compound::Variant, alloc::vec![View::Value(value)], receiver);
            }
            Value::String(text) => return Given::Text(Lent::Briefly(text)).give(hint, receiver),
            Value::Bytes(bytes) if hint == Hint::Seq && mark_of(value).is_none() => {
                let parts = bytes.iter().map(|&byte| View::Byte(byte));
                return self.give_all(Compound::Seq, parts.collect(), receiver);
            }
            Value::Bytes(bytes) => return Given::Bytes(Lent::Briefly(bytes)).give(hint, receiver),
            Value::Unit | Value::None => Scalar::Unit,
            &Value::Bool(value) => Scalar::Bool(value),
            &Value::Integer(value) => {
                Scalar::Int(Int::new(128, true), zigzag(value.into())).narrowed()
            }
            &Value::U128(value) => Scalar::Int(Int::new(128, false), value),
            &Value::I128(value) => Scalar::Int(Int::new(128, true), zigzag(value)),
            Value::F32(value) => Scalar::F32(value.to_bits()),
            Value::F64(value) => Scalar::F64(value.to_bits()),
        };
        let scalar = if hint == Hint::Scalar { scalar.narrowed() } else { scalar };
        Given::Scalar(scalar).give(hint, receiver)
    }

    fn give(&self, view: View<'a>, call: &Call, receiver: &mut dyn Receiver<'_>) -> Result<()> {
        let hint = call.hint();
        match (view, self.probe) {
            (View::Framed(level), Some(probe)) if level == probe.frames.len() => {
                probe.calls.borrow_mut().push((*call, receiver.visitor_type().id));
                match hint == Hint::Option && !is_option(probe.candidate) {
                    true => self.give_some(view, receiver),
                    false => self.give(probe.candidate, call, receiver),
                }
            }
            _ if hint == Hint::Option && !is_option(view) => self.give_some(view, receiver),
            (View::Framed(level), Some(probe)) => self.give_frame(probe, level, hint, receiver),
            (View::Framed(_), None) => Err(Error::stop()),
            (View::Entries(parts), _) => {
                self.give_map(parts.iter().map(View::Value).collect(), hint, receiver)
            }
            (View::Byte(byte), _) => {
                Given::Scalar(Scalar::Int(Int::new(8, false), byte.into())).give(hint, receiver)
            }
            (View::Value(value), probe) => {
                self.give_value(value, hint, receiver).inspect_err(|error| {
                    if let (Some(probe), mark @ Some(_)) = (probe, mark_of(value)) {
                        let text = error.to_string();
                        probe.refusals.borrow_mut().push(Complaint { text, clue: None, mark });
                    }
                })
            }
        }
    }
}

fn is_option(view: View<'_>) -> bool {
    matches!(view, View::Value(Value::Unit | Value::None | Value::Some(_)))
}

fn mark_of(value: &Value) -> Option<Mark> {
    match value {
        Value::Bytes(bytes) => Mark::of(Unexpected::Bytes(bytes)),
        &Value::F64(number) => Mark::of(Unexpected::Float(number)),
        _ => None,
    }
}

impl Source for Server<'_> {
    fn next_part(&mut self, _: Role) -> Option<&'static Slot> {
        (self.latest, self.wrappers) = (self.rest.next(), 0);
        self.latest.map(|_| slot())
    }

    fn serve(&mut self, call: &Call, receiver: &mut dyn Receiver<'_>) -> Result<()> {
        match self.latest {
            Some(view) => self.give(view, call, receiver),
            None => Err(Error::invalid_type(Unexpected::UnitVariant, &"a variant with content")),
        }
    }

    fn allows_newtype(&mut self, _: &str) -> bool {
        self.wrappers = MOST_WRAPPERS.min(self.wrappers + 1);
        self.wrappers < MOST_WRAPPERS
    }

    fn end_part(&mut self, outcome: Result<u64>, _: SeedType) -> Error {
        outcome.err().unwrap_or_else(Error::stop)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.rest.len())
    }
}
