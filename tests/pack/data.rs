//! Records with something to learn, and bytes that lie near their messages.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::rng::Rng;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Outcome {
    Served { bytes: u32 },
    Moved(String),
    Failed,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Visit {
    pub time: u64,
    pub page: String,
    pub user: Option<String>,
    pub outcome: Outcome,
    pub price: f64,
    pub tags: BTreeMap<String, i16>,
}

/// `Visit` with fields removed, added, reordered and widened.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct LaterVisit {
    pub page: Option<String>,
    pub time: u128,
    pub referrer: Option<String>,
}

impl From<&Visit> for LaterVisit {
    fn from(visit: &Visit) -> Self {
        Self { page: Some(visit.page.clone()), time: visit.time.into(), referrer: None }
    }
}

pub fn visits(seed: u64, count: usize) -> Vec<Visit> {
    const WORDS: [&str; 6] = ["home", "cart", "search", "помощь", "設定", "news"];
    let mut rng = Rng(seed);
    let visit = |index: u64| {
        let mut word = || WORDS[rng.below(WORDS.len())];
        let (page, moved, tag) = (format!("/{}/{}", word(), word()), word().into(), word().into());
        Visit {
            time: 1_750_000_000_000 + 1000 * index,
            page,
            user: (rng.below(3) == 0).then(|| format!("user-{}", rng.below(40))),
            outcome: match rng.below(10) {
                0 => Outcome::Failed,
                1 => Outcome::Moved(moved),
                _ => Outcome::Served { bytes: 512 * rng.below(20) as u32 },
            },
            price: rng.below(2000) as f64 / 100.0,
            tags: [("zone".into(), -3), (tag, rng.below(3) as i16)].into(),
        }
    };
    (0..count as u64).map(visit).collect()
}

/// The message with a small change, after which it often still spells a value, or nearly does.
pub fn near(message: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = message.to_vec();
    match rng.below(6) {
        0 => bytes.truncate(rng.below(bytes.len() + 1)),
        1 => bytes.push(rng.below(3) as u8),
        2 => bytes = [&[0xFF, 0xFF].repeat(1 + rng.below(2))[..], message].concat(),
        _ if bytes.is_empty() => bytes.push(rng.next() as u8),
        3 => bytes[rng.below(message.len())] ^= 1 << rng.below(8),
        _ => bytes[message.len() - 1 - rng.below(message.len().min(2))] = rng.next() as u8,
    }
    bytes
}
