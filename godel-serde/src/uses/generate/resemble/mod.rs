//! Values like a model's examples.
//!
//! A model's predictions would be a poor guide: they follow its latest examples, and a type refuses
//! more of one variant's draws than of another's. So a value starts as an example, each as likely as
//! another, and its parts change in ways that keep their frequencies.

mod blend;
mod stock;

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::any::Any;

use serde::Deserialize;

use self::stock::{FULL_STRENGTH, Stock};
use super::entropy::Entropy;
use crate::entry::pack::Model;
use crate::ground::error::{Error, ErrorKind};
use crate::ground::limits::Bounds;

/// An example that takes more memory than this is given as it is.
const MOST_MEMORY: u64 = 32 << 20;

impl<'de, T: Deserialize<'de>> Model<T> {
    /// A value like those that the model was trained on, chosen by any bytes.
    ///
    /// It is an example in which some parts come from the same place in others, so variants and
    /// common values are about as frequent as in the examples. Where those seldom repeat a number or
    /// a string, as with ids and times, new ones are made between them.
    ///
    /// It fails if the model has no examples, or if `T` cannot read the one that is chosen.
    ///
    /// ```
    /// use godel_serde::pack::Model;
    ///
    /// let examples: Vec<(String, u16)> = (0..500).map(|n| ("GET".into(), 200 + n % 5)).collect();
    /// let (method, status) = Model::train(&examples)?.sample(b"any bytes")?;
    /// assert!(method == "GET" && (200..205).contains(&status));
    /// # Ok::<(), godel_serde::Error>(())
    /// ```
    pub fn sample(&self, bytes: &[u8]) -> Result<T, Error> {
        let (examples, mut entropy) = (&self.training.spares, Entropy::of(bytes));
        if examples.is_empty() {
            let message = "the model has no examples for a value to resemble; give it some with \
                           `with_examples`, or use `godel_serde::sample`, which needs none";
            return Err(Error::new(ErrorKind::Refused, message));
        }
        self.schema.check_nesting()?;
        // The example stays the same through all refusals, so that they favour none.
        let (stock, chosen) = (self.stock(), entropy.below(examples.len()));
        let mut strengths = (0..=FULL_STRENGTH.ilog2()).map(|halvings| FULL_STRENGTH >> halvings);
        let varied = strengths.find_map(|strength| {
            let value = stock?.varied(chosen, strength, &mut entropy)?;
            self.read(&self.schema.encode(&value).ok()?).ok()
        });
        varied.map_or_else(|| self.read(&examples[chosen]), Ok)
    }
}

impl<T> Model<T> {
    /// Clones share it, so it does not depend on their limits.
    fn stock(&self) -> Option<&Stock> {
        let stock: &dyn Any = &**self.training.stock.get_or_init(|| {
            let mut schema = self.schema.clone();
            schema.bounds =
                Bounds { depth: schema.bounds.depth, memory: MOST_MEMORY, ..Bounds::DEFAULT };
            let examples = self.training.spares.iter().map(|plain| schema.decode(plain).ok());
            Box::new(Arc::new(Stock::of(examples)))
        });
        stock.downcast_ref()
    }
}
