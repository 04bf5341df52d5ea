//! `cat`, `schema`, and `--schema`.

use std::collections::BTreeMap;

use godel_serde::{Schema, file, to_bytes};
use serde::{Deserialize, Serialize};

use crate::{assert_refused, godel, godel_raw};

#[derive(Serialize, Deserialize)]
struct Visit {
    page: String,
    referrer: Option<Option<String>>,
    load: f32,
    counts: BTreeMap<i8, u128>,
    exit: Exit,
}

#[derive(Serialize, Deserialize)]
enum Exit {
    Closed,
    Clicked { x: u16, y: u16 },
}

fn visits() -> [Visit; 3] {
    let visit = |referrer, exit| Visit {
        page: "/é".into(),
        referrer,
        load: 0.1,
        counts: [(-1, u128::MAX)].into(),
        exit,
    };
    [
        visit(None, Exit::Closed),
        visit(Some(Some("home".into())), Exit::Clicked { x: 1, y: 2 }),
        visit(Some(None), Exit::Closed),
    ]
}

fn line(visit: &Visit) -> String {
    serde_json::to_string(visit).unwrap() + "\n"
}

/// A file with a block for each visit, and the offset of the second.
fn records() -> (Vec<u8>, usize) {
    let (mut writer, mut ends) = (file::Writer::new(Vec::new()).unwrap(), Vec::new());
    for visit in visits() {
        writer.write(&visit).and_then(|()| writer.flush()).unwrap();
        ends.push(writer.get_ref().len());
    }
    (writer.finish().unwrap(), ends[0])
}

fn saved(name: &str, bytes: impl AsRef<[u8]>) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, bytes).unwrap();
    path
}

#[test]
fn cat_prints_what_serde_json_would() {
    assert_eq!(godel(&["cat"], records().0).unwrap(), visits().map(|it| line(&it)).concat());
    assert!(godel(&["cat", "--exact"], records().0).unwrap().contains(r#""referrer":some(none)"#));
    assert_refused(&["cat"], "{}", &["not a godel file", "JSON"]);
    assert_refused(&["cat", "--max-bytes", "9"], records().0, &["--max-bytes"]);
    assert_refused(&["cat", "--max-nesting", "2"], records().0, &["--max-nesting"]);
}

#[test]
fn cat_stops_at_damage_or_reads_past_it() {
    let (mut bytes, second) = records();
    bytes[second + 45] ^= 1;
    assert_refused(&["cat"], &bytes, &[&format!("at offset {second}"), "--recover"]);
    let output =
        crate::command(&["cat", "--recover", &saved("damaged.godel", bytes)]).output().unwrap();
    assert_eq!(output.stdout, (line(&visits()[0]) + &line(&visits()[2])).as_bytes());
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn a_schema_is_read_from_a_file_its_bytes_or_its_text() {
    let schema = Schema::of::<Visit>().unwrap();
    let text = schema.to_string();
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for input in [records().0, schema.to_bytes(), text.clone().into(), utf16] {
        assert_eq!(godel(&["schema"], input).unwrap(), text);
    }
    let fingerprint = godel(&["schema", "--fingerprint"], &text).unwrap();
    assert_eq!(fingerprint, format!("{}\n", schema.fingerprint()));
    assert_refused(&["schema"], text.replace("f32", "f16"), &["line 16, column 11", "f16"]);
}

#[test]
fn check_lists_the_breaks() {
    let (old, text) = (saved("old.godel", records().0), Schema::of::<Visit>().unwrap().to_string());
    let wider = godel(&["schema", "--check", &old, "-"], text.replace("f32", "f64"));
    assert_eq!(wider.unwrap(), "no breaks\n");
    let new = saved("new.schema", text.replace("y: u16", "y: u8"));
    let output = crate::command(&["schema", "--check", &old, &new]).output().unwrap();
    assert_eq!(output.stdout, b"break at `exit.Clicked.y`: `u16` is read as `u8`\n");
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn typed_messages_go_to_json_and_back() {
    let schema = saved("visit.schema", Schema::of::<Visit>().unwrap().to_string());
    for (visit, is_json) in visits().iter().zip([true, true, false]) {
        let message = to_bytes(visit).unwrap();
        let shown = godel(&["decode", "--schema", &schema], &message).unwrap();
        assert_eq!(shown == line(visit), is_json);
        assert_eq!(godel_raw(&["encode", "--schema", &schema], shown).unwrap(), message);
    }
    let lines = line(&visits()[0]) + &line(&visits()[1]);
    let frames = godel_raw(&["encode", "--lines", "--schema", &schema], &lines).unwrap();
    assert_eq!(godel(&["decode", "--lines", "--schema", &schema], frames).unwrap(), lines);
    let explained = godel(&["explain", "--schema", &schema], line(&visits()[0])).unwrap();
    assert!(
        explained.lines().any(|row| row.trim().starts_with("32 ") && row.ends_with("load: 0.1"))
    );
    assert_refused(&["encode", "--schema", &schema], r#"{"page": 1}"#, &["at `page`"]);
    assert_refused(&["encode", "--schema", &schema, "--term"], "1", &["cannot be used with"]);
}
