//! The laws of packing, on a shape that is built from the input.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| godel_fuzz::packed_shapes(input));
