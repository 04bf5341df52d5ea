//! Building small values of the type around one place, and watching them serialize.

use alloc::vec::Vec;

use godel_format::wire::BitReader;

use super::probes;
use crate::codes::decode::Decoder;
use crate::codes::encode::{Answer, Event, Head, Question, Sink};
use crate::door::serve_value;
use crate::ground::error::Result;
use crate::ground::limits::{Allowance, Bounds};
use crate::learning::digest::Digester;
use crate::learning::impls::Impls;
use crate::learning::trace::{Samples, surviving_panics};
use crate::shape::{NodeId, Place, Shape, Slot, Tree};

/// The index and name that `Serialize` gives each variant, where that could be seen.
pub(crate) type Pairing = Vec<Option<(u32, &'static str)>>;

pub(super) struct Lab<'a> {
    pub shape: &'a Shape,
    pub samples: &'a Samples,
    pub impls: &'a Impls,
}

/// The calls that the experiments look for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    Variant(u32, &'static str),
    Field(&'static str),
    Skipped(&'static str),
    TupleStruct,
}

/// How one value serialized.
#[derive(Default)]
struct Recording {
    digester: Digester<'static>,
    signs: Vec<Sign>,
}

impl Sink for Recording {
    fn hear(&mut self, event: Event<'_>) -> Result<()> {
        self.signs.extend(match event {
            Event::Open(Head::Variant(index, name)) => Some(Sign::Variant(index, name)),
            Event::Open(Head::TupleStruct(_)) => Some(Sign::TupleStruct),
            Event::Field(name) => Some(Sign::Field(name)),
            Event::Skipped(name) => Some(Sign::Skipped(name)),
            _ => None,
        });
        self.digester.hear(event)
    }
}

impl Recording {
    fn count(&self, sign: Sign) -> usize {
        self.signs.iter().filter(|&&other| other == sign).count()
    }
}

impl Lab<'_> {
    /// How the type serializes with `tree` at `place`.
    fn record(&self, place: Place, tree: Tree) -> Option<Recording> {
        let graph = &self.shape.graph;
        let (whole, mut recording) =
            (self.samples.embed(graph, place, tree)?, Recording::default());
        surviving_panics(|| (self.impls.show)(graph, &whole, &serve_value, &mut recording))?
            .ok()?;
        Some(recording)
    }

    fn record_probes(
        &self,
        place: Place,
        except: Option<&Tree>,
    ) -> impl Iterator<Item = Recording> {
        let probes = probes::at(&self.shape.graph, self.samples, place).into_iter();
        let probes = probes.filter(move |probe| Some(probe) != except);
        probes.filter_map(move |probe| self.record(place, probe))
    }

    pub fn answer(&self, field: &Slot, question: Question) -> Answer {
        match question {
            Question::Skipped(name) => self.is_skipped_for_least_alone(field, name),
            Question::Renamed(name) => self.is_written(field.place(), Sign::Field(name)),
        }
    }

    fn is_skipped_for_least_alone(&self, field: &Slot, name: &'static str) -> Answer {
        let (place, depth) = (field.place(), Bounds::DEFAULT.depth);
        let zeros = &mut Decoder::new(self.shape, BitReader::zero(), depth, Allowance::UNLIMITED);
        let Ok(least) = Tree::read(zeros, field) else { return Answer::No };
        let others: Vec<_> = self.record_probes(place, Some(&least)).collect();
        let written = |recording: &Recording| recording.count(Sign::Field(name));
        match self.record(place, least) {
            Some(least) if least.count(Sign::Skipped(name)) > 0 => {
                let is_alone = others.iter().all(|other| written(other) > written(&least));
                if is_alone { Answer::Yes } else { Answer::No }
            }
            Some(least) if written(&least) > 0 => Answer::No,
            None if !others.is_empty() => Answer::No,
            _ => Answer::Unknown,
        }
    }

    /// Whether what is read at `place` is written anywhere, as long as `sign` is seen.
    fn is_written(&self, place: Place, sign: Sign) -> Answer {
        let recordings = self.record_probes(place, None).filter(|it| it.count(sign) > 0);
        let mut digests = recordings.map(|recording| recording.digester.whole.content).peekable();
        let (first, has_others) = (digests.next(), digests.peek().is_some());
        if digests.any(|other| Some(other) != first) {
            Answer::Yes
        } else if has_others && self.shape.graph[place.node].parts[place.part].is_direct {
            Answer::No
        } else {
            Answer::Unknown
        }
    }

    pub fn unwritten_field(&self, product: &Slot) -> Option<usize> {
        let node = product.node as usize;
        self.shape.graph[node].parts.iter().zip(0..).position(|(field, part)| {
            field.is_direct
                && self.is_written(Place { node, part }, Sign::TupleStruct) == Answer::No
        })
    }

    pub fn pairing(&self, node: NodeId) -> Pairing {
        let variants_written = |part| {
            let place = Place { node, part };
            let signs = self.record(place, self.samples.first(place)?.clone())?.signs;
            let variants = signs.into_iter().filter_map(|sign| match sign {
                Sign::Variant(index, name) => Some((index, name)),
                _ => None,
            });
            Some(variants.collect::<Vec<_>>())
        };
        let logs: Vec<_> = (0..self.shape.graph[node].parts.len()).map(variants_written).collect();
        // The values differ first at the enum in question.
        let first = logs.iter().flatten().next().map_or(&[][..], Vec::as_slice);
        let differs = |&at: &usize| logs.iter().flatten().any(|log| log.get(at) != first.get(at));
        let at = (0..first.len()).find(differs);
        logs.iter().map(|log| log.as_ref()?.get(at?).copied()).collect()
    }
}
