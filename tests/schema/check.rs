//! What `check` and `compare` report.

use std::collections::BTreeMap;
use std::num::NonZeroU8;

use godel_serde::{ErrorKind, Finding, Value};

use crate::schema;

fn paths(findings: &[Finding]) -> Vec<&str> {
    findings.iter().map(Finding::path).collect()
}

#[test]
fn every_break_is_listed_with_its_path() {
    data! {
        struct Old { id: u64, lines: Vec<OldLine>, state: OldState, stock: BTreeMap<u32, i8>, note: Option<String> }
        struct OldLine { price: f64, pair: (u8, u8) }
        enum OldState { Open, Held(u16), Lost }

        struct New { id: u32, lines: Vec<NewLine>, state: NewState, stock: BTreeMap<u8, u8>, note: String, owner: String }
        #[serde(deny_unknown_fields)]
        struct NewLine { pair: (u8, NonZeroU8) }
        enum NewState { Open, Held(u8) }
    }
    let expected = [
        "owner",
        "id",
        "state.Lost",
        "note",
        "lines[].price",
        "state.Held",
        "stock[key]",
        "stock[]",
        "lines[].pair[1]",
    ];
    let found = schema::<Old>().compare(&schema::<New>());
    assert_eq!(paths(found.breaks()), expected);
    assert_eq!(found.breaks()[1].to_string(), "at `id`: `u64` is read as `u32`");
    let error = schema::<Old>().check::<New>().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Incompatible);
    assert!(
        expected.iter().all(|path| error.to_string().contains(&format!("`{path}`"))),
        "{error}"
    );
}

#[test]
fn plain_types_leave_nothing_undecided() {
    data! {
        struct Plain { name: Option<String>, next: Option<Box<Plain>>, kinds: Vec<Kind>, stock: BTreeMap<char, [u8; 4]> }
        enum Kind { A, B(Box<Kind>), C { weight: Option<f32> }, D((), i128) }
    }
    let found = schema::<Plain>().check::<Plain>().unwrap();
    assert_eq!(found.to_string(), "no breaks");
}

#[test]
fn validation_and_self_describing_positions_are_undecided() {
    data! {
        #[serde(try_from = "u8")]
        struct Month(u8);
        struct Old { month: u8, later: Option<u8>, link: String, extra: Value, count: u8, plain: u8 }
        struct New { month: Month, later: Option<Month>, link: url::Url, extra: u8, count: Value, plain: u8 }
    }
    impl TryFrom<u8> for Month {
        type Error = &'static str;
        fn try_from(month: u8) -> Result<Self, Self::Error> {
            (month < 12).then_some(Self(month)).ok_or("no month")
        }
    }
    let found = schema::<Old>().check::<New>().unwrap();
    assert_eq!(paths(found.undecided()), ["month", "link", "extra", "count", "later"]);
    // A schema does not say how its type validates.
    assert_eq!(paths(schema::<Old>().compare(&schema::<New>()).undecided()), ["extra", "count"]);
}

#[test]
fn an_alias_that_becomes_a_variant_is_a_break() {
    data! {
        enum Old { #[serde(alias = "A")] Z }
        enum New { Z, M, A }
    }
    assert_eq!(paths(schema::<Old>().compare(&schema::<New>()).breaks()), ["A"]);
    let read = schema::<Old>().decode::<New>(&godel_serde::to_bytes(&Old::Z).unwrap());
    crate::assert_fails(read, ErrorKind::Refused, "two variants");
}
