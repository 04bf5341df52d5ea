//! What a repair draws on: the input, over and over.

pub(crate) struct Entropy<'a> {
    input: &'a [u8],
    next: usize,
    state: u64,
}

impl<'a> Entropy<'a> {
    pub fn new(input: &'a [u8]) -> Self {
        let state = input.iter().fold(0u64, |state, &byte| mix(state ^ u64::from(byte)));
        Self { input, next: 0, state }
    }

    /// The input's next byte. After its end come bytes that depend on all of it, so that two
    /// repairs do not come out alike.
    pub fn byte(&mut self) -> u8 {
        self.next += 1;
        self.input.get(self.next - 1).copied().unwrap_or_else(|| self.word() as u8)
    }

    pub fn word(&mut self) -> u64 {
        self.state = self.state.wrapping_add(1);
        mix(self.state)
    }

    pub fn below(&mut self, limit: usize) -> usize {
        (self.word() % limit as u64) as usize
    }
}

/// SplitMix64's step.
fn mix(state: u64) -> u64 {
    let z = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let z = (z ^ z >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ z >> 31
}
