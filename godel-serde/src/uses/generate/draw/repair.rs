//! Changing as little of a value as makes its type accept it.

use alloc::vec::Vec;

use super::Drawer;
use crate::ground::error::{Error, Result};
use crate::ground::stack::with_room;
use crate::shape::Tree;
use crate::uses::generate::grammar::{Kind, RuleId, bulk};

/// How often a refused part is drawn again before the least value takes its place.
const REDRAWS: u32 = 3;

/// A refused value of at most this bulk is quick to look into.
const ALWAYS_MENDED: usize = 32;

/// The bulk below which the values of a recursion often repeat.
const SMALL: usize = 20;

impl Drawer<'_> {
    /// What is drawn afresh has this `size`. It fails, with no cause, if the rule has no known value.
    pub fn repair(&mut self, id: RuleId, tree: &mut Tree, size: usize) -> Result<()> {
        let (grammar, rule) = (self.grammar, &self.grammar[id]);
        let verdict = match (&rule.spot, &*tree) {
            // Its holder was refused, and this is what the grammar cannot vouch for.
            (None, Tree::Any(_)) => Some(Err(Error::stop())),
            _ => grammar.offer(id, tree),
        };
        if let Some(Ok(())) = verdict {
            return Ok(());
        }
        // Keys that the type does not know are a sign of noise, of which little would be left.
        let is_noise = rule.is_usable()
            && ((rule.kind == Kind::Described && self.has_unknown_keys(id, tree))
                || (verdict.is_some() && rule.node.is_none() && self.loses_patience(tree)));
        let in_parts =
            if is_noise { Err(Error::stop()) } else { self.repair_parts(id, tree, size) };
        let is_mended = |tree: &Tree| {
            verdict.is_none() || (!tree.parts().is_empty() && grammar.accepts(id, tree))
        };
        if in_parts.is_ok() && is_mended(tree) {
            return Ok(());
        }
        if !rule.is_usable() {
            return Err(Error::stop());
        }
        let nearby = self.nearby(id, tree).into_iter().find(|tree| grammar.accepts(id, tree));
        *tree = nearby.or_else(|| self.redrawn(id, size)).unwrap_or_else(|| rule.seeds[0].clone());
        Ok(())
    }

    fn loses_patience(&mut self, tree: &Tree) -> bool {
        let bulk = bulk(tree);
        self.patience = self.patience.saturating_sub(bulk);
        self.patience == 0 && bulk > ALWAYS_MENDED
    }

    fn has_unknown_keys(&self, id: RuleId, tree: &Tree) -> bool {
        let is_unknown = matches!((&self.grammar[id].kind, tree), (Kind::Const(_), Tree::Any(_)));
        is_unknown || self.grammar.parts(id, tree).any(|(id, part)| self.has_unknown_keys(id, part))
    }

    fn redrawn(&mut self, id: RuleId, size: usize) -> Option<Tree> {
        // One part must not use up the fuel of all.
        let spare = self.fuel.saturating_sub(size.saturating_mul(64).saturating_add(256));
        self.fuel -= spare;
        let tree = (0..REDRAWS).find_map(|attempt| {
            let mut tree = self.grown(id, size >> attempt);
            let is_accepted = self.accepts(id, &tree)
                || (self.fuel > 0
                    && self.repair_parts(id, &mut tree, size / 2).is_ok()
                    && self.accepts(id, &tree));
            is_accepted.then_some(tree)
        });
        self.fuel += spare;
        tree
    }

    /// A recursion has few small values, and a draw often ends in one. Most are drawn again, larger.
    fn grown(&mut self, id: RuleId, size: usize) -> Tree {
        let (grammar, mut tree) = (self.grammar, self.draw(id, size));
        let recurses = grammar[id].kind.is_choice()
            && grammar[id].parts.iter().any(|&part| grammar[part].is_recursive);
        for larger in [2 * size, 3 * size] {
            if !recurses || bulk(&tree) >= SMALL || self.entropy.one_in(6) {
                break;
            }
            tree = self.draw(id, larger);
        }
        tree
    }

    /// A collection drops what cannot be repaired.
    pub fn repair_parts(&mut self, id: RuleId, tree: &mut Tree, size: usize) -> Result<()> {
        let (rule, depth) = (&self.grammar[id], self.depth);
        self.depth = depth.saturating_sub(rule.takes_level.into());
        let outcome = with_room(|| match tree {
            Tree::List(_) if rule.kind.is_list() => {
                let mut kept = Vec::new();
                for entry in tree.parts_mut().chunks_mut(rule.parts.len()) {
                    let mut parts = entry.iter_mut().zip(&rule.parts);
                    if parts.all(|(tree, &id)| self.repair(id, tree, size / 2).is_ok()) {
                        kept.extend_from_slice(entry);
                    }
                }
                *tree = Tree::list(kept);
                Ok(())
            }
            _ => (0..tree.parts().len()).try_for_each(|index| {
                let part = if let Tree::Variant(variant, _) = *tree { variant } else { index };
                self.repair(rule.parts[part], &mut tree.parts_mut()[index], size)
            }),
        });
        self.depth = depth;
        outcome
    }

    /// Values that keep much of a refused one, closest first.
    fn nearby(&mut self, id: RuleId, tree: &Tree) -> Vec<Tree> {
        let rule = &self.grammar[id];
        let fitted = |len: usize| match rule.ranges.first() {
            Some(&(least, most)) => (len as i128).clamp(least, most) as usize,
            None => len,
        };
        match tree {
            Tree::Bytes(bytes) => {
                let padding = core::iter::repeat_with(|| self.entropy.word() as u8);
                let resized =
                    Vec::from_iter(bytes.iter().copied().chain(padding).take(fitted(bytes.len())));
                let without_zeros = resized.iter().map(|&byte| byte.max(1)).collect();
                [resized, without_zeros].map(|bytes| Tree::Bytes(bytes.into())).into()
            }
            Tree::List(parts) if rule.kind.is_list() => {
                let len = fitted(parts.len() / rule.parts.len()) * rule.parts.len();
                let shorter = parts.get(..len).filter(|_| 0 < len && len < parts.len());
                shorter.map(|parts| Tree::list(parts.iter().cloned())).into_iter().collect()
            }
            _ => Vec::new(),
        }
    }
}
