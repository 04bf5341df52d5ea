//! A type's shape, with all that is learnt about the type later.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::any::Any;
use core::ops::Deref;
use core::panic::{RefUnwindSafe, UnwindSafe};

use once_cell::race::{OnceBool, OnceBox};

use super::departures::{Findings, Studied};
use super::reentry::{Activity, enter};
use super::trace::{Samples, Subject};
use crate::ground::error::{Error, ErrorKind, Result};
use crate::shape::{Counts, Dense, Fingerprint, Shape};

/// How often a type whose impls call godel on it may be traced before its shape must settle.
const MOST_ROUNDS: usize = 4;

/// What generation has learnt. Its type is hidden, so programs that generate nothing link none of it.
pub(crate) type Lesson = Arc<dyn Any + Send + Sync + UnwindSafe + RefUnwindSafe>;

/// Each part but the shape is worked out when it is first needed.
pub(crate) struct Traced {
    shape: Shape,
    pub subject: Subject,
    samples: OnceBox<Samples>,
    findings: Findings,
    counts: OnceBox<Option<Counts>>,
    has_mixed_visitor: OnceBool,
    likeness: OnceBox<Option<Fingerprint>>,
    /// One for each choice of watching `Serialize`, `Debug`, both or neither.
    lessons: [OnceBox<Lesson>; 4],
}

pub(crate) enum Trace {
    Final(Box<Traced>),
    /// For a call from within the type's own tracing. It must not be kept.
    Provisional(Arc<Traced>),
}

#[cold]
fn needs_itself() -> Error {
    Error::new(
        ErrorKind::Refused,
        "the type's `Deserialize` calls godel on a type whose shape depends on this one's; keep the \
         inner message as bytes, and decode it afterwards",
    )
}

impl Traced {
    /// A type whose impls call godel on it is traced again, with those calls going by the shape of
    /// the round before, until nothing changes. So it has the shape that it would have within
    /// another type.
    pub fn trace(subject: Subject) -> Result<Trace> {
        let mut before: Option<Arc<Self>> = None;
        for _ in 0..MOST_ROUNDS {
            let guard =
                match enter(Activity::Tracing, subject.id(), before.clone().map(|it| it as _)) {
                    Ok(guard) => guard,
                    Err(stand_in) => {
                        let provisional = stand_in.and_then(|it| it.downcast().ok());
                        return provisional.map(Trace::Provisional).ok_or_else(needs_itself);
                    }
                };
            let (shape, reentries) = (subject.trace(), guard.reentries());
            if reentries.in_a_circle {
                break;
            }
            let traced = Self::new(subject, shape?);
            if !reentries.of_itself
                || before.is_some_and(|it| it.fingerprint(0) == traced.fingerprint(0))
            {
                return Ok(Trace::Final(Box::new(traced)));
            }
            before = Some(Arc::new(traced));
        }
        Err(needs_itself())
    }

    fn new(subject: Subject, shape: Shape) -> Self {
        let (samples, counts, has_mixed_visitor, lessons, likeness) = Default::default();
        let findings = Findings::new(&shape);
        Self { findings, shape, subject, samples, counts, has_mixed_visitor, lessons, likeness }
    }

    /// The fingerprint at depth 0 of the schemas that the type reads as it reads its own messages.
    /// `None` if it has a struct that takes no names, and so could not read them all by names.
    #[inline]
    pub fn likeness(&self) -> Option<Fingerprint> {
        let takes_names =
            || self.graph.nodes.iter().all(|it| !it.needs_order || it.parts.is_empty());
        *self.likeness.get_or_init(|| Box::new(takes_names().then(|| self.fingerprint(0))))
    }

    /// Values that the type accepts. It has none for a call from within the search for them.
    pub fn samples(&self) -> &Samples {
        let find = || {
            let guard = enter(Activity::Probing, self.subject.id(), None);
            guard.map(|_guard| Box::new(Samples::complete(self.subject, &self.graph)))
        };
        static NONE: Samples = Samples::NONE;
        self.samples.get_or_try_init(find).unwrap_or(&NONE)
    }

    /// The lesson of this number, which is learnt once. There is none for a call from within `learn`.
    pub fn lesson(&self, number: usize, learn: &dyn Fn() -> Lesson) -> Option<&Lesson> {
        let learn = || {
            let guard = enter(Activity::Learning, self.subject.id(), None);
            guard.map(|_guard| Box::new(learn()))
        };
        self.lessons[number].get_or_try_init(learn).ok()
    }

    /// `None` for a type that is infinite or vast.
    pub fn dense(&self) -> Option<Dense<'_>> {
        let counts = self.counts.get_or_init(|| Box::new(Counts::of(self)));
        counts.as_ref().map(|counts| counts.dense(self))
    }

    /// See [`Subject::has_mixed_visitor`].
    pub(super) fn has_mixed_visitor(&self) -> bool {
        let find = || self.subject.has_mixed_visitor(&self.graph, self.samples());
        self.has_mixed_visitor.get_or_init(find)
    }
}

impl Deref for Traced {
    type Target = Shape;

    #[inline(always)]
    fn deref(&self) -> &Shape {
        &self.shape
    }
}

impl Studied for Traced {
    fn subject(&self) -> Subject {
        self.subject
    }

    fn shape(&self) -> &Shape {
        self
    }

    fn samples(&self) -> &Samples {
        self.samples()
    }

    #[inline(always)]
    fn findings(&self) -> &Findings {
        &self.findings
    }
}
