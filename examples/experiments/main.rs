//! The experiments of Paul Tarau's papers: `cargo run --example experiments -- NAME [FOLDER]`.
//!
//! Each prints a table, or writes a plot as `NAME.svg` in the folder, or both.

mod arithmetic;
mod cipher;
mod compactness;
mod curves;
mod density;
mod goodstein;
mod hyper_primes;
mod plot;
mod satisfiability;

use std::fmt::Display;
use std::path::Path;
use std::process::ExitCode;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Prints its table, and gives its plot as SVG if it has one.
type Experiment = fn() -> Result<Option<String>>;

const EXPERIMENTS: [(&str, &str, Experiment); 8] = [
    ("compactness", "the size of a number's set, permutation, sequence and BDD", compactness::run),
    ("density", "the information in each bit of a tree's parentheses", density::run),
    ("hyper-primes", "primes that unpair into primes all the way down", hyper_primes::run),
    ("arithmetic", "products that numbers borrow from other things", arithmetic::run),
    ("curves", "the path that each pairing takes through the plane", curves::run),
    ("goodstein", "sequences that all end in 0, however they grow", goodstein::run),
    ("satisfiability", "how many of the first formulas have a model", satisfiability::run),
    ("cipher", "a toy that turns a text into another, and is not secure", cipher::run),
];

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let outcome = match &arguments[..] {
        [name] => run(name, Path::new("target/experiments")),
        [name, folder] => run(name, Path::new(folder)),
        _ => Err(usage().into()),
    };
    outcome
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run(wanted: &str, folder: &Path) -> Result<()> {
    let chosen: Vec<_> =
        EXPERIMENTS.iter().filter(|(name, ..)| [name, "all"].contains(&wanted)).collect();
    if chosen.is_empty() {
        return Err(format!("there is no experiment {wanted:?}\n{}", usage()).into());
    }
    for (name, summary, experiment) in chosen {
        println!("# {name}: {summary}");
        if let Some(svg) = experiment()? {
            let path = folder.join(name).with_extension("svg");
            std::fs::create_dir_all(folder)
                .and_then(|()| std::fs::write(&path, svg))
                .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
            println!("The plot is in {}", path.display());
        }
        println!();
    }
    Ok(())
}

fn usage() -> String {
    let names = EXPERIMENTS.map(|(name, summary, _)| format!("\n  {name:<16}{summary}")).concat();
    format!("give a name or `all`, and maybe a folder for the plots:{names}")
}

fn spaced(items: impl IntoIterator<Item: Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(" ")
}
