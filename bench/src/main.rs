//! The benchmarks: `cargo run --release -p godel-bench -- numberings`.

mod numberings;

use std::process::ExitCode;

fn main() -> ExitCode {
    if std::env::args().nth(1).as_deref() != Some("numberings") {
        eprintln!("usage: godel-bench numberings");
        return ExitCode::FAILURE;
    }
    numberings::run();
    ExitCode::SUCCESS
}
