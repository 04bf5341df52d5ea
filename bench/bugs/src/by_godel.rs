//! The target with godel's mutator.

#![no_main]

mod store;

godel_serde::fuzz_target!(|commands: Vec<store::Command>| store::run(&commands));
