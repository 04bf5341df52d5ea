//! The start of a file: its magic number, its version and the block of its schema.

use alloc::format;
use alloc::vec::Vec;
use std::io::Read;

use super::block::{self, Contents, kind};
use super::input::Input;
use crate::Schema;
use crate::ground::error::{Error, ErrorKind, Result};

const MAGIC: &[u8] = b"\x89GODEL\r\n";
const VERSION: u8 = 1;

/// The header's bytes, and the seed of the blocks after it.
pub(super) fn put(schema: &Schema) -> (Vec<u8>, u32) {
    let mut header = [MAGIC, &[VERSION]].concat();
    let contents = Contents { kind: kind::SCHEMA, first: 0, count: 0 };
    let seed = block::put(&mut header, 0, contents, &schema.to_bytes());
    (header, seed)
}

pub(super) fn take(input: &mut Input<impl Read>) -> Result<Schema> {
    let start = input.window(MAGIC.len() + 1)?;
    if let Some(offset) = start.iter().zip(MAGIC).position(|(byte, magic)| byte != magic) {
        return Err(another_kind(start).at_offset(offset as u64));
    }
    match start.get(MAGIC.len()) {
        Some(&VERSION) => input.advance(MAGIC.len() + 1),
        Some(version) => {
            let message = format_args!(
                "the file has version {version}, and this release reads version {VERSION}; upgrade \
                 godel, or if this is its latest release, restore the damaged file"
            );
            return Err(Error::new(ErrorKind::UnknownFile, message).at_offset(MAGIC.len() as u64));
        }
        None => return Err(unreadable(ErrorKind::Incomplete, start.len() as u64)),
    }
    let (offset, mut payload) = (input.offset, Vec::new());
    let head = input.block(&mut payload).map_err(|error| match error.kind() {
        ErrorKind::Io => error,
        kind => unreadable(kind, offset),
    })?;
    if head.contents.kind != kind::SCHEMA {
        return Err(unreadable(ErrorKind::Damaged, offset));
    }
    input.seed = head.checksum;
    Schema::from_bytes(&payload).map_err(|error| error.at_offset(offset))
}

#[cold]
fn unreadable(kind: ErrorKind, offset: u64) -> Error {
    let message = match kind {
        ErrorKind::Incomplete => "the file is empty or ends inside its header, before any record",
        _ => {
            "the file's header is damaged; restore it, or copy the header of another file of the \
             same schema over it"
        }
    };
    Error::new(kind, message).at_offset(offset)
}

#[cold]
fn another_kind(start: &[u8]) -> Error {
    let known: [(&[u8], &str); 6] = [
        (b"\x1F\x8B", "gzip; decompress it first"),
        (b"\x28\xB5\x2F\xFD", "zstd; decompress it first"),
        (b"\x89GDS", "a schema's bytes"),
        (b"godel sch", "a schema's text"),
        (b"{", "JSON"),
        (b"[", "JSON"),
    ];
    let hint = match known.iter().find(|(magic, _)| start.starts_with(magic)) {
        Some((_, name)) => format!(": it looks like {name}"),
        None => "; bare messages and frames are read by `from_bytes` and `frame`".into(),
    };
    Error::new(ErrorKind::UnknownFile, format_args!("this is not a godel file{hint}"))
}
