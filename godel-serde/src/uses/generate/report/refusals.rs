//! Why a rule has no value, or lacks some for a cause that no example mends.

use alloc::collections::{BTreeSet, VecDeque};
use alloc::format;
use alloc::string::{String, ToString};

use super::gap::{SamplingGap, SamplingGapKind};
use super::paths::{join, step};
use crate::ground::assumptions::wording::is_wrong_kind;
use crate::ground::complaints::Mark;
use crate::ground::error::{Error, ErrorKind, Segment};
use crate::learning::trace::own_candidates;
use crate::shape::Tree;
use crate::uses::generate::draw::Drawer;
use crate::uses::generate::entropy::Entropy;
use crate::uses::generate::grammar::{Check, Grammar, Kind, RuleId, START, View};

/// The values that are drawn of a product, to see whether all keep to its shape.
const DRAWS: usize = 200;

const NONE_KNOWN: &str = "no accepted value is known";
const ADVICE: &str =
    "add one with `Codec::with_sample`, or whole values with `Codec::with_examples`";

fn drawer(grammar: &Grammar) -> Drawer<'_> {
    Drawer::new(grammar, Entropy::new(0), u32::MAX, 0)
}

/// The part of a checked product whose shape depends on the parts before it.
pub(super) fn other_shape(grammar: &Grammar, id: RuleId, path: &str) -> Option<SamplingGap> {
    let (rule, mut drawer) = (&grammar[id], drawer(grammar));
    let is_checked = rule.check != Check::None || !rule.is_usable();
    if rule.kind != Kind::Product || !is_checked || !drawer.is_fillable(id) {
        return None;
    }
    let error = (0..DRAWS).find_map(|_| {
        drawer.fuel = 64;
        let refusal = grammar.offer(id, &drawer.fresh(id, 2))?.err();
        refusal.filter(|error| error.kind() == ErrorKind::Mismatch)
    })?;
    Some(SamplingGap {
        path: join(path, &error.path()),
        kind: SamplingGapKind::NeverReached,
        what: "has forms that are never reached",
        cause: "its shape depends on the data, and a message has but one".into(),
        advice: "wrap the type in a `#[serde(untagged)]` enum of one variant, which makes it \
                 self-describing",
    })
}

/// The gap of a rule that has no value; `None` if a part is to blame.
pub(super) fn own_gap(grammar: &Grammar, id: RuleId, path: &str) -> Option<SamplingGap> {
    let rule = &grammar[id];
    let mut flattened = grammar.flattened_enums.iter();
    if let Some(flattened) = flattened.find(|it| it.holder == id && it.variants.is_empty()) {
        let cause = format!(
            "{NONE_KNOWN}: serde lists no variants of the flattened enum `{}`",
            flattened.name
        );
        let advice = "pass `Codec::with_examples` a value of each variant";
        return Some(SamplingGap {
            advice,
            ..SamplingGap::new(path, SamplingGapKind::NeverReached, cause)
        });
    }
    if !rule.parts.is_empty() && !drawer(grammar).is_fillable(id) {
        return None;
    }
    let cause = match refusal(grammar, id) {
        Some(cause) => format!("{NONE_KNOWN}: {cause}"),
        None => NONE_KNOWN.into(),
    };
    Some(SamplingGap::new(path, SamplingGapKind::NeverReached, cause))
}

/// What the type says to the least value that could be right.
fn refusal(grammar: &Grammar, id: RuleId) -> Option<String> {
    let rule = &grammar[id];
    let least = |&part: &RuleId| grammar[part].seeds[0].clone();
    let tree = match &rule.kind {
        &Kind::Leaf(form) => own_candidates(form).into_iter().next()?,
        kind if kind.is_record() => Tree::list(rule.parts.iter().map(least)),
        kind if kind.is_list() => Tree::list([]),
        _ => Some(Tree::any("".into())).filter(|_| rule.node.is_none())?,
    };
    let Some(spot) = rule.spot.as_ref().filter(|spot| spot.frames.is_some()) else {
        return Some(grammar.offer(id, &tree)?.err()?.to_string());
    };
    // An untagged enum's other variants complain too.
    let (hearing, noise) =
        (grammar.hear(id, &tree), grammar.hear_at(spot, View::Value(&Mark::Hole.bytes())));
    let is_noise = |text: &str| noise.texts().any(|it| it == text);
    hearing.texts().min_by_key(|text| (is_noise(text), is_wrong_kind(text))).map(String::from)
}

/// The error for a type that has no known value. It names the outermost place that is to blame.
pub(crate) fn no_value_known(grammar: &Grammar) -> Error {
    let (mut open, mut seen) = (VecDeque::from([(START, String::new())]), BTreeSet::from([START]));
    while let Some((id, path)) = open.pop_front() {
        if let Some(gap) = other_shape(grammar, id, &path) {
            return error(&gap.path, format!("{NONE_KNOWN}: {}; {}", gap.cause, gap.advice));
        }
        if let Some(gap) = own_gap(grammar, id, &path) {
            return error(&gap.path, format!("{}; {ADVICE}", gap.cause));
        }
        for (at, &part) in grammar[id].parts.iter().enumerate() {
            if !grammar[part].is_usable() && seen.insert(part) {
                open.push_back((part, step(grammar, id, at, &path)));
            }
        }
    }
    error("", format!("{NONE_KNOWN}; {ADVICE}"))
}

fn error(path: &str, message: String) -> Error {
    let error = Error::new(ErrorKind::Refused, message);
    if path.is_empty() { error } else { error.inside(Segment::Name(path.to_string().into())) }
}
