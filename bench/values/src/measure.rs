//! The measurement of one type, and the table of many.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use godel_serde::{Codec, Error, any};
use serde::Serialize;
use serde::de::DeserializeOwned;

const INPUTS: usize = 1000;
const LONGEST_INPUT: usize = 256;

pub trait Subject: Serialize + DeserializeOwned + Debug + 'static {}

impl<T: Serialize + DeserializeOwned + Debug + 'static> Subject for T {}

#[derive(Default)]
struct Outcome {
    round_trips: usize,
    distinct: usize,
    /// Of the first input that needs the grammar, and of the mean one after it.
    learning: Duration,
    each: Duration,
    /// Some values, the first failure and the report.
    lines: Vec<String>,
}

pub struct Case {
    pub name: &'static str,
    /// How many values the type has, if they are few.
    count: Option<usize>,
    /// Takes whether to make the report.
    alone: Box<Measure>,
    /// With three examples. It is used only if the type fails without them.
    helped: Option<Box<Measure>>,
}

type Measure = dyn Fn(bool) -> Result<Outcome, Error>;

pub fn case<T: Subject>(name: &'static str) -> Case {
    Case {
        name,
        count: None,
        alone: Box::new(|has_report| measure::<T>(&[], typed_trip, has_report)),
        helped: None,
    }
}

/// For a type whose ordinary values have no typed message, since its two impls disagree.
pub fn case_through_any<T: Subject>(name: &'static str) -> Case {
    let trip: Trip<T> = |_, value| {
        let message = any::to_bytes(value)?;
        Ok((any::to_bytes(&any::from_bytes::<T>(&message)?)? == message).then_some(message))
    };
    Case { alone: Box::new(move |has_report| measure(&[], trip, has_report)), ..case::<T>(name) }
}

fn inputs() -> Vec<Vec<u8>> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..INPUTS).map(|_| (0..rng.usize(..=LONGEST_INPUT)).map(|_| rng.u8(..)).collect()).collect()
}

/// Gives the value's message, if that decodes to a value with the same message.
type Trip<T> = fn(&Codec<T>, &T) -> Result<Option<Vec<u8>>, Error>;

fn typed_trip<T: Subject>(codec: &Codec<T>, value: &T) -> Result<Option<Vec<u8>>, Error> {
    let message = codec.encode(value)?;
    Ok((codec.encode(&codec.decode(&message)?)? == message).then_some(message))
}

fn round_trip(trip: impl Fn() -> Result<Option<Vec<u8>>, Error>) -> Result<Vec<u8>, String> {
    match catch_unwind(AssertUnwindSafe(trip)) {
        Ok(Ok(message)) => message.ok_or("it comes back changed".into()),
        Ok(Err(error)) => Err(error.to_string()),
        Err(_) => Err("it panics".into()),
    }
}

fn measure<T: Subject>(examples: &[T], trip: Trip<T>, has_report: bool) -> Result<Outcome, Error> {
    let mut codec = Codec::<T>::new()?;
    if !examples.is_empty() {
        codec = codec.with_examples(examples)?;
    }
    let (mut outcome, mut messages, mut failure) = (Outcome::default(), BTreeSet::new(), None);
    for (index, input) in inputs().iter().enumerate() {
        let start = Instant::now();
        let value = codec.sample(input);
        let time = start.elapsed();
        outcome.learning = outcome.learning.max(time);
        outcome.each += time;
        let checked = value.map_err(|error| error.to_string()).and_then(|value| {
            outcome.lines.extend((index < 12).then(|| format!("{value:?}")));
            round_trip(|| trip(&codec, &value)).map_err(|cause| format!("{cause}: {value:?}"))
        });
        match checked {
            Ok(message) => {
                (outcome.round_trips, _) = (outcome.round_trips + 1, messages.insert(message))
            }
            Err(cause) => _ = failure.get_or_insert(cause),
        }
    }
    outcome.lines.extend(failure.map(|cause| format!("Failed: {cause}")));
    outcome.lines.extend(
        has_report
            .then(|| codec.sampling_report())
            .transpose()?
            .iter()
            .flat_map(|it| it.gaps())
            .map(ToString::to_string),
    );
    outcome.each = (outcome.each - outcome.learning) / (INPUTS as u32 - 1);
    Ok(Outcome { distinct: messages.len(), ..outcome })
}

impl Case {
    pub fn of_few(self, count: usize) -> Self {
        Self { count: Some(count), ..self }
    }

    pub fn or_with<T: Subject>(self, examples: [T; 3]) -> Self {
        Self {
            helped: Some(Box::new(move |has_report| measure(&examples, typed_trip, has_report))),
            ..self
        }
    }

    fn is_met(&self, outcome: &Outcome) -> bool {
        let enough = self.count.map_or(INPUTS / 2, |count| (count / 2 + 1).min(INPUTS / 2));
        outcome.round_trips >= INPUTS * 99 / 100 && outcome.distinct >= enough
    }

    /// The outcome, and how many examples it took.
    fn run(&self, has_report: bool) -> (Outcome, usize) {
        let run = |measure: &Measure| {
            let failed =
                |error: Error| Outcome { lines: vec![error.to_string()], ..Outcome::default() };
            measure(has_report).unwrap_or_else(failed)
        };
        match (run(&self.alone), &self.helped) {
            (alone, Some(helped)) if !self.is_met(&alone) => (run(helped), 3),
            (alone, _) => (alone, 0),
        }
    }

    fn row(&self, outcome: &Outcome, examples: usize) -> String {
        let of = self.count.map_or(String::new(), |count| format!(" of {count}"));
        format!(
            "| {} | {examples} | {} | {}{of} | {:.1} | {:.0} | {} |",
            self.name,
            outcome.round_trips,
            outcome.distinct,
            outcome.learning.as_secs_f64() * 1e3,
            outcome.each.as_secs_f64() * 1e6,
            if self.is_met(outcome) { "met" } else { "MISSED" },
        )
    }

    pub fn show(&self) {
        let (outcome, examples) = self.run(true);
        println!("{}", self.row(&outcome, examples));
        for line in outcome.lines {
            println!("  {line:.400}");
        }
    }
}

/// Returns whether the targets are met.
pub fn table(title: &str, cases: &[Case]) -> bool {
    println!("\n## {title}\n");
    println!("| Type | Examples | Round trips | Different | Learning, ms | A value, µs | |");
    println!("|---|--:|--:|--:|--:|--:|---|");
    let (mut alone, mut met) = (0, 0);
    for case in cases {
        let (outcome, examples) = case.run(false);
        let is_met = case.is_met(&outcome);
        (alone, met) = (alone + usize::from(is_met && examples == 0), met + usize::from(is_met));
        println!("{}", case.row(&outcome, examples));
    }
    println!(
        "\nOf {} types, {met} meet the targets, {alone} of them with no examples.",
        cases.len()
    );
    met == cases.len() && 10 * alone >= 9 * cases.len()
}
