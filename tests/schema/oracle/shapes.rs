//! Shapes made and changed at random, their text, and their values as JSON.
//!
//! They keep clear of what the manual lists as differing from JSON.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

use serde_json::{Value, json};

use crate::rng::Rng;

const NAMES: [&str; 7] = ["a", "b", "c", "d", "e", "f", "g"];
const KEYS: [&str; 5] = ["u8", "i8", "u64", "string", "bool"];
const LEAVES: [&str; 11] =
    ["u8", "i8", "u16", "i32", "u64", "u128", "nonzero u16", "f64", "bool", "char", "string"];

#[derive(Clone, Debug)]
pub enum Shape {
    Unit,
    Leaf(&'static str),
    Option(Box<Shape>),
    Seq(Box<Shape>),
    Map(&'static str, Box<Shape>),
    Tuple(Vec<Shape>),
    /// Its members, and whether it takes unknown ones.
    Struct(Vec<Member>, bool),
    Enum(Vec<Member>, bool),
}

#[derive(Clone, Debug)]
pub struct Member {
    /// Its own name first.
    pub names: Vec<&'static str>,
    pub has_default: bool,
    pub shape: Shape,
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.below(choices.len())]
}

fn add_member(members: &mut Vec<Member>, rng: &mut Rng, shape: Shape) {
    let name = pick(rng, &NAMES);
    if members.iter().all(|member| !member.names.contains(&name)) {
        let member = Member { names: vec![name], has_default: rng.below(2) == 0, shape };
        members.insert(rng.below(members.len() + 1), member);
    }
}

fn changed_members(old: &[Member], rng: &mut Rng) -> Vec<Member> {
    let changed = |it: &Member| Member { shape: it.shape.changed(rng), ..it.clone() };
    let mut members: Vec<_> = old.iter().map(changed).collect();
    let (one, other) = (rng.below(old.len()), rng.below(old.len()));
    let is_unit = |index: usize| matches!(old[index].shape, Shape::Unit);
    match rng.below(10) {
        0 => members.swap(one, other),
        1 => {
            let shape = Shape::choose(rng, 1);
            add_member(&mut members, rng, shape);
        }
        2 if old.len() > 1 => _ = members.remove(one),
        3 => members[one].names.insert(0, "renamed"),
        4 if one + 1 < old.len() && is_unit(one) == is_unit(one + 1) => {
            let merged = members.remove(one + 1);
            members[one].names.extend(merged.names);
        }
        _ => {}
    }
    members
}

impl Shape {
    pub fn choose(rng: &mut Rng, depth: u32) -> Self {
        let part = |rng: &mut Rng| Self::choose(rng, depth - 1);
        match if depth == 0 { 0 } else { rng.below(11) } {
            0 | 1 => Self::Leaf(pick(rng, &LEAVES)),
            2 => part(rng).optional(),
            3 => Self::Seq(part(rng).into()),
            4 => Self::Map(pick(rng, &KEYS), part(rng).into()),
            5 => Self::Tuple((0..1 + rng.below(3)).map(|_| part(rng)).collect()),
            kind => {
                let mut members = Vec::new();
                for _ in 0..1 + rng.below(4) {
                    let shape = if kind > 8 && rng.below(2) == 0 { Self::Unit } else { part(rng) };
                    add_member(&mut members, rng, shape);
                }
                if kind > 8 { Self::Enum(members, false) } else { Self::Struct(members, true) }
            }
        }
    }

    /// JSON has one `null` for an option in an option.
    fn optional(self) -> Self {
        if matches!(self, Self::Option(_)) { self } else { Self::Option(self.into()) }
    }

    /// JSON tells a variant without content from one that holds `null`, and a schema does not.
    fn without_variants(self) -> Self {
        if self.to_string().contains("enum") { Self::Leaf("bool") } else { self }
    }

    pub fn changed(&self, rng: &mut Rng) -> Self {
        match (self, rng.below(24)) {
            (Self::Unit, _) => Self::Unit,
            (_, 0) => Self::choose(rng, 2).without_variants(),
            (_, 1) => self.changed(rng).optional(),
            (Self::Leaf(_), 2..8) => Self::Leaf(pick(rng, &LEAVES)),
            (Self::Leaf(_), _) => self.clone(),
            (Self::Option(inner), 2..5) => inner.changed(rng),
            (Self::Option(inner), _) => inner.changed(rng).optional(),
            (Self::Seq(element), 2) => Self::Tuple(vec![element.changed(rng); 2]),
            (Self::Seq(element), _) => Self::Seq(element.changed(rng).into()),
            (Self::Map(_, value), 2..9) => Self::Map(pick(rng, &KEYS), value.changed(rng).into()),
            (Self::Map(key, value), _) => Self::Map(key, value.changed(rng).into()),
            (Self::Tuple(parts), 2) => Self::Seq(parts[0].changed(rng).into()),
            (Self::Tuple(parts), 3) => Self::Tuple(parts[1..].to_vec()),
            (Self::Tuple(parts), _) => {
                Self::Tuple(parts.iter().map(|it| it.changed(rng)).collect())
            }
            (Self::Struct(fields, _), 2) => {
                Self::Map("string", fields[0].shape.changed(rng).into())
            }
            (Self::Struct(fields, _), n) => Self::Struct(changed_members(fields, rng), n > 6),
            (Self::Enum(..), 2) => Self::Leaf("string"),
            (Self::Enum(variants, _), n) => {
                let are_units = variants.iter().all(|it| matches!(it.shape, Self::Unit));
                Self::Enum(changed_members(variants, rng), are_units && n > 9)
            }
        }
    }

    pub fn value(&self, rng: &mut Rng) -> Value {
        match self {
            Self::Unit => Value::Null,
            Self::Leaf(leaf) => leaf_value(leaf, rng),
            Self::Option(_) if rng.below(4) == 0 => Value::Null,
            Self::Option(inner) => inner.value(rng),
            Self::Seq(element) => (0..rng.below(4)).map(|_| element.value(rng)).collect(),
            Self::Map(key, value) => {
                let spell = |key: Value| key.as_str().map_or_else(|| key.to_string(), String::from);
                let keys =
                    BTreeSet::from_iter((0..rng.below(4)).map(|_| spell(leaf_value(key, rng))));
                keys.into_iter().map(|key| (key, value.value(rng))).collect()
            }
            Self::Tuple(parts) => parts.iter().map(|part| part.value(rng)).collect(),
            Self::Struct(fields, _) => {
                fields.iter().map(|it| (it.names[0], it.shape.value(rng))).collect()
            }
            Self::Enum(variants, _) => match &variants[rng.below(variants.len())] {
                Member { names, shape: Self::Unit, .. } => json!(names[0]),
                Member { names, shape, .. } => json!({ names[0]: shape.value(rng) }),
            },
        }
    }
}

fn leaf_value(leaf: &str, rng: &mut Rng) -> Value {
    match leaf {
        "u8" => json!(pick(rng, &[0, 1, 255])),
        "i8" => json!(pick(rng, &[0, -1, 127, -128])),
        "u16" => json!(pick(rng, &[0, 2, 300])),
        "nonzero u16" => json!(pick(rng, &[1, 2, 65_535])),
        "i32" => json!(pick(rng, &[0, 5, -70_000])),
        "u64" | "u128" => json!(pick(rng, &[0, 9, 1u64 << 40])),
        "f64" => json!(pick(rng, &[0.5, -2.0])),
        "bool" => json!(rng.below(2) == 0),
        "char" => json!(pick(rng, &['a', 'é'])),
        _ => json!(pick(rng, &["", "a", "7", "07", "true", "é and more"])),
    }
}

impl Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |members: &[Member], are_fields: bool| {
            let line = |it: &Member| {
                let may_lack =
                    are_fields && (it.has_default || matches!(it.shape, Self::Option(_)));
                format!("{}{}: {}, ", it.names.join("|"), if may_lack { "?" } else { "" }, it.shape)
            };
            members.iter().map(line).collect::<String>()
        };
        match self {
            Self::Unit => f.write_str("unit"),
            Self::Leaf(leaf) => f.write_str(leaf),
            Self::Option(inner) => write!(f, "option<{inner}>"),
            Self::Seq(element) => write!(f, "seq<{element}>"),
            Self::Map(key, value) => write!(f, "map<{key}, {value}>"),
            Self::Tuple(parts) => {
                write!(f, "({})", parts.iter().map(|part| format!("{part}, ")).collect::<String>())
            }
            Self::Struct(fields, true) => write!(f, "struct {{ {}}}", list(fields, true)),
            Self::Struct(fields, false) => write!(f, "closed struct {{ {}}}", list(fields, true)),
            Self::Enum(variants, true) => write!(f, "open enum {{ {}}}", list(variants, false)),
            Self::Enum(variants, false) => write!(f, "enum {{ {}}}", list(variants, false)),
        }
    }
}
