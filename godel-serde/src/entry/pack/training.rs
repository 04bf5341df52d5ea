//! Training, and a model's bytes.
//!
//! The bytes hold the examples as a stream would send them, and a reader learns from them afresh. So
//! no table is part of the format, and no bytes can put one in a state that learning could not.

use alloc::boxed::Box;
use alloc::collections::BinaryHeap;
use alloc::sync::Arc;
use alloc::vec::Vec;

use godel_format::pack::{Memory, scatter, unmark};
use once_cell::race::OnceBox;

use crate::codes::pack::{DEFAULT_BOUNDS, Job, Outcome};
use crate::entry::schema::Schema;
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::limits::Bounds;
use crate::learning::Lesson;
use crate::shape::{Fingerprint, portable};

const MAGIC: &[u8] = b"\x89GDM";
const VERSION: u8 = 1;

/// The most bytes of examples, each of which counts for a little more than its message.
const MOST_BYTES: usize = 4 << 20;
const EXAMPLE_BYTES: usize = 16;

/// The most work that a model's examples may take.
const MOST_WORK: u64 = 64 << 20;

/// The most bytes of examples that are also kept as they came.
const MOST_SPARE_BYTES: usize = 256 << 10;

/// An even draw from any number of format 1 messages.
#[derive(Default)]
pub(super) struct Examples {
    /// Each has a ticket, and the highest goes first when room is short.
    drawn: BinaryHeap<(u64, Box<[u8]>)>,
    offered: u64,
    bytes: usize,
}

impl Examples {
    pub fn offer(&mut self, plain: Vec<u8>) {
        self.offered += 1;
        // A marked message has no spelling, and so teaches nothing.
        if plain.len() + EXAMPLE_BYTES > MOST_BYTES || unmark(&plain).is_some() {
            return;
        }
        self.bytes += plain.len() + EXAMPLE_BYTES;
        self.drawn.push((scatter(self.offered), plain.into()));
        while self.bytes > MOST_BYTES
            && let Some((_, dropped)) = self.drawn.pop()
        {
            self.bytes -= dropped.len() + EXAMPLE_BYTES;
        }
    }
}

#[derive(Default)]
pub(crate) struct Training {
    pub memory: Arc<Memory>,
    /// The examples' packed messages, each after its length.
    lessons: Vec<u8>,
    pub count: usize,
    work: u64,
    /// The first examples in format 1, and what sampling has made of them.
    pub spares: Vec<Vec<u8>>,
    pub stock: OnceBox<Lesson>,
    spare_bytes: usize,
    id: OnceBox<Fingerprint>,
}

impl Training {
    /// Goes by the tickets. In their own order, examples would teach that each follows from the one
    /// before, which a message that stands alone does not.
    pub(super) fn learn(schema: &Schema, examples: Examples) -> Self {
        let mut training = Self::default();
        for (_, plain) in examples.drawn.into_sorted_vec() {
            match training.job(schema).pack(&plain) {
                Ok(packed) if training.has_room_for(&packed) => {
                    training.add(&packed.bytes, &plain, &packed);
                }
                _ if training.count > 0 => break,
                _ => {}
            }
        }
        training
    }

    pub(super) fn replay(schema: &Schema, mut lessons: &[u8]) -> Result<Self> {
        let mut training = Self::default();
        while !lessons.is_empty() {
            let packed = take_lesson(&mut lessons).ok_or_else(damaged)?;
            let plain = training.job(schema).unpack(packed).map_err(|_| damaged())?;
            // The work of finding that input is stray would go uncounted.
            let is_example =
                unmark(&plain.bytes).is_none() && training.count < MOST_BYTES / EXAMPLE_BYTES;
            if !is_example || !training.has_room_for(&plain) {
                return Err(damaged());
            }
            training.add(packed, &plain.bytes, &plain);
        }
        Ok(training)
    }

    /// Its limits are fixed, so that whoever reads a model's bytes can learn what they hold.
    fn job<'a>(&'a self, schema: &'a Schema) -> Job<'a> {
        let bounds = Bounds { depth: schema.bounds.depth, budget: MOST_WORK, ..DEFAULT_BOUNDS };
        Job { shape: schema.shape(), bounds, memory: &self.memory }
    }

    fn has_room_for(&self, outcome: &Outcome) -> bool {
        self.work + outcome.work <= MOST_WORK
            && (self.count == 0 || self.memory.has_room_for(&outcome.lesson))
    }

    fn add(&mut self, packed: &[u8], plain: &[u8], outcome: &Outcome) {
        Arc::make_mut(&mut self.memory).absorb(&outcome.lesson);
        put_lesson(&mut self.lessons, packed);
        (self.count, self.work) = (self.count + 1, self.work + outcome.work);
        if self.spare_bytes < MOST_SPARE_BYTES && plain.len() <= MOST_BYTES {
            self.spare_bytes += plain.len() + 4 * EXAMPLE_BYTES;
            self.spares.push(plain.into());
        }
    }

    fn body(&self, schema: &Schema) -> Vec<u8> {
        [MAGIC, &[VERSION], &schema.to_bytes(), &self.lessons].concat()
    }

    pub(super) fn id(&self, schema: &Schema) -> Fingerprint {
        *self.id.get_or_init(|| Fingerprint::of(&self.body(schema)).into())
    }

    pub(super) fn to_bytes(&self, schema: &Schema) -> Vec<u8> {
        let mut bytes = self.body(schema);
        bytes.extend(self.id(schema).to_bytes());
        bytes
    }
}

/// A length is a sum of bytes, of which all but the last are 255.
fn put_lesson(lessons: &mut Vec<u8>, packed: &[u8]) {
    lessons.resize(lessons.len() + packed.len() / 255, 255);
    lessons.push((packed.len() % 255) as u8);
    lessons.extend_from_slice(packed);
}

fn take_lesson<'a>(lessons: &mut &'a [u8]) -> Option<&'a [u8]> {
    let full = lessons.iter().position(|&byte| byte < 255)?;
    let len = full.checked_mul(255)?.checked_add(lessons[full].into())?;
    let packed;
    (packed, *lessons) = lessons[full + 1..].split_at_checked(len)?;
    Some(packed)
}

/// The schema and the lessons of a model's bytes.
pub(super) fn open(bytes: &[u8]) -> Result<(Schema, &[u8])> {
    if !bytes.iter().zip(MAGIC).all(|(byte, magic)| byte == magic) {
        let message = "this is not a model; give the bytes of `pack::Model::to_bytes`";
        return Err(Error::new(ErrorKind::UnknownFile, message));
    }
    let (body, id) = bytes.split_last_chunk().ok_or_else(damaged)?;
    if Fingerprint::of(body).to_bytes() != *id {
        return Err(damaged());
    }
    let (&version, rest) =
        body.get(MAGIC.len()..).and_then(<[u8]>::split_first).ok_or_else(damaged)?;
    if version != VERSION {
        let message = format_args!(
            "the model has version {version}, and this release reads version {VERSION}; upgrade godel"
        );
        return Err(Error::new(ErrorKind::UnknownFile, message));
    }
    let (schema, lessons) =
        rest.split_at_checked(portable::bytes::length(rest)?).ok_or_else(damaged)?;
    Ok((Schema::from_bytes(schema)?, lessons))
}

#[cold]
fn damaged() -> Error {
    Error::new(
        ErrorKind::Damaged,
        "the model is damaged or cut short; restore it, or train it again on the same examples",
    )
}
