//! The `Deserializer` that plays a script.

mod access;

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::any::{TypeId, type_name};

use godel_format::wire::{BitReader, PADDING};
use serde::de::{Deserializer, Visitor};

use self::access::{Parts, Variant};
use super::script::{Answer, Call, Goal, Key, Listed, Run, Script, Sighting};
use crate::codes::decode::{At, Decoder, Hint, allows};
use crate::ground::error::{Error, Result};
use crate::ground::limits::{Budget, Limits};
use crate::ground::scalar::Scalar;
use crate::ground::value::Value;
use crate::shape::Tree;
use crate::shape::{Form, Int, Mode, NodeId, Place, Shape, Slot};

/// More newtypes than this around one value are taken to go on for ever.
const MOST_NEWTYPES: u8 = 64;

pub(super) struct Replay<'a> {
    run: &'a Run<'a>,
    script: Script<'a>,
    newtypes: u8,
}

/// What the visitor is to be given.
enum Offer<'a> {
    Nothing,
    Value(&'a Value),
    Scalar(Scalar),
    Text(&'a Cow<'static, str>),
    Bytes(&'a Cow<'static, [u8]>),
    None,
    Some(Script<'a>),
    Seq(Parts<'a>),
    Map(Parts<'a>),
    Variant(Variant<'a>),
}

impl<'a> Replay<'a> {
    pub fn new(run: &'a Run<'a>, script: Script<'a>) -> Self {
        Self { run, script, newtypes: 0 }
    }

    fn call<'de, const HINT: u8, V: Visitor<'de>>(
        self,
        call: Call,
        visitor: V,
    ) -> Result<V::Value> {
        let run = self.run;
        let identity = (typeid::of::<V>(), typeid::of::<V::Value>(), type_name::<V::Value>());
        let value = match self.plan(call) {
            Offer::Value(value) => {
                let mut number = number_of(value)?;
                let mut decoder = decoder_of(&mut number);
                At { decoder: &mut decoder, slot: Slot::any(Mode::Final) }.visit::<HINT, V>(visitor)
            }
            Offer::Scalar(scalar) if allows!(HINT, Scalar) => scalar.visit(visitor),
            Offer::Text(Cow::Borrowed(text)) if allows!(HINT, Text) => {
                visitor.visit_borrowed_str(text)
            }
            Offer::Text(text) if allows!(HINT, Text) => visitor.visit_str(text),
            Offer::Bytes(Cow::Borrowed(bytes)) if allows!(HINT, Text) => {
                visitor.visit_borrowed_bytes(bytes)
            }
            Offer::Bytes(bytes) if allows!(HINT, Text) => visitor.visit_bytes(bytes),
            Offer::None if allows!(HINT, Option) => visitor.visit_none(),
            Offer::Some(script) if allows!(HINT, Option) => {
                run.enter(script, |inner| visitor.visit_some(inner))
            }
            Offer::Seq(parts) if allows!(HINT, Seq) => visitor.visit_seq(parts),
            Offer::Map(parts) if allows!(HINT, Map) => visitor.visit_map(parts),
            Offer::Variant(variant) if allows!(HINT, Enum) => visitor.visit_enum(variant),
            _ => Err(Error::stop()),
        };
        match self.script {
            Script::Route([]) => Err(self.conclude(call, identity, value.map(drop))),
            _ => value,
        }
    }

    /// Records what the visitor at the end of the route is, or what it said.
    fn conclude(
        &self,
        call: Call,
        identity: (TypeId, TypeId, &'static str),
        outcome: Result<()>,
    ) -> Error {
        let (visitor, value, product) = identity;
        let is_whole = self.run.entered.get() == Some(value);
        self.run.conclude(match self.run.goal {
            Goal::Look => Answer::Saw(Sighting {
                call,
                visitor,
                product,
                is_whole,
                takes_empty: outcome.is_ok(),
            }),
            _ => Answer::Outcome(outcome),
        })
    }

    fn plan(&self, call: Call) -> Offer<'a> {
        let run = self.run;
        match self.script {
            Script::Route([]) => match (run.goal, call) {
                (Goal::Look, Call::Seq) => Offer::Seq(Parts::none(run)),
                (Goal::Look, _) => Offer::Nothing,
                (Goal::Identify(key), Call::Enum(..)) => {
                    Offer::Variant(Variant::new(run, key, None))
                }
                (Goal::Identify(_) | Goal::Twice(..), _) => Offer::Map(Parts::for_goal(run)),
                _ => Offer::Seq(Parts::for_goal(run)),
            },
            Script::Route([step, rest @ ..]) => self.descend(*step, Script::Route(rest)),
            Script::Tree(node, tree) => self.give(node, tree, call),
        }
    }

    fn key(&self, place: Place) -> Key {
        match &self.run.graph[place.node] {
            node if node.needs_names => {
                Key::Name(node.parts[place.part].names[0].as_static().unwrap_or_default())
            }
            _ => Key::Index(place.part as u32),
        }
    }

    fn descend(&self, step: Place, next: Script<'a>) -> Offer<'a> {
        let (run, node) = (self.run, &self.run.graph[step.node]);
        match node.asked {
            Form::Option => Offer::Some(next),
            Form::Enum => Offer::Variant(Variant::new(run, self.key(step), Some(next))),
            Form::Map | Form::Pairs | Form::Product if !node.is_ordered() => {
                Offer::Map(Parts::towards(run, step, next))
            }
            _ => Offer::Seq(Parts::towards(run, step, next)),
        }
    }

    fn give(&self, id: NodeId, tree: &'a Tree, call: Call) -> Offer<'a> {
        let (run, node) = (self.run, &self.run.graph[id]);
        match tree {
            Tree::Any(value) => Offer::Value(value),
            Tree::Scalar(scalar) => Offer::Scalar(*scalar),
            Tree::Text(text) => Offer::Text(text),
            Tree::Bytes(bytes) => Offer::Bytes(bytes),
            Tree::Variant(0, _) if node.asked == Form::Option => Offer::None,
            &Tree::Variant(part, _) if call == Call::Identifier => {
                Offer::Scalar(Scalar::Int(Int::new(32, false), part as u128))
            }
            &Tree::Variant(part, ref payload) => {
                self.descend(Place { node: id, part }, Script::Tree(node.parts[part].node, payload))
            }
            _ if node.needs_names || node.is_map() => Offer::Map(Parts::of(run, id, tree.parts())),
            _ => Offer::Seq(Parts::of(run, id, tree.parts())),
        }
    }
}

/// A `Value` reaches its type through the real decoder, so that both read it alike.
fn number_of(value: &Value) -> Result<Vec<u8>> {
    let mut number = Vec::new();
    crate::entry::any::encode(value, Limits { budget: u64::MAX, ..Limits::DEFAULT }, &mut number)?;
    number.extend_from_slice(&[0; PADDING]);
    Ok(number)
}

fn decoder_of<'de>(number: &mut [u8]) -> Decoder<'_, 'static, 'de> {
    Decoder::new(
        Shape::of_value(),
        BitReader::new(number),
        Limits::DEFAULT.depth,
        Budget::UNLIMITED,
    )
}

macro_rules! calls {
    ($($method:ident($($arg:tt: $type:ty),*) $hint:ident $call:expr;)*) => {$(
        fn $method<V: Visitor<'de>>(self, $($arg: $type,)* visitor: V) -> Result<V::Value> {
            self.call::<{ Hint::$hint as u8 }, V>($call, visitor)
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
        deserialize_char() Char Call::Leaf(Form::Char);
        deserialize_str() Text Call::Leaf(Form::Text);
        deserialize_string() Text Call::Leaf(Form::Text);
        deserialize_bytes() Bytes Call::Leaf(Form::Bytes);
        deserialize_byte_buf() Bytes Call::Leaf(Form::Bytes);
        deserialize_unit() Unit Call::Leaf(Form::Unit);
        deserialize_unit_struct(_: &'static str) Unit Call::Leaf(Form::Unit);
        deserialize_option() Option Call::Option;
        deserialize_seq() Seq Call::Seq;
        deserialize_map() Map Call::Map;
        deserialize_tuple(len: usize) Seq Call::Tuple("", len);
        deserialize_tuple_struct(name: &'static str, len: usize) Seq Call::Tuple(name, len);
        deserialize_struct(name: &'static str, fields: Names) Struct Call::Struct(name, Listed(fields));
        deserialize_enum(name: &'static str, variants: Names) Enum Call::Enum(name, Listed(variants));
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        match self.script {
            Script::Tree(_, Tree::Any(value)) => {
                let mut number = number_of(value)?;
                let at = At { decoder: &mut decoder_of(&mut number), slot: Slot::any(Mode::Final) };
                at.deserialize_newtype_struct(name, visitor)
            }
            _ if self.newtypes == MOST_NEWTYPES => {
                self.call::<{ Hint::Map as u8 }, V>(Call::Endless, visitor)
            }
            _ => visitor.visit_newtype_struct(Self { newtypes: self.newtypes + 1, ..self }),
        }
    }
}
