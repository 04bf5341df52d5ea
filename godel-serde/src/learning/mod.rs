//! What running a type's impls tells us: its shape, its samples, and whether a value comes back.

mod checked;
mod departures;
mod digest;
mod impls;
mod reentry;
mod round_trip;
pub(crate) mod trace;
mod traced;

pub(crate) use checked::Outgoing;
pub(crate) use impls::Impls;
pub(crate) use traced::{Lesson, Trace, Traced};
