//! The structs and maps that a spot in a self-describing position takes.
//!
//! Required fields are found by following "missing field", and a tag starts a branch for each variant.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::Learner;
use super::positions::Task;
use super::site::{Site, UNHEARD_OF};
use crate::ground::assumptions::wording::{
    Expects, duplicate_field, is_unknown_field, is_wrong_kind, missing_field,
};
use crate::ground::complaints::Mark;
use crate::ground::value::Value;
use crate::uses::generate::grammar::{Hearing, Kind, RuleId, Spot, Step};

const MOST_ALTERNATIVES: usize = 1024;

/// One way through the required fields: with a tag, one variant.
#[derive(Clone)]
pub(super) struct Branch {
    pub union: RuleId,
    pub site: Site,
    pub fields: Vec<(Value, RuleId)>,
    /// Their keys and least values, in turn.
    pub given: Vec<Value>,
    /// What was missed before the last of them was given.
    missed: Vec<String>,
}

fn decoy() -> [Value; 2] {
    [UNHEARD_OF.into(), Mark::Decoy.bytes()]
}

pub(super) fn hole(key: impl Into<Value>) -> [Value; 2] {
    [key.into(), Mark::Hole.bytes()]
}

fn missed(hearing: &Hearing) -> Vec<String> {
    hearing.texts().filter_map(missing_field).map(String::from).collect()
}

pub(super) fn repeated(hearing: &Hearing) -> impl Iterator<Item = &str> {
    hearing.texts().filter_map(duplicate_field)
}

impl Branch {
    pub fn has(&self, name: &str) -> bool {
        self.fields.iter().any(|(key, _)| matches!(key, Value::String(key) if key == name))
    }
}

impl Learner<'_> {
    pub(super) fn maps(&mut self, union: RuleId, site: &Site) {
        if site.ask_entries(&self.grammar, &[]).is_hopeful() {
            let (fields, given, missed) = Default::default();
            self.follow(Branch { union, site: site.clone(), fields, given, missed });
        }
    }

    pub(super) fn ask(&self, branch: &Branch, more: &[Value]) -> Hearing {
        branch.site.ask_entries(&self.grammar, &[&branch.given, more])
    }

    pub(super) fn ask_behind_decoy(&self, branch: &Branch, more: &[Value]) -> Hearing {
        branch.site.ask_entries(&self.grammar, &[&decoy(), &branch.given, more])
    }

    /// Each variant of an untagged enum misses a field of its own. Those that have just come to miss
    /// one are the variants that have taken the last field.
    fn follow(&mut self, mut branch: Branch) {
        if self.grammar[branch.union].parts.len() >= MOST_ALTERNATIVES {
            return;
        }
        let hearing = self.ask(&branch, &[]);
        let mut now = missed(&hearing);
        // A variant that accepts the map hides the later ones, unless it stops at the decoy.
        let hidden = missed(&self.ask_behind_decoy(&branch, &[]));
        now.extend(hidden.into_iter().filter(|name| !now.contains(name)).collect::<Vec<_>>());
        let mut new = now.clone();
        for old in core::mem::replace(&mut branch.missed, now) {
            new.iter().position(|name| *name == old).map(|at| new.remove(at));
        }
        let mut seen = BTreeSet::new();
        new.retain(|name| !branch.has(name) && seen.insert(name.clone()));
        if hearing.is_accepted || new.is_empty() {
            self.finish(&branch, &hearing);
        }
        for name in new {
            self.vocabulary.add_field(&name);
            let rule = self.position(self.field_spot(&branch, name.as_str().into()));
            self.resume(rule, Task::Field(branch.clone(), name.into()));
        }
    }

    /// The decoy keeps a variant that takes any map from meeting the field's sentinel.
    pub(super) fn field_spot(&self, branch: &Branch, key: Value) -> Spot {
        let hearing = self.ask_behind_decoy(branch, &hole(key.clone()));
        let needs_decoy = hearing.has(Mark::Decoy) && hearing.has(Mark::Hole);
        let before =
            decoy().into_iter().filter(|_| needs_decoy).chain(branch.given.iter().cloned());
        branch.site.spot.inside(Step::Field, before.chain([key]).collect())
    }

    /// Goes on with one more required field, whose rule has a value.
    pub(super) fn require(&mut self, branch: &Branch, key: Value, rule: RuleId) {
        let rule = self.narrowed(branch, &key, rule).unwrap_or(rule);
        let groups = self.tag_groups(branch, &key, rule);
        let rules = match groups.len() {
            0 | 1 => vec![rule],
            _ => Vec::from_iter(groups.into_iter().map(|tags| {
                let group = self.add(Kind::Union, tags, None);
                self.settle(group);
                group
            })),
        };
        for rule in rules {
            let mut branch = branch.clone();
            branch.given.extend([key.clone(), self.least_value(rule).unwrap_or_default()]);
            branch.fields.push((key.clone(), rule));
            self.follow(branch);
        }
    }

    /// A type that reads a whole document first, and itself from that, takes any value for a field
    /// and refuses it afterwards. This gives the union of the kinds that it does not refuse.
    fn narrowed(&mut self, branch: &Branch, key: &Value, rule: RuleId) -> Option<RuleId> {
        let after = |it: &Self, value: Value| it.ask(branch, &[key.clone(), value]);
        let least = after(self, self.least_value(rule)?);
        if least.is_accepted || !missed(&least).is_empty() || !least.texts().any(is_wrong_kind) {
            return None;
        }
        let mut kept = self.grammar[rule].parts.clone();
        kept.retain(|&id| {
            self.least_value(id).is_some_and(|it| !after(self, it).texts().any(is_wrong_kind))
        });
        let variants = branch.site.variants(&after(self, UNHEARD_OF.into()));
        if !variants.is_empty() {
            kept = variants
                .into_iter()
                .map(|name| self.add(Kind::Const(name.into()), Vec::new(), None))
                .collect();
        }
        let union = (!kept.is_empty()).then(|| self.add(Kind::Union, kept, None))?;
        self.settle(union).then_some(union)
    }

    /// The values of a field that may be a tag, grouped by what the type says after them.
    fn tag_groups(&self, branch: &Branch, key: &Value, rule: RuleId) -> Vec<Vec<RuleId>> {
        if !self.grammar.is_tag(rule) {
            return Vec::new();
        }
        let is_adjacent =
            branch.fields.is_empty() && branch.site.expects.contains(&Expects::AdjacentTag);
        let is_certain = is_adjacent || self.memory.tags.contains(&rule);
        let (mut groups, mut by_sound) = (Vec::new(), BTreeMap::new());
        for &tag in &self.grammar[rule].parts {
            let given = [key.clone(), self.least_value(tag).unwrap_or_default()];
            let after = |more: &[Value]| self.ask(branch, &[&given, more].concat());
            let alone = after(&[]);
            let next = missed(&alone).into_iter().map(|name| after(&hole(name)));
            let hearings = Vec::from_iter(next.chain([after(&hole(0))]).chain([alone]));
            let sound = Vec::from_iter(hearings.iter().flat_map(Hearing::gist).map(String::from));
            // Where the names are unlisted, most of those that were tried mean the same variant.
            let is_listed = self.grammar[rule]
                .parts
                .iter()
                .all(|&it| matches!(self.grammar[it].kind, Kind::Const(Value::String(_))));
            let own = (is_certain && is_listed).then_some(tag);
            let at = *by_sound.entry((own, sound)).or_insert(groups.len());
            groups.resize(groups.len().max(at + 1), Vec::new());
            groups[at].push(tag);
        }
        groups
    }

    /// Adds a branch's optional fields and other entries, and makes it an alternative.
    fn finish(&mut self, branch: &Branch, hearing: &Hearing) {
        let mut whole = branch.clone();
        for name in self.optional_names(branch, hearing) {
            let spot = self.field_spot(branch, name.as_str().into());
            let rule = self.position(spot);
            // Two names of one field must not both be given.
            let value = self.least_value(rule).unwrap_or_default();
            let twice = self.ask(branch, &vec![[name.as_str().into(), value]; 2].concat());
            let name = repeated(&twice)
                .next()
                .filter(|&own| self.is_member(branch, own, hearing))
                .unwrap_or(&name);
            if !whole.has(name) {
                let absent = self.add(Kind::Absent, Vec::new(), None);
                let optional = self.add(Kind::Union, vec![absent, rule], None);
                // Its default is written, and may be a list.
                self.grammar[optional].takes_level = true;
                self.settle(optional);
                self.vocabulary.add_field(name);
                whole.fields.push((name.into(), optional));
            }
        }
        let others = self.other_entries(branch);
        if hearing.is_accepted || !whole.fields.is_empty() || others.is_some() {
            let others = others.unwrap_or_else(|| self.no_others());
            self.add_struct(branch.union, whole.fields, others);
        }
    }

    pub(super) fn add_struct(
        &mut self,
        union: RuleId,
        fields: Vec<(Value, RuleId)>,
        others: RuleId,
    ) {
        let (keys, mut parts): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
        parts.push(others);
        // Two variants that begin with different fields may come to the same ones.
        let is_same = |&id: &RuleId| match &self.grammar[id].kind {
            Kind::Struct(own) if own.len() == keys.len() => {
                let inner = |id: RuleId| {
                    if self.grammar.is_optional(id) { self.grammar[id].parts[1] } else { id }
                };
                let fields = own.iter().zip(&self.grammar[id].parts);
                !keys.is_empty()
                    && fields.into_iter().all(|(key, &rule)| {
                        keys.iter()
                            .zip(&parts)
                            .any(|(other, &part)| other == key && inner(part) == inner(rule))
                    })
            }
            _ => false,
        };
        if !self.grammar[union].parts.iter().any(is_same) {
            self.add_to(union, Kind::Struct(keys), parts);
        }
    }

    /// The rule for the entries of a map, or for those that a flattened map gathers.
    fn other_entries(&mut self, branch: &Branch) -> Option<RuleId> {
        let hearing = self.ask(branch, &hole(Mark::Hole.bytes()));
        // A struct's identifiers refuse a float too, but they take a byte string for a name.
        let is_struct =
            hearing.sounds_like(&self.ask(branch, &[])) || hearing.texts().any(is_unknown_field);
        let refuses_float =
            || self.ask(branch, &[Mark::Hole.float(), Mark::Hole.float()]).has(Mark::Hole);
        if branch.site.listed_fields().is_some()
            || !(hearing.has(Mark::Hole) || (!is_struct && refuses_float()))
        {
            return None;
        }
        let key = self.position(branch.site.spot.inside(Step::Key, branch.given.clone()));
        let before = [&branch.given[..], &[self.least_value(key)?]].concat();
        let value = self.position(branch.site.spot.inside(Step::Entry, before));
        let map = self.add(Kind::Map, vec![key, value], None);
        self.settle(map);
        Some(map)
    }
}
