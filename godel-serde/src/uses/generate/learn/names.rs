//! The names of a struct's optional fields, which are never missed.
//!
//! A derived struct takes an index for a key, and names the field when it comes twice. A struct with
//! `flatten` does not, so its fields are guessed, and known by their refusing a marked value.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::Learner;
use super::maps::{Branch, hole, repeated};
use super::site::UNHEARD_OF;
use crate::ground::assumptions::wording::{
    Expects, known_fields, missing_field, refuser_of_sequences,
};
use crate::ground::complaints::Mark;
use crate::ground::value::Value;
use crate::uses::generate::grammar::Hearing;

const MOST_FIELDS: u32 = 512;

/// How many names are guessed in one offer.
const GUESSES: usize = 64;

/// Most fields take one of these.
pub(super) fn simple_values() -> [Value; 6] {
    [Value::Unit, false.into(), 0.into(), "".into(), Value::Seq(Vec::new()), Value::Map([].into())]
}

impl Learner<'_> {
    pub(super) fn optional_names(&mut self, branch: &Branch, hearing: &Hearing) -> Vec<String> {
        let behind_decoy = self.ask_behind_decoy(branch, &[]);
        let listed = branch.site.listed_fields().unwrap_or_default().iter().copied();
        let mut names = Vec::from_iter(
            listed.chain(behind_decoy.texts().flat_map(known_fields)).map(String::from),
        );
        let is_plain =
            branch.site.listed_fields().is_some() || branch.site.expects_only(&[Expects::Map]);
        if !is_plain {
            let indexed = self.indexed_names(branch);
            let is_complete = branch.site.expects.len() == 1
                && (!indexed.is_empty() || self.is_unit_variant(branch));
            names.extend(indexed);
            if !is_complete && !behind_decoy.texts().any(|text| text.contains(UNHEARD_OF)) {
                hearing.texts().for_each(|text| self.vocabulary.add_text(text));
                let guessed = self.telling_keys(branch, &self.vocabulary.words);
                self.note_guessed_struct(branch);
                names.extend(guessed);
                self.guessed.push((branch.clone(), self.vocabulary.words.len(), names.clone()));
            }
        }
        let mut seen = BTreeSet::new();
        names.retain(|name| {
            !branch.has(name) && seen.insert(name.clone()) && self.is_member(branch, name, hearing)
        });
        names
    }

    /// Keeps the struct's name, by which the report finds it in `Debug`.
    fn note_guessed_struct(&mut self, branch: &Branch) {
        let tag = branch.given.get(1).cloned();
        for start in [Vec::new(), Vec::from_iter(tag)] {
            let hearing = branch.site.ask(&self.grammar, &Value::Seq(start));
            for name in hearing.texts().filter_map(refuser_of_sequences) {
                let note = (name.into(), branch.union);
                if !self.grammar.guessed_structs.contains(&note) {
                    self.grammar.guessed_structs.push(note);
                }
            }
        }
    }

    /// It ignores a map's other entries as `flatten` would, but takes a sequence too.
    fn is_unit_variant(&self, branch: &Branch) -> bool {
        let [_, tag] = &branch.given[..] else { return false };
        branch.site.ask(&self.grammar, &Value::Seq(vec![tag.clone()])).is_accepted
    }

    /// Whether a name is read as a field, by the variant that accepts the branch if one does.
    pub(super) fn is_member(&self, branch: &Branch, name: &str, alone: &Hearing) -> bool {
        let with = self.ask(branch, &hole(name));
        // An earlier variant that misses the name may have much to say of its value.
        let is_of_another = with.complaints.len() <= alone.complaints.len()
            || alone.texts().any(|text| missing_field(text) == Some(name));
        let is_ignored =
            with.sounds_like(alone) || (with.is_accepted && alone.is_accepted && is_of_another);
        let is_alias =
            repeated(&with).any(|own| branch.has(own) && !repeated(alone).any(|it| it == own));
        // A byte string is no sign to a type that takes one.
        let is_float_refused =
            || self.ask(branch, &[name.into(), Mark::Hole.float()]).has(Mark::Hole);
        !is_alias && (!is_ignored || (with.sounds_like(alone) && is_float_refused()))
    }

    fn indexed_names(&mut self, branch: &Branch) -> Vec<String> {
        let (past_the_end, mut names, mut misses) =
            (self.ask(branch, &hole(u16::MAX)), Vec::new(), 0);
        let simple = simple_values();
        for index in (0..MOST_FIELDS).take_while(|_| !past_the_end.has(Mark::Hole)) {
            let once = self.ask(branch, &hole(index));
            let is_past = once.sounds_like(&past_the_end)
                || (!once.has(Mark::Hole) && repeated(&once).next().is_none());
            misses = if is_past { misses + 1 } else { 0 };
            if misses == 3 {
                break;
            }
            let (count, is_open) = (names.len(), once.has(Mark::Hole));
            let add = |it: &Self, value: Value, names: &mut Vec<String>| {
                let twice = it.ask(branch, &vec![[index.into(), value]; 2].concat());
                names.extend(repeated(&twice).map(String::from));
            };
            names.extend(repeated(&once).filter(|&name| branch.has(name)).map(String::from));
            simple
                .iter()
                .filter(|_| is_open)
                .for_each(|value| add(self, value.clone(), &mut names));
            if is_open && names.len() == count {
                let rule = self.position(self.field_spot(branch, index.into()));
                add(self, self.least_value(rule).unwrap_or_default(), &mut names);
            }
        }
        names
    }

    /// Whether a word that was met too late for a guess is the name of a field.
    pub(super) fn has_missed_a_field(&self) -> bool {
        self.guessed.iter().any(|(branch, tried, found)| {
            let (names, alone) = (
                self.telling_keys(branch, &self.vocabulary.words[*tried..]),
                self.ask(branch, &[]),
            );
            names.iter().any(|name| !found.contains(name) && self.is_member(branch, name, &alone))
        })
    }

    /// The words that make a difference as keys.
    pub(super) fn telling_keys(&self, branch: &Branch, words: &[String]) -> Vec<String> {
        let alone = &self.ask_behind_decoy(branch, &[]);
        let words = words.iter().filter(|word| !branch.has(word));
        let entries = Vec::from_iter(words.flat_map(|word| hole(word.as_str())));
        let (mut open, mut names) = (Vec::from_iter(entries.chunks(2 * GUESSES).rev()), Vec::new());
        while let Some(entries) = open.pop().filter(|_| names.len() < MOST_FIELDS as usize) {
            match entries {
                _ if self.ask_behind_decoy(branch, entries).sounds_like(alone) => {}
                [Value::String(name), _] => names.push(name.clone()),
                _ => {
                    let (first, second) = entries.split_at(entries.len() / 4 * 2);
                    open.extend([second, first]);
                }
            }
        }
        names
    }
}
