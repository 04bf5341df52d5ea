//! Packing against other formats with compressors.

mod bulk;
mod compressors;
mod limits;
mod records;

use serde_json::Value;

use super::any::read_json;
use crate::Result;
use crate::contest::Score;
use crate::formats::{Data, Format};
use crate::options::Options;

type Documents = [(String, Value)];

fn packed<T: Data>() -> Format<T> {
    Format {
        name: "godel packed",
        encode: |value| Ok(godel_serde::pack::to_bytes(value)?),
        decode: |bytes| Ok(godel_serde::pack::from_bytes(bytes)?),
    }
}

fn packed_any<T: Data>() -> Format<T> {
    Format {
        name: "godel packed",
        encode: |value| Ok(godel_serde::pack::any::to_bytes(value)?),
        decode: |bytes| Ok(godel_serde::pack::any::from_bytes(bytes)?),
    }
}

/// Prints the tables, and returns the typed bulk workloads' scores for the chart.
pub fn run(options: &Options) -> Result<Vec<Vec<Score>>> {
    let mut documents = Vec::new();
    for path in &options.files {
        let value = read_json(path).map_err(|error| format!("{}: {error}", path.display()))?;
        documents.push((path.file_name().unwrap_or_default().to_string_lossy().into(), value));
    }
    println!("\n## Packing");
    let scores = bulk::run(&documents, options)?;
    records::run(&documents, options)?;
    limits::run(options)?;
    Ok(scores)
}
