//! Hiding a visitor's type from the slow path.

use core::any::type_name;
use core::marker::PhantomData;
use core::mem;
use core::ops::ControlFlow;

use serde::de::Visitor;

use super::At;
use super::access::{Elements, Fields, Map, Variant};
use crate::codes::decode::{Call, Given, Lent, Receiver, VisitorType, into_string};
use crate::ground::error::{Error, Result};

/// The families of a visitor's methods that a call can reach. No code is generated for the others.
pub(super) mod takes {
    pub const LEAF: u8 = 1;
    pub const OPTION: u8 = 2;
    pub const FIELDS: u8 = 4;
    pub const ELEMENTS: u8 = 8;
    pub const MAP: u8 = 16;
    pub const ENUM: u8 = 32;
    pub const STRUCT: u8 = FIELDS | MAP;
    pub const BYTES: u8 = LEAF | ELEMENTS;
    /// No variant is given unasked.
    pub const ANY: u8 = LEAF | OPTION | ELEMENTS | MAP;
}

/// It borrows the place for the value, so that it needs no code of its own to be dropped.
struct Holder<'a, const TAKES: u8, V, T> {
    visitor: Option<V>,
    made: &'a mut Option<T>,
}

impl<'de> At<'_, '_, '_, 'de> {
    /// The slow path.
    #[expect(clippy::question_mark, reason = "`?` would compile one more function for each type")]
    #[inline(never)]
    pub(super) fn serve<const TAKES: u8, V: Visitor<'de>>(
        self,
        call: &Call,
        visitor: V,
    ) -> Result<V::Value> {
        let mut made = None;
        let holder = &mut Holder::<TAKES, V, V::Value> { visitor: Some(visitor), made: &mut made };
        if let Err(error) = self.decoder.serve(self.slot, call, holder) {
            return Err(error);
        }
        match made {
            Some(value) => Ok(value),
            None => Err(Error::stop()),
        }
    }

    /// The slow path for a value that fits in registers. Were it to return the fast path's type, the
    /// two would share a place in memory, and the value would have to pass through it.
    #[inline(never)]
    pub(super) fn serve_aside<const TAKES: u8, V: Visitor<'de>>(
        self,
        call: &Call,
        visitor: V,
    ) -> ControlFlow<Error, V::Value> {
        match self.serve::<TAKES, V>(call, visitor) {
            Ok(value) => ControlFlow::Continue(value),
            Err(error) => ControlFlow::Break(error),
        }
    }
}

impl<'de, const TAKES: u8, V: Visitor<'de>> Receiver<'de> for Holder<'_, TAKES, V, V::Value> {
    fn receive(&mut self, given: Given<'_, '_, '_, 'de>) -> Result<()> {
        let Some(visitor) = self.visitor.take() else { return Err(Error::stop()) };
        let made = match given {
            Given::Scalar(scalar) if const { TAKES & takes::LEAF != 0 } => scalar.visit(visitor),
            Given::Text(text) if const { TAKES & takes::LEAF != 0 } => visit_text(text, visitor),
            Given::Bytes(bytes) if const { TAKES & takes::LEAF != 0 } => match bytes {
                Lent::Briefly(bytes) => visitor.visit_bytes(bytes),
                Lent::Borrowed(bytes) => visitor.visit_borrowed_bytes(bytes),
                Lent::Buffer(bytes) => visitor.visit_byte_buf(mem::take(bytes)),
            },
            Given::None if const { TAKES & takes::OPTION != 0 } => visitor.visit_none(),
            Given::Some(decoder, slot) if const { TAKES & takes::OPTION != 0 } => {
                visitor.visit_some(At { decoder, slot })
            }
            Given::Seq(decoder, parts) if const { TAKES & takes::FIELDS != 0 } => {
                visitor.visit_seq(Fields { decoder, rest: &[], more: Some(parts) })
            }
            Given::Seq(decoder, parts) if const { TAKES & takes::ELEMENTS != 0 } => {
                visitor.visit_seq(Elements::of_parts(decoder, parts))
            }
            Given::Map(decoder, entries) if const { TAKES & takes::MAP != 0 } => {
                visitor.visit_map(Map { decoder, entries })
            }
            Given::Variant(decoder, slot) if const { TAKES & takes::ENUM != 0 } => {
                visitor.visit_enum(Variant { decoder, slot })
            }
            given => return Err(given.refuse(&visitor)),
        };
        match made {
            Ok(value) => {
                *self.made = Some(value);
                Ok(())
            }
            Err(error) => Err(error),
        }
    }

    fn visitor_type(&self) -> VisitorType {
        let id = typeid::of::<V>();
        VisitorType {
            id,
            seed: typeid::of::<PhantomData<V::Value>>(),
            optional: if const { TAKES == takes::ANY } {
                typeid::of::<PhantomData<Option<V::Value>>>()
            } else {
                id
            },
            product: if const { TAKES & (takes::ELEMENTS | takes::OPTION) != 0 || TAKES == takes::MAP }
            {
                type_name::<V::Value>()
            } else {
                ""
            },
        }
    }
}

#[inline]
pub(super) fn visit_text<'de, V: Visitor<'de>>(
    text: Lent<'_, 'de, str>,
    visitor: V,
) -> Result<V::Value> {
    match text {
        Lent::Briefly(text) => visitor.visit_str(text),
        Lent::Borrowed(text) => visitor.visit_borrowed_str(text),
        Lent::Buffer(text) => visitor.visit_string(into_string(text)),
    }
}
