//! The system allocator, with a count of live bytes that runs only inside [`watch`].
//!
//! Outside it, and so during every timing, a call costs one more load of a flag that no thread
//! writes.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize};

static WATCHING: AtomicBool = AtomicBool::new(false);
static LIVE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

/// Bytes requested from the heap during a call, beyond those live before it.
#[derive(Default)]
pub struct Usage {
    pub peak: usize,
    /// What is still live afterwards, which is the result.
    pub kept: usize,
}

pub fn watch<R>(call: impl FnOnce() -> R) -> Usage {
    LIVE.store(0, Relaxed);
    PEAK.store(0, Relaxed);
    WATCHING.store(true, Relaxed);
    let _result = std::hint::black_box(call());
    WATCHING.store(false, Relaxed);
    Usage { peak: PEAK.load(Relaxed) as usize, kept: LIVE.load(Relaxed).max(0) as usize }
}

#[inline]
fn count(change: isize) {
    if WATCHING.load(Relaxed) {
        PEAK.fetch_max(LIVE.fetch_add(change, Relaxed).wrapping_add(change), Relaxed);
    }
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: each method passes its arguments to the same method of `System` and returns the result
// untouched, so the caller's promises are those that `System` needs, and its guarantees are ours.
// `count` neither allocates nor unwinds.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { System.realloc(block, layout, size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(block, layout) }
    }
}
