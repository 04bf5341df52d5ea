//! The grammar of a codec: learnt once for a type, or anew with the values that a user gives.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::any::Any;
use core::fmt::Debug;

use godel_format::wire::{BitReader, PADDING, with_number};
use once_cell::race::OnceBox;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::grammar::{Grammar, START};
use super::learn::{Example, Teaching, Witness, learn};
use super::witness::{by_debug, by_serialize};
use crate::ground::error::{Error, ErrorKind, Result};
use crate::ground::limits::Bounds;
use crate::learning::trace::surviving_panics;
use crate::learning::{Impls, Lesson, Outgoing, Traced};
use crate::shape::Tree;
use crate::{Codec, any};

/// Which of a type's impls may be watched, beside `Deserialize`. Each choice has a grammar of its
/// own, so that no result depends on what was called before.
#[derive(Clone, Copy, Default)]
pub(crate) struct Watched {
    serialize: Option<Witness>,
    debug: Option<Witness>,
}

impl Watched {
    pub fn serialize<T: Serialize + DeserializeOwned>(self) -> Self {
        Self { serialize: Some(by_serialize::<T>), ..self }
    }

    pub fn debug<T: Debug + DeserializeOwned>(self) -> Self {
        Self { debug: Some(by_debug::<T>), ..self }
    }

    fn number(self) -> usize {
        usize::from(self.serialize.is_some()) + 2 * usize::from(self.debug.is_some())
    }
}

/// Whether the value of the shape's tree can be encoded, and then decoded.
type Encodes = fn(&Traced, Bounds, &Grammar, &Tree) -> bool;

/// The values that a codec was given, and the grammars that follow from them.
#[derive(Default)]
struct Course {
    teaching: Teaching,
    /// What is watched whatever the caller may watch.
    watched: Watched,
    encodes: Option<Encodes>,
    grammars: [OnceBox<Grammar>; 4],
}

fn encodes<T: Serialize + DeserializeOwned>(
    traced: &Traced,
    bounds: Bounds,
    grammar: &Grammar,
    tree: &Tree,
) -> bool {
    let comes_back = |value: T| {
        let (impls, mut number) = (Impls::of::<T>(), Vec::new());
        let outgoing = Outgoing { value: &&value, impls, stands_in: false };
        traced.write(&outgoing, bounds, &mut number).is_ok() && {
            number.extend_from_slice(&[0; PADDING]);
            (impls.read)(traced, bounds, BitReader::new(&mut number), &mut |_| {}).is_ok()
        }
    };
    grammar.build(tree).is_ok_and(|value| surviving_panics(|| comes_back(value)) == Some(true))
}

fn downcast<T: Any>(lesson: &Lesson) -> Option<&T> {
    let lesson: &dyn Any = &**lesson;
    lesson.downcast_ref()
}

fn grammar<'a>(
    traced: &'a Traced,
    given: Option<&'a Lesson>,
    watched: Watched,
) -> Result<&'a Grammar> {
    let learn_from = |teaching: &Teaching, watched: Watched| {
        let witnesses = Vec::from_iter(watched.serialize.into_iter().chain(watched.debug));
        learn(traced, &Teaching { witnesses, ..teaching.clone() })
    };
    if let Some(course) = given.and_then(downcast::<Course>) {
        let watched =
            Watched { serialize: watched.serialize.or(course.watched.serialize), ..watched };
        return Ok(course.grammars[watched.number()]
            .get_or_init(|| learn_from(&course.teaching, watched).into()));
    }
    let lesson =
        traced.lesson(watched.number(), &|| Arc::new(learn_from(&Teaching::default(), watched)));
    lesson.and_then(downcast).ok_or_else(|| {
        Error::new(
            ErrorKind::Refused,
            "the type's `Deserialize` generates values of that same type; decode them instead",
        )
    })
}

impl<T> Codec<T> {
    pub(crate) fn grammar(&self, watched: Watched) -> Result<&Grammar> {
        grammar(self.traced(), self.lesson.as_ref(), watched)
    }

    /// The first of a few values that can be encoded, if this codec may ask `Serialize`. Some types
    /// read a value that they cannot write so that it comes back.
    pub(crate) fn writable(
        &self,
        grammar: &Grammar,
        make: &mut dyn FnMut(u8) -> Result<Tree>,
    ) -> Result<Tree> {
        let encodes = self.lesson.as_ref().and_then(downcast::<Course>).and_then(|it| it.encodes);
        let is_writable = |tree: &Tree| {
            encodes.is_none_or(|it| {
                it(self.traced(), self.bounds, grammar, &grammar.spell(START, tree))
            })
        };
        let first = make(0)?;
        if is_writable(&first) {
            return Ok(first);
        }
        Ok((1..8).filter_map(|attempt| make(attempt).ok()).find(is_writable).unwrap_or(first))
    }

    fn taught(mut self, add: impl FnOnce(&mut Course)) -> Self {
        let mut course = Course::default();
        if let Some(old) = self.lesson.as_ref().and_then(downcast::<Course>) {
            (course.teaching, course.watched, course.encodes) =
                (old.teaching.clone(), old.watched, old.encodes);
        }
        add(&mut course);
        self.lesson = Some(Arc::new(course));
        self
    }
}

impl<T: Serialize + DeserializeOwned> Codec<T> {
    pub(crate) fn tree_of(&self, value: &T) -> Result<Tree> {
        with_number(&self.encode(value)?, |reader| self.read_tree(reader))
    }

    /// Has generation recombine and vary these values, beside those that it finds by itself. Use it
    /// where [`sampling_report`](Self::sampling_report) lists a gap. Messages are not affected.
    ///
    /// Even with no values it lets generation watch `Serialize`: for the names of fields, and to pass
    /// over values that cannot be encoded. It fails if an example cannot be, not even by [`any`].
    ///
    /// ```
    /// # use serde::{Deserialize, Serialize};
    /// #[derive(Serialize, Deserialize)]
    /// #[serde(try_from = "String")]
    /// struct Ticket(String);
    ///
    /// impl TryFrom<String> for Ticket {
    ///     type Error = &'static str;
    ///     fn try_from(text: String) -> Result<Self, Self::Error> {
    ///         if text.starts_with("gx7/") { Ok(Self(text)) } else { Err("no ticket") }
    ///     }
    /// }
    ///
    /// let codec = godel_serde::Codec::new()?.with_examples(&[Ticket("gx7/1024".into())])?;
    /// let ticket = codec.sample(b"any bytes")?.0;
    /// assert!(ticket.starts_with("gx7/") && ticket != "gx7/1024");
    /// # Ok::<(), godel_serde::Error>(())
    /// ```
    pub fn with_examples<'a>(self, values: impl IntoIterator<Item = &'a T>) -> Result<Self, Error>
    where
        T: 'a,
    {
        let example = |value: &T| match self.tree_of(value) {
            Err(error) if error.kind() == ErrorKind::Mismatch => {
                let described = any::to_bytes(value).and_then(|bytes| any::from_bytes(&bytes));
                described.map(Example::Described).map_err(|_| error)
            }
            tree => tree.map(Example::Typed),
        };
        let examples = values.into_iter().map(example).collect::<Result<Vec<_>>>()?;
        Ok(self.taught(|course| {
            course.teaching.examples.extend(examples);
            course.watched = course.watched.serialize::<T>();
            course.encodes = Some(encodes::<T>);
        }))
    }
}

impl<T: DeserializeOwned> Codec<T> {
    /// Adds a value to fall back on, in sampling, wherever a type accepts it. With several, the
    /// input chooses among them. Messages are not affected.
    pub fn with_sample<S: Serialize + DeserializeOwned>(self, sample: &S) -> Result<Self, Error> {
        let typed = Codec::<S>::cached()?.tree_of(sample)?;
        let described = Tree::any(any::from_bytes(&any::to_bytes(sample)?)?);
        Ok(self.taught(|course| course.teaching.samples.extend([typed, described])))
    }
}
