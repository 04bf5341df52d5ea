//! The gaps that a grammar knows of.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::vec::Vec;

use super::gap::{SamplingGap, SamplingGapKind};
use super::paths::{join, places, step};
use super::refusals::{other_shape, own_gap};
use crate::ground::value::Value;
use crate::shape::{Form, Shape, Tree};
use crate::uses::generate::draw::Drawer;
use crate::uses::generate::entropy::Entropy;
use crate::uses::generate::grammar::{Check, Grammar, Kind, Rule, RuleId, START};

/// The values that are drawn of each type that has a check.
const DRAWS: usize = 300;

/// How often each choice must have been open before it counts as never taken.
const CHANCES: usize = 24;

pub(super) fn gaps(shape: &Shape, grammar: &Grammar) -> Vec<SamplingGap> {
    let mut survey = Survey { shape, grammar, gaps: Vec::new() };
    for (id, path) in places(grammar, START) {
        survey.look_at(id, &path);
    }
    survey.gaps
}

struct Survey<'a> {
    shape: &'a Shape,
    grammar: &'a Grammar,
    gaps: Vec<SamplingGap>,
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
    fn add(&mut self, path: &str, kind: SamplingGapKind, cause: &str) {
        self.gaps.push(SamplingGap::new(path, kind, cause));
    }

    fn drawer(&self) -> Drawer<'_> {
        Drawer::new(self.grammar, Entropy::new(0), u32::MAX, 0)
    }

    fn look_at(&mut self, id: RuleId, path: &str) {
        let (grammar, rule) = (self.grammar, &self.grammar[id]);
        if rule.node.is_some_and(|node| self.shape.facts[node].height.is_none()) {
            return;
        }
        for flattened in grammar.flattened_enums.iter().filter(|it| it.holder == id) {
            let known = match flattened.variants.join("`, `") {
                none if none.is_empty() => "none is known".into(),
                some => format!("known are `{some}`"),
            };
            let cause = format!(
                "serde lists no variants of the flattened enum `{}`; {known}",
                flattened.name
            );
            if rule.is_usable() && !self.gaps.iter().any(|gap| gap.cause == cause) {
                self.add(path, SamplingGapKind::PartlyKnown, &cause);
            }
        }
        if let Some(gap) = other_shape(grammar, id, path) {
            self.gaps.push(gap);
        } else if !rule.is_usable() {
            self.gaps.extend(own_gap(grammar, id, path).filter(|_| !self.is_stray(id)));
        } else if let Kind::Leaf(form) = rule.kind {
            let is_one_number = matches!(rule.ranges[..], [(least, most)] if least == most);
            let is_alone = match form {
                Form::Int(_) => is_one_number,
                _ => rule.check == Check::Closed && rule.seeds.len() == 1,
            };
            let varies_otherwise = |union: &Rule| {
                let is_other = |&it: &RuleId| {
                    it != id && grammar[it].is_usable() && !grammar[it].kind.is_nothing()
                };
                union.kind == Kind::Union
                    && union.parts.contains(&id)
                    && union.parts.iter().any(is_other)
            };
            if is_alone && !grammar.rules.iter().any(varies_otherwise) {
                self.add(path, SamplingGapKind::NeverVaries, "one accepted value is known");
            }
        } else if rule.check != Check::None {
            let tallies = self.tally(id);
            for (inner, way) in places(grammar, id) {
                tallies.get(&inner).inspect(|tally| self.judge(inner, &join(path, &way), tally));
            }
        }
    }

    /// A type that takes any value first, and refuses it later, seems to take each kind of value and
    /// each setting of a flag. This is such an alternative, at a place that has values of another.
    fn is_stray(&self, id: RuleId) -> bool {
        let (grammar, rule) = (self.grammar, &self.grammar[id]);
        let is_open =
            |&part: &RuleId| grammar[part].is_recursive || grammar[part].kind == Kind::Map;
        let is_flag = |&part: &RuleId| {
            let is_name = |&it: &RuleId| matches!(grammar[it].kind, Kind::Const(Value::String(_)));
            grammar.is_tag(part) && !grammar[part].parts.iter().any(is_name)
        };
        let is_nameless = match &rule.kind {
            Kind::Struct(keys) => rule.parts[..keys.len()].iter().all(is_flag),
            Kind::Seq | Kind::Tuple | Kind::Map => rule.parts.iter().all(is_open),
            _ => false,
        };
        let holds_it =
            |it: &Rule| it.kind == Kind::Union && it.is_usable() && it.parts.contains(&id);
        is_nameless && grammar.rules.iter().any(holds_it)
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
                self.add(path, SamplingGapKind::NeverVaries, CAUSE)
            }
            kind if kind.is_list() && !tally.varies && tally.first == Some(Tree::list([])) => {
                self.add(&join(path, "[]"), SamplingGapKind::NeverReached, CAUSE);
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
                        self.add(&inner, SamplingGapKind::NeverReached, CAUSE);
                    }
                }
            }
            _ => {}
        }
    }
}
