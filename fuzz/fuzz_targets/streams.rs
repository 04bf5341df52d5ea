//! Frames and bit streams, whole, cut and made of noise.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| godel_fuzz::streams(input));
