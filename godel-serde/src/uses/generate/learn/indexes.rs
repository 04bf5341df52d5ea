//! The variants of an enum with `#[serde(other)]`, which silences the list of names.
//!
//! An identifier takes indexes too, and all that are too large mean the last variant. Unit variants
//! sound like that one, so those after the last variant with content cannot be counted.

use alloc::vec;
use alloc::vec::Vec;

use super::Learner;
use super::maps::Branch;
use super::positions::entry;
use super::site::{Site, UNHEARD_OF};
use crate::ground::assumptions::wording::{Expects, ONE_ENTRY};
use crate::ground::complaints::Mark;
use crate::ground::value::Value;
use crate::uses::generate::grammar::{Kind, RuleId, Step};

/// The indexes that are tried for content.
const MOST_INDEXES: u32 = 256;

/// The unit variants that may follow the last one with content.
const MOST_GUESSES: u32 = 64;

impl Learner<'_> {
    /// Whether a spot that lists no variants has an externally tagged enum.
    pub(super) fn has_unlisted_variants(&self, site: &Site) -> bool {
        let name = site.ask(&self.grammar, &UNHEARD_OF.into());
        name.is_accepted
            && site.variants(&name).is_empty()
            && site.ask_entries(&self.grammar, &[]).texts().any(|text| text.ends_with(ONE_ENTRY))
    }

    pub(super) fn variants_by_index(&mut self, union: RuleId, site: &Site) {
        let is_unit = Vec::from_iter((0..MOST_INDEXES).map(|index| {
            let hearing = site.ask(&self.grammar, &entry(index, Mark::Hole.bytes()));
            hearing.texts().any(|text| Expects::of(text) == Expects::Unit)
        }));
        let Some(true) = is_unit.last() else { return };
        let sure = is_unit.iter().rposition(|is_unit| !is_unit).map_or(0, |last| last + 1);
        for index in 0..sure as u32 + MOST_GUESSES {
            if is_unit.get(index as usize) == Some(&false) {
                let content = self.position(site.spot.inside(Step::Content, vec![index.into()]));
                let no_others = self.no_others();
                self.add_to(union, Kind::Struct(vec![index.into()]), vec![content, no_others]);
            } else {
                self.add_to(union, Kind::Const(entry(index, Value::Unit)), Vec::new());
            }
        }
        let end = self.grammar[union].parts.len();
        self.grammar[union].guesses = end - MOST_GUESSES as usize..end;
    }

    /// The values of an internal tag. The examples' strings are there so that messages can be parsed.
    pub(super) fn tags_by_index(&mut self, union: RuleId, site: &Site) {
        let names = self.pools.values.iter().filter(|it| matches!(it, Value::String(_)));
        for tag in (0..MOST_INDEXES).map(Value::from).chain(names.take(64).cloned()) {
            if site.ask(&self.grammar, &tag).is_accepted {
                self.add_to(union, Kind::Const(tag), Vec::new());
            }
        }
        self.grammar[union].guesses = 0..self.grammar[union].parts.len();
    }

    /// A rule for each tag that surely has a variant of its own, and one for all the rest.
    pub(super) fn guessed_tag_rules(
        &mut self,
        branch: &Branch,
        key: &Value,
        rule: RuleId,
    ) -> Vec<RuleId> {
        let is_name =
            |it: &Self, tag: RuleId| matches!(it.grammar[tag].kind, Kind::Const(Value::String(_)));
        let (names, mut indexes): (Vec<_>, Vec<_>) =
            self.grammar[rule].parts.iter().partition(|&&tag| is_name(self, tag));
        let sound = |&tag: &RuleId| {
            let alone = Value::Seq(Vec::from_iter(self.least_value(tag)));
            (self.sound_after(branch, key, tag), branch.site.ask(&self.grammar, &alone).is_accepted)
        };
        let other = indexes.last().map(sound);
        let differs = |tag: &RuleId| Some(sound(tag)) != other;
        let mut rest = indexes.split_off(indexes.iter().rposition(differs).map_or(0, |at| at + 1));
        let (sure_names, other_names): (Vec<_>, Vec<_>) = names.into_iter().partition(differs);
        rest.truncate(MOST_GUESSES as usize);
        rest.extend(other_names);
        let mut rules = Vec::from_iter(
            indexes.into_iter().chain(sure_names).map(|tag| self.union_of(vec![tag])),
        );
        let (guesses, last) = (0..rest.len(), self.union_of(rest));
        self.grammar[last].guesses = guesses;
        rules.push(last);
        rules
    }
}
