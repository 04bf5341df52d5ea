//! The papers' worked examples, and computed ones for each set of parameters.

use std::collections::BTreeSet;

use godel_cli::numberings::{json, registry};
use godel_format::BigUint;
use serde_json::Value;

use crate::{numbering, parse};

#[test]
fn every_entry_matches_its_vectors() {
    let mut covered = BTreeSet::new();
    for line in include_str!("vectors.jsonl").lines() {
        let vector: Value = serde_json::from_str(line).unwrap();
        let name = vector["numbering"].as_str().unwrap();
        let numbering = numbering(name, &vector["params"].to_string());
        let number: BigUint = vector["number"].as_str().unwrap().parse().unwrap();
        if name != "binomial" {
            let written = json::write(&numbering.unrank(&number).expect(line));
            assert_eq!(serde_json::from_str::<Value>(&written).unwrap(), vector["value"], "{line}");
        }
        if !["goodstein_step", "four_squares"].contains(&name) {
            assert_eq!(numbering.rank(&parse(&vector["value"].to_string())), Ok(number), "{line}");
        }
        covered.insert(name.to_owned());
    }
    assert_eq!(covered, registry::entries().iter().map(|entry| entry.name.to_owned()).collect());
    assert_eq!(registry::entries().len(), 98);
}
