//! `pack`, `unpack`, `train`, and `explain` on packed messages.

use std::path::PathBuf;

use godel_serde::pack::{self, Model, Stream};
use godel_serde::{Schema, file};
use serde::{Deserialize, Serialize};

use crate::{assert_refused, godel, godel_raw};

/// Its fields are not in the order of their names.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Visit {
    page: String,
    millis: u32,
}

fn visits() -> Vec<Visit> {
    (0..200).map(|n| Visit { page: format!("/page/{}", n % 7), millis: 10 * n }).collect()
}

fn lines() -> String {
    visits().iter().map(|visit| serde_json::to_string(visit).unwrap() + "\n").collect()
}

fn saved(name: &str, bytes: impl AsRef<[u8]>) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(format!("pack-{name}"));
    std::fs::write(&path, bytes).unwrap();
    path.to_str().unwrap().into()
}

fn schema(name: &str) -> String {
    saved(name, Schema::of::<Visit>().unwrap().to_string())
}

fn file_of_visits(is_packed: bool) -> Vec<u8> {
    let writer = file::Writer::new(Vec::new()).unwrap();
    let mut writer = if is_packed { writer.packed() } else { writer };
    visits().iter().for_each(|visit| writer.write(visit).unwrap());
    writer.finish().unwrap()
}

#[test]
fn a_document_packs_as_in_the_library_and_any_file_comes_back() {
    let json = serde_json::to_value(visits()).unwrap().to_string();
    let packed = godel_raw(&["pack"], &json).unwrap();
    assert_eq!(packed, pack::any::to_bytes(&visits()).unwrap());
    assert_eq!(godel(&["unpack"], &packed).unwrap(), json + "\n");
    for bytes in [&b""[..], b"\x89G", b"any file at all"] {
        assert_eq!(godel_raw(&["pack"], godel(&["unpack"], bytes).unwrap()).unwrap(), bytes);
    }
}

#[test]
fn lines_are_the_frames_of_a_stream() {
    let (schema, mut stream, mut frames) =
        (schema("lines"), Stream::<Visit>::new().unwrap(), Vec::new());
    visits().iter().for_each(|visit| stream.encode_frame(&mut frames, visit).unwrap());
    assert_eq!(godel_raw(&["pack", "--lines", "--schema", &schema], lines()).unwrap(), frames);
    assert_eq!(godel(&["unpack", "--lines", "--schema", &schema], frames).unwrap(), lines());
}

#[test]
fn a_trained_model_is_the_librarys() {
    let (model, schema) = (Model::train(&visits()).unwrap(), schema("train"));
    assert_eq!(godel_raw(&["train", "--schema", &schema], lines()).unwrap(), model.to_bytes());
    assert_eq!(godel_raw(&["train"], file_of_visits(true)).unwrap(), model.to_bytes());

    let (path, visit) = (saved("model", model.to_bytes()), r#"{"page":"/page/3","millis":30}"#);
    let message = godel_raw(&["pack", "--model", &path], visit).unwrap();
    assert_eq!(model.decode(&message).unwrap(), visits()[3]);
    assert_eq!(godel(&["unpack", "--model", &path], &message).unwrap().trim(), visit);
    let alone =
        godel(&["pack", "--model", &path, "--lines", "--hex"], [visit; 2].join("\n")).unwrap();
    assert_eq!(alone.lines().next(), alone.lines().nth(1));
    assert_eq!(godel(&["schema", &path], "").unwrap(), model.schema().to_string());

    let table = godel(&["explain", "--model", &path], visit).unwrap();
    assert!(table.contains(&format!("its message has {}.", message.len())), "{table}");
    assert!(table.contains("page: \"/page/3\""), "{table}");
}

#[test]
fn files_are_packed_and_unpacked() {
    let (plain, packed) = (file_of_visits(false), file_of_visits(true));
    assert_eq!(godel_raw(&["pack", "--threads", "2"], &plain).unwrap(), packed);
    assert_eq!(godel_raw(&["unpack"], &packed).unwrap(), plain);
    assert_eq!(godel(&["cat"], &packed).unwrap(), lines());
    let typed = godel_raw(&["pack", "--records", "--schema", &schema("records")], lines());
    assert_eq!(typed.unwrap(), packed);
    let untyped = godel_raw(&["pack", "--records"], "{\"a\":1}\n\n[2]\n").unwrap();
    assert_eq!(godel(&["cat"], untyped).unwrap(), "{\"a\":1}\n[2]\n");
}

#[test]
fn faults_are_named() {
    let mut model = godel_raw(&["train"], lines()).unwrap();
    model.pop();
    assert_refused(&["pack", "--model", &saved("cut", model)], "1", &["--model", "damaged"]);
    assert_refused(&["pack", "--model", &saved("other", "{}")], "1", &["other", "`godel train`"]);
    for options in [["pack", "--hex"], ["pack", "--lines"], ["unpack", "--lines"]] {
        assert_refused(&options, file_of_visits(false), &["godel file", options[1]]);
    }
    assert_refused(&["train"], "", &["no record"]);
    assert_refused(&["train"], "1\n{\n", &["line 2"]);
    assert_refused(&["train", "--schema", &schema("faults")], "{\"page\": 1}", &["record 1"]);
    let huge = pack::any::to_bytes(&vec!["x".repeat(1000); 3000]).unwrap();
    assert_refused(&["unpack", "--budget", "1000"], &huge, &["raise --budget"]);
    assert_refused(&["unpack", "--max-memory", "1000"], &huge, &["raise --max-memory"]);
}
