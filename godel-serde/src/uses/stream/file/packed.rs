//! Packed blocks: their payload, and the threads that make it.

use alloc::collections::VecDeque;
use alloc::format;
use alloc::sync::Arc;
use alloc::vec::Vec;
use std::thread::{self, JoinHandle};

use super::block::kind;
use super::input::{damaged, too_long};
use super::records::{Block, Records};
use crate::Schema;
use crate::codes::pack::Job;
use crate::ground::error::Result;
use crate::ground::limits::{Bounds, SizeLimit};

/// A writer ends a packed block once it has this many bytes of messages, or this many messages.
const FULL_BYTES: usize = 1_000_000;
const FULL_COUNT: usize = 1 << 17;

/// A block's budget is that of so many plain messages.
const BUDGETS: u64 = 8;

/// Room for a block with a record of the default size limit.
const LEAST_MEMORY: u64 = 64 << 20;

/// A limit that stops a block loses all its records, so lowered ones are left to each record.
fn job(schema: &Schema) -> Job<'_> {
    let budget = schema.bounds.budget.max(Bounds::DEFAULT.budget).saturating_mul(BUDGETS);
    let memory = schema.bounds.memory.max(LEAST_MEMORY);
    Job::untrained(schema.shape(), Bounds { budget, memory, ..schema.bounds })
}

/// Fills `records` from the payload of the block at `offset`.
pub(super) fn unpack(
    records: &mut Records,
    count: u64,
    offset: u64,
    (schema, limit): (&Schema, SizeLimit),
) -> Result<()> {
    let payload = core::mem::take(&mut records.bytes);
    let mut take = |message: &[u8]| {
        if records.bytes.len() + message.len() > limit.0.saturating_add(FULL_BYTES) {
            return Err(too_long(limit));
        }
        records.push(message);
        Ok(())
    };
    let is_whole = schema.check_nesting().and_then(|()| {
        Ok(count <= FULL_COUNT as u64 && job(schema).unpack_all(&payload, count, &mut take)?)
    });
    let outcome = match is_whole {
        Ok(true) => return Ok(()),
        Ok(false) => Err(damaged(offset, "a packed block does not spell its records")),
        Err(error) => {
            let kind = error.kind();
            let lost = |cause: &str| {
                format!("{cause} (the {count} records of this packed block are passed over)")
            };
            Err(error.restate(kind, lost).at_offset(offset))
        }
    };
    records.clear();
    outcome
}

/// Records on their way to be packed.
struct Batch {
    schema: Schema,
    records: Records,
    /// Whether some came from another file, and so may not be what an encoder writes.
    has_copies: bool,
}

impl Batch {
    /// One packed block; or plain ones, if packing gains nothing or a reader would refuse it.
    fn blocks(&self) -> Vec<Block> {
        let (count, most) = (self.records.len(), self.records.bytes.len() + self.records.len() / 4);
        match job(&self.schema).pack_all(&mut self.records.messages()) {
            Ok(packed) if packed.bytes.len() <= most && self.comes_back(&packed.bytes) => {
                [Block { kind: kind::PACKED, count: count as u64, payload: packed.bytes }].into()
            }
            _ => self.records.plain_blocks(),
        }
    }

    fn comes_back(&self, packed: &[u8]) -> bool {
        let count = self.records.len() as u64;
        !self.has_copies
            || job(&self.schema).unpack_all(packed, count, &mut |_| Ok(())).unwrap_or(false)
    }
}

enum Pending {
    Running(JoinHandle<Vec<Block>>),
    Done(Vec<Block>),
}

/// Batches that are being packed, oldest first.
#[derive(Default)]
pub(super) struct Packer {
    pub is_on: bool,
    pub threads: usize,
    pub has_copies: bool,
    pending: VecDeque<Pending>,
}

impl Packer {
    pub fn is_full(records: &Records) -> bool {
        records.bytes.len() >= FULL_BYTES || records.len() >= FULL_COUNT
    }

    pub fn start(&mut self, schema: &Schema, records: Records) {
        let has_copies = core::mem::take(&mut self.has_copies);
        let batch = Arc::new(Batch { schema: schema.clone(), records, has_copies });
        let spawn = |batch: Arc<Batch>| thread::Builder::new().spawn(move || batch.blocks()).ok();
        self.pending.push_back(match (self.threads > 1).then(|| spawn(batch.clone())).flatten() {
            Some(thread) => Pending::Running(thread),
            None => Pending::Done(batch.blocks()),
        });
    }

    /// The oldest batch's blocks, if `all` are wanted or the next batch would have no thread.
    pub fn take(&mut self, all: bool) -> Option<Vec<Block>> {
        let is_due = all || self.pending.len() >= self.threads;
        Some(match is_due.then(|| self.pending.pop_front())?? {
            Pending::Running(thread) => {
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            }
            Pending::Done(blocks) => blocks,
        })
    }
}
