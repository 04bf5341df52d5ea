//! Finds the interpreter's bug with cargo-fuzz: `cargo fuzz run -s none planted_bug`.

#![no_main]

mod interpreter;

use godel_serde::Sampled;
use interpreter::{Expr, optimising_keeps_the_result};

libfuzzer_sys::fuzz_target!(|case: Sampled<(Expr, i8)>| {
    let (expr, input) = &*case;
    assert!(optimising_keeps_the_result(expr, *input), "the optimiser changes {expr:?} at {input}");
});
