//! One large value at a time.

use std::collections::BTreeMap;

use super::compressors::{Compressor, OTHERS, ZSTD_19};
use super::{Documents, packed, packed_any};
use crate::Result;
use crate::contest::{Direction, Entrant, Entrants, Score, enter};
use crate::formats::{Data, Derived, Format, self_describing, through_serde, typed};
use crate::options::Options;
use crate::report::{at_most, geometric_mean, table, time};
use crate::timing::{fastest, time_each};
use crate::workloads::{game, maps, numeric, syntax, text, web_log};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Document,
    Bulk,
    /// It may grow a little.
    Noise,
    /// One mean of times is without these, as that of format 1 is.
    Maps,
}

fn json<T: Data>() -> Format<T> {
    Format {
        name: "JSON",
        encode: |value| Ok(serde_json::to_vec(value)?),
        decode: |bytes| Ok(serde_json::from_slice(bytes)?),
    }
}

/// Packing, format 1, and then the peers.
fn entrants<T: Data>(value: T, mut formats: Vec<Format<T>>) -> Result<Entrants> {
    let message_pack = Format {
        name: "rmp-serde",
        encode: |value| Ok(rmp_serde::to_vec(value)?),
        decode: |bytes| Ok(rmp_serde::from_slice(bytes)?),
    };
    formats.retain(|format| !["bincode", "bcs"].contains(&format.name));
    enter(
        vec![value],
        [packed()].into_iter().chain(formats).chain([message_pack, json()]).collect(),
    )
}

fn whole<T: Derived>(value: T) -> Result<Entrants> {
    entrants(value, typed())
}

type Workload = (&'static str, Kind, fn() -> Result<Entrants>);

const WORKLOADS: [Workload; 10] = [
    ("log", Kind::Bulk, || whole(web_log::requests(4000))),
    ("mesh", Kind::Bulk, || whole(numeric::mesh(20_000))),
    ("game", Kind::Bulk, || whole(game::world(3000))),
    ("text", Kind::Bulk, || whole(text::posts(2000))),
    ("blob-bytes", Kind::Noise, || whole(numeric::blob(1_000_000))),
    ("blob-vec", Kind::Noise, || whole(numeric::plain_blob(1_000_000))),
    ("integers", Kind::Bulk, || whole(numeric::integers(200_000))),
    ("syntax", Kind::Bulk, || entrants(syntax::program(500), through_serde())),
    ("maps-btree-string", Kind::Maps, || whole(maps::labelled::<BTreeMap<_, _>>(3000))),
    ("maps-btree-integer", Kind::Maps, || whole(maps::baskets::<BTreeMap<_, _>>(5000))),
];

struct Outcome {
    name: String,
    kind: Kind,
    /// Packing's bytes over the peer's after zstd -19, and its times over that's to compress.
    size: f64,
    times: [f64; 2],
    /// Format 1, the first peer, packing, and the compressors.
    scores: Vec<Score>,
}

fn score(format: &'static str, bytes: usize, seconds: [f64; 2]) -> Score {
    Score { format, bytes, seconds, memory: Default::default() }
}

fn own_score(entrant: &dyn Entrant) -> Score {
    let least = |direction| (0..5).map(|_| entrant.time(direction)).min().unwrap_or_default();
    let seconds = Direction::BOTH.map(|direction| least(direction).as_secs_f64());
    score(entrant.format(), entrant.messages()[0].len(), seconds)
}

/// With the peer's own time. One run is enough for the slow ones.
fn compressed_score(compressor: &Compressor, peer: &Score, message: &[u8]) -> Result<Score> {
    let compressed = std::cell::OnceCell::new();
    let there = time_each(&[message], |message| compressed.set((compressor.compress)(message)));
    let compressed = compressed.into_inner().ok_or("nothing was compressed")??;
    if (compressor.decompress)(&compressed)? != message {
        return Err(format!("{} failed its round trip", compressor.name).into());
    }
    let back = time_each(&[&compressed], |bytes| (compressor.decompress)(bytes));
    let seconds = [peer.seconds[0] + there.as_secs_f64(), peer.seconds[1] + back.as_secs_f64()];
    Ok(score(compressor.name, compressed.len(), seconds))
}

fn measure(name: &str, kind: Kind, entrants: &Entrants, options: &Options) -> Result<Outcome> {
    let [packed, plain, peers @ ..] = &entrants[..] else { return Err("no peers".into()) };
    let size = |peer: &dyn Entrant| (ZSTD_19.compress)(&peer.messages()[0]).map(|it| it.len()).ok();
    let peer = peers.iter().min_by_key(|peer| size(&***peer)).ok_or("no peers")?;
    let (message, peer_score) = (&peer.messages()[0], own_score(&**peer));
    let seconds = fastest(3, options.span, |trial| match Direction::BOTH.get(trial) {
        Some(&direction) => packed.time(direction),
        None => time_each(&[message], |message| (ZSTD_19.compress)(message)),
    });
    let packed = score(packed.format(), packed.messages()[0].len(), [seconds[0], seconds[1]]);
    let mut scores = vec![own_score(&**plain), own_score(&*peers[0]), packed];
    for compressor in [&ZSTD_19].into_iter().chain(&OTHERS) {
        scores.push(compressed_score(compressor, &peer_score, message)?);
    }
    let sizes = [0, 2, 3, 4, 5, 6].map(|index| scores[index].bytes.to_string()).join(" | ");
    let times = seconds.iter().map(|&seconds| time(seconds)).collect::<Vec<_>>().join(" | ");
    println!("| {name} | {} | {sizes} | {times} |", peer.format());
    // Noise is held against itself, as format 1 has it.
    let size = scores[2].size_over(&scores[if kind == Kind::Noise { 0 } else { 3 }]);
    Ok(Outcome {
        name: name.into(),
        kind,
        size,
        times: [0, 1].map(|it| seconds[it] / seconds[2]),
        scores,
    })
}

fn print_targets(outcomes: &[Outcome]) {
    table(
        1,
        "Target | Bytes over the peer's after zstd -19 | Pack over zstd -19's time | Unpack over it",
    );
    for Outcome { name, kind, size, times, .. } in outcomes {
        let limit = match kind {
            Kind::Document => 0.85,
            Kind::Noise => 1.002,
            Kind::Bulk | Kind::Maps => 1.0,
        };
        let cell = |time| at_most(time, 0.5);
        println!("| {name} | {} | {} |", at_most(*size, limit), times.map(cell).join(" | "));
    }
    let documents = || outcomes.iter().filter(|it| it.kind == Kind::Document);
    if documents().next().is_some() {
        let size = at_most(geometric_mean(documents().map(|it| it.size)), 0.65);
        println!("| Geometric mean, documents | {size} | | |");
    }
    for (name, has_maps) in [("all but maps", false), ("all", true)] {
        let timed = || outcomes.iter().filter(|it| has_maps || it.kind != Kind::Maps);
        let times = [0, 1]
            .map(|direction| at_most(geometric_mean(timed().map(|it| it.times[direction])), 0.15));
        println!("| Geometric mean, {name} | | {} |", times.join(" | "));
    }
}

/// What the chart draws.
fn print_means(results: &[Vec<Score>]) {
    table(1, "Typed bulk, geometric mean over postcard's | Bytes | Encode | Decode");
    for (index, Score { format, .. }) in results[0].iter().enumerate() {
        let mean = |ratio: &dyn Fn(&Score, &Score) -> f64| {
            geometric_mean(results.iter().map(|scores| ratio(&scores[index], &scores[1])))
        };
        let [encode, decode] = [0, 1].map(|way| mean(&|own, base| own.time_over(base)[way]));
        println!("| {format} | {:.3} | {encode:.1} | {decode:.1} |", mean(&Score::size_over));
    }
}

pub fn run(documents: &Documents, options: &Options) -> Result<Vec<Vec<Score>>> {
    println!(
        "\nThe peer is whichever of bitcode, postcard, MessagePack and JSON is smallest after zstd -19."
    );
    println!(
        "Each compressor is given its message, and zstd's time leaves out the time to make that."
    );
    table(
        2,
        "Workload | Peer | Format 1 | Packed | zstd -19 | zstd -3 | xz -6 | brotli -11 | Pack | Unpack | zstd -19",
    );
    let mut outcomes = Vec::new();
    for (name, value) in documents {
        let formats = [packed_any()].into_iter().chain(self_describing().into_iter().take(2));
        let entrants = enter(vec![value.clone()], formats.chain([json()]).collect())?;
        outcomes.push(measure(name, Kind::Document, &entrants, options)?);
    }
    for (name, kind, entrants) in WORKLOADS {
        outcomes.push(measure(name, kind, &entrants()?, options)?);
    }
    print_targets(&outcomes);
    outcomes.retain(|outcome| matches!(outcome.kind, Kind::Bulk | Kind::Noise));
    let results: Vec<_> = outcomes.into_iter().map(|outcome| outcome.scores).collect();
    print_means(&results);
    Ok(results)
}
