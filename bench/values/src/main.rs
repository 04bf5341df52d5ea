//! How many of 1,000 inputs give a value that round-trips, and how many of the values differ, for
//! types from public crates.
//!
//! `cargo run --release --manifest-path bench/values/Cargo.toml` prints the tables. With a part of a
//! type's name after `--`, it shows some values of that type instead.

mod first;
mod measure;

use std::process::ExitCode;

use measure::Case;

fn main() -> ExitCode {
    // Some types panic on made-up values, which counts as a refusal.
    std::panic::set_hook(Box::new(|_| {}));
    let batches: [(&str, Vec<Case>); 1] = [("First batch", first::cases())];
    if let Some(part) = std::env::args().nth(1) {
        let cases = batches.iter().flat_map(|(_, cases)| cases);
        cases.filter(|case| case.name.contains(&part)).for_each(Case::show);
        return ExitCode::SUCCESS;
    }
    let met = batches.map(|(title, cases)| measure::table(title, &cases));
    if met.contains(&false) { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}
