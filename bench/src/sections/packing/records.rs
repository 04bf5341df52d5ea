//! One small record in each message.

use std::cell::RefCell;

use godel_serde::pack::{self, Model, Stream};
use serde_json::Value;
use zstd::bulk::Compressor;

use super::Documents;
use crate::Result;
use crate::formats::Data;
use crate::options::Options;
use crate::report::{at_most, geometric_mean, table, time};
use crate::timing::{fastest, time_each};
use crate::workloads::{messages, web_log};

/// A document has records if one of its arrays has this many objects.
const FEWEST_RECORDS: usize = 200;

/// zstd's default size of a dictionary, and one that suits few examples.
const DICTIONARIES: [usize; 2] = [110 << 10, 16 << 10];

type Peer<T> = fn(&T) -> Result<Vec<u8>>;

fn records_of(value: &Value) -> &[Value] {
    match value {
        Value::Array(items) if items.iter().all(Value::is_object) => items,
        Value::Object(fields) => {
            fields.values().map(records_of).max_by_key(|it| it.len()).unwrap_or(&[])
        }
        _ => &[],
    }
}

fn all<T>(records: &[T], encode: impl FnMut(&T) -> Result<Vec<u8>>) -> Result<Vec<Vec<u8>>> {
    records.iter().map(encode).collect()
}

fn mean_len(messages: &[Vec<u8>]) -> f64 {
    messages.iter().map(Vec::len).sum::<usize>() as f64 / messages.len() as f64
}

/// zstd -19 with a dictionary, the peer's messages, and their mean length after it.
struct Rival(Compressor<'static>, Vec<Vec<u8>>, f64);

fn rival(examples: &[Vec<u8>], messages: Vec<Vec<u8>>, size: usize) -> Result<Rival> {
    let mut zstd = Compressor::with_dictionary(19, &zstd::dict::from_samples(examples, size)?)?;
    zstd.include_dictid(false)?;
    let len = mean_len(&all(&messages, |message| Ok(zstd.compress(message)?))?);
    Ok(Rival(zstd, messages, len))
}

/// Trains on the first half and packs the second. Returns the bytes over zstd's.
fn row<T: Data>(name: &str, records: &[T], peers: &[Peer<T>], options: &Options) -> Result<f64> {
    let (examples, records) = records.split_at(records.len() / 2);
    let mut rivals = Vec::new();
    for (peer, size) in peers.iter().flat_map(|peer| DICTIONARIES.map(|size| (peer, size))) {
        rivals.push(rival(&all(examples, peer)?, all(records, peer)?, size)?);
    }
    let Rival(zstd, theirs, their_len) =
        rivals.into_iter().min_by(|a, b| a.2.total_cmp(&b.2)).ok_or("no peers")?;
    let (model, zstd) = (Model::train(examples)?, RefCell::new(zstd));
    let packed = all(records, |record| Ok(model.encode(record)?))?;
    if !packed
        .iter()
        .zip(records)
        .all(|(bytes, record)| model.decode(bytes).is_ok_and(|it| it == *record))
    {
        return Err("a record came back changed".into());
    }
    let mut stream = Stream::from_model(&model);
    let streamed = mean_len(&all(records, |record| Ok(stream.encode(record)?))?);
    let plain = mean_len(&all(records, |record| Ok(godel_serde::to_bytes(record)?))?);
    let seconds = fastest(3, options.span, |trial| match trial {
        0 => time_each(records, |record| model.encode(record)),
        1 => time_each(&packed, |bytes| model.decode(bytes)),
        _ => time_each(&theirs, |message| zstd.borrow_mut().compress(message)),
    });
    let cell = |ratio| if plain < 100.0 { at_most(ratio, 1.0) } else { format!("{ratio:.3}") };
    let (own, times) = (mean_len(&packed), [0, 1].map(|trial| cell(seconds[trial] / seconds[2])));
    println!(
        "| {name} | {plain:.1} | {their_len:.1} | {own:.1} | {:.3} | {streamed:.1} | {} | {} |",
        own / their_len,
        time(seconds[0] / records.len() as f64),
        times.join(" | "),
    );
    Ok(own / their_len)
}

fn typed_row<T: Data>(name: &str, records: &[T], options: &Options) -> Result<()> {
    row(name, records, &[|record| Ok(postcard::to_allocvec(record)?)], options).map(drop)
}

fn untrained_row<T: Data>(name: &str, records: &[T]) -> Result<()> {
    let plain = mean_len(&all(records, |record| Ok(godel_serde::to_bytes(record)?))?);
    let packed = mean_len(&all(records, |record| Ok(pack::to_bytes(record)?))?);
    println!("| {name} | {plain:.1} | {packed:.1} | {} |", at_most(packed / plain, 1.05));
    Ok(())
}

pub fn run(documents: &Documents, options: &Options) -> Result<()> {
    println!(
        "\nA model and zstd's dictionary are trained on the first half of the records, and sizes are mean"
    );
    println!(
        "bytes in the second. zstd has the better of two dictionaries, and leaves out its id."
    );
    table(
        1,
        "Records | Format 1 | zstd -19 | Model | Over zstd's | Stream | Pack | Over zstd's time | Unpack over it",
    );
    let peers: [Peer<Value>; 2] =
        [|it| Ok(rmp_serde::to_vec(it)?), |it| Ok(serde_json::to_vec(it)?)];
    let mut ratios = Vec::new();
    for (name, document) in documents.iter().filter(|it| records_of(&it.1).len() >= FEWEST_RECORDS)
    {
        ratios.push(row(name, records_of(document), &peers, options)?);
    }
    if !ratios.is_empty() {
        let mean = at_most(geometric_mean(ratios.into_iter()), 0.35);
        println!("| Geometric mean, documents | | | | {mean} | | | | |");
    }
    let (commands, readings) = (messages::commands(5000), messages::readings(5000));
    typed_row("log", &web_log::requests(5000), options)?;
    typed_row("messages-enum", &commands, options)?;
    typed_row("messages-struct", &readings, options)?;

    table(1, "Single messages, untrained | Format 1 | Packed | Over format 1");
    untrained_row("messages-enum", &commands)?;
    untrained_row("messages-struct", &readings)
}
