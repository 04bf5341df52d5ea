//! One change of a value, tried until the type accepts it and its message is short enough.

use alloc::format;
use alloc::vec::Vec;

use super::message::message;
use super::natural::{self, LeafMutator, holds_bytes};
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::limits::Bounds;
use crate::shape::{Shape, Tree};
use crate::uses::generate::draw::{Drawer, Sites};
use crate::uses::generate::entropy::Entropy;
use crate::uses::generate::grammar::{Grammar, Kind, RuleId, START};
use crate::uses::generate::sample::{read_within_limits, repaired};
use crate::uses::generate::shrink;

const TRIES: usize = 48;

/// The fuel for what one change draws.
const FUEL: usize = 256;

pub(super) enum Change<'a> {
    Part(Option<LeafMutator<'a>>),
    /// Takes a part of this value.
    Cross(&'a Tree),
    /// Puts this into many leaves at once, since it is not known which one it was compared with.
    #[cfg(feature = "libfuzzer")]
    Word(&'a [u8]),
}

pub(super) struct Mutation<'a> {
    drawer: Drawer<'a>,
    shape: &'a Shape,
    bounds: Bounds,
    max_len: usize,
}

impl<'a> Mutation<'a> {
    pub fn new(
        grammar: &'a Grammar,
        shape: &'a Shape,
        bounds: Bounds,
        max_len: usize,
        seed: u64,
    ) -> Self {
        let mut drawer = Drawer::new(grammar, Entropy::new(seed), bounds.depth, FUEL);
        drawer.has_odd_floats = true;
        Self { drawer, shape, bounds, max_len }
    }

    /// The grammar's value for a message. The type may refuse it.
    pub fn read(&self, message: &[u8]) -> Result<Tree> {
        Ok(self.drawer.grammar.parse(START, read_within_limits(self.shape, self.bounds, message)?))
    }

    /// The new message and its value. `accepts` has last been called on that message.
    pub fn run(
        &mut self,
        old: &[u8],
        mut tree: Tree,
        mut change: Change<'_>,
        accepts: &mut dyn FnMut(&[u8]) -> bool,
    ) -> Result<(Vec<u8>, Tree)> {
        let (grammar, mut is_too_long, mut is_sound) =
            (self.drawer.grammar, old.len() > self.max_len, false);
        for attempt in 0..TRIES {
            self.drawer.fuel = FUEL;
            let changed = match &mut change {
                // The last tries are ever bolder.
                _ if is_too_long => self.shrunk(&tree, attempt.saturating_sub(TRIES / 2)),
                Change::Cross(other) if attempt < TRIES / 4 => self.crossed(&tree, other),
                #[cfg(feature = "libfuzzer")]
                Change::Word(word) if attempt < 2 => self.with_word(START, &tree, word),
                Change::Part(Some(leaf)) => self.changed(&tree, Some(&mut **leaf)),
                _ => self.changed(&tree, None),
            };
            let Some(changed) = changed else { continue };
            match self.message(&changed) {
                Ok(new) if new == old => {}
                // A change may save less than a byte, so changes add up.
                Ok(new)
                    if new.len() > self.max_len
                        && is_too_long
                        && grammar.accepts(START, &changed) =>
                {
                    tree = changed
                }
                Ok(new) if new.len() > self.max_len => is_too_long |= attempt >= TRIES / 4,
                Ok(new) if accepts(&new) => return Ok((new, changed)),
                Ok(_) if !is_sound => {
                    tree = repaired(grammar, grammar.spell(START, &tree), old, self.bounds.depth)?;
                    is_sound = true;
                }
                _ => {}
            }
        }
        // The type may have no other value, or none that is short enough.
        let least = grammar[START].seeds.first().cloned();
        let fallbacks =
            [Some(repaired(grammar, grammar.spell(START, &tree), old, self.bounds.depth)?), least];
        let mut messages =
            fallbacks.into_iter().flatten().filter_map(|it| Some((self.message(&it).ok()?, it)));
        messages.find(|(new, _)| new.len() <= self.max_len && accepts(new)).ok_or_else(|| {
            let text = format!(
                "no value was found whose message has at most {} bytes; allow more",
                self.max_len
            );
            Error::new(ErrorKind::TooLong, text)
        })
    }

    pub fn message(&self, tree: &Tree) -> Result<Vec<u8>> {
        message(self.shape, self.bounds, &self.drawer.grammar.spell(START, tree))
    }

    fn sites<'t>(&self, tree: &'t Tree) -> Sites<'t> {
        Sites::of(self.drawer.grammar, START, tree, self.bounds.depth)
    }

    /// A random site of those that are wanted, if a few tries find one.
    fn site(&mut self, sites: &Sites<'_>, is_wanted: impl Fn(&Kind) -> bool) -> Option<usize> {
        let (grammar, entropy) = (self.drawer.grammar, &mut self.drawer.entropy);
        let (start, count) = (entropy.below(sites.0.len()), sites.0.len());
        let is_wanted = |&at: &usize| is_wanted(&grammar[sites.0[at].rule].kind);
        (0..6)
            .map(|_| entropy.below(count))
            .find(is_wanted)
            .or_else(|| (0..=start).rev().find(is_wanted))
    }

    fn changed(&mut self, tree: &Tree, leaf: Option<LeafMutator<'_>>) -> Option<Tree> {
        let sites = self.sites(tree);
        let at = match self.drawer.entropy.below(16) {
            0 => return self.shrunk(tree, 0),
            1 => return self.drawer.nudge(START, tree),
            2..8 => return self.with_other_leaf(&sites, leaf),
            8..12 => self.site(&sites, Kind::is_list),
            12 if self.drawer.entropy.one_in(2) => {
                let is_recursive = |&at: &usize| self.drawer.grammar[sites.0[at].rule].is_recursive;
                let recursive = Vec::from_iter((0..sites.0.len()).filter(is_recursive));
                let at = self.drawer.entropy.among(recursive.into_iter())?;
                return Some(sites.with(at, self.drawer.buried(sites.0[at])?));
            }
            _ => self.site(&sites, Kind::is_choice),
        }?;
        let part = match self.drawer.entropy.one_in(2) {
            true => self.drawer.styled(|it| it.edit(&sites, at)),
            false => self.drawer.edit(&sites, at),
        };
        Some(sites.with(at, part?))
    }

    fn with_other_leaf(
        &mut self,
        sites: &Sites<'_>,
        leaf: Option<LeafMutator<'_>>,
    ) -> Option<Tree> {
        let grammar = self.drawer.grammar;
        let found = self.site(sites, |kind| matches!(kind, Kind::Leaf(_)) || kind.is_list())?;
        // A byte is mostly changed as a part of its list.
        let mut holders = core::iter::successors(Some(found), |&at| sites.parent(at)).take(3);
        let whole = holders.find(|&at| holds_bytes(grammar, sites.0[at].rule));
        let at = whole.filter(|&at| at == found || !self.drawer.entropy.one_in(4)).unwrap_or(found);
        let site = sites.0[at];
        let is_leaf = whole == Some(at) || matches!(grammar[site.rule].kind, Kind::Leaf(_));
        let part = match (self.drawer.entropy.below(8), leaf) {
            // Bugs often need two leaves to agree.
            (0, _) => self.drawer.entropy.among(sites.alike(grammar, site.rule)).cloned(),
            (2.., Some(leaf)) if is_leaf => natural::mutate(grammar, site.rule, site.tree, leaf),
            _ => None,
        };
        let part = part.or_else(|| self.drawer.edit(sites, at))?;
        Some(match is_leaf && self.drawer.entropy.one_in(8) {
            true => everywhere(grammar, START, sites.0[0].tree, site.rule, &part),
            false => sites.with(at, part),
        })
    }

    /// `None` if no leaf has taken the word.
    #[cfg(feature = "libfuzzer")]
    fn with_word(&mut self, id: RuleId, tree: &Tree, word: &[u8]) -> Option<Tree> {
        let grammar = self.drawer.grammar;
        if matches!(grammar[id].kind, Kind::Leaf(_)) || holds_bytes(grammar, id) {
            let (choice, mut is_taken) = (self.drawer.entropy.below(8), false);
            let leaf = natural::mutate(grammar, id, tree, &mut |leaf, len, most| {
                let is_number = [2, 4, 8].contains(&word.len());
                let fits =
                    if len == most { len / 2 <= word.len() } else { !is_number || choice < 2 };
                is_taken =
                    fits && word.len() <= most && choice < 6 && !leaf[..len].starts_with(word);
                leaf.iter_mut()
                    .zip(word.iter().chain(b"________"))
                    .for_each(|(old, new)| *old = *new);
                // A comparison shows no more of a constant than the leaf was long.
                if len < most && choice % 3 == 1 {
                    most.min(word.len() + 8)
                } else {
                    word.len().min(most)
                }
            });
            return leaf.filter(|_| is_taken);
        }
        let (mut changed, count) = (None, tree.parts().len());
        // The keys of a map must differ.
        let is_map = grammar[id].kind.is_list() && grammar[id].parts.len() == 2;
        let key = 2 * self.drawer.entropy.below(count / 2);
        for (at, (id, part)) in grammar.parts(id, tree).enumerate() {
            if let Some(part) = (!is_map || at % 2 == 1 || at == key)
                .then(|| self.with_word(id, part, word))
                .flatten()
            {
                changed.get_or_insert_with(|| tree.clone()).parts_mut()[at] = part;
            }
        }
        changed
    }

    /// With a `boldness`, the site is among the outermost.
    fn shrunk(&mut self, tree: &Tree, boldness: usize) -> Option<Tree> {
        let (sites, entropy) = (self.sites(tree), &mut self.drawer.entropy);
        let limit =
            if entropy.one_in(2) { entropy.below(sites.0.len()) + 1 } else { sites.0.len() };
        let at = entropy.below((limit >> boldness.min(16)).max(1));
        let mut edits = shrink::edits(self.drawer.grammar, sites.0[at].rule, sites.0[at].tree);
        let index = entropy.below(edits.len()).min(entropy.below(edits.len()));
        let lighter = edits.drain(index..).take(8).find_map(|edit| edit.apply(sites.0[at].tree))?;
        Some(sites.with(at, lighter))
    }

    fn crossed(&mut self, tree: &Tree, other: &Tree) -> Option<Tree> {
        let (grammar, sites, others) = (self.drawer.grammar, self.sites(tree), self.sites(other));
        let list =
            self.drawer.entropy.one_in(2).then(|| self.site(&sites, Kind::is_list)).flatten();
        let entropy = &mut self.drawer.entropy;
        let at = list.unwrap_or_else(|| entropy.below(sites.0.len()));
        let (site, rule) = (sites.0[at], &grammar[sites.0[at].rule]);
        let donor = entropy.among(others.alike(grammar, site.rule))?;
        let (Tree::List(own), Tree::List(theirs), true) = (site.tree, donor, rule.kind.is_list())
        else {
            return (at > 0 || rule.is_recursive).then(|| sites.with(at, donor.clone()));
        };
        // A run of the other's elements takes the place of a run of these, which is often empty.
        let arity = rule.parts.len();
        let mut cuts = |len: usize| {
            let [one, other] = [(); 2].map(|()| arity * entropy.below(len / arity + 1));
            (one.min(other), one.max(other), entropy.below(3))
        };
        let (start, end) = match cuts(own.len()) {
            (.., 0) => (own.len(), own.len()),
            (start, _, 1) => (start, start),
            (start, end, _) => (start, end),
        };
        let taken = match cuts(theirs.len()) {
            (.., 0) => &theirs[..],
            (start, end, _) => &theirs[start..end],
        };
        Some(
            sites
                .with(at, Tree::list(own[..start].iter().chain(taken).chain(&own[end..]).cloned())),
        )
    }
}

/// The tree with this part wherever a rule like `wanted` stands.
fn everywhere(grammar: &Grammar, id: RuleId, tree: &Tree, wanted: RuleId, part: &Tree) -> Tree {
    let inner = |(id, tree)| everywhere(grammar, id, tree, wanted, part);
    match tree {
        _ if grammar.are_alike(id, wanted) => part.clone(),
        Tree::Variant(at, payload) => Tree::variant(*at, inner((grammar[id].parts[*at], payload))),
        Tree::List(_) => Tree::list(grammar.parts(id, tree).map(inner)),
        _ => tree.clone(),
    }
}
