//! From a value of the grammar to the shape's tree, and back. They differ in self-describing
//! positions alone.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;

use super::{Grammar, INTEGER, Kind, RuleId, integer};
use crate::ground::scalar::Scalar;
use crate::ground::stack::with_room;
use crate::ground::value::Value;
use crate::shape::{Form, Tree};

/// How far a `Value` is from a rule if only a conversion makes it fit.
const CONVERTED: usize = 1;

impl Grammar {
    /// The shape's tree for a value of a typed rule.
    pub fn spell(&self, id: RuleId, tree: &Tree) -> Tree {
        if !self.has_described {
            return tree.clone();
        }
        let mut parts = self.parts(id, tree);
        with_room(|| match (&self[id].kind, tree) {
            (Kind::Described, _) => Tree::any(self.describe(id, tree)),
            (Kind::Adjacent, &Tree::Variant(tag, _)) => {
                Tree::list([Tree::variant(tag, Tree::UNIT), Tree::any(self.describe(id, tree))])
            }
            (_, Tree::Variant(variant, payload)) => {
                Tree::variant(*variant, self.spell(self[id].parts[*variant], payload))
            }
            (_, Tree::List(_)) => Tree::list(parts.by_ref().map(|(id, part)| self.spell(id, part))),
            _ => tree.clone(),
        })
    }

    /// The value of a typed rule for the shape's tree.
    pub fn parse(&self, id: RuleId, tree: Tree) -> Tree {
        if !self.has_described {
            return tree;
        }
        let rule = &self[id];
        with_room(|| match (&rule.kind, &tree, tree.parts()) {
            (Kind::Described, Tree::Any(value), _) => {
                Tree::variant(0, self.parse_value(rule.parts[0], value))
            }
            (Kind::Adjacent, _, [Tree::Variant(tag, _), Tree::Any(content)]) => {
                Tree::variant(*tag, self.parse_value(rule.parts[*tag], content))
            }
            (_, &Tree::Variant(variant, _), [payload]) => {
                Tree::variant(variant, self.parse(rule.parts[variant], payload.clone()))
            }
            (_, Tree::List(_), _) => {
                Tree::list(self.parts(id, &tree).map(|(id, part)| self.parse(id, part.clone())))
            }
            _ => tree.clone(),
        })
    }

    /// The `Value` for a value of a rule inside a self-describing position.
    pub fn describe(&self, id: RuleId, tree: &Tree) -> Value {
        let mut values = self.parts(id, tree).map(|(id, part)| self.describe(id, part));
        match (&self[id].kind, tree) {
            (_, Tree::Any(value)) => Value::clone(value),
            (Kind::Const(value), _) => value.clone(),
            (_, &Tree::Scalar(scalar)) => scalar.narrowed().into(),
            (_, Tree::Text(text)) => (**text).into(),
            (_, Tree::Bytes(bytes)) => Value::Bytes((**bytes).into()),
            (_, Tree::Variant(..)) => with_room(|| values.next().unwrap_or_default()),
            (Kind::Some, _) => Value::Some(Box::new(values.next().unwrap_or_default())),
            (Kind::Map, _) => {
                Value::Map(core::iter::from_fn(|| values.next().zip(values.next())).collect())
            }
            (Kind::Struct(keys), _) => self.describe_struct(id, keys, tree),
            _ => Value::Seq(values.collect()),
        }
    }

    fn describe_struct(&self, id: RuleId, keys: &[Value], tree: &Tree) -> Value {
        let (rules, parts) = (&self[id].parts, tree.parts());
        let mut entries = match self.describe(rules[keys.len()], &parts[keys.len()]) {
            Value::Map(others) => others,
            _ => BTreeMap::new(),
        };
        for ((key, &id), part) in keys.iter().zip(rules).zip(parts) {
            match part {
                Tree::Variant(0, _) if self.is_optional(id) => entries.remove(key),
                _ => entries.insert(key.clone(), self.describe(id, part)),
            };
        }
        Value::Map(entries)
    }

    /// Whether it is the rule of a field that may be left out.
    pub fn is_optional(&self, id: RuleId) -> bool {
        let rule = &self[id];
        rule.kind == Kind::Union
            && rule.parts.first().is_some_and(|&it| self[it].kind == Kind::Absent)
    }

    /// The value of a rule inside a self-describing position, for a `Value`.
    pub fn parse_value(&self, id: RuleId, value: &Value) -> Tree {
        let parsed = self.distance(id, value, 1).and_then(|_| with_room(|| self.spelt(id, value)));
        parsed.unwrap_or_else(|| Tree::any(value.clone()))
    }

    /// `value` has a [`distance`](Self::distance) from the rule.
    fn spelt(&self, id: RuleId, value: &Value) -> Option<Tree> {
        let (rule, part) = (&self[id], |(&id, value)| self.parse_value(id, value));
        Some(match (&rule.kind, value) {
            (Kind::Union, _) => {
                let distance = |at: usize| Some((self.distance(rule.parts[at], value, 1)?, at));
                let (_, nearest) = (0..rule.parts.len()).filter_map(distance).min()?;
                Tree::variant(nearest, self.spelt(rule.parts[nearest], value)?)
            }
            (Kind::Some, Value::Some(inner)) => Tree::list([part((&rule.parts[0], inner))]),
            (_, Value::Some(inner)) => return self.spelt(id, inner),
            (Kind::Const(_), _) => Tree::UNIT,
            (Kind::Leaf(form), _) => leaf(*form, value)?.0,
            (Kind::Tuple | Kind::Seq, Value::Seq(items)) => {
                Tree::list(rule.parts.iter().cycle().zip(items).map(part))
            }
            (Kind::Map, Value::Map(entries)) => {
                let flat = entries.iter().flat_map(<[_; 2]>::from);
                Tree::list(rule.parts.iter().cycle().zip(flat).map(part))
            }
            (Kind::Struct(keys), Value::Map(entries)) => {
                let field = |(key, id)| match entries.get(key) {
                    Some(value) => part((id, value)),
                    None => Tree::variant(0, Tree::UNIT),
                };
                let others = entries.iter().filter(|(key, _)| !keys.contains(key));
                let others = Value::Map(others.map(|(k, v)| (k.clone(), v.clone())).collect());
                let others = self.parse_value(rule.parts[keys.len()], &others);
                Tree::list(keys.iter().zip(&rule.parts).map(field).chain([others]))
            }
            _ => return None,
        })
    }

    /// How much of a `Value` a rule cannot spell, as far as `levels` below it show; `None` if the
    /// rule is of another kind.
    fn distance(&self, id: RuleId, value: &Value, levels: u32) -> Option<usize> {
        let rule = &self[id];
        let inner = |(&id, value)| match levels {
            0 => 0,
            _ => self.distance(id, value, levels - 1).unwrap_or(2 * CONVERTED),
        };
        match (&rule.kind, value) {
            (Kind::Union, _) => {
                rule.parts.iter().filter_map(|&id| self.distance(id, value, levels)).min()
            }
            (Kind::Some, Value::Some(_)) => Some(0),
            // Without its wrapper it would be read as `None`.
            (_, Value::Some(inner))
                if matches!(**inner, Value::None | Value::Unit | Value::Some(_)) =>
            {
                None
            }
            (_, Value::Some(inner)) => Some(self.distance(id, inner, levels)? + CONVERTED),
            (Kind::Const(Value::Unit), Value::None) => Some(CONVERTED),
            (Kind::Const(own), _) => (own == value).then_some(0),
            (Kind::Leaf(form), _) => Some(leaf(*form, value)?.1),
            (Kind::Tuple, Value::Seq(items)) if items.len() == rule.parts.len() => {
                Some(rule.parts.iter().zip(items).map(inner).sum())
            }
            (Kind::Seq, Value::Seq(items)) => Some(rule.parts.iter().zip(items).map(inner).sum()),
            (Kind::Map, Value::Map(_)) => Some(0),
            (Kind::Struct(keys), Value::Map(entries)) => {
                let (mut distance, mut others) = (0, entries.len());
                for (key, id) in keys.iter().zip(&rule.parts) {
                    match entries.get(key) {
                        None if self.is_optional(*id) => continue,
                        None => return None,
                        Some(tag) if self.is_tag(*id) => _ = self.distance(*id, tag, 0)?,
                        Some(value) => distance += inner((id, value)),
                    }
                    others -= 1;
                }
                let is_open = self[rule.parts[keys.len()]].kind == Kind::Map;
                Some(distance + others * if is_open { 2 } else { 4 } * CONVERTED)
            }
            _ => None,
        }
    }

    /// Whether all of a rule's values are constants.
    pub fn is_tag(&self, id: RuleId) -> bool {
        let is_const = |&id: &RuleId| matches!(self[id].kind, Kind::Const(_));
        let parts = &self[id].parts;
        is_const(&id)
            || (self[id].kind == Kind::Union && !parts.is_empty() && parts.iter().all(is_const))
    }
}

/// A `Value` as a leaf of its own form.
pub(crate) fn leaf_of(value: &Value) -> Option<(Form, Tree)> {
    let scalar = |scalar: Scalar| (scalar.form(), Tree::Scalar(scalar));
    Some(match value {
        &Value::Bool(value) => scalar(Scalar::Bool(value)),
        &Value::Integer(value) => (Form::Int(INTEGER), integer(INTEGER, value.into())?),
        Value::F32(value) => scalar(Scalar::F32(value.to_bits())),
        Value::F64(value) => scalar(Scalar::F64(value.to_bits())),
        Value::String(text) => (Form::Text, Tree::Text(text.clone().into())),
        Value::Bytes(bytes) => (Form::Bytes, Tree::Bytes(bytes.clone().into())),
        _ => return None,
    })
}

/// A leaf of this form, and how far it is from the `Value`.
fn leaf(form: Form, value: &Value) -> Option<(Tree, usize)> {
    match (form, value) {
        (Form::F64, &Value::F32(value)) => Some((leaf_of(&f64::from(value).into())?.1, CONVERTED)),
        _ => leaf_of(value).filter(|leaf| leaf.0 == form).map(|leaf| (leaf.1, 0)),
    }
}
