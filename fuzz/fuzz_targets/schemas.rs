//! A stranger's schema, messages under it, and a damaged file.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| godel_fuzz::schemas(input));
