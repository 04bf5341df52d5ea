//! The typed functions against postcard and the other formats that leave names out.

use std::collections::{BTreeMap, HashMap};

use crate::Result;
use crate::contest::{Entrants, Score, enter, score};
use crate::formats::{Derived, through_serde, typed};
use crate::options::Options;
use crate::report::{at_most, geometric_mean, score_rows, scores_table, table};
use crate::workloads::{game, maps, messages, numeric, syntax, text, web_log};

/// The most that godel may take of the smallest peer's bytes, and of postcard's time each way.
#[derive(Clone, Copy)]
struct Aims {
    size: f64,
    times: [f64; 2],
    is_in_mean: bool,
}

const BULK: Aims = Aims { size: 1.0, times: [1.6, 1.6], is_in_mean: true };
const BLOB: Aims = Aims { is_in_mean: false, ..BULK };
const MAPS: Aims = Aims { size: 0.85, times: [2.2, 2.2], is_in_mean: false };
const MESSAGES: Aims = Aims { times: [1.8, 1.8], ..MAPS };
const MEAN: [f64; 2] = [1.15, 1.1];

pub struct Workload {
    pub name: &'static str,
    aims: Aims,
    pub enter: fn() -> Result<Entrants>,
}

fn whole<T: Derived>(value: T) -> Result<Entrants> {
    enter(vec![value], typed())
}

const fn workload(name: &'static str, aims: Aims, enter: fn() -> Result<Entrants>) -> Workload {
    Workload { name, aims, enter }
}

/// A round of each takes a millisecond or so, short enough to fall between interruptions.
pub const WORKLOADS: &[Workload] = &[
    workload("log", Aims { size: 0.92, ..BULK }, || whole(web_log::requests(4000))),
    workload("mesh", BULK, || whole(numeric::mesh(20_000))),
    workload("particles", BULK, || whole(numeric::particles(30_000))),
    workload("game", BULK, || whole(game::world(3000))),
    workload("text", Aims { times: [3.0, 1.6], ..BULK }, || whole(text::posts(2000))),
    workload("blob-bytes", Aims { times: [2.5, 2.5], ..BLOB }, || whole(numeric::blob(1_000_000))),
    workload("blob-vec", BLOB, || whole(numeric::plain_blob(1_000_000))),
    workload("integers", BULK, || whole(numeric::integers(200_000))),
    workload("syntax", BULK, || enter(vec![syntax::program(500)], through_serde())),
    workload("maps-btree-string", MAPS, || whole(maps::labelled::<BTreeMap<_, _>>(3000))),
    workload("maps-hash-string", MAPS, || whole(maps::labelled::<HashMap<_, _>>(3000))),
    workload("maps-btree-integer", MAPS, || whole(maps::baskets::<BTreeMap<_, _>>(5000))),
    workload("maps-hash-integer", MAPS, || whole(maps::baskets::<HashMap<_, _>>(5000))),
    workload("maps-large", Aims { times: [4.0, 2.2], ..MAPS }, || whole(maps::scores(50_000))),
    workload("messages-enum", MESSAGES, || enter(messages::commands(5000), typed())),
    workload("messages-struct", MESSAGES, || enter(messages::readings(5000), typed())),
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
    for (Workload { name, aims, .. }, scores) in workloads.iter().zip(results) {
        let (godel, postcard) = (&scores[0], &scores[1]);
        let bitcodes = scores.iter().filter(|score| score.format.starts_with("bitcode"));
        let size = bitcodes.map(|it| godel.size_over(it)).fold(godel.size_over(postcard), f64::max);
        let times = godel.time_over(postcard);
        let [encode, decode] = [0, 1].map(|way| at_most(times[way], aims.times[way]));
        println!("| {name} | {} | {encode} | {decode} |", at_most(size, aims.size));
        bulk.extend(aims.is_in_mean.then_some(times));
    }
    if bulk.len() == WORKLOADS.iter().filter(|workload| workload.aims.is_in_mean).count() {
        let mean = |direction: usize| geometric_mean(bulk.iter().map(|times| times[direction]));
        let [encode, decode] = [0, 1].map(|way| at_most(mean(way), MEAN[way]));
        println!("| Geometric mean, bulk without blobs | | {encode} | {decode} |");
    }
}
