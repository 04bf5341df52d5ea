//! Records with small maps, and one large map. `M` is a `BTreeMap` or a `HashMap`.

use std::collections::HashMap;

use super::{EPOCH, magnitude, pick, records, repeat, skewed, user_name, word};

data! {
    pub struct Record<M> { id: u32, time: u64, entries: M }
}

fn with_entries<M>(count: usize, entries: impl Fn(&mut fastrand::Rng) -> M) -> Vec<Record<M>> {
    records(count, |rng, index| Record {
        id: index as u32,
        time: EPOCH + index as u64 * 3 + rng.u64(..3),
        entries: entries(rng),
    })
}

/// Labelled events. Each source has its usual labels, some optional, and now and then a stray one.
pub fn labelled<M: FromIterator<(String, String)>>(count: usize) -> Vec<Record<M>> {
    const SOURCES: [&[&str]; 4] = [
        &["service", "host", "method", "route", "status", "user"],
        &["service", "host", "db.system", "db.table", "rows"],
        &["queue", "host", "attempt", "priority"],
        &["namespace", "pod", "container", "node", "zone", "version", "owner"],
    ];
    with_entries(count, |rng| {
        let mut keys: Vec<String> = pick(rng, &SOURCES).iter().map(|&key| key.into()).collect();
        keys.retain(|_| rng.u8(..8) > 0);
        if rng.u8(..10) == 0 {
            keys.push(format!("x-{}-{}", word(rng), word(rng)));
        }
        let entry = |key: String| {
            let value = match key.len() % 3 {
                0 => magnitude(rng, 10).to_string(),
                1 => word(rng).into(),
                _ => user_name(rng),
            };
            (key, value)
        };
        keys.into_iter().map(entry).collect()
    })
}

/// Shopping baskets: quantities by product number. A set of keys seldom recurs.
pub fn baskets<M: FromIterator<(u32, u32)>>(count: usize) -> Vec<Record<M>> {
    with_entries(count, |rng| {
        repeat(rng, 1..11, |rng| (skewed(rng, 50_000) as u32, 1 + magnitude(rng, 4)))
    })
}

/// Scores by account name.
pub fn scores(count: usize) -> HashMap<String, u32> {
    let entry = |rng: &mut fastrand::Rng, index| {
        (format!("{}.{}{index}", word(rng), word(rng)), magnitude(rng, 20))
    };
    records(count, entry).into_iter().collect()
}
