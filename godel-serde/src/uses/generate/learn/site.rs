//! A spot inside a self-describing position, with what is heard there whatever the value.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;

use crate::codes::decode::{Call, Listed};
use crate::ground::assumptions::wording::{
    Expects, LEFT_OVER, duplicate_field, is_wrong_kind, known_variants,
};
use crate::ground::complaints::{Complaint, Mark};
use crate::ground::error::Clue;
use crate::ground::value::Value;
use crate::uses::generate::grammar::{Grammar, Hearing, Spot, View};

/// A name that no field, variant or word has.
pub(super) const UNHEARD_OF: &str = "\u{1}?";

#[derive(Clone)]
pub(super) struct Site {
    pub spot: Spot,
    /// The complaints of the types around it, such as an outer enum's other variants.
    noise: Vec<Complaint>,
    /// What each type that was tried here expects.
    pub expects: Vec<Expects>,
    /// What was asked here last, unless a buffer stood between.
    pub call: Option<Call>,
}

impl Site {
    pub fn new(grammar: &Grammar, spot: Spot) -> Self {
        let hear = |hole: Value| grammar.hear_at(&spot, View::Value(&hole));
        let mut hearing = hear(Mark::Hole.bytes());
        // Identifiers take byte strings.
        if !hearing.has(Mark::Hole) {
            hearing =
                Some(hear(Mark::Hole.float())).filter(|it| it.has(Mark::Hole)).unwrap_or(hearing);
        }
        let call = hearing.calls.last().map(|(call, _)| *call);
        let (own, noise): (Vec<_>, _) =
            hearing.complaints.into_iter().partition(|it| it.mark == Some(Mark::Hole));
        let expects = own.iter().map(|complaint| Expects::of(&complaint.text)).collect();
        Self { spot, noise, expects, call }
    }

    pub fn ask(&self, grammar: &Grammar, value: &Value) -> Hearing {
        self.hear(grammar, View::Value(value))
    }

    /// Offers a map, with keys and values in turn.
    pub fn ask_entries(&self, grammar: &Grammar, pieces: &[&[Value]]) -> Hearing {
        self.hear(grammar, View::Entries(&pieces.concat()))
    }

    fn hear(&self, grammar: &Grammar, candidate: View<'_>) -> Hearing {
        let mut hearing = grammar.hear_at(&self.spot, candidate);
        for noise in &self.noise {
            if let Some(at) = hearing.complaints.iter().position(|heard| heard == noise) {
                hearing.complaints.remove(at);
            }
        }
        hearing
    }

    /// Whether all the types that were tried here expect one of these.
    pub fn expects_only(&self, kinds: &[Expects]) -> bool {
        !self.expects.is_empty() && self.expects.iter().all(|it| kinds.contains(it))
    }

    pub fn listed_fields(&self) -> Option<&'static [&'static str]> {
        if let Some(Call::Struct(_, Listed(fields))) = self.call { Some(fields) } else { None }
    }

    /// The variants that an unknown name brings to light.
    pub fn variants(&self, hearing: &Hearing) -> Vec<String> {
        let mut names = Vec::new();
        if let Some(Call::Enum(_, Listed(listed))) = self.call {
            names.extend(listed);
        }
        for complaint in &hearing.complaints {
            match complaint.clue {
                Some(Clue::Variants(listed)) => names.extend(listed),
                _ => names.extend(known_variants(&complaint.text)),
            }
        }
        let mut seen = BTreeSet::new();
        names.into_iter().filter(|&name| seen.insert(name)).map(String::from).collect()
    }
}

impl Hearing {
    /// Whether another value of the same kind might do.
    pub(super) fn is_hopeful(&self) -> bool {
        self.is_accepted || self.complaints.is_empty() || !self.texts().all(is_wrong_kind)
    }

    pub(super) fn sounds_like(&self, other: &Self) -> bool {
        self.is_accepted == other.is_accepted && self.complaints == other.complaints
    }

    /// What is said of the candidate itself, each thing once.
    pub(super) fn gist(&self) -> BTreeSet<&str> {
        let is_own = |it: &&Complaint| {
            let is_sign = duplicate_field(&it.text).is_some() || it.text.ends_with(LEFT_OVER);
            it.mark.is_none_or(|mark| mark == Mark::Hole) && !is_sign
        };
        self.complaints.iter().filter(is_own).map(|it| &*it.text).collect()
    }
}
