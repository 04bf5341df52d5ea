//! Encoding a value of a traced type: so that it comes back, or with an error that says why not.

use alloc::format;
use alloc::vec::Vec;

use super::departures::Examiner;
use super::impls::Impls;
use super::reentry::{Activity, enter};
use super::round_trip::{Outcome, RoundTrip};
use super::traced::Traced;
use crate::codes::encode::{Departures, Writable, encode};
use crate::ground::error::{Clue, Error, ErrorKind, Result};
use crate::ground::limits::Bounds;
use crate::ground::name::Name;
use crate::shape::{Form, Graph, Shape};

/// A value on its way out.
#[derive(Clone, Copy)]
pub(crate) struct Outgoing<'a> {
    pub value: &'a dyn Writable,
    /// Of the traced type.
    pub impls: &'static Impls,
    /// Whether it is of another type, with the same shape.
    pub stands_in: bool,
}

impl Traced {
    /// Appends the little-endian number of a value to `out`, which is unchanged after an error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write(&self, outgoing: &Outgoing<'_>, bounds: Bounds, out: &mut Vec<u8>) -> Result<()> {
        let (examiner, start) = (Examiner::new(self, outgoing.impls), out.len());
        match encode(self, bounds, examiner.departures(), outgoing.value, out) {
            Ok(false) => Ok(()),
            Ok(true) => self.check(outgoing, bounds, &examiner, out, start),
            Err(error) => Err(self.advise(error, outgoing)),
        }
    }

    /// Notes which name `Serialize` writes for each variant with aliases, in a copy of the graph.
    pub fn mark_own_names(&self, impls: &'static Impls, graph: &mut Graph) {
        let examiner = Examiner::new(self, impls);
        for (node, id) in graph.nodes.iter_mut().zip(0..) {
            let has_aliases =
                node.form() == Form::Enum && node.parts.iter().any(|it| it.names.len() > 1);
            let written = has_aliases.then(|| examiner.pairing(id)).flatten();
            for (variant, written) in node.parts.iter_mut().zip(written.into_iter().flatten()) {
                let is_own = |name: &Name| written.is_some_and(|(_, own)| **name == *own);
                variant.own_name = variant.names.iter().position(is_own).unwrap_or(0);
            }
        }
    }

    /// Decodes the message at `out[start..]`, and takes it away unless the value comes back.
    #[inline(never)]
    fn check(
        &self,
        outgoing: &Outgoing<'_>,
        bounds: Bounds,
        examiner: &Examiner<'_, Self>,
        out: &mut Vec<u8>,
        start: usize,
    ) -> Result<()> {
        // What the type's impls encode during its round trip has been checked, or is thrown away.
        let Ok(_guard) = enter(Activity::Checking, self.subject.id(), None) else { return Ok(()) };
        // The type's code runs again and may panic, so the message is not in `out` meanwhile.
        let number = out.split_off(start);
        let trip = RoundTrip { shape: self, bounds, impls: outgoing.impls, number: &number };
        if trip.check((!outgoing.stands_in).then_some(outgoing.value))? == Outcome::CameBack {
            examiner.confirm();
        }
        out.extend_from_slice(&number);
        Ok(())
    }

    /// Adds what can be found out about a mismatch: a deeper cause, and whether `any` is a way out.
    #[cold]
    fn advise(&self, mut error: Error, outgoing: &Outgoing<'_>) -> Error {
        let guard = enter(Activity::Checking, self.subject.id(), None);
        if error.kind() != ErrorKind::Mismatch || guard.is_err() {
            return error;
        }
        let clue = error.clue().filter(|_| !self.has_mixed_visitor());
        if self.has_mixed_visitor() {
            error = error.restate(ErrorKind::Mismatch, |_| {
                "one type of visitor reads places of different shapes, as with erased_serde, and \
                 godel takes them to have one shape; deserialize each through its own type"
                    .into()
            });
        }
        let any = match clue {
            // What is never written looks the same in both values, so a comparison shows nothing.
            _ if clue != Some(Clue::Unwritten) && !outgoing.stands_in && survives_any(outgoing) => {
                ", or encode it with `godel_serde::any`, which gives this value back"
            }
            Some(Clue::Unwritten | Clue::Skipped) => {
                " (like JSON, `godel_serde::any` loses whatever one side skips)"
            }
            _ => "",
        };
        error.restate(ErrorKind::Mismatch, |message| format!("{message}{any}"))
    }
}

fn survives_any(outgoing: &Outgoing<'_>) -> bool {
    let (shape, bounds, mut number) = (Shape::of_value(), Bounds::DEFAULT, Vec::new());
    encode(shape, bounds, Departures::NONE, outgoing.value, &mut number).is_ok() && {
        let trip = RoundTrip { shape, bounds, impls: outgoing.impls, number: &number };
        matches!(trip.check(Some(outgoing.value)), Ok(Outcome::CameBack))
    }
}
