//! Searching for accepted values: for a first one by following refusals, and for more by changing
//! those that were accepted.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use super::Learner;
use super::hints::Hints;
use crate::shape::{Form, Int, Tree};
use crate::uses::generate::draw::Sites;
use crate::uses::generate::entropy::{hash, mix};
use crate::uses::generate::grammar::{Check, Hearing, Kind, RuleId, bulk, integer, integer_of};

/// The offers that are spent on a first value, and on more.
const HUNT: usize = 2000;
const GROWTH: usize = 800;
const GROWTH_OF_LEAF: usize = 300;

const MOST_SEEDS: usize = 64;

/// How much larger than the least a seed may be.
const MOST_GROWTH: usize = 64;

/// The nodes of all the values that are tried for one rule's pool.
const MOST_WORK: usize = 24_000;

/// The random values that decide whether a rule has a check.
const TRIALS: usize = 24;

/// Every length of a checked list is tried up to this, and the next is taken for no limit.
const LONGEST_SCAN: usize = 66;

const SIZE: usize = 6;

/// The same for refusals that differ only in the value that they echo.
fn cause(hearing: &Hearing) -> u64 {
    let words = hearing.gist().into_iter().flat_map(|text| text.split(['"', '`']).step_by(2));
    hash(&Vec::from_iter(words.flat_map(str::bytes).filter(u8::is_ascii_alphabetic)))
}

/// The same for values that differ only in their leaves, or a little in their lengths.
fn skeleton(tree: &Tree) -> u64 {
    let own = match tree {
        Tree::Variant(variant, _) => *variant as u64,
        _ => (usize::BITS - tree.parts().len().leading_zeros()).into(),
    };
    // A few numbers together may be dimensions, of which 0 and 1 are poor cases.
    let is_short =
        tree.parts().len() <= 3 && tree.parts().iter().all(|part| integer_of(part).is_some());
    let of_part = |part| {
        integer_of(part).filter(|_| is_short).map_or_else(|| skeleton(part), |it| u64::from(it > 1))
    };
    let mut parts = Vec::from_iter(tree.parts().iter().map(of_part));
    parts.dedup();
    parts.into_iter().take(16).fold(mix(own), |sum, part| mix(sum ^ part))
}

impl Learner<'_> {
    /// Looks for a first value of a rule whose least one is refused. Returns whether it has one.
    pub(super) fn search(&mut self, id: RuleId) -> bool {
        let rule = &self.grammar[id];
        let is_compound = rule.kind.is_record() || rule.kind.is_list() || rule.kind == Kind::Sum;
        if rule.spot.is_none() || !self.is_reachable(id) {
            return false;
        }
        if is_compound && self.drawer().is_fillable(id) && self.searched.insert(id) {
            let starts = [self.lists_by_length(id), self.records_near_least(id)].concat();
            if let Some(found) = self.hunt(id, starts) {
                self.grammar[id].check = Check::Strict;
                return self.set_least(id, found);
            }
        }
        self.take_from_pools(id)
    }

    fn fresh(&mut self, id: RuleId) -> Tree {
        let (size, mut drawer) = (1 + self.entropy.below(SIZE), self.drawer());
        match drawer.entropy.one_in(3) {
            true => drawer.fresh(id, size),
            false => drawer.styled(|it| it.fresh(id, size)),
        }
    }

    /// A value that is refused in new words has come further, so the search goes on from there.
    pub(super) fn hunt(&mut self, id: RuleId, starts: Vec<Tree>) -> Option<Tree> {
        let (mut causes, mut frontier, mut starts) =
            (BTreeSet::new(), Vec::new(), starts.into_iter());
        for _ in 0..HUNT {
            let [one, other] = [(); 2].map(|()| self.entropy.below(frontier.len()));
            let tree = match (starts.next(), frontier.get(one.max(other)), self.entropy.below(6)) {
                (Some(start), ..) => Some(start),
                (_, None, _) | (_, _, 0) => Some(self.fresh(id)),
                (_, Some((tree, hints, _)), 1 | 2) => self.follow_hint(id, tree, hints),
                (_, Some((tree, ..)), _) => self.drawer().nudge(id, tree),
            };
            let Some(tree) = tree else { continue };
            let hearing = self.grammar.hear(id, &tree);
            if hearing.is_accepted {
                return Some(tree);
            }
            let cause = cause(&hearing);
            let is_new = causes.insert(cause) && frontier.len() < MOST_SEEDS;
            // Others with the same cause take turns, as two changes may be needed.
            let same =
                frontier.iter().position(|it| it.2 == cause && bulk(&tree) < 2 * bulk(&it.0) + 8);
            if is_new || (same.is_some() && self.entropy.one_in(8)) {
                let mut hints = Hints::default();
                hints.hear(&hearing, if let Tree::Text(text) = &tree { text } else { "" });
                match same {
                    Some(at) => frontier[at] = (tree, hints, cause),
                    None => frontier.push((tree, hints, cause)),
                }
            }
        }
        None
    }

    /// The value with something that its refusal names put into one leaf.
    fn follow_hint(&mut self, id: RuleId, tree: &Tree, hints: &Hints) -> Option<Tree> {
        let (sites, entropy) = (Sites::of(&self.grammar, id, tree, u32::MAX), &mut self.entropy);
        let is_leaf = |&at: &usize| {
            matches!(self.grammar[sites.0[at].rule].kind, Kind::Leaf(Form::Int(_) | Form::Text))
        };
        let at = entropy.among((0..sites.0.len()).filter(is_leaf))?;
        let number = entropy.among(hints.numbers.iter().copied());
        let names = if entropy.one_in(4) { &hints.words } else { &hints.quotations };
        let name = entropy.among(names.iter()).map_or("", |name| name);
        let row = sites.parent(at).filter(|&row| sites.0[row].tree.parts().len() == name.len());
        let leaf = match (&self.grammar[sites.0[at].rule].kind, sites.0[at].tree) {
            // An array of bytes may spell a name.
            (&Kind::Leaf(Form::Int(int @ Int { bits: 8, .. })), _) if row.is_some() => {
                let is_byte =
                    |part: &Tree| matches!(part, Tree::Scalar(it) if it.form() == Form::Int(int));
                let bytes = name
                    .bytes()
                    .map(|byte| integer(int, byte.into()))
                    .collect::<Option<Vec<_>>>()?;
                return sites.0[row?]
                    .tree
                    .parts()
                    .iter()
                    .all(is_byte)
                    .then(|| Some(sites.with(row?, Tree::list(bytes))))?;
            }
            (&Kind::Leaf(Form::Int(int)), _) => {
                integer(int, number?.checked_add(*entropy.pick(&[0, 0, 1, -1]))?)?
            }
            (_, Tree::Text(old)) => Tree::Text(
                match entropy.below(6) {
                    0 => name.into(),
                    1 => format!("{name}{old}"),
                    2 => format!("{old}{name}"),
                    3 => format!("{old}{name}{}", entropy.pick(&["a", "1", "A"])),
                    _ => {
                        let filler = core::iter::repeat(*entropy.pick(&['0', 'a', 'A']));
                        let len = number?.clamp(0, 256) as usize
                            + if entropy.one_in(2) { old.len() } else { 0 };
                        old.chars()
                            .chain(filler)
                            .take(len.min(512))
                            .collect::<alloc::string::String>()
                    }
                }
                .into(),
            ),
            _ => return None,
        };
        Some(sites.with(at, leaf))
    }

    /// A record of least values, and those that differ from it in one part.
    fn records_near_least(&mut self, id: RuleId) -> Vec<Tree> {
        if !self.grammar[id].kind.is_record() {
            return Vec::new();
        }
        let parts = self.grammar[id].parts.clone();
        let least = Tree::list(parts.iter().map(|&part| self.grammar[part].seeds[0].clone()));
        let mut records = vec![least.clone()];
        for (turn, (at, &part)) in parts.iter().enumerate().cycle().take(HUNT / 4).enumerate() {
            let size = 1 + turn / parts.len() % 3;
            records.push(least.with_part(at, self.drawer().styled(|it| it.draw(part, size))));
        }
        records
    }

    /// A list of each short length, and of those that a refusal names.
    fn lists_by_length(&mut self, id: RuleId) -> Vec<Tree> {
        let rule = &self.grammar[id];
        if !rule.kind.is_list() || !rule.parts.iter().all(|&part| self.grammar[part].is_usable()) {
            return Vec::new();
        }
        let mut hints = Hints::default();
        hints.hear(&self.grammar.hear(id, &Tree::list([])), "0");
        let lengths = Vec::from_iter((1..=LONGEST_SCAN + 1).chain(hints.lengths()));
        Vec::from_iter(lengths.into_iter().map(|len| self.list_of(id, len)))
    }

    fn list_of(&mut self, id: RuleId, len: usize) -> Tree {
        let mut drawer = self.drawer();
        Tree::list(drawer.styled(|it| it.elements(id, len, 1)))
    }

    /// The share of random values that a rule accepts, once their parts are accepted.
    pub(super) fn fresh_rate(&mut self, id: RuleId) -> f64 {
        let accepted = (0..TRIALS).filter(|_| {
            let tree = self.fresh(id);
            self.is_accepted_in_itself(id, tree)
        });
        accepted.count() as f64 / TRIALS as f64
    }

    fn is_accepted_in_itself(&mut self, id: RuleId, mut tree: Tree) -> bool {
        self.grammar.accepts(id, &tree)
            || (self.drawer().repair_parts(id, &mut tree, 1).is_ok()
                && self.grammar.accepts(id, &tree))
    }

    /// Finds out whether a compound rule refuses anything, and if so, what it takes.
    pub(super) fn vet(&mut self, id: RuleId) {
        let rule = &self.grammar[id];
        let can_hold =
            rule.kind.is_list() && rule.parts.iter().all(|&it| self.grammar[it].is_usable());
        let mut is_checked = rule.check != Check::None;
        if !is_checked && can_hold {
            let long = self.list_of(id, LONGEST_SCAN + 1);
            is_checked = !self.is_accepted_in_itself(id, long);
        }
        if !is_checked && self.fresh_rate(id) == 1.0 {
            return;
        }
        let mut lists = self.lists_by_length(id);
        lists.retain(|list| self.grammar.accepts(id, list));
        let rule = &mut self.grammar[id];
        if can_hold {
            let lengths =
                lists.iter().chain(&rule.seeds).map(|it| it.parts().len() / rule.parts.len());
            let (least, most) = (lengths.clone().min().unwrap_or(0), lengths.max().unwrap_or(0));
            // Where few lengths were accepted, it may have been the elements that were refused.
            let is_open = (most > LONGEST_SCAN && least < most)
                || (least == 0 && 2 * lists.len() < most)
                || most == 0;
            rule.ranges = vec![(least as i128, if is_open { i128::MAX } else { most as i128 })];
            rule.seeds.extend(lists.into_iter().take(12));
        }
        self.grow(id);
        if self.grammar[id].kind == Kind::Product && self.grammar[id].check == Check::Strict {
            self.narrow_parts(id);
            self.classify(id, true);
        }
    }

    /// Gives a checked rule a pool of accepted values, with as many structures as can be found.
    pub(super) fn grow(&mut self, id: RuleId) {
        self.grammar[id].check = Check::Strict;
        let seeds = &self.grammar[id].seeds;
        let most = bulk(&seeds[0]) + MOST_GROWTH;
        let (kept, mut skeletons) = (seeds.len(), Vec::from_iter(seeds.iter().map(skeleton)));
        let is_leaf = matches!(self.grammar[id].kind, Kind::Leaf(_));
        let is_flat = |tree: &Tree| tree.parts().iter().all(|part| matches!(part, Tree::Scalar(_)));
        let has_one_skeleton =
            is_leaf || (self.grammar[id].kind.is_record() && is_flat(&self.grammar[id].seeds[0]));
        let most_alike = if has_one_skeleton { MOST_SEEDS } else { 4 };
        // Where most values are accepted the pool is seldom needed.
        let is_easy = self.drawer().is_fillable(id) && self.fresh_rate(id) > 0.6;
        let mut work = if is_easy { MOST_WORK - MOST_WORK / 16 } else { 0 };
        for _ in 0..if is_leaf { GROWTH_OF_LEAF } else { GROWTH } {
            if work > MOST_WORK {
                break;
            }
            // The later seeds have come further.
            let parent =
                self.entropy.below(skeletons.len()).max(self.entropy.below(skeletons.len()));
            let tree = match self.grammar[id].seeds[parent].clone() {
                _ if self.entropy.one_in(4) && self.drawer().is_fillable(id) => {
                    Some(self.fresh(id))
                }
                seed => self.drawer().nudge(id, &seed),
            };
            work += tree.as_ref().map_or(0, bulk);
            let is_fit = |tree: &Tree| {
                bulk(tree) <= most.max(bulk(&self.grammar[id].seeds[parent]))
                    && !self.grammar[id].seeds.contains(tree)
                    && self.grammar.accepts(id, tree)
            };
            let Some(tree) = tree.filter(is_fit) else { continue };
            let (own, count) = (skeleton(&tree), skeletons.len());
            let same = (kept..count).filter(|&at| skeletons[at] == own);
            let at = match same.clone().count() {
                alike if count < kept + MOST_SEEDS && alike < most_alike => count,
                0 => kept + self.entropy.below(count - kept),
                _ if parent >= kept && skeletons[parent] == own => parent,
                _ => self.entropy.among(same).unwrap_or(count),
            };
            let seeds = &mut self.grammar[id].seeds;
            if at == count {
                (_, _) = (seeds.push(tree), skeletons.push(own));
            } else {
                (seeds[at], skeletons[at]) = (tree, own);
            }
        }
        self.classify(id, skeletons.len() > kept);
    }

    fn classify(&mut self, id: RuleId, varies: bool) {
        let is_loose = self.drawer().is_fillable(id) && self.fresh_rate(id) >= 0.3;
        self.grammar[id].check = match (varies, is_loose) {
            (_, true) => Check::Loose,
            (true, _) => Check::Strict,
            _ => Check::Closed,
        };
    }
}
