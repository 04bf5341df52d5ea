//! From a `Value` to the value of a typed rule. A recursive type has a typed rule where it stands
//! outside self-describing positions and another inside them, and a part may move between the two.

use alloc::vec::Vec;

use super::{Grammar, Kind, RuleId, integer, leaf_of};
use crate::ground::scalar::Scalar;
use crate::ground::stack::with_room;
use crate::ground::value::Value;
use crate::shape::{Form, Node, Tree};

fn position(node: &Node, name: &Value) -> Option<usize> {
    if let Value::String(name) = name { node.position(name) } else { None }
}

impl Grammar {
    /// `None` if the value is of another build. The type may still refuse the result.
    pub fn converted(&self, id: RuleId, value: &Value) -> Option<Tree> {
        let rule = &self[id];
        let spelt = |id| Some(self.parse_value(id, value)).filter(|it| !matches!(it, Tree::Any(_)));
        let Some(node) = rule.node.map(|node| &self.graph[node]) else { return spelt(id) };
        let part = |at: usize, value| with_room(|| self.converted(*rule.parts.get(at)?, value));
        let all = |parts: &mut dyn Iterator<Item = Option<Tree>>| {
            parts.collect::<Option<Vec<_>>>().map(Tree::list)
        };
        match (&rule.kind, node.form(), value) {
            (Kind::Described, ..) => Some(Tree::variant(0, part(0, value)?)),
            (Kind::Adjacent, _, Value::Map(entries)) => {
                let field = |at| entries.iter().find(|(key, _)| position(node, key) == Some(at));
                let tag = position(&self.graph[node.parts[0].node], field(0)?.1)?;
                Some(Tree::variant(tag, part(tag, field(1).map_or(&Value::Unit, |it| it.1))?))
            }
            (_, Form::Option, Value::Unit | Value::None) => Some(Tree::variant(0, Tree::UNIT)),
            (_, Form::Option, Value::Some(inner)) => Some(Tree::variant(1, part(1, inner)?)),
            (_, Form::Option, _) => Some(Tree::variant(1, part(1, value)?)),
            (_, Form::Enum, Value::String(_)) => {
                let variant = position(node, value)?;
                Some(Tree::variant(variant, part(variant, &Value::Unit)?))
            }
            (_, Form::Enum, Value::Map(entries)) if entries.len() == 1 => {
                let (name, content) = entries.first_key_value()?;
                let variant = position(node, name)?;
                Some(Tree::variant(variant, part(variant, content)?))
            }
            (Kind::Product, _, Value::Map(entries)) => {
                let mut fields =
                    Vec::from_iter(rule.parts.iter().map(|&it| self[it].seeds.first().cloned()));
                for (name, value) in entries {
                    let at = position(node, name)?;
                    fields[at] = part(at, value);
                }
                all(&mut fields.into_iter())
            }
            (Kind::Product, _, Value::Seq(items)) if items.len() == rule.parts.len() => {
                all(&mut items.iter().enumerate().map(|(at, item)| part(at, item)))
            }
            (Kind::Collection, _, Value::Seq(items)) if !node.is_map() => {
                all(&mut items.iter().map(|item| part(0, item)))
            }
            (Kind::Collection, _, Value::Map(entries)) if node.is_map() => {
                all(&mut entries.iter().flat_map(|(key, value)| [part(0, key), part(1, value)]))
            }
            (_, Form::Unit, Value::Unit | Value::None) => Some(Tree::UNIT),
            (_, Form::Int(int), &Value::Integer(value)) => integer(int, value.into()),
            (_, Form::Char, Value::String(text)) => {
                Some(Tree::Scalar(Scalar::Char(text.parse().ok()?)))
            }
            (_, form, _) => leaf_of(value).filter(|leaf| leaf.0 == form).map(|leaf| leaf.1),
        }
    }
}
