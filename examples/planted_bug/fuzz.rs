//! Finds the interpreter's bug with cargo-fuzz: `cargo fuzz run -s none planted_bug`.

#![no_main]

mod interpreter;

use interpreter::{Expr, optimising_keeps_the_result};

godel_serde::fuzz_target!(|(expr, input): (Expr, i8)| {
    assert!(optimising_keeps_the_result(&expr, input), "the optimiser changes the result");
});
