//! Bytes to a `Value` to the same bytes.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| godel_fuzz::value_bytes(input));

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    godel_fuzz::mutate_value(data, size, max_size, seed)
});
