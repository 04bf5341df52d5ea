//! A serde type whose shape is chosen at run time, to try the codec on shapes that nobody wrote.
//!
//! The shape is the current thread's, so use `Codec::<Dynamic>::new()` and not the free functions,
//! which would remember the first.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::num::NonZeroU8;

use godel_serde::Value;
use serde::de::{DeserializeSeed, EnumAccess, Error, SeqAccess, VariantAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Parts below this are compound nodes; the rest are leaves.
pub const NODES: usize = 4;
const LEAVES: usize = 10;
pub const NEVER: usize = NODES + LEAVES - 1;
const VARIANTS: [&str; 3] = ["A", "B", "C"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Product,
    Sum,
    Option,
    Seq,
    Map,
    Set,
}

/// Each node's kind and parts. Node 0 is the root.
#[derive(Clone, Debug, Default)]
pub struct Spec(pub Vec<(Kind, Vec<usize>)>);

thread_local!(static SPEC: RefCell<Spec> = RefCell::default());

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dynamic {
    Unit,
    Bool(bool),
    U8(u8),
    NonZero(NonZeroU8),
    I32(i32),
    U128(u128),
    Text(String),
    Bytes(serde_bytes::ByteBuf),
    Any(Value),
    Product(Vec<Dynamic>),
    Variant(usize, Box<Dynamic>),
    Option(Option<Box<Dynamic>>),
    Seq(Vec<Dynamic>),
    Map(BTreeMap<Dynamic, Dynamic>),
    Set(BTreeSet<Dynamic>),
}

impl Spec {
    /// `below(n)` chooses one of `0..n`.
    pub fn choose(below: &mut dyn FnMut(usize) -> usize) -> Self {
        use Kind::*;
        let count = 1 + below(NODES);
        let node = |_| {
            let kind = [Product, Product, Sum, Sum, Option, Seq, Map, Set][below(8)];
            let arity = match kind {
                Product | Sum => 1 + below(3),
                Map => 2,
                _ => 1,
            };
            let part = |_| if below(2) == 0 { below(count) } else { NODES + below(LEAVES) };
            (kind, (0..arity).map(part).collect())
        };
        Self((0..count).map(node).collect())
    }

    /// Makes this the shape of `Dynamic` on this thread.
    pub fn install(&self) {
        SPEC.set(self.clone());
    }

    /// A value built without the codec; `None` if the choices led to no value.
    pub fn value(&self, below: &mut dyn FnMut(usize) -> usize) -> Option<Dynamic> {
        self.build(0, below, 7)
    }

    fn build(
        &self,
        id: usize,
        below: &mut dyn FnMut(usize) -> usize,
        fuel: i32,
    ) -> Option<Dynamic> {
        let text = |below: &mut dyn FnMut(usize) -> usize| {
            (0..below(4)).map(|_| ['\0', '\0', 'a', 'é', char::MAX][below(5)]).collect::<String>()
        };
        let Some((kind, parts)) = self.0.get(id).filter(|_| id < NODES) else {
            return Some(match id - NODES {
                0 => Dynamic::Unit,
                1 => Dynamic::Bool(below(2) == 1),
                2 => Dynamic::U8([0, 1, 254, 255][below(4)]),
                3 => Dynamic::NonZero(NonZeroU8::new([1, 2, 255][below(3)])?),
                4 => Dynamic::I32([0, -1, 70_000, i32::MIN][below(4)]),
                5 => Dynamic::U128([0, 1, 1 << 70, u128::MAX][below(4)]),
                6 => Dynamic::Text(text(below)),
                7 => Dynamic::Bytes(
                    (0..below(3)).map(|_| [0, 255][below(2)]).collect::<Vec<_>>().into(),
                ),
                8 => Dynamic::Any(match below(4) {
                    0 => Value::Unit,
                    1 => (below(3) as i64 - 1).into(),
                    2 => text(below).into(),
                    _ => Value::Map(
                        [(text(below).into(), Value::None), (0.into(), 0.5.into())].into(),
                    ),
                }),
                _ => return None,
            });
        };
        let len = if fuel > 0 { [0, 1, 1, 2, 3, 6][below(6)] } else { 0 };
        let variant = below(parts.len());
        let mut part = |index: usize, cost| self.build(parts[index], below, fuel - cost);
        Some(match kind {
            _ if fuel < -6 => return None,
            Kind::Product => {
                Dynamic::Product((0..parts.len()).map(|i| part(i, 1)).collect::<Option<_>>()?)
            }
            Kind::Sum => Dynamic::Variant(variant, part(variant, 1)?.into()),
            Kind::Option => Dynamic::Option((len > 0).then(|| part(0, 1)).flatten().map(Box::new)),
            Kind::Seq => Dynamic::Seq((0..len).filter_map(|_| part(0, 2)).collect()),
            Kind::Set => Dynamic::Set((0..len).filter_map(|_| part(0, 2)).collect()),
            Kind::Map => {
                Dynamic::Map((0..len).filter_map(|_| Some((part(0, 2)?, part(1, 2)?))).collect())
            }
        })
    }
}

impl Serialize for Dynamic {
    fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Unit => s.serialize_unit(),
            Self::Bool(x) => x.serialize(s),
            Self::U8(x) => x.serialize(s),
            Self::NonZero(x) => x.serialize(s),
            Self::I32(x) => x.serialize(s),
            Self::U128(x) => x.serialize(s),
            Self::Text(x) => x.serialize(s),
            Self::Bytes(x) => x.serialize(s),
            Self::Any(x) => x.serialize(s),
            Self::Product(fields) => {
                let mut tuple = s.serialize_tuple(fields.len())?;
                fields.iter().try_for_each(|field| tuple.serialize_element(field))?;
                tuple.end()
            }
            Self::Variant(i, payload) => {
                s.serialize_newtype_variant("Sum", *i as u32, VARIANTS[*i], payload)
            }
            Self::Option(x) => x.serialize(s),
            // An odd length is left unannounced, and an odd map comes backwards.
            Self::Seq(items) if items.len() % 2 == 1 => {
                s.collect_seq(items.iter().filter(|_| true))
            }
            Self::Seq(items) => items.serialize(s),
            Self::Map(entries) if entries.len() % 2 == 1 => s.collect_map(entries.iter().rev()),
            Self::Map(entries) => entries.serialize(s),
            Self::Set(members) => members.serialize(s),
        }
    }
}

impl<'de> Deserialize<'de> for Dynamic {
    fn deserialize<D: Deserializer<'de>>(d: D) -> Result<Self, D::Error> {
        Seed(0).deserialize(d)
    }
}

fn node(id: usize) -> (Kind, Vec<usize>) {
    SPEC.with_borrow(|spec| spec.0[id].clone())
}

struct Seed(usize);

#[derive(Deserialize)]
enum Never {}

impl<'de> DeserializeSeed<'de> for Seed {
    type Value = Dynamic;

    fn deserialize<D: Deserializer<'de>>(self, d: D) -> Result<Dynamic, D::Error> {
        match self.0 {
            0 => Node::<0>.read(d),
            1 => Node::<1>.read(d),
            2 => Node::<2>.read(d),
            3 => Node::<3>.read(d),
            NEVER => Never::deserialize(d).map(|never| match never {}),
            leaf => match leaf - NODES {
                0 => <()>::deserialize(d).map(|()| Dynamic::Unit),
                1 => Deserialize::deserialize(d).map(Dynamic::Bool),
                2 => Deserialize::deserialize(d).map(Dynamic::U8),
                3 => Deserialize::deserialize(d).map(Dynamic::NonZero),
                4 => Deserialize::deserialize(d).map(Dynamic::I32),
                5 => Deserialize::deserialize(d).map(Dynamic::U128),
                6 => Deserialize::deserialize(d).map(Dynamic::Text),
                7 => Deserialize::deserialize(d).map(Dynamic::Bytes),
                _ => Deserialize::deserialize(d).map(Dynamic::Any),
            },
        }
    }
}

/// The tracer tells types apart by their visitors, so each node needs types of its own.
struct Node<const ID: usize>;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Part<const ID: usize, const INDEX: usize>(Dynamic);

impl<'de, const ID: usize, const INDEX: usize> Deserialize<'de> for Part<ID, INDEX> {
    fn deserialize<D: Deserializer<'de>>(d: D) -> Result<Self, D::Error> {
        Seed(node(ID).1[INDEX]).deserialize(d).map(Self)
    }
}

impl<const ID: usize> Node<ID> {
    fn read<'de, D: Deserializer<'de>>(self, d: D) -> Result<Dynamic, D::Error> {
        let (kind, parts) = node(ID);
        let bare = |part: Part<ID, 0>| part.0;
        Ok(match kind {
            Kind::Product => d.deserialize_tuple(parts.len(), self)?,
            Kind::Sum => d.deserialize_enum("Sum", &VARIANTS[..parts.len()], self)?,
            Kind::Option => Dynamic::Option(Option::deserialize(d)?.map(bare).map(Box::new)),
            Kind::Seq => Dynamic::Seq(Vec::deserialize(d)?.into_iter().map(bare).collect()),
            Kind::Set => Dynamic::Set(BTreeSet::deserialize(d)?.into_iter().map(bare).collect()),
            Kind::Map => {
                let entries = BTreeMap::<Part<ID, 0>, Part<ID, 1>>::deserialize(d)?;
                Dynamic::Map(entries.into_iter().map(|(key, value)| (key.0, value.0)).collect())
            }
        })
    }
}

impl<'de, const ID: usize> Visitor<'de> for Node<ID> {
    type Value = Dynamic;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "node {ID}")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Dynamic, A::Error> {
        let field = |part| seq.next_element_seed(Seed(part))?.ok_or(A::Error::custom("too short"));
        node(ID).1.into_iter().map(field).collect::<Result<_, _>>().map(Dynamic::Product)
    }

    fn visit_enum<A: EnumAccess<'de>>(self, data: A) -> Result<Dynamic, A::Error> {
        let (index, payload) = data.variant::<usize>()?;
        let part = *node(ID).1.get(index).ok_or(A::Error::custom("no such variant"))?;
        Ok(Dynamic::Variant(index, payload.newtype_variant_seed(Seed(part))?.into()))
    }
}
