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
use super::trace::Samples;
use crate::codes::encode::{Answer, Departures, Oracle, Question, Sink};
use crate::ground::error::Result;
use crate::shape::{Graph, Shape, Slot, Tree};

/// Builds the type's value from a tree, and has it serialize to a sink.
pub(crate) type Show = fn(&Graph, &Tree, &mut dyn Sink) -> Result<()>;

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
    fn shape(&self) -> &Shape;
    fn samples(&self) -> &Samples;
    fn findings(&self) -> &Findings;
}

/// The oracle of one message.
pub(crate) struct Examiner<'a, S> {
    studied: &'a S,
    show: Show,
    /// A skipped field that the message's round trip will settle.
    open: Cell<Option<&'a Finding>>,
}

impl<'a, S: Studied> Examiner<'a, S> {
    #[inline(always)]
    pub fn new(studied: &'a S, show: Show) -> Self {
        Self { studied, show, open: Cell::new(None) }
    }

    #[inline(always)]
    pub fn departures(&self) -> Departures<'_> {
        Departures { oracle: self, audited: &self.studied.findings().audited }
    }

    /// Hears that the message came back as it was.
    pub fn confirm(&self) {
        self.open.get().inspect(|finding| finding.is_confirmed.store(true, Relaxed));
    }

    fn lab(&self) -> Lab<'a> {
        Lab { shape: self.studied.shape(), samples: self.studied.samples(), show: self.show }
    }

    fn findings(&self, node: u32) -> &'a NodeFindings {
        self.studied.findings().of(self.studied.shape(), node)
    }
}

impl<S: Studied> Oracle for Examiner<'_, S> {
    fn ask(&self, field: &Slot, question: Question) -> Answer {
        let findings = self.findings(field.parent);
        let is_skip = matches!(question, Question::Skipped(_));
        let find = || self.lab().answer(field, question);
        let finding = if is_skip { &findings.skipped } else { &findings.renamed }
            [field.part as usize]
            .get_or_init(|| {
                Box::new(Finding { question, answer: find(), is_confirmed: false.into() })
            });
        match finding.answer {
            _ if finding.question != question => find(),
            _ if finding.is_confirmed.load(Relaxed) => Answer::Yes,
            // One message shows that the least value is skipped, but not that a name means a field.
            Answer::Unknown if is_skip => {
                self.open.set(self.open.get().or(Some(finding)));
                Answer::Unknown
            }
            answer => answer,
        }
    }

    fn other_name(&self, field: &Slot) -> Option<&'static str> {
        let finding = self.findings(field.parent).renamed[field.part as usize].get()?;
        let (Question::Skipped(name) | Question::Renamed(name)) = finding.question;
        Some(name)
    }

    fn variant(&self, sum: &Slot, index: u32, name: &'static str) -> Option<(usize, bool)> {
        let find = || Box::new(self.lab().pairing(sum.node as usize));
        let pairing = self.findings(sum.node).pairing.get_or_init(find);
        let seen = pairing.iter().position(|&written| written == Some((index, name)));
        // A stand-in may number its variants otherwise.
        let named = || pairing.iter().position(|written| written.is_some_and(|it| it.1 == name));
        seen.or_else(named).map(|variant| (variant, true)).or_else(|| {
            let listed = self.studied.shape().node_of(sum).position(name);
            let mut guesses = listed.into_iter().chain([index as usize]);
            guesses.find(|&guess| pairing.get(guess) == Some(&None)).map(|guess| (guess, false))
        })
    }

    fn unwritten_field(&self, product: &Slot) -> Option<usize> {
        let unwritten = self.lab().unwritten_field(product);
        self.studied.findings().audited[product.node as usize].store(unwritten.is_none(), Relaxed);
        unwritten
    }
}
