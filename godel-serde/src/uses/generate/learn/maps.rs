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
use crate::shape::Form;
use crate::uses::generate::grammar::{Check, Hearing, Kind, RuleId, Spot, Step, integer};

const MOST_ALTERNATIVES: usize = 1024;

/// A leaf with more values than this is not taken for a tag.
const MOST_CONSTANTS: usize = 16;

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
    /// The flattened enums that were met on the way, and all their variants.
    pub enums: Vec<String>,
    pub variants: Vec<String>,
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
    /// Whether a key has its meaning already.
    pub fn has(&self, name: &str) -> bool {
        self.fields.iter().any(|(key, _)| matches!(key, Value::String(key) if key == name))
            || self.variants.iter().any(|variant| variant == name)
    }
}

impl Learner<'_> {
    pub(super) fn maps(&mut self, union: RuleId, site: &Site) {
        if site.ask_entries(&self.grammar, &[]).is_hopeful() {
            let (fields, given, missed, enums, variants) = Default::default();
            self.follow(Branch {
                union,
                site: site.clone(),
                fields,
                given,
                missed,
                enums,
                variants,
            });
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
        let has_variants = self.flattened_variants(&mut branch, &hearing)
            || self.variants_beside_tag(&branch, &hearing);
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
        if hearing.is_accepted || (new.is_empty() && !has_variants) {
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
        let rules = self.tag_rules(branch, &key, rule);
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

    /// The rule of a field that may be a tag, split by what the type says after each value.
    fn tag_rules(&mut self, branch: &Branch, key: &Value, rule: RuleId) -> Vec<RuleId> {
        let Some(tags) = self.constants(rule) else { return vec![rule] };
        let is_adjacent =
            branch.fields.is_empty() && branch.site.expects.contains(&Expects::AdjacentTag);
        let is_certain = is_adjacent || self.memory.tags.contains(&rule);
        match (self.grammar[rule].guesses.is_empty(), is_certain) {
            (false, true) => return self.guessed_tag_rules(branch, key, rule),
            (false, false) => return vec![rule],
            _ => {}
        }
        let (mut groups, mut by_sound) = (Vec::new(), BTreeMap::new());
        let is_name = |&it: &RuleId| matches!(self.grammar[it].kind, Kind::Const(Value::String(_)));
        let is_listed = is_certain && tags.iter().all(is_name);
        for tag in tags {
            let sound = if is_listed { Err(tag) } else { Ok(self.sound_after(branch, key, tag)) };
            let at = *by_sound.entry(sound).or_insert(groups.len());
            groups.resize(groups.len().max(at + 1), Vec::new());
            groups[at].push(tag);
        }
        match groups.len() {
            0 | 1 => vec![rule],
            _ => groups.into_iter().map(|tags| self.union_of(tags)).collect(),
        }
    }

    /// A constant for each value of a union that has few. The variants of an untagged enum may each
    /// want one flag, version or word under the same key.
    pub(super) fn constants(&mut self, union: RuleId) -> Option<Vec<RuleId>> {
        if self.grammar.is_tag(union) {
            return Some(self.grammar[union].parts.clone());
        }
        let (grammar, mut values) = (&self.grammar, Vec::new());
        for &id in &grammar[union].parts {
            let rule = &grammar[id];
            match (&rule.kind, rule.check) {
                (Kind::Const(value), _) => values.push(value.clone()),
                (Kind::Leaf(Form::Bool), Check::None) => {
                    values.extend([false, true].map(Value::from))
                }
                (&Kind::Leaf(Form::Int(int)), _) if !rule.ranges.is_empty() => {
                    let all = rule.ranges.iter().flat_map(|&(least, most)| least..=most);
                    let trees = all.take(MOST_CONSTANTS + 1).filter_map(|it| integer(int, it));
                    values.extend(trees.map(|tree| grammar.describe(id, &tree)));
                }
                (Kind::Leaf(_), Check::Closed) => {
                    values.extend(rule.seeds.iter().map(|tree| grammar.describe(id, tree)))
                }
                _ => return None,
            }
        }
        let constant = |value| self.add(Kind::Const(value), Vec::new(), None);
        (2..=MOST_CONSTANTS)
            .contains(&values.len())
            .then(|| values.into_iter().map(constant).collect())
    }

    pub(super) fn sound_after(&self, branch: &Branch, key: &Value, tag: RuleId) -> Vec<String> {
        let given = [key.clone(), self.least_value(tag).unwrap_or_default()];
        let after = |more: &[Value]| self.ask(branch, &[&given, more].concat());
        let alone = after(&[]);
        let next = missed(&alone).into_iter().map(|name| after(&hole(name)));
        let hearings = Vec::from_iter(next.chain([0, 1].map(|it| after(&hole(it)))).chain([alone]));
        hearings.iter().flat_map(Hearing::gist).map(String::from).collect()
    }

    pub(super) fn union_of(&mut self, parts: Vec<RuleId>) -> RuleId {
        let union = self.add(Kind::Union, parts, None);
        self.settle(union);
        union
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
