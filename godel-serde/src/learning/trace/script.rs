//! One trial of `Deserialize`: what it is fed, and what is learnt from it.

use core::any::TypeId;
use core::cell::RefCell;

use super::Samples;
use crate::codes::decode::{Call, Receiver, VisitorType};
use crate::door::serve_value;
use crate::ground::error::{Error, Result};
use crate::ground::value::Value;
use crate::shape::{Graph, NodeId, Place, Tree};

/// What the type is to be given.
#[derive(Clone, Copy)]
pub(super) enum Script<'a> {
    /// Go down these steps, and pursue the goal where they end.
    Route(&'a [Place]),
    Tree(NodeId, &'a Tree),
}

/// A field's or variant's identifier.
#[derive(Clone, Copy)]
pub(super) enum Identifier {
    Name(&'static str),
    Index(u32),
}

#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    /// See what the type asks for.
    Look,
    /// See whether it accepts this value of this node.
    Offer(NodeId, &'a Tree),
    /// See which field or variant the key means.
    Identify(Identifier),
    /// See whether a struct's visitor takes a sequence.
    TrySeq,
    /// Give a struct this field twice, to hear the name by which it complains.
    Twice(&'static str, NodeId, &'a Tree),
    /// Count a tuple's leading elements that are of one type, given a value of it.
    CountAlike(NodeId, &'a Tree),
}

pub(super) struct Sighting {
    pub call: Call,
    pub visitor: VisitorType,
    /// Whether what the visitor makes is the type of the place.
    pub is_whole: bool,
    /// Whether it came through `with::unordered`.
    pub is_unordered: bool,
    /// For a sequence, whether the visitor takes one with no elements.
    pub takes_empty: bool,
}

pub(super) enum Answer {
    /// The trial did not get there.
    Unreached,
    Saw(Sighting),
    /// What the type returned. After `Goal::Look`, it asked for nothing.
    Outcome(Result<()>),
    /// The same for keys that mean the same; `None` if the key was refused.
    Identity(Option<u64>),
    Count(usize),
    /// The type panicked before it gave any other answer.
    Panicked,
}

/// Gives a type the `Value` of a self-describing position.
pub(crate) type ServeValue<'a> = &'a dyn Fn(&Value, &Call, &mut dyn Receiver<'_>) -> Result<()>;

pub(super) struct Trial<'a> {
    pub graph: &'a Graph,
    pub samples: &'a Samples,
    pub goal: Goal<'a>,
    pub serve_value: ServeValue<'a>,
    answer: RefCell<Answer>,
}

impl<'a> Trial<'a> {
    pub fn new(graph: &'a Graph, samples: &'a Samples, goal: Goal<'a>) -> Self {
        let answer = RefCell::new(Answer::Unreached);
        Self { graph, samples, goal, serve_value: &serve_value, answer }
    }

    pub fn into_answer(self) -> Answer {
        self.answer.into_inner()
    }

    /// Records the first answer, and returns an error that ends the trial.
    pub fn conclude(&self, answer: Answer) -> Error {
        let mut recorded = self.answer.borrow_mut();
        if matches!(*recorded, Answer::Unreached) {
            *recorded = answer;
        }
        Error::stop()
    }

    /// Hears the type of the seed at the route's end.
    pub fn note_seed(&self, seed: TypeId) {
        if let Answer::Saw(sighting) = &mut *self.answer.borrow_mut() {
            sighting.is_whole = sighting.visitor.seed == seed;
        }
    }
}
