//! A type's shape with its limits: all that the typed functions need.

use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::marker::PhantomData;

use bitvec::order::{BitOrder, Lsb0};
use bitvec::slice::BitSlice;
use bitvec::store::BitStore;
use bitvec::vec::BitVec;
use godel_format::wire::{BitReader, PADDING, number_to_digits, with_number};
use num_bigint::BigUint;
use serde::de::DeserializeSeed;
use serde::{Deserialize, Serialize};

use super::cache::Shared;
use crate::codes::decode::{Decoder, Scratch};
use crate::codes::encode::Writable;
use crate::door;
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::limits::{Bounds, SizeLimit, no_room};
use crate::learning::trace::{Subject, build};
use crate::learning::{Impls, Lesson, Outgoing, Traced};
use crate::shape::{Fingerprint, Tree};

/// Encodes and decodes one type, with limits of your choice.
///
/// The free functions do the same with the default limits. A `Codec` is cheap to clone, and can be
/// shared between threads.
///
/// ```
/// use godel_serde::Codec;
///
/// let codec = Codec::<Vec<(u8, String)>>::new()?;
/// assert_eq!(codec.shape().to_string(), "seq<(u8, string)>");
///
/// // A slice of borrowed strings has the same shape, so it can stand in.
/// let bytes = codec.encode_as(&[(1u8, "one"), (2, "two")][..])?;
/// assert_eq!(codec.decode(&bytes)?, [(1, "one".into()), (2, "two".into())]);
/// # Ok::<(), godel_serde::Error>(())
/// ```
pub struct Codec<T> {
    shape: Shared,
    pub(crate) bounds: Bounds,
    /// What the samples and examples that it was given have taught.
    pub(crate) lesson: Option<Lesson>,
    pub(crate) size_limit: SizeLimit,
    value: PhantomData<fn() -> T>,
}

fn with_padded<R>(mut number: Vec<u8>, read: impl FnOnce(BitReader<'_>) -> R) -> R {
    number.extend_from_slice(&[0; PADDING]);
    read(BitReader::new(&mut number))
}

pub(crate) fn with_big_number<R>(number: &BigUint, read: impl FnOnce(BitReader<'_>) -> R) -> R {
    with_padded(number.to_bytes_le(), read)
}

/// A number's digits in bijective base 2 are its successor's bits, less the top one.
pub(crate) fn number_to_bits(number: BigUint) -> BitVec<u8, Lsb0> {
    let successor = number + 1u8;
    let mut bits = BitVec::from_vec(successor.to_bytes_le());
    bits.truncate(successor.bits() as usize - 1);
    bits.set_uninitialized(false);
    bits
}

pub(crate) fn bits_to_number(bits: &BitSlice<impl BitStore, impl BitOrder>) -> BigUint {
    let mut successor: BitVec<u8, Lsb0> = bits.iter().by_vals().chain([true]).collect();
    successor.set_uninitialized(false);
    BigUint::from_bytes_le(successor.as_raw_slice()) - 1u8
}

impl<T> Codec<T> {
    /// Sets how deep a value may nest; the default is 128.
    ///
    /// Each option, enum or collection through which a type contains itself counts one level. Both
    /// sides must use the same limit.
    #[must_use]
    pub fn with_depth_limit(mut self, levels: u32) -> Self {
        self.bounds.depth = levels;
        self
    }

    /// Sets how many bytes of map keys a message may expand to, beyond 128 for each of its own
    /// bytes; the default is 16 MiB. Elements that take no bits, such as `()`, count too.
    #[must_use]
    pub fn with_budget(mut self, bytes: u64) -> Self {
        self.bounds = self.bounds.with_budget(bytes);
        self
    }

    /// Sets how many bytes a decoded value may take. By default there is no limit, except for 1 GiB
    /// where the codec serves `decode_from_reader`, a [`Schema`](crate::Schema) or packing.
    ///
    /// A message can hold an element for each of its bits, so set this for input from strangers. It
    /// is held against an estimate, from the sizes of elements, entries, boxes and strings, and
    /// decoding stops as soon as that passes it. What a conversion allocates is not seen.
    #[must_use]
    pub fn with_memory_limit(mut self, bytes: usize) -> Self {
        self.bounds = self.bounds.with_memory(bytes);
        self
    }

    /// Sets how many bytes a message may have in a [frame](crate::frame), in a
    /// [bit stream](crate::bit_stream) or from a reader; the default is 16 MiB.
    #[must_use]
    pub fn with_size_limit(mut self, bytes: usize) -> Self {
        self.size_limit = SizeLimit(bytes);
        self
    }

    /// The shape, for people to read. The text may change between releases.
    pub fn shape(&self) -> impl Display {
        &**self.traced()
    }

    /// How many values the type has; `None` if it is infinite or vast.
    pub fn count(&self) -> Option<BigUint> {
        self.traced().dense().map(|dense| dense.count().clone())
    }

    /// The most bytes that a message can have; `None` if the type is infinite or vast.
    ///
    /// For a type that holds a map or a set, no message may come near this bound.
    pub fn max_len(&self) -> Option<usize> {
        self.traced().max_len()
    }

    /// Decodes a message of `T` through a seed: a reader that has state of its own, or that wraps
    /// another, such as `deserialize_in_place` or a transcoder.
    ///
    /// The seed may make the calls that `T` makes. Wherever it calls `deserialize_any` instead, it
    /// gets structs and enums by their names, as from JSON.
    pub fn decode_seed<'de, S: DeserializeSeed<'de>>(
        &self,
        seed: S,
        bytes: &[u8],
    ) -> Result<S::Value, Error> {
        let bytes = self.traced().readable_part(bytes);
        with_number(bytes, |reader| door::read(&mut self.decoder(reader), seed))
    }

    /// A hash of the format version, the shape and the depth limit.
    pub fn fingerprint(&self) -> Fingerprint {
        self.traced().fingerprint(self.bounds.depth)
    }

    #[inline(always)]
    pub(crate) fn traced(&self) -> &Traced {
        match &self.shape {
            Shared::Cached(shape) => shape,
            Shared::Own(shape) => shape,
        }
    }

    #[inline(always)]
    pub(crate) fn decoder<'r, 'de>(&self, reader: BitReader<'r>) -> Decoder<'r, '_, 'de> {
        Decoder::of_message(self.traced(), self.bounds, reader)
    }

    pub(crate) fn read_tree(&self, reader: BitReader<'_>) -> Result<Tree> {
        Tree::read(&mut self.decoder(reader), self.traced().root())
    }
}

impl<'de, T: Deserialize<'de>> Codec<T> {
    /// Traces the shape of `T` afresh; [`cached`](Self::cached) does so once.
    pub fn new() -> Result<Self, Error> {
        Ok(Self::with(Shared::new(Subject::of::<T>())?))
    }

    /// The codec of the free functions, whose type is traced once for the whole program.
    #[inline(always)]
    pub fn cached() -> Result<Self, Error> {
        Ok(Self::with(Shared::cached::<T>()?))
    }

    #[inline(always)]
    fn with(shape: Shared) -> Self {
        let (bounds, size_limit) = (Bounds::DEFAULT, SizeLimit::DEFAULT);
        Self { shape, bounds, lesson: None, size_limit, value: PhantomData }
    }

    #[inline(always)]
    fn read(&self, reader: BitReader<'_>) -> Result<T> {
        door::read(&mut self.decoder(reader), PhantomData)
    }

    /// The value, and whether the input had surplus.
    pub(crate) fn read_whole(&self, reader: BitReader<'_>) -> (Result<T>, bool) {
        let mut decoder = self.decoder(reader);
        (door::read(&mut decoder, PhantomData), decoder.has_surplus())
    }

    /// See [`from_bytes`](crate::from_bytes).
    #[inline]
    pub fn decode(&self, bytes: &[u8]) -> Result<T, Error> {
        Decoder::with_bytes(
            self.traced(),
            self.bounds,
            bytes,
            #[inline(always)]
            |decoder| door::read(decoder, PhantomData),
        )
    }

    /// See [`from_bytes_borrowed`](crate::from_bytes_borrowed).
    pub fn decode_borrowed(&self, bytes: &[u8], scratch: &'de mut Scratch) -> Result<T, Error> {
        with_number(bytes, |reader| {
            let mut decoder = self.decoder(reader);
            decoder.lender = Some(scratch.lender());
            door::read(&mut decoder, PhantomData)
        })
    }

    /// See [`from_number`](crate::from_number).
    pub fn decode_number(&self, number: &BigUint) -> Result<T, Error> {
        let shape = self.traced();
        match shape.dense().filter(|dense| *dense.count() != BigUint::ZERO) {
            Some(dense) => build(
                &shape.graph,
                &dense.unrank(shape.root().node as usize, number % dense.count()),
            ),
            None => with_big_number(number, |reader| self.read(reader)),
        }
    }

    /// See [`from_bits`](crate::from_bits).
    pub fn decode_bits(&self, bits: &BitSlice<impl BitStore, impl BitOrder>) -> Result<T, Error> {
        with_big_number(&bits_to_number(bits), |reader| self.read(reader))
    }
}

impl<'de, T: Serialize + Deserialize<'de>> Codec<T> {
    /// Appends the little-endian number of `value`, which is a `T` unless it `stands_in`.
    #[inline]
    fn write(&self, value: &dyn Writable, stands_in: bool, out: &mut Vec<u8>) -> Result<()> {
        let outgoing = Outgoing { value, impls: Impls::of::<T>(), stands_in };
        self.traced().write(&outgoing, self.bounds, out)
    }

    #[inline]
    fn append(&self, value: &dyn Writable, stands_in: bool, out: &mut Vec<u8>) -> Result<()> {
        let start = out.len();
        self.write(value, stands_in, out).map(|()| number_to_digits(out, start))
    }

    fn little_endian(&self, value: &T) -> Result<Vec<u8>> {
        let mut number = Vec::new();
        self.write(&value, false, &mut number).map(|()| number)
    }

    /// See [`to_bytes`](crate::to_bytes).
    #[inline]
    pub fn encode(&self, value: &T) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.encode_into(value, &mut bytes).map(|()| bytes)
    }

    /// Appends the value's message to `out`, which is unchanged after an error.
    #[inline]
    pub fn encode_into(&self, value: &T, out: &mut Vec<u8>) -> Result<(), Error> {
        self.append(&value, false, out)
    }

    /// See [`to_slice`](crate::to_slice).
    pub fn encode_to_slice<'b>(
        &self,
        value: &T,
        buffer: &'b mut [u8],
    ) -> Result<&'b mut [u8], Error> {
        let (message, room) = (self.encode(value)?, buffer.len());
        let filled = buffer.get_mut(..message.len()).ok_or_else(|| no_room(message.len(), room))?;
        filled.copy_from_slice(&message);
        Ok(filled)
    }

    /// See [`encoded_len`](crate::encoded_len).
    pub fn encoded_len(&self, value: &T) -> Result<usize, Error> {
        self.encode(value).map(|message| message.len())
    }

    /// Encodes a stand-in for a `T`: a value of the same shape, with the same names and serde
    /// attributes, such as a slice for a `Vec` or a struct that borrows what `T` owns.
    pub fn encode_as<V: Serialize + ?Sized>(&self, value: &V) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.encode_as_into(value, &mut bytes).map(|()| bytes)
    }

    /// Appends a stand-in's message to `out`, which is unchanged after an error.
    pub fn encode_as_into<V: Serialize + ?Sized>(
        &self,
        value: &V,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.append(&value, true, out)
    }

    /// See [`to_number`](crate::to_number).
    pub fn encode_number(&self, value: &T) -> Result<BigUint, Error> {
        let (shape, number) = (self.traced(), self.little_endian(value)?);
        let Some(dense) = shape.dense() else { return Ok(BigUint::from_bytes_le(&number)) };
        let tree = with_padded(number, |reader| self.read_tree(reader))?;
        Ok(dense.rank(shape.root().node as usize, &tree))
    }

    /// See [`to_bits`](crate::to_bits).
    pub fn encode_bits(&self, value: &T) -> Result<BitVec<u8, Lsb0>, Error> {
        Ok(number_to_bits(BigUint::from_bytes_le(&self.little_endian(value)?)))
    }

    /// See [`from_bytes_strict`](crate::from_bytes_strict).
    pub fn decode_strict(&self, bytes: &[u8]) -> Result<T, Error> {
        let (value, has_surplus) = with_number(bytes, |reader| self.read_whole(reader));
        let value = value?;
        if has_surplus {
            let message = "the input goes on past all that the type can take up; check the type \
                           and the framing, or use `from_bytes`, which ignores surplus";
            return Err(Error::new(ErrorKind::Surplus, message));
        }
        if self.encode(&value)? != bytes {
            let message = "the type turns this input into a value with another encoding; use \
                           `from_bytes` to accept it";
            return Err(Error::new(ErrorKind::NonCanonical, message));
        }
        Ok(value)
    }
}

impl<T> Clone for Codec<T> {
    fn clone(&self) -> Self {
        let (shape, lesson) = (self.shape.clone(), self.lesson.clone());
        Self { shape, lesson, ..*self }
    }
}

impl<T> fmt::Debug for Codec<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut f = f.debug_struct("Codec");
        f.field("shape", &format_args!("{}", self.shape()));
        f.field("size_limit", &self.size_limit.0).field("memory_limit", &self.bounds.memory);
        f.field("depth_limit", &self.bounds.depth).field("budget", &self.bounds.budget).finish()
    }
}
