//! The options of `encode`, `decode` and `explain`.

use std::io::{BufRead, BufReader, Write};

use godel_serde::{Value, any, frame, term};
use serde_json::json;

use crate::{assert_refused, command, godel, godel_raw};

const DOCUMENT: &str = "{\"id\":7,\"tags\":[\"a\",\"b\"]}\n";
const RECORDS: &str = "{\"id\":7}\nnull\n[1.5]\n";

fn document() -> serde_json::Value {
    json!({"id": 7, "tags": ["a", "b"]})
}

fn run(verb: &str, flags: &str, input: impl AsRef<[u8]>) -> Vec<u8> {
    let arguments: Vec<&str> = [verb].into_iter().chain(flags.split_whitespace()).collect();
    godel_raw(&arguments, input).unwrap()
}

#[test]
fn a_message_is_spelled_as_the_library_gives_it() {
    let message = any::to_bytes(&document()).unwrap();
    let in_base_3 = term::Options::new().with_base(3).to_number(&document()).unwrap();
    for (flags, spelled) in [
        ("--hex", message.iter().map(|byte| format!("{byte:02x}")).collect()),
        ("--number", any::to_number(&document()).unwrap().to_string()),
        ("--number --term", term::to_number(&document()).unwrap().to_string()),
        ("--number --term --base 3", in_base_3.to_string()),
    ] {
        assert_eq!(run("encode", flags, DOCUMENT), format!("{spelled}\n").as_bytes());
        assert_eq!(run("decode", flags, format!("\u{feff} {spelled}\r\n")), DOCUMENT.as_bytes());
    }
    assert_eq!(run("decode", "--hex", "0x0A bC\nde"), run("decode", "", [0x0a, 0xbc, 0xde]));
    assert_refused(&["decode", "--hex"], "00\n0g", &["line 2, column 2", "'g'"]);
    assert_refused(&["decode", "--number"], " -5", &["line 1, column 2", "'-'"]);
    assert_refused(&["decode", "--number"], "", &["empty"]);
}

#[test]
fn any_file_is_a_term_too() {
    for file in [&b""[..], b"\0", b"\xff\xfe\xff\x00\xff", include_bytes!("main.rs")] {
        assert_eq!(run("encode", "--term", run("decode", "--term", file)), file);
    }
}

#[test]
fn json_lines_become_the_librarys_frames() {
    let mut frames = Vec::new();
    let id = Value::Map([("id".into(), 7.into())].into());
    for value in [id, Value::Unit, Value::Seq(vec![1.5.into()])] {
        frame::encode(&mut frames, &value).unwrap();
    }
    assert_eq!(run("encode", "--lines", RECORDS), frames);
    assert_eq!(run("decode", "--lines", &frames), RECORDS.as_bytes());
    assert_eq!(run("encode", "--lines", "\n"), b"");
    for flags in ["--lines --hex", "--lines --number", "--lines --number --term"] {
        let with_a_blank_line = [run("encode", flags, RECORDS), b"\n".into()].concat();
        assert_eq!(run("decode", flags, with_a_blank_line), RECORDS.as_bytes());
    }
    assert_refused(&["decode", "--lines"], &frames[..frames.len() - 1], &["frame 3", "ends"]);
    assert_refused(&["encode", "--lines"], "1\r\n\r\n{\"a\":1,\"a\":1}", &["line 3, column 8"]);
    assert_refused(&["encode", "--lines", "--term"], RECORDS, &["--number"]);
}

#[test]
fn records_pass_as_they_come_and_a_closed_pipe_ends_them_quietly() {
    let mut child = command(&["encode", "--lines", "--number"]).spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(b"7\n").unwrap();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    assert_eq!(first, any::to_number(&7).unwrap().to_string());
    while stdin.write_all(b"8\n").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn a_file_is_read_by_its_name() {
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/document.json");
    std::fs::write(path, DOCUMENT).unwrap();
    assert_eq!(godel_raw(&["encode", path], "").unwrap(), run("encode", "-", DOCUMENT));
    assert_refused(&["decode", "no-such-file"], "", &["cannot open no-such-file"]);
}

#[test]
fn a_limit_names_its_flag() {
    assert_refused(&["encode", "--max-bytes", "9"], DOCUMENT, &["raise --max-bytes"]);
    assert_refused(&["encode", "--lines", "--max-bytes", "9"], DOCUMENT, &["raise --max-bytes"]);
    assert_refused(&["decode", "--lines", "--max-bytes", "9"], [99], &["raise --max-bytes"]);
    for flag in ["--term", "--number"] {
        assert_refused(&["encode", flag, "--max-bits", "9"], DOCUMENT, &["raise --max-bits"]);
    }
    let long_keys = vec![json!({"k".repeat(2000): 0}); 500];
    let message = any::to_bytes(&long_keys).unwrap();
    assert_refused(&["decode", "--budget", "0"], message, &["raise --budget"]);
}

#[test]
fn explain_takes_a_document_or_its_message() {
    let message = any::to_bytes(&document()).unwrap();
    let value: Value = any::from_bytes(&message).unwrap();
    let table = godel_serde::Codec::new().unwrap().explain(&value).unwrap();
    let (size, json_size) = (message.len(), DOCUMENT.len());
    let of_message = format!("A message of {size} bytes.\n{table}\n");
    assert_eq!(godel(&["explain"], &message).unwrap(), of_message);
    assert_eq!(run("explain", "--hex", run("encode", "--hex", DOCUMENT)), of_message.as_bytes());
    let of_json = format!("JSON of {json_size} bytes; its message has {size}.\n{table}\n");
    assert_eq!(godel(&["explain"], DOCUMENT).unwrap(), of_json);

    assert!(run("explain", "--message", DOCUMENT).starts_with(b"A message"));
    assert!(run("explain", "--json", "1.5").ends_with(b" 1.5\n"));
    assert_refused(&["explain"], "{\"cut\": [1, ", &["line 1, column 13", "--message"]);
}

#[test]
fn explain_folds_unless_asked_for_all() {
    let many = serde_json::to_string(&vec![document(); 100]).unwrap();
    let rows = |flags| run("explain", flags, &many).lines().count() - 2;
    assert_eq!([rows(""), rows("--depth 1"), rows("--depth 1 --parts 100")], [5, 2, 101]);
    assert_eq!(rows("--all"), 501);
}
