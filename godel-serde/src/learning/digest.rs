//! A sink that sums up every call of `Serialize`, with all that the format drops.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;

use crate::codes::encode::{Event, Head, Sink, Writable, watch};
use crate::ground::assumptions::unordered_family;
use crate::ground::error::{Error, Result, Segment};
use crate::ground::form::Form;
use crate::ground::scalar::Scalar;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Digest {
    /// It does not depend on the order of any sequence or map.
    pub content: u64,
    /// It does.
    pub exact: u64,
}

/// A sequence or a map that has ended.
#[derive(Clone)]
pub(super) struct Collection {
    pub head: Head,
    /// Of the order of its own parts.
    pub order: u64,
    /// A map's keys, each with its text if it is a string.
    pub keys: Vec<(u64, Option<String>)>,
}

/// Sees each value as it ends, innermost first, by its digest and its role in its parent.
pub(super) type Observer<'a> = &'a mut dyn FnMut(Ended<'_>) -> Result<()>;

#[derive(Clone, Copy)]
pub(super) struct Ended<'a> {
    pub content: u64,
    /// `content`, and the field, key or position that holds it.
    pub placed: u64,
    pub collection: Option<&'a Collection>,
    kind: Kind,
    is_key: bool,
    /// The values around it, outermost first.
    frames: &'a [Frame],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Leaf(Form),
    Skipped,
    Compound(Head),
}

impl Ended<'_> {
    pub fn path(&self) -> String {
        self.locate(Error::stop()).path()
    }

    /// How many values are around it, and whether it is a key. Its path shows neither.
    pub fn surroundings(&self) -> (usize, bool) {
        (self.frames.len(), self.is_key)
    }

    /// Its own and its parent's.
    pub fn kinds(&self) -> [Option<Kind>; 2] {
        [Some(self.kind), self.frames.last().map(|frame| Kind::Compound(frame.collection.head))]
    }

    fn locate(&self, error: Error) -> Error {
        self.frames.iter().rev().filter_map(Frame::segment).fold(error, Error::inside)
    }
}

impl Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Leaf(Form::Option) => f.write_str("`None`"),
            Self::Leaf(form) => write!(f, "`{form}`"),
            Self::Skipped => f.write_str("a skipped field"),
            Self::Compound(Head::Some) => f.write_str("`Some`"),
            Self::Compound(Head::Variant(_, name)) => write!(f, "the variant `{name}`"),
            Self::Compound(Head::Seq("") | Head::Tuple) => f.write_str("a sequence"),
            Self::Compound(Head::Map("")) => f.write_str("a map"),
            Self::Compound(
                Head::Seq(name) | Head::Map(name) | Head::TupleStruct(name) | Head::Struct(name),
            ) => write!(f, "a `{}`", name.trim_start_matches('&')),
        }
    }
}

/// A compound value that is open.
struct Frame {
    collection: Collection,
    digest: Digest,
    /// Of the newtypes around it.
    wrappers: u64,
    count: u64,
    /// The name of the field that is due.
    field: Option<&'static str>,
    /// A map's latest key, until its value ends.
    key: Option<Digest>,
}

#[derive(Default)]
pub(super) struct Digester<'a> {
    frames: Vec<Frame>,
    /// Of the newtypes around the next value.
    wrappers: u64,
    pub whole: Digest,
    observer: Option<Observer<'a>>,
    /// The observer's error, with its path.
    objection: Option<Error>,
}

pub(super) fn digest(value: &dyn Writable) -> Option<Digest> {
    let mut digester = Digester::default();
    watch(value, &mut digester).ok().map(|()| digester.whole)
}

/// Returns the observer's first error, with the path of the value that it saw.
pub(super) fn observe(value: &dyn Writable, observer: Observer<'_>) -> Result<()> {
    let mut digester = Digester::observing(observer);
    _ = watch(value, &mut digester);
    digester.objection.map_or(Ok(()), Err)
}

/// Equal for values that make the same calls in the same order. It is a quick first look: it may
/// differ for others that do too, since it goes by the addresses of names.
pub(super) fn quick_digest(value: &dyn Writable) -> Option<u64> {
    struct Running(u64);

    impl Sink for Running {
        fn hear(&mut self, event: Event<'_>) -> Result<()> {
            let name =
                |name: &str| (name.as_ptr().addr() as u64).rotate_left(16) ^ name.len() as u64;
            let (kind, content) = match event {
                Event::Scalar(Scalar::Int(int, number)) if int.bits <= 64 => {
                    (u64::from(int.bits) << 40 | u64::from(int.signed) << 39, number as u64)
                }
                Event::Scalar(scalar) => (0, hash(scalar)),
                Event::Text(text) => (1, hash(text)),
                Event::Bytes(bytes) => (2, hash(bytes)),
                Event::None => (3, 0),
                Event::UnitStruct(it) => (4, name(it)),
                Event::Newtype(it) => (5, name(it)),
                Event::Field(it) => (6, name(it)),
                Event::Skipped(it) => (7, name(it)),
                Event::Close => (8, 0),
                Event::Open(Head::Some) => (9, 0),
                Event::Open(Head::Tuple) => (10, 0),
                Event::Open(Head::Seq(it)) => (11, name(it)),
                Event::Open(Head::Map(it)) => (12, name(it)),
                Event::Open(Head::TupleStruct(it)) => (13, name(it)),
                Event::Open(Head::Struct(it)) => (14, name(it)),
                Event::Open(Head::Variant(index, it)) => (15 + u64::from(index), name(it)),
            };
            self.0 = hash((self.0.wrapping_add(kind), content));
            Ok(())
        }
    }

    let mut running = Running(0);
    watch(value, &mut running).ok().map(|()| running.0)
}

#[inline]
fn hash(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

impl Frame {
    fn segment(&self) -> Option<Segment> {
        Some(match (self.collection.head, self.field, self.collection.keys.last()) {
            (Head::Some, ..) => return None,
            (Head::Variant(_, name), ..) | (_, Some(name), _) => Segment::name(name),
            (.., Some((_, Some(text)))) if self.key.is_some() => Segment::Key(text.clone()),
            _ => Segment::Index(self.count.into()),
        })
    }

    /// Adds a part, and returns its digest in its place.
    fn add(&mut self, part: Digest) -> u64 {
        let place = match (self.collection.head, self.key) {
            (Head::Seq(_), _) => Digest::default(),
            (Head::Map(_), key) => key.unwrap_or_default(),
            _ => Digest { content: self.field.map_or(self.count, hash), exact: 0 },
        };
        let placed = hash((place.content, part.content));
        self.digest.content = self.digest.content.wrapping_add(placed);
        self.digest.exact = hash((self.digest.exact, place.exact, part.exact, placed));
        self.collection.order = hash((self.collection.order, placed));
        placed
    }
}

impl<'a> Digester<'a> {
    pub fn observing(observer: Observer<'a>) -> Self {
        Self { observer: Some(observer), ..Self::default() }
    }

    fn leaf(&mut self, kind: Kind, value: impl Hash, text: Option<&str>) -> Result<()> {
        let content = hash((core::mem::take(&mut self.wrappers), value));
        self.end(kind, Digest { content, exact: content }, text, None)
    }

    fn end(
        &mut self,
        kind: Kind,
        digest: Digest,
        text: Option<&str>,
        collection: Option<&Collection>,
    ) -> Result<()> {
        let content = digest.content;
        let (placed, is_key) = match self.frames.last_mut() {
            None => {
                self.whole = digest;
                (content, false)
            }
            Some(map) if matches!(map.collection.head, Head::Map(_)) && map.key.is_none() => {
                map.key = Some(digest);
                if self.observer.is_some() {
                    map.collection.keys.push((content, text.map(String::from)));
                }
                (content, true)
            }
            Some(frame) => (frame.add(digest), false),
        };
        let ended = Ended { content, placed, collection, kind, is_key, frames: &self.frames };
        if let Some(Err(error)) = self.observer.as_mut().map(|observer| observer(ended)) {
            self.objection.get_or_insert(ended.locate(error));
            return Err(Error::stop());
        }
        if let Some(frame) = self.frames.last_mut().filter(|_| !is_key) {
            (frame.count, frame.key) = (frame.count + 1, None);
        }
        Ok(())
    }

    fn open(&mut self, head: Head) {
        // Which type makes a list is no part of its content, but whether it is a list is.
        let content = match head {
            Head::Seq(name) => hash((0, unordered_family(name))),
            Head::Map(name) => hash((1, unordered_family(name))),
            _ => hash(head),
        };
        self.frames.push(Frame {
            collection: Collection { head, order: 0, keys: Vec::new() },
            digest: Digest { content, exact: content },
            wrappers: core::mem::take(&mut self.wrappers),
            count: 0,
            field: None,
            key: None,
        });
    }

    fn close(&mut self) -> Result<()> {
        let Frame { collection, digest, wrappers, .. } =
            self.frames.pop().ok_or_else(Error::stop)?;
        let (content, exact) = (hash((wrappers, digest.content)), hash((wrappers, digest.exact)));
        let (text, own) = match collection.head {
            Head::Variant(_, name) => (Some(name), None),
            Head::Seq(_) | Head::Map(_) => (None, Some(&collection)),
            _ => (None, None),
        };
        self.end(Kind::Compound(collection.head), Digest { content, exact }, text, own)
    }
}

impl Sink for Digester<'_> {
    fn hear(&mut self, event: Event<'_>) -> Result<()> {
        if let (Event::Field(name) | Event::Skipped(name), Some(frame)) =
            (event, self.frames.last_mut())
        {
            frame.field = Some(name);
        }
        match event {
            Event::Scalar(Scalar::Char(value)) => {
                self.leaf(
                    Kind::Leaf(Form::Char),
                    (0, value),
                    Some(value.encode_utf8(&mut [0; 4])),
                )?;
            }
            Event::Scalar(scalar) => self.leaf(Kind::Leaf(scalar.form()), (1, scalar), None)?,
            Event::Text(text) => self.leaf(Kind::Leaf(Form::Text), (2, text), Some(text))?,
            Event::Bytes(bytes) => self.leaf(Kind::Leaf(Form::Bytes), (3, bytes), None)?,
            Event::None => self.leaf(Kind::Leaf(Form::Option), 4, None)?,
            Event::UnitStruct(name) => self.leaf(Kind::Leaf(Form::Unit), (5, name), None)?,
            Event::Skipped(_) => self.leaf(Kind::Skipped, 6, None)?,
            Event::Newtype(name) => self.wrappers = hash((self.wrappers, name)),
            Event::Field(_) => {}
            Event::Open(head) => self.open(head),
            Event::Close => self.close()?,
        }
        Ok(())
    }
}
