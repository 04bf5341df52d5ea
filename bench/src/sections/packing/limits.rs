//! How time and memory grow with the data, and what the budget admits.

use std::collections::BTreeMap;

use godel_serde::pack::{self, Model};

use super::{packed, packed_any};
use crate::Result;
use crate::contest::{Direction, enter, score};
use crate::formats::{Data, Format};
use crate::options::Options;
use crate::report::{at_most, size, table, time};
use crate::timing::time_each;
use crate::workloads::{game, maps, numeric, web_log};

type Plain<T> = fn(&T) -> std::result::Result<Vec<u8>, godel_serde::Error>;

/// `count` gives about a megabyte in format 1.
fn scaling_row<T: Data>(
    name: &str,
    (generate, count): (fn(usize) -> T, usize),
    (format, plain): (fn() -> Format<T>, Plain<T>),
    options: &Options,
) -> Result<()> {
    let (mut entrants, mut lens) = (Vec::new(), Vec::new());
    for value in [count, 10 * count].map(generate) {
        lens.push(plain(&value)?.len());
        entrants.extend(enter(vec![value], vec![format()])?);
    }
    let scores = score(&entrants, options.span);
    for direction in Direction::BOTH {
        let working = [0, 1].map(|size| {
            let usage = &scores[size].memory[direction as usize];
            at_most((usage.peak - usage.kept) as f64 / lens[size] as f64, 12.0)
        });
        let growth = at_most(scores[1].time_over(&scores[0])[direction as usize], 12.0);
        println!(
            "| {name} | {} | {} | {growth} | {} |",
            direction.name(),
            size(lens[0]),
            working.join(" | ")
        );
    }
    Ok(())
}

fn budget() -> Result<()> {
    let records = vec![("x".repeat(60), [7u32; 10]); 1_000_000];
    let message = pack::to_bytes(&records)?;
    let admitted =
        time_each(&[&message], |bytes| pack::from_bytes::<Vec<(String, [u32; 10])>>(bytes));
    if pack::from_bytes::<Vec<(String, [u32; 10])>>(&message)? != records {
        return Err("the records came back changed".into());
    }
    let bomb = Model::new()?.with_budget(u64::MAX).encode(&vec![(); 200_000_000])?;
    let is_refused = std::cell::Cell::new(false);
    let refused =
        time_each(&[&bomb], |bytes| is_refused.set(pack::from_bytes::<Vec<()>>(bytes).is_err()));
    if !is_refused.get() {
        return Err("the default budget admits 200 million units".into());
    }
    println!(
        "\nA million equal records of 100 bytes pack to {} and unpack in {}. The default budget refuses \
         a message of {} that holds 200 million units after {}.",
        size(message.len()),
        time(admitted.as_secs_f64()),
        size(bomb.len()),
        time(refused.as_secs_f64()),
    );
    Ok(())
}

pub fn run(options: &Options) -> Result<()> {
    use godel_serde::{any, to_bytes};

    println!(
        "\nWorking memory is the peak less the result, over format 1's message. It includes all that is learnt."
    );
    table(
        2,
        "Workload | Direction | Format 1 | Time for ten times as much | Working memory | With ten times as much",
    );
    scaling_row("log", (web_log::requests, 8500), (packed, to_bytes), options)?;
    scaling_row("mesh", (numeric::mesh, 21_000), (packed, to_bytes), options)?;
    scaling_row("maps", (maps::labelled::<BTreeMap<_, _>>, 27_000), (packed, to_bytes), options)?;
    scaling_row("any-game", (game::world, 5000), (packed_any, any::to_bytes), options)?;
    budget()
}
