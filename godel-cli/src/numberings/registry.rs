//! From a name and parameters to a numbering of JSON values.

use anyhow::{Result, anyhow};
use godel_format::BigUint;
use godel_format::numbering::sequences::{sequence_to_multiset, sequence_to_set};
use godel_format::numbering::{self, Budget, Iso, Numbering};

use super::forms::Form;
use super::graphviz::Drawing;
use super::json::Json;
use super::params::Params;
use super::table::ENTRIES;

pub type JsonNumbering = Box<dyn Numbering<Value = Json>>;

pub struct Entry {
    pub name: &'static str,
    pub parameters: &'static [&'static str],
    pub summary: &'static str,
    pub drawing: Option<Drawing>,
    pub(super) build: fn(&Params) -> Result<JsonNumbering>,
}

/// An entry with its parameters filled in.
pub struct Chosen {
    pub entry: &'static Entry,
    pub numbering: JsonNumbering,
}

pub fn entries() -> &'static [Entry] {
    ENTRIES
}

pub fn find(name: &str) -> Result<&'static Entry> {
    ENTRIES.iter().find(|entry| entry.name == name).ok_or_else(|| {
        let guess = nearest(name, ENTRIES.iter().map(|entry| entry.name));
        anyhow!("there is no numbering {name:?}; did you mean {guess}? `godel list` shows them all")
    })
}

pub(super) fn nearest(given: &str, names: impl Iterator<Item = &'static str>) -> &'static str {
    let given: String = given.to_lowercase().replace(['-', ' '], "_").chars().take(64).collect();
    // A slip of a key or two wins; after that, a name of which a part was given.
    let distance = |name: &&str| {
        let edits = strsim::osa_distance(&given, name);
        (edits > 2, !name.contains(&given), edits)
    };
    names.min_by_key(distance).unwrap_or_default()
}

impl Entry {
    pub fn choose(&'static self, params: &Json) -> Result<Chosen> {
        let numbering = (self.build)(&Params::new(params, self.parameters)?)?;
        Ok(Chosen { entry: self, numbering })
    }
}

impl Chosen {
    /// The value of `to` that has the number of `value`.
    pub fn convert(&self, to: &Self, value: &Json, budget: &Budget) -> numbering::Result<Json> {
        match (shape_of_gaps(self.entry.name), shape_of_gaps(to.entry.name)) {
            (Some(from), Some(to)) => {
                to.forward_within(&from.backward_within(value, budget)?, budget)
            }
            _ => to.numbering.unrank_within(&self.numbering.rank_within(value, budget)?, budget),
        }
    }
}

type Shape = Box<dyn Iso<Source = Vec<BigUint>, Target = Json>>;

/// These three are shapes of one list, so they convert without their exponential number.
fn shape_of_gaps(name: &str) -> Option<Shape> {
    match name {
        "gap_sequence" => Some(Box::new(AsJson::new())),
        "gap_multiset" => Some(Box::new(sequence_to_multiset().compose(AsJson::new()))),
        "bit_set" => Some(Box::new(sequence_to_set().compose(AsJson::new()))),
        _ => None,
    }
}

/// A value and its JSON form.
struct AsJson<T>(std::marker::PhantomData<T>);

impl<T> AsJson<T> {
    fn new() -> Self {
        Self(std::marker::PhantomData)
    }
}

impl<T: Form> Iso for AsJson<T> {
    type Source = T;
    type Target = Json;

    fn forward_within(&self, value: &T, _: &Budget) -> numbering::Result<Json> {
        Ok(value.write())
    }

    fn backward_within(&self, json: &Json, budget: &Budget) -> numbering::Result<T> {
        T::read(json, budget)
    }
}

pub(super) fn in_json(numbering: impl Numbering<Value: Form + 'static> + 'static) -> JsonNumbering {
    Box::new(numbering.through(AsJson::new()))
}
