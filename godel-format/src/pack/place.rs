//! Where an atom stands. Atoms at one place are expected to be alike.

use super::tables::mix;

/// A position in a value, by the steps that lead to it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    /// All the steps since the last cut.
    path: u64,
    /// The last step that was into a field, and those after it.
    field: u64,
    /// Tells apart positions whose own parts are not told apart.
    spot: u64,
}

/// The first items of a list often mean different things, as a point's coordinates do.
const ITEMS_APART: u64 = 4;

#[derive(Clone, Copy)]
enum Step {
    Item = 1,
    Content,
    Key,
    Value,
}

impl Place {
    /// Into a field, a variant or the value of a known key.
    #[inline]
    pub fn field(self, id: u64) -> Self {
        Self { path: mix(self.path, id), field: id, spot: 0 }
    }

    /// The id of a typed field or variant. It has no name in it, since a rename changes no bytes.
    #[inline]
    pub fn id(parts: usize, index: usize, form: u8) -> u64 {
        (parts as u64) << 32 | (index as u64) << 4 | u64::from(form)
    }

    /// Forgets the steps before the last field, so that a value that nests has few places.
    #[inline]
    pub fn cut(self) -> Self {
        Self { path: self.field, ..self }
    }

    #[inline]
    fn step(self, step: Step, spot: u64) -> Self {
        Self { path: mix(self.path, step as u64), field: mix(self.field, step as u64), spot }
    }

    /// Into an item of a list.
    #[inline]
    pub fn item(self, index: u64) -> Self {
        self.step(Step::Item, index.min(ITEMS_APART))
    }

    /// Into an option's content, or the high half of a 128-bit integer.
    #[inline]
    pub fn content(self) -> Self {
        self.step(Step::Content, self.spot)
    }

    /// Into a map's key. `after` stands for the key before it.
    #[inline]
    pub fn key(self, after: u64) -> Self {
        self.step(Step::Key, after)
    }

    /// Into the value of a key that is not known.
    #[inline]
    pub fn value(self) -> Self {
        self.step(Step::Value, 0)
    }

    /// The contexts of this position and of its field, for one kind of atom.
    #[inline(always)]
    pub(super) fn contexts(self, kind: u64) -> (u64, u64) {
        (mix(self.path, self.spot ^ kind << 8), mix(self.field, kind))
    }
}
