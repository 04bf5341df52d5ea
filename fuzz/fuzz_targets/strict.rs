//! Strict decoding agrees with re-encoding.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| godel_fuzz::strict(input));
