//! The laws of packing, on fixed types.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| godel_fuzz::packed_types(input));
