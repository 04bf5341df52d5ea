//! The sections of the report.

pub mod any;
#[cfg(feature = "first-use")]
pub mod first_use;
#[cfg(feature = "peers")]
pub mod random;
pub mod scaling;
pub mod threads;
pub mod typed;
