//! Reading by an equal and by a changed schema, against `from_bytes`.

use godel_serde::{Schema, Value, from_bytes, to_bytes};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::options::Options;
use crate::report::{at_most, table, time};
use crate::timing::{fastest, time_each};
use crate::workloads::{game, messages, numeric, syntax, web_log};

/// Room for noise in "costs the same".
const EQUAL: f64 = 1.1;
const CHANGED: f64 = 2.0;

/// A type that nothing has traced, as in a program that only reads.
#[derive(Deserialize)]
#[serde(transparent)]
struct Untraced<T>(T);

/// The schema of an earlier version, in which the chosen structs and enums have their first member
/// last and one more member.
fn earlier(text: &str, is_chosen: impl Fn(&str) -> bool) -> String {
    let change = |definition: &str| {
        let (head, body) = definition.split_once("{\n")?;
        let (first, rest) = body.strip_suffix('}')?.split_at(body.find("\n    ")? + 1);
        let (first, rest) = match first.ends_with("{\n") {
            true => body.strip_suffix('}')?.split_at(body.find("\n    },\n")? + 8),
            false => (first, rest),
        };
        let gone = if head.contains("enum") { "Gone" } else { "gone: option<u32>" };
        let name = head.split(' ').next()?;
        is_chosen(name).then(|| format!("{head}{{\n{rest}{first}    {gone},\n}}"))
    };
    let definitions = text.trim_end().split("\n\n");
    definitions.map(|it| change(it).unwrap_or_else(|| it.into()) + "\n\n").collect()
}

/// `record` names the definition that changes alone, and `narrower` changes a field with it.
fn row<T>(
    name: &str,
    values: &[T],
    record: &str,
    narrower: [&str; 2],
    options: &Options,
) -> Result<()>
where
    T: PartialEq + Serialize + DeserializeOwned,
{
    let own = Schema::from_bytes(&Schema::of::<T>()?.to_bytes())?;
    let (messages, text) = (values.iter().map(to_bytes), own.to_string());
    let messages = messages.collect::<std::result::Result<Vec<_>, _>>()?;
    let narrowed = text.replace(narrower[0], narrower[1]);
    let mut versions = Vec::new();
    for text in [text, earlier(&narrowed, |name| name == record), earlier(&narrowed, |_| true)] {
        let (schema, mut written) = (text.parse::<Schema>()?, Vec::new());
        for (message, value) in messages.iter().zip(values) {
            let message = schema.encode(&own.decode::<Value>(message)?)?;
            if schema.decode::<T>(&message)? != *value {
                return Err(format!("{name} is read as another value under\n{schema}").into());
            }
            written.push(message);
        }
        versions.push((schema, written));
    }
    let seconds = fastest(5, options.span, |trial| match versions.get(trial) {
        Some((schema, written)) => time_each(written, |message| schema.decode::<T>(message)),
        None if trial == 3 => time_each(&messages, |message| from_bytes::<T>(message)),
        None => time_each(&messages, |message| own.decode::<Untraced<T>>(message).map(|it| it.0)),
    });
    let ratio = |trial: usize, limit| at_most(seconds[trial] / seconds[3], limit);
    let (equal, one, all) = (ratio(0, EQUAL), ratio(1, CHANGED), ratio(2, CHANGED));
    println!("| {name} | {} | {equal} | {} | {one} | {all} |", time(seconds[3]), ratio(4, EQUAL));
    Ok(())
}

pub fn run(options: &Options) -> Result<()> {
    println!("\n## Schemas\n");
    println!("The time of `Schema::decode` over that of `from_bytes`, for the same values.");
    table(
        1,
        "Workload | from_bytes | Equal schema | The same, type not traced | One type changed | Every type changed",
    );
    let size = ["size: u64", "size: u32"];
    row("web log", &[web_log::requests(4000)], "Request", size, options)?;
    row("web log, by record", &web_log::requests(4000), "Request", size, options)?;
    row("game state", &[game::world(2000)], "Player", ["id: u32", "id: u16"], options)?;
    row("syntax tree", &[syntax::program(300)], "Statement", ["", ""], options)?;
    row(
        "commands",
        &messages::commands(10_000),
        "Command",
        ["partner: u32", "partner: u16"],
        options,
    )?;
    row("readings", &messages::readings(10_000), "Reading", ["value: i32", "value: i16"], options)?;
    row("triangle mesh", &[numeric::mesh(10_000)], "Triangle", ["", ""], options)
}
