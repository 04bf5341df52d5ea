//! Both laws for every numbering, and refusals in place of a wrong answer.

use godel_cli::numberings::json::{Json, array, integer};
use godel_cli::numberings::params::STEPS;
use godel_cli::numberings::registry;
use godel_format::BigUint;
use godel_format::numbering::{Budget, ErrorKind, Limits, Numbering, Term};

use crate::samples::{Sampler, case};
use crate::{numbering, parse};

/// Runs `check` for each entry that has an inverse, with a way to draw its values.
fn for_each_numbering(check: impl Fn(&str, &mut Sampler, fn(&mut Sampler) -> Json)) {
    for entry in registry::entries() {
        let Some((params, sample)) = case(entry.name) else { continue };
        check(
            entry.name,
            &mut Sampler { state: 1, numbering: &numbering(entry.name, params) },
            sample,
        );
    }
}

#[test]
fn a_value_comes_back_from_its_number() {
    for_each_numbering(|name, sampler, sample| {
        for _ in 0..40 {
            let value = sample(sampler);
            let back = sampler.numbering.rank(&value).and_then(|n| sampler.numbering.unrank(&n));
            assert_eq!(back.as_ref(), Ok(&value), "{name}");
        }
    });
}

#[test]
fn a_number_comes_back_from_its_value() {
    const FINITE: [&str; 7] = [
        "lehmer_code",
        "sized_permutation",
        "ordered_bdd",
        "ordered_reduced_bdd",
        "minimal_bdd",
        "multi_terminal_bdd",
        "tree_shape_code",
    ];
    for_each_numbering(|name, sampler, _| {
        let large = |sampler: &mut Sampler| match name.starts_with("prime_") {
            true => sampler.below(20_000).into(),
            false => sampler.large(),
        };
        let large: Vec<BigUint> = (0..15).map(|_| large(sampler)).collect();
        for number in (0..60u8).map(BigUint::from).chain(large) {
            match sampler.numbering.unrank(&number) {
                Ok(value) => assert_eq!(sampler.numbering.rank(&value), Ok(number), "{name}"),
                Err(error) => {
                    assert!(FINITE.contains(&name) && !error.is_over_limit(), "{name}: {error}")
                }
            }
        }
    });
}

/// Changes one node, which may or may not take the value out of its domain.
fn damage(value: &mut Json, sampler: &mut Sampler) {
    match (value, sampler.below(8)) {
        (Term::Fun(_, members), 0..5) if !members.is_empty() => {
            let at = sampler.below(members.len() as u64) as usize;
            damage(&mut members[at], sampler);
        }
        (value @ Term::Fun(..), change @ 5..) => {
            let mut members = value.children().to_vec();
            match change {
                5 => members.reverse(),
                6 => members.extend(members.last().cloned()),
                _ => members.push(integer(0)),
            }
            *value = array(members);
        }
        (value, 0) => *value = integer(BigUint::ONE << sampler.below(70)),
        (value, _) => *value = integer(sampler.below(4)),
    }
}

#[test]
fn a_damaged_value_is_refused_or_has_a_number_of_its_own() {
    let limits = Limits::default().with_max_bits(1 << 15).with_max_items(1 << 15);
    for_each_numbering(|name, sampler, sample| {
        for _ in 0..40 {
            let mut value = sample(sampler);
            damage(&mut value, sampler);
            if let Ok(number) = sampler.numbering.rank_within(&value, &Budget::new(limits)) {
                assert_eq!(sampler.numbering.unrank(&number).as_ref(), Ok(&value), "{name}");
            }
        }
    });
}

#[test]
fn every_step_gives_a_numbering_of_trees() {
    let variants = [
        ("hereditary_tree", ""),
        ("gray_tree", r#","twist":"gray""#),
        ("gray_tree", r#","twist":"ungray""#),
        ("finite_atom_tree", r#","atoms":2"#),
        ("infinite_atom_tree", ""),
    ];
    for (step, _) in STEPS {
        for (name, more) in variants {
            let trees = numbering(name, &format!(r#"{{"step":"{step}"{more}}}"#));
            for number in (0..70u8).map(BigUint::from) {
                assert_eq!(
                    trees.rank(&trees.unrank(&number).unwrap()),
                    Ok(number),
                    "{name} {step}"
                );
            }
        }
    }
}

#[test]
fn explosive_values_are_refused_with_next_to_no_work() {
    const HUGE: &str = "1000000000000";
    let cases = [
        ("bit_set", "{}", "[H]"),
        ("run_length_sequence", "{}", "[H]"),
        ("base_gap_sequence", r#"{"base":7}"#, "[H]"),
        ("separator_sequence", r#"{"base":1}"#, "[H]"),
        ("base_polynomial", r#"{"base":10}"#, "[[1,H]]"),
        ("hereditary_base", r#"{"base":10}"#, "[[1,[[1,[[1,[[1,[]]]]]]]]]"),
        ("binomial", "{}", "[H,1000000000]"),
        ("pepis_base_pair", r#"{"base":7}"#, "[H,0]"),
        ("block_interleave_pair", r#"{"left":H,"right":1}"#, "[0,1]"),
        ("prime_multiset", "{}", "[H]"),
        ("prime_exponent_sequence", "{}", "[H]"),
        ("prime_pair", r#"{"pairing":"cantor_pair"}"#, "[2,1000000000039]"),
        ("cons_tree", "{}", "[[[[1,1],1],1],1]"),
        ("parenthesis_string", "{}", r#""(((((((())))))))""#),
        ("adjacency_digraph", "{}", "[[H,0]]"),
        ("cnf_formula", "{}", "[[40]]"),
        ("reduced_bdd", "{}", r#"{"variables":H,"tree":0}"#),
        ("minimal_bdd", r#"{"variables":H}"#, r#"{"variables":H,"tree":0}"#),
        ("multi_terminal_bdd", r#"{"outputs":1,"inputs":H}"#, "0"),
    ];
    for (name, params, value) in cases {
        let numbering = numbering(name, &params.replace('H', HUGE));
        let budget = Budget::default();
        let error = numbering.rank_within(&parse(&value.replace('H', HUGE)), &budget).unwrap_err();
        assert!(error.is_over_limit(), "{name}: {error}");
        let unspent = budget.spend(budget.limits().max_work - 10_000_000, "the rest");
        assert_eq!(unspent, Ok(()), "{name}");
    }
}

#[test]
fn explosive_parameters_and_numbers_are_refused() {
    let chain = r#"{"variables":["x"],"constants":[],"functions":[["s",1]]}"#;
    let cases = [
        ("cantor_tuple", r#"{"arity":1000000000000}"#, ErrorKind::TooManyItems),
        ("interleave_tuple", r#"{"arity":1000000000000}"#, ErrorKind::TooManyItems),
        ("sized_permutation", r#"{"size":1000000000000}"#, ErrorKind::TooManyItems),
        ("signature_term", chain, ErrorKind::TooManyItems),
        ("prime_multiset", "{}", ErrorKind::TooManyItems),
        ("multi_terminal_bdd", r#"{"outputs":1,"inputs":23}"#, ErrorKind::TooManyItems),
        ("minimal_bdd", r#"{"variables":9}"#, ErrorKind::TooMuchWork),
        ("goodstein_step", r#"{"base":2}"#, ErrorKind::TooManyBits),
    ];
    // One less than a prime.
    let number = BigUint::from(10_000_000_018u64);
    for (name, params, kind) in cases {
        let refusal = numbering(name, params).unrank(&number).map_err(|error| error.kind());
        assert_eq!(refusal, Err(kind), "{name}");
    }
}
