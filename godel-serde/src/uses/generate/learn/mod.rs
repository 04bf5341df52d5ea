//! Learning a type's grammar, by putting values to its `Deserialize`.
//!
//! The shape gives a rule for each place. Rules then get their least values, from the leaves up, and
//! a self-describing position gets rules of its own when its turn comes. At the end each rule is
//! tried with random values, and those that refuse some get a pool of accepted ones.

mod examples;
mod flattened;
mod hints;
mod indexes;
mod integers;
mod leaves;
mod maps;
mod names;
mod positions;
mod search;
mod sequences;
mod site;
mod templates;
mod words;

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use self::examples::Pools;
pub(crate) use self::examples::{Example, Teaching, Witness};
use self::maps::Branch;
use self::positions::{Memory, Task};
use self::words::Vocabulary;
use super::draw::Drawer;
use super::entropy::Entropy;
use super::grammar::{Grammar, INTEGER, Kind, Rule, RuleId, START, Spot, bulk};
use crate::ground::limits::Bounds;
use crate::ground::value::Value;
use crate::learning::Traced;
use crate::shape::{Form, Place, Tree, components};

/// How often a grammar is learnt at most, each time with the names that the last one has met.
const MOST_LESSONS: usize = 4;

/// The fuel for one value that is drawn while learning.
const FUEL: usize = 64;

struct Learner<'a> {
    grammar: Grammar,
    traced: &'a Traced,
    pools: &'a Pools,
    entropy: Entropy,
    /// The typed rules, those with the shallowest values first.
    typed: Vec<RuleId>,
    /// Names to try for the fields that a type does not list.
    vocabulary: Vocabulary,
    /// Where fields were guessed: with how many words, and which names were found.
    guessed: Vec<(Branch, usize, Vec<String>)>,
    memory: Memory,
    /// Each waits for a rule to become usable.
    waiting: Vec<(RuleId, Task)>,
    /// The rules for which a first value was sought the slow way.
    searched: BTreeSet<RuleId>,
}

pub(crate) fn learn(traced: &Traced, teaching: &Teaching) -> Grammar {
    let pools = Pools::of(teaching, traced.samples(), &traced.graph);
    let (mut vocabulary, mut lessons) = (Vocabulary::new(&traced.graph, &pools), 0);
    loop {
        let mut learner = Learner::new(traced, &pools, vocabulary);
        lessons += 1;
        learner.settle_all();
        let may_repeat = lessons < MOST_LESSONS && !learner.guessed.is_empty();
        if !(may_repeat && learner.has_missed_a_field()) {
            learner.adopt(teaching);
            learner.vet_all();
            if !may_repeat || teaching.witnesses.is_empty() {
                return learner.grammar;
            }
            learner.watch(&teaching.witnesses);
            if !learner.has_missed_a_field() {
                return learner.grammar;
            }
        }
        vocabulary = learner.vocabulary;
    }
}

impl<'a> Learner<'a> {
    fn new(traced: &'a Traced, pools: &'a Pools, vocabulary: Vocabulary) -> Self {
        let grammar = Grammar {
            rules: Vec::new(),
            anything: START,
            has_described: traced.graph.nodes.iter().any(|node| node.form() == Form::Any),
            guessed_structs: Vec::new(),
            flattened_enums: Vec::new(),
            subject: traced.subject,
            graph: traced.graph.clone(),
            samples: traced.samples().clone(),
        };
        let (typed, memory, waiting, searched, guessed) = Default::default();
        let entropy = Entropy::new(0);
        let mut learner = Self {
            grammar,
            traced,
            pools,
            entropy,
            typed,
            vocabulary,
            guessed,
            memory,
            waiting,
            searched,
        };
        learner.add_typed();
        learner.add_anything();
        learner
    }

    fn add(&mut self, kind: Kind, parts: Vec<RuleId>, spot: Option<Spot>) -> RuleId {
        let is_constant = matches!(kind, Kind::Const(_) | Kind::Absent | Kind::Leaf(Form::Unit));
        let mut rule = Rule::new(kind, parts, spot.filter(|_| !is_constant));
        rule.seeds.extend(is_constant.then_some(Tree::UNIT));
        self.grammar.rules.push(rule);
        self.grammar.rules.len() - 1
    }

    /// A rule for each place, since a type may check at one place what it takes at another.
    fn add_typed(&mut self) {
        let (graph, mut by_node) = (&self.traced.graph, Vec::new());
        for (node, parent) in graph.nodes.iter().enumerate() {
            let mut rules: Vec<RuleId> = Vec::new();
            for (part, child) in parent.children().enumerate() {
                let is_repeated =
                    parent.is_long_tuple() && part > 0 && parent.parts[part - 1].node == child;
                if is_repeated {
                    rules.push(rules[part - 1]);
                    continue;
                }
                let kind = match graph[child].form() {
                    _ if graph.is_adjacently_tagged(child) => Kind::Adjacent,
                    Form::Any => Kind::Described,
                    Form::Product => Kind::Product,
                    form if form.is_sum() => Kind::Sum,
                    form if form.is_collection() => Kind::Collection,
                    form => Kind::Leaf(form),
                };
                let spot = Spot { place: Place { node, part }, tag: None, frames: None };
                let id = self.add(kind, Vec::new(), Some(spot));
                self.grammar[id].node = Some(child);
                self.grammar[id].takes_level = self.traced.facts[child].recursive;
                rules.push(id);
            }
            by_node.push(rules);
        }
        for rule in &mut self.grammar.rules {
            if let (Kind::Product | Kind::Sum | Kind::Collection, Some(node)) =
                (&rule.kind, rule.node)
            {
                rule.parts.clone_from(&by_node[node]);
            }
        }
        // The fields of an adjacently tagged enum have no meaning apart.
        let is_apart = |&id: &RuleId| {
            self.grammar[id]
                .spot
                .as_ref()
                .is_none_or(|spot| !graph.is_adjacently_tagged(spot.place.node))
        };
        self.typed = (0..self.grammar.rules.len()).filter(is_apart).collect();
        let height = |id: RuleId| self.traced.facts[self.grammar[id].node?].height;
        self.typed.sort_by_key(|&id| height(id).unwrap_or(u32::MAX));
    }

    fn add_anything(&mut self) {
        let any = self.add(Kind::Union, Vec::new(), None);
        let mut parts =
            Vec::from([Value::Unit, Value::None].map(|it| self.add(Kind::Const(it), vec![], None)));
        let forms = [Form::Bool, Form::Int(INTEGER), Form::F32, Form::F64, Form::Text, Form::Bytes];
        let leaves = forms.map(|form| self.add(Kind::Leaf(form), Vec::new(), None));
        let key = self.add(Kind::Union, vec![leaves[4], leaves[4], leaves[4], any], None);
        parts.extend(leaves);
        for (kind, inner) in
            [(Kind::Some, vec![any]), (Kind::Seq, vec![any]), (Kind::Map, vec![key, any])]
        {
            parts.push(self.add(kind, inner, None));
        }
        let map = parts[parts.len() - 1];
        (self.grammar[map].takes_level, self.grammar[any].parts) = (true, parts);
        self.grammar.anything = any;
        [any].into_iter().chain(any + 1..=map).for_each(|id| _ = self.settle(id));
    }

    fn drawer(&mut self) -> Drawer<'_> {
        Drawer::new(&self.grammar, Entropy::new(self.entropy.word()), Bounds::DEFAULT.depth, FUEL)
    }

    /// The rules that have no value yet, parts before wholes as far as that is known.
    fn unsettled(&self) -> Vec<RuleId> {
        let all =
            (self.grammar.anything..self.grammar.rules.len()).chain(self.typed.iter().copied());
        all.filter(|&id| !self.grammar[id].is_usable()).collect()
    }

    /// Tries the quick way for every rule before it tries a slower one for any.
    fn settle_all(&mut self) {
        loop {
            let mut progressed = false;
            for id in self.unsettled() {
                progressed |= self.settle(id);
            }
            for (id, task) in mem::take(&mut self.waiting) {
                progressed |= self.grammar[id].is_usable();
                self.resume(id, task);
            }
            if progressed {
                continue;
            }
            self.mark_cycles();
            let unsettled = self.unsettled();
            if !unsettled.iter().any(|&id| self.search(id))
                && !unsettled.iter().any(|&id| self.give_up_asking(id))
            {
                return self.abandon_waiting();
            }
        }
    }

    fn is_reachable(&self, id: RuleId) -> bool {
        let place =
            self.grammar[id].spot.as_ref().filter(|it| it.frames.is_none()).map(|it| it.place);
        place.is_none_or(|place| self.grammar.offer_at(place, &Tree::UNIT).is_some())
    }

    /// A place that cannot be reached on its own is checked as a part of its holder.
    fn give_up_asking(&mut self, id: RuleId) -> bool {
        !self.is_reachable(id) && self.grammar[id].spot.take().is_some()
    }

    /// Looks for a rule's least value among those that its parts have. Returns whether anything new
    /// is known.
    fn settle(&mut self, id: RuleId) -> bool {
        let rule = &self.grammar[id];
        if rule.is_usable() || !self.is_reachable(id) {
            return false;
        }
        match rule.kind {
            Kind::Leaf(form) => self.searched.insert(id) && self.learn_leaf(id, form),
            Kind::Described | Kind::Adjacent if self.searched.insert(id) => {
                self.enter(id);
                true
            }
            _ => self.least(id).is_some_and(|tree| self.set_least(id, tree)),
        }
    }

    /// The least accepted value that is made of its parts' least values.
    fn least(&self, id: RuleId) -> Option<Tree> {
        let (grammar, rule) = (&self.grammar, &self.grammar[id]);
        let least = |&part: &RuleId| grammar[part].seeds.first().cloned();
        let variant = |at: usize| Some(Tree::variant(at, least(&rule.parts[at])?));
        let accepted = |tree: &Tree| grammar.accepts(id, tree);
        match (&rule.kind, rule.node) {
            (Kind::Sum, Some(node)) => {
                self.traced.facts[node].choices.iter().copied().filter_map(variant).find(accepted)
            }
            (kind, _) if kind.is_choice() => {
                (0..rule.parts.len()).filter_map(variant).min_by_key(bulk)
            }
            (kind, _) if kind.is_list() => Some(Tree::list([])).filter(accepted),
            _ => rule
                .parts
                .iter()
                .map(least)
                .collect::<Option<Vec<_>>>()
                .map(Tree::list)
                .filter(accepted),
        }
    }

    fn set_least(&mut self, id: RuleId, tree: Tree) -> bool {
        let rule = &self.grammar[id];
        if let Some(Spot { place, frames: None, .. }) = rule.spot
            && self.grammar.samples.first(place).is_none()
        {
            let sample = self.grammar.spell(id, &tree);
            let parts = &self.traced.graph[place.node].parts;
            // A long array's elements share their rule.
            let is_long = self.traced.graph[place.node].is_long_tuple();
            let alike =
                parts[place.part..].iter().take_while(|it| is_long && Some(it.node) == rule.node);
            for part in place.part..place.part + alike.count().max(1) {
                self.grammar.samples.push(Place { part, ..place }, sample.clone());
            }
        }
        self.put_first(id, tree);
        true
    }

    fn put_first(&mut self, id: RuleId, tree: Tree) {
        let inner = self.grammar.parts(id, &tree).map(|(id, _)| self.grammar[id].levels).max();
        let rule = &mut self.grammar[id];
        // A typed choice has a value even where no level is left.
        rule.levels = inner.unwrap_or(0) + u32::from(rule.takes_level && rule.node.is_none());
        rule.seeds.insert(0, tree);
    }

    /// Returns the rules, parts before wholes.
    fn mark_cycles(&mut self) -> Vec<RuleId> {
        let edges = Vec::from_iter(self.grammar.rules.iter().map(|rule| rule.parts.clone()));
        let (order, on_cycle) = components(&edges);
        // The place through which a recursive type is entered is not on the cycle itself.
        let nodes = self.grammar.rules.iter().zip(&on_cycle).filter(|it| *it.1);
        let nodes = BTreeSet::from_iter(nodes.filter_map(|(rule, _)| rule.node));
        for (rule, on_cycle) in self.grammar.rules.iter_mut().zip(on_cycle) {
            rule.is_recursive = on_cycle || rule.node.is_some_and(|node| nodes.contains(&node));
        }
        order
    }

    fn vet_all(&mut self) {
        for id in self.mark_cycles() {
            let rule = &self.grammar[id];
            match rule.kind {
                _ if !rule.is_usable() => {}
                // An alternative that was learnt later may be the least.
                Kind::Union | Kind::Described | Kind::Adjacent => {
                    if let Some(least) = self.least(id).filter(|it| bulk(it) < bulk(&rule.seeds[0]))
                    {
                        self.put_first(id, least);
                    }
                }
                Kind::Leaf(_) => {}
                _ if rule.spot.is_some() => self.vet(id),
                _ => {}
            }
        }
    }
}
