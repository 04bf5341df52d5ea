//! The length that starts a frame.
//!
//! It is the sum of `byte * 128^position` over its bytes, of which only the last is below 128. The
//! bit that says "more" counts towards the sum, so each length has one spelling.

use alloc::format;
use alloc::vec::Vec;
use core::iter;

use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::limits::SizeLimit;

const BASE: usize = 128;

/// Replaces the spare byte `out[start]` with the length of all that follows it.
#[inline]
pub(super) fn fill_in(out: &mut Vec<u8>, start: usize, limit: SizeLimit) -> Result<()> {
    let len = out.len() - start - 1;
    limit.check(len)?;
    if len < BASE {
        out[start] = len as u8;
    } else {
        let rests = iter::successors(Some(len), |rest| (rest / BASE).checked_sub(1));
        let bytes = rests.map(|rest| if rest < BASE { rest } else { BASE + rest % BASE } as u8);
        out.splice(start..=start, bytes.collect::<Vec<_>>());
    }
    Ok(())
}

/// As much of a length as was read.
#[derive(Clone, Copy, Default)]
pub(super) struct Length {
    /// The length's own bytes.
    pub width: usize,
    /// The message's bytes: a lower bound until the length is complete.
    pub message: usize,
    pub is_complete: bool,
}

impl Length {
    /// Takes the next byte. An endless length soon passes any limit.
    #[inline]
    pub fn push(&mut self, byte: u8, limit: SizeLimit) -> Result<()> {
        let sum = self.message as u128 + (u128::from(byte) << (BASE.ilog2() as usize * self.width));
        let message = usize::try_from(sum).map_err(|_| limit.exceeded())?;
        *self = Self { width: self.width + 1, message, is_complete: usize::from(byte) < BASE };
        limit.check(message)
    }

    /// The length at the start of `bytes`.
    #[inline]
    pub fn of<'a>(bytes: impl IntoIterator<Item = &'a u8>, limit: SizeLimit) -> Result<Self> {
        let mut length = Self::default();
        for &byte in bytes {
            length.push(byte, limit)?;
            if length.is_complete {
                break;
            }
        }
        Ok(length)
    }

    /// Whether the `available` bytes that start with this length hold all of its frame.
    #[inline]
    pub fn is_whole_in(self, available: usize) -> bool {
        self.is_complete && self.message <= available - self.width
    }

    /// The error for a frame of which only `available` bytes came.
    #[cold]
    pub fn cut_after(self, available: usize) -> Error {
        if self.is_complete {
            let came = available - self.width;
            cut_short(&format!("a frame's message, after {came} of {} bytes", self.message))
        } else {
            cut_short("a frame's length")
        }
    }
}

#[cold]
pub(super) fn cut_short(place: &str) -> Error {
    Error::new(
        ErrorKind::Incomplete,
        format_args!("the input ends inside {place}; check that the writer finished and flushed"),
    )
}
