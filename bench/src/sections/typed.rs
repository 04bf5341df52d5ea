//! The typed functions against postcard and the other formats that leave names out.

use std::collections::{BTreeMap, HashMap};

use crate::Result;
use crate::contest::{Entrants, Score, enter, score};
use crate::formats::{Derived, through_serde, typed};
use crate::options::Options;
use crate::report::{at_most, geometric_mean, score_rows, scores_table, table};
use crate::workloads::{game, maps, messages, numeric, syntax, text, web_log};

/// Which targets a workload has.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Bulk,
    AsciiBulk,
    Maps,
    Messages,
}

impl Kind {
    fn is_bulk(self) -> bool {
        matches!(self, Self::Bulk | Self::AsciiBulk)
    }

    /// The most that godel may take of the smallest peer's bytes, and of postcard's time.
    fn limits(self) -> (f64, f64) {
        match self {
            Self::Bulk => (1.0, 2.0),
            Self::AsciiBulk => (0.92, 2.0),
            Self::Maps => (0.85, 3.0),
            Self::Messages => (0.85, 2.5),
        }
    }
}

pub struct Workload {
    pub name: &'static str,
    kind: Kind,
    pub enter: fn() -> Result<Entrants>,
}

fn whole<T: Derived>(value: T) -> Result<Entrants> {
    enter(vec![value], typed())
}

const fn workload(name: &'static str, kind: Kind, enter: fn() -> Result<Entrants>) -> Workload {
    Workload { name, kind, enter }
}

/// A round of each takes a millisecond or so, short enough to fall between interruptions.
pub const WORKLOADS: &[Workload] = &[
    workload("log", Kind::AsciiBulk, || whole(web_log::requests(4000))),
    workload("mesh", Kind::Bulk, || whole(numeric::mesh(20_000))),
    workload("game", Kind::Bulk, || whole(game::world(3000))),
    workload("text", Kind::Bulk, || whole(text::posts(2000))),
    workload("blob-bytes", Kind::Bulk, || whole(numeric::blob(1_000_000))),
    workload("blob-vec", Kind::Bulk, || whole(numeric::plain_blob(1_000_000))),
    workload("integers", Kind::Bulk, || whole(numeric::integers(200_000))),
    workload("syntax", Kind::Bulk, || enter(vec![syntax::program(500)], through_serde())),
    workload("maps-btree-string", Kind::Maps, || whole(maps::labelled::<BTreeMap<_, _>>(3000))),
    workload("maps-hash-string", Kind::Maps, || whole(maps::labelled::<HashMap<_, _>>(3000))),
    workload("maps-btree-integer", Kind::Maps, || whole(maps::baskets::<BTreeMap<_, _>>(5000))),
    workload("maps-hash-integer", Kind::Maps, || whole(maps::baskets::<HashMap<_, _>>(5000))),
    workload("messages-enum", Kind::Messages, || enter(messages::commands(5000), typed())),
    workload("messages-struct", Kind::Messages, || enter(messages::readings(5000), typed())),
];

/// Prints the tables, and returns each workload's scores.
pub fn run(options: &Options) -> Result<Vec<Vec<Score>>> {
    let chosen: Vec<_> = WORKLOADS.iter().filter(|it| options.wants("typed", it.name)).collect();
    if chosen.is_empty() {
        return Ok(Vec::new());
    }
    println!("\n## Typed workloads\n");
    println!(
        "Ratios are to postcard. A peak is the most heap that one call holds, result included."
    );
    println!("bcs has no floats, and bitcode's derive no recursive types.");
    scores_table();
    let mut results = Vec::new();
    for workload in &chosen {
        let scores = score(&(workload.enter)()?, options.span);
        score_rows(workload.name, &scores);
        results.push(scores);
    }
    print_targets(&chosen, &results);
    Ok(results)
}

fn print_targets(workloads: &[&Workload], results: &[Vec<Score>]) {
    let size = match cfg!(feature = "peers") {
        true => "Bytes over the smaller of postcard and bitcode",
        false => "Bytes over postcard (bitcode is not built)",
    };
    table(1, &format!("Target | {size} | Encode over postcard | Decode over postcard"));
    let mut bulk = Vec::new();
    for (Workload { name, kind, .. }, scores) in workloads.iter().zip(results) {
        let (godel, postcard) = (&scores[0], &scores[1]);
        let bitcodes = scores.iter().filter(|score| score.format.starts_with("bitcode"));
        let size = bitcodes.map(|it| godel.size_over(it)).fold(godel.size_over(postcard), f64::max);
        let times = godel.time_over(postcard);
        let (size_limit, time_limit) = kind.limits();
        let [encode, decode] = times.map(|ratio| at_most(ratio, time_limit));
        println!("| {name} | {} | {encode} | {decode} |", at_most(size, size_limit));
        bulk.extend(kind.is_bulk().then_some(times));
    }
    if bulk.len() == WORKLOADS.iter().filter(|workload| workload.kind.is_bulk()).count() {
        let mean = |direction: usize| geometric_mean(bulk.iter().map(|times| times[direction]));
        let (encode, decode) = (at_most(mean(0), 1.25), at_most(mean(1), 1.1));
        println!("| Geometric mean, bulk without maps | | {encode} | {decode} |");
    }
}
