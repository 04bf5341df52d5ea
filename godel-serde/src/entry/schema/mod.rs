//! A type's shape as data, by which its messages are read as other types.

mod check;
mod impls;
mod values;

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::marker::PhantomData;

use godel_format::wire::number_to_digits;
use serde::{Deserialize, Serialize};

pub use self::check::{Compatibility, Finding};
use self::values::Loose;
use crate::codes::decode::{Decoder, Lender, Memo, Note, Resolution, Scratch};
use crate::codes::encode::{Departures, encode};
use crate::door;
use crate::entry::cache;
use crate::entry::codec::Codec;
use crate::ground::error::{Clue, Error, ErrorKind, Result};
use crate::ground::limits::{Bounds, SizeLimit, too_nested};
use crate::ground::value::Value;
use crate::learning::Impls;
use crate::learning::trace::Subject;
use crate::shape::portable::{self, Nesting};
use crate::shape::{Fingerprint, Graph, Shape};

/// How many parts may stand inside one another for each level of a depth limit.
const NESTING_PER_LEVEL: u64 = 8;

/// A type's shape with its names and its depth limit, as data.
///
/// It reads the type's messages as another type, by names, as JSON would be read. It has
/// [bytes](Self::to_bytes) to store or send, and a text, through `Display` and `FromStr`, to commit
/// and compare. Schemas are equal if their bytes are; the limits of reading do not count.
///
/// A `Schema` is cheap to clone, and can be shared between threads. Keep it for all its messages,
/// since it remembers where the reading type agrees with it.
///
/// ```
/// # use serde::{Deserialize, Serialize};
/// use godel_serde::Schema;
///
/// #[derive(Serialize, Deserialize)]
/// struct Old { id: u32, retired: bool }
///
/// #[derive(Deserialize)]
/// struct New { note: Option<String>, id: u64 }
///
/// let stored = Schema::of::<Old>()?.to_bytes();
/// let message = godel_serde::to_bytes(&Old { id: 7, retired: true })?;
///
/// let new: New = Schema::from_bytes(&stored)?.decode(&message)?;
/// assert_eq!((new.id, new.note), (7, None));
/// # Ok::<(), godel_serde::Error>(())
/// ```
#[derive(Clone)]
pub struct Schema {
    shared: Arc<Shared>,
    pub(crate) bounds: Bounds,
    pub(crate) size_limit: SizeLimit,
    nesting_limit: u64,
    /// Whether even its least value nests past that limit.
    is_too_nested: bool,
}

struct Shared {
    shape: Shape,
    memo: Memo,
    nesting: Nesting,
    /// See `Traced::likeness`.
    likeness: Fingerprint,
}

impl<'de, T: Serialize + Deserialize<'de>> Codec<T> {
    /// The [`Schema`] of this codec's messages, with its limits. Unlike [`Schema::of`] it sees
    /// `Serialize`, and so knows which of a variant's names is its own.
    pub fn schema(&self) -> Result<Schema, Error> {
        let mut graph = Subject::of::<T>().with_tolerances(&self.traced().graph);
        self.traced().mark_own_names(Impls::of::<T>(), &mut graph);
        Schema::of_codec(&graph, self)
    }
}

impl<'de, T: Deserialize<'de>> Codec<T> {
    /// The schema as far as `Deserialize` shows it.
    pub(crate) fn traced_schema(&self) -> Result<Schema> {
        Schema::of_codec(&Subject::of::<T>().with_tolerances(&self.traced().graph), self)
    }
}

impl Schema {
    /// The schema of `T`, with the default depth limit.
    pub fn of<'de, T: Deserialize<'de>>() -> Result<Self, Error> {
        Codec::<T>::cached()?.traced_schema()
    }

    fn of_codec<T>(graph: &Graph, codec: &Codec<T>) -> Result<Self> {
        Ok(Self::new(graph, codec.bounds.depth)?.with_limits_of(codec).with_nesting_limit(u64::MAX))
    }

    fn new(graph: &Graph, depth: u32) -> Result<Self> {
        let shape = Shape::for_any_type(portable::normalize(graph)?);
        let (memo, nesting) = (Memo::new(&shape), Nesting::of(&shape));
        let schema = Self {
            bounds: Bounds { depth, ..Bounds::DEFAULT.guarded() },
            size_limit: SizeLimit::DEFAULT,
            nesting_limit: u64::MAX,
            is_too_nested: false,
            shared: Arc::new(Shared { likeness: shape.fingerprint(0), shape, memo, nesting }),
        };
        Ok(schema.with_nesting_limit(NESTING_PER_LEVEL * u64::from(Bounds::DEFAULT.depth)))
    }

    /// Reads the bytes of [`to_bytes`](Self::to_bytes), which may come from a stranger.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        portable::bytes::read(bytes).and_then(|(graph, depth)| Self::new(&graph, depth))
    }

    /// Its bytes, which are the same on every platform.
    pub fn to_bytes(&self) -> Vec<u8> {
        portable::bytes::write(&self.shape().graph, self.bounds.depth)
    }

    /// How many more bytes a stream must give, at least, for these to be a schema's.
    #[cfg(feature = "std")]
    pub(crate) fn lacks(bytes: &[u8]) -> Result<u64> {
        let len = match portable::bytes::length(bytes) {
            Err(error) if error.kind() == ErrorKind::Incomplete => portable::bytes::PREFIX,
            len => len?,
        };
        Ok((len - bytes.len()) as u64)
    }

    /// The same as [`Codec::fingerprint`].
    pub fn fingerprint(&self) -> Fingerprint {
        self.shape().fingerprint(self.bounds.depth)
    }

    /// The schema of the same type under [another depth limit](Codec::with_depth_limit). This is the
    /// writer's choice: to read messages, leave it as it came.
    #[must_use]
    pub fn with_depth_limit(mut self, levels: u32) -> Self {
        self.bounds.depth = levels;
        let parts = self.nesting_limit;
        self.with_nesting_limit(parts)
    }

    /// Sets how many parts of a decoded value may stand inside one another; you need stack to drop
    /// it. The default is 1,024 for a schema that was read, and no limit for a type's own.
    #[must_use]
    pub fn with_nesting_limit(self, parts: u64) -> Self {
        let levels = self.shared.nesting.levels_within(parts);
        let floor = self.bounds.depth.saturating_sub(levels.unwrap_or(0)).saturating_add(1);
        let bounds = Bounds { floor, ..self.bounds };
        Self { bounds, nesting_limit: parts, is_too_nested: levels.is_none(), ..self }
    }

    /// Sets [the budget](Codec::with_budget). As much again is allowed for parts that are skipped or
    /// read by another shape, since a schema can have any number of them take no bits.
    #[must_use]
    pub fn with_budget(mut self, bytes: u64) -> Self {
        self.bounds = self.bounds.with_budget(bytes);
        self
    }

    /// Sets how many bytes [a decoded value may take](Codec::with_memory_limit); the default is 1 GiB.
    #[must_use]
    pub fn with_memory_limit(self, bytes: usize) -> Self {
        Self { bounds: self.bounds.with_memory(bytes), ..self }
    }

    /// Sets how many bytes a message may have in a [frame](crate::frame); the default is 16 MiB.
    #[must_use]
    pub fn with_size_limit(self, bytes: usize) -> Self {
        Self { size_limit: SizeLimit(bytes), ..self }
    }

    /// Takes all of a codec's limits but that of depth, which only says how much nesting is welcome.
    pub(crate) fn with_limits_of<T>(self, codec: &Codec<T>) -> Self {
        let nesting_limit =
            self.nesting_limit.max(NESTING_PER_LEVEL * u64::from(codec.bounds.depth));
        let bounds = Bounds { depth: self.bounds.depth, ..codec.bounds.guarded() };
        Self { bounds, size_limit: codec.size_limit, ..self }.with_nesting_limit(nesting_limit)
    }

    #[inline(always)]
    pub(crate) fn shape(&self) -> &Shape {
        &self.shared.shape
    }

    /// Reads a message that was written under this schema as a `T`.
    ///
    /// What does not fit is an error with its path. `T` is not traced, and may be [`Value`].
    #[inline]
    pub fn decode<'de, T: Deserialize<'de>>(&self, bytes: &[u8]) -> Result<T, Error> {
        self.read(bytes, &mut None)
    }

    /// [`decode`](Self::decode) for a type that borrows its strings or byte strings.
    pub fn decode_borrowed<'de, T: Deserialize<'de>>(
        &self,
        bytes: &[u8],
        scratch: &'de mut Scratch,
    ) -> Result<T, Error> {
        self.read(bytes, &mut Some(scratch.lender()))
    }

    #[inline]
    fn read<'de, T: Deserialize<'de>>(
        &self,
        bytes: &[u8],
        lender: &mut Option<Lender<'de>>,
    ) -> Result<T> {
        if self.is_too_nested {
            return Err(too_nested());
        }
        // A type that is known to have this very shape needs no names.
        let own = cache::known::<T>().filter(|own| own.likeness() == Some(self.shared.likeness));
        match self.read_with(bytes, own.map(|own| &**own), self.shared.memo.notes(), lender) {
            Err(error) => self.read_again(error, bytes, lender),
            value => value,
        }
    }

    /// A visitor that is written by hand may take names and refuse the positions that follow them.
    #[cold]
    fn read_again<'de, T: Deserialize<'de>>(
        &self,
        error: Error,
        bytes: &[u8],
        lender: &mut Option<Lender<'de>>,
    ) -> Result<T> {
        let memo = &self.shared.memo;
        match error.clue() {
            Some(Clue::RefusedPositions) => {
                self.read_with(bytes, None, &[], lender).inspect(|_| memo.void())
            }
            _ => Err(error),
        }
        .map_err(name_own_setter)
    }

    fn read_with<'de, T: Deserialize<'de>>(
        &self,
        bytes: &[u8],
        own: Option<&Shape>,
        notes: &[Note],
        lender: &mut Option<Lender<'de>>,
    ) -> Result<T> {
        let resolution = Resolution::new(self.bounds.allowance(8 * bytes.len() as u64));
        Decoder::with_bytes(
            own.unwrap_or(self.shape()),
            self.bounds,
            bytes,
            #[inline(always)]
            |decoder| {
                if own.is_none() {
                    decoder.resolve_by(&resolution, notes);
                }
                decoder.lender = lender.take();
                let value = door::read(decoder, PhantomData);
                *lender = decoder.lender.take();
                value
            },
        )
    }

    /// For work that goes through a message without building its value, and so needs only the stack
    /// that it can grow.
    pub(crate) fn check_nesting(&self) -> Result<()> {
        let parts =
            self.nesting_limit.saturating_mul(if cfg!(feature = "stacker") { 64 } else { 1 });
        let levels = self.shared.nesting.levels_within(parts).filter(|_| !self.is_too_nested);
        if levels >= Some(self.bounds.depth) { Ok(()) } else { Err(too_nested()) }
    }

    /// The message of a value under this schema.
    ///
    /// The value may be as [`decode`](Self::decode) gives it or as JSON has it: with `null` or no
    /// entry for `None`, bare for `Some`, with strings for keys, and with an `f64` for an `f32`.
    pub fn encode(&self, value: &Value) -> Result<Vec<u8>, Error> {
        self.check_nesting()?;
        let mut bytes = Vec::new();
        encode(self.shape(), self.bounds, Departures::NONE, &Loose(value), &mut bytes)
            .map_err(name_own_setter)?;
        number_to_digits(&mut bytes, 0);
        Ok(bytes)
    }

    /// For a self-describing message on its way to be one of this schema, whose depth limit is the one
    /// that counts.
    #[cfg(any(feature = "std", feature = "pack"))]
    pub(crate) const BOUNDS_OF_ANY: Bounds =
        Bounds { depth: u32::MAX / 2, budget: u64::MAX, ..Bounds::DEFAULT };

    /// [`encode`](Self::encode) for the value of such a message.
    #[cfg(any(feature = "std", feature = "pack"))]
    pub(crate) fn encode_any(&self, message: &[u8]) -> Result<Vec<u8>> {
        self.encode(&super::any::read(PhantomData, message, Self::BOUNDS_OF_ANY, None)?)
    }

    /// Fails, with a list of the breaks and their paths, unless `T` reads every message of this
    /// schema. Otherwise it reports the places where only the data can tell.
    ///
    /// ```
    /// use godel_serde::Schema;
    ///
    /// let schema = Schema::of::<Vec<(u8, String)>>()?;
    /// assert!(schema.check::<Vec<(u64, Option<String>)>>()?.undecided().is_empty());
    /// let error = schema.check::<Vec<(i8, String)>>().unwrap_err();
    /// assert!(error.to_string().contains("at `[][0]`: `u8` is read as `i8`"));
    /// # Ok::<(), godel_serde::Error>(())
    /// ```
    pub fn check<'de, T: Deserialize<'de>>(&self) -> Result<Compatibility, Error> {
        self.check_traced(Subject::of::<T>(), &Codec::<T>::cached()?.traced().graph)
    }

    fn check_traced(&self, subject: Subject, traced: &Graph) -> Result<Compatibility> {
        let refusing = subject.refusing_places(traced);
        let found = check::compare(self.shape(), &subject.with_tolerances(traced), &refusing);
        if found.breaks().is_empty() {
            return Ok(found);
        }
        let message = format_args!("the type cannot read all that the schema allows:\n{found}");
        Err(Error::new(ErrorKind::Incompatible, message))
    }

    /// What [`check`](Self::check) would find for a type whose schema is `new`. Of that type's
    /// validation it sees only `nonzero`.
    pub fn compare(&self, new: &Self) -> Compatibility {
        check::compare(self.shape(), &new.shape().graph, &Default::default())
    }
}

/// A schema and a file's reader have a codec's setters.
#[cold]
pub(crate) fn name_own_setter(error: Error) -> Error {
    match error.kind() {
        kind @ (ErrorKind::Limit | ErrorKind::TooLong) => {
            error.restate(kind, |text| text.replace("`Codec::", "`"))
        }
        _ => error,
    }
}
