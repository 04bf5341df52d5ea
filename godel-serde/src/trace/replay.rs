//! The `Deserializer` that plays a script.

mod access;

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::any::type_name;

use godel_format::wire::{BitReader, PADDING};
use serde::de::{Deserializer, Visitor};

use self::access::{Parts, Variant};
use super::script::{Answer, Call, Goal, Key, Run, Script, Sighting};
use crate::decode::{At, Decoder, Hint};
use crate::error::{Error, Result};
use crate::limits::{Budget, Limits};
use crate::shape::{Form, Int, Mode, NodeId, Place, Shape, Slot};
use crate::tree::Tree;
use crate::value::Value;

/// More newtypes than this around one value are taken to go on for ever.
const MOST_NEWTYPES: u8 = 64;

pub(super) struct Replay<'a> {
    run: &'a Run<'a>,
    script: Script<'a>,
    newtypes: u8,
}

impl<'a> Replay<'a> {
    pub fn new(run: &'a Run<'a>, script: Script<'a>) -> Self {
        Self { run, script, newtypes: 0 }
    }

    fn call<'de, V: Visitor<'de>>(self, call: Call, hint: Hint, visitor: V) -> Result<V::Value> {
        match self.script {
            Script::Route([]) => Err(self.pursue_goal(call, visitor)),
            Script::Route([step, rest @ ..]) => self.descend(*step, rest, visitor),
            Script::Tree(_, Tree::Any(value)) => read_value(value, |at| at.visit(hint, visitor)),
            Script::Tree(node, tree) => self.give(node, tree, call, visitor),
        }
    }

    fn pursue_goal<'de, V: Visitor<'de>>(self, call: Call, visitor: V) -> Error {
        let run = self.run;
        let outcome = match (run.goal, call) {
            (Goal::Look, _) => {
                let (id, product) = (typeid::of::<V>(), type_name::<V::Value>());
                let is_whole = run.entered.get() == Some(typeid::of::<V::Value>());
                let takes_empty = call == Call::Seq && visitor.visit_seq(Parts::none(run)).is_ok();
                let sighting = Sighting { call, visitor: id, product, is_whole, takes_empty };
                return run.conclude(Answer::Saw(sighting));
            }
            (Goal::Identify(key), Call::Enum(..)) => {
                visitor.visit_enum(Variant::new(run, key, None))
            }
            (Goal::Identify(_) | Goal::Twice(..), _) => visitor.visit_map(Parts::for_goal(run)),
            _ => visitor.visit_seq(Parts::for_goal(run)),
        };
        run.conclude(Answer::Outcome(outcome.map(drop)))
    }

    fn key(&self, place: Place) -> Key {
        match &self.run.graph[place.node] {
            node if node.needs_names => Key::Name(node.parts[place.part].names[0]),
            _ => Key::Index(place.part as u32),
        }
    }

    fn descend<'de, V: Visitor<'de>>(
        self,
        step: Place,
        rest: &'a [Place],
        visitor: V,
    ) -> Result<V::Value> {
        let (run, node, next) = (self.run, &self.run.graph[step.node], Script::Route(rest));
        match node.asked {
            Form::Option => run.enter(next, |replay| visitor.visit_some(replay)),
            Form::Enum => visitor.visit_enum(Variant::new(run, self.key(step), Some(next))),
            Form::Map | Form::Pairs | Form::Product if !node.is_ordered() => {
                visitor.visit_map(Parts::towards(run, step, next))
            }
            _ => visitor.visit_seq(Parts::towards(run, step, next)),
        }
    }

    fn give<'de, V: Visitor<'de>>(
        self,
        id: NodeId,
        tree: &'a Tree,
        call: Call,
        visitor: V,
    ) -> Result<V::Value> {
        let (run, node) = (self.run, &self.run.graph[id]);
        match tree {
            Tree::Scalar(scalar) => scalar.visit(visitor),
            Tree::Text(Cow::Borrowed(text)) => visitor.visit_borrowed_str(text),
            Tree::Text(text) => visitor.visit_str(text),
            Tree::Bytes(Cow::Borrowed(bytes)) => visitor.visit_borrowed_bytes(bytes),
            Tree::Bytes(bytes) => visitor.visit_bytes(bytes),
            Tree::Variant(0, _) if node.asked == Form::Option => visitor.visit_none(),
            &Tree::Variant(part, ref payload) => {
                let payload = Script::Tree(node.parts[part].node, payload);
                match call {
                    _ if node.asked == Form::Option => {
                        visitor.visit_some(Replay::new(run, payload))
                    }
                    Call::Identifier => visitor.visit_u32(part as u32),
                    _ => {
                        let key = self.key(Place { node: id, part });
                        visitor.visit_enum(Variant::new(run, key, Some(payload)))
                    }
                }
            }
            _ if node.needs_names || node.is_map() => {
                visitor.visit_map(Parts::of(run, id, tree.parts()))
            }
            _ => visitor.visit_seq(Parts::of(run, id, tree.parts())),
        }
    }
}

/// A `Value` reaches its type through the real decoder, so that both read it alike.
fn read_value<'de, T>(
    value: &Value,
    read: impl FnOnce(At<'_, '_, '_, 'de>) -> Result<T>,
) -> Result<T> {
    let (shape, mut number) = (Shape::of_value(), Vec::new());
    let limits = Limits { budget: u64::MAX, ..Limits::DEFAULT };
    crate::any::encode(value, limits, &mut number)?;
    number.extend_from_slice(&[0; PADDING]);
    let mut decoder =
        Decoder::new(shape, BitReader::new(&mut number), limits.depth, Budget::UNLIMITED);
    read(At { decoder: &mut decoder, slot: Slot::any(Mode::Final) })
}

macro_rules! calls {
    ($($method:ident($($arg:tt: $type:ty),*) $hint:ident $call:expr;)*) => {$(
        fn $method<V: Visitor<'de>>(self, $($arg: $type,)* visitor: V) -> Result<V::Value> {
            self.call($call, Hint::$hint, visitor)
        }
    )*};
}

const fn int(bits: u8, signed: bool) -> Call {
    Call::Leaf(Form::Int(Int::new(bits, signed)))
}

type Names = &'static [&'static str];

impl<'de> Deserializer<'de> for Replay<'_> {
    type Error = Error;

    fn is_human_readable(&self) -> bool {
        matches!(self.script, Script::Tree(_, Tree::Any(_)))
    }

    calls! {
        deserialize_any() Any Call::Leaf(Form::Any);
        deserialize_ignored_any() Any Call::Leaf(Form::Any);
        deserialize_identifier() Identifier Call::Identifier;
        deserialize_bool() Scalar Call::Leaf(Form::Bool);
        deserialize_u8() Scalar int(8, false);
        deserialize_u16() Scalar int(16, false);
        deserialize_u32() Scalar int(32, false);
        deserialize_u64() Scalar int(64, false);
        deserialize_u128() Scalar int(128, false);
        deserialize_i8() Scalar int(8, true);
        deserialize_i16() Scalar int(16, true);
        deserialize_i32() Scalar int(32, true);
        deserialize_i64() Scalar int(64, true);
        deserialize_i128() Scalar int(128, true);
        deserialize_f32() Scalar Call::Leaf(Form::F32);
        deserialize_f64() Scalar Call::Leaf(Form::F64);
        deserialize_char() Other Call::Leaf(Form::Char);
        deserialize_str() Text Call::Leaf(Form::Text);
        deserialize_string() Text Call::Leaf(Form::Text);
        deserialize_bytes() Other Call::Leaf(Form::Bytes);
        deserialize_byte_buf() Other Call::Leaf(Form::Bytes);
        deserialize_unit() Unit Call::Leaf(Form::Unit);
        deserialize_unit_struct(_: &'static str) Unit Call::Leaf(Form::Unit);
        deserialize_option() Option Call::Option;
        deserialize_seq() Seq Call::Seq;
        deserialize_map() Other Call::Map;
        deserialize_tuple(len: usize) Seq Call::Tuple("", len);
        deserialize_tuple_struct(name: &'static str, len: usize) Seq Call::Tuple(name, len);
        deserialize_struct(name: &'static str, fields: Names) Other Call::Struct(name, fields);
        deserialize_enum(name: &'static str, variants: Names) Enum Call::Enum(name, variants);
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        match self.script {
            Script::Tree(_, Tree::Any(value)) => {
                read_value(value, |at| at.deserialize_newtype_struct(name, visitor))
            }
            _ if self.newtypes == MOST_NEWTYPES => self.call(Call::Endless, Hint::Any, visitor),
            _ => visitor.visit_newtype_struct(Self { newtypes: self.newtypes + 1, ..self }),
        }
    }
}
