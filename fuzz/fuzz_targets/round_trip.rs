//! A value that was built without the decoder, to bytes, to the same value.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| godel_fuzz::round_trip(input));
