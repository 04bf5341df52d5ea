//! Making room on the stack. The depth limit counts levels, and one level can take any number of
//! bytes. Without the `stacker` feature nothing here does anything.

/// How far the stack may grow between two looks at what is left of it.
const SPAN: usize = 32 << 10;

/// Says when it is time to look at the stack again, for the price of one comparison.
#[derive(Clone, Copy)]
pub(crate) struct Gauge {
    floor: usize,
}

/// Stacks grow downward wherever they can be switched.
#[inline(always)]
fn position() -> usize {
    let local = core::mem::MaybeUninit::<u8>::uninit();
    local.as_ptr().addr()
}

impl Gauge {
    #[inline(always)]
    pub fn new() -> Self {
        Self { floor: position().wrapping_sub(SPAN) }
    }

    /// Whether going deeper must go through [`descend`](Self::descend).
    #[inline(always)]
    pub fn is_low(self) -> bool {
        cfg!(feature = "stacker") && position() < self.floor
    }

    /// Runs `run` with room to spare. `gauge` finds the gauge in `state`.
    #[cold]
    #[inline(never)]
    pub fn descend<S, R>(
        state: &mut S,
        gauge: fn(&mut S) -> &mut Self,
        run: impl FnOnce(&mut S) -> R,
    ) -> R {
        let outer = *gauge(state);
        growth::note_step(outer.floor.saturating_sub(position()));
        let stays = growth::has_room();
        let run_inside = || {
            *gauge(state) = Self::new();
            run(state)
        };
        let outcome = if stays { run_inside() } else { growth::grow(run_inside) };
        // On the same stack the new floor still holds, and spares the next descent its look.
        if !stays {
            *gauge(state) = outer;
        }
        outcome
    }
}

/// Runs one level of a recursion that has no gauge, with room to spare.
#[inline]
pub(crate) fn with_room<R>(run: impl FnOnce() -> R) -> R {
    if growth::has_room() { run() } else { growth::grow(run) }
}

pub(crate) use growth::{with_room_for_all_levels, with_room_for_levels};

#[cfg(feature = "stacker")]
mod growth {
    use core::sync::atomic::AtomicUsize;
    use core::sync::atomic::Ordering::Relaxed;

    /// What is kept free until larger steps are seen. Debug builds have far larger frames.
    const RESERVE: usize = if cfg!(debug_assertions) { 768 << 10 } else { 128 << 10 };

    /// The furthest that the stack has passed a gauge's floor.
    static LARGEST_STEP: AtomicUsize = AtomicUsize::new(0);

    fn reserve() -> usize {
        RESERVE.max(LARGEST_STEP.load(Relaxed).saturating_mul(4))
    }

    pub fn note_step(bytes: usize) {
        // More than this is no frame, but a switch of stacks by the user's own code.
        if (LARGEST_STEP.load(Relaxed) + 1..8 << 20).contains(&bytes) {
            LARGEST_STEP.fetch_max(bytes, Relaxed);
        }
    }

    pub fn has_room() -> bool {
        stacker::remaining_stack().is_some_and(|left| left >= reserve())
    }

    #[cold]
    pub fn grow<R>(run: impl FnOnce() -> R) -> R {
        stacker::grow(8 * reserve(), run)
    }

    /// Runs what may recurse out of our sight, as serde does on a value that it has buffered.
    pub(crate) fn with_room_for_all_levels<R>(run: impl FnOnce() -> R) -> R {
        with_room_for_levels(u64::MAX, run)
    }

    /// The same for at most `levels`. A new stack takes microseconds, so a few stay on this one.
    pub(crate) fn with_room_for_levels<R>(levels: u64, run: impl FnOnce() -> R) -> R {
        const MOST: u64 = 32 << 20;
        const PER_LEVEL: u64 = if cfg!(debug_assertions) { MOST } else { 2 << 10 };
        // It is address space, of which only what is used takes memory.
        stacker::maybe_grow(levels.saturating_mul(PER_LEVEL).min(MOST) as usize, 64 << 20, run)
    }
}

#[cfg(not(feature = "stacker"))]
mod growth {
    pub fn note_step(_: usize) {}

    pub fn has_room() -> bool {
        true
    }

    pub fn grow<R>(run: impl FnOnce() -> R) -> R {
        run()
    }

    pub(crate) use self::grow as with_room_for_all_levels;

    pub(crate) fn with_room_for_levels<R>(_: u64, run: impl FnOnce() -> R) -> R {
        run()
    }
}
