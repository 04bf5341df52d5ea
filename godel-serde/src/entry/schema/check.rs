//! Whether one shape reads all that another allows. The rules mirror those of `decode::resolve`.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Display};

use crate::ground::error::{Error, Segment};
use crate::shape::{Form, Graph, Int, Node, NodeId, Place, Presence, ROOT, Shape};

/// Two schemas can pair each node of one with each of the other.
const MOST_PAIRS: usize = 1 << 20;
const MOST_FINDINGS: usize = 1000;
const LONGEST_PATH: usize = 64;

/// What becomes of a schema's messages when another type reads them.
///
/// It comes from [`Schema::check`](super::Schema::check) and
/// [`Schema::compare`](super::Schema::compare), and prints a line for each finding. A struct or an
/// enum that stands in several places is reported at the nearest.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Compatibility {
    breaks: Vec<Finding>,
    undecided: Vec<Finding>,
}

/// A place at which reading fails or may fail.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    path: String,
    reason: String,
}

impl Compatibility {
    /// The places where some values cannot be read; the first 1,000 of them.
    pub fn breaks(&self) -> &[Finding] {
        &self.breaks
    }

    /// The places where only the data can tell; the first 1,000 of them.
    pub fn undecided(&self) -> &[Finding] {
        &self.undecided
    }
}

impl Finding {
    /// The place, such as `orders[].price` or `prices[key]`; empty for the value itself.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// The cause, for people to read.
    pub fn reason(&self) -> &str {
        &self.reason
    }
}

impl Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.path {
            "" => write!(f, "at the root: {}", self.reason),
            path => write!(f, "at `{path}`: {}", self.reason),
        }
    }
}

impl Display for Compatibility {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let breaks = self.breaks.iter().map(|finding| ("break", finding));
        let mut lines = breaks.chain(self.undecided.iter().map(|finding| ("undecided", finding)));
        let Some((kind, first)) = lines.next() else { return f.write_str("no breaks") };
        write!(f, "{kind} {first}")?;
        lines.try_for_each(|(kind, finding)| write!(f, "\n{kind} {finding}"))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Step {
    /// Into an option.
    Nowhere,
    /// A field or a variant of the old node.
    Part(usize),
    Element,
    Key,
}

/// What is written at a place and what reads it.
#[derive(Clone, Copy)]
struct Pair {
    /// `Err` for what has no node: a field's name as a key, or a byte of a byte string.
    old: Result<NodeId, Form>,
    new: NodeId,
    may_refuse: bool,
    parent: usize,
    step: Step,
}

struct Comparison<'a> {
    old: &'a Shape,
    new: &'a Graph,
    /// The new graph's places at which its type may refuse what it reads.
    refusing: &'a BTreeSet<Place>,
    pairs: Vec<Pair>,
    /// The pair that is being judged.
    at: usize,
    /// The parts, names and pairs that were looked at.
    work: usize,
    found: Compatibility,
}

pub(super) fn compare(old: &Shape, new: &Graph, refusing: &BTreeSet<Place>) -> Compatibility {
    let (pairs, found) = Default::default();
    let mut comparison = Comparison { old, new, refusing, pairs, at: 0, work: 0, found };
    comparison.pair(Step::Nowhere, Ok(old.graph.at(ROOT)), ROOT.node, ROOT.part);
    let mut seen = BTreeSet::new();
    while let Some(&pair) = comparison.pairs.get(comparison.at) {
        if comparison.work > MOST_PAIRS {
            comparison.breaks(None, "the schemas are too large and too different to compare");
            break;
        }
        if pair.may_refuse {
            comparison
                .undecided(None, "the type wraps or converts what it reads, and may refuse it");
        }
        let is_leaf = pair.old.is_err() || pair.old.is_ok_and(|id| old.graph[id].parts.is_empty());
        if is_leaf || seen.insert((pair.old, pair.new)) {
            comparison.judge(pair);
        }
        comparison.at += 1;
    }
    comparison.found
}

fn describe(node: &Node) -> String {
    match node.form() {
        Form::Product if node.is_struct() => "a struct".into(),
        Form::Product => format!("a tuple of {}", node.parts.len()),
        form => format!("`{form}`"),
    }
}

/// Whether every value of one form is one of the other.
fn widens(old: Form, new: Form, is_key: bool) -> bool {
    let magnitude = |int: Int| int.bits - u8::from(int.signed);
    match (old, new) {
        (Form::Int(old), Form::Int(new)) => {
            magnitude(old) <= magnitude(new)
                && old.signed <= new.signed
                && new.nonzero <= old.nonzero
        }
        (Form::Int(int), Form::F32) => u32::from(int.bits) <= f32::MANTISSA_DIGITS,
        (Form::Int(int), Form::F64) => u32::from(int.bits) <= f64::MANTISSA_DIGITS,
        (Form::Int(_) | Form::Bool, Form::Text) => is_key,
        (Form::F32, Form::F64) | (Form::Char, Form::Text) | (Form::Text, Form::Bytes) => true,
        _ => old == new,
    }
}

/// Where each name and alias leads.
fn positions(node: &Node) -> BTreeMap<&str, usize> {
    let parts = node.parts.iter().enumerate().rev();
    parts.flat_map(|(index, part)| part.names.iter().map(move |name| (&**name, index))).collect()
}

impl Comparison<'_> {
    /// Has a part of the new node read `old`, if that has any values.
    fn pair(&mut self, step: Step, old: Result<NodeId, Form>, new: NodeId, part: usize) {
        if old.is_err() || old.is_ok_and(|id| self.is_inhabited(id)) {
            let place = Place { node: new, part };
            let new = self.new.at(place);
            let may_refuse = self.refusing.contains(&place) && self.new[new].form() != Form::Any;
            self.pairs.push(Pair { old, new, may_refuse, parent: self.at, step });
            self.work += 1;
        }
    }

    fn is_inhabited(&self, old: NodeId) -> bool {
        self.old.facts[old].height.is_some()
    }

    fn finding(&self, last: Option<Segment>, reason: impl Display) -> Finding {
        let (mut steps, mut pair) = (Vec::from_iter(last.map(Ok)), self.at);
        while pair != 0 && steps.len() < LONGEST_PATH {
            let Pair { parent, step, .. } = self.pairs[pair];
            steps.extend(match (step, self.pairs[parent].old) {
                (Step::Part(part), Ok(node)) => Some(Ok(self.segment(&self.old.graph[node], part))),
                (Step::Element, _) => Some(Err("[]")),
                (Step::Key, _) => Some(Err("[key]")),
                _ => None,
            });
            pair = parent;
        }
        let mut path = String::from(if pair == 0 { "" } else { "…" });
        for step in steps.into_iter().rev() {
            let step = step.map_or_else(String::from, |it| Error::stop().inside(it).path());
            path += if path.is_empty() || step.starts_with('[') { "" } else { "." };
            path += &step;
        }
        Finding { path, reason: reason.to_string() }
    }

    fn segment(&self, node: &Node, part: usize) -> Segment {
        let name = node.parts[part].names.first().cloned();
        name.map_or(Segment::Index(part as i128), Segment::Name)
    }

    fn breaks(&mut self, at: Option<(&Node, usize)>, reason: impl Display) {
        if self.found.breaks.len() < MOST_FINDINGS {
            let finding = self.finding(at.map(|(node, part)| self.segment(node, part)), reason);
            self.found.breaks.push(finding);
        }
    }

    fn undecided(&mut self, at: Option<(&Node, usize)>, reason: impl Display) {
        if self.found.undecided.len() < MOST_FINDINGS {
            let finding = self.finding(at.map(|(node, part)| self.segment(node, part)), reason);
            self.found.undecided.push(finding);
        }
    }

    fn judge(&mut self, pair: Pair) {
        let leaf = Node::new(pair.old.err().unwrap_or(Form::Unit), ROOT);
        let (shape, graph, id) = (self.old, self.new, pair.new);
        let (old, new) = (pair.old.map_or(&leaf, |old| &shape.graph[old]), &graph[id]);
        let names = |node: &Node| node.parts.iter().map(|it| it.names.len().max(1)).sum::<usize>();
        self.work += names(old) + names(new);
        let child = |part: usize| Ok(old.parts[part].node);
        let is_tuple = |node: &Node| node.form() == Form::Product && !node.is_struct();
        match (old.form(), new.form()) {
            (Form::Any, _) | (_, Form::Any) => {
                self.undecided(None, "the position is self-describing, so only its data can tell");
            }
            (Form::Option, Form::Option) => self.pair(Step::Nowhere, child(1), id, 1),
            (Form::Unit, Form::Option) => {}
            (_, Form::Option) if !self.wraps_for_ever(id) => {
                self.pair(Step::Nowhere, pair.old, id, 1)
            }
            (Form::Option, _) => {
                self.breaks(None, "`None` is written, and no option is read; keep the `Option`");
            }
            (Form::Enum, Form::Enum) => self.variants(old, id),
            (Form::Enum, Form::Text) if self.has_units_alone(old) => {}
            (Form::Product, Form::Product) if old.is_struct() && new.is_struct() => {
                self.fields(old, id)
            }
            (Form::Product, Form::Product) if is_tuple(old) && !new.needs_names => {
                self.elements(old, id)
            }
            (Form::Product, Form::Seq | Form::Set) if is_tuple(old) => {
                (0..old.parts.len())
                    .for_each(|part| self.pair(Step::Part(part), child(part), id, 0));
            }
            (Form::Product, Form::Map | Form::Pairs) if old.is_struct() => {
                self.pair(Step::Key, Err(Form::Text), id, 0);
                (0..old.parts.len())
                    .for_each(|part| self.pair(Step::Part(part), child(part), id, 1));
            }
            (Form::Map | Form::Pairs, Form::Product) if new.is_struct() && !new.needs_order => {
                self.undecided(None, "a map is read as a struct, so its keys decide");
            }
            (Form::Seq | Form::Set, Form::Seq | Form::Set) => {
                self.pair(Step::Element, child(0), id, 0)
            }
            (Form::Bytes, Form::Seq | Form::Set) => {
                self.pair(Step::Element, Err(Form::Int(Int::new(8, false))), id, 0);
            }
            (Form::Seq | Form::Set | Form::Product, Form::Bytes) if self.holds_bytes(old) => {}
            (Form::Map | Form::Pairs, Form::Map | Form::Pairs) => {
                if old.children().all(|part| self.is_inhabited(part)) {
                    self.pair(Step::Key, child(0), id, 0);
                    self.pair(Step::Element, child(1), id, 1);
                }
            }
            (from, to) if from != Form::Product && widens(from, to, pair.step == Step::Key) => {}
            _ => self.breaks(None, format_args!("{} is read as {}", describe(old), describe(new))),
        }
    }

    /// Whether a new option holds options without end.
    fn wraps_for_ever(&self, mut option: NodeId) -> bool {
        (0..u8::MAX).all(|_| {
            option = self.new[option].parts[1].node;
            self.new[option].form() == Form::Option
        })
    }

    fn has_units_alone(&self, old: &Node) -> bool {
        old.children().all(|id| !self.is_inhabited(id) || self.old.graph[id].form() == Form::Unit)
    }

    fn holds_bytes(&self, old: &Node) -> bool {
        let is_byte = |id| widens(self.old.graph[id].form(), Form::Int(Int::new(8, false)), false);
        !old.is_struct() && old.children().all(is_byte)
    }

    fn elements(&mut self, old: &Node, id: NodeId) {
        let new = &self.new[id];
        let (written, read) = (old.parts.len(), new.parts.len());
        let reason = format_args!("a tuple of {written} is read as {read} parts");
        if written < read && !new.name.is_empty() {
            self.undecided(None, format_args!("{reason}, so the rest need `#[serde(default)]`"));
        } else if written != read {
            return self.breaks(None, reason);
        }
        for (part, element) in old.children().enumerate() {
            self.pair(Step::Part(part), Ok(element), id, part);
        }
    }

    fn fields(&mut self, old: &Node, id: NodeId) {
        let new = &self.new[id];
        let own_names =
            |node: &Node| Vec::from_iter(node.parts.iter().map(|it| it.names[0].clone()));
        if new.needs_order
            && new.has_names()
            && !(old.needs_order && own_names(old) == own_names(new))
        {
            return self
                .breaks(None, "the struct takes no names, so it reads only what it wrote itself");
        }
        let (positions, mut is_given) = (positions(new), vec![false; new.parts.len()]);
        for (part, field) in old.parts.iter().enumerate() {
            let at = Some((old, part));
            match positions.get(&*field.names[0]) {
                Some(&read) if is_given[read] => {
                    self.breaks(at, "this field and an earlier one are read as the same");
                }
                Some(&read) => {
                    is_given[read] = true;
                    self.pair(Step::Part(part), Ok(field.node), id, read);
                }
                None if new.takes_unknown => {}
                None => self.breaks(at, "the field is gone, and unknown fields are denied"),
            }
        }
        for (part, field) in new.parts.iter().enumerate().filter(|&(part, _)| !is_given[part]) {
            let at = Some((new, part));
            match field.presence {
                Presence::Optional => {}
                Presence::Required => self.breaks(
                    at,
                    "the field is required and was not written; make it an `Option`, or give it \
                     `#[serde(default)]` or an alias",
                ),
                Presence::Unknown => self.undecided(at, "the field is new, and may be required"),
            }
        }
    }

    fn variants(&mut self, old: &Node, id: NodeId) {
        let new = &self.new[id];
        if new.needs_order && !old.needs_order {
            return self.breaks(None, "the enum takes no names, and the writer's did");
        }
        let positions = positions(new);
        for (part, variant) in old.parts.iter().enumerate() {
            let mut found = variant.names.iter().filter_map(|name| positions.get(&**name));
            let at = Some((old, part));
            match found.next() {
                _ if !self.is_inhabited(variant.node) => {}
                Some(read) if found.any(|other| other != read) => {
                    self.breaks(at, "the variant's name and its alias are now two variants");
                }
                Some(&read) => self.pair(Step::Part(part), Ok(variant.node), id, read),
                None if new.takes_unknown => {}
                None => self.breaks(
                    at,
                    "the variant is unknown; keep it, name it in an alias, or catch it with \
                     `#[serde(other)]`",
                ),
            }
        }
    }
}
