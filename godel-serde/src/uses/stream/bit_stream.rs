//! Values back to back in bits, each as a number in Elias omega, with no padding.
//!
//! The number is the message's, as in [`to_bits`](crate::to_bits). For an infinite or a vast type
//! that is [`to_number`](crate::to_number). For other types it is not the dense index, which takes
//! big-number division to read, so reading stays linear for every type.
//!
//! ```
//! use godel_serde::bit_stream;
//! use godel_serde::bitvec::vec::BitVec;
//!
//! let mut bits: BitVec = BitVec::new();
//! bit_stream::write(&mut bits, &false)?;
//! bit_stream::write(&mut bits, &true)?;
//! assert_eq!(bits.len(), 4);
//!
//! let mut rest = &bits[..];
//! assert_eq!(bit_stream::read::<bool>(&mut rest)?, Some(false));
//! assert_eq!(bit_stream::read::<bool>(&mut rest)?, Some(true));
//! assert_eq!(bit_stream::read::<bool>(&mut rest)?, None);
//! # Ok::<(), godel_serde::Error>(())
//! ```

use bitvec::order::BitOrder;
use bitvec::slice::BitSlice;
use bitvec::store::BitStore;
use bitvec::vec::BitVec;
use godel_format::numbering::numerals::{read_elias_omega, write_elias_omega};
use godel_format::numbering::{self, Budget, Limits};
use godel_format::wire::{digits_to_number, number_to_digits};
use num_bigint::BigUint;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::ground::limits::SizeLimit;
use crate::{Codec, Error, ErrorKind};

/// Appends a value to `bits`, which is unchanged after an error.
pub fn write<'de, T: Serialize + Deserialize<'de>>(
    bits: &mut BitVec<impl BitStore, impl BitOrder>,
    value: &T,
) -> Result<(), Error> {
    Codec::cached()?.write_elias(bits, value)
}

/// Takes a value off the front of `bits`; `None` if there are none.
///
/// A number that is [`Incomplete`](ErrorKind::Incomplete) or [`TooLong`](ErrorKind::TooLong) stays
/// in `bits`. One whose value is refused is consumed, so you can go on with the next.
pub fn read<T: DeserializeOwned>(
    bits: &mut &BitSlice<impl BitStore, impl BitOrder>,
) -> Result<Option<T>, Error> {
    Codec::cached()?.read_elias(bits)
}

impl<T> Codec<T> {
    /// The size limit, within the 2³² − 1 bits that a number may have.
    fn elias_limit(&self) -> SizeLimit {
        SizeLimit(self.size_limit.0.min(u32::MAX as usize / 8))
    }
}

impl<'de, T: Serialize + Deserialize<'de>> Codec<T> {
    /// See [`bit_stream::write`](write()).
    pub fn write_elias(
        &self,
        bits: &mut BitVec<impl BitStore, impl BitOrder>,
        value: &T,
    ) -> Result<(), Error> {
        let message = self.encode(value)?;
        self.elias_limit().check(message.len())?;
        let number = BigUint::from_bytes_le(&digits_to_number(&message));
        write_elias_omega(&number, |bit| bits.push(bit));
        Ok(())
    }
}

impl<T: DeserializeOwned> Codec<T> {
    /// See [`bit_stream::read`](read).
    pub fn read_elias(
        &self,
        bits: &mut &BitSlice<impl BitStore, impl BitOrder>,
    ) -> Result<Option<T>, Error> {
        if bits.is_empty() {
            return Ok(None);
        }
        let limit = self.elias_limit();
        // In bijective base 256, the greatest numbers of a length carry into one more bit.
        let budget = Budget::new(Limits::default().with_max_bits(8 * limit.0 as u64 + 1));
        let mut unread = bits.iter().by_vals();
        let number =
            read_elias_omega(&mut unread, &budget).map_err(|error| match error.kind() {
                numbering::ErrorKind::Truncated => Error::new(ErrorKind::Incomplete, error),
                _ => limit.exceeded(),
            })?;
        let mut message = number.to_bytes_le();
        number_to_digits(&mut message, 0);
        limit.check(message.len())?;
        *bits = &bits[bits.len() - unread.len()..];
        self.decode(&message).map(Some)
    }
}
