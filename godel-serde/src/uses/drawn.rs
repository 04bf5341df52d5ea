//! Values that are drawn from a model's predictions.

use alloc::vec::Vec;

use godel_format::pack::scatter;
use serde::Deserialize;

use crate::entry::pack::Model;
use crate::ground::error::Error;

/// How many values are drawn for a type that refuses some.
const ATTEMPTS: u64 = 32;

/// Bytes that look random, of which each depends on those of the input up to its own place alone.
fn noise(input: &[u8], seed: u64, len: usize) -> Vec<u8> {
    let (mut noise, mut state) = (Vec::with_capacity(len + 8), scatter(seed));
    for &byte in input {
        state = scatter(state ^ u64::from(byte));
        noise.push(state as u8);
    }
    while noise.len() < len {
        state = scatter(state);
        noise.extend(state.to_le_bytes());
    }
    noise
}

impl<'de, T: Deserialize<'de>> Model<T> {
    /// A value like those that the model was trained on, chosen by any bytes.
    ///
    /// Each part is drawn by its chance under the model. If the type refuses several such values,
    /// the result is one of the examples.
    ///
    /// ```
    /// use godel_serde::pack::Model;
    ///
    /// let examples: Vec<(String, u16)> = (0..500).map(|n| ("GET".into(), 200 + n % 5)).collect();
    /// let (method, status) = Model::train(&examples)?.sample(b"any bytes")?;
    /// assert!(method == "GET" && (200..205).contains(&status));
    /// # Ok::<(), godel_serde::Error>(())
    /// ```
    pub fn sample(&self, bytes: &[u8]) -> Result<T, Error> {
        let (training, job) = (&self.training, self.job(&self.training.memory));
        let len = bytes.len() + 4 * training.longest + 64;
        for attempt in 0..ATTEMPTS {
            if let Ok(Some(plain)) = job.draw(&noise(bytes, attempt, len))
                && let Ok(value) = self.read(&plain)
            {
                return Ok(value);
            }
        }
        let choice = bytes.iter().fold(0, |state, &byte| scatter(state ^ u64::from(byte)));
        match choice.checked_rem(training.spares.len() as u64) {
            Some(spare) => self.read(&training.spares[spare as usize]),
            None => self.read(bytes),
        }
    }
}
