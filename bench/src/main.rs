//! The benchmarks, as Markdown: `cargo run --release -p godel-bench -- --help`.

// The compiler walks the whole ring of 50 types in the `first-use` section.
#![recursion_limit = "512"]

mod allocator;
mod chart;
mod contest;
mod formats;
mod numberings;
mod options;
mod report;
mod sections;
mod term;
mod timing;
mod workloads;

use std::process::ExitCode;

use crate::contest::Direction;
use crate::options::Options;
use crate::sections::{any, scaling, threads, typed};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    if std::env::args().any(|argument| argument == "--help" || argument == "-h") {
        println!("{}", options::usage());
        return ExitCode::SUCCESS;
    }
    timing::warm_heap();
    let outcome = Options::parse(std::env::args().skip(1)).and_then(|it| match &it.profile {
        Some((format, direction)) => run_loop(&it, format, *direction),
        None => run_sections(&it),
    });
    if let Err(error) = outcome {
        eprintln!("godel-bench: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run_sections(options: &Options) -> Result<()> {
    let results = typed::run(options)?;
    #[cfg(feature = "compressors")]
    let results = match options
        .wants_section("packing")
        .then(|| sections::packing::run(options))
        .transpose()?
    {
        Some(with_compressors) if options.names("packing") => with_compressors,
        _ => results,
    };
    if let Some(path) = &options.chart {
        if results.is_empty() {
            return Err("the chart is of typed workloads; name `typed` or some of them".into());
        }
        std::fs::write(path, chart::draw(&results))
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    // Files that come with `packing` are meant for it.
    if !options.names("packing") || options.names("any") {
        any::run(options)?;
    }
    if options.wants_section("schemas") {
        sections::schemas::run(options)?;
    }
    if options.wants_section("files") {
        sections::files::run(options)?;
    }
    if options.wants_section("threads") {
        threads::run(options);
    }
    #[cfg(feature = "first-use")]
    if options.wants_section("first-use") {
        sections::first_use::run(options)?;
    }
    #[cfg(feature = "peers")]
    if options.wants_section("random") {
        sections::random::run(options)?;
    }
    if options.wants_section("numberings") {
        println!("\n## Numberings\n");
        numberings::run();
    }
    if options.wants_section("terms") {
        println!("\n## Terms\n");
        term::run();
    }
    // Last, since gigabytes of values leave the heap in pieces.
    scaling::run(options)
}

/// One workload, format and direction, over and over.
fn run_loop(options: &Options, format: &str, direction: Direction) -> Result<()> {
    let mut chosen = any::chosen(options)?;
    for workload in typed::WORKLOADS.iter().filter(|it| options.wants("typed", it.name)) {
        chosen.push((workload.name.into(), (workload.enter)()?));
    }
    let [(name, entrants)] = &chosen[..] else {
        return Err("--loop takes one typed workload, `any-game`, or `any-json` and a file".into());
    };
    let Some(entrant) = entrants.iter().find(|entrant| entrant.format() == format) else {
        let formats: Vec<_> = entrants.iter().map(|entrant| entrant.format()).collect();
        return Err(format!("{name} has no `{format}`; use {}", formats.join(", ")).into());
    };
    let best = (0..options.rounds).map(|_| entrant.time(direction)).min().unwrap_or_default();
    let (direction, best) = (direction.name(), report::time(best.as_secs_f64()));
    println!("{name}, {format}, {direction}: {best} at best in {} rounds", options.rounds);
    Ok(())
}
