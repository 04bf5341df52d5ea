//! Schemas and files that come from a stranger.

use std::collections::BTreeMap;
use std::fmt::Write;

use arbitrary::Unstructured;
use godel_serde::{ErrorKind, Schema, Value, file};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

/// Its names are those of [`spell`], so many schemas fit it in part.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Record {
    a: Option<Choice>,
    #[serde(default)]
    b: (u16, u8),
    #[serde(default)]
    c: BTreeMap<String, Vec<Record>>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Choice {
    A(i64),
    B {
        a: u8,
        b: String,
    },
    #[serde(other)]
    C,
}

/// The input's first byte picks a schema's bytes, its text, one that is always well formed, or a file.
pub fn schemas(input: &[u8]) {
    let Some((kind, rest)) = input.split_first() else { return };
    let (body, message) = rest.split_at(rest.len() - rest.len().min(usize::from(kind / 8)));
    let schema = match kind % 8 {
        0 | 1 => {
            let len = (9 + body.len() as u32).to_le_bytes();
            Schema::from_bytes(&[b"\x89GDS\x01", &len[..], body].concat())
        }
        2 => format!("godel schema 1 depth 9 root {}", String::from_utf8_lossy(body)).parse(),
        3 => return damage(rest),
        _ => spell(&mut Unstructured::new(body)).parse(),
    };
    match schema {
        Ok(schema) => examine(&schema.with_budget(1 << 16), message),
        Err(error) => assert!(kind % 8 < 3 || error.kind() == ErrorKind::Limit, "{error}"),
    }
}

fn spell(input: &mut Unstructured<'_>) -> String {
    const LEAVES: [&str; 11] = [
        "unit",
        "bool",
        "u8",
        "nonzero u8",
        "u16",
        "i128",
        "f32",
        "char",
        "string",
        "bytes",
        "any",
    ];
    const FORMS: [&str; 12] = [
        "option<_>",
        "seq<_>",
        "set<_>",
        "map<_, _>",
        "pairs<_, _>",
        "(_, _)",
        "[_; 9]",
        "struct { a: _, b: _ }",
        "struct { a: _, b: _, c: _ }",
        "enum { a: _, b: _, c }",
        "enum { x | a: _ }",
        "enum {}",
    ];
    let mut below = |count| input.choose_index(count).unwrap_or(0);
    let (count, depth) = (1 + below(24), [128, 3, 1, 0, u32::MAX][below(5)]);
    let mut text = format!("godel schema 1 depth {depth} root T0");
    for node in 0..count {
        _ = write!(text, "\nT{node} = ");
        for c in FORMS[below(FORMS.len())].chars() {
            match (c == '_').then(|| below(count + LEAVES.len())) {
                Some(part) if part < count => _ = write!(text, "T{part}"),
                Some(leaf) => text += LEAVES[leaf - count],
                None => text.push(c),
            }
        }
    }
    text
}

fn examine(schema: &Schema, message: &[u8]) {
    let copy: Schema = schema.to_string().parse().unwrap();
    assert_eq!(Schema::from_bytes(&copy.to_bytes()).unwrap(), *schema);
    assert_eq!(copy.fingerprint(), schema.fingerprint());

    _ = schema.decode::<IgnoredAny>(message);
    if let Ok(value) = schema.decode::<Value>(message)
        && let Ok(again) = schema.encode(&value)
        && let Ok(back) = schema.decode::<Value>(&again)
    {
        assert_eq!(back, value, "{schema}");
    }

    // The second time, what agrees is read by position.
    let [first, second] = [(); 2].map(|()| schema.decode::<Record>(message).map_err(|e| e.kind()));
    assert!(first == second || first == Err(ErrorKind::Limit), "{schema}");
    let is_safe = schema.check::<Record>().is_ok_and(|found| found.undecided().is_empty());
    let has_values = schema.decode::<IgnoredAny>(message).is_ok();
    assert!(!(is_safe && has_values && first == Err(ErrorKind::Refused)), "{schema}");
}

/// Each three bytes change a file: it must give an error, and no record that it did not have.
fn damage(edits: &[u8]) {
    let mut writer = file::Writer::new(Vec::new()).unwrap();
    for number in 0..8u32 {
        writer.write(&(number, number * 1000)).and_then(|()| writer.flush()).unwrap();
    }
    let whole = writer.finish().unwrap();
    let mut bytes = whole.clone();
    for edit in edits.chunks_exact(3).take(8) {
        let at = usize::from(edit[0]) * bytes.len() / 256;
        let end = bytes.len().min(at + usize::from(edit[1]));
        match edit[2] % 3 {
            0 => bytes[at..end].iter_mut().take(1).for_each(|byte| *byte ^= edit[1]),
            1 => _ = bytes.drain(at..end),
            _ => _ = bytes.splice(at..at, bytes[at..end].to_vec()),
        }
    }
    let Ok(reader) = file::Reader::<_, (u32, u32)>::new(&bytes[..]) else {
        return assert_ne!(bytes, whole);
    };
    let (records, errors): (Vec<_>, Vec<_>) = reader.partition(Result::is_ok);
    assert!(records.iter().flatten().all(|&(number, more)| number < 8 && more == number * 1000));
    assert_eq!(errors.is_empty(), bytes == whole);
}
