//! The `godel` command.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use godel_cli::{messages, numberings};

/// Turn values into numbers, and numbers into values.
#[derive(Parser)]
#[command(name = "godel", version)]
struct Command {
    #[command(subcommand)]
    verb: Verb,
}

#[derive(Subcommand)]
enum Verb {
    #[command(flatten)]
    Messages(messages::Verb),
    #[command(flatten)]
    Numberings(numberings::Verb),
}

fn main() -> ExitCode {
    let mut out = io::stdout().lock();
    let outcome = match Command::parse().verb {
        Verb::Messages(verb) => verb.run(&mut out),
        Verb::Numberings(verb) => verb.run(&mut out),
    };
    match outcome.and_then(|()| Ok(out.flush()?)) {
        Err(error) if !is_closed_pipe(&error) => {
            // With standard error closed too, the exit code is all that is left to say it.
            let _ = writeln!(io::stderr(), "godel: {error:#}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
