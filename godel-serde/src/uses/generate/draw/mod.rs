//! Random values of a grammar, drawn to reach its edges.

mod edit;
mod numbers;
mod repair;
mod text;

use alloc::vec::Vec;

pub(crate) use self::edit::Sites;
use super::entropy::{Entropy, mix};
use super::grammar::{Check, Grammar, Kind, RuleId, bulk};
use crate::ground::stack::with_room;
use crate::shape::{Form, Tree};

/// The size that is left to the elements of even a long collection, unless they recurse.
const LEAST_SHARE: usize = 4;

/// How often a rule with a loose check is drawn afresh before an accepted value is changed instead.
const FRESH_TRIES: usize = 3;

/// How many changes are made to an accepted value.
const CHANGES: usize = 5;

/// The most numbers in an accepted string that are drawn afresh.
const MOST_NUMBERS: usize = 6;

/// The least that an offer costs in fuel, where a choice or a collection costs 1.
const OFFER: usize = 4;

/// Checks tend to want values that are small, or whose parts agree.
#[derive(Clone, Copy, Default)]
pub(crate) struct Style {
    /// Small numbers, short lists and plain words.
    pub is_tame: bool,
    /// Letters for `u8`, since a list of them may be text.
    pub has_letters: bool,
    /// With this, a rule's variant and length are the same wherever it stands at one level.
    pub salt: Option<u64>,
}

pub(crate) struct Drawer<'a> {
    pub grammar: &'a Grammar,
    pub entropy: Entropy,
    /// The levels that are left.
    pub depth: u32,
    /// When it is used up, seeds take the place of all that is not a leaf.
    pub fuel: usize,
    pub style: Style,
    /// Whether floats may be NaN or infinite.
    pub has_odd_floats: bool,
    /// How many walks are under way.
    walks: u32,
    /// How much more a repair may offer again, a level further down, of what serde buffers. An
    /// untagged enum copies all that it holds at each level, so a deep refusal would take cubic time.
    patience: usize,
}

impl<'a> Drawer<'a> {
    pub fn new(grammar: &'a Grammar, entropy: Entropy, depth: u32, fuel: usize) -> Self {
        Self {
            grammar,
            entropy,
            depth,
            fuel,
            style: Style::default(),
            has_odd_floats: false,
            walks: 0,
            patience: fuel / 4,
        }
    }

    /// A value of a usable rule. `size` is the greatest length, and about the most nodes of a
    /// recursion.
    pub fn draw(&mut self, id: RuleId, size: usize) -> Tree {
        let rule = &self.grammar[id];
        if self.fuel == 0 && (rule.check != Check::None || !matches!(rule.kind, Kind::Leaf(_))) {
            let count =
                if rule.is_recursive || rule.check == Check::None { 1 } else { rule.seeds.len() };
            return self.known(id, &rule.seeds[..count]);
        }
        if !rule.examples.is_empty() && self.entropy.one_in(3) {
            let example = self.known(id, &rule.examples);
            return self.walk(id, example);
        }
        match rule.check {
            Check::None => return self.fresh(id, size),
            Check::Closed => return self.known(id, &rule.seeds),
            Check::Strict if !rule.forms.is_empty() && !self.entropy.one_in(3) => {
                let mut form = self.known(id, &rule.forms);
                self.renumber(id, &mut form);
                return form;
            }
            // A tame value is wanted by a check further out, which the seeds know nothing of.
            Check::Strict if !self.style.is_tame || !self.is_fillable(id) => {}
            Check::Strict | Check::Loose => {
                for attempt in 0..if self.entropy.one_in(8) { 0 } else { FRESH_TRIES } {
                    let tree = match attempt {
                        0 => self.fresh(id, size),
                        _ => self.styled(|it| it.fresh(id, size)),
                    };
                    // Else the least value, which no check refuses, would come far too often.
                    if (attempt == 0 || tree != rule.seeds[0]) && self.accepts(id, &tree) {
                        return tree;
                    }
                }
            }
        }
        let seed = self.known(id, &rule.seeds);
        self.walk(id, seed)
    }

    /// One of these values, unless it is too deep.
    fn known(&mut self, id: RuleId, trees: &[Tree]) -> Tree {
        let mut tree = self.entropy.pick(trees);
        if !tree.parts().is_empty() && !self.style.is_tame && self.walks == 0 {
            tree = core::cmp::max_by_key(tree, self.entropy.pick(trees), |it| bulk(it).min(24));
        }
        let fits = self.grammar.levels(id, tree) <= self.depth;
        if fits { tree } else { &self.grammar[id].seeds[0] }.clone()
    }

    fn accepts(&mut self, id: RuleId, tree: &Tree) -> bool {
        self.fuel = self.fuel.saturating_sub(OFFER + bulk(tree) / 4);
        self.grammar.accepts(id, tree)
    }

    /// Runs `draw` in a random style.
    pub fn styled<R>(&mut self, draw: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.style;
        let salt = self.entropy.one_in(2).then(|| self.entropy.word());
        let is_tame = !self.entropy.one_in(3);
        self.style = Style { is_tame, has_letters: is_tame && self.entropy.one_in(3), salt };
        let drawn = draw(self);
        self.style = outer;
        drawn
    }

    /// Changes an accepted value a few times, as far as it stays accepted.
    fn walk(&mut self, id: RuleId, mut tree: Tree) -> Tree {
        let (mut changes, mut leaves) = (CHANGES, Vec::new());
        if !tree.parts().is_empty() {
            // Each step may draw parts that take walks of their own.
            changes >>= self.walks.min(3);
            let sites = Sites::of(self.grammar, id, &tree, self.depth).0.into_iter();
            leaves.extend(
                sites
                    .filter(|it| matches!(self.grammar[it.rule].kind, Kind::Leaf(_)))
                    .map(|it| it.rule),
            );
            leaves.sort_unstable();
            leaves.dedup();
        }
        // What comes after this value needs fuel too.
        let spare = self.fuel / if tree.parts().is_empty() { 4 } else { 2 };
        (self.walks, self.fuel) = (self.walks + 1, self.fuel - spare);
        // Leaves that the check does not care about all become new.
        for _ in 0..leaves.len().min(2 * changes) {
            let leaf = leaves.swap_remove(self.entropy.below(leaves.len()));
            self.step(id, &mut tree, |it, tree| Some(it.refresh(id, tree, &|rule| rule == leaf)));
        }
        // So does each number in a string, since the type may ignore most of them.
        self.renumber(id, &mut tree);
        let mut made = 0;
        for _ in 0..4 * changes {
            made += usize::from(
                made < changes && self.step(id, &mut tree, |it, tree| it.nudge(id, tree)),
            );
        }
        (self.walks, self.fuel) = (self.walks - 1, self.fuel + spare);
        tree
    }

    fn renumber(&mut self, id: RuleId, tree: &mut Tree) {
        for number in 0..MOST_NUMBERS {
            let Tree::Text(text) = &*tree else { break };
            let Some(changed) = self.with_other_number(text, number) else { break };
            self.step(id, tree, |_, _| Some(Tree::Text(changed.into())));
        }
    }

    /// Makes a change if it is accepted, and returns whether it was.
    fn step(
        &mut self,
        id: RuleId,
        tree: &mut Tree,
        change: impl FnOnce(&mut Self, &Tree) -> Option<Tree>,
    ) -> bool {
        let Some(fuel) = self.fuel.checked_sub(1) else { return false };
        self.fuel = fuel;
        let changed =
            with_room(|| change(self, tree)).filter(|it| it != tree && self.accepts(id, it));
        changed.map(|changed| *tree = changed).is_some()
    }

    /// A value that is made of drawn parts, with no regard to the rule's own check.
    pub fn fresh(&mut self, id: RuleId, size: usize) -> Tree {
        let (rule, depth) = (&self.grammar[id], self.depth);
        match &rule.kind {
            Kind::Leaf(form) => return self.leaf(id, *form, size),
            Kind::Const(_) | Kind::Absent => return Tree::UNIT,
            _ if rule.takes_level && depth == 0 => {
                return rule.seeds.first().cloned().unwrap_or_else(|| self.compound(id, 0));
            }
            _ => {}
        }
        self.depth -= u32::from(rule.takes_level);
        let tree = match rule.is_recursive {
            true => with_room(|| self.compound(id, size)),
            false => self.compound(id, size),
        };
        self.depth = depth;
        tree
    }

    fn leaf(&mut self, id: RuleId, form: Form, size: usize) -> Tree {
        match form {
            Form::Text => Tree::Text(self.text(size).into()),
            Form::Bytes => Tree::Bytes(self.bytes(id, size).into()),
            _ => Tree::Scalar(self.scalar(id, form)),
        }
    }

    fn compound(&mut self, id: RuleId, size: usize) -> Tree {
        let (grammar, rule) = (self.grammar, &self.grammar[id]);
        if rule.kind.is_record() {
            let recursive = rule.parts.iter().filter(|&&part| grammar[part].is_recursive).count();
            return Tree::list(rule.parts.iter().map(|&part| {
                let share = match (rule.is_recursive, grammar[part].is_recursive) {
                    (true, true) => (size + self.entropy.below(recursive)) / recursive,
                    (true, false) => (size / rule.parts.len()).max(LEAST_SHARE.min(size + 1)),
                    _ => size,
                };
                self.draw(part, share)
            }));
        }
        self.fuel = self.fuel.saturating_sub(1);
        if rule.kind.is_list() {
            let len = if self.can_hold(id) { self.len(id, size) } else { 0 };
            return Tree::list(self.elements(id, len, size));
        }
        match self.variant(id, size) {
            Some(variant) => {
                let size = size
                    .saturating_sub((rule.is_recursive && !self.grammar.is_optional(id)).into());
                Tree::variant(variant, self.draw(rule.parts[variant], size))
            }
            None => rule.seeds.first().cloned().unwrap_or(Tree::variant(0, Tree::UNIT)),
        }
    }

    fn can_draw(&self, id: RuleId) -> bool {
        self.grammar[id].is_usable() && self.grammar[id].levels <= self.depth
    }

    fn can_hold(&self, list: RuleId) -> bool {
        self.grammar[list].parts.iter().all(|&part| self.can_draw(part))
    }

    /// The parts of `len` elements of a list that has `size` in all.
    pub fn elements(&mut self, list: RuleId, len: usize, size: usize) -> Vec<Tree> {
        let grammar = self.grammar;
        let parts = (0..len).flat_map(|_| &grammar[list].parts);
        Vec::from_iter(parts.map(|&part| {
            let share = match grammar[list].is_recursive && grammar[part].is_recursive {
                true => (size.saturating_sub(1) + self.entropy.below(len.min(4))) / len,
                false => (size / len).max(size.min(LEAST_SHARE)),
            };
            self.draw(part, share)
        }))
    }

    /// Below `limit`, and in a salted style the same for a rule throughout a level.
    fn choice(&mut self, id: RuleId, limit: usize) -> usize {
        match self.style.salt {
            Some(salt) => Entropy::new(mix(salt ^ id as u64) ^ u64::from(self.depth)).below(limit),
            None => self.entropy.below(limit),
        }
    }

    fn len(&mut self, id: RuleId, size: usize) -> usize {
        let Some(&(least, most)) = self.grammar[id].ranges.first() else {
            return self.free_len(id, size);
        };
        let room = usize::try_from(most - least).unwrap_or(usize::MAX);
        least as usize + self.free_len(id, size.min(room))
    }

    fn free_len(&mut self, id: RuleId, size: usize) -> usize {
        if self.style.is_tame || self.style.salt.is_some() {
            return [0, 1, 1, 2, 2, 2, 3, 3, 4, 6][self.choice(id, 10)].min(2 * size);
        }
        match self.entropy.below(8) {
            0 => 0,
            1 => size,
            2..5 => self.entropy.below(size.saturating_add(1)),
            _ => (1 + self.entropy.below(4)).min(size),
        }
    }

    /// The larger the size, the likelier a variant that recurses.
    fn variant(&mut self, id: RuleId, size: usize) -> Option<usize> {
        let (grammar, rule) = (self.grammar, &self.grammar[id]);
        let is_deep = |variant: usize| grammar[rule.parts[variant]].is_recursive;
        let wanted = match size {
            _ if !rule.is_recursive => None,
            0 => Some(false),
            _ if self.style.salt.is_some() || grammar.is_optional(id) => None,
            _ => (self.entropy.below(size.min(8) + 1) > 2).then_some(true),
        };
        let mut variant =
            self.variant_among(id, |it| wanted.is_none_or(|deep| is_deep(it) == deep));
        if variant.is_none() && size > 0 {
            variant = self.variant_among(id, |_| true);
        }
        // A field that is optional twice over would seldom hold anything.
        let is_nothing = |variant: usize| grammar[rule.parts[variant]].kind.is_nothing();
        match variant {
            Some(first) if is_nothing(first) && size > 0 => self.variant_among(id, |_| true),
            _ => variant,
        }
    }

    fn any_variant(&mut self, id: RuleId) -> usize {
        let (count, guesses) = (self.grammar[id].parts.len(), self.grammar[id].guesses.clone());
        if guesses.is_empty() {
            return self.choice(id, count);
        }
        match self.choice(id, count - guesses.len() + 1) {
            sure if sure < guesses.start => sure,
            sure if sure > guesses.start => sure + guesses.len() - 1,
            _ => {
                let reach = *self.entropy.pick(&[2, 2, 3, 4, 6, 8, 16, 64]);
                guesses.start + self.entropy.below(guesses.len().min(reach))
            }
        }
    }

    fn variant_among(&mut self, id: RuleId, is_wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let parts = &self.grammar[id].parts;
        let first = self.any_variant(id);
        if parts.get(first).is_some_and(|&part| self.can_draw(part)) && is_wanted(first) {
            return Some(first);
        }
        let wanted = (0..parts.len()).filter(|&at| self.can_draw(parts[at]) && is_wanted(at));
        let wanted = Vec::from_iter(wanted);
        wanted.get(self.choice(id, wanted.len())).copied()
    }
}
