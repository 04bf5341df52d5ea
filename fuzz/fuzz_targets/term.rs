//! Both laws for `godel_serde::term`: `cargo fuzz run -s none term`.
//!
//! The input picks a base, and is then a number, a bit string, a term or a value's message.

#![no_main]

use godel_serde::bitvec::prelude::{BitSlice, Lsb0};
use godel_serde::term::{Options, Term};
use godel_serde::{BigUint, Error, ErrorKind, Value, any};
use libfuzzer_sys::fuzz_target;

/// No input that is this short may be refused.
const SHORT: usize = 12;

fuzz_target!(|input: &[u8]| {
    let [mode, bytes @ ..] = input else { return };
    let base = [255, 3, 2, 256, 10, 1 << 32, u64::MAX - 1][usize::from(mode / 5) % 7];
    // Tight for the first direction, so that runs are quick, and roomier for the way back.
    let back = Options::new().with_base(base);
    let there = back.with_size_limit(1 << 16);
    let bits = BitSlice::<u8, Lsb0>::from_slice(bytes);
    let outcome = match mode % 5 {
        0 => {
            let number = BigUint::from_bytes_le(bytes);
            let value = there.from_number::<Value>(&number);
            value.map(|value| assert_eq!(back.to_number(&value).unwrap(), number))
        }
        1 => there.from_bits::<Value>(bits).map(|value| {
            assert_eq!(back.to_bits(&value).unwrap(), bits);
        }),
        2 => match there.from_elias_bits::<Value>(bits) {
            Err(error) if error.kind() == ErrorKind::Incomplete => Ok(()),
            read => read.map(|(value, taken)| {
                assert_eq!(back.to_elias_bits(&value).unwrap(), bits[..taken]);
            }),
        },
        3 => {
            let term = build_term(bytes);
            there.from_term::<Value>(&term).map(|value| {
                assert_eq!(back.to_term(&value).unwrap(), term);
            })
        }
        // In a small base even a short message can be too deep.
        _ => return value_comes_back(bytes, there, back).unwrap_or_else(expect_limit),
    };
    if let Err(error) = outcome {
        assert!(bytes.len() > SHORT, "{error}");
        expect_limit(error);
    }
});

fn expect_limit(error: Error) {
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
}

fn value_comes_back(message: &[u8], there: Options, back: Options) -> Result<(), Error> {
    let value: Value = any::from_bytes(message)?;
    let number = there.to_number(&value)?;
    assert_eq!(back.from_number::<Value>(&number).unwrap(), value);
    Ok(())
}

/// Reads a term in postfix order. A byte gives an arity, and the length of the label that follows.
fn build_term(mut bytes: &[u8]) -> Term {
    let mut stack = Vec::new();
    while let [head, rest @ ..] = bytes {
        let label;
        (label, bytes) = rest.split_at(rest.len().min((head / 8).into()));
        let label = BigUint::from_bytes_le(label);
        let term = match usize::from(head % 8) {
            7 => Term::Var(label),
            arity => Term::Fun(label, stack.split_off(stack.len().saturating_sub(arity))),
        };
        stack.push(term);
    }
    stack.pop().unwrap_or(Term::Var(BigUint::ZERO))
}
