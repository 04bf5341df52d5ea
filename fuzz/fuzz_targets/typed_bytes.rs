//! Bytes to a value to the same bytes, over a spread of plain types.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| godel_fuzz::typed_bytes(input));
