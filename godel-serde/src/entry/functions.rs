//! The typed functions, with the default limits. Each type is traced once.

use alloc::vec::Vec;

use bitvec::order::{BitOrder, Lsb0};
use bitvec::slice::BitSlice;
use bitvec::store::BitStore;
use bitvec::vec::BitVec;
use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::codec::Codec;
use crate::codes::decode::Scratch;
use crate::ground::error::Error;

/// The one message of a value.
///
/// `Deserialize` is needed because the shape of `T` is traced from it. A value that would not come
/// back as it is gives an error that names the place.
///
/// ```
/// let bytes = godel_serde::to_bytes(&(true, 300u16, "hello".to_owned()))?;
/// assert_eq!(bytes.len(), 7);
/// # Ok::<(), godel_serde::Error>(())
/// ```
#[inline]
pub fn to_bytes<'de, T: Serialize + Deserialize<'de>>(value: &T) -> Result<Vec<u8>, Error> {
    Codec::cached()?.encode(value)
}

/// Puts the message of [`to_bytes`] at the start of `buffer`, and gives the part that it filled.
///
/// A message that does not fit is [`TooLong`](crate::ErrorKind::TooLong), and leaves the buffer as
/// it was. The encoder still needs the heap.
///
/// ```
/// let mut datagram = [0; 32];
/// let message = godel_serde::to_slice(&(7u8, true), &mut datagram)?;
/// assert_eq!(godel_serde::from_bytes::<(u8, bool)>(message)?, (7, true));
/// # Ok::<(), godel_serde::Error>(())
/// ```
pub fn to_slice<'de, 'b, T: Serialize + Deserialize<'de>>(
    value: &T,
    buffer: &'b mut [u8],
) -> Result<&'b mut [u8], Error> {
    Codec::cached()?.encode_to_slice(value, buffer)
}

/// The length of [`to_bytes`], which takes as long to find. See also [`Codec::max_len`].
pub fn encoded_len<'de, T: Serialize + Deserialize<'de>>(value: &T) -> Result<usize, Error> {
    Codec::cached()?.encoded_len(value)
}

/// The value of any bytes.
///
/// No input is malformed, and surplus input is ignored. This fails only if the type itself refuses
/// a value, or the budget runs out.
///
/// ```
/// let words: Vec<String> = godel_serde::from_bytes(b"any bytes at all")?;
/// assert_eq!(godel_serde::to_bytes(&words)?, b"any bytes at all");
/// # Ok::<(), godel_serde::Error>(())
/// ```
#[inline]
pub fn from_bytes<'de, T: Deserialize<'de>>(bytes: &[u8]) -> Result<T, Error> {
    Codec::cached()?.decode(bytes)
}

/// [`from_bytes`], but only for the bytes that [`to_bytes`] gives for the value.
///
/// ```
/// use godel_serde::{ErrorKind, from_bytes_strict};
///
/// assert_eq!(from_bytes_strict::<bool>(&[0])?, true);
/// assert_eq!(from_bytes_strict::<bool>(&[9]).unwrap_err().kind(), ErrorKind::Surplus);
/// # Ok::<(), godel_serde::Error>(())
/// ```
pub fn from_bytes_strict<'de, T: Serialize + Deserialize<'de>>(bytes: &[u8]) -> Result<T, Error> {
    Codec::cached()?.decode_strict(bytes)
}

/// [`from_bytes`] for a type that borrows: its strings and byte strings point into `scratch`.
///
/// ```
/// let bytes = godel_serde::to_bytes(&("key", 7u8))?;
/// let mut scratch = godel_serde::Scratch::new();
/// let pair: (&str, u8) = godel_serde::from_bytes_borrowed(&bytes, &mut scratch)?;
/// assert_eq!(pair, ("key", 7));
/// # Ok::<(), godel_serde::Error>(())
/// ```
pub fn from_bytes_borrowed<'de, T: Deserialize<'de>>(
    bytes: &[u8],
    scratch: &'de mut Scratch,
) -> Result<T, Error> {
    Codec::cached()?.decode_borrowed(bytes, scratch)
}

/// The Gödel number of a value.
///
/// The values of a finite type are numbered from 0 with no gaps. For an infinite or a vast type
/// this is the message, read as a number in bijective base 256.
///
/// ```
/// assert_eq!(godel_serde::to_number(&Some((true, 2u8)))?, 6u8.into());
/// # Ok::<(), godel_serde::Error>(())
/// ```
pub fn to_number<'de, T: Serialize + Deserialize<'de>>(value: &T) -> Result<BigUint, Error> {
    Codec::cached()?.encode_number(value)
}

/// The value of any number. Past the count of a finite type the values start again.
pub fn from_number<'de, T: Deserialize<'de>>(number: &BigUint) -> Result<T, Error> {
    Codec::cached()?.decode_number(number)
}

/// The message of a value in bits: the number of [`to_bytes`] in bijective base 2.
pub fn to_bits<'de, T: Serialize + Deserialize<'de>>(value: &T) -> Result<BitVec<u8, Lsb0>, Error> {
    Codec::cached()?.encode_bits(value)
}

/// The value of any bits.
pub fn from_bits<'de, T: Deserialize<'de>>(
    bits: &BitSlice<impl BitStore, impl BitOrder>,
) -> Result<T, Error> {
    Codec::cached()?.decode_bits(bits)
}
