//! The sections of the report.

pub mod any;
pub mod files;
#[cfg(feature = "first-use")]
pub mod first_use;
#[cfg(feature = "compressors")]
pub mod packing;
#[cfg(feature = "peers")]
pub mod random;
pub mod scaling;
pub mod schemas;
pub mod threads;
pub mod typed;
