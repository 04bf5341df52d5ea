//! Counting a rule's values of each size, and finding the one at an index.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use godel_format::wire::{scalar_at, scalar_rank, unzigzag};

use crate::ground::scalar::Scalar;
use crate::ground::stack::with_room;
use crate::shape::{Form, Int, Tree};
use crate::uses::generate::grammar::{Check, Grammar, Kind, Rule, RuleId, integer, limits};

const SCALARS: u128 = 0x11_0000 - 0x800;

/// Floats are the halves from minus this to this.
const HALVES: u128 = 1 << 24;

/// The element of a record, a list or a string.
#[derive(Clone, Copy)]
enum Element {
    Rule(RuleId),
    Char,
    Byte,
}

/// How a record, a list or a string goes on after some parts.
struct Sequel {
    may_end: bool,
    /// The next part, what it adds to the size beside its own, and the state after it.
    next: Option<(Element, u32, usize)>,
}

/// The ranks of a size are those with that many bits.
fn ranks(total: u128, size: u32) -> core::ops::Range<u128> {
    let end = |bits: u32| 1u128.checked_shl(bits).map_or(total, |end| end.min(total));
    size.checked_sub(1).map_or(0, end)..end(size)
}

fn bits(total: u128) -> u32 {
    128 - total.saturating_sub(1).leading_zeros()
}

/// The ranges of an integer, those nearest to zero first.
fn ranges(rule: &Rule, int: Int) -> Vec<(i128, i128)> {
    let mut ranges =
        if rule.ranges.is_empty() { Vec::from([limits(int)]) } else { rule.ranges.clone() };
    ranges.sort_by_key(|&(least, most)| 0.clamp(least, most).unsigned_abs());
    ranges
}

fn span(&(least, most): &(i128, i128)) -> u128 {
    most.abs_diff(least).saturating_add(1)
}

/// Outward from the value nearest to zero, to both sides in turn.
fn integer_at(ranges: &[(i128, i128)], mut rank: u128) -> Option<i128> {
    let &(least, most) = ranges
        .iter()
        .find(|range| rank.checked_sub(span(range)).map(|rest| rank = rest).is_none())?;
    let origin = 0.clamp(least, most);
    let (below, above) = (origin.abs_diff(least), origin.abs_diff(most));
    match below.min(above) {
        both if rank / 2 < both || rank == 2 * both => origin.checked_sub(unzigzag(rank)),
        both if above > below => origin.checked_add_unsigned(rank - both),
        both => origin.checked_sub_unsigned(rank - both),
    }
}

fn char_at(rank: u128) -> char {
    scalar_at(((rank + u128::from(scalar_rank('a'))) % SCALARS) as u32)
}

/// How many values a rule has that are not made of parts: its scalars, or else its seeds.
fn ranked(rule: &Rule) -> (u128, bool) {
    match (&rule.kind, rule.check) {
        _ if !rule.is_usable() => (0, false),
        (&Kind::Leaf(Form::Int(int)), _) => {
            (ranges(rule, int).iter().map(span).fold(0, u128::saturating_add), false)
        }
        (Kind::Leaf(_), Check::Strict | Check::Closed) => (rule.seeds.len() as u128, false),
        (Kind::Leaf(Form::Unit) | Kind::Const(_) | Kind::Absent, _) => (1, false),
        (Kind::Leaf(Form::Bool), _) => (2, false),
        (Kind::Leaf(Form::F32 | Form::F64), _) => (HALVES, false),
        (Kind::Leaf(Form::Char), _) => (SCALARS, false),
        // Its parts alone may take long to come to a value that it accepts.
        (_, Check::Strict | Check::Closed) => (rule.seeds.len() as u128, true),
        _ => (0, true),
    }
}

fn ranked_value(rule: &Rule, rank: u128) -> Tree {
    let half = || -unzigzag(rank) as f64 / 2.0;
    Tree::Scalar(match (&rule.kind, rule.check) {
        (&Kind::Leaf(Form::Int(int)), _) => {
            let value = integer_at(&ranges(rule, int), rank).and_then(|value| integer(int, value));
            return value.unwrap_or_else(|| rule.seeds[0].clone());
        }
        (_, Check::Strict | Check::Closed) => return rule.seeds[rank as usize].clone(),
        (Kind::Leaf(Form::Bool), _) => Scalar::Bool(rank == 1),
        (Kind::Leaf(Form::F32), _) => Scalar::F32((half() as f32).to_bits()),
        (Kind::Leaf(Form::F64), _) => Scalar::F64(half().to_bits()),
        (Kind::Leaf(Form::Char), _) => Scalar::Char(char_at(rank)),
        _ => Scalar::Unit,
    })
}

/// The seeds of a rule that also has parts are larger than what its parts soon give.
const SEEDS_FROM: u32 = 8;

fn ranks_of(rule: &Rule, size: u32) -> core::ops::Range<u128> {
    match ranked(rule) {
        (total, false) => ranks(total, size),
        (total, true) => size.checked_sub(SEEDS_FROM).map_or(0..0, |size| ranks(total, size)),
    }
}

fn sequel(rule: &Rule, state: usize) -> Sequel {
    if rule.kind.is_record() {
        let next = rule.parts.get(state).map(|&part| (Element::Rule(part), 0, state + 1));
        return Sequel { may_end: next.is_none(), next };
    }
    let arity = rule.parts.len().max(1);
    let element = match rule.kind {
        Kind::Leaf(Form::Text) => Element::Char,
        Kind::Leaf(_) => Element::Byte,
        _ => Element::Rule(rule.parts[state % arity]),
    };
    let (least, most) = rule.ranges.first().copied().unwrap_or((0, i128::MAX));
    let (least, most) =
        (least as usize * arity, usize::try_from(most).ok().map(|most| most * arity));
    let may_end = state >= least && state.is_multiple_of(arity);
    let after = if most.is_none() && state + 1 == least + arity { least } else { state + 1 };
    Sequel { may_end, next: (Some(state) != most).then_some((element, may_end.into(), after)) }
}

/// Only the least variant is free, and not even that if it recurses.
fn variant_size(grammar: &Grammar, rule: &Rule, variant: usize) -> u32 {
    let is_least = matches!(rule.seeds.first(), Some(&Tree::Variant(least, _)) if least == variant);
    let is_free = is_least && !(rule.is_recursive && grammar[rule.parts[variant]].is_recursive);
    (!is_free).into()
}

/// Counts saturate. No iterator gets that far.
#[derive(Clone, Default)]
pub(super) struct Census {
    /// By rule, state and size.
    counts: BTreeMap<(RuleId, usize, u32), u128>,
    greatest: BTreeMap<RuleId, Option<u32>>,
}

impl Census {
    pub fn count(&mut self, grammar: &Grammar, id: RuleId, size: u32) -> u128 {
        let own = ranks_of(&grammar[id], size);
        let of_parts =
            if ranked(&grammar[id]).1 { self.count_from(grammar, id, 0, size) } else { 0 };
        of_parts.saturating_add(own.end - own.start)
    }

    fn count_of(&mut self, grammar: &Grammar, element: Element, size: u32) -> u128 {
        let ranks = match element {
            Element::Rule(id) => return self.count(grammar, id, size),
            Element::Char => ranks(SCALARS, size),
            Element::Byte => ranks(256, size),
        };
        ranks.end - ranks.start
    }

    /// For each size of the next part, how many values it has, and how many the rest has.
    fn splits(
        &mut self,
        grammar: &Grammar,
        id: RuleId,
        state: usize,
        size: u32,
    ) -> Vec<(u32, u128, u128)> {
        let Some((element, toll, after)) = sequel(&grammar[id], state).next else {
            return Vec::new();
        };
        let Some(left) = size.checked_sub(toll) else { return Vec::new() };
        let mut split = |own| match self.count_of(grammar, element, own) {
            0 => None,
            count => Some((own, count, self.count_from(grammar, id, after, left - own))),
        };
        (0..=left).filter_map(&mut split).collect()
    }

    fn count_of_variant(
        &mut self,
        grammar: &Grammar,
        id: RuleId,
        variant: usize,
        size: u32,
    ) -> u128 {
        let left = size.checked_sub(variant_size(grammar, &grammar[id], variant));
        left.map_or(0, |left| self.count(grammar, grammar[id].parts[variant], left))
    }

    fn count_from(&mut self, grammar: &Grammar, id: RuleId, state: usize, size: u32) -> u128 {
        if let Some(&count) = self.counts.get(&(id, state, size)) {
            return count;
        }
        let count = with_room(|| match grammar[id].kind.is_choice() {
            true => (0..grammar[id].parts.len())
                .map(|variant| self.count_of_variant(grammar, id, variant, size))
                .fold(0, u128::saturating_add),
            false => (self.splits(grammar, id, state, size).iter())
                .map(|&(_, own, rest)| own.saturating_mul(rest))
                .fold(
                    (size == 0 && sequel(&grammar[id], state).may_end).into(),
                    u128::saturating_add,
                ),
        });
        self.counts.insert((id, state, size), count);
        count
    }

    /// `index` is below the [`count`](Self::count).
    pub fn value(&mut self, grammar: &Grammar, id: RuleId, size: u32, mut index: u128) -> Tree {
        let (rule, own) = (&grammar[id], ranks_of(&grammar[id], size));
        let mut passes = |count: u128| index.checked_sub(count).map(|rest| index = rest).is_some();
        if !passes(own.end - own.start) {
            return ranked_value(rule, own.start + index);
        }
        if rule.kind.is_choice() {
            let variants = 0..rule.parts.len();
            let variant = variants
                .take_while(|&it| passes(self.count_of_variant(grammar, id, it, size)))
                .count();
            let left = size - variant_size(grammar, rule, variant);
            return Tree::variant(
                variant,
                with_room(|| self.value(grammar, rule.parts[variant], left, index)),
            );
        }
        self.sequence(grammar, id, size, index)
    }

    fn sequence(&mut self, grammar: &Grammar, id: RuleId, mut size: u32, mut index: u128) -> Tree {
        let (mut parts, mut ranks_so_far, mut state) = (Vec::new(), Vec::new(), 0);
        while let Sequel { may_end, next: Some((element, toll, after)) } =
            sequel(&grammar[id], state)
            && !(may_end && size == 0)
        {
            let mut passes =
                |count: u128| index.checked_sub(count).map(|rest| index = rest).is_some();
            let splits = self.splits(grammar, id, state, size);
            // Earlier parts grow first.
            let split =
                splits.into_iter().rev().find(|&(_, own, rest)| !passes(own.saturating_mul(rest)));
            let Some((own, count, _)) = split else { break };
            match element {
                Element::Rule(part) => parts.push(self.value(grammar, part, own, index % count)),
                _ => ranks_so_far.push(ranks(u128::MAX, own).start + index % count),
            }
            (index, size, state) = (index / count, size - toll - own, after);
        }
        match grammar[id].kind {
            Kind::Leaf(Form::Text) => {
                Tree::Text(String::from_iter(ranks_so_far.into_iter().map(char_at)).into())
            }
            Kind::Leaf(_) => Tree::Bytes(ranks_so_far.into_iter().map(|rank| rank as u8).collect()),
            _ => Tree::list(parts),
        }
    }

    /// A size that no value passes; `None` if they grow without end.
    pub fn greatest_size(&mut self, grammar: &Grammar, id: RuleId) -> Option<u32> {
        let (rule, (total, has_parts)) = (&grammar[id], ranked(&grammar[id]));
        if !has_parts {
            return Some(bits(total));
        }
        // While it is being worked out it has no end, which is right if it is met again.
        if let Some(&known) = self.greatest.get(&id) {
            return known;
        }
        self.greatest.insert(id, None);
        let mut parts = rule.parts.iter().map(|&part| self.greatest_size(grammar, part));
        let greatest = match &rule.kind {
            kind if kind.is_choice() => {
                parts.try_fold(0, |most, part| Some(part?.checked_add(1)?.max(most)))
            }
            kind if kind.is_record() => parts.try_fold(0, |sum, part| part?.checked_add(sum)),
            _ if rule.parts.iter().any(|&part| !grammar[part].is_usable()) => Some(0),
            kind => {
                let most = rule.ranges.first().and_then(|range| u32::try_from(range.1).ok());
                let each = parts.try_fold(1 + 8 * u32::from(!kind.is_list()), |sum, part| {
                    part?.checked_add(sum)
                });
                most.zip(each).and_then(|(most, each)| most.checked_mul(each))
            }
        };
        let greatest =
            greatest.map(|size| if total > 0 { size.max(SEEDS_FROM + bits(total)) } else { size });
        self.greatest.insert(id, greatest);
        greatest
    }
}
