//! Finding the values that a leaf takes, among likely ones and those that its refusals suggest.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::Learner;
use super::hints::Hints;
use super::templates::{TEMPLATES, codes, runs};
use super::words::{common_words, spellings};
use crate::ground::scalar::Scalar;
use crate::shape::{Form, Tree};
use crate::uses::generate::entropy::Entropy;
use crate::uses::generate::grammar::{Check, RuleId, bulk};

/// Every length up to this is tried, if nothing else is accepted.
const LONGEST_SCAN: usize = 132;

/// The most candidates that are kept as seeds.
const MOST_KEPT: usize = 24;

/// A leaf that takes as many codes of one length as this has an alphabet, and no list.
const MOST_CODES: usize = 600;
const LONGEST_CODE: usize = 3;

fn text(text: impl Into<String>) -> Tree {
    Tree::Text(text.into().into())
}

fn float(form: Form, value: f64) -> Tree {
    Tree::Scalar(match form {
        Form::F32 => Scalar::F32((value as f32).to_bits()),
        _ => Scalar::F64(value.to_bits()),
    })
}

fn byte_strings(len: usize) -> [Tree; 3] {
    let mut entropy = Entropy::new(len as u64);
    let noise = (0..len).map(|_| entropy.word() as u8).collect();
    [vec![0; len], vec![b'a'; len], noise].map(|bytes| Tree::Bytes(bytes.into()))
}

/// A leaf that takes all of these is taken to check nothing. The least comes first.
fn trials(form: Form) -> Vec<Tree> {
    match form {
        Form::Bool => [false, true].map(|it| Tree::Scalar(Scalar::Bool(it))).into(),
        Form::F32 | Form::F64 => [0.0, 0.3, -7.0, 3e30, -3e30].map(|it| float(form, it)).into(),
        Form::Char => {
            ['\0', 'a', 'Z', '7', ' ', '🦀'].map(|it| Tree::Scalar(Scalar::Char(it))).into()
        }
        Form::Text => vec![text(""), text("a"), text(" \0\n\"é🦀/%"), text("Z9".repeat(150))],
        _ => [0, 1, 300].into_iter().flat_map(byte_strings).collect(),
    }
}

fn likely(form: Form) -> Vec<Tree> {
    match form {
        Form::F32 | Form::F64 => {
            let ladder = [0.001, 0.5, 1.0, 2.0, 10.0, 90.0, 100.0, 180.0, 360.0, 1e3, 1e6, 1e9];
            ladder.into_iter().flat_map(|it| [it, -it]).map(|it| float(form, it)).collect()
        }
        Form::Char => {
            (' '..='~').chain(['é', '語']).map(|it| Tree::Scalar(Scalar::Char(it))).collect()
        }
        Form::Text => TEMPLATES.iter().map(|&template| Tree::Text(template.into())).collect(),
        _ => Vec::new(),
    }
}

fn of_lengths(form: Form, lengths: impl Iterator<Item = usize>) -> Vec<Tree> {
    match form {
        Form::Text => lengths.flat_map(runs).map(text).collect(),
        Form::Bytes => lengths.flat_map(byte_strings).collect(),
        _ => Vec::new(),
    }
}

fn suggested(form: Form, hints: &Hints) -> Vec<Tree> {
    let mut trees = of_lengths(form, hints.lengths());
    match form {
        Form::Text => trees.extend(hints.texts().into_iter().map(text)),
        Form::Bytes => {
            trees.extend(hints.texts().into_iter().map(|it| Tree::Bytes(it.into_bytes().into())))
        }
        Form::F32 | Form::F64 => {
            let mut named = Vec::from_iter(hints.numbers.iter().map(|&it| it as f64));
            named.extend(&hints.fractions);
            let between = named.windows(2).map(|pair| pair[0].midpoint(pair[1]));
            trees.extend(named.iter().copied().chain(between).map(|it| float(form, it)));
        }
        _ => {}
    }
    trees
}

fn is_of(form: Form, tree: &Tree) -> bool {
    match tree {
        Tree::Scalar(scalar) => scalar.form() == form,
        _ => matches!((form, tree), (Form::Text, Tree::Text(_)) | (Form::Bytes, Tree::Bytes(_))),
    }
}

impl Learner<'_> {
    /// Returns whether it has a value.
    pub(super) fn learn_leaf(&mut self, id: RuleId, form: Form) -> bool {
        if let Form::Int(int) = form {
            return self.learn_integer(id, int);
        }
        let trials = trials(form);
        if trials.iter().all(|tree| self.grammar.accepts(id, tree)) {
            return self.set_least(id, trials[0].clone());
        }
        let (mut hints, mut found) = (Hints::default(), Vec::new());
        let mut sift = |trees: Vec<Tree>, hints: &mut Hints| {
            for tree in trees {
                let hearing = self.grammar.hear(id, &tree);
                // Later refusals mostly echo what they were given.
                if !hearing.is_accepted && hints.words.len() < 96 {
                    hints.hear(&hearing, if let Tree::Text(text) = &tree { text } else { "" });
                }
                found.extend((hearing.is_accepted && !found.contains(&tree)).then_some(tree));
            }
            found.len()
        };
        sift(trials, &mut hints);
        sift(suggested(form, &hints), &mut hints);
        sift(likely(form), &mut hints);
        if sift(Vec::new(), &mut hints) < 3 || form == Form::Bytes {
            sift(suggested(form, &hints), &mut hints);
            sift(of_lengths(form, 1..=LONGEST_SCAN), &mut Hints::default());
            sift(codes().filter(|_| form == Form::Text).map(text).collect(), &mut Hints::default());
        }
        found.sort_by_key(bulk);
        if let (Some(Tree::Bytes(least)), Some(Tree::Bytes(most))) = (found.first(), found.last()) {
            let most = if most.len() < 300 { most.len() as i128 } else { i128::MAX };
            self.grammar[id].ranges = vec![(least.len() as i128, most)];
        }
        // A list of names is worth keeping whole.
        let named = Vec::from_iter(hints.quotations.iter().chain(&hints.words).map(text));
        let (step, mut count) = (found.len() / MOST_KEPT + 1, 0);
        found.retain(|tree| (count % step == 0 || named.contains(tree), count += 1).0);
        if form == Form::Text {
            let listed = [self.listed_words(id, &found), self.listed_codes(id, &found)].concat();
            listed.into_iter().for_each(|it| found.extend((!found.contains(&it)).then_some(it)));
            self.grammar[id].forms = self.lenient_forms(id, &found);
        }
        self.keep_leaves(id, form, found)
    }

    /// The common words that a leaf takes, if it takes some words and not others.
    fn listed_words(&self, id: RuleId, found: &[Tree]) -> Vec<Tree> {
        let accepts = |tree: &Tree| self.grammar.accepts(id, tree);
        let is_word =
            |it: &Tree| matches!(it, Tree::Text(it) if it.chars().all(char::is_alphabetic));
        let takes_any =
            ["qz", "qzx", "qzxjv", "qzxjvqzx", "QZX", "QZXJV"].map(text).iter().any(accepts);
        if takes_any || !(found.is_empty() || found.iter().any(is_word)) {
            return Vec::new();
        }
        let spelt = |[plain, _, pascal, _, _, capitals, _]: [String; 7]| {
            [plain, pascal, capitals].map(text).into_iter().find(accepts)
        };
        common_words().map(spellings).filter_map(spelt).collect()
    }

    /// The accepted strings of several numbers that may be followed by anything.
    fn lenient_forms(&self, id: RuleId, found: &[Tree]) -> Vec<Tree> {
        let is_lenient = |tree: &&Tree| {
            let Tree::Text(form) = tree else { return false };
            form.split(|it: char| !it.is_ascii_digit()).filter(|run| !run.is_empty()).count() > 2
                && self.grammar.accepts(id, &text([form, "\u{1}?"].concat()))
        };
        found.iter().filter(is_lenient).cloned().collect()
    }

    /// All the codes of a few letters that a leaf takes, if it has a list of them, as of countries.
    fn listed_codes(&self, id: RuleId, found: &[Tree]) -> Vec<Tree> {
        let mut codes = Vec::new();
        if found.iter().any(|it| bulk(it) > 1 + LONGEST_CODE) {
            return codes;
        }
        for len in 2..=LONGEST_CODE {
            if len > 2 && !found.iter().any(|it| bulk(it) == 1 + len) {
                break;
            }
            let accepted = |first: u8| {
                let letter =
                    move |number: u32, at| char::from(first + (number / 26u32.pow(at) % 26) as u8);
                let code = move |number| {
                    text(String::from_iter((0..len as u32).rev().map(|at| letter(number, at))))
                };
                let all = (0..26u32.pow(len as u32)).map(code);
                let listed =
                    Vec::from_iter(all.filter(|it| self.grammar.accepts(id, it)).take(MOST_CODES));
                Some(listed).filter(|it| (1..MOST_CODES).contains(&it.len()))
            };
            codes.extend(accepted(b'A').or_else(|| accepted(b'a')).unwrap_or_default());
        }
        codes
    }

    /// Adds the user's values that the leaf takes, and searches outward from all.
    fn keep_leaves(&mut self, id: RuleId, form: Form, mut found: Vec<Tree>) -> bool {
        let is_taken = |tree: &&Tree| is_of(form, tree) && self.grammar.accepts(id, tree);
        found.extend(self.pools.example_leaves.iter().filter(is_taken).take(MOST_KEPT).cloned());
        let samples = Vec::from_iter(self.pools.sample_leaves.iter().filter(is_taken).cloned());
        if found.is_empty() && samples.is_empty() {
            let starts = [trials(form), likely(form)].concat();
            found.extend(self.hunt(id, starts));
        }
        // A sample alone is a value to fall back on, and is not varied.
        let is_closed = found.is_empty() || form == Form::Bool;
        found.extend(samples);
        let Some(least) = found.first().cloned() else { return false };
        self.set_least(id, least);
        (self.grammar[id].seeds, self.grammar[id].check) = (found, Check::Closed);
        if !is_closed {
            self.grow(id);
        }
        true
    }
}
