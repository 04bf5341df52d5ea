//! The ranges of integers that a rule takes.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use super::Learner;
use super::hints::Hints;
use crate::ground::scalar::Scalar;
use crate::shape::{Form, Int, Tree};
use crate::uses::generate::entropy::mix;
use crate::uses::generate::grammar::{Check, Kind, RuleId, integer, integer_of, limits};

type Range = (i128, i128);

/// Numbers of every magnitude, of the kinds at which ranges tend to end.
fn landmarks() -> impl Iterator<Item = i128> {
    let powers =
        (2..64).chain([64, 96, 126]).map(|bits| 1 << bits).chain((1..20).map(|it| 10i128.pow(it)));
    let unix_times = [0, 3, 6, 9].map(|digits| 1_750_000_000 * 10i128.pow(digits));
    powers.flat_map(|power| [power - 1, power, -power]).chain(-2..3).chain(unix_times)
}

/// Those of sound and of serial lines.
fn rates() -> impl Iterator<Item = i128> {
    [11_025, 12_000, 14_400].into_iter().flat_map(|it| (0..7).map(move |bits| it << bits))
}

/// What is known of which integers are accepted.
struct Survey<'a> {
    accepts: &'a mut dyn FnMut(i128) -> bool,
    limits: Range,
    verdicts: BTreeMap<i128, bool>,
}

impl Survey<'_> {
    fn test(&mut self, value: i128) -> bool {
        (self.limits.0..=self.limits.1).contains(&value)
            && *self.verdicts.entry(value).or_insert_with(|| (self.accepts)(value))
    }

    fn test_all(&mut self, values: impl IntoIterator<Item = i128>) {
        values.into_iter().for_each(|value| _ = self.test(value));
    }

    fn accepted(&self) -> impl Iterator<Item = i128> {
        self.verdicts.iter().filter(|it| *it.1).map(|it| *it.0)
    }

    /// All between two accepted values is taken to be accepted, and each edge is found by halving.
    fn ranges(&mut self) -> Vec<Range> {
        self.test_all([self.limits.0, self.limits.1]);
        let known = Vec::from_iter(self.verdicts.clone());
        for pair in known.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
            let ((mut low, is_accepted), mut high) = (pair[0], pair[1].0);
            while high.abs_diff(low) > 1 {
                let middle = low.midpoint(high);
                *if self.test(middle) == is_accepted { &mut low } else { &mut high } = middle;
            }
        }
        let known = Vec::from_iter(self.verdicts.clone());
        let runs = known.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1);
        runs.map(|run| (run[0].0, run[run.len() - 1].0)).collect()
    }

    /// The number whose multiples are accepted, and their range, if that explains scattered values.
    fn stride(&mut self) -> Option<(i128, Range)> {
        let accepted = Vec::from_iter(self.accepted());
        let stride = accepted.iter().fold(0, |mut gcd: i128, &value| {
            let mut rest = value;
            while rest != 0 {
                (gcd, rest) = (rest, gcd.wrapping_rem(rest));
            }
            gcd.saturating_abs()
        });
        let (least, most) =
            (*accepted.first()?, *accepted.last().filter(|_| stride > 1 && accepted.len() > 5)?);
        let mut between =
            (1..12).map(|part| (least / 13 * (13 - part) + most / 13 * part) / stride * stride);
        between.all(|value| self.test(value)).then_some((stride, (least, most)))
    }

    /// The bits of a set of flags, if that is what is accepted and there are holes between them.
    fn mask(&mut self) -> Option<i128> {
        let mask: i128 = (0..64).map(|bit| 1 << bit).filter(|&flag| self.test(flag)).sum();
        let has_holes = mask & (mask + 1) != 0 && mask.count_ones() > 2;
        let mut subsets = (0..16).map(|seed| i128::from(mix(seed)) & mask).chain([0, mask]);
        (has_holes && self.accepted().all(|it| it & !mask == 0) && subsets.all(|it| self.test(it)))
            .then_some(mask)
    }

    /// The range of one of Rust's own types, if that is what is accepted.
    fn plain_range(&mut self) -> Option<Range> {
        let all = [8, 16, 32, 64]
            .into_iter()
            .flat_map(|bits| [false, true].map(|it| limits(Int::new(bits, it))));
        [self.limits].into_iter().chain(all).find(|&(least, most)| {
            let inside = [most, least, 1, 2, 7, most / 3, most / 11 * 10, least / 3 + 1];
            inside.into_iter().all(|value| self.test(value))
                && [least.checked_sub(1), most.checked_add(1)]
                    .into_iter()
                    .flatten()
                    .all(|it| !self.test(it))
        })
    }
}

impl Learner<'_> {
    pub(super) fn learn_integer(&mut self, id: RuleId, int: Int) -> bool {
        let (grammar, is_typed) = (&self.grammar, self.grammar[id].node.is_some());
        let limits = if is_typed { limits(int) } else { (i64::MIN.into(), u64::MAX.into()) };
        let tree = |value| integer(int, value).unwrap_or(Tree::Scalar(Scalar::Int(int, 1)));
        let accepts = &mut |value| grammar.accepts(id, &tree(value));
        let mut survey = Survey { accepts, limits, verdicts: BTreeMap::new() };
        let plain = survey.plain_range();
        if plain.is_none() {
            let mut hints = Hints::default();
            for value in [0, 1, 99, -1, limits.1].into_iter().filter(|value| *value >= limits.0) {
                hints.hear(&grammar.hear(id, &tree(value)), &format!("{value}"));
            }
            let around = |it: i128| [it.saturating_sub(1), it, it.saturating_add(1)];
            survey.test_all(hints.numbers.iter().copied().flat_map(around));
            survey.test_all(landmarks().chain(-16..=256).chain((3..=30).map(|it| it * 100)));
            for (enough, further) in [(32, -128..=1024), (1, -32_768..=65_535)] {
                // Behind a buffer a refusal may be one of the kind, which no number mends.
                if survey.accepted().count() < enough && (is_typed || enough > 1) {
                    survey.test_all(further);
                }
            }
            // Last, so that these never end the search early.
            survey.test_all(rates());
            survey.test_all(self.pools.leaves().filter_map(integer_of).flat_map(around));
        }
        survey.test(0);
        let mask = plain.is_none().then(|| survey.mask()).flatten();
        let whole = plain.or(mask.map(|mask| (0, mask)));
        let (stride, range) = whole.map(|range| (1, range)).or_else(|| survey.stride()).unzip();
        let ranges = range.map_or_else(|| survey.ranges(), |range| vec![range]);
        let mut accepted = Vec::from_iter(survey.accepted());
        accepted.sort_by_key(|&value| (value.unsigned_abs(), value < 0));
        let seeds =
            Vec::from_iter(accepted.iter().step_by(accepted.len() / 32 + 1).map(|&it| tree(it)));
        let Some(least) = seeds.first().cloned() else { return false };
        if !is_typed || ranges != [limits] {
            self.grammar[id].ranges = ranges;
        }
        (self.grammar[id].stride, self.grammar[id].mask) =
            (stride.unwrap_or(1), mask.unwrap_or(-1));
        self.set_least(id, least);
        if plain.is_none() && self.fresh_rate(id) < 1.0 {
            (self.grammar[id].seeds, self.grammar[id].check) = (seeds, Check::Loose);
        }
        true
    }

    /// Gives each integer of a checked product the range that it has whatever the other parts are,
    /// such as the days of a year.
    pub(super) fn narrow_parts(&mut self, id: RuleId) {
        for at in 0..self.grammar[id].parts.len().min(16) {
            let part = &self.grammar[self.grammar[id].parts[at]];
            let (&Kind::Leaf(Form::Int(int)), []) = (&part.kind, &part.ranges[..]) else {
                continue;
            };
            if let Some(range) = self.own_range(id, at, int).filter(|&range| range != limits(int)) {
                let mut narrow = part.clone();
                narrow.ranges = vec![range];
                narrow.seeds = Vec::from_iter(integer(int, 0.clamp(range.0, range.1)));
                self.grammar[id].parts[at] = self.grammar.rules.len();
                self.grammar.rules.push(narrow);
            }
        }
    }

    fn own_range(&self, id: RuleId, at: usize, int: Int) -> Option<Range> {
        /// As much as months differ.
        const SLACK: u128 = 3;
        let seeds = &self.grammar[id].seeds;
        let mut hull: Option<Range> = None;
        for seed in seeds.iter().rev().step_by(seeds.len() / 8 + 1) {
            let accepts = &mut |value| {
                integer(int, value)
                    .is_some_and(|part| self.grammar.accepts(id, &seed.with_part(at, part)))
            };
            let mut survey = Survey { accepts, limits: limits(int), verdicts: BTreeMap::new() };
            survey.test(integer_of(&seed.parts()[at])?);
            let ranges = survey.ranges();
            let (least, most) = (ranges.first()?.0, ranges.last()?.1);
            let (low, high) = hull.unwrap_or((least, most));
            if low.abs_diff(least) > SLACK || high.abs_diff(most) > SLACK {
                return None;
            }
            hull = Some((low.min(least), high.max(most)));
        }
        // A range that is narrow in every seed may still follow another part, as a length does. And
        // no seed may have been a leap year.
        let (least, most) = hull.filter(|(least, most)| most.abs_diff(*least) > 2 * SLACK)?;
        Some((least, most.saturating_add(1).min(limits(int).1)))
    }
}
