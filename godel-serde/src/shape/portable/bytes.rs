//! A schema's bytes.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;
use core::iter;

use super::{SIMPLE_FORMS, VERSION, bounds, holder, integers, is_tuple, runs, unnamed};
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::name::Name;
use crate::shape::{Form, Graph, Node, NodeId, Part, Presence, ROOT};

const MAGIC: [u8; 4] = *b"\x89GDS";

/// The magic number, the version and the length of the whole.
pub(crate) const PREFIX: usize = MAGIC.len() + 1 + size_of::<u32>();

// The codes of the simple forms come before these.
const TUPLE: u8 = 13;
const STRUCT: u8 = 14;
const ENUM: u8 = 15;
const FIRST_INTEGER: u8 = 16;

const PRESENCES: [Presence; 3] = [Presence::Required, Presence::Optional, Presence::Unknown];

fn put_number(out: &mut Vec<u8>, mut number: usize) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

fn put_name(out: &mut Vec<u8>, name: &str) {
    put_number(out, name.len());
    out.extend_from_slice(name.as_bytes());
}

fn code(node: &Node) -> u8 {
    let position = |found: Option<usize>| found.expect("every form has a code") as u8;
    match node.form() {
        Form::Product if node.is_struct() => STRUCT,
        Form::Product => TUPLE,
        Form::Enum => ENUM,
        Form::Int(int) => FIRST_INTEGER + position(integers().position(|other| other == int)),
        form => position(SIMPLE_FORMS.iter().position(|simple| simple.0 == form)),
    }
}

/// A node without the numbers of its parts.
pub(super) fn heading(node: &Node) -> Vec<u8> {
    let mut out = Vec::from([code(node)]);
    if matches!(node.form(), Form::Product | Form::Enum) {
        put_name(&mut out, &node.name);
        put_number(&mut out, node.parts.len());
    }
    if matches!(out[0], STRUCT | ENUM) {
        let flags = [node.takes_unknown, node.needs_names, node.needs_order];
        out.push(flags.iter().rev().fold(0, |byte, &flag| byte << 1 | u8::from(flag)));
        for part in &node.parts {
            if node.is_struct() {
                out.push(part.presence as u8);
            }
            put_number(&mut out, part.names.len());
            part.names.iter().for_each(|name| put_name(&mut out, name));
            if !node.is_struct() && part.names.len() > 1 {
                put_number(&mut out, part.own_name);
            }
        }
    }
    out
}

/// `graph` is in normal form.
pub(crate) fn write(graph: &Graph, depth_limit: u32) -> Vec<u8> {
    let mut out = [&MAGIC[..], &[VERSION], &[0; size_of::<u32>()]].concat();
    put_number(&mut out, depth_limit as usize);
    put_number(&mut out, graph.nodes.len() - 1);
    for node in &graph.nodes[1..] {
        out.extend(heading(node));
        if is_tuple(node) {
            runs(node)
                .flat_map(|(part, len)| [len, part - 1])
                .for_each(|n| put_number(&mut out, n));
        } else {
            node.children().for_each(|part| put_number(&mut out, part - 1));
        }
    }
    let len = u32::try_from(out.len()).unwrap_or(u32::MAX);
    out[MAGIC.len() + 1..PREFIX].copy_from_slice(&len.to_le_bytes());
    out
}

#[cold]
fn invalid(message: impl Display) -> Error {
    Error::new(ErrorKind::InvalidSchema, message)
}

#[cold]
fn cut_after(len: usize) -> Error {
    let message = format_args!(
        "the input ends inside a schema, after {len} bytes; check that the writer finished and \
         flushed"
    );
    Error::new(ErrorKind::Incomplete, message)
}

/// The length of the schema that starts with these bytes, of which it needs the [`PREFIX`].
pub(crate) fn length(bytes: &[u8]) -> Result<usize> {
    if !bytes.iter().zip(MAGIC).all(|(&byte, magic)| byte == magic) {
        return Err(invalid(
            "the input does not start as a schema's bytes do; check that the other end sends a \
             schema and no fingerprint, and read a schema's text with `str::parse`",
        ));
    }
    let Some(&[.., version, a, b, c, d]) = bytes.first_chunk::<PREFIX>() else {
        return Err(cut_after(bytes.len()));
    };
    if version != VERSION {
        return Err(invalid(format_args!(
            "the schema has version {version}, and this release reads version {VERSION}; upgrade \
             godel"
        )));
    }
    let len = usize::try_from(u32::from_le_bytes([a, b, c, d])).unwrap_or(usize::MAX);
    bounds::check_len(len).map(|()| len.max(PREFIX))
}

/// The graph as it is spelled, and the depth limit.
pub(crate) fn read(bytes: &[u8]) -> Result<(Graph, u32)> {
    let len = length(bytes)?;
    let whole = bytes.get(..len).ok_or_else(|| cut_after(bytes.len()))?;
    let mut reader = Reader { bytes: whole, at: PREFIX, nodes: 0, parts: 0 };
    let depth_limit = reader.number()? as u32;
    reader.nodes = reader.number()?;
    if reader.nodes == 0 {
        return Err(reader.damaged("it has no nodes"));
    }
    // Each node but the root is a part.
    bounds::check_parts(reader.nodes - 1)?;
    let mut graph = holder(1);
    for _ in 0..reader.nodes {
        graph.nodes.push(reader.node()?);
    }
    let mut options = graph.nodes.iter().filter(|node| node.form() == Form::Option);
    if options.any(|option| graph[option.parts[0].node].form() != Form::Unit) {
        return Err(reader.damaged("an option's first part is not unit"));
    }
    if reader.at < bytes.len() {
        return Err(reader.damaged("more follows its last node"));
    }
    Ok((graph, depth_limit))
}

struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
    nodes: usize,
    /// How many were announced so far.
    parts: usize,
}

impl<'a> Reader<'a> {
    #[cold]
    fn damaged(&self, fault: &str) -> Error {
        invalid(format_args!(
            "the schema is damaged before byte {}: {fault}; get it again from its writer",
            self.at
        ))
    }

    fn take(&mut self, len: usize) -> Result<&'a [u8]> {
        let taken = self.bytes[self.at..].get(..len);
        taken.inspect(|_| self.at += len).ok_or_else(|| self.damaged("it runs past its length"))
    }

    fn byte(&mut self) -> Result<u8> {
        self.take(1).map(|taken| taken[0])
    }

    fn number(&mut self) -> Result<usize> {
        let mut number = 0u64;
        for shift in (0..u32::BITS).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7F) << shift;
            if let (..0x80, Ok(number)) = (byte, u32::try_from(number)) {
                return Ok(number as usize);
            }
        }
        Err(self.damaged("a number has more than 32 bits"))
    }

    fn name(&mut self) -> Result<Name> {
        let text = self.number().and_then(|len| self.take(len)).map(str::from_utf8)?;
        Ok(String::from(text.map_err(|_| self.damaged("a name is not UTF-8"))?).into())
    }

    fn announce(&mut self, parts: usize) -> Result<()> {
        self.parts = self.parts.saturating_add(parts);
        bounds::check_parts(self.parts)
    }

    fn link(&mut self) -> Result<NodeId> {
        let index = self.number()?;
        (index < self.nodes).then(|| index + 1).ok_or_else(|| self.damaged("a part is no node"))
    }

    fn node(&mut self) -> Result<Node> {
        let code = self.byte()?;
        let integer = || integers().nth(usize::from(code - FIRST_INTEGER));
        let (form, mut count) = match code {
            ..TUPLE => SIMPLE_FORMS[usize::from(code)],
            TUPLE | STRUCT => (Form::Product, 0),
            ENUM => (Form::Enum, 0),
            _ => (Form::Int(integer().ok_or_else(|| self.damaged("a kind is unknown"))?), 0),
        };
        let mut node = Node::new(form, ROOT);
        if matches!(code, TUPLE | STRUCT | ENUM) {
            (node.name, count) = (self.name()?, self.number()?);
        }
        self.announce(count)?;
        match code {
            TUPLE => return self.elements(count).map(|parts| Node { parts, ..node }),
            STRUCT | ENUM => self.members(&mut node, count)?,
            _ => node.parts.resize(count, unnamed(Graph::UNKNOWN)),
        }
        for part in &mut node.parts {
            part.node = self.link()?;
        }
        Ok(node)
    }

    fn elements(&mut self, count: usize) -> Result<Vec<Part>> {
        let mut parts = Vec::new();
        while parts.len() < count {
            let len = self.number()?;
            if !(1..=count - parts.len()).contains(&len) {
                return Err(self.damaged("a run does not fit its tuple"));
            }
            parts.extend(iter::repeat_n(unnamed(self.link()?), len));
        }
        Ok(parts)
    }

    fn members(&mut self, node: &mut Node, count: usize) -> Result<()> {
        let flags @ ..8 = self.byte()? else { return Err(self.damaged("a flag is unknown")) };
        [node.takes_unknown, node.needs_names, node.needs_order] =
            [1, 2, 4].map(|flag| flags & flag != 0);
        let is_struct = node.form() == Form::Product;
        node.needs_order |= is_struct && count == 0;
        for _ in 0..count {
            let mut part = unnamed(Graph::UNKNOWN);
            if is_struct {
                let presence = PRESENCES.get(usize::from(self.byte()?));
                part.presence = *presence.ok_or_else(|| self.damaged("a flag is unknown"))?;
            }
            let aliases = self.number()?.checked_sub(1);
            let aliases = aliases.ok_or_else(|| self.damaged("a part has no name"))?;
            self.announce(aliases)?;
            part.names = (0..=aliases).map(|_| self.name()).collect::<Result<_>>()?;
            if !is_struct && aliases > 0 {
                let own = Some(self.number()?).filter(|&own| own <= aliases);
                part.own_name =
                    own.ok_or_else(|| self.damaged("a variant's own name is missing"))?;
            }
            node.parts.push(part);
        }
        Ok(())
    }
}
