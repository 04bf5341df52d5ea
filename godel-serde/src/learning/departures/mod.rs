//! Answering the encoder's questions where `Serialize` departs from the shape.
//!
//! Each question is settled once, by an [experiment](experiments), and its answer is kept in the
//! type's [`Findings`]. Where no experiment can be made, the answer is `Unknown`, and the message is
//! checked by a round trip.

mod experiments;
mod probes;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::Cell;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;

use once_cell::race::OnceBox;

use self::experiments::{Lab, Pairing};
use super::impls::Impls;
use super::reentry::{Activity, enter};
use super::trace::{Samples, Subject};
use crate::codes::encode::{Answer, Departures, Oracle, Question};
use crate::shape::{Shape, Slot};

/// All that is known of how a type's `Serialize` departs from its shape, by node.
pub(crate) struct Findings {
    /// Of the nodes that have been in question.
    nodes: Vec<OnceBox<NodeFindings>>,
    audited: Vec<AtomicBool>,
}

struct NodeFindings {
    /// For each field, the first question of each kind.
    skipped: Vec<OnceBox<Finding>>,
    renamed: Vec<OnceBox<Finding>>,
    pairing: OnceBox<Pairing>,
}

pub(crate) struct Finding {
    question: Question,
    answer: Answer,
    /// Whether a round trip has turned an `Unknown` into a yes.
    is_confirmed: AtomicBool,
}

impl Findings {
    pub fn new(shape: &Shape) -> Self {
        let nodes = || shape.graph.nodes.iter();
        Self {
            nodes: nodes().map(|_| OnceBox::new()).collect(),
            audited: nodes().map(|_| AtomicBool::new(false)).collect(),
        }
    }

    fn of(&self, shape: &Shape, node: u32) -> &NodeFindings {
        let per_part = || shape.graph[node as usize].parts.iter().map(|_| OnceBox::new()).collect();
        self.nodes[node as usize].get_or_init(|| {
            let pairing = OnceBox::new();
            Box::new(NodeFindings { skipped: per_part(), renamed: per_part(), pairing })
        })
    }
}

/// What is known of a type, as far as the experiments need it.
pub(crate) trait Studied {
    fn subject(&self) -> Subject;
    fn shape(&self) -> &Shape;
    fn samples(&self) -> &Samples;
    fn findings(&self) -> &Findings;
}

/// The oracle of one message.
pub(crate) struct Examiner<'a, S> {
    studied: &'a S,
    impls: &'static Impls,
    /// A skipped field that the message's round trip will settle.
    open: Cell<Option<&'a Finding>>,
}

impl<'a, S: Studied> Examiner<'a, S> {
    #[inline(always)]
    pub fn new(studied: &'a S, impls: &'static Impls) -> Self {
        Self { studied, impls, open: Cell::new(None) }
    }

    #[inline(always)]
    pub fn departures(&self) -> Departures<'_> {
        Departures { oracle: self, audited: &self.studied.findings().audited }
    }

    /// Hears that the message came back as it was.
    pub fn confirm(&self) {
        self.open.get().inspect(|finding| finding.is_confirmed.store(true, Relaxed));
    }

    /// Makes an experiment, unless this call comes from the type's impls during another.
    fn study<R>(&self, experiment: impl FnOnce(Lab<'a>) -> R) -> Option<R> {
        let (shape, samples) = (self.studied.shape(), self.studied.samples());
        let _guard = enter(Activity::Probing, self.studied.subject().id(), None).ok()?;
        Some(experiment(Lab { shape, samples, impls: self.impls }))
    }

    /// The index and name that `Serialize` gives each of an enum's variants, where that can be seen.
    pub fn pairing(&self, node: u32) -> Option<&'a Pairing> {
        let find = || self.study(|lab| Box::new(lab.pairing(node as usize))).ok_or(());
        self.findings(node).pairing.get_or_try_init(find).ok()
    }

    fn findings(&self, node: u32) -> &'a NodeFindings {
        self.studied.findings().of(self.studied.shape(), node)
    }
}

impl<S: Studied> Oracle for Examiner<'_, S> {
    fn ask(&self, field: &Slot, question: Question) -> Answer {
        let findings = self.findings(field.parent);
        let is_skip = matches!(question, Question::Skipped(_));
        let find = || self.study(|lab| lab.answer(field, question));
        let new = |answer| Box::new(Finding { question, answer, is_confirmed: false.into() });
        let kept =
            &if is_skip { &findings.skipped } else { &findings.renamed }[field.part as usize];
        let Ok(finding) = kept.get_or_try_init(|| find().map(new).ok_or(())) else {
            return Answer::Unknown;
        };
        match finding.answer {
            _ if finding.question != question => find().unwrap_or(Answer::Unknown),
            _ if finding.is_confirmed.load(Relaxed) => Answer::Yes,
            // One message shows that the least value is skipped, but not that a name means a field.
            Answer::Unknown if is_skip => {
                self.open.set(self.open.get().or(Some(finding)));
                Answer::Unknown
            }
            answer => answer,
        }
    }

    fn writes_elsewhere(&self, field: &Slot) -> bool {
        let name = self.studied.shape().name_of(field).and_then(|name| name.as_static());
        let ask = |name| self.study(|lab| lab.answer(field, Question::Renamed(name)));
        name.and_then(ask) == Some(Answer::Yes)
    }

    fn other_name(&self, field: &Slot) -> Option<&'static str> {
        let finding = self.findings(field.parent).renamed[field.part as usize].get()?;
        let (Question::Skipped(name) | Question::Renamed(name)) = finding.question;
        Some(name)
    }

    fn variant(&self, sum: &Slot, index: u32, name: &'static str) -> Option<(usize, bool)> {
        let listed = || self.studied.shape().node_of(sum).position(name);
        let Some(pairing) = self.pairing(sum.node) else {
            return listed().map(|guess| (guess, false));
        };
        let seen = pairing.iter().position(|&written| written == Some((index, name)));
        // A stand-in may number its variants otherwise.
        let named = || pairing.iter().position(|written| written.is_some_and(|it| it.1 == name));
        seen.or_else(named).map(|variant| (variant, true)).or_else(|| {
            let mut guesses = listed().into_iter().chain([index as usize]);
            guesses.find(|&guess| pairing.get(guess) == Some(&None)).map(|guess| (guess, false))
        })
    }

    fn unwritten_field(&self, product: &Slot) -> Option<usize> {
        let unwritten = self.study(|lab| lab.unwritten_field(product))?;
        self.studied.findings().audited[product.node as usize].store(unwritten.is_none(), Relaxed);
        unwritten
    }
}
