//! The target with derived `Arbitrary`.

#![no_main]

mod store;

libfuzzer_sys::fuzz_target!(|commands: Vec<store::Command>| store::run(&commands));
