//! Schemas, reading by them, and files.

#[allow(dead_code, reason = "shared with other tests")]
#[path = "../support/dynamic.rs"]
mod dynamic;
#[allow(dead_code, reason = "shared with other tests")]
#[path = "../support/rng.rs"]
mod rng;

/// Derives all that the tests need.
macro_rules! data {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        $item
    )*};
}

mod changes;
mod check;
mod files;
mod forms;
mod oracle;
mod real;
mod strangers;
mod values;

use std::fmt::Debug;

use godel_serde::{Error, ErrorKind, Schema};
use serde::de::DeserializeOwned;

/// The schema of `T`, after a trip through its bytes and its text.
#[track_caller]
fn schema<T: DeserializeOwned>() -> Schema {
    travelled(Schema::of::<T>().unwrap())
}

#[track_caller]
fn travelled(schema: Schema) -> Schema {
    let (bytes, text) = (schema.to_bytes(), schema.to_string());
    let back: Schema = Schema::from_bytes(&bytes).unwrap().to_string().parse().expect(&text);
    assert_eq!((back.to_string(), back.to_bytes()), (text, bytes));
    assert_eq!(back.fingerprint(), schema.fingerprint());
    back
}

/// The schema with this root and these definitions.
fn parse(body: &str) -> Result<Schema, Error> {
    format!("godel schema 1\ndepth 128\nroot {body}").parse()
}

#[track_caller]
fn assert_fails(result: Result<impl Debug, Error>, kind: ErrorKind, clue: &str) {
    let error = result.unwrap_err();
    assert!(error.kind() == kind && error.to_string().contains(clue), "{error:?}");
}
