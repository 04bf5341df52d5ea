//! Random changes to one part of a value.

use alloc::vec;
use alloc::vec::Vec;

use super::Drawer;
use crate::ground::scalar::Scalar;
use crate::shape::{Form, Tree};
use crate::uses::generate::grammar::{Check, Grammar, Kind, RuleId, integer, integer_of};

/// The size of what a change draws afresh.
const SIZE: usize = 4;

/// No list is made longer than this to match a number.
const LONGEST_FIT: i128 = 256;

#[derive(Clone, Copy)]
pub(crate) struct Site<'t> {
    pub rule: RuleId,
    pub tree: &'t Tree,
    parent: usize,
    /// Among its parent's parts.
    index: usize,
    /// The levels that are left there.
    depth: u32,
}

/// The parts of a value that can change, each after the one that holds it.
pub(crate) struct Sites<'t>(pub Vec<Site<'t>>);

impl<'t> Sites<'t> {
    pub fn of(grammar: &Grammar, rule: RuleId, tree: &'t Tree, depth: u32) -> Self {
        let mut sites = Vec::with_capacity(32);
        sites.push(Site { rule, tree, parent: 0, index: 0, depth });
        let mut parent = 0;
        while let Some(&Site { rule, tree, depth, .. }) = sites.get(parent) {
            let (rule, parts) = (&grammar[rule], tree.parts());
            let depth = depth.saturating_sub(rule.takes_level.into());
            for (index, part) in parts.iter().enumerate().filter(|(_, part)| **part != Tree::UNIT) {
                sites.push(Site {
                    rule: rule.part_of(tree, index),
                    tree: part,
                    parent,
                    index,
                    depth,
                });
            }
            parent += 1;
        }
        Self(sites)
    }

    /// The whole value, with another part at a site.
    pub fn with(&self, mut at: usize, mut tree: Tree) -> Tree {
        while at > 0 {
            let Site { parent, index, .. } = self.0[at];
            tree = match *self.0[parent].tree {
                Tree::Variant(variant, _) => Tree::variant(variant, tree),
                ref list => {
                    let (before, rest) = list.parts().split_at(index);
                    Tree::list(
                        before.iter().cloned().chain([tree]).chain(rest[1..].iter().cloned()),
                    )
                }
            };
            at = parent;
        }
        tree
    }

    /// The site that holds this one.
    pub fn parent(&self, at: usize) -> Option<usize> {
        (at > 0).then(|| self.0[at].parent)
    }

    /// The parts that could stand at a site of this rule.
    pub fn alike<'a>(
        &'a self,
        grammar: &'a Grammar,
        rule: RuleId,
    ) -> impl Iterator<Item = &'t Tree> + Clone + 'a {
        self.0.iter().filter(move |site| grammar.are_alike(site.rule, rule)).map(|site| site.tree)
    }
}

impl Drawer<'_> {
    /// The value with one change, of a kind that checks tend to bear. It may be refused.
    pub fn nudge(&mut self, id: RuleId, tree: &Tree) -> Option<Tree> {
        let sites = Sites::of(self.grammar, id, tree, self.depth);
        // Of two sites the outer one, since a long list would otherwise take all the changes.
        let mut at = self.entropy.below(sites.0.len());
        if self.entropy.one_in(2) {
            at = at.min(self.entropy.below(sites.0.len()));
        }
        if !tree.parts().is_empty() && self.entropy.one_in(12) {
            return self.fit(id, tree).or_else(|| self.transfer(id, &sites));
        }
        let part = match self.entropy.below(3) {
            0 => self.edit(&sites, at)?,
            _ => self.styled(|it| it.edit(&sites, at))?,
        };
        let changed = sites.with(at, part);
        let is_worth_fitting = !tree.parts().is_empty()
            && self.entropy.one_in(if integer_of(sites.0[at].tree).is_some() { 2 } else { 4 });
        let fitted = is_worth_fitting.then(|| self.fit(id, &changed)).flatten();
        Some(fitted.unwrap_or(changed))
    }

    /// Another value for a site.
    pub fn edit(&mut self, sites: &Sites<'_>, at: usize) -> Option<Tree> {
        let (site, outer) = (sites.0[at], self.depth);
        self.depth = site.depth;
        let edited = self.edit_site(sites, at, site);
        self.depth = outer;
        let may_deepen = |tree: &Tree| !tree.parts().is_empty() && site.depth < 64;
        edited
            .filter(|tree| !may_deepen(tree) || self.grammar.levels(site.rule, tree) <= site.depth)
    }

    fn edit_site(&mut self, sites: &Sites<'_>, at: usize, site: Site<'_>) -> Option<Tree> {
        let (grammar, id, rule) = (self.grammar, site.rule, &self.grammar[site.rule]);
        if let Tree::Any(value) = site.tree {
            if rule.is_usable() && !matches!(rule.kind, Kind::Const(_)) && self.entropy.one_in(4) {
                return Some(self.draw(id, SIZE));
            }
            let parsed = grammar.parse_value(grammar.anything, value);
            let changed = (!matches!(parsed, Tree::Any(_)))
                .then(|| self.nudge(grammar.anything, &parsed))??;
            return Some(Tree::any(grammar.describe(grammar.anything, &changed)));
        }
        // At the top a draw would come back to the walk that asked for this change.
        let redraw = |it: &mut Self| match at {
            0 => it.is_fillable(id).then(|| it.fresh(id, SIZE)),
            _ => rule.is_usable().then(|| it.draw(id, SIZE)),
        };
        match (self.entropy.below(16), site.tree) {
            _ if rule.check == Check::Closed && at > 0 => redraw(self),
            (0, _) => self.entropy.among(sites.alike(grammar, id)).cloned(),
            (1, _) if at > 0 && !rule.examples.is_empty() => {
                Some(self.entropy.pick(&rule.examples).clone())
            }
            (..9, &Tree::Scalar(_)) => redraw(self),
            (_, &Tree::Scalar(scalar)) => self.nearby_scalar(id, scalar),
            (..3, _) => redraw(self),
            (..9, Tree::Text(_) | Tree::Bytes(_)) if at > 0 && rule.examples.is_empty() => {
                redraw(self)
            }
            (_, Tree::Text(text)) => Some(Tree::Text(self.nearby_text(id, text).into())),
            (_, Tree::Bytes(bytes)) => Some(Tree::Bytes(self.nearby_bytes(bytes).into())),
            (..5, _) => {
                let chosen = self.entropy.word();
                Some(self.refresh(id, site.tree, &|rule| chosen >> (rule % 64) & 1 == 1))
            }
            (..9, _) if rule.is_recursive => self.renest(id, site.tree),
            (_, &Tree::Variant(variant, _)) => self.other_variant(id, variant),
            _ if rule.kind.is_list() => self.edit_list(id, site.tree.parts()),
            (_, tree) => {
                let index = self.entropy.below(tree.parts().len());
                let part = *rule.parts.get(index).filter(|&&part| grammar[part].is_usable())?;
                Some(tree.with_part(index, self.draw(part, SIZE)))
            }
        }
    }

    /// Whether a rule's parts have the values that [`fresh`](Self::fresh) needs.
    pub fn is_fillable(&self, id: RuleId) -> bool {
        let (rule, is_usable) =
            (&self.grammar[id], |&part: &RuleId| self.grammar[part].is_usable());
        match &rule.kind {
            kind if kind.is_record() => rule.parts.iter().all(is_usable),
            kind if kind.is_choice() => rule.parts.iter().any(is_usable),
            _ => true,
        }
    }

    /// The same structure, with other leaves for the chosen rules.
    pub(super) fn refresh(
        &mut self,
        id: RuleId,
        tree: &Tree,
        chosen: &dyn Fn(RuleId) -> bool,
    ) -> Tree {
        let (grammar, rule) = (self.grammar, &self.grammar[id]);
        match tree {
            Tree::Variant(variant, payload) => {
                Tree::variant(*variant, self.refresh(rule.parts[*variant], payload, chosen))
            }
            Tree::List(_) => {
                let parts = grammar.parts(id, tree);
                Tree::list(parts.map(|(id, part)| self.refresh(id, part, chosen)))
            }
            Tree::Any(_) => tree.clone(),
            _ if chosen(id) && rule.is_usable() => self.draw(id, 2 * SIZE),
            _ => tree.clone(),
        }
    }

    fn other_variant(&mut self, id: RuleId, old: usize) -> Option<Tree> {
        let (parts, depth) = (&self.grammar[id].parts, self.depth);
        self.depth = depth.checked_sub(self.grammar[id].takes_level.into())?;
        let variant =
            self.variant_among(id, |it| it != old).or_else(|| self.variant_among(id, |_| true))?;
        Some(Tree::variant(variant, self.draw(parts[variant], SIZE)))
    }

    /// Lifts a part into its holder's place, or puts the value inside a new one.
    fn renest(&mut self, id: RuleId, tree: &Tree) -> Option<Tree> {
        let grammar = self.grammar;
        if self.entropy.one_in(3) {
            let sites = Sites::of(grammar, id, tree, self.depth);
            return self.entropy.among(sites.alike(grammar, id).skip(1)).cloned();
        }
        self.wrapped(id, tree, self.depth, 1)
    }

    /// The value of a recursive site, inside the same wrapper many times over.
    pub fn buried(&mut self, site: Site<'_>) -> Option<Tree> {
        let times = 2 << self.entropy.below(5);
        self.wrapped(site.rule, site.tree, site.depth, times)
    }

    fn wrapped(&mut self, id: RuleId, tree: &Tree, depth: u32, times: usize) -> Option<Tree> {
        let grammar = self.grammar;
        // The value may be the pattern for its own wrapper, which doubles its depth.
        let wrapper = match (times == 1 && self.entropy.one_in(4)) || !self.is_fillable(id) {
            true => tree.clone(),
            false => self.fresh(id, if times == 1 { SIZE } else { 2 }),
        };
        let sites = Sites::of(grammar, id, &wrapper, depth);
        let mut holes = (1..sites.0.len()).filter(|&at| grammar.are_alike(sites.0[at].rule, id));
        let hole =
            if self.entropy.one_in(2) { holes.next_back() } else { self.entropy.among(holes) }?;
        let wrapped = (0..times).fold(tree.clone(), |inner, _| sites.with(hole, inner));
        (grammar.levels(id, &wrapped) <= depth).then_some(wrapped)
    }

    fn edit_list(&mut self, id: RuleId, parts: &[Tree]) -> Option<Tree> {
        let arity = self.grammar[id].parts.len();
        let (len, mut parts) = (parts.len() / arity, parts.to_vec());
        let (at, other) = (self.entropy.below(len), self.entropy.below(len + 1));
        let count = if self.entropy.one_in(3) { 1 + self.entropy.below(len - at) } else { 1 };
        let span = at * arity..(at + count) * arity;
        match if len == 0 { 0 } else { self.entropy.below(10) } {
            ..5 => {
                self.depth = self.depth.checked_sub(self.grammar[id].takes_level.into())?;
                let count = if self.entropy.one_in(3) { 2 + self.entropy.below(3) } else { 1 };
                let new = self.can_hold(id).then(|| self.elements(id, count, SIZE))?;
                let at = if self.entropy.one_in(2) { len } else { other } * arity;
                parts.splice(at..at, new);
            }
            5 | 6 => {
                let copy = parts[span].to_vec();
                parts.splice(other * arity..other * arity, copy);
            }
            7 | 8 => _ = parts.drain(span),
            // A map's keys stay, so its values change places.
            _ => parts.swap(span.start + arity - 1, other.min(len - 1) * arity + arity - 1),
        }
        Some(Tree::list(parts))
    }

    /// Takes from one number what it adds to another, which keeps a total.
    fn transfer(&mut self, id: RuleId, sites: &Sites<'_>) -> Option<Tree> {
        let numbers = (0..sites.0.len()).filter(|&at| integer_of(sites.0[at].tree).is_some());
        let (from, to) = (self.entropy.among(numbers.clone())?, self.entropy.among(numbers)?);
        let amount =
            1 + self.entropy.below(integer_of(sites.0[from].tree)?.clamp(1, 1 << 16) as usize)
                as i128;
        let moved = |sites: &Sites<'_>, at: usize, by: i128| {
            let &Tree::Scalar(Scalar::Int(int, _)) = sites.0[at].tree else { return None };
            Some(sites.with(at, integer(int, integer_of(sites.0[at].tree)?.checked_add(by)?)?))
        };
        moved(&Sites::of(self.grammar, id, &moved(sites, from, -amount)?, self.depth), to, amount)
    }

    /// Makes a number say a list's length, or a list as long as a number or a product says.
    fn fit(&mut self, id: RuleId, tree: &Tree) -> Option<Tree> {
        let (grammar, sites) = (self.grammar, Sites::of(self.grammar, id, tree, self.depth));
        let all = sites.0.iter().enumerate();
        let is_list = |site: &Site<'_>| {
            grammar[site.rule].kind.is_list() && matches!(site.tree, Tree::List(_))
        };
        let lists =
            all.clone().filter(|(_, site)| is_list(site) || matches!(site.tree, Tree::Bytes(_)));
        let (list_at, list) = self.entropy.among(lists)?;
        let numbers =
            all.filter(|(_, site)| site.parent != list_at && integer_of(site.tree).is_some());
        let (number_at, number) = self.entropy.among(numbers.take(8))?;
        let arity = grammar[list.rule].parts.len().max(1);
        let siblings = sites.0[number.parent].tree.parts();
        let factors = match self.entropy.below(6) {
            3..5 => {
                let Kind::Leaf(Form::Int(int)) = grammar[number.rule].kind else { return None };
                let len = if let Tree::Bytes(it) = list.tree {
                    it.len()
                } else {
                    list.tree.parts().len()
                };
                // It may count the bits of the list's words.
                let unit = *self.entropy.pick(&[1, 1, 1, 8, 32, 64]);
                let spare = if self.entropy.one_in(2) { self.entropy.below(unit) } else { 0 };
                let count = (len / arity * unit).saturating_sub(spare);
                return Some(sites.with(number_at, integer(int, count as i128)?));
            }
            1 => &siblings[number.index..=number.index],
            2 => &siblings[number.index..siblings.len().min(number.index + 2)],
            _ => siblings,
        };
        let len = factors.iter().filter_map(integer_of).try_fold(1i128, i128::checked_mul)?;
        let len = usize::try_from(len).ok().filter(|_| len <= LONGEST_FIT)?;
        let resized = match list.tree {
            Tree::Bytes(old) => {
                let mut bytes = vec![self.entropy.word() as u8; len];
                bytes.iter_mut().zip(old.iter()).for_each(|(new, old)| *new = *old);
                Tree::Bytes(bytes.into())
            }
            old => {
                let kept = &old.parts()[..old.parts().len().min(len * arity)];
                let new = self
                    .can_hold(list.rule)
                    .then(|| self.elements(list.rule, len - kept.len() / arity, SIZE))?;
                Tree::list(kept.iter().cloned().chain(new))
            }
        };
        Some(sites.with(list_at, resized))
    }
}
