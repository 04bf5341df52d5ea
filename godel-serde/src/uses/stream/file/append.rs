//! Finding where a file goes on.

use alloc::vec::Vec;
use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};

use super::block::{LEN, kind};
use super::header;
use super::input::Input;
use crate::Schema;
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::limits::SizeLimit;

/// How far from the end the last block is sought at first.
const TAIL: u64 = 128 << 10;

/// What [`Writer::append`](super::Writer::append) needs: a file that can be cut shorter.
pub trait Storage: Read + Write + Seek {
    /// Cuts it to `len` bytes.
    fn set_len(&mut self, len: u64) -> io::Result<()>;
}

impl Storage for File {
    fn set_len(&mut self, len: u64) -> io::Result<()> {
        File::set_len(self, len)
    }
}

impl Storage for &File {
    fn set_len(&mut self, len: u64) -> io::Result<()> {
        File::set_len(self, len)
    }
}

impl Storage for Cursor<Vec<u8>> {
    fn set_len(&mut self, len: u64) -> io::Result<()> {
        Cursor::new(self.get_mut()).set_len(len)
    }
}

impl Storage for Cursor<&mut Vec<u8>> {
    fn set_len(&mut self, len: u64) -> io::Result<()> {
        self.get_mut().truncate(len.try_into().unwrap_or(usize::MAX));
        Ok(())
    }
}

impl<S: Storage + ?Sized> Storage for &mut S {
    fn set_len(&mut self, len: u64) -> io::Result<()> {
        S::set_len(self, len)
    }
}

/// Makes a file ready for more blocks, and gives their seed and the count of records before them.
/// `None` if it needs a header first.
pub(super) fn resume(
    file: &mut dyn Storage,
    schema: &Schema,
    size_limit: SizeLimit,
) -> Result<Option<(u32, u64)>> {
    let len = file.seek(SeekFrom::End(0))?;
    file.rewind()?;
    let mut input = Input::new(&mut *file);
    let (keep, resumed) = match header::take(&mut input) {
        Ok(own) if own.fingerprint() != schema.fingerprint() => return Err(another_schema()),
        Ok(_) => {
            input.size_limit = size_limit;
            let (keep, written) = last_block(&mut input, len)?;
            (keep, Some((input.seed, written)))
        }
        Err(error) if error.kind() == ErrorKind::Incomplete => (0, None),
        Err(error) => return Err(error),
    };
    file.set_len(keep)?;
    file.seek(SeekFrom::Start(keep))?;
    Ok(resumed)
}

#[cold]
fn another_schema() -> Error {
    Error::new(
        ErrorKind::Incompatible,
        "the file has another schema or depth limit than this type; start a new file, or copy the \
         records into one with a `file::Reader` and a `file::Writer` of this type",
    )
}

/// How many bytes to keep, and the count of records in them. `input` stands after the header.
fn last_block(input: &mut Input<impl Read + Seek>, len: u64) -> Result<(u64, u64)> {
    let (body, mut tail, mut payload) = (input.offset, TAIL, Vec::new());
    loop {
        let from = len.saturating_sub(tail).max(body);
        let (mut last, mut broken) = ((from == body).then_some((body, 0)), 0);
        let mut is_torn = false;
        input.seek(from)?;
        while input.find_marker(len)? {
            let offset = input.offset;
            match input.block(&mut payload).map(|head| head.contents) {
                Ok(block) => {
                    let keep = if block.kind == kind::END { offset } else { input.offset };
                    (last, broken) = (Some((keep, block.first + block.count)), 0);
                }
                Err(error) if matches!(error.kind(), ErrorKind::Io | ErrorKind::TooLong) => {
                    return Err(error);
                }
                Err(error) if error.kind() == ErrorKind::Damaged && len - offset > LEN as u64 => {
                    (broken, is_torn) = (broken + 1, false);
                }
                Err(_) => (broken, is_torn) = (broken + 1, true),
            }
        }
        if let Some((keep, written)) = last {
            // A crash leaves one block short, or its end unwritten. All else is damage, which must show.
            let is_sound = broken == 0 || (broken == 1 && (is_torn || ends_in_zeros(input, len)?));
            return Ok((if is_sound { keep } else { len }, written));
        }
        tail = tail.saturating_mul(2);
    }
}

fn ends_in_zeros(input: &mut Input<impl Read + Seek>, len: u64) -> Result<bool> {
    input.seek(len.saturating_sub(8))?;
    Ok(input.window(8)?.iter().all(|&byte| byte == 0))
}
