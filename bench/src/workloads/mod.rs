//! Seeded data of the kinds that programs store and send. Each generator takes a count of records.

/// Derives what every format needs.
macro_rules! data {
    ($($item:item)*) => {$(
        #[derive(PartialEq, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(feature = "peers", derive(bitcode::Encode, bitcode::Decode))]
        $item
    )*};
}

pub mod api;
pub mod game;
pub mod maps;
pub mod messages;
pub mod numeric;
pub mod syntax;
pub mod text;
pub mod web_log;

use fastrand::Rng;

/// A Unix time, in seconds, near which the records are dated.
const EPOCH: u64 = 1_750_000_000;

const WORDS: &str = "user item order search cart account image list home price review product \
    session update status report settings profile category checkout invoice shipping help news \
    archive download comment message team project token region offset total index buffer";

pub fn rng() -> Rng {
    Rng::with_seed(1931)
}

/// `count` records, each made from its index.
fn records<T>(count: usize, mut record: impl FnMut(&mut Rng, usize) -> T) -> Vec<T> {
    let mut rng = rng();
    (0..count).map(|index| record(&mut rng, index)).collect()
}

fn repeat<T, C: FromIterator<T>>(
    rng: &mut Rng,
    counts: std::ops::Range<u32>,
    mut element: impl FnMut(&mut Rng) -> T,
) -> C {
    (0..rng.u32(counts)).map(|_| element(rng)).collect()
}

fn sometimes<T>(rng: &mut Rng, chance: f32, value: impl FnOnce(&mut Rng) -> T) -> Option<T> {
    (rng.f32() < chance).then(|| value(rng))
}

/// A number of up to `bits` bits whose length is uniform, as counts and sizes tend to be.
fn magnitude(rng: &mut Rng, bits: u32) -> u32 {
    let length = rng.u32(1..=bits);
    rng.u32(..) >> (32 - length)
}

/// An index under `count`, more often a low one.
fn skewed(rng: &mut Rng, count: usize) -> usize {
    (rng.f64() * rng.f64() * count as f64) as usize
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[skewed(rng, choices.len())]
}

fn word(rng: &mut Rng) -> &'static str {
    static LIST: std::sync::LazyLock<Vec<&str>> =
        std::sync::LazyLock::new(|| WORDS.split(' ').collect());
    pick(rng, &LIST)
}

fn user_name(rng: &mut Rng) -> String {
    format!("{}_{}", word(rng), magnitude(rng, 12))
}
