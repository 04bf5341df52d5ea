//! How many of 1,000 inputs give a value that round-trips, and how many of the values differ, for
//! types from public crates.
//!
//! `cargo run --release --manifest-path bench/values/Cargo.toml` prints the tables. After `--`, `Second`
//! picks a batch, and a part of a type's name shows some values of that type and its gaps.

mod first;
mod measure;
mod second;
mod third;

use std::process::ExitCode;

use measure::Case;

fn main() -> ExitCode {
    // Some types panic on made-up values, which counts as a refusal.
    std::panic::set_hook(Box::new(|_| {}));
    let batches: [(&str, Vec<Case>); 3] = [
        ("First batch", first::cases()),
        ("Second batch", second::cases()),
        ("Third batch", third::cases()),
    ];
    let part = std::env::args().nth(1).unwrap_or_default();
    let chosen = Vec::from_iter(batches.iter().filter(|(title, _)| title.contains(&part)));
    if chosen.is_empty() {
        let cases = batches.iter().flat_map(|(_, cases)| cases);
        cases.filter(|case| case.name.contains(&part)).for_each(Case::show);
        return ExitCode::SUCCESS;
    }
    let met = Vec::from_iter(chosen.iter().map(|(title, cases)| measure::table(title, cases)));
    if met.contains(&false) { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}
