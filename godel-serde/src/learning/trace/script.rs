//! One run of `Deserialize`: what it is fed, and what is learnt from it.

use core::any::TypeId;
use core::cell::{Cell, RefCell};
use core::cmp::Ordering;

use serde::de::DeserializeSeed;

use super::Samples;
use super::replay::Replay;
use crate::ground::error::{Error, Result};
use crate::shape::Tree;
use crate::shape::{Form, Graph, NodeId, Place};

/// What a deserializer is to give its visitor.
#[derive(Clone, Copy)]
pub(super) enum Script<'a> {
    /// Go down these steps, and pursue the goal where they end.
    Route(&'a [Place]),
    Tree(NodeId, &'a Tree),
}

/// A field's or variant's identifier.
#[derive(Clone, Copy)]
pub(super) enum Key {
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
    Identify(Key),
    /// See whether a struct's visitor takes a sequence.
    TrySeq,
    /// Give a struct this field twice, to hear the name by which it complains.
    Twice(&'static str, NodeId, &'a Tree),
    /// Count a tuple's leading elements that are of one type, given a value of it.
    CountAlike(NodeId, &'a Tree),
}

/// The names that a struct or an enum lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Listed(pub &'static [&'static str]);

impl Ord for Listed {
    fn cmp(&self, other: &Self) -> Ordering {
        // A recursive enum is met once for each of its variants, which would take quadratic time.
        if core::ptr::eq(self.0, other.0) { Ordering::Equal } else { self.0.cmp(other.0) }
    }
}

impl PartialOrd for Listed {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A call of a `Deserializer`'s method.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Call {
    Leaf(Form),
    Identifier,
    Option,
    Seq,
    Map,
    Tuple(&'static str, usize),
    Struct(&'static str, Listed),
    Enum(&'static str, Listed),
    /// Newtypes that wrap one another without end.
    Endless,
}

pub(super) struct Sighting {
    pub call: Call,
    pub visitor: TypeId,
    /// The name of the type that the visitor makes.
    pub product: &'static str,
    /// Whether that is the type of the place.
    pub is_whole: bool,
    /// For a sequence, whether the visitor takes one with no elements.
    pub takes_empty: bool,
}

pub(super) enum Answer {
    /// The run did not get there.
    Unreached,
    Saw(Sighting),
    /// What the type returned. After `Goal::Look`, it asked for nothing.
    Outcome(Result<()>),
    /// The same for keys that mean the same; `None` if the key was refused.
    Identity(Option<u64>),
    Count(usize),
}

pub(super) struct Run<'a> {
    pub graph: &'a Graph,
    pub samples: &'a Samples,
    pub goal: Goal<'a>,
    /// The type of the place that was entered last.
    pub entered: Cell<Option<TypeId>>,
    answer: RefCell<Answer>,
}

impl<'a> Run<'a> {
    pub fn new(graph: &'a Graph, samples: &'a Samples, goal: Goal<'a>) -> Self {
        Self {
            graph,
            samples,
            goal,
            entered: Cell::new(None),
            answer: RefCell::new(Answer::Unreached),
        }
    }

    pub fn into_answer(self) -> Answer {
        self.answer.into_inner()
    }

    /// Records the first answer, and returns an error that ends the run.
    pub fn conclude(&self, answer: Answer) -> Error {
        let mut recorded = self.answer.borrow_mut();
        if matches!(*recorded, Answer::Unreached) {
            *recorded = answer;
        }
        Error::stop()
    }

    pub fn feed<'de, S: DeserializeSeed<'de>>(
        &self,
        script: Script<'_>,
        seed: S,
    ) -> Result<S::Value> {
        self.enter(script, |replay| seed.deserialize(replay))
    }

    /// Lets `read` deserialize one place, and watches the outcome if the route ends there.
    pub fn enter<T>(
        &self,
        script: Script<'_>,
        read: impl FnOnce(Replay<'_>) -> Result<T>,
    ) -> Result<T> {
        let result = read(self.replay(script, typeid::of::<T>()));
        match script {
            Script::Route([]) => Err(self.conclude(Answer::Outcome(result.map(drop)))),
            _ => result,
        }
    }

    fn replay<'r>(&'r self, script: Script<'r>, place: TypeId) -> Replay<'r>
    where
        'a: 'r,
    {
        self.entered.set(Some(place));
        match (script, self.goal) {
            (Script::Route([]), Goal::Offer(node, tree)) => {
                Replay::new(self, Script::Tree(node, tree))
            }
            _ => Replay::new(self, script),
        }
    }
}
