//! Where `Serialize` departs from the shape, finding out once whether the value would come back.
//!
//! A proof builds small values of the type around the place in doubt, and watches them being
//! serialized. Where no such value can be built, the whole message is decoded and compared.

mod check;
mod probes;
mod witness;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;

use godel_format::wire::{BitReader, PADDING};
use serde::{Deserialize, Serialize};

pub(crate) use self::check::{compare, would_not_decode};
pub(crate) use self::witness::is_just_text;
use self::witness::{Event, Testimony};
use crate::codes::decode::Decoder;
use crate::ground::limits::{Budget, Limits};
use crate::learning::trace::{Subject, build};
use crate::shape::Tree;
use crate::shape::{Graph, NodeId, Place, Shape, Slot};

/// All that proofs know of the type.
#[derive(Clone, Copy)]
pub(crate) struct Prover {
    subject: Subject,
    testify: fn(&Graph, &Tree) -> Option<Testimony>,
}

/// What is still open when a message is written.
#[derive(Clone, Copy, Default)]
pub(crate) struct Doubts<'s> {
    /// Whether the message must be decoded and compared.
    pub needs_check: bool,
    /// A guess that is proved if that goes well.
    guess: Option<&'s Finding>,
}

impl Finding {
    /// The name by which `Serialize` asked.
    pub fn name(&self) -> &'static str {
        let (Question::Skipped(name) | Question::Renamed(name)) = self.question;
        name
    }
}

impl Doubts<'_> {
    pub fn confirm(self) {
        self.guess.inspect(|finding| finding.confirmed.store(true, Relaxed));
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    /// Is this field skipped for its least value, and for no other?
    Skipped(&'static str),
    /// Is this the name under which the field is written?
    Renamed(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Proven,
    Refuted,
    Unprovable,
}

#[derive(Debug)]
pub(crate) struct Finding {
    question: Question,
    verdict: Verdict,
    confirmed: AtomicBool,
}

/// The index and name that `Serialize` gives each variant, where that could be seen.
pub(crate) type Pairing = Vec<Option<(u32, &'static str)>>;

impl Prover {
    #[inline(always)]
    pub fn of<'de, T: Serialize + Deserialize<'de>>() -> Self {
        let testify = |graph: &Graph, tree: &Tree| Testimony::of(&build::<T>(graph, tree).ok()?);
        Self { subject: Subject::of::<T>(), testify }
    }

    /// How the type serializes with `tree` at `place`.
    fn testify(self, shape: &Shape, place: Place, tree: Tree) -> Option<Testimony> {
        let whole = shape.samples(self.subject).embed(&shape.graph, place, tree)?;
        crate::learning::trace::surviving_panics(|| (self.testify)(&shape.graph, &whole))?
    }

    fn testify_to_probes(
        self,
        shape: &Shape,
        place: Place,
        except: Option<&Tree>,
    ) -> Vec<Testimony> {
        let probes = probes::at(&shape.graph, shape.samples(self.subject), place);
        let probes = probes.into_iter().filter(|probe| Some(probe) != except);
        probes.filter_map(|probe| self.testify(shape, place, probe)).collect()
    }

    fn judge_skip(self, shape: &Shape, place: Place, field: &Slot, name: &'static str) -> Verdict {
        let mut zeros = [0; PADDING];
        let (reader, depth) = (BitReader::new(&mut zeros), Limits::DEFAULT.depth);
        let Ok(least) =
            Tree::read(&mut Decoder::new(shape, reader, depth, Budget::UNLIMITED), field)
        else {
            return Verdict::Refuted;
        };
        let others = self.testify_to_probes(shape, place, Some(&least));
        let written = |testimony: &Testimony| testimony.count(Event::Field(name));
        match self.testify(shape, place, least) {
            Some(least) if least.count(Event::Skipped(name)) > 0 => {
                let is_only_one = others.iter().all(|other| written(other) > written(&least));
                if is_only_one { Verdict::Proven } else { Verdict::Refuted }
            }
            Some(least) if written(&least) > 0 => Verdict::Refuted,
            None if !others.is_empty() => Verdict::Refuted,
            _ => Verdict::Unprovable,
        }
    }

    /// Whether what is read at `place` is written anywhere, as long as `sign` is seen.
    fn judge_written(self, shape: &Shape, place: Place, sign: Event) -> Verdict {
        let mut testimonies = self.testify_to_probes(shape, place, None);
        testimonies.retain(|testimony| testimony.count(sign) > 0);
        let is_direct = shape.graph[place.node].parts[place.part].is_direct;
        match &testimonies[..] {
            [first, rest @ ..] if rest.iter().any(|other| other.digest != first.digest) => {
                Verdict::Proven
            }
            [_, _, ..] if is_direct => Verdict::Refuted,
            _ => Verdict::Unprovable,
        }
    }

    fn pairing(self, shape: &Shape, node: NodeId) -> Pairing {
        let samples = shape.samples(self.subject);
        let variants_written = |part| {
            let place = Place { node, part };
            let events = self.testify(shape, place, samples.first(place)?.clone())?.events;
            let variants = events.into_iter().filter_map(|event| match event {
                Event::Variant(index, name) => Some((index, name)),
                _ => None,
            });
            Some(variants.collect::<Vec<_>>())
        };
        let logs: Vec<_> = (0..shape.graph[node].parts.len()).map(variants_written).collect();
        // The values differ first at the enum in question.
        let first = logs.iter().flatten().next().map_or(&[][..], Vec::as_slice);
        let differs = |&at: &usize| logs.iter().flatten().any(|log| log.get(at) != first.get(at));
        let at = (0..first.len()).find(differs);
        logs.iter().map(|log| log.as_ref()?.get(at?).copied()).collect()
    }
}

pub(crate) fn field_verdict<'s>(
    shape: &Shape,
    prover: Prover,
    field: &'s Slot,
    question: Question,
    doubts: &mut Doubts<'s>,
) -> Verdict {
    let judge = || match question {
        Question::Skipped(name) => prover.judge_skip(shape, field.place(), field, name),
        Question::Renamed(name) => prover.judge_written(shape, field.place(), Event::Field(name)),
    };
    let is_skip = matches!(question, Question::Skipped(_));
    let finding = if is_skip { &field.when_skipped } else { &field.when_renamed }
        .get_or_init(|| Box::new(Finding { question, verdict: judge(), confirmed: false.into() }));
    if finding.question == question && finding.confirmed.load(Relaxed) {
        return Verdict::Proven;
    }
    let verdict = if finding.question == question { finding.verdict } else { judge() };
    if verdict == Verdict::Unprovable {
        doubts.needs_check = true;
        // One message shows that the least value is skipped, but not that a name means a field.
        doubts.guess =
            doubts.guess.or((is_skip && finding.question == question).then_some(finding));
    }
    verdict
}

/// A field of a tuple struct that is read and never written.
pub(crate) fn unwritten_field<'s>(
    shape: &'s Shape,
    prover: Prover,
    product: &Slot,
) -> Option<&'s Slot> {
    shape.children(product).iter().find(|field| {
        let place = field.place();
        shape.graph[place.node].parts[place.part].is_direct
            && prover.judge_written(shape, place, Event::Tuple) == Verdict::Refuted
    })
}

/// The variant that is read where `Serialize` writes this index and name.
pub(crate) fn pair_variant(
    shape: &Shape,
    prover: Prover,
    node: NodeId,
    (index, name): (u32, &'static str),
    doubts: &mut Doubts<'_>,
) -> Option<usize> {
    let variants = &shape.graph[node];
    if variants.parts.get(index as usize).is_some_and(|variant| variant.goes_by(name)) {
        return Some(index as usize);
    }
    let pairing = shape.facts[node].pairing.get_or_init(|| Box::new(prover.pairing(shape, node)));
    let seen = pairing.iter().position(|&written| written == Some((index, name)));
    // A stand-in may number its variants otherwise.
    let named =
        || pairing.iter().position(|written| written.is_some_and(|(_, other)| other == name));
    seen.or_else(named).or_else(|| {
        doubts.needs_check = true;
        let guesses = variants.position(name).into_iter().chain([index as usize]);
        guesses.into_iter().find(|&guess| pairing.get(guess) == Some(&None))
    })
}
