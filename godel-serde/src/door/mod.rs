//! The one `Deserializer` and the one `Serializer` that users' types are compiled for.
//!
//! All that is generic over a user's type is here. Each call has a fast path for format 1, chosen
//! by the slot's `Op`, and one way out to code that is compiled once. What is forced inline is so in
//! release builds alone, since debug builds give each copy its own stack space.

mod de;
mod ser;
mod value;

pub(crate) use de::{read, read_part};
pub(crate) use value::{recast, serve_value};
