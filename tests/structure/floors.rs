//! No folder of `godel-serde/src` uses one above it, and no two modules of a folder use each other.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Lowest first.
const FLOORS: [&str; 7] = ["ground", "shape", "codes", "door", "learning", "entry", "uses"];

/// Each file's path below `src`, and its text.
type Sources = BTreeMap<String, String>;

fn read(folder: &Path, prefix: &str, sources: &mut Sources) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = format!("{prefix}{}", path.file_name().unwrap().to_str().unwrap());
        if path.is_dir() {
            read(&path, &format!("{name}/"), sources);
        } else if !name.ends_with("/tests.rs") {
            sources.insert(name, fs::read_to_string(path).unwrap());
        }
    }
}

fn sources() -> Sources {
    let mut sources = Sources::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("godel-serde/src"), "", &mut sources);
    sources
}

/// The paths that a use tree or a path at the start of `text` spells, and the text after it.
fn expand<'t>(mut text: &'t str, mut path: Vec<&'t str>, found: &mut Vec<Vec<&'t str>>) -> &'t str {
    loop {
        text = text.trim_start();
        if let Some(mut rest) = text.strip_prefix('{') {
            loop {
                rest = expand(rest, path.clone(), found);
                let end = rest.find([',', '}']).unwrap();
                if rest[end..].starts_with('}') {
                    return &rest[end + 1..];
                }
                rest = &rest[end + 1..];
            }
        }
        let end = text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len());
        match &text[..end] {
            "" => return text,
            "super" => _ = path.pop(),
            name => path.push(name),
        }
        let Some(rest) = text[end..].strip_prefix("::") else {
            found.push(path);
            return &text[end..];
        };
        text = rest;
    }
}

/// The paths within the crate that a file's code mentions.
fn mentions<'t>(module: &[&'t str], text: &'t str, code: &str) -> Vec<Vec<&'t str>> {
    let mut found = Vec::new();
    for (at, start) in code.match_indices("crate::").chain(code.match_indices("super::")) {
        if !code[..at].ends_with("::") {
            let base = if start == "crate::" { &[] } else { &module[..module.len() - 1] };
            expand(&text[at + start.len()..], base.to_vec(), &mut found);
        }
    }
    found
}

/// The text up to its tests, with blanks in place of comments.
fn code_of(text: &str) -> String {
    let text = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = text.split_inclusive('\n');
    let blank = |line: &str| line.trim_start().starts_with("//").then(|| " ".repeat(line.len()));
    lines.map(|line| blank(line).unwrap_or(line.into())).collect()
}

fn faults(sources: &Sources) -> Vec<String> {
    // What is named at the crate's root lives where `lib.rs` takes it from.
    let root = mentions(&["lib"], &sources["lib.rs"], &code_of(&sources["lib.rs"]));
    let (mut faults, mut uses) = (Vec::new(), BTreeSet::new());
    for (file, text) in sources.iter().filter(|(file, _)| *file != "lib.rs") {
        let module: Vec<_> =
            file.trim_end_matches(".rs").trim_end_matches("/mod").split('/').collect();
        let floor = |path: &[&str]| FLOORS.iter().position(|floor| path.first() == Some(floor));
        if floor(&module).is_none() {
            faults.push(format!("{file} is on no floor"));
        }
        for path in mentions(&module, text, &code_of(text)) {
            let exported =
                root.iter().find(|export| floor(&path).is_none() && export.last() == path.first());
            let path = exported.unwrap_or(&path);
            if floor(path) > floor(&module) {
                faults.push(format!("{file} uses {}, which is above it", path.join("::")));
            }
            let shared = module.iter().zip(path).take_while(|(a, b)| a == b).count();
            let folder = |path: &[&str]| {
                let folder = format!("{}/", path.get(..=shared)?.join("/"));
                sources.keys().any(|file| file.starts_with(&folder)).then_some(folder)
            };
            uses.extend(folder(&module).zip(folder(path)));
        }
    }
    // What is left when folders that use no others are taken away is a circle.
    loop {
        let (users, count): (BTreeSet<_>, _) =
            (uses.iter().map(|it| it.0.clone()).collect(), uses.len());
        uses.retain(|(_, used)| users.contains(used));
        if uses.len() == count {
            break;
        }
    }
    faults.extend(
        uses.iter().map(|(user, used)| format!("{user} uses {used} on the way to a circle")),
    );
    faults
}

#[test]
fn no_folder_uses_one_above_it_or_itself_in_a_circle() {
    assert_eq!(faults(&sources()), [""; 0]);
}

#[test]
fn planted_faults_are_found() {
    for (file, line, expected) in [
        ("shape/graph.rs", "use crate::{ground::error::Error, learning::Traced};", "above"),
        ("ground/error.rs", "fn f(_: crate::Codec<u8>) {}", "entry::codec::Codec"),
        ("codes/mod.rs", "use super::door;", "above"),
        ("codes/decode/walk.rs", "use super::super::encode::Encoder;", "circle"),
        ("stray.rs", "", "no floor"),
    ] {
        let mut sources = sources();
        sources.entry(file.into()).or_default().insert_str(0, line);
        let faults = faults(&sources);
        assert!(faults.iter().any(|fault| fault.contains(expected)), "{file}: {faults:?}");
    }
}

#[test]
fn serde_meets_the_crate_at_one_door() {
    let sources = sources();
    for (name, expected) in
        [(" Serializer for ", "door/ser/mod.rs"), (" Deserializer<'de> for ", "door/de/mod.rs")]
    {
        let files: Vec<_> =
            sources.iter().filter(|(_, text)| text.contains(name)).map(|it| it.0).collect();
        assert_eq!(files, [expected]);
    }
}
