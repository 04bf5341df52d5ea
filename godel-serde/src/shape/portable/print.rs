//! Writing a schema's text: the root, and then each definition in the order of their names.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Formatter, Write};

use super::parse::{DEEPEST, is_keyword, is_word};
use super::{VERSION, is_tuple, runs};
use crate::shape::{Form, Graph, Node, NodeId, Presence, ROOT, Shape};

/// A node with a longer text than about this is spelled once.
const WORTH_A_NAME: usize = 256;

pub(crate) fn print(shape: &Shape, depth_limit: u32, f: &mut Formatter<'_>) -> fmt::Result {
    let is_defined = defined(&shape.graph);
    let mut namesakes = BTreeMap::<_, Vec<_>>::new();
    for id in (1..is_defined.len()).filter(|&id| is_defined[id]) {
        namesakes.entry(&*shape.graph[id].name).or_default().push(id);
    }
    let mut printer = Printer { shape, names: vec![None; is_defined.len()] };
    for (name, ids) in &namesakes {
        for (&id, number) in ids.iter().zip(1..) {
            let spelled = if is_keyword(name) { quoted(name) } else { spelled(name) };
            printer.names[id] = Some(match number {
                _ if name.is_empty() => format!("#{number}"),
                1 => spelled,
                _ => format!("{spelled}#{number}"),
            });
        }
    }
    write!(f, "godel schema {VERSION}\ndepth {depth_limit}\nroot ")?;
    printer.mention(f, shape.graph.at(ROOT), 0)?;
    for id in namesakes.into_values().flatten() {
        f.write_str("\n\n")?;
        printer.mention(f, id, 0)?;
        f.write_str(" = ")?;
        printer.describe(f, id, 0)?;
    }
    f.write_char('\n')
}

fn spelled(name: &str) -> String {
    if is_word(name) { name.into() } else { quoted(name) }
}

fn quoted(name: &str) -> String {
    let mut text = String::from('"');
    for c in name.chars() {
        match c {
            '"' | '\\' => text.extend(['\\', c]),
            c if c.is_control() => text.extend(c.escape_unicode()),
            c => text.push(c),
        }
    }
    text + "\""
}

/// The element of a tuple that is written as an array.
fn element(node: &Node) -> Option<NodeId> {
    let is_array = is_tuple(node) && node.parts.len() > 2 && runs(node).count() == 1;
    is_array.then(|| node.parts[0].node)
}

/// The parts that a node's text mentions.
fn mentioned(node: &Node) -> Vec<NodeId> {
    element(node).map_or_else(|| node.children().collect(), |element| vec![element])
}

/// Which nodes get a definition: those with a name, and enough others that the text has an end,
/// nests no deeper than it may, and repeats nothing long.
fn defined(graph: &Graph) -> Vec<bool> {
    let parts: Vec<_> = graph.nodes.iter().map(mentioned).collect();
    let mut mentions = vec![0; parts.len()];
    parts.iter().flatten().for_each(|&id| mentions[id] += 1);
    let mut is_defined: Vec<_> = graph.nodes.iter().map(|node| !node.name.is_empty()).collect();
    // The depth and the rough length of each text, once it is known.
    let mut extents = vec![None::<(usize, usize)>; parts.len()];
    let mut was_entered = is_defined.clone();
    for start in 1..parts.len() {
        let mut path = Vec::from_iter((!was_entered[start]).then_some((start, 0)));
        while let Some((id, next)) = path.pop() {
            was_entered[id] = true;
            if let Some(&part) = parts[id].get(next) {
                path.push((id, next + 1));
                path.extend((!was_entered[part]).then_some((part, 0)));
                is_defined[part] |= was_entered[part] && extents[part].is_none();
                continue;
            }
            let names = graph[id].parts.iter().flat_map(|part| &part.names);
            let (mut depth, mut len) = (1, 8 + names.map(|name| name.len() + 1).sum::<usize>());
            for &part in &parts[id] {
                let inline = extents[part].filter(|_| !is_defined[part]);
                let (part_depth, part_len) = inline.unwrap_or((1, 8 + graph[part].name.len()));
                (depth, len) = (depth.max(part_depth + 1), len + part_len);
            }
            is_defined[id] |= depth == DEEPEST || (len > WORTH_A_NAME && mentions[id] > 1);
            extents[id] = Some((depth, len));
        }
    }
    is_defined
}

struct Printer<'a> {
    shape: &'a Shape,
    /// Of the nodes that have a definition.
    names: Vec<Option<String>>,
}

impl Printer<'_> {
    fn mention(&self, f: &mut Formatter<'_>, id: NodeId, indent: usize) -> fmt::Result {
        match &self.names[id] {
            Some(name) => f.write_str(name),
            None => self.describe(f, id, indent),
        }
    }

    fn describe(&self, f: &mut Formatter<'_>, id: NodeId, indent: usize) -> fmt::Result {
        let (node, form) = (&self.shape.graph[id], self.shape.graph[id].form());
        let star = if self.shape.facts[id].recursive { "*" } else { "" };
        if let Some(element) = element(node) {
            f.write_char('[')?;
            self.mention(f, element, indent)?;
            return write!(f, "; {}]", node.parts.len());
        }
        let close = match form {
            _ if is_tuple(node) => f.write_char('(').map(|()| ')')?,
            Form::Product | Form::Enum => return self.members(f, node, star, indent),
            _ if node.parts.is_empty() => return write!(f, "{form}"),
            _ => write!(f, "{form}{star}<").map(|()| '>')?,
        };
        for (index, part) in node.children().skip((form == Form::Option).into()).enumerate() {
            f.write_str(if index == 0 { "" } else { ", " })?;
            self.mention(f, part, indent)?;
        }
        f.write_char(close)
    }

    fn members(
        &self,
        f: &mut Formatter<'_>,
        node: &Node,
        star: &str,
        indent: usize,
    ) -> fmt::Result {
        let is_struct = node.is_struct();
        let words = [
            (is_struct && !node.takes_unknown, "closed "),
            (!is_struct && node.takes_unknown, "open "),
            (node.needs_names, "named "),
            (node.needs_order && !(is_struct && node.parts.is_empty()), "positional "),
            (is_struct, "struct"),
            (!is_struct, "enum"),
        ];
        words.iter().filter(|word| word.0).try_for_each(|word| f.write_str(word.1))?;
        write!(f, "{star} {{")?;
        for part in &node.parts {
            let mut names: Vec<_> = part.names.iter().map(|name| spelled(name)).collect();
            if part.own_name > 0 {
                names[part.own_name].push('!');
            }
            write!(f, "\n{:indent$}    {}", "", names.join(" | "))?;
            if is_struct || self.shape.graph[part.node].form() != Form::Unit {
                f.write_str(match part.presence {
                    Presence::Required => ": ",
                    Presence::Optional => "?: ",
                    Presence::Unknown => "??: ",
                })?;
                self.mention(f, part.node, indent + 4)?;
            }
            f.write_char(',')?;
        }
        if node.parts.is_empty() { f.write_char('}') } else { write!(f, "\n{:indent$}}}", "") }
    }
}
