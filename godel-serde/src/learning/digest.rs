//! A sink that sums up every call of `Serialize`, with all that the format drops.

use alloc::string::String;
use alloc::vec::Vec;
use core::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;

use crate::codes::encode::{Event, Head, Sink, Writable, watch};
use crate::ground::assumptions::unordered_family;
use crate::ground::error::{Error, Result, Segment};
use crate::ground::scalar::Scalar;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Digest {
    /// It does not depend on the order of any sequence or map.
    pub content: u64,
    /// It does.
    pub exact: u64,
}

/// A sequence or a map that has ended.
pub(super) struct Collection {
    pub head: Head,
    /// Of the order of its own parts.
    pub order: u64,
    /// A map's keys, each with its text if it is a string.
    pub keys: Vec<(u64, Option<String>)>,
}

/// Sees each value as it ends, innermost first, by its digest and its role in its parent.
pub(super) type Observer<'a> = &'a mut dyn FnMut(Ended<'_>) -> Result<()>;

#[expect(dead_code)]
pub(super) struct Ended<'a> {
    pub content: u64,
    /// `content`, and the field, key or position that holds it.
    pub placed: u64,
    pub collection: Option<&'a Collection>,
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
    let mut digester = Digester { observer: Some(observer), ..Digester::default() };
    _ = watch(value, &mut digester);
    digester.objection.map_or(Ok(()), Err)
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

impl Digester<'_> {
    fn leaf(&mut self, value: impl Hash, text: Option<&str>) -> Result<()> {
        let content = hash((core::mem::take(&mut self.wrappers), value));
        self.end(Digest { content, exact: content }, text, None)
    }

    fn end(&mut self, digest: Digest, text: Option<&str>, own: Option<&Collection>) -> Result<()> {
        let placed = match self.frames.last_mut() {
            None => core::mem::replace(&mut self.whole, digest).content,
            Some(
                map @ Frame { collection: Collection { head: Head::Map(_), .. }, key: None, .. },
            ) => {
                map.key = Some(digest);
                if self.observer.is_some() {
                    map.collection.keys.push((digest.content, text.map(String::from)));
                }
                return self.show(Ended { content: digest.content, placed: 0, collection: own });
            }
            Some(frame) => frame.add(digest),
        };
        self.show(Ended { content: digest.content, placed, collection: own })?;
        if let Some(frame) = self.frames.last_mut() {
            (frame.count, frame.key) = (frame.count + 1, None);
        }
        Ok(())
    }

    fn show(&mut self, ended: Ended<'_>) -> Result<()> {
        let Some(Err(error)) = self.observer.as_mut().map(|observer| observer(ended)) else {
            return Ok(());
        };
        let path = self.frames.iter().rev().filter_map(Frame::segment);
        self.objection.get_or_insert(path.fold(error, Error::inside));
        Err(Error::stop())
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
        self.end(Digest { content, exact }, text, own)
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
                self.leaf((0, value), Some(value.encode_utf8(&mut [0; 4])))?;
            }
            Event::Scalar(scalar) => self.leaf((1, scalar), None)?,
            Event::Text(text) => self.leaf((2, text), Some(text))?,
            Event::Bytes(bytes) => self.leaf((3, bytes), None)?,
            Event::None => self.leaf(4, None)?,
            Event::UnitStruct(name) => self.leaf((5, name), None)?,
            Event::Skipped(_) => self.leaf(6, None)?,
            Event::Newtype(name) => self.wrappers = hash((self.wrappers, name)),
            Event::Field(_) => {}
            Event::Open(head) => self.open(head),
            Event::Close => self.close()?,
        }
        Ok(())
    }
}
