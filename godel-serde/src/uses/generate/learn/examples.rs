//! Learning from values: those that the user gives, and what `Serialize` and `Debug` show of ours.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::Learner;
use crate::ground::value::Value;
use crate::learning::trace::Samples;
use crate::shape::{Form, Graph, Place, Tree};
use crate::uses::generate::grammar::leaf_of;
use crate::uses::generate::grammar::{Check, Grammar, INTEGER, Kind, RuleId, START, bulk};

/// The most values of each pool, and the most examples of one rule.
const MOST_POOLED: usize = 1024;
const MOST_EXAMPLES: usize = 64;

/// How many values a witness is shown.
const WATCHED: usize = 64;

/// Builds the value of the shape's tree, and adds the names that it shows to a text.
pub(crate) type Witness = fn(&Grammar, &Tree, &mut String);

/// A whole value.
#[derive(Clone)]
pub(crate) enum Example {
    /// The shape's tree.
    Typed(Tree),
    /// For one that has no typed message, since its `Serialize` departs from the shape.
    Described(Value),
}

/// What a grammar is learnt from, beside the type's `Deserialize`.
#[derive(Clone, Default)]
pub(crate) struct Teaching {
    pub examples: Vec<Example>,
    /// Values of any type, each as its own shape's tree and as a `Value`.
    pub samples: Vec<Tree>,
    pub witnesses: Vec<Witness>,
}

/// The parts of the given values, which are tried wherever nothing else is accepted.
#[derive(Default)]
pub(super) struct Pools {
    trees: Vec<Tree>,
    pub values: BTreeSet<Value>,
    pub example_leaves: Vec<Tree>,
    pub sample_leaves: Vec<Tree>,
}

fn push(pool: &mut Vec<Tree>, tree: &Tree) {
    if pool.len() < MOST_POOLED && !pool.contains(tree) {
        pool.push(tree.clone());
    }
}

impl Pools {
    pub fn of(teaching: &Teaching, traced: &Samples, graph: &Graph) -> Self {
        let mut pools = Self::default();
        teaching.samples.iter().for_each(|tree| pools.add(tree));
        pools.sample_leaves = core::mem::take(&mut pools.example_leaves);
        for example in &teaching.examples {
            match example {
                Example::Typed(tree) => pools.add(tree),
                Example::Described(value) => pools.add_value(value),
            }
        }
        // What the tracer has found is all there is where no refusal is heard.
        for (node, parent) in graph.nodes.iter().enumerate() {
            for tree in (0..parent.parts.len()).flat_map(|part| traced.all(Place { node, part })) {
                if let Tree::Any(value) = tree {
                    pools.values.insert(Value::clone(value));
                }
            }
        }
        pools
    }

    fn add(&mut self, tree: &Tree) {
        match tree {
            Tree::Any(value) => self.add_value(value),
            Tree::Variant(..) | Tree::List(_) => push(&mut self.trees, tree),
            _ => push(&mut self.example_leaves, tree),
        }
        tree.parts().iter().for_each(|part| self.add(part));
    }

    fn add_value(&mut self, value: &Value) {
        if self.values.len() < MOST_POOLED && self.values.insert(value.clone()) {
            match value {
                Value::Some(inner) => self.add_value(inner),
                Value::Seq(items) => items.iter().for_each(|item| self.add_value(item)),
                Value::Map(entries) => {
                    entries.iter().flat_map(<[_; 2]>::from).for_each(|it| self.add_value(it))
                }
                _ => leaf_of(value)
                    .into_iter()
                    .for_each(|(_, leaf)| push(&mut self.example_leaves, &leaf)),
            }
        }
    }

    pub fn leaves(&self) -> impl Iterator<Item = &Tree> {
        self.example_leaves.iter().chain(&self.sample_leaves)
    }
}

impl Learner<'_> {
    /// Gives a rule without values the parts of examples that it accepts. Returns whether any is.
    pub(super) fn take_from_pools(&mut self, id: RuleId) -> bool {
        let (grammar, rule, pools) = (&self.grammar, &self.grammar[id], self.pools);
        let mut found = match rule.node {
            // It has the values of its parts.
            _ if matches!(rule.kind, Kind::Described | Kind::Adjacent | Kind::Leaf(_)) => {
                Vec::new()
            }
            Some(node) => {
                let fitting = pools
                    .trees
                    .iter()
                    .filter(|tree| tree.fits(&grammar.graph, node) && self.is_entered(id, tree));
                fitting.map(|tree| grammar.parse(id, tree.clone())).collect()
            }
            None => {
                let parsed = pools.values.iter().map(|value| grammar.parse_value(id, value));
                parsed
                    .filter(|tree| rule.kind == Kind::Union || !matches!(tree, Tree::Any(_)))
                    .collect()
            }
        };
        found.retain(|tree| grammar.accepts(id, tree));
        found.sort_by_key(bulk);
        found.truncate(MOST_EXAMPLES);
        found.iter().for_each(|tree| _ = self.absorb(id, tree, false));
        !found.is_empty()
    }

    /// Whether each self-describing position of the shape's tree has its rules.
    fn is_entered(&self, id: RuleId, tree: &Tree) -> bool {
        match self.grammar[id].kind {
            Kind::Described | Kind::Adjacent => !self.grammar[id].parts.is_empty(),
            _ => self.grammar.parts(id, tree).all(|(id, part)| self.is_entered(id, part)),
        }
    }

    /// Makes the examples a part of the grammar.
    pub(super) fn adopt(&mut self, teaching: &Teaching) {
        for example in &teaching.examples {
            let grammar = &self.grammar;
            let tree = match example {
                Example::Typed(tree) => {
                    self.is_entered(START, tree).then(|| grammar.parse(START, tree.clone()))
                }
                Example::Described(value) => {
                    grammar.converted(START, value).filter(|tree| grammar.accepts(START, tree))
                }
            };
            tree.inspect(|tree| _ = self.absorb(START, tree, true));
        }
    }

    /// Gives each rule its part of an accepted value. A union that cannot spell its part gets an
    /// alternative that can. Returns the value as it is spelled then.
    fn absorb(&mut self, id: RuleId, tree: &Tree, is_example: bool) -> Tree {
        let mut tree = match tree {
            Tree::Any(value) if self.grammar[id].kind == Kind::Union => self.induce(id, value),
            _ => tree.clone(),
        };
        for at in 0..tree.parts().len() {
            let part =
                self.absorb(self.grammar[id].part_of(&tree, at), &tree.parts()[at], is_example);
            tree.parts_mut()[at] = part;
        }
        let rule = &mut self.grammar[id];
        if matches!(rule.kind, Kind::Const(_) | Kind::Absent | Kind::Leaf(Form::Unit)) {
            return tree;
        }
        if is_example && rule.examples.len() < MOST_EXAMPLES && !rule.examples.contains(&tree) {
            rule.examples.push(tree.clone());
        }
        if !rule.is_usable() {
            if rule.spot.is_some()
                && !matches!(rule.kind, Kind::Union | Kind::Described | Kind::Adjacent)
            {
                rule.check = Check::Strict;
            }
            self.set_least(id, tree.clone());
        } else if matches!(rule.check, Check::Strict | Check::Closed)
            && rule.seeds.len() < 2 * MOST_EXAMPLES
            && !rule.seeds.contains(&tree)
        {
            rule.seeds.push(tree.clone());
        }
        tree
    }

    /// The tree for a `Value` at a union, which is given an alternative of that value's own build if
    /// it has none. Its parts are unions that are still empty.
    fn induce(&mut self, union: RuleId, value: &Value) -> Tree {
        if self.grammar.is_optional(union) {
            return Tree::variant(1, Tree::any(value.clone()));
        }
        let parsed = self.grammar.parse_value(union, value);
        if !matches!(parsed, Tree::Any(_)) || union == self.grammar.anything {
            return parsed;
        }
        let mut open = || self.add(Kind::Union, Vec::new(), None);
        let (kind, parts) = match value {
            Value::Some(_) => (Kind::Some, vec![open()]),
            Value::Seq(_) => (Kind::Seq, vec![open()]),
            Value::Map(entries) => {
                let mut parts = Vec::from_iter(entries.keys().map(|_| open()));
                parts.push(self.no_others());
                (Kind::Struct(entries.keys().cloned().collect()), parts)
            }
            _ => (
                leaf_of(value).map_or(Kind::Const(value.clone()), |(form, _)| Kind::Leaf(form)),
                Vec::new(),
            ),
        };
        let is_integer = kind == Kind::Leaf(Form::Int(INTEGER));
        let id = self.add(kind, parts, self.grammar[union].spot.clone());
        self.grammar[id].ranges.extend(is_integer.then_some((i64::MIN.into(), u64::MAX.into())));
        self.grammar[union].parts.push(id);
        self.grammar.parse_value(union, value)
    }

    /// Adds to the vocabulary the names that the grammar's own values show.
    pub(super) fn watch(&mut self, witnesses: &[Witness]) {
        let mut names = String::new();
        for witness in witnesses
            .iter()
            .filter(|_| self.grammar[START].is_usable())
            .copied()
            .collect::<Vec<_>>()
        {
            for _ in 0..WATCHED {
                let mut drawer = self.drawer();
                drawer.fuel *= 16;
                let tree = drawer.draw(START, 3);
                witness(&self.grammar, &self.grammar.spell(START, &tree), &mut names);
            }
        }
        BTreeSet::from_iter(names.lines())
            .into_iter()
            .for_each(|it| self.vocabulary.add_spellings(it));
    }
}
