//! Finds the interpreter's bug with proptest, with no strategy written by hand.
//!
//! `fuzz.rs` finds it with cargo-fuzz. Given the path of that run's crash file, this prints the
//! program in it.

mod interpreter;

use std::error::Error;

use interpreter::{Expr, optimising_keeps_the_result};
use proptest::prop_assert;
use proptest::test_runner::{Config, TestError, TestRunner};

fn main() -> Result<(), Box<dyn Error>> {
    if let Some(crash_file) = std::env::args().nth(1) {
        println!("{:?}", godel_serde::sample::<(Expr, i8)>(&std::fs::read(crash_file)?)?);
        return Ok(());
    }
    let config = Config { cases: 100_000, failure_persistence: None, ..Config::default() };
    let outcome =
        TestRunner::new(config).run(&godel_serde::strategy::<(Expr, i8)>(), |(expr, input)| {
            prop_assert!(optimising_keeps_the_result(&expr, input));
            Ok(())
        });
    let Err(TestError::Fail(_, (expr, input))) = outcome else {
        return Err("the planted bug was not found".into());
    };
    println!("the optimiser changes {expr:?} at input {input}");
    Ok(())
}
