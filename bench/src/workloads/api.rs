//! The types of a JSON API, which ask the format what comes next: tagged enums and `flatten`.

use serde::{Deserialize, Serialize};

use super::{EPOCH, magnitude, records, repeat, sometimes, user_name, word};

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(tag = "type")]
pub enum Event {
    Login { user: String, time: u64, remembered: bool },
    View { user: String, page: String, millis: u32, referrer: Option<String> },
    Purchase { user: String, cents: u32, items: Vec<u32> },
    Logout { user: String },
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Ticket {
    id: u64,
    title: String,
    #[serde(flatten)]
    audit: Audit,
    open: bool,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Audit {
    author: String,
    created: u64,
    edited: Option<u64>,
}

pub fn events(count: usize) -> Vec<Event> {
    records(count, |rng, index| {
        let user = user_name(rng);
        match rng.u8(..8) {
            0 => Event::Login { user, time: EPOCH + index as u64, remembered: rng.bool() },
            1..6 => Event::View {
                user,
                page: format!("/{}/{}", word(rng), word(rng)),
                millis: magnitude(rng, 14),
                referrer: sometimes(rng, 0.3, |rng| word(rng).into()),
            },
            6 => Event::Purchase {
                user,
                cents: magnitude(rng, 16),
                items: repeat(rng, 1..5, |rng| rng.u32(..50_000)),
            },
            _ => Event::Logout { user },
        }
    })
}

pub fn tickets(count: usize) -> Vec<Ticket> {
    records(count, |rng, index| {
        let created = EPOCH + index as u64 * 40;
        let edited = sometimes(rng, 0.4, |rng| created + u64::from(magnitude(rng, 16)));
        Ticket {
            id: index as u64,
            title: repeat::<_, Vec<_>>(rng, 2..6, word).join(" "),
            audit: Audit { author: user_name(rng), created, edited },
            open: rng.bool(),
        }
    })
}
