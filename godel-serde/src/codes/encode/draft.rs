//! Bits that are written before what precedes them is known.
//!
//! serde hands over a map's values before all its keys are known, and in any order; what a key set
//! costs depends on the sets before it on the wire. So while a *region* is open the writer holds a
//! draft, with a *hole* at the start of each region. When the outermost one closes, the draft is
//! copied out in its true order. Outside small regions each bit moves once, however deep they nest.

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use godel_format::wire::BitWriter;

use super::Encoder;
use super::maps::Maps;
use crate::codes::keys::{Memories, Memory};
use crate::shape::KeyCode;

/// A region within these bounds is sorted in place. They bound how often its bits are moved.
const SMALL_BITS: u64 = 4096;
const SMALL_HOLES: usize = 128;

/// From this size on a region's memory is worth saving.
const LARGE_BITS: u64 = 1 << 19;

/// A place in the draft.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mark {
    pub at: u64,
    /// The holes before it.
    holes: u32,
}

/// The start of an open region, just past its hole.
pub(super) type Region = Mark;

/// What goes before a region's content.
pub(super) enum Lead<'a> {
    Keys(KeyCode, usize),
    /// Bits that do not depend on the rest of the message.
    Bits(&'a mut dyn FnMut(&mut BitWriter)),
}

#[derive(Clone, Copy)]
enum Fill {
    Open,
    /// The content is in order, after this key set of the memory at this position.
    Keys(u8, u32),
    Moved(u32),
}

/// A position and a `Fill` in twelve bytes, since holes can outweigh the bits between them.
#[derive(Clone, Copy)]
#[repr(Rust, packed(4))]
struct Hole(u64, u32);

impl Hole {
    #[inline(always)]
    fn new(at: u64, fill: Fill) -> Self {
        match fill {
            Fill::Keys(memory, id) => Self(at << 3 | u64::from(memory), id),
            Fill::Moved(index) => Self(at << 3 | 4, index),
            Fill::Open => Self(at << 3 | 5, 0),
        }
    }

    #[inline(always)]
    fn get(self) -> (u64, Fill) {
        let fill = match self.0 % 8 {
            memory @ ..4 => Fill::Keys(memory as u8, self.1),
            4 => Fill::Moved(self.1),
            _ => Fill::Open,
        };
        (self.0 >> 3, fill)
    }
}

struct Moved {
    keys: Option<(u8, u32)>,
    /// The content ends where the leading bits were drafted.
    content_end: Mark,
    end: u64,
    /// The content's pieces in their true order; none if it is in order.
    pieces: Range<usize>,
}

#[derive(Default)]
pub(super) struct Draft {
    open: u32,
    holes: Vec<Hole>,
    moved: Vec<Moved>,
    pieces: Vec<Range<Mark>>,
    /// While a moved region is copied, what is left of each one around it.
    outer: Vec<(Range<Mark>, Range<usize>)>,
    pub memories: Memories,
    /// A region's bits while they are copied back, from the byte at bit `base`.
    bits: Vec<u8>,
    base: u64,
}

impl Draft {
    #[inline]
    pub fn mark(&self, writer: &BitWriter) -> Mark {
        Mark { at: writer.position(), holes: self.holes.len() as u32 }
    }

    #[inline]
    pub fn open(&mut self, writer: &BitWriter) -> Region {
        self.open += 1;
        self.reserve_holes(1);
        self.holes.push(Hole::new(writer.position(), Fill::Open));
        self.mark(writer)
    }

    /// Holes do not get twice the room that they need.
    #[inline]
    fn reserve_holes(&mut self, count: usize) {
        if self.holes.capacity() - self.holes.len() < count {
            self.holes.reserve_exact(self.holes.len() / 4 + count.max(4));
        }
    }

    /// Closes a region in which nothing was written.
    #[inline]
    pub fn cancel(&mut self) {
        self.open -= 1;
        self.holes.pop();
    }

    /// Closes a region, whose content is `pieces` in that order, or as written if there are none.
    #[inline]
    pub fn close(
        &mut self,
        writer: &mut BitWriter,
        region: Region,
        lead: Lead<'_>,
        mut pieces: impl ExactSizeIterator<Item = Range<Mark>>,
    ) {
        let content_end = self.mark(writer);
        if self.open == 1 {
            self.lift(writer, region);
            match lead {
                Lead::Keys(code, id) => {
                    self.put_keys(writer, Memory::position(code) as u8, id as u32)
                }
                Lead::Bits(put) => put(writer),
            }
            match pieces.len() {
                0 => self.copy(writer, region..content_end),
                _ if region.holes == content_end.holes => {
                    self.copy_plain(writer, content_end.at - region.at, pieces);
                }
                _ => pieces.for_each(|piece| self.copy(writer, piece)),
            }
            return self.clear();
        }
        self.open -= 1;
        if pieces.len() > 0 && self.is_small(region..content_end) {
            self.sort_in_place(writer, region, &mut pieces);
        }
        let keys = match lead {
            Lead::Keys(code, id) => Some((Memory::position(code) as u8, id as u32)),
            Lead::Bits(put) => {
                put(writer);
                None
            }
        };
        let fill = match keys {
            Some((memory, id)) if pieces.len() == 0 => Fill::Keys(memory, id),
            _ => {
                let first = self.pieces.len();
                self.pieces.extend(pieces);
                let (end, pieces) = (writer.position(), first..self.pieces.len());
                self.moved.push(Moved { keys, content_end, end, pieces });
                Fill::Moved(self.moved.len() as u32 - 1)
            }
        };
        self.holes[region.holes as usize - 1] = Hole::new(region.at, fill);
    }

    fn is_small(&self, content: Range<Mark>) -> bool {
        let holes = &self.holes[content.start.holes as usize..];
        content.end.at - content.start.at <= SMALL_BITS
            && holes.len() <= SMALL_HOLES
            && holes.iter().all(|hole| matches!(hole.get().1, Fill::Keys(..)))
    }

    /// Puts a small region's pieces in order at once, so that no record of them need be kept.
    fn sort_in_place(
        &mut self,
        writer: &mut BitWriter,
        region: Region,
        pieces: &mut impl Iterator<Item = Range<Mark>>,
    ) {
        let (unsorted, bits) =
            (region.holes as usize..self.holes.len(), writer.position() - region.at);
        self.lift(writer, region);
        if unsorted.is_empty() {
            return self.copy_plain(writer, bits, pieces);
        }
        self.reserve_holes(unsorted.len());
        for Range { start, end } in pieces {
            for hole in start.holes..end.holes {
                let (at, fill) = self.holes[hole as usize].get();
                self.holes.push(Hole::new(writer.position() + (at - start.at), fill));
            }
            self.copy_bits(writer, start.at, end.at);
        }
        self.holes.drain(unsorted);
    }

    /// Takes the innermost region out of the writer, to `copy` it back.
    #[inline]
    pub fn lift(&mut self, writer: &mut BitWriter, region: Region) {
        self.base = region.at / 8 * 8;
        self.bits.clear();
        if writer.position() - region.at > LARGE_BITS {
            self.make_room(writer, region);
        }
        writer.copy_padded(region.at, &mut self.bits);
        writer.truncate(region.at);
    }

    /// Gives up the room that doubling has left, before a second copy is made.
    #[cold]
    fn make_room(&mut self, writer: &mut BitWriter, region: Region) {
        let sets = self.memories.iter().flatten().map(|memory| memory.lists().len()).sum::<usize>();
        writer.fit(sets + 2 * self.holes.len());
        self.holes.shrink_to_fit();
        self.bits.reserve_exact(((writer.position() - region.at) / 8) as usize + 16);
    }

    #[inline]
    pub fn clear(&mut self) {
        self.open = 0;
        self.holes.clear();
        self.moved.clear();
        self.pieces.clear();
    }

    #[inline]
    fn put_keys(&mut self, writer: &mut BitWriter, memory: u8, id: u32) {
        let code = Memory::CODES[usize::from(memory)];
        Memory::select(&mut self.memories, code).put(writer, code, id as usize);
    }

    #[inline]
    fn copy_bits(&self, writer: &mut BitWriter, from: u64, to: u64) {
        writer.put_range(&self.bits, from - self.base..to - self.base);
    }

    /// Writes pieces of the lifted draft that have no holes, and `bits` bits in all.
    #[inline(always)]
    fn copy_plain(
        &self,
        writer: &mut BitWriter,
        bits: u64,
        pieces: impl Iterator<Item = Range<Mark>>,
    ) {
        let ranges = pieces.map(|piece| piece.start.at - self.base..piece.end.at - self.base);
        writer.put_ranges(&self.bits, bits, ranges);
    }

    /// Writes a piece of the lifted draft, with its holes filled.
    #[inline]
    pub fn copy(&mut self, writer: &mut BitWriter, piece: Range<Mark>) {
        match piece.start.holes == piece.end.holes {
            true => self.copy_bits(writer, piece.start.at, piece.end.at),
            false => self.copy_with_holes(writer, piece),
        }
    }

    /// It does not recurse, since regions may nest as deep as the value does.
    fn copy_with_holes(&mut self, writer: &mut BitWriter, mut piece: Range<Mark>) {
        // The pieces of the innermost moved region that come after this one.
        let mut later = 0..0;
        loop {
            while piece.start.holes < piece.end.holes {
                let (at, fill) = self.holes[piece.start.holes as usize].get();
                self.copy_bits(writer, piece.start.at, at);
                piece.start = Mark { at, holes: piece.start.holes + 1 };
                match fill {
                    Fill::Open => {}
                    Fill::Keys(memory, id) => self.put_keys(writer, memory, id),
                    Fill::Moved(index) => {
                        let Moved { keys, content_end, end, ref pieces } =
                            self.moved[index as usize];
                        let after = Mark { at: end, holes: content_end.holes };
                        self.outer
                            .push((after..piece.end, mem::replace(&mut later, pieces.clone())));
                        piece.end = if later.is_empty() { content_end } else { piece.start };
                        match keys {
                            Some((memory, id)) => self.put_keys(writer, memory, id),
                            None => self.copy_bits(writer, content_end.at, end),
                        }
                    }
                }
            }
            self.copy_bits(writer, piece.start.at, piece.end.at);
            let next = later.next().map(|index| (self.pieces[index].clone(), later.clone()));
            let Some(next) = next.or_else(|| self.outer.pop()) else { return };
            (piece, later) = next;
        }
    }
}

impl Encoder<'_> {
    pub(super) fn open_region(&mut self) -> Region {
        self.maps.get_or_insert_with(Maps::new).draft.open(&self.writer)
    }

    /// Closes a region whose content is in order, with `count` written before it.
    pub(super) fn close_counted(&mut self, region: Region, count: &mut dyn FnMut(&mut BitWriter)) {
        let draft = &mut self.maps.get_or_insert_with(Maps::new).draft;
        draft.close(&mut self.writer, region, Lead::Bits(count), core::iter::empty());
    }
}
