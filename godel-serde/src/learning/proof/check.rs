//! Comparing a value with what its message decodes to.

use alloc::format;
use core::any::type_name;

use serde::Serialize;

use super::witness::{digest, find_difference};
use crate::ground::error::{Error, ErrorKind, Result};

/// Turns the failure to decode a fresh message into the encoder's error. A type that borrows cannot
/// be decoded without its caller's scratch, so its failure shows nothing.
#[cold]
pub(crate) fn would_not_decode<T>(error: Error) -> Result<()> {
    let may_borrow = type_name::<T>().contains(['&', '\'']);
    // An untagged enum drops its variants' errors.
    let hides_cause = || format!("{error}").contains("did not match any variant");
    if error.kind() == ErrorKind::NeedsScratch || (may_borrow && hides_cause()) {
        return Ok(());
    }
    Err(error.restate(ErrorKind::Mismatch, |cause| {
        format!("`Deserialize` would refuse what `Serialize` writes ({cause}); make them agree")
    }))
}

pub(crate) fn compare<A: Serialize + ?Sized, B: Serialize>(written: &A, read: &B) -> Result<()> {
    match (digest(written), digest(read)) {
        (Some(before), after) if Some(before) != after => Err(find_difference(written, read)
            .restate(ErrorKind::Mismatch, |_| {
                "this would be read back as another value, as when an earlier variant of an \
                 untagged enum accepts it too, or a skipped field has no default to match; tag \
                 the enum, or always write the field"
                    .into()
            })),
        _ => Ok(()),
    }
}
