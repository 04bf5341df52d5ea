//! A type's shape, with all that is learnt about the type later.

use alloc::boxed::Box;
use core::ops::Deref;

use once_cell::race::OnceBox;
use serde::{Deserialize, Serialize};

use super::departures::{Findings, Studied};
use super::trace::{Samples, Subject, build};
use crate::codes::encode::{Sink, watch};
use crate::ground::error::Result;
use crate::shape::{Counts, Dense, Graph, Shape, Tree};

/// Each part but the shape is worked out when it is first needed.
pub(crate) struct Traced {
    shape: Shape,
    pub subject: Subject,
    samples: OnceBox<Samples>,
    findings: Findings,
    counts: OnceBox<Option<Counts>>,
}

impl Traced {
    pub fn new(subject: Subject) -> Result<Self> {
        let shape = subject.trace()?;
        let (samples, counts) = (OnceBox::new(), OnceBox::new());
        Ok(Self { findings: Findings::new(&shape), shape, subject, samples, counts })
    }

    /// Values that the type accepts.
    pub fn samples(&self) -> &Samples {
        self.samples.get_or_init(|| Box::new(Samples::complete(self.subject, &self.graph, &[])))
    }

    /// `None` for a type that is infinite or vast.
    pub fn dense(&self) -> Option<Dense<'_>> {
        let counts = self.counts.get_or_init(|| Box::new(Counts::of(self)));
        counts.as_ref().map(|counts| counts.dense(self))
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

/// Builds a `T` from a tree, and has it serialize to a sink.
pub(crate) fn show<'de, T: Serialize + Deserialize<'de>>(
    graph: &Graph,
    tree: &Tree,
    sink: &mut dyn Sink,
) -> Result<()> {
    watch(&&build::<T>(graph, tree)?, sink)
}
