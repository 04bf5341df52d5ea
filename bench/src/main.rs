//! The benchmarks: `cargo run --release -p godel-bench -- numberings`.

mod numberings;
mod term;

use std::process::ExitCode;

fn main() -> ExitCode {
    match std::env::args().nth(1).as_deref() {
        Some("numberings") => numberings::run(),
        Some("term") => term::run(),
        _ => {
            eprintln!("usage: godel-bench numberings|term");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
