//! Reading a schema's text.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::{iter, mem};

use super::{SIMPLE_FORMS, VERSION, bounds, bytes, holder, integers, runs, unnamed};
use crate::ground::error::{Error, ErrorKind, Result};
use crate::shape::{Form, Graph, Int, Node, NodeId, Presence, ROOT};

/// How many shapes may stand inside one another in one definition.
pub(super) const DEEPEST: usize = 32;

const HEADS: [&str; 6] = ["struct", "enum", "closed", "open", "named", "positional"];

fn is_word_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// Whether a name needs no quotes.
pub(super) fn is_word(name: &str) -> bool {
    !name.is_empty() && name.chars().all(is_word_char)
}

/// Whether a word starts a shape, and so cannot name one.
pub(super) fn is_keyword(word: &str) -> bool {
    word == "nonzero" || HEADS.contains(&word) || simple_form(word).is_some()
}

/// The form that is this one word, and its number of parts.
fn simple_form(word: &str) -> Option<(Form, usize)> {
    let could_be = word.len() <= 6 && word.starts_with(|c: char| c.is_ascii_lowercase());
    let mut forms = SIMPLE_FORMS.into_iter().chain(integers().map(|int| (Form::Int(int), 0)));
    could_be.then(|| forms.find(|(form, _)| form.to_string() == word))?
}

/// The graph as it is spelled, and the depth limit.
pub(crate) fn parse(text: &str) -> Result<(Graph, u32)> {
    let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
    let (graph, spelled, named) = (holder(Graph::UNKNOWN), BTreeMap::new(), BTreeMap::new());
    let mut parser = Parser { text, rest: text, graph, spelled, named, parts: 0 };
    if !(parser.eat_word("godel") && parser.eat_word("schema")) {
        return Err(parser.expected(format_args!("a schema's text, which starts `godel schema`")));
    }
    if parser.number()? != u32::from(VERSION) {
        let fault = format_args!("this release reads version {VERSION} alone; upgrade godel");
        return Err(parser.error(fault));
    }
    let depth_limit = parser.expect_word("depth").and_then(|()| parser.number())?;
    parser.expect_word("root")?;
    parser.graph.nodes[ROOT.node].parts[ROOT.part].node = parser.shape(1)?;
    while !parser.peek().is_empty() {
        parser.definition()?;
    }
    if let Some(rest) = parser.named.values().filter_map(|named| named.1).max_by_key(|at| at.len())
    {
        parser.rest = rest;
        return Err(parser.expected("a shape or a name that has a definition"));
    }
    Ok((parser.graph, depth_limit))
}

/// A node with its parts in runs, so that a long array costs no more than its text.
struct Spelling {
    node: Node,
    has_star: bool,
    /// The length of an array, whose node has the element alone.
    repeats: Option<usize>,
}

/// A node's heading, its star and the runs of its parts.
type Likeness = (Vec<u8>, bool, Vec<(NodeId, usize)>);

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    graph: Graph,
    /// Shapes that are spelled alike are one node.
    spelled: BTreeMap<Likeness, NodeId>,
    /// Each name's node, and where it was first mentioned if it has no definition yet.
    named: BTreeMap<(String, u32), (NodeId, Option<&'a str>)>,
    parts: usize,
}

impl<'a> Parser<'a> {
    #[cold]
    fn error(&self, fault: impl Display) -> Error {
        let before = &self.text[..self.text.len() - self.rest.len()];
        let line = before.split('\n').count();
        let column = 1 + before.chars().rev().take_while(|&c| c != '\n').count();
        Error::new(ErrorKind::InvalidSchema, format_args!("line {line}, column {column}: {fault}"))
    }

    #[cold]
    fn expected(&mut self, what: impl Display) -> Error {
        let len = self.peek_word().len().clamp(1, 40);
        let found = match String::from_iter(self.rest.chars().take(len)) {
            found if found.is_empty() => "the end".into(),
            found => format!("`{}`", found.escape_debug()),
        };
        self.error(format_args!("expected {what}, found {found}"))
    }

    /// Passes over white space and comments.
    fn peek(&mut self) -> &'a str {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with("//") {
            self.rest = self.rest.trim_start_matches(|c| c != '\n' && c != '\r').trim_start();
        }
        self.rest
    }

    fn peek_word(&mut self) -> &'a str {
        let rest = self.peek();
        &rest[..rest.find(|c| !is_word_char(c)).unwrap_or(rest.len())]
    }

    fn eat(&mut self, token: &str) -> bool {
        self.peek().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.peek_word() == word && self.eat(word)
    }

    fn expect(&mut self, token: &str) -> Result<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(format_args!("`{token}`"))) }
    }

    fn expect_word(&mut self, word: &str) -> Result<()> {
        if self.eat_word(word) { Ok(()) } else { Err(self.expected(format_args!("`{word}`"))) }
    }

    fn number(&mut self) -> Result<u32> {
        let word = self.peek_word();
        let number = word.parse().map_err(|_| self.expected("a number of up to 32 bits"))?;
        self.expect(word).map(|()| number)
    }

    fn name(&mut self) -> Result<String> {
        if !self.eat("\"") {
            let word = self.peek_word();
            return match word {
                "" => Err(self.expected("a name")),
                _ => self.expect(word).map(|()| word.into()),
            };
        }
        let mut name = String::new();
        loop {
            let end = self.rest.find(['"', '\\', '\n']).unwrap_or(self.rest.len());
            name += &self.rest[..end];
            self.rest = &self.rest[end..];
            if let Some(rest) = self.rest.strip_prefix('"') {
                self.rest = rest;
                return Ok(name);
            }
            let fault = r#"expected a closing `"`, or an escape: `\"`, `\\` or `\u{…}`"#;
            let (c, rest) = escape(self.rest).ok_or_else(|| self.error(fault))?;
            name.push(c);
            self.rest = rest;
        }
    }

    /// Reads the name of a definition, and gives its entry.
    fn reference(&mut self) -> Result<(String, u32)> {
        let start = self.peek();
        let name = if start.starts_with('#') { String::new() } else { self.name()? };
        let number = if self.rest.starts_with('#') && self.eat("#") { self.number()? } else { 1 };
        let key = (name, number);
        if !self.named.contains_key(&key) {
            bounds::check_parts(self.named.len())?;
            self.named.insert(key.clone(), (self.graph.nodes.len(), Some(start)));
            self.graph.nodes.push(Node::new(Form::Unit, ROOT));
        }
        Ok(key)
    }

    fn definition(&mut self) -> Result<()> {
        let start = self.peek();
        if is_keyword(self.peek_word()) {
            return Err(self.expected("the name of a definition"));
        }
        let key = self.reference()?;
        let (id, mention) = self.named.get_mut(&key).expect("it was just entered");
        let id = *id;
        if mention.take().is_none() {
            self.rest = start;
            return Err(self.error("this name has a definition already; add `#2` to one of them"));
        }
        self.expect("=")?;
        let spelling = self.spelling(1)?.ok_or_else(|| self.expected("a shape that is no name"))?;
        self.graph.nodes[id] = Node { name: key.0.into(), ..self.expand(spelling)? };
        Ok(())
    }

    fn shape(&mut self, depth: usize) -> Result<NodeId> {
        match self.spelling(depth)? {
            Some(spelling) => self.intern(spelling),
            None if self.rest.starts_with(|c| is_word_char(c) || c == '"' || c == '#') => {
                self.reference().map(|key| self.named[&key].0)
            }
            None => Err(self.expected("a shape")),
        }
    }

    fn intern(&mut self, spelling: Spelling) -> Result<NodeId> {
        let Spelling { node, has_star, repeats } = &spelling;
        let parts = runs(node).map(|(part, len)| (part, repeats.unwrap_or(len))).collect();
        let key = (bytes::heading(node), *has_star, parts);
        if let Some(&id) = self.spelled.get(&key) {
            return Ok(id);
        }
        let node = self.expand(spelling)?;
        self.graph.nodes.push(node);
        Ok(*self.spelled.entry(key).or_insert(self.graph.nodes.len() - 1))
    }

    fn unit(&mut self) -> Result<NodeId> {
        self.intern(Spelling { node: Node::new(Form::Unit, ROOT), has_star: false, repeats: None })
    }

    fn expand(&mut self, Spelling { mut node, repeats, .. }: Spelling) -> Result<Node> {
        self.parts = self.parts.saturating_add(repeats.unwrap_or(node.parts.len()));
        bounds::check_parts(self.parts)?;
        if let Some(len) = repeats {
            node.parts = iter::repeat_n(mem::take(&mut node.parts).remove(0), len).collect();
        }
        Ok(node)
    }

    /// A shape that is spelled out; `None`, with nothing read, if none starts here.
    fn spelling(&mut self, depth: usize) -> Result<Option<Spelling>> {
        let (word, mut node) = (self.peek_word(), Node::new(Form::Product, ROOT));
        let (mut has_star, mut repeats) = (false, None);
        if depth > DEEPEST {
            let fault = format_args!("shapes nest more than {DEEPEST} deep; give one a definition");
            return Err(self.error(fault));
        } else if self.eat("(") {
            self.list(")", |parser| {
                node.parts.push(unnamed(parser.shape(depth + 1)?));
                Ok(1)
            })?;
        } else if self.eat("[") {
            node.parts.push(unnamed(self.shape(depth + 1)?));
            repeats = Some(self.expect(";").and_then(|()| self.number())? as usize);
            self.expect("]")?;
        } else if HEADS.contains(&word) {
            has_star = self.head(&mut node)?;
            self.list("}", |parser| parser.member(&mut node, depth))?;
            node.needs_order |= node.form() == Form::Product && node.parts.is_empty();
        } else if self.eat_word("nonzero") {
            let word = self.peek_word();
            let Some((Form::Int(int), _)) = simple_form(word) else {
                return Err(self.expected("an integer, such as `u32`"));
            };
            node.asked = self.expect(word).map(|()| Form::Int(Int { nonzero: true, ..int }))?;
        } else if let Some((form, count)) = simple_form(word) {
            node.asked = self.expect(word).map(|()| form)?;
            has_star = count > 0 && self.eat("*");
            if form == Form::Option {
                node.parts.push(unnamed(self.unit()?));
            }
            for before in ["<", ","].into_iter().take(count - node.parts.len()) {
                self.expect(before)?;
                node.parts.push(unnamed(self.shape(depth + 1)?));
            }
            self.expect(if count > 0 { ">" } else { "" })?;
        } else {
            return Ok(None);
        }
        Ok(Some(Spelling { node, has_star, repeats }))
    }

    /// Reads items and commas up to `close`. `item` says how many parts it counts as.
    fn list(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<usize>,
    ) -> Result<()> {
        let mut parts = 0;
        while !self.eat(close) {
            parts += item(self)?;
            bounds::check_parts(parts)?;
            if !self.eat(",") && !self.peek().starts_with(close) {
                return Err(self.expected(format_args!("`,` or `{close}`")));
            }
        }
        Ok(())
    }

    /// Reads a struct or an enum up to its brace, and says whether it has a star.
    fn head(&mut self, node: &mut Node) -> Result<bool> {
        let is_closed = self.eat_word("closed");
        let is_open = !is_closed && self.eat_word("open");
        (node.needs_names, node.needs_order) =
            (self.eat_word("named"), self.eat_word("positional"));
        if is_open || (!is_closed && self.peek_word() == "enum") {
            self.expect_word("enum")?;
            (node.asked, node.takes_unknown) = (Form::Enum, is_open);
        } else {
            self.expect_word("struct")?;
            node.takes_unknown = !is_closed;
        }
        let has_star = node.form() == Form::Enum && self.eat("*");
        self.expect("{").map(|()| has_star)
    }

    fn member(&mut self, node: &mut Node, depth: usize) -> Result<usize> {
        let (mut part, is_field) = (unnamed(Graph::UNKNOWN), node.form() == Form::Product);
        while part.names.is_empty() || self.eat("|") {
            part.names.push(self.name()?.into());
            bounds::check_parts(part.names.len())?;
            if !is_field && part.own_name == 0 && self.eat("!") {
                part.own_name = part.names.len() - 1;
            }
        }
        if is_field && self.eat("?") {
            part.presence = if self.eat("?") { Presence::Unknown } else { Presence::Optional };
        }
        part.node = match is_field || self.peek().starts_with(':') {
            true => self.expect(":").and_then(|()| self.shape(depth + 1))?,
            false => self.unit()?,
        };
        let count = part.names.len();
        node.parts.push(part);
        Ok(count)
    }
}

/// The character that an escape at the start of `text` means, and what follows it.
fn escape(text: &str) -> Option<(char, &str)> {
    let text = text.strip_prefix('\\')?;
    if let Some(rest) = text.strip_prefix(['"', '\\']) {
        return Some((text.chars().next()?, rest));
    }
    let (digits, rest) = text.strip_prefix("u{")?.split_once('}')?;
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
}
