//! The sequences and tuples that a spot in a self-describing position takes.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::Learner;
use super::positions::Task;
use super::site::Site;
use crate::ground::assumptions::wording::{
    Expects, LEFT_OVER, is_wrong_kind, missing_field, wrong_length,
};
use crate::ground::complaints::Mark;
use crate::ground::value::Value;
use crate::uses::generate::grammar::{Hearing, Kind, RuleId, Step};

/// What takes more elements than this is a sequence, though it may want a certain length.
const LONGEST_TUPLE: usize = 40;

/// A struct takes its fields in a sequence too, but it is learnt from maps.
fn is_of_struct(text: &str) -> bool {
    Expects::of(text) == Expects::Struct || missing_field(text).is_some()
}

/// Whether a tuple has found `len` elements too few.
fn wants_more(hearing: &Hearing, len: usize) -> bool {
    let is_short = |text: &str| wrong_length(text) == Some(len) && !text.ends_with(LEFT_OVER);
    hearing.texts().any(|text| is_short(text) && !is_of_struct(text))
}

impl Learner<'_> {
    pub(super) fn sequences(&mut self, union: RuleId, site: &Site) {
        let is_struct = site.expects_only(&[Expects::Struct, Expects::AdjacentTag]);
        let empty = site.ask(&self.grammar, &Value::Seq(Vec::new()));
        let is_foreign = |text: &str| is_wrong_kind(text) || is_of_struct(text);
        let is_hopeless =
            !empty.is_accepted && !empty.complaints.is_empty() && empty.texts().all(is_foreign);
        if is_struct
            || is_hopeless
            || self.only_structs_take_sequences(site)
            || site.listed_fields().is_some()
        {
            return;
        }
        if !self.reads_on(site, &[]) {
            if empty.is_accepted {
                self.add_to(union, Kind::Tuple, Vec::new());
            }
            return;
        }
        let element = self.position(site.spot.inside(Step::Element, Vec::new()));
        if empty.is_accepted {
            self.add_to(union, Kind::Seq, vec![element]);
        }
        if !empty.is_accepted || wants_more(&empty, 0) {
            self.resume(
                element,
                Task::Element { union, site: site.clone(), elements: vec![element] },
            );
        }
    }

    /// Whether each of an untagged enum's variants is a struct, or refuses all sequences.
    fn only_structs_take_sequences(&self, site: &Site) -> bool {
        let others = site.expects.iter().filter(|&&it| it != Expects::Struct).count();
        let hearing = site.ask(&self.grammar, &Value::Seq(vec![Mark::Hole.bytes()]));
        let refusals = hearing
            .complaints
            .iter()
            .filter(|it| it.mark.is_none() && is_wrong_kind(&it.text) && !is_of_struct(&it.text));
        others < site.expects.len() && refusals.count() >= others
    }

    /// Whether an element after these is read.
    fn reads_on(&self, site: &Site, before: &[Value]) -> bool {
        [Mark::Hole.bytes(), Mark::Hole.float()].into_iter().any(|hole| {
            let hearing = site.ask(&self.grammar, &Value::Seq([before, &[hole]].concat()));
            hearing.has(Mark::Hole) || hearing.is_accepted
        })
    }

    /// The rule of a tuple's first element, split by what may follow, if it is a tag.
    fn first_elements(&mut self, site: &Site, rule: RuleId) -> Option<Vec<RuleId>> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for tag in self.constants(rule).filter(|_| self.grammar[rule].guesses.is_empty())? {
            let (first, hole) = (self.least_value(tag)?, Mark::Hole.bytes());
            let hearings = [vec![first.clone()], vec![first, hole]]
                .map(|it| site.ask(&self.grammar, &Value::Seq(it)));
            let sound = Vec::from_iter(hearings.iter().flat_map(Hearing::gist).map(String::from));
            groups.entry(sound).or_default().push(tag);
        }
        (groups.len() > 1).then(|| groups.into_values().map(|tags| self.union_of(tags)).collect())
    }

    /// Goes on from a tuple's first elements, which have values.
    pub(super) fn tuples(&mut self, union: RuleId, site: &Site, mut elements: Vec<RuleId>) {
        let values = Vec::from_iter(elements.iter().filter_map(|&id| self.least_value(id)));
        let has_seq =
            self.grammar[union].parts.iter().any(|&id| self.grammar[id].kind == Kind::Seq);
        if let ([only], false) = (&values[..], has_seq)
            && self.reads_on(site, &vec![only.clone(); LONGEST_TUPLE])
        {
            self.add_to(union, Kind::Seq, elements);
            return;
        }
        if let [first] = elements[..]
            && let Some(tags) = self.first_elements(site, first)
        {
            return tags.into_iter().for_each(|tag| self.tuples(union, site, vec![tag]));
        }
        let hearing = site.ask(&self.grammar, &Value::Seq(values.clone()));
        let goes_on = values.len() < LONGEST_TUPLE
            && (wants_more(&hearing, values.len()) || (!has_seq && self.reads_on(site, &values)));
        if hearing.is_accepted || !goes_on {
            self.add_to(union, Kind::Tuple, elements.clone());
        }
        if goes_on {
            let element = self.position(site.spot.inside(Step::Element, values));
            elements.push(element);
            self.resume(element, Task::Element { union, site: site.clone(), elements });
        }
    }
}
