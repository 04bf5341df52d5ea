//! Bytes to a value to the same bytes, over a spread of plain types.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| godel_fuzz::typed_bytes(input));

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    godel_fuzz::mutate_typed(false, data, size, max_size, seed)
});
