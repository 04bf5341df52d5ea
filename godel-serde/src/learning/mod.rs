//! What running a type's impls tells us: its shape, its samples, and whether a value comes back.

mod departures;
mod digest;
pub(crate) mod round_trip;
pub(crate) mod trace;
mod traced;

pub(crate) use departures::Examiner;
pub(crate) use traced::{Traced, show};
