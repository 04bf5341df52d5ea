//! A source that gives a `Value` with some of its maps' entries twice, which no message can.

use alloc::collections::BTreeSet;
use alloc::vec::{self, Vec};

use crate::codes::decode::{Call, Compound, Hint, Receiver, Role, SeedType, Source, give_parts};
use crate::door::serve_value;
use crate::ground::error::{Error, Result};
use crate::ground::value::Value;
use crate::shape::Slot;

/// The keys to repeat, each in maps of one size; `None` stands for all that are not strings.
pub(super) struct Repeats<'a>(pub BTreeSet<(usize, Option<&'a str>)>);

/// A part, and whether it is given with repeats. A copy is not, lest nested maps double each time.
type Part<'a> = (&'a Value, bool);

struct Parts<'a> {
    repeats: &'a Repeats<'a>,
    latest: Option<Part<'a>>,
    rest: vec::IntoIter<Part<'a>>,
}

impl Repeats<'_> {
    fn has(&self, len: usize, key: &Value) -> bool {
        self.0.contains(&(len, if let Value::String(text) = key { Some(text) } else { None }))
    }

    pub fn serve(&self, value: &Value, call: &Call, receiver: &mut dyn Receiver<'_>) -> Result<()> {
        let some = Compound::Some(Slot::foreign(true, false));
        let (compound, only, parts) = match (value, call.hint()) {
            (Value::Some(inner), Hint::Any | Hint::Option) => (some, Some(&**inner), Vec::new()),
            (Value::Some(inner), _) => return self.serve(inner, call, receiver),
            (Value::Seq(_) | Value::Map(_), Hint::Option) => (some, Some(value), Vec::new()),
            (Value::Seq(items), _) => {
                (Compound::Seq, None, items.iter().map(|it| (it, true)).collect())
            }
            (Value::Map(entries), hint) => {
                let mut parts = Vec::new();
                for (key, value) in entries {
                    parts.extend([(key, true), (value, true)]);
                    if self.has(entries.len(), key) {
                        parts.extend([(key, false), (value, false)]);
                    }
                }
                (if hint == Hint::Enum { Compound::Variant } else { Compound::Map }, None, parts)
            }
            _ => return serve_value(value, call, receiver),
        };
        let latest = only.map(|value| (value, true));
        give_parts(
            compound,
            &mut Parts { repeats: self, latest, rest: parts.into_iter() },
            receiver,
        )
    }
}

impl Source for Parts<'_> {
    fn next_part(&mut self, _: Role) -> Option<&'static Slot> {
        self.latest = self.rest.next();
        self.latest.map(|_| Slot::foreign(true, false))
    }

    fn serve(&mut self, call: &Call, receiver: &mut dyn Receiver<'_>) -> Result<()> {
        match self.latest.ok_or_else(Error::stop)? {
            (value, true) => self.repeats.serve(value, call, receiver),
            (value, false) => serve_value(value, call, receiver),
        }
    }

    fn end_part(&mut self, outcome: Result<u64>, _: SeedType) -> Error {
        outcome.err().unwrap_or_else(Error::stop)
    }
}
