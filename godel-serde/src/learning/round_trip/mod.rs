//! Comparing a value with what its message decodes to.

use alloc::collections::BTreeSet;
use alloc::format;

use super::digest::{digest, observe};
use crate::codes::encode::Writable;
use crate::ground::error::{Error, ErrorKind, Result};

/// Turns the failure to decode a fresh message into the encoder's error.
#[cold]
pub(crate) fn would_not_decode(error: Error) -> Result<()> {
    Err(error.restate(ErrorKind::Mismatch, |cause| {
        format!("`Deserialize` would refuse what `Serialize` writes ({cause}); make them agree")
    }))
}

pub(crate) fn compare(written: &dyn Writable, read: &dyn Writable) -> Result<()> {
    match (digest(written), digest(read)) {
        (Some(before), after) if Some(before.content) != after.map(|it| it.content) => {
            Err(find_difference(written, read).restate(ErrorKind::Mismatch, |_| {
                "this would be read back as another value, as when an earlier variant of an \
                 untagged enum accepts it too, or a skipped field has no default to match; tag \
                 the enum, or always write the field"
                    .into()
            }))
        }
        _ => Ok(()),
    }
}

/// An error whose path leads to the innermost part of `written` that `read` lacks.
fn find_difference(written: &dyn Writable, read: &dyn Writable) -> Error {
    let mut parts = BTreeSet::from([0]);
    _ = observe(read, &mut |part| {
        parts.insert(part.placed);
        Ok(())
    });
    let expect = &mut |part: super::digest::Ended<'_>| match parts.contains(&part.placed) {
        true => Ok(()),
        false => Err(Error::stop()),
    };
    observe(written, expect).err().unwrap_or_else(Error::stop)
}
