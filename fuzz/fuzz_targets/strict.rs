//! Strict decoding agrees with re-encoding.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| godel_fuzz::strict(input));

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    godel_fuzz::mutate_typed(true, data, size, max_size, seed)
});
