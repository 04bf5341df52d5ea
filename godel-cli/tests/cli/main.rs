//! The `godel` command, and every numbering by way of its name and JSON form.

mod laws;
mod message_verbs;
mod notation;
mod numbering_verbs;
mod pack_verbs;
mod samples;
mod schema_verbs;
mod syntax;
#[cfg(unix)]
mod terminal;
mod vectors;

use std::io::Write;
use std::process::{Command, Stdio};

use godel_cli::numberings::json::Json;
use godel_cli::numberings::reader;
use godel_cli::numberings::registry::{self, JsonNumbering};
use godel_format::numbering::Limits;

fn parse(text: &str) -> Json {
    reader::parse(text, Limits::default()).unwrap()
}

fn numbering(name: &str, params: &str) -> JsonNumbering {
    registry::find(name).unwrap().choose(&parse(params)).unwrap().numbering
}

/// The message of a run that must fail holds each of `clues`.
#[track_caller]
fn assert_refused(arguments: &[&str], input: impl AsRef<[u8]>, clues: &[&str]) {
    let message = godel_raw(arguments, input).unwrap_err();
    assert!(clues.iter().all(|clue| message.contains(clue)), "{message}");
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_godel"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// [`godel_raw`] for output that is text.
fn godel(arguments: &[&str], input: impl AsRef<[u8]>) -> Result<String, String> {
    godel_raw(arguments, input).map(|out| String::from_utf8(out).unwrap())
}

/// Runs `godel`: its output if it succeeds in silence, or its message if it fails in good order.
fn godel_raw(arguments: &[&str], input: impl AsRef<[u8]>) -> Result<Vec<u8>, String> {
    let mut child = command(arguments).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // A command that fails early need not read all its input.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let message = String::from_utf8(output.stderr).unwrap();
    match output.status.code() {
        Some(0) if message.is_empty() => Ok(output.stdout),
        Some(1 | 2) => Err(message),
        _ => panic!("{arguments:?} ended with {}: {message}", output.status),
    }
}
