//! A type's `Serialize` and `Deserialize` together, behind calls that are not generic.

use core::marker::PhantomData;

use godel_format::wire::BitReader;
use serde::{Deserialize, Serialize};

use super::trace::{ServeValue, build_with};
use crate::codes::decode::Decoder;
use crate::codes::encode::{Sink, Writable, watch};
use crate::door;
use crate::ground::error::Result;
use crate::ground::limits::Bounds;
use crate::shape::{Graph, Shape, Tree};

type Look<'a> = &'a mut dyn FnMut(&dyn Writable);

pub(crate) struct Impls {
    /// Builds a value from a tree, and has it serialize to a sink.
    pub show: fn(&Graph, &Tree, ServeValue<'_>, &mut dyn Sink) -> Result<()>,
    /// Decodes a message, and lets the caller look at the value.
    pub read: fn(&Shape, Bounds, BitReader<'_>, Look<'_>) -> Result<()>,
}

impl Impls {
    #[inline(always)]
    pub fn of<'de, T: Serialize + Deserialize<'de>>() -> &'static Self {
        const {
            &Self {
                show: |graph, tree, serve_value, sink| {
                    watch(&&build_with::<T>(graph, tree, serve_value)?, sink)
                },
                read: |shape, bounds, reader, look| {
                    let decoder = &mut Decoder::of_message(shape, bounds, reader);
                    door::read(decoder, PhantomData::<T>).map(|value| look(&&value))
                },
            }
        }
    }
}
