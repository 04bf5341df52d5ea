//! The variants of an externally tagged enum that shares a map with other entries.
//!
//! Under `flatten`, serde looks for their names among a map's keys and lists them nowhere, so they are guessed.

use alloc::string::String;
use alloc::vec;

use super::Learner;
use super::maps::{Branch, hole, repeated};
use super::names::simple_values;
use super::positions::Task;
use super::site::UNHEARD_OF;
use crate::ground::assumptions::wording::{ONE_ENTRY, missing_variant};
use crate::ground::value::Value;
use crate::uses::generate::entropy::hash;
use crate::uses::generate::grammar::{FlattenedEnum, Hearing, Step, View};

impl Learner<'_> {
    /// Starts a branch for each variant of the enum that this one misses. Returns whether any is found.
    pub(super) fn flattened_variants(&mut self, branch: &mut Branch, hearing: &Hearing) -> bool {
        let mut missing = hearing.texts().filter_map(missing_variant);
        let Some(name) = missing.find(|&name| !branch.enums.iter().any(|it| it == name)) else {
            return false;
        };
        branch.enums.push(name.into());
        let mut variants = self.telling_keys(branch, &self.vocabulary.variant_names(self.pools));
        variants.retain(|key| self.is_variant(branch, name, key));
        branch.variants.extend(variants.iter().cloned());

        let next_enum = self.next_enum(branch, name, &variants);
        let spot = |key: &str, usual_complaints| {
            let before = [&branch.given[..], &[key.into()]].concat();
            branch.site.spot.inside(Step::Flattened { usual_complaints, next_enum }, before)
        };
        // An enum that is optional is missed by a map that is accepted, and that is one complaint.
        let without = self.grammar.hear_at(&spot(UNHEARD_OF, None), View::Value(&Value::Unit));
        let usual = without.complaints.len().saturating_sub(1);
        let is_optional =
            without.is_accepted || hearing.texts().last().and_then(missing_variant).is_none();
        for variant in &variants {
            let rule = self.position(spot(variant, is_optional.then_some(usual)));
            self.resume(rule, Task::Field(branch.clone(), variant.as_str().into()));
        }
        let is_found = !variants.is_empty();
        let flattened = FlattenedEnum { holder: branch.union, name: name.into(), variants };
        self.grammar.flattened_enums.push(flattened);
        is_found
    }

    /// The enum that is missed once this one has a variant. A map could hold an enum of its own.
    fn next_enum(&self, branch: &Branch, name: &str, variants: &[String]) -> Option<u64> {
        let values = simple_values().into_iter().filter(|it| !matches!(it, Value::Map(_)));
        values
            .flat_map(|value| variants.iter().map(move |it| [it.as_str().into(), value.clone()]))
            .find_map(|entry| {
                let hearing = self.ask(branch, &entry);
                let next = hearing.texts().filter_map(missing_variant).find(|&it| it != name)?;
                Some(hash(next.as_bytes()))
            })
    }

    /// Starts a branch for each variant of an enum that is the content of an internally tagged variant. It has its one entry
    /// beside the tag, and lists its variants.
    pub(super) fn variants_beside_tag(&mut self, branch: &Branch, hearing: &Hearing) -> bool {
        if branch.fields.is_empty() || !hearing.texts().any(|text| text.ends_with(ONE_ENTRY)) {
            return false;
        }
        let variants = branch.site.variants(&self.ask(branch, &hole(UNHEARD_OF)));
        for variant in variants.iter().map(|it| Value::from(it.as_str())) {
            let before = [&branch.given[..], core::slice::from_ref(&variant)].concat();
            let rule = self.position(branch.site.spot.inside(Step::Content, before));
            self.resume(rule, Task::Field(branch.clone(), variant));
        }
        !variants.is_empty()
    }

    /// An optional field that is read before the enum makes a difference too, but it cannot come twice.
    fn is_variant(&self, branch: &Branch, name: &str, key: &str) -> bool {
        let is_field = |value: Value| {
            let twice = self.ask(branch, &vec![[key.into(), value]; 2].concat());
            repeated(&twice).next().is_some()
        };
        !self.ask(branch, &hole(key)).texts().any(|text| missing_variant(text) == Some(name))
            && !simple_values().into_iter().any(is_field)
    }
}
