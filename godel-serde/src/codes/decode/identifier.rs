//! The identifiers of fields and variants.

use alloc::string::String;

use serde::de::Expected;
use smallvec::SmallVec;

use super::{Call, Decoder, Given, Lent, Receiver, VisitorType, utf8};
use crate::ground::error::{Error, Result};
use crate::ground::scalar::Scalar;
use crate::shape::{Int, Op, Slot};

impl<'s, 'de> Decoder<'_, 's, 'de> {
    /// Reads an identifier for a visitor that makes a mere tag of it. Each struct and enum has such
    /// a visitor, so it gets no receiver of its own, and few of its methods are compiled.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn identifier(&mut self, slot: &'s Slot, visitor: &dyn Expected) -> Identifier<'_, 'de> {
        match slot.op {
            Op::Index => Identifier::Index(self.index),
            Op::Name => Identifier::Name(self.name),
            _ => self.other_identifier(slot, visitor),
        }
    }

    #[inline(never)]
    fn other_identifier(&mut self, slot: &'s Slot, visitor: &dyn Expected) -> Identifier<'_, 'de> {
        if self.lender.is_none() && self.is_text_key(slot) {
            return Identifier::Name(utf8(&self.buffer));
        }
        self.served_identifier(slot, visitor)
    }

    #[inline(never)]
    fn served_identifier(&mut self, slot: &'s Slot, visitor: &dyn Expected) -> Identifier<'_, 'de> {
        let mut catcher = Catcher { visitor, caught: None, name: SmallVec::new() };
        if let Err(error) = self.serve(slot, &Call::Identifier, &mut catcher) {
            return Identifier::Failed(error);
        }
        self.hold_key(&catcher.name);
        catcher.caught.unwrap_or(Identifier::Name(utf8(&self.buffer)))
    }
}

pub(crate) enum Identifier<'a, 'de> {
    Index(u32),
    Number(u64),
    Name(&'a str),
    BorrowedName(&'de str),
    Failed(Error),
}

struct Catcher<'a, 'de> {
    visitor: &'a dyn Expected,
    /// `None` for a name that had to be copied.
    caught: Option<Identifier<'static, 'de>>,
    name: SmallVec<[u8; 32]>,
}

impl<'de> Receiver<'de> for Catcher<'_, 'de> {
    fn receive(&mut self, given: Given<'_, '_, '_, 'de>) -> Result<()> {
        let mut copy = |name: &[u8]| {
            self.name.extend_from_slice(String::from_utf8_lossy(name).as_bytes());
            None
        };
        self.caught = match given {
            Given::Scalar(Scalar::Int(Int::U32, index)) => Some(Identifier::Index(index as u32)),
            Given::Scalar(Scalar::Int(Int { signed: false, bits: ..=64, .. }, number)) => {
                Some(Identifier::Number(number as u64))
            }
            Given::Text(Lent::Borrowed(name)) => Some(Identifier::BorrowedName(name)),
            Given::Text(Lent::Briefly(name)) => copy(name.as_bytes()),
            Given::Bytes(Lent::Briefly(name)) => copy(name),
            Given::Bytes(Lent::Borrowed(name)) => copy(name),
            Given::Text(Lent::Buffer(name)) | Given::Bytes(Lent::Buffer(name)) => copy(name),
            given => return Err(given.refuse(self.visitor)),
        };
        Ok(())
    }

    fn visitor_type(&self) -> VisitorType {
        let id = typeid::of::<Self>();
        VisitorType { id, seed: id, optional: id, product: "" }
    }
}
