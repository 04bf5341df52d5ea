//! The insides of the `godel` command, for its tests and fuzz targets. This is not a stable API.

#[doc(hidden)]
pub mod messages;
#[doc(hidden)]
pub mod numberings;
mod syntax;
mod text;
