//! The gaps that `Debug` alone shows: optional fields around a `flatten` whose names on the wire were
//! not guessed, so that they always have their defaults.

use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::string::String;
use alloc::vec::Vec;

use super::gap::{SamplingGap, SamplingGapKind, UNNAMED};
use super::paths::join;
use crate::ground::limits::Bounds;
use crate::ground::value::Value;
use crate::uses::generate::draw::Drawer;
use crate::uses::generate::entropy::Entropy;
use crate::uses::generate::grammar::{Grammar, Kind, START};
use crate::uses::generate::witness::Show;

const DRAWS: usize = 300;

/// How often a field must have been the same before it counts as never varying.
const CHANCES: usize = 24;

/// What the drawn values had in one field.
struct Tally<'a> {
    path: String,
    count: usize,
    /// `None` once it has varied.
    constant: Option<&'a str>,
}

/// The same for all of `rename_all`'s spellings.
fn letters(name: &str) -> String {
    name.trim_start_matches("r#")
        .chars()
        .filter(|it| it.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// The keys that are known of each struct whose optional fields were guessed.
fn known_keys(grammar: &Grammar) -> BTreeMap<&str, BTreeSet<String>> {
    let mut known = BTreeMap::<_, BTreeSet<_>>::new();
    for (name, union) in &grammar.guessed_structs {
        let own = known.entry(name.as_str()).or_default();
        for &alternative in &grammar[*union].parts {
            let Kind::Struct(keys) = &grammar[alternative].kind else { continue };
            own.extend(keys.iter().filter_map(|key| match key {
                Value::String(key) => Some(letters(key)),
                _ => None,
            }));
        }
    }
    known
}

pub(super) fn gaps(grammar: &Grammar, show: Show) -> Vec<SamplingGap> {
    let known = known_keys(grammar);
    if known.is_empty() || !grammar[START].is_usable() {
        return Vec::new();
    }
    let mut drawer = Drawer::new(grammar, Entropy::new(0), Bounds::DEFAULT.depth, 0);
    let texts = Vec::from_iter((0..DRAWS).filter_map(|_| {
        drawer.fuel = 2048;
        show(grammar, &grammar.spell(START, &drawer.draw(START, 4)))
    }));
    let mut tallies = BTreeMap::new();
    // Each with the keys of the struct that it is flattened into, if it is.
    let mut open =
        VecDeque::from_iter(texts.iter().map(|text| (text.as_str(), String::new(), None)));
    while let Some((text, path, outer)) = open.pop_front() {
        let Some((name, bracket, parts)) = split(text) else { continue };
        if bracket != '{' || name.is_empty() {
            let (path, outer) =
                if bracket == '(' { (path, outer) } else { (join(&path, "[]"), None) };
            open.extend(parts.into_iter().map(|part| (part, path.clone(), outer)));
            continue;
        }
        let keys = known.get(name).or(outer);
        for field in parts.chunks_exact(2) {
            let (label, text, path) = (field[0], field[1], join(&path, field[0]));
            let keys = keys.filter(|keys| !keys.contains(&letters(label)));
            // A struct is judged by its fields.
            let is_struct = matches!(split(text), Some((name, '{', _)) if !name.is_empty());
            if keys.is_some() && text != "()" && !text.starts_with("PhantomData") {
                let first = || Tally { path: path.clone(), count: 0, constant: Some(text) };
                let tally = tallies.entry((name, label)).or_insert_with(first);
                (tally.count, tally.constant) =
                    (tally.count + 1, tally.constant.filter(|&it| it == text && !is_struct));
            }
            open.push_back((text, path, keys));
        }
    }
    let gap = |tally: Tally<'_>| {
        let kind = match tally.constant.filter(|_| tally.count >= CHANCES)? {
            "None" => SamplingGapKind::NeverReached,
            _ => SamplingGapKind::NeverVaries,
        };
        Some(SamplingGap::new(&tally.path, kind, UNNAMED))
    };
    tallies.into_values().filter_map(gap).collect()
}

/// What stands before a text's first bracket, that bracket, and the labels and values inside it.
fn split(text: &str) -> Option<(&str, char, Vec<&str>)> {
    let first = text.find(['(', '[', '{', '"', '\''])?;
    let bracket = text[first..].chars().next().filter(|it| "([{".contains(*it))?;
    let (mut parts, mut start, mut depth, mut quote) = (Vec::new(), first + 1, 0usize, None);
    let mut rest = text.char_indices().skip_while(|&(at, _)| at <= first).peekable();
    while let Some((at, letter)) = rest.next() {
        match (quote, letter) {
            (Some(_), '\\') => _ = rest.next(),
            (Some(open), _) => quote = quote.filter(|_| letter != open),
            (_, '"' | '\'') => quote = Some(letter),
            (_, '(' | '[' | '{') => depth += 1,
            (_, ')' | ']' | '}') if depth > 0 => depth -= 1,
            (_, ')' | ']' | '}') => {
                parts.push(text[start..at].trim());
                return Some((text[..first].trim(), bracket, parts));
            }
            (_, ',' | ':') if depth == 0 && matches!(rest.peek(), Some((_, ' '))) => {
                parts.push(text[start..at].trim());
                start = at + 1;
            }
            _ => {}
        }
    }
    None
}
