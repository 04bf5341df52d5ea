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
    pub struct Leaf;
    pub struct Bytes;
    pub struct Option;
    pub struct Tuple;
    pub struct Struct;
    pub struct Seq;
    pub struct Map;
    pub struct Enum;
    pub struct Any;
}

/// It borrows the place for the value, so that it needs no code of its own to be dropped.
pub(super) struct Holder<'a, Takes, V, T> {
    visitor: Option<V>,
    made: &'a mut Option<T>,
    takes: PhantomData<Takes>,
}

impl<'de> At<'_, '_, '_, 'de> {
    /// The slow path.
    #[expect(clippy::question_mark, reason = "`?` would compile one more function for each type")]
    #[inline(never)]
    pub(super) fn serve<Takes, V: Visitor<'de>>(self, call: &Call, visitor: V) -> Result<V::Value>
    where
        for<'a> Holder<'a, Takes, V, V::Value>: Receiver<'de>,
    {
        let mut made = None;
        let holder =
            &mut Holder { visitor: Some(visitor), made: &mut made, takes: PhantomData::<Takes> };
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
    pub(super) fn serve_aside<Takes, V: Visitor<'de>>(
        self,
        call: &Call,
        visitor: V,
    ) -> ControlFlow<Error, V::Value>
    where
        for<'a> Holder<'a, Takes, V, V::Value>: Receiver<'de>,
    {
        match self.serve::<Takes, V>(call, visitor) {
            Ok(value) => ControlFlow::Continue(value),
            Err(error) => ControlFlow::Break(error),
        }
    }
}

/// Writes the receiver of each family. The compiler follows every call that a function mentions, even
/// under `if const`, so one receiver with all the arms would cost a build several times as much.
macro_rules! receivers {
    ($(
        $takes:ident, $product:expr, $optional:ty: |$visitor:ident| { $($given:pat => $visit:expr,)* }
    )*) => {$(
        impl<'de, V: Visitor<'de>> Receiver<'de> for Holder<'_, takes::$takes, V, V::Value> {
            fn receive(&mut self, given: Given<'_, '_, '_, 'de>) -> Result<()> {
                let Some($visitor) = self.visitor.take() else { return Err(Error::stop()) };
                let made = match given {
                    $($given => $visit,)*
                    given => return Err(given.refuse(&$visitor)),
                };
                match made {
                    Ok(value) => *self.made = Some(value),
                    Err(error) => return Err(error),
                }
                Ok(())
            }

            fn visitor_type(&self) -> VisitorType {
                let (id, seed) = (typeid::of::<V>(), typeid::of::<PhantomData<V::Value>>());
                VisitorType { id, seed, optional: typeid::of::<$optional>(), product: $product }
            }
        }
    )*};
}

receivers! {
    Leaf, "", (): |visitor| {
        Given::Scalar(scalar) => scalar.visit(visitor),
        Given::Text(text) => visit_text(text, visitor),
        Given::Bytes(bytes) => visit_bytes(bytes, visitor),
    }
    Bytes, type_name::<V::Value>(), (): |visitor| {
        Given::Scalar(scalar) => scalar.visit(visitor),
        Given::Text(text) => visit_text(text, visitor),
        Given::Bytes(bytes) => visit_bytes(bytes, visitor),
        Given::Seq(decoder, parts) => visitor.visit_seq(Elements::of_parts(decoder, parts)),
    }
    Option, type_name::<V::Value>(), (): |visitor| {
        Given::None => visitor.visit_none(),
        Given::Some(decoder, slot) => visitor.visit_some(At { decoder, slot }),
    }
    Tuple, "", (): |visitor| {
        Given::Seq(decoder, parts) => visitor.visit_seq(Fields { decoder, rest: &[], more: Some(parts) }),
    }
    Struct, "", (): |visitor| {
        Given::Seq(decoder, parts) => visitor.visit_seq(Fields { decoder, rest: &[], more: Some(parts) }),
        Given::Map(decoder, entries) => visitor.visit_map(Map { decoder, entries }),
    }
    Seq, type_name::<V::Value>(), (): |visitor| {
        Given::Seq(decoder, parts) => visitor.visit_seq(Elements::of_parts(decoder, parts)),
    }
    Map, type_name::<V::Value>(), (): |visitor| {
        Given::Map(decoder, entries) => visitor.visit_map(Map { decoder, entries }),
    }
    Enum, "", (): |visitor| {
        Given::Variant(decoder, slot) => visitor.visit_enum(Variant { decoder, slot }),
    }
    // No variant is given unasked.
    Any, type_name::<V::Value>(), PhantomData<Option<V::Value>>: |visitor| {
        Given::Scalar(scalar) => scalar.visit(visitor),
        Given::Text(text) => visit_text(text, visitor),
        Given::Bytes(bytes) => visit_bytes(bytes, visitor),
        Given::None => visitor.visit_none(),
        Given::Some(decoder, slot) => visitor.visit_some(At { decoder, slot }),
        Given::Seq(decoder, parts) => visitor.visit_seq(Elements::of_parts(decoder, parts)),
        Given::Map(decoder, entries) => visitor.visit_map(Map { decoder, entries }),
    }
}

#[inline]
fn visit_bytes<'de, V: Visitor<'de>>(bytes: Lent<'_, 'de, [u8]>, visitor: V) -> Result<V::Value> {
    match bytes {
        Lent::Briefly(bytes) => visitor.visit_bytes(bytes),
        Lent::Borrowed(bytes) => visitor.visit_borrowed_bytes(bytes),
        Lent::Buffer(bytes) => visitor.visit_byte_buf(mem::take(bytes)),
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
