//! Comparing a value with what its message decodes to, by the calls that each makes.

mod difference;
mod order;
mod repeats;

use alloc::format;

use godel_format::wire::{BitReader, PADDING};

use super::digest::{digest, quick_digest};
use super::impls::Impls;
use crate::codes::encode::Writable;
use crate::ground::assumptions::wording::is_too_wide_for_buffer;
use crate::ground::error::{Clue, ErrorKind, Result};
use crate::ground::limits::Bounds;
use crate::ground::overhear::overhear;
use crate::shape::Shape;

pub(super) struct RoundTrip<'a> {
    pub shape: &'a Shape,
    pub bounds: Bounds,
    pub impls: &'a Impls,
    /// The message, as a little-endian number.
    pub number: &'a [u8],
}

#[derive(PartialEq, Eq)]
pub(super) enum Outcome {
    CameBack,
    /// It borrows, so it cannot be decoded without its caller's scratch; or there is nothing to
    /// compare it with.
    Unknown,
}

impl RoundTrip<'_> {
    fn with_reader<R>(&self, read: impl FnOnce(Bounds, BitReader<'_>) -> R) -> R {
        // The value is in memory already.
        let bounds = Bounds { memory: Bounds::DEFAULT.memory, ..self.bounds };
        read(bounds, BitReader::new(&mut [self.number, &[0; PADDING]].concat()))
    }

    pub fn check(&self, written: Option<&dyn Writable>) -> Result<Outcome> {
        let mut compared = Ok(Outcome::Unknown);
        let look = &mut |read: &dyn Writable| {
            if let Some(written) = written {
                compared = self.compare(written, read).map(|()| Outcome::CameBack);
            }
        };
        let (read, clues) = overhear(|| {
            self.with_reader(|bounds, reader| (self.impls.read)(self.shape, bounds, reader, look))
        });
        match read {
            _ if clues.contains(&Clue::WantsToBorrow) => Ok(Outcome::Unknown),
            Ok(()) => compared,
            Err(error) => Err(error.restate(ErrorKind::Mismatch, |cause| {
                let advice = match is_too_wide_for_buffer(cause) {
                    true => {
                        "serde holds no 128-bit integer in a tagged or untagged enum or under \
                         `flatten`, so write it as a string, or drop that attribute"
                    }
                    false => "make them agree",
                };
                format!("`Deserialize` would refuse what `Serialize` writes ({cause}); {advice}")
            })),
        }
    }

    fn compare(&self, written: &dyn Writable, read: &dyn Writable) -> Result<()> {
        if quick_digest(written) == quick_digest(read) {
            return Ok(());
        }
        match (digest(written), digest(read)) {
            (None, _) => Ok(()),
            (before, after) if before == after => Ok(()),
            (Some(before), Some(after)) if before.content == after.content => {
                self.check_order(written, read)
            }
            _ => Err(difference::find(written, read)),
        }
    }
}
