//! Both laws for every numbering, with any parameters: `cargo fuzz run -s none numberings`.
//!
//! The input picks an entry and its parameters, and then a number, a value or JSON text. Values are
//! made by damaging a real one, so that they fall on both sides of the domain's edge.

#![no_main]

use godel_cli::numberings::json::{self, Container, Json, Scalar};
use godel_cli::numberings::params::{PAIRINGS, STEPS};
use godel_cli::numberings::registry::{self, Chosen};
use godel_cli::numberings::{graphviz, reader};
use godel_format::numbering::{Budget, ErrorKind, Limits, Numbering, Term};
use godel_format::{BigInt, BigUint};
use libfuzzer_sys::arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;

const ONE_WAY: [&str; 3] = ["binomial", "goodstein_step", "four_squares"];

fuzz_target!(|bytes: &[u8]| {
    // Running out of input is not a finding.
    let _ = check(Unstructured::new(bytes));
});

/// Tight for the first direction, so that runs are quick, and roomier for the way back.
fn budget(scale: u64) -> Budget {
    let limits = Limits::default().with_max_bits(scale << 14).with_max_items(scale << 12);
    Budget::new(limits.with_max_work(scale * 3_000_000))
}

fn check(mut input: Unstructured) -> Result<()> {
    let entry = input.choose(registry::entries())?;
    let params =
        entry.parameters.iter().map(|&key| Ok((key, parameter(entry.name, key, &mut input)?)));
    let params = json::object(params.collect::<Result<Vec<_>>>()?);
    let Ok(chosen) = entry.choose(&params) else { return Ok(()) };
    let damages = input.int_in_range(0..=4)?;
    if damages == 4 {
        let text = String::from_utf8_lossy(input.take_rest());
        if let Ok(value) = reader::parse(&text, budget(1).limits()) {
            // Text can spell one value in several ways, so go on from the number.
            if let Ok(number) = chosen.numbering.rank_within(&value, &budget(1)) {
                check_number(&chosen, &number);
            }
        }
        return Ok(());
    }
    let number = BigUint::from_bytes_le(input.arbitrary()?);
    let mut value = check_number(&chosen, &number).unwrap_or_else(|| json::array([]));
    for _ in 0..damages {
        damage(&mut value, &mut input)?;
        check_value(&chosen, &value);
    }
    Ok(())
}

fn check_number(chosen: &Chosen, number: &BigUint) -> Option<Json> {
    let name = chosen.entry.name;
    let value = match chosen.numbering.unrank_within(number, &budget(1)) {
        Ok(value) => value,
        Err(error) => {
            let has_none = matches!(error.kind(), ErrorKind::OutOfRange | ErrorKind::Unassigned);
            let excused = has_none || error.is_over_limit() || ONE_WAY.contains(&name);
            assert!(excused, "{name} refuses {number}: {error}");
            return None;
        }
    };
    if let Some(drawing) = chosen.entry.drawing {
        graphviz::draw(drawing, &value).unwrap();
    }
    let reread = reader::parse(&json::write(&value), Limits::default()).unwrap();
    match chosen.numbering.rank_within(&reread, &budget(8)) {
        Err(error) if error.kind() == ErrorKind::TooMuchWork || ONE_WAY.contains(&name) => {}
        back => assert_eq!(back.as_ref(), Ok(number), "{name}: {value:?}"),
    }
    Some(value)
}

fn check_value(chosen: &Chosen, value: &Json) {
    let name = chosen.entry.name;
    let Ok(number) = chosen.numbering.rank_within(value, &budget(1)) else { return };
    match chosen.numbering.unrank_within(&number, &budget(8)) {
        Err(error) if error.is_over_limit() || ONE_WAY.contains(&name) => {}
        back => assert_eq!(back.as_ref(), Ok(value), "{name}: {number}"),
    }
}

fn integer(input: &mut Unstructured) -> Result<Json> {
    let small = BigInt::from(input.int_in_range(0..=11)?);
    Ok(json::integer(match input.int_in_range(0..=7)? {
        0 => BigInt::from_signed_bytes_le(input.arbitrary()?),
        1 => (BigInt::ONE << input.int_in_range(0..=66u8)?) + small - 2,
        _ => small,
    }))
}

fn parameter(entry: &str, key: &str, input: &mut Unstructured) -> Result<Json> {
    let names = |input: &mut Unstructured| {
        let name = |_| input.choose(&["f", "g", "x", "", "\"\\\n"]).map(|&name| json::text(name));
        (0..3).map(name).collect::<Result<Vec<_>>>()
    };
    let count = input.int_in_range(0..=5)?;
    Ok(match (entry, key) {
        (_, "step") => json::text(input.choose(STEPS)?.0),
        (_, "pairing") => json::text(input.choose(PAIRINGS)?.0),
        (_, "edges") => json::text(*input.choose(&["sequence", "multiset"])?),
        (_, "twist") => json::text(*input.choose(&["gray", "ungray"])?),
        (_, "order") => {
            json::array((0..count).map(|_| integer(input)).collect::<Result<Vec<_>>>()?)
        }
        (_, "functions") => {
            let names = names(input)?.into_iter().take(count);
            let functions = names.map(|name| Ok(json::array([name, integer(input)?])));
            json::array(functions.collect::<Result<Vec<_>>>()?)
        }
        ("signature_term", _) => json::array(names(input)?.into_iter().take(count)),
        _ => integer(input)?,
    })
}

/// Changes one node of `value`.
fn damage(mut value: &mut Json, input: &mut Unstructured) -> Result<()> {
    while !value.children().is_empty() && input.ratio(3, 4)? {
        let Term::Fun(_, children) = value else { unreachable!("it has children") };
        let at = input.choose_index(children.len())?;
        value = &mut children[at];
    }
    match (input.int_in_range(0..=6)?, &mut *value) {
        // Digits are left out, since a string of them also spells an integer.
        (_, Term::Var(Scalar::Text(text))) => {
            let kept = text.chars().take(input.arbitrary::<u8>()?.into());
            let changed = kept.chain(input.arbitrary::<&str>()?.chars());
            *text = changed.filter(|c| !c.is_ascii_digit()).collect();
        }
        (0, Term::Fun(Container::Array, members)) => members.push(integer(input)?),
        (1, Term::Fun(Container::Array, members)) => members.extend(members.last().cloned()),
        (2, Term::Fun(Container::Array, members)) => drop(members.pop()),
        (3, Term::Fun(Container::Array, members)) => members.reverse(),
        (4, _) => *value = json::array([value.clone(), value.clone()]),
        (5, _) => *value = value.children().last().cloned().unwrap_or_else(|| json::array([])),
        _ => *value = integer(input)?,
    }
    Ok(())
}
