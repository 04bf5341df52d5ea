//! Bytes to a `Value` to the same bytes.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| godel_fuzz::value_bytes(input));
