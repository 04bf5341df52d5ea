//! Whether the leaves that a census has gone through are all that the type takes.

use alloc::format;
use alloc::string::String;

use crate::shape::{Form, Int};
use crate::uses::generate::grammar::{Check, Grammar, Kind, RuleId, START, integer, limits};
use crate::uses::generate::report::places;

/// Each value of an integer this narrow is tried.
const WIDEST_TRIED: u8 = 16;

/// The first leaf that may take more, and what to do about it.
pub(super) fn doubt(grammar: &Grammar) -> Option<String> {
    let (_, path) = places(grammar, START).into_iter().find(|&(id, _)| !is_known(grammar, id))?;
    let place = if path.is_empty() { "the value".into() } else { format!("`{path}`") };
    Some(format!(
        "{place} is checked, and no search can try all that it may take; pass any that are missing \
         to `Codec::with_examples`"
    ))
}

fn is_known(grammar: &Grammar, id: RuleId) -> bool {
    let rule = &grammar[id];
    match rule.kind {
        Kind::Leaf(Form::Unit | Form::Bool) => true,
        Kind::Leaf(Form::Int(int)) if !rule.ranges.is_empty() => {
            let is_plain =
                |bits| [false, true].iter().any(|&it| rule.ranges == [limits(Int::new(bits, it))]);
            let is_counted =
                |value| rule.ranges.iter().any(|&(least, most)| (least..=most).contains(&value));
            let is_refused = |value| integer(int, value).is_none_or(|it| !grammar.accepts(id, &it));
            [8, 16, 32, 64].into_iter().any(is_plain)
                || (int.bits <= WIDEST_TRIED
                    && (limits(int).0..=limits(int).1).all(|it| is_counted(it) || is_refused(it)))
        }
        Kind::Leaf(Form::F32 | Form::F64) => false,
        Kind::Leaf(_) => matches!(rule.check, Check::None | Check::Loose),
        _ => true,
    }
}
