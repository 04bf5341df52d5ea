//! What one message teaches, in tables whose room serves the thread's next message too.
//!
//! Allocating those tables would take a fifth of a short message's time.

use alloc::boxed::Box;
use core::ops::Deref;

use godel_format::pack::{Coder, Memory, Predictor};

pub(super) static NOTHING: Memory = Memory::new();

#[cfg(feature = "std")]
std::thread_local! {
    static SPARE: core::cell::Cell<Option<Box<Memory>>> = const { core::cell::Cell::new(None) };
}

#[derive(Default)]
pub(crate) struct Lesson(Option<Box<Memory>>);

impl Lesson {
    /// Gives a new predictor the room of an earlier lesson, if there is one.
    #[inline]
    pub(super) fn begin<C: Coder>(predictor: &mut Predictor<'_, C>) -> Self {
        #[cfg(feature = "std")]
        let spare = SPARE.try_with(core::cell::Cell::take).ok().flatten();
        #[cfg(not(feature = "std"))]
        let spare = None;
        Self(spare).exchanged(predictor)
    }

    /// Takes what the predictor has learnt. Nothing may be coded after this.
    #[inline]
    pub(super) fn end<C: Coder>(&mut self, predictor: &mut Predictor<'_, C>) -> Self {
        Self(self.0.take()).exchanged(predictor)
    }

    fn exchanged<C: Coder>(mut self, predictor: &mut Predictor<'_, C>) -> Self {
        predictor.exchange(self.0.get_or_insert_default());
        self
    }
}

impl Deref for Lesson {
    type Target = Memory;

    fn deref(&self) -> &Memory {
        self.0.as_deref().unwrap_or(&NOTHING)
    }
}

#[cfg(feature = "std")]
impl Drop for Lesson {
    fn drop(&mut self) {
        if let Some(mut memory) = self.0.take() {
            memory.recycle();
            // A thread that is ending has no use for it.
            _ = SPARE.try_with(|spare| spare.set(Some(memory)));
        }
    }
}
