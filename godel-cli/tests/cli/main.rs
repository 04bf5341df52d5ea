//! The `godel` command, and every numbering by way of its name and JSON form.

mod laws;
mod numbering_verbs;
mod samples;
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

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_godel"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// Runs `godel`: its output if it succeeds in silence, or its message if it fails in good order.
fn godel(arguments: &[&str], input: impl AsRef<[u8]>) -> Result<String, String> {
    let mut child = command(arguments).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
    let output = std::thread::scope(|scope| {
        // A command that fails early need not read all its input.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let [out, message] =
        [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    match output.status.code() {
        Some(0) if message.is_empty() => Ok(out),
        Some(1 | 2) => Err(message),
        _ => panic!("{arguments:?} ended with {}: {message}", output.status),
    }
}
