//! The names of a grammar's places.

use alloc::collections::{BTreeSet, VecDeque};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::ground::value::Value;
use crate::uses::generate::grammar::{Grammar, Kind, RuleId};

/// Each rule below this one, with the shortest way to it.
pub(crate) fn places(grammar: &Grammar, start: RuleId) -> Vec<(RuleId, String)> {
    let (mut open, mut seen) = (VecDeque::from([(start, String::new())]), BTreeSet::from([start]));
    let mut places = Vec::new();
    while let Some((id, path)) = open.pop_front() {
        for (at, &part) in
            grammar[id].parts.iter().enumerate().filter(|(_, part)| seen.insert(**part))
        {
            open.push_back((part, step(grammar, id, at, &path)));
        }
        places.push((id, path));
    }
    places
}

pub(super) fn join(path: &str, more: &str) -> String {
    let is_bare = path.is_empty() || more.is_empty() || more.starts_with('[');
    format!("{path}{}{more}", if is_bare { "" } else { "." })
}

/// The path of a rule's part.
pub(super) fn step(grammar: &Grammar, id: RuleId, at: usize, path: &str) -> String {
    let rule = &grammar[id];
    let name = |node: usize| grammar.graph[node].parts[at].names.first().map(ToString::to_string);
    let text = |value: &Value| {
        if let Value::String(text) = value { text.clone() } else { format!("{value:?}") }
    };
    let more = match (&rule.kind, rule.node) {
        (Kind::Product, Some(node)) => name(node).or(Some(format!("[{at}]"))),
        (Kind::Sum, Some(node)) => name(node),
        (Kind::Adjacent, Some(node)) => name(grammar.graph[node].parts[0].node),
        (Kind::Struct(keys), _) => keys.get(at).map(text),
        (Kind::Tuple, _) => Some(format!("[{at}]")),
        (kind, _) if kind.is_list() => {
            Some(if at + 1 < rule.parts.len() { "[key]" } else { "[]" }.into())
        }
        // A variant goes by its name, or by its tag.
        (Kind::Union, _) => {
            let part = &grammar[rule.parts[at]];
            let tags = part.parts.first().map_or(&[][..], |&field| &grammar[field].parts);
            match (&part.kind, tags) {
                (Kind::Const(name @ Value::String(_)), _) => Some(text(name)),
                (Kind::Struct(_), &[tag]) => match &grammar[tag].kind {
                    Kind::Const(name @ Value::String(_)) => Some(text(name)),
                    _ => None,
                },
                _ => None,
            }
        }
        _ => None,
    };
    join(path, &more.unwrap_or_default())
}
