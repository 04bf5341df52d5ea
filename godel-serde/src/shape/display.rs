//! A shape as text: the type, then a line for each struct and enum that has a name.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

use super::{Form, NodeId, ROOT, Shape, VARIANT_NAME};

impl Display for Shape {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut printer = Printer { shape: self, named: Vec::new(), names: BTreeMap::new() };
        printer.mention(f, self.graph.at(ROOT))?;
        let mut next = 0;
        while let Some(&id) = printer.named.get(next) {
            write!(f, "\n{} = ", printer.names[&id])?;
            printer.describe(f, id)?;
            next += 1;
        }
        Ok(())
    }
}

struct Printer<'a> {
    shape: &'a Shape,
    named: Vec<NodeId>,
    names: BTreeMap<NodeId, String>,
}

impl Printer<'_> {
    fn has_own_name(&self, id: NodeId) -> bool {
        let node = &self.shape.graph[id];
        !["", VARIANT_NAME].contains(&&*node.name) && node.form() != Form::Any
    }

    /// Whether the node lies on a cycle that has no name to break it, as one of newtypes may.
    fn needs_a_name(&self, id: NodeId) -> bool {
        let (mut seen, mut open) = (BTreeSet::new(), vec![id]);
        while let Some(node) = open.pop() {
            let is_new = |child: &NodeId| {
                !self.has_own_name(*child) && !self.names.contains_key(child) && seen.insert(*child)
            };
            open.extend(self.shape.graph[node].children().filter(is_new));
        }
        seen.contains(&id)
    }

    fn mention(&mut self, f: &mut Formatter<'_>, id: NodeId) -> fmt::Result {
        if !self.names.contains_key(&id) {
            let base = match self.has_own_name(id) {
                true => &*self.shape.graph[id].name,
                false if self.needs_a_name(id) => "Rec",
                false => return self.describe(f, id),
            };
            let taken = |name: &String| self.names.values().any(|other| other == name);
            let numbered = (2..).map(|n| format!("{base}#{n}"));
            let name = [base.into()].into_iter().chain(numbered).find(|name| !taken(name));
            self.names.insert(id, name.unwrap_or_default());
            self.named.push(id);
        }
        f.write_str(&self.names[&id])
    }

    fn describe(&mut self, f: &mut Formatter<'_>, id: NodeId) -> fmt::Result {
        let graph = &self.shape.graph;
        let (node, form) = (&graph[id], graph[id].form());
        let parts = &node.parts[usize::from(form == Form::Option)..node.children().len()];
        let (open, close) = match form {
            Form::Enum => ("enum { ", " }"),
            Form::Product if node.has_names() => ("{ ", " }"),
            Form::Product => ("(", ")"),
            _ if parts.is_empty() => return form.fmt(f),
            _ => (form.fmt(f).map(|()| "<")?, ">"),
        };
        f.write_str(open)?;
        for (i, part) in parts.iter().enumerate() {
            f.write_str(if i == 0 { "" } else { ", " })?;
            match part.names.first() {
                Some(name) if form == Form::Enum && graph[part.node].form() == Form::Unit => {
                    f.write_str(name)?;
                }
                Some(name) => write!(f, "{name}: ").and_then(|()| self.mention(f, part.node))?,
                None => self.mention(f, part.node)?,
            }
        }
        f.write_str(close)
    }
}
