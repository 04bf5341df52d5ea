//! Putting a value to the type, at one spot, and hearing what it says.
//!
//! Inside a self-describing position the values around a spot need not be accepted, or even be
//! there. A sentinel follows the spot instead: the type goes on to refuse that only if it has
//! accepted the value before it. For a field the sentinel has the same key, and the derive's
//! "duplicate field" is the sign.

use alloc::string::ToString;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::TypeId;

use serde::de::DeserializeOwned;

use super::serve::{Probe, View, serve_value};
use super::{Grammar, RuleId};
use crate::codes::decode::{Call, Receiver};
use crate::ground::assumptions::wording::{
    LEFT_OVER, duplicate_field, missing_field, missing_variant, wrong_length,
};
use crate::ground::complaints::{Complaint, Mark, listen};
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::value::Value;
use crate::learning::trace::{build_with, surviving_panics};
use crate::shape::{Place, Tree};
use crate::uses::generate::entropy::hash;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Element,
    Field,
    /// The value of a map's entry.
    Entry,
    Key,
    /// A variant's content, beside which a map can hold no sentinel.
    Content,
    /// The same for a flattened enum.
    Flattened {
        /// An optional one hides its refusals from the outcome, so more complaints tell of them.
        usual_complaints: Option<usize>,
        /// The hash of the name of one that is flattened after it. That is missed only if this is accepted.
        next_enum: Option<u64>,
    },
}

impl Step {
    fn takes_sentinel(self) -> bool {
        !matches!(self, Self::Content | Self::Flattened { .. })
    }
}

/// A sequence or a map that ends at a hole.
#[derive(Debug)]
pub(crate) struct Frame {
    pub step: Step,
    /// Elements, or keys and values in turn.
    pub before: Vec<Value>,
}

#[derive(Clone, Debug)]
pub(crate) struct Spot {
    pub place: Place,
    /// The variant, if the place holds an adjacently tagged enum whose content is meant.
    pub tag: Option<usize>,
    /// The way in, outermost first; `None` for the place itself, which takes the shape's trees.
    pub frames: Option<Vec<Arc<Frame>>>,
}

impl Spot {
    pub fn frames(&self) -> &[Arc<Frame>] {
        self.frames.as_deref().unwrap_or_default()
    }

    pub fn extended(&self, frames: &[Arc<Frame>]) -> Self {
        Self { frames: Some([self.frames(), frames].concat()), ..*self }
    }

    pub fn inside(&self, step: Step, before: Vec<Value>) -> Self {
        self.extended(&[Arc::new(Frame { step, before })])
    }
}

#[derive(Default)]
pub(crate) struct Hearing {
    pub is_accepted: bool,
    pub complaints: Vec<Complaint>,
    /// What was asked at the spot, and by which visitor, unless a buffer stood between.
    pub calls: Vec<(Call, TypeId)>,
}

impl Hearing {
    pub fn has(&self, mark: Mark) -> bool {
        self.complaints.iter().any(|complaint| complaint.mark == Some(mark))
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.complaints.iter().map(|complaint| &*complaint.text)
    }

    /// `outcome` is what the type returned, whose error may not have been heard.
    fn of(outcome: Option<Result<()>>, mut complaints: Vec<Complaint>) -> Self {
        if let (Some(Err(error)), true) = (&outcome, complaints.is_empty()) {
            complaints.push(Complaint { text: error.to_string(), clue: error.clue(), mark: None });
        }
        Self { is_accepted: matches!(outcome, Some(Ok(()))), complaints, calls: Vec::new() }
    }
}

impl Grammar {
    /// What the type says to the shape's tree at a place; `None` if the place is out of reach.
    pub fn offer_at(&self, place: Place, tree: &Tree) -> Option<Result<()>> {
        self.subject.offer_with(&self.graph, &self.samples, place, tree, &serve_value)
    }

    /// The value that the shape's tree stands for.
    pub fn build<T: DeserializeOwned>(&self, tree: &Tree) -> Result<T> {
        surviving_panics(|| build_with(&self.graph, tree, &serve_value))
            .unwrap_or_else(|| Err(Error::panicked()))
    }

    /// What the type says to a value of a rule; `None` if it cannot be asked.
    pub fn offer(&self, id: RuleId, tree: &Tree) -> Option<Result<()>> {
        let spot = self[id].spot.as_ref()?;
        if spot.frames.is_none() {
            return self.offer_at(spot.place, &self.spell(id, tree));
        }
        let hearing = self.hear(id, tree);
        let cause = hearing.texts().next().unwrap_or("refused");
        Some(if hearing.is_accepted { Ok(()) } else { Err(Error::new(ErrorKind::Refused, cause)) })
    }

    /// Whether a value of a rule is not known to be refused.
    pub fn accepts(&self, id: RuleId, tree: &Tree) -> bool {
        self.offer(id, tree).is_none_or(|outcome| outcome.is_ok())
    }

    pub fn hear(&self, id: RuleId, tree: &Tree) -> Hearing {
        match &self[id].spot {
            Some(spot) if spot.frames.is_some() => {
                self.hear_at(spot, View::Value(&self.describe(id, tree)))
            }
            _ => {
                let (outcome, complaints) = listen(|| self.offer(id, tree));
                Hearing::of(outcome.or(Some(Ok(()))), complaints)
            }
        }
    }

    /// What the type says to a candidate at a spot inside a self-describing position.
    pub fn hear_at(&self, spot: &Spot, candidate: View<'_>) -> Hearing {
        let mut hearing = self.hear_guarded(spot, candidate);
        let frames = spot.frames();
        if let Some(level) = frames.iter().rposition(|frame| frame.step != Step::Content)
            && let Step::Flattened { usual_complaints, next_enum } = frames[level].step
        {
            let is_next = |it: &Complaint| {
                missing_variant(&it.text)
                    .is_some_and(|name| Some(hash(name.as_bytes())) == next_enum)
            };
            if let Some(at) = hearing.complaints.iter().position(is_next) {
                (_, hearing.is_accepted) = (hearing.complaints.remove(at), true);
            }
            if !hearing.is_accepted {
                let missing = Vec::from_iter(hearing.texts().filter_map(missing_field));
                let further =
                    missing.iter().find_map(|it| self.hear_on(spot, level, it, candidate));
                hearing = further.unwrap_or(hearing);
            }
            hearing.is_accepted &= usual_complaints.is_none_or(|it| hearing.complaints.len() <= it);
        }
        hearing
    }

    /// A field that is missed may belong to a struct that is flattened after the enum at `level`.
    /// Then it can hold the sentinel. `None` unless that shows the candidate to be accepted.
    fn hear_on(
        &self,
        spot: &Spot,
        level: usize,
        field: &str,
        candidate: View<'_>,
    ) -> Option<Hearing> {
        let mut frames = spot.frames().to_vec();
        let before = [&[field.into(), Mark::Sentinel.bytes()], &frames[level].before[..]].concat();
        frames[level] = Arc::new(Frame { step: frames[level].step, before });
        let spot = Spot { frames: Some(frames), ..*spot };
        let hearing = self.hear_guarded(&spot, candidate);
        let is_read = |hole| self.hear_guarded(&spot, View::Value(&hole)).has(Mark::Hole);
        (hearing.has(Mark::Sentinel)
            && (is_read(Mark::Hole.bytes()) || is_read(Mark::Hole.float())))
        .then_some(Hearing { is_accepted: true, ..hearing })
    }

    fn hear_guarded(&self, spot: &Spot, candidate: View<'_>) -> Hearing {
        let hearing = self.probe(spot, candidate, &Mark::Sentinel.bytes());
        let guard = spot.frames().iter().rfind(|frame| frame.step.takes_sentinel());
        // A type that takes byte strings refuses this one in its own words, if at all.
        if hearing.is_accepted
            || hearing.has(Mark::Hole)
            || guard.is_none_or(|it| it.step == Step::Field)
        {
            return hearing;
        }
        let second = self.probe(spot, candidate, &Mark::Sentinel.float());
        if second.is_accepted { second } else { hearing }
    }

    fn probe(&self, spot: &Spot, candidate: View<'_>, sentinel: &Value) -> Hearing {
        let frames = spot.frames();
        let guard = frames.iter().rposition(|frame| frame.step.takes_sentinel());
        let (calls, refusals) = Default::default();
        let probe = Probe { frames, candidate, sentinel: (guard, sentinel), calls, refusals };
        // It stands for the probe, among the samples on the way there.
        let stand_in = Arc::new(Value::Unit);
        let serve =
            |value: &Value, call: &Call, receiver: &mut dyn Receiver<'_>| match core::ptr::eq(
                value, &*stand_in,
            ) {
                true => probe.serve(call, receiver),
                false => serve_value(value, call, receiver),
            };
        let tree = match (spot.tag, Tree::Any(stand_in.clone())) {
            (Some(tag), content) => Tree::list([Tree::variant(tag, Tree::UNIT), content]),
            (None, tree) => tree,
        };
        let (outcome, complaints) = listen(|| {
            self.subject.offer_with(&self.graph, &self.samples, spot.place, &tree, &serve)
        });
        let mut hearing = Hearing::of(outcome, complaints);
        hearing.calls = probe.calls.take();
        // A visitor's refusal of a marked value is heard with or without the mark.
        for refusal in probe.refusals.take() {
            match hearing.complaints.iter_mut().find(|heard| heard.text == refusal.text) {
                Some(heard) => heard.mark = refusal.mark,
                None => hearing.complaints.push(refusal),
            }
        }
        if let Some(frame) = guard.map(|level| &frames[level]) {
            let is_sign = |complaint: &Complaint| {
                complaint.mark == Some(Mark::Sentinel)
                    || match frame.step {
                        Step::Element => {
                            complaint.text.ends_with(LEFT_OVER)
                                && wrong_length(&complaint.text) == Some(frame.before.len() + 2)
                        }
                        _ => duplicate_field(&complaint.text).is_some(),
                    }
            };
            hearing.is_accepted = hearing.complaints.iter().any(is_sign);
        }
        hearing
    }
}
