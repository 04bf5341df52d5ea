//! A shape as text: the type, then a line for each struct and enum that has a name.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

use super::{Form, NodeId, ROOT, Shape};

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
    fn mention(&mut self, f: &mut Formatter<'_>, id: NodeId) -> fmt::Result {
        let graph = &self.shape.graph;
        let (node, form) = (&graph[id], graph[id].form());
        let is_variant = graph[node.origin.node].asked == Form::Enum && node.name == "_";
        let has_name = !node.name.is_empty() && !is_variant && form != Form::Any;
        // A cycle through newtypes alone has no name to break it.
        let is_bare_cycle = self.shape.facts[id].recursive
            && node.children().all(|child| graph[child].name.is_empty())
            || self.shape.facts[id].height.is_none() && form == Form::Product;
        if !has_name && !is_bare_cycle {
            return self.describe(f, id);
        }
        if !self.names.contains_key(&id) {
            let base = if has_name { node.name } else { "Rec" };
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
