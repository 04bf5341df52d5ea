//! The parts of a compound value in a script.

use core::any::TypeId;
use core::hash::{BuildHasher, Hash};
use core::mem::discriminant;

use foldhash::fast::FixedState;
use serde::Deserialize;
use serde::de::value::{BorrowedStrDeserializer, U32Deserializer};
use serde::de::{
    DeserializeSeed, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess, Visitor,
};

use crate::ground::error::{Error, Result, Segment};
use crate::learning::trace::script::{Answer, Goal, Key, Run, Script};
use crate::shape::Tree;
use crate::shape::{Form, NodeId, Place, VARIANT_NAME};

fn read_key<'de, S: DeserializeSeed<'de>>(key: Key, seed: S) -> Result<S::Value> {
    match key {
        Key::Name(name) => seed.deserialize(BorrowedStrDeserializer::new(name)),
        Key::Index(index) => seed.deserialize(U32Deserializer::new(index)),
    }
}

/// Identifiers are enums, so their discriminants tell a name's aliases from other names.
fn identify<'de, S: DeserializeSeed<'de>>(run: &Run<'_>, key: Key, seed: S) -> Error {
    fn digest(value: impl Hash) -> u64 {
        FixedState::default().hash_one(value)
    }
    let identity = read_key(key, seed).ok().map(|identifier| digest(discriminant(&identifier)));
    run.conclude(Answer::Identity(identity))
}

pub(super) struct Parts<'a> {
    run: &'a Run<'a>,
    source: Source<'a>,
    /// How many parts were given.
    given: usize,
    first_seed: Option<TypeId>,
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Trees(NodeId, &'a [Tree]),
    /// Samples where they are needed, up to this part, and then the script.
    Towards(Place, Script<'a>),
    Goal,
}

impl<'a> Parts<'a> {
    fn new(run: &'a Run<'a>, source: Source<'a>) -> Self {
        Self { run, source, given: 0, first_seed: None }
    }

    pub fn none(run: &'a Run<'a>) -> Self {
        Self::of(run, 0, &[])
    }

    pub fn of(run: &'a Run<'a>, node: NodeId, trees: &'a [Tree]) -> Self {
        Self::new(run, Source::Trees(node, trees))
    }

    pub fn towards(run: &'a Run<'a>, step: Place, next: Script<'a>) -> Self {
        Self::new(run, Source::Towards(step, next))
    }

    pub fn for_goal(run: &'a Run<'a>) -> Self {
        Self::new(run, Source::Goal)
    }

    /// The script of the next part, or `None` at the end.
    fn next_script(&mut self, seed: TypeId) -> Result<Option<Script<'a>>> {
        let (graph, index) = (self.run.graph, self.given);
        self.given += 1;
        match (self.source, self.run.goal) {
            (Source::Trees(node, trees), _) => Ok(trees.get(index).map(|tree| {
                let parts = &graph[node].parts;
                Script::Tree(parts[index % parts.len()].node, tree)
            })),
            (Source::Towards(step, next), _) if index == step.part => Ok(Some(next)),
            (Source::Towards(step, _), _) if index < step.part => {
                let place = Place { node: step.node, part: index };
                let sample = self.run.samples.first(place).ok_or_else(Error::stop)?;
                Ok(Some(Script::Tree(graph.at(place), sample)))
            }
            (Source::Towards(..), _) => Err(Error::stop()),
            (Source::Goal, Goal::Twice(_, node, tree)) => Ok(Some(Script::Tree(node, tree))),
            (Source::Goal, Goal::CountAlike(node, tree))
                if *self.first_seed.get_or_insert(seed) == seed =>
            {
                Ok(Some(Script::Tree(node, tree)))
            }
            (Source::Goal, _) => Err(self.run.conclude(Answer::Count(index))),
        }
    }

    fn next<'de, S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let Some(script) = self.next_script(typeid::of::<S>())? else { return Ok(None) };
        self.run.feed(script, seed).map(Some).map_err(|error| self.locate(error))
    }

    #[cold]
    fn locate(&self, error: Error) -> Error {
        let (Source::Trees(node, _), index) = (self.source, self.given - 1) else { return error };
        let node = &self.run.graph[node];
        error.inside(match node.asked {
            Form::Product if node.has_names() => Segment::Name(node.parts[index].names[0].clone()),
            Form::Map | Form::Pairs => Segment::Index(index as i128 / 2),
            _ => Segment::Index(index as i128),
        })
    }

    fn field_name(&self, node: NodeId, part: usize) -> Option<&'static str> {
        let node = &self.run.graph[node];
        node.parts.get(part).filter(|_| node.asked == Form::Product)?.names.first()?.as_static()
    }
}

impl<'de> SeqAccess<'de> for Parts<'_> {
    type Error = Error;

    fn next_element_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        self.next(seed)
    }

    fn size_hint(&self) -> Option<usize> {
        match self.source {
            Source::Trees(_, trees) => Some(trees.len().saturating_sub(self.given)),
            _ => None,
        }
    }
}

impl<'de> MapAccess<'de> for Parts<'_> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let name = match (self.source, self.run.goal) {
            (Source::Trees(node, trees), _) if self.given < trees.len() => {
                self.field_name(node, self.given)
            }
            (Source::Trees(..), _) => None,
            (Source::Towards(step, _), _) => {
                // By name a field needs no samples for those before it.
                let name = self.field_name(step.node, step.part).filter(|_| self.given == 0);
                name.inspect(|_| self.given = step.part)
            }
            (Source::Goal, Goal::Identify(key)) => return Err(identify(self.run, key, seed)),
            (Source::Goal, Goal::Twice(name, ..)) if self.given < 2 => Some(name),
            (Source::Goal, _) => return Ok(None),
        };
        match name {
            Some(name) => read_key(Key::Name(name), seed).map(Some),
            None => self.next(seed),
        }
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value> {
        self.next(seed)?.ok_or_else(Error::stop)
    }

    fn next_entry_seed<K: DeserializeSeed<'de>, V: DeserializeSeed<'de>>(
        &mut self,
        key: K,
        value: V,
    ) -> Result<Option<(K::Value, V::Value)>> {
        if let Source::Towards(Place { node, part: 1 }, next) = self.source
            && self.run.graph[node].asked != Form::Product
        {
            // With both seeds in hand, the value needs no sample of the key.
            return self.run.feed(next, value).and_then(|_| Err(Error::stop()));
        }
        let Some(key) = self.next_key_seed(key)? else { return Ok(None) };
        Ok(Some((key, self.next_value_seed(value)?)))
    }
}

pub(super) struct Variant<'a> {
    run: &'a Run<'a>,
    key: Key,
    /// `None` to identify the key and stop.
    payload: Option<Script<'a>>,
}

impl<'a> Variant<'a> {
    pub fn new(run: &'a Run<'a>, key: Key, payload: Option<Script<'a>>) -> Self {
        Self { run, key, payload }
    }

    fn script(&self) -> Result<Script<'a>> {
        self.payload.ok_or_else(Error::stop)
    }
}

impl<'de> EnumAccess<'de> for Variant<'_> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self)> {
        match self.payload {
            Some(_) => Ok((read_key(self.key, seed)?, self)),
            None => Err(identify(self.run, self.key, seed)),
        }
    }
}

impl<'de> VariantAccess<'de> for Variant<'_> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        self.run.enter(self.script()?, |replay| <()>::deserialize(replay))
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value> {
        self.run.feed(self.script()?, seed)
    }

    fn tuple_variant<V: Visitor<'de>>(self, len: usize, visitor: V) -> Result<V::Value> {
        self.run.enter(self.script()?, |replay| {
            replay.deserialize_tuple_struct(VARIANT_NAME, len, visitor)
        })
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value> {
        self.run.enter(self.script()?, |replay| {
            replay.deserialize_struct(VARIANT_NAME, fields, visitor)
        })
    }
}
