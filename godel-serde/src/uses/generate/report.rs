//! The places of a type that generation never reaches, or never varies.

use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::draw::Drawer;
use super::entropy::Entropy;
use super::grammar::{Check, Grammar, Kind, Rule, RuleId, START};
use super::lesson::Watched;
use crate::Codec;
use crate::ground::error::{Error, Result};
use crate::ground::value::Value;
use crate::learning::trace::own_candidates;
use crate::shape::{Form, Shape, Tree};

/// The values that are drawn of each type that has a check.
const DRAWS: usize = 300;

/// How often each choice must have been open before it counts as never taken.
const CHANCES: usize = 24;

/// What [`Codec::sampling_report`] found. It prints as one line for each gap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SamplingReport {
    gaps: Vec<Gap>,
}

/// A place where generated values fall short. It prints with its cause and what to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gap {
    path: String,
    kind: GapKind,
    cause: String,
}

/// How a [`Gap`] falls short.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GapKind {
    /// No generated value has this field, variant or element.
    NeverReached,
    /// It always has the same value.
    NeverVaries,
}

impl SamplingReport {
    /// The gaps, outermost first. A type that stands at several places is listed at one.
    pub fn gaps(&self) -> &[Gap] {
        &self.gaps
    }
}

impl Gap {
    /// The place, such as `orders[].price`; empty for the value itself.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// How it falls short.
    pub fn kind(&self) -> GapKind {
        self.kind
    }
}

impl Display for Gap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (what, wanted) = match self.kind {
            GapKind::NeverReached => ("is never reached", "a value that has it"),
            GapKind::NeverVaries => ("never varies", "values that differ there"),
        };
        match &*self.path {
            "" => write!(f, "the value {what}")?,
            path => write!(f, "`{path}` {what}")?,
        }
        write!(f, " ({}); unless that is meant, pass `Codec::with_examples` {wanted}", self.cause)
    }
}

impl Display for SamplingReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.gaps.is_empty() {
            return writeln!(f, "each known place is reached, and varies");
        }
        self.gaps.iter().try_for_each(|gap| writeln!(f, "{gap}"))
    }
}

impl<T: Serialize + DeserializeOwned + Debug> Codec<T> {
    /// Lists the places that [`sample`](Self::sample) cannot make up a value for, or only one.
    ///
    /// `Serialize` and `Debug` are watched for the fields that `Deserialize` does not name. A place
    /// may be listed with good cause, such as a version that must be 1.
    ///
    /// ```
    /// # use serde::{Deserialize, Serialize};
    /// #[derive(Debug, Serialize, Deserialize)]
    /// struct Job { retry_pause: Option<u32>, #[serde(flatten)] owner: Owner }
    ///
    /// #[derive(Debug, Serialize, Deserialize)]
    /// struct Owner { uid: u32 }
    ///
    /// let codec = godel_serde::Codec::<Job>::new()?;
    /// assert_eq!(codec.sampling_report()?.gaps()[0].path(), "retry_pause");
    ///
    /// let example = Job { retry_pause: Some(5), owner: Owner { uid: 0 } };
    /// assert!(codec.with_examples([&example])?.sampling_report()?.gaps().is_empty());
    /// # Ok::<(), godel_serde::Error>(())
    /// ```
    pub fn sampling_report(&self) -> Result<SamplingReport, Error> {
        let watched = self.grammar(Watched::default().serialize::<T>().debug::<T>())?;
        Ok(report(self.traced(), self.grammar(Watched::default())?, watched))
    }
}

pub(super) fn report(shape: &Shape, grammar: &Grammar, watched: &Grammar) -> SamplingReport {
    let mut survey = Survey { shape, grammar, gaps: Vec::new() };
    for (id, path) in places(grammar, START) {
        survey.look_at(id, &path);
    }
    let keys =
        |rule: &Rule| if let Kind::Struct(keys) = &rule.kind { keys.clone() } else { Vec::new() };
    let mut known = BTreeSet::from_iter(grammar.rules.iter().flat_map(keys));
    for (id, path) in places(watched, START) {
        for (at, _) in
            keys(&watched[id]).iter().enumerate().filter(|&(_, key)| known.insert(key.clone()))
        {
            let cause = "`Deserialize` does not name the optional fields around a `flatten`";
            survey.add(&step(watched, id, at, &path), GapKind::NeverReached, cause);
        }
    }
    SamplingReport { gaps: survey.gaps }
}

/// Each rule below this one, with the shortest way to it.
fn places(grammar: &Grammar, start: RuleId) -> Vec<(RuleId, String)> {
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

fn join(path: &str, more: &str) -> String {
    let is_bare = path.is_empty() || more.is_empty() || more.starts_with('[');
    format!("{path}{}{more}", if is_bare { "" } else { "." })
}

/// The path of a rule's part.
fn step(grammar: &Grammar, id: RuleId, at: usize, path: &str) -> String {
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

struct Survey<'a> {
    shape: &'a Shape,
    grammar: &'a Grammar,
    gaps: Vec<Gap>,
}

/// What the drawn values had at one rule.
#[derive(Default)]
struct Tally {
    count: usize,
    first: Option<Tree>,
    varies: bool,
    variants: BTreeSet<usize>,
}

impl Survey<'_> {
    fn add(&mut self, path: &str, kind: GapKind, cause: &str) {
        if !self.gaps.iter().any(|gap| gap.path == path) {
            self.gaps.push(Gap { path: path.into(), kind, cause: cause.into() });
        }
    }

    fn drawer(&self) -> Drawer<'_> {
        Drawer::new(self.grammar, Entropy::new(0), u32::MAX, 0)
    }

    fn look_at(&mut self, id: RuleId, path: &str) {
        let (grammar, rule) = (self.grammar, &self.grammar[id]);
        if rule.node.is_some_and(|node| self.shape.facts[node].height.is_none()) {
            return;
        }
        if !rule.is_usable() {
            // If a part is to blame, that is listed.
            if rule.parts.is_empty() || self.drawer().is_fillable(id) {
                self.add(path, GapKind::NeverReached, &self.refusal(id));
            }
        } else if let Kind::Leaf(form) = rule.kind {
            let is_one_number = matches!(rule.ranges[..], [(least, most)] if least == most);
            let is_alone = match form {
                Form::Int(_) => is_one_number,
                _ => rule.check == Check::Closed && rule.seeds.len() == 1,
            };
            if is_alone {
                self.add(path, GapKind::NeverVaries, "one accepted value is known");
            }
        } else if rule.check != Check::None {
            let tallies = self.tally(id);
            for (inner, way) in places(grammar, id) {
                tallies.get(&inner).inspect(|tally| self.judge(inner, &join(path, &way), tally));
            }
        }
    }

    fn refusal(&self, id: RuleId) -> String {
        let (grammar, rule) = (self.grammar, &self.grammar[id]);
        let tree = match &rule.kind {
            &Kind::Leaf(form) => own_candidates(form).into_iter().next(),
            kind if kind.is_record() => {
                Some(Tree::list(rule.parts.iter().map(|&it| grammar[it].seeds[0].clone())))
            }
            kind if kind.is_list() => Some(Tree::list([])),
            _ => Some(Tree::any("".into())).filter(|_| rule.node.is_none()),
        };
        match tree.and_then(|tree| grammar.offer(id, &tree)?.err()) {
            Some(error) => format!("no accepted value is known: {error}"),
            None => "no accepted value is known".into(),
        }
    }

    fn tally(&self, id: RuleId) -> BTreeMap<RuleId, Tally> {
        let (mut drawer, mut tallies) = (self.drawer(), BTreeMap::<_, Tally>::new());
        for _ in 0..DRAWS {
            drawer.fuel = 512;
            let tree = drawer.draw(id, 6);
            let mut open = Vec::from([(id, &tree)]);
            while let Some((id, tree)) = open.pop() {
                let tally = tallies.entry(id).or_default();
                tally.count += 1;
                tally.varies =
                    tally.varies || tally.first.get_or_insert_with(|| tree.clone()) != tree;
                tally.variants.extend(if let Tree::Variant(variant, _) = tree {
                    Some(variant)
                } else {
                    None
                });
                open.extend(self.grammar.parts(id, tree));
            }
        }
        tallies
    }

    fn judge(&mut self, id: RuleId, path: &str, tally: &Tally) {
        const CAUSE: &str = "a check around it has refused all else that was tried";
        let (grammar, rule) = (self.grammar, &self.grammar[id]);
        if tally.count < CHANCES * rule.parts.len().max(2) {
            return;
        }
        match &rule.kind {
            Kind::Leaf(form) if *form != Form::Unit && !tally.varies => {
                self.add(path, GapKind::NeverVaries, CAUSE)
            }
            kind if kind.is_list() && !tally.varies && tally.first == Some(Tree::list([])) => {
                self.add(&join(path, "[]"), GapKind::NeverReached, CAUSE);
            }
            kind if kind.is_choice() => {
                let is_option =
                    rule.node.is_some_and(|node| grammar.graph[node].form() == Form::Option);
                for (at, &part) in rule.parts.iter().enumerate() {
                    let is_nothing = grammar[part].kind.is_nothing() || (is_option && at == 0);
                    let inner = step(grammar, id, at, path);
                    // A kind of `Value` that is refused is no place.
                    let is_place =
                        !is_nothing && (inner != path || is_option || grammar.is_optional(id));
                    if is_place && !tally.variants.contains(&at) && grammar[part].is_usable() {
                        self.add(&inner, GapKind::NeverReached, CAUSE);
                    }
                }
            }
            _ => {}
        }
    }
}
