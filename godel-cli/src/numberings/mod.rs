//! The verbs that work on the catalogue of numberings.

mod forms;
pub mod graphviz;
pub mod json;
pub mod params;
pub mod reader;
pub mod registry;
mod table;

use std::io::{self, IsTerminal, Write};

use anyhow::{Context, Result, anyhow, bail, ensure};
use clap::{Args, Subcommand};
use godel_format::BigUint;
use godel_format::numbering::{self, Budget, Limits, Numbering};

use forms::Form;
use json::Json;
use reader::{Input, Values};
use registry::{Chosen, Entry};

#[derive(Subcommand)]
pub enum Verb {
    /// Print the value that has a number
    Unrank {
        #[command(flatten)]
        choice: Choice,
        /// A decimal number; without it, or with `-`, each number on standard input
        #[arg(allow_negative_numbers = true)]
        number: Option<String>,
        #[command(flatten)]
        style: Style,
        #[command(flatten)]
        limits: LimitFlags,
    },
    /// Print the number of a value
    Rank {
        #[command(flatten)]
        choice: Choice,
        /// A value as JSON; without it, or with `-`, each value on standard input
        #[arg(allow_negative_numbers = true)]
        value: Option<String>,
        #[command(flatten)]
        limits: LimitFlags,
    },
    /// List the numberings and their parameters
    List,
    /// Print values in the order of their numbers, one to a line
    Enumerate {
        #[command(flatten)]
        choice: Choice,
        /// The number to start at
        #[arg(long, value_name = "NUMBER", default_value = "0", allow_negative_numbers = true)]
        from: String,
        /// How many values to print at most
        #[arg(long, short = 'n', default_value_t = 10)]
        count: usize,
        /// Go on until the values end or the output is closed
        #[arg(long, conflicts_with = "count")]
        all: bool,
        /// Put each value's number and a tab before it
        #[arg(long, conflicts_with = "dot")]
        numbered: bool,
        #[command(flatten)]
        style: Style,
        #[command(flatten)]
        limits: LimitFlags,
    },
    /// Print the value that has the same number in another numbering
    Convert {
        /// The numbering that the value belongs to
        from: String,
        /// The numbering of the result
        to: String,
        /// A value as JSON; without it, or with `-`, each value on standard input
        #[arg(allow_negative_numbers = true)]
        value: Option<String>,
        /// The parameters of FROM, as a JSON object
        #[arg(long, value_name = "JSON", default_value = "{}")]
        from_params: String,
        /// The parameters of TO, as a JSON object
        #[arg(long, value_name = "JSON", default_value = "{}")]
        to_params: String,
        #[command(flatten)]
        style: Style,
        #[command(flatten)]
        limits: LimitFlags,
    },
}

#[derive(Args)]
pub struct Choice {
    /// A name from `godel list`
    name: String,
    /// Its parameters as a JSON object, such as '{"base":3}'
    #[arg(long, value_name = "JSON", default_value = "{}")]
    params: String,
}

#[derive(Args)]
pub struct Style {
    /// Print a tree, term, graph or decision diagram as Graphviz source
    #[arg(long)]
    dot: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitFlags {
    /// The most bits in any one number
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_bits)]
    max_bits: u64,
    /// The most members, digits and nodes in one value
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_items)]
    max_items: u64,
    /// The most steps of work for one result, each of the order of a nanosecond
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_work)]
    max_work: u64,
}

impl LimitFlags {
    fn limits(&self) -> Limits {
        let Self { max_bits, max_items, max_work } = *self;
        Limits::default().with_max_bits(max_bits).with_max_items(max_items).with_max_work(max_work)
    }
}

impl Choice {
    fn choose(&self) -> Result<Chosen> {
        choose(&self.name, &self.params, "--params")
    }
}

impl Style {
    /// How to print the values of `entry`.
    fn printer(&self, entry: &Entry) -> Result<impl Fn(&Json) -> Result<String> + use<>> {
        let name = entry.name;
        let drawable = !self.dot || entry.drawing.is_some();
        ensure!(drawable, "{name} gives no tree, term, graph or diagram to draw; leave out --dot");
        let drawing = entry.drawing.filter(|_| self.dot);
        Ok(move |value: &Json| match drawing {
            Some(drawing) => Ok(graphviz::draw(drawing, value)?),
            None => Ok(json::write(value)),
        })
    }
}

impl Verb {
    pub fn run(self, out: &mut impl Write) -> Result<()> {
        self.dispatch(out).map_err(name_the_flag)
    }

    fn dispatch(self, out: &mut impl Write) -> Result<()> {
        match self {
            Self::Unrank { choice, number, style, limits } => {
                let Chosen { entry, numbering } = choice.choose()?;
                let print = style.printer(entry)?;
                answer_each(number, Input::Number, limits.limits(), out, |number, budget| {
                    print(&numbering.unrank_within(&BigUint::read(number, budget)?, budget)?)
                })
            }
            Self::Rank { choice, value, limits } => {
                let numbering = choice.choose()?.numbering;
                answer_each(value, Input::Value, limits.limits(), out, |value, budget| {
                    Ok(numbering.rank_within(value, budget)?.to_string())
                })
            }
            Self::List => Ok(list(out)?),
            Self::Enumerate { choice, from, count, all, numbered, style, limits } => {
                let (Chosen { entry, numbering }, limits) = (choice.choose()?, limits.limits());
                let print = style.printer(entry)?;
                let from =
                    BigUint::read(&json::text(from), &Budget::new(limits)).context("--from")?;
                let values = (0..).take_while(|&done| all || done < count);
                for (_, found) in values.zip(numbering.values(from, limits)) {
                    let (number, value) = found?;
                    let prefix = if numbered { format!("{number}\t") } else { String::new() };
                    writeln!(out, "{prefix}{}", print(&value)?)?;
                }
                Ok(())
            }
            Self::Convert { from, to, value, from_params, to_params, style, limits } => {
                let from = choose(&from, &from_params, "--from-params")?;
                let to = choose(&to, &to_params, "--to-params")?;
                let print = style.printer(to.entry)?;
                answer_each(value, Input::Value, limits.limits(), out, |value, budget| {
                    print(&from.convert(&to, value, budget)?)
                })
            }
        }
    }
}

fn choose(name: &str, params: &str, flag: &'static str) -> Result<Chosen> {
    let entry = registry::find(name)?;
    let chosen = reader::parse(params, Limits::default()).and_then(|params| entry.choose(&params));
    chosen.with_context(|| format!("{flag} of {name}"))
}

/// Prints a line for the argument, or else for each value on standard input as it arrives.
fn answer_each(
    argument: Option<String>,
    input: Input,
    limits: Limits,
    out: &mut impl Write,
    answer: impl Fn(&Json, &Budget) -> Result<String>,
) -> Result<()> {
    let what = match input {
        Input::Number => "the number",
        Input::Value => "the value",
    };
    let answer = |input: &Json| answer(input, &Budget::new(limits));
    match argument.as_deref() {
        None if io::stdin().is_terminal() => bail!("give {what} as an argument, or pipe it in"),
        None | Some("-") => {
            let mut reader =
                Values::new(io::stdin().lock(), input, limits).context("standard input")?;
            let mut answered = false;
            while let Some((line, input)) = reader.next_value().context("standard input")? {
                let result = answer(&input).with_context(|| format!("standard input: line {line}"));
                writeln!(out, "{}", result?)?;
                answered = true;
            }
            ensure!(answered, "standard input is empty; give {what} there or as an argument");
        }
        Some(text) => {
            let json = match input {
                Input::Number => json::text(text.trim()),
                Input::Value => reader::parse(text, limits).context(what)?,
            };
            writeln!(out, "{}", answer(&json)?)?;
        }
    }
    Ok(())
}

fn list(out: &mut impl Write) -> io::Result<()> {
    for Entry { name, parameters, summary, .. } in registry::entries() {
        let parameters = match parameters {
            [] => String::new(),
            _ => format!(" {{{}}}", parameters.join(", ")),
        };
        writeln!(out, "{name:<24}{summary}{parameters}")?;
    }
    Ok(())
}

/// The library's messages name a limit by its field; here it is set by a flag.
fn name_the_flag(error: anyhow::Error) -> anyhow::Error {
    match error.downcast_ref::<numbering::Error>() {
        Some(cause) if cause.is_over_limit() => {
            anyhow!(format!("{error:#}").replace("raise max_", "raise --max-"))
        }
        _ => error,
    }
}
