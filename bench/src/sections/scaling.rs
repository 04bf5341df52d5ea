//! Time and memory at 1, 10 and 100 MB of encoding.

use std::collections::BTreeMap;

use crate::Result;
use crate::contest::{Direction, Entrants, Score, enter, score};
use crate::formats::{Data, Format, godel_and_postcard, self_describing};
use crate::options::Options;
use crate::report::{at_most, size, table, time};
use crate::workloads::{game, maps, numeric, web_log};

const SIZES: [usize; 3] = [1_000_000, 10_000_000, 100_000_000];

/// A name, and the entrants for an encoding of about so many bytes.
type Workload = (&'static str, fn(usize) -> Result<Entrants>);

pub const WORKLOADS: [Workload; 4] = [
    ("scaling-log", |bytes| sized(bytes, web_log::requests, godel_and_postcard())),
    ("scaling-mesh", |bytes| sized(bytes, numeric::mesh, godel_and_postcard())),
    ("scaling-maps", |bytes| sized(bytes, maps::labelled::<BTreeMap<_, _>>, godel_and_postcard())),
    ("scaling-any", |bytes| sized(bytes, game::world, self_describing())),
];

fn sized<T: Data>(
    bytes: usize,
    generate: fn(usize) -> T,
    mut formats: Vec<Format<T>>,
) -> Result<Entrants> {
    const PILOT: usize = 10_000;
    formats.truncate(2);
    let pilot_bytes = (formats[0].encode)(&generate(PILOT))?.len();
    let count = bytes as f64 / pilot_bytes as f64 * PILOT as f64;
    enter(vec![generate(count as usize)], formats)
}

pub fn run(options: &Options) -> Result<()> {
    let chosen: Vec<_> = WORKLOADS.iter().filter(|it| options.wants("scaling", it.0)).collect();
    if chosen.is_empty() {
        return Ok(());
    }
    println!("\n## Scaling\n");
    println!("Growth is the time over that of a tenth of the data. The baseline's (postcard, or");
    println!(
        "rmp-serde for `any`) shows what caches and page faults do to any format. Working memory"
    );
    println!(
        "is the peak beside the value, over the encoding; in encoding it includes the output."
    );
    table(
        2,
        "Workload | Direction | Encoding | Time | Growth | Baseline's growth | Working memory",
    );
    for (name, enter) in chosen {
        let measure = |bytes| Ok(score(&enter(bytes)?, options.span));
        let steps = SIZES.into_iter().map(measure).collect::<Result<Vec<_>>>()?;
        for direction in Direction::BOTH {
            for (step, scores) in steps.iter().enumerate() {
                let smaller = step.checked_sub(1).map_or(&[][..], |step| &steps[step]);
                print_row(name, direction, scores, smaller);
            }
        }
    }
    Ok(())
}

fn print_row(name: &str, direction: Direction, scores: &[Score], smaller: &[Score]) {
    let side = direction as usize;
    let growth = |format: usize| Some(scores.get(format)?.time_over(smaller.get(format)?)[side]);
    let godel = &scores[0];
    let usage = &godel.memory[side];
    let working = match direction {
        Direction::Encode => usage.peak,
        Direction::Decode => usage.peak - usage.kept,
    };
    println!(
        "| {name} | {} | {} | {} | {} | {} | {} |",
        direction.name(),
        size(godel.bytes),
        time(godel.seconds[side]),
        growth(0).map(|growth| at_most(growth, 12.0)).unwrap_or_default(),
        growth(1).map(|growth| format!("{growth:.1}")).unwrap_or_default(),
        at_most(working as f64 / godel.bytes as f64, 3.0),
    );
}
