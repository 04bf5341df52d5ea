//! `any`, and the typed functions on self-describing types, against MessagePack and CBOR.

use std::path::Path;

use crate::Result;
use crate::contest::{Entrants, enter, score};
use crate::formats::{self_describing, typed_beside_self_describing};
use crate::options::Options;
use crate::report::{at_most, score_rows, scores_table, table};
use crate::workloads::{api, game};

pub const GAME: &str = "any-game";
pub const TAGGED: &str = "any-tagged";
pub const FLATTEN: &str = "any-flatten";
/// The files alone. They are measured whenever they are given.
pub const JSON: &str = "any-json";

/// The most of MessagePack's bytes that these well-known documents may take.
const SIZE_LIMITS: [(&str, f64); 2] = [("citm_catalog.json", 0.45), ("canada.json", 0.95)];

pub fn read_json(path: &Path) -> Result<serde_json::Value> {
    Ok(serde_json::from_slice(&std::fs::read(path)?)?)
}

/// The chosen workloads, by name.
pub fn chosen(options: &Options) -> Result<Vec<(String, Entrants)>> {
    let mut chosen = Vec::new();
    if options.wants("any", GAME) {
        chosen.push((GAME.into(), enter(vec![game::world(3000)], self_describing())?));
    }
    if options.wants("any", TAGGED) {
        chosen
            .push((TAGGED.into(), enter(vec![api::events(3000)], typed_beside_self_describing())?));
    }
    if options.wants("any", FLATTEN) {
        chosen.push((
            FLATTEN.into(),
            enter(vec![api::tickets(3000)], typed_beside_self_describing())?,
        ));
    }
    for path in &options.files {
        let entrants = read_json(path).and_then(|value| enter(vec![value], self_describing()));
        let entrants = entrants.map_err(|error| format!("{}: {error}", path.display()))?;
        chosen.push((path.file_name().unwrap_or_default().to_string_lossy().into(), entrants));
    }
    Ok(chosen)
}

pub fn run(options: &Options) -> Result<()> {
    let chosen = chosen(options)?;
    if chosen.is_empty() {
        return Ok(());
    }
    println!("\n## Self-describing\n");
    match cfg!(feature = "peers") {
        true => println!("Ratios are to rmp-serde, which is set to keep the names of fields."),
        false => println!("The peers are not built, so there is nothing to compare with."),
    }
    scores_table();
    let mut targets = Vec::new();
    for (name, entrants) in chosen {
        let scores = score(&entrants, options.span);
        score_rows(&name, &scores);
        if let [godel, rmp, ..] = &scores[..] {
            targets.push((name, godel.size_over(rmp), godel.time_over(rmp)));
        }
    }
    if !targets.is_empty() {
        table(1, "Target | Bytes over rmp-serde | Encode over it | Decode over it");
    }
    for (name, size, [encode, decode]) in targets {
        let limit = SIZE_LIMITS.iter().find(|(file, _)| *file == name);
        let size = limit.map_or(format!("{size:.3}"), |&(_, limit)| at_most(size, limit));
        let most = if [TAGGED, FLATTEN].contains(&&*name) { [3.0, 1.3] } else { [1.8, 1.2] };
        println!(
            "| {name} | {size} | {} | {} |",
            at_most(encode, most[0]),
            at_most(decode, most[1])
        );
    }
    Ok(())
}
