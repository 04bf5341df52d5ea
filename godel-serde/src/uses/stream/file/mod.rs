//! Records on disk, with their schema and checksums.
//!
//! A file is read by the [`Schema`](crate::Schema) that it holds, so the reader's type may differ
//! from the writer's. Damage and cuts are errors with an [`offset`](crate::Error::offset), and the
//! blocks after them can still be read.
//!
//! ```
//! # use serde::{Deserialize, Serialize};
//! use godel_serde::file;
//!
//! #[derive(Serialize, Deserialize)]
//! struct Old { id: u32, retired: bool }
//!
//! #[derive(Deserialize)]
//! struct New { note: Option<String>, id: u64 }
//!
//! let mut writer = file::Writer::new(Vec::new())?;
//! writer.write(&Old { id: 7, retired: true })?;
//! let bytes = writer.finish()?;
//!
//! let records: Vec<New> = file::Reader::new(&bytes[..])?.collect::<Result<_, _>>()?;
//! assert_eq!((records[0].id, &records[0].note), (7, &None));
//! # Ok::<(), godel_serde::Error>(())
//! ```

mod append;
mod block;
mod column;
mod header;
mod input;
#[cfg(feature = "pack")]
mod packed;
mod reader;
mod records;
mod writer;

pub use self::append::Storage;
pub use self::reader::Reader;
pub use self::writer::Writer;
