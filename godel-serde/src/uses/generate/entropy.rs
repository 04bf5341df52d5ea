//! What generation draws on: numbers that depend on all of its input, and on nothing else.

pub(crate) struct Entropy(u64);

impl Entropy {
    pub fn new(seed: u64) -> Self {
        Self(mix(seed))
    }

    pub fn of(input: &[u8]) -> Self {
        Self(hash(input))
    }

    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        mix(self.0)
    }

    pub fn wide(&mut self) -> u128 {
        u128::from(self.word()) << 64 | u128::from(self.word())
    }

    /// 0 if the limit is.
    pub fn below(&mut self, limit: usize) -> usize {
        ((u128::from(self.word()) * limit as u128) >> 64) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.below(choices.len())]
    }

    /// One of the choices, if there is any.
    pub fn among<T>(&mut self, mut choices: impl Iterator<Item = T> + Clone) -> Option<T> {
        let index = self.below(choices.clone().count());
        choices.nth(index)
    }
}

/// The same on every platform.
pub(crate) fn hash(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |state, &byte| mix(state ^ u64::from(byte)))
}

/// SplitMix64's step.
pub(crate) fn mix(state: u64) -> u64 {
    let z = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let z = (z ^ z >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ z >> 31
}
