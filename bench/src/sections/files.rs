//! A file of a gigabyte: its overhead, its time and its memory.

use std::fs::File;
use std::path::Path;

use godel_serde::{file, from_bytes, to_bytes};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Result;
use crate::allocator::watch;
use crate::options::Options;
use crate::report::{at_most, size, table};
use crate::timing::{fastest, time_each};
use crate::workloads::{messages, web_log};

const GIGABYTE: usize = 1_000_000_000;

fn write<'a, T: Serialize + DeserializeOwned + 'a, W: std::io::Write>(
    out: W,
    mut records: impl Iterator<Item = &'a T>,
) -> Result<W> {
    let mut writer = file::Writer::new(out)?;
    records.try_for_each(|record| writer.write(record))?;
    Ok(writer.finish()?)
}

fn row<T: Serialize + DeserializeOwned>(
    name: &str,
    records: &[T],
    options: &Options,
) -> Result<()> {
    let messages = records.iter().map(to_bytes).collect::<std::result::Result<Vec<_>, _>>()?;
    let (bare, bytes) =
        (messages.iter().map(Vec::len).sum::<usize>(), write(Vec::new(), records.iter())?);
    let read = |(): &()| file::Reader::<_, T>::new(&bytes[..]).map(|it| it.flatten().count());
    let seconds = fastest(4, options.span, |trial| match trial {
        0 => time_each(&[()], |()| write(std::io::sink(), records.iter()).is_ok()),
        1 => time_each(&[()], |()| records.iter().flat_map(to_bytes).count()),
        2 => time_each(&[()], read),
        _ => time_each(&[()], |()| messages.iter().flat_map(|it| from_bytes::<T>(it)).count()),
    });
    println!(
        "| {name} | {:.1} | {} | {:.2} | {:.2} |",
        bare as f64 / records.len() as f64,
        at_most(bytes.len() as f64 / bare as f64, 1.02),
        seconds[0] / seconds[1],
        seconds[2] / seconds[3],
    );
    Ok(())
}

fn gigabyte(path: &Path) -> Result<()> {
    let records = web_log::requests(20_000);
    let count = records.len() * GIGABYTE.div_ceil(write(Vec::new(), records.iter())?.len() - 1000);
    let (mut written, mut read) = (Ok(()), Ok(0));
    let out = File::create_new(path)?;
    let writing = watch(|| written = write(out, records.iter().cycle().take(count)).map(drop));
    written?;
    let reader = file::Reader::<_, web_log::Request>::new(File::open(path)?)?;
    let reading = watch(|| read = reader.map(|record| record.map(|_| 1)).sum());
    if read? != count {
        return Err("the file does not have the records that were written".into());
    }
    println!(
        "\nA web log of {} on disk takes at most {} of heap to write, and {} to read.",
        size(std::fs::metadata(path)?.len() as usize),
        size(writing.peak),
        size(reading.peak),
    );
    Ok(())
}

pub fn run(options: &Options) -> Result<()> {
    println!("\n## Files\n");
    println!("Ratios are to the records' messages alone, by `to_bytes` and `from_bytes`.");
    table(1, "Records | Bytes in a message | Bytes in the file | Write | Read");
    row("web log", &web_log::requests(20_000), options)?;
    row("readings", &messages::readings(100_000), options)?;
    row("commands", &messages::commands(100_000), options)?;
    let path = std::env::temp_dir().join(format!("godel-bench-{}.godel", std::process::id()));
    let outcome = gigabyte(&path);
    _ = std::fs::remove_file(path);
    outcome
}
