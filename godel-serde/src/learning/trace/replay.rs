//! The source that plays a script.

use alloc::borrow::Cow;
use core::any::TypeId;

use super::script::{Answer, Goal, Identifier, Script, Sighting, Trial};
use crate::codes::decode::{
    Call, Compound, Given, Lent, Receiver, Role, SeedType, Source, give_parts,
};
use crate::ground::error::{Error, ErrorKind, Result, Segment};
use crate::ground::scalar::Scalar;
use crate::shape::{Form, Int, Node, NodeId, Place, ROOT, Slot, Tree, UNORDERED, VARIANT_NAME};

/// More newtypes than this around one value are taken to go on for ever.
const MOST_NEWTYPES: u8 = 64;

/// What a type said to a part, and the type of its seed.
pub(super) type Outcome = (Result<()>, TypeId);

/// Plays the parts of one value.
pub(super) struct Replay<'a> {
    trial: &'a Trial<'a>,
    parts: Parts<'a>,
    /// How many parts were begun.
    begun: usize,
    first_seed: Option<TypeId>,
    latest: Part<'a>,
    /// Whether the trial ends with the latest part.
    is_last: bool,
    newtypes: u8,
    /// Whether one of those says that the part has no order.
    is_unordered: bool,
}

#[derive(Clone, Copy)]
enum Parts<'a> {
    Trees(NodeId, &'a [Tree]),
    /// Samples where they are needed, up to this part, and then the script.
    Towards(Place, Script<'a>),
    /// Those that the goal calls for.
    Goal,
    /// Without a payload, the identifier is the goal.
    Variant(Identifier, Option<Script<'a>>),
}

#[derive(Clone, Copy)]
enum Part<'a> {
    /// The trial has ended.
    None,
    Identifier(Identifier),
    Script(Script<'a>),
}

impl<'a> Replay<'a> {
    fn new(trial: &'a Trial<'a>, parts: Parts<'a>) -> Self {
        let (first_seed, latest) = (None, Part::None);
        Self {
            trial,
            parts,
            begun: 0,
            first_seed,
            latest,
            is_last: false,
            newtypes: 0,
            is_unordered: false,
        }
    }

    /// Lets `read` take one part.
    pub fn play(
        trial: &'a Trial<'a>,
        script: Script<'a>,
        read: &mut dyn FnMut(&mut dyn Source, &'static Slot) -> Outcome,
    ) -> Result<()> {
        let mut replay = Self::new(trial, Parts::Goal);
        let slot = replay.begin(Part::Script(script));
        let (outcome, seed) = read(&mut replay, slot);
        if replay.is_last { Err(replay.conclude(outcome.map(|()| 0), seed)) } else { outcome }
    }

    fn begin(&mut self, part: Part<'a>) -> &'static Slot {
        (self.latest, self.is_last) = match (part, self.trial.goal) {
            (Part::Script(Script::Route([])), Goal::Offer(node, tree)) => {
                (Part::Script(Script::Tree(node, tree)), true)
            }
            (Part::Script(script), _) => (part, matches!(script, Script::Route([]))),
            (Part::Identifier(_), Goal::Identify(_)) => {
                (part, matches!(self.parts, Parts::Goal | Parts::Variant(_, None)))
            }
            _ => (part, matches!(part, Part::None)),
        };
        (self.newtypes, self.is_unordered) = (0, false);
        let is_readable = matches!(
            self.latest,
            Part::Identifier(_) | Part::Script(Script::Tree(_, Tree::Any(_)))
        );
        Slot::foreign(is_readable, self.is_last)
    }

    /// Records how the last part ended.
    fn conclude(&self, outcome: Result<u64>, seed: TypeId) -> Error {
        match self.latest {
            Part::None => Error::stop(),
            Part::Identifier(_) => self.trial.conclude(Answer::Identity(outcome.ok())),
            Part::Script(_) => {
                self.trial.note_seed(seed);
                self.trial.conclude(Answer::Outcome(outcome.map(drop)))
            }
        }
    }

    /// The next element, key or value; `None` at the end.
    fn next_script(&mut self, seed: Option<TypeId>) -> Option<Part<'a>> {
        let (graph, index) = (self.trial.graph, self.begun);
        self.begun += 1;
        let script = match (self.parts, self.trial.goal) {
            (Parts::Trees(node, trees), _) => {
                let (tree, parts) = (trees.get(index)?, &graph[node].parts);
                Some(Script::Tree(parts[index % parts.len()].node, tree))
            }
            (Parts::Towards(step, next), _) if index == step.part => Some(next),
            (Parts::Towards(step, _), _) => {
                let place = Place { part: index, ..step };
                let sample = self.trial.samples.first(place).filter(|_| index < step.part);
                sample.map(|sample| Script::Tree(graph.at(place), sample))
            }
            (Parts::Variant(_, payload), _) => payload,
            (Parts::Goal, Goal::Twice(_, node, tree)) => Some(Script::Tree(node, tree)),
            (Parts::Goal, Goal::CountAlike(node, tree))
                if seed.is_some_and(|seed| *self.first_seed.get_or_insert(seed) == seed) =>
            {
                Some(Script::Tree(node, tree))
            }
            (Parts::Goal, _) => {
                self.trial.conclude(Answer::Count(index));
                None
            }
        };
        Some(script.map_or(Part::None, Part::Script))
    }

    fn next_key(&mut self) -> Option<Part<'a>> {
        let name = match (self.parts, self.trial.goal) {
            (Parts::Variant(identifier, _), _) | (Parts::Goal, Goal::Identify(identifier)) => {
                return Some(Part::Identifier(identifier));
            }
            (Parts::Trees(node, _), _) => self.field_name(Place { node, part: self.begun }),
            // By name a field needs no samples for those before it.
            (Parts::Towards(step, _), _) => self
                .field_name(step)
                .filter(|_| self.begun == 0)
                .inspect(|_| self.begun = step.part),
            (Parts::Goal, Goal::Twice(name, ..)) if self.begun < 2 => Some(name),
            (Parts::Goal, _) => return None,
        };
        name.map(|name| Part::Identifier(Identifier::Name(name))).or_else(|| self.next_script(None))
    }

    fn field_name(&self, place: Place) -> Option<&'static str> {
        let node = &self.trial.graph[place.node];
        node.parts
            .get(place.part)
            .filter(|_| node.asked == Form::Product)?
            .names
            .first()?
            .as_static()
    }

    fn locate(&self, error: Error) -> Error {
        let (Parts::Trees(node, _), Part::Script(_)) = (self.parts, self.latest) else {
            return error;
        };
        let part = self.begun - 1;
        error.inside(match self.trial.graph[node].asked {
            Form::Product => self.trial.graph.segment(Place { node, part }),
            Form::Map | Form::Pairs => Segment::Index(part as i128 / 2),
            _ => Segment::Index(part as i128),
        })
    }

    fn give(&self, how: Compound, parts: Parts<'a>, receiver: &mut dyn Receiver<'_>) -> Result<()> {
        give_parts(how, &mut Replay::new(self.trial, parts), receiver)
    }

    /// Does what the goal says at the end of the route.
    fn pursue_goal(&self, call: &Call, receiver: &mut dyn Receiver<'_>) -> Error {
        let outcome = match (self.trial.goal, call) {
            (Goal::Look, Call::Seq) => self.give(Compound::Seq, Parts::Trees(0, &[]), receiver),
            (Goal::Look, _) => Ok(()),
            (Goal::Identify(identifier), Call::Enum(..)) => {
                self.give(Compound::Variant, Parts::Variant(identifier, None), receiver)
            }
            (Goal::Identify(_) | Goal::Twice(..), _) => {
                self.give(Compound::Map, Parts::Goal, receiver)
            }
            _ => self.give(Compound::Seq, Parts::Goal, receiver),
        };
        self.trial.conclude(match self.trial.goal {
            Goal::Look => Answer::Saw(Sighting {
                call: *call,
                visitor: receiver.visitor_type(),
                is_whole: false,
                is_unordered: self.is_unordered,
                takes_empty: outcome.is_ok(),
            }),
            _ => Answer::Outcome(outcome),
        })
    }

    fn descend(
        &self,
        step: Place,
        next: Script<'a>,
        receiver: &mut dyn Receiver<'_>,
    ) -> Result<()> {
        let node = &self.trial.graph[step.node];
        match node.asked {
            Form::Option => Self::play(self.trial, next, &mut |source, slot| {
                (give_parts(Compound::Some(slot), source, receiver), TypeId::of::<()>())
            }),
            Form::Enum => {
                let name = node.parts[step.part].names[0].as_static().filter(|_| node.needs_names);
                let identifier = name.map_or(Identifier::Index(step.part as u32), Identifier::Name);
                self.give(Compound::Variant, Parts::Variant(identifier, Some(next)), receiver)
            }
            Form::Map | Form::Pairs | Form::Product if !node.is_ordered() => {
                self.give(Compound::Map, Parts::Towards(step, next), receiver)
            }
            _ => self.give(Compound::Seq, Parts::Towards(step, next), receiver),
        }
    }

    fn give_tree(
        &self,
        id: NodeId,
        tree: &'a Tree,
        call: &Call,
        receiver: &mut dyn Receiver<'_>,
    ) -> Result<()> {
        let node = &self.trial.graph[id];
        let leaf = match tree {
            Tree::Any(value) => return (self.trial.serve_value)(value, call, receiver),
            Tree::Scalar(scalar) => Given::Scalar(*scalar),
            Tree::Text(Cow::Borrowed(text)) => Given::Text(Lent::Borrowed(text)),
            Tree::Text(text) => Given::Text(Lent::Briefly(text)),
            Tree::Bytes(Cow::Borrowed(bytes)) => Given::Bytes(Lent::Borrowed(bytes)),
            Tree::Bytes(bytes) => Given::Bytes(Lent::Briefly(bytes)),
            Tree::Variant(0, _) if node.asked == Form::Option => Given::None,
            &Tree::Variant(part, _) if matches!(call, Call::Identifier) => index(part as u32),
            &Tree::Variant(part, ref payload) => {
                let next = Script::Tree(node.parts[part].node, payload);
                return self.descend(Place { node: id, part }, next, receiver);
            }
            Tree::List(parts) => {
                let how =
                    if node.needs_names || node.is_map() { Compound::Map } else { Compound::Seq };
                return self.give(how, Parts::Trees(id, parts), receiver);
            }
        };
        leaf.give(call.hint(), receiver)
    }
}

/// Whether a call is not the one that was traced there, so that the shape depends on the data.
fn asks_otherwise(call: &Call, node: &Node) -> bool {
    match (*call, node.form()) {
        (_, Form::Any) | (Call::Identifier | Call::Newtype | Call::Leaf(Form::Any), _) => false,
        (Call::Leaf(Form::Int(asked)), Form::Int(int)) => asked.bits != int.bits,
        (Call::Leaf(asked), form) => asked != form,
        (Call::Tuple(_, len), form) => form != Form::Product || len != node.parts.len(),
        (Call::Struct(..), form) => form != Form::Product,
        (Call::Option, form) => form != Form::Option,
        (Call::Enum(..), form) => form != Form::Enum,
        (Call::Seq | Call::Map, form) => !form.is_collection(),
    }
}

fn index<'a, 'r, 's, 'de>(index: u32) -> Given<'a, 'r, 's, 'de> {
    Given::Scalar(Scalar::Int(Int::U32, index.into()))
}

impl Source for Replay<'_> {
    fn next_part(&mut self, role: Role) -> Option<&'static Slot> {
        self.latest = Part::None;
        let part = match role {
            Role::Element(seed) if matches!(self.parts, Parts::Goal) => {
                self.next_script(Some(seed()))
            }
            Role::Key => self.next_key(),
            _ => self.next_script(None),
        };
        part.map(|part| self.begin(part))
    }

    fn serve(&mut self, call: &Call, receiver: &mut dyn Receiver<'_>) -> Result<()> {
        let outcome = match self.latest {
            Part::None => Err(Error::stop()),
            Part::Identifier(identifier) if matches!(call, Call::Enum(..)) => {
                let unit = Script::Tree(0, const { &Tree::UNIT });
                self.give(Compound::Variant, Parts::Variant(identifier, Some(unit)), receiver)
            }
            Part::Identifier(Identifier::Index(number)) => receiver.receive(index(number)),
            Part::Identifier(Identifier::Name(name)) => {
                receiver.receive(Given::Text(Lent::Borrowed(name)))
            }
            Part::Script(Script::Route([])) => Err(self.pursue_goal(call, receiver)),
            Part::Script(Script::Route([step, rest @ ..])) => {
                self.descend(*step, Script::Route(rest), receiver)
            }
            Part::Script(Script::Tree(node, tree)) => {
                self.give_tree(node, tree, call, receiver).map_err(|error| {
                    match asks_otherwise(call, &self.trial.graph[node]) && node != ROOT.node {
                        true => error.restate(ErrorKind::Mismatch, |cause| cause.into()),
                        false => error,
                    }
                })
            }
        };
        match call {
            // A variant's content has no seed of its own: it ends with its visitor.
            Call::Tuple(VARIANT_NAME, _) | Call::Struct(VARIANT_NAME, _) if self.is_last => {
                Err(self.conclude(outcome.map(|()| 0), receiver.visitor_type().seed))
            }
            _ => outcome,
        }
    }

    fn allows_newtype(&mut self, name: &str) -> bool {
        self.is_unordered |= name == UNORDERED;
        self.newtypes = self.newtypes.saturating_add(1);
        matches!(self.latest, Part::Script(_)) && self.newtypes <= MOST_NEWTYPES
    }

    fn end_part(&mut self, outcome: Result<u64>, seed: SeedType) -> Error {
        match outcome {
            Err(error) if !self.is_last => self.locate(error),
            outcome => self.conclude(outcome, seed()),
        }
    }

    fn size_hint(&self) -> Option<usize> {
        let Parts::Trees(_, trees) = self.parts else { return None };
        Some(trees.len().saturating_sub(self.begun))
    }

    /// With both seeds in hand, the way to a map's value needs no sample of the key.
    fn skips_key(&mut self) -> bool {
        let Parts::Towards(Place { node, part: 1 }, _) = self.parts else { return false };
        let skips = self.trial.graph[node].asked != Form::Product;
        self.begun += usize::from(skips);
        skips
    }
}
