//! The atoms that a value is made of, and their places. Each function serves both directions.

use alloc::vec::Vec;

use godel_format::pack::{Coder, PIECE, Place, Predictor};
use godel_format::wire::{unzigzag, zigzag};

use crate::ground::scalar::Scalar;
use crate::shape::{Form, Int, Shape, Slot};

/// The kinds of `Value`, as packing tells them apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Unit,
    None,
    False,
    True,
    /// One that fits an `i64`.
    Integer,
    F64,
    Text,
    Seq,
    Map,
    Some,
    Bytes,
    F32,
    LargeInteger,
    U128,
    I128,
}

impl Kind {
    const ALL: [Self; 15] = {
        use Kind::*;
        [
            Unit,
            None,
            False,
            True,
            Integer,
            F64,
            Text,
            Seq,
            Map,
            Some,
            Bytes,
            F32,
            LargeInteger,
            U128,
            I128,
        ]
    };

    /// A scalar's kind, and the scalar in that kind's form.
    #[inline]
    pub fn of(scalar: Scalar) -> (Self, Scalar) {
        let kind = match scalar {
            Scalar::Bool(false) => Self::False,
            Scalar::Bool(true) => Self::True,
            Scalar::Int(Int { bits: 128, signed: true, .. }, _) => Self::I128,
            Scalar::Int(Int { bits: 128, .. }, _) => Self::U128,
            Scalar::Int(Int { signed: true, .. }, _) => Self::Integer,
            Scalar::Int(_, number @ ..0x8000_0000_0000_0000) => {
                return (Self::Integer, Scalar::Int(Int::I64, 2 * number));
            }
            Scalar::Int(..) => Self::LargeInteger,
            Scalar::F32(_) => Self::F32,
            Scalar::F64(_) => Self::F64,
            Scalar::Unit | Scalar::Char(_) => Self::Unit,
        };
        (kind, scalar)
    }

    /// The form of the number that follows it, if one does.
    #[inline]
    pub fn number(self) -> Option<Form> {
        Some(match self {
            Self::Integer => Form::Int(Int::I64),
            Self::LargeInteger => Form::Int(Int::U64),
            Self::U128 | Self::I128 => Form::Int(Int::new(128, self == Self::I128)),
            Self::F32 => Form::F32,
            Self::F64 => Form::F64,
            _ => return None,
        })
    }
}

#[inline]
pub(super) fn kind<C: Coder>(predictor: &mut Predictor<'_, C>, place: Place, given: Kind) -> Kind {
    let count = Kind::ALL.len() as u32;
    Kind::ALL[predictor.tag(place, count, Kind::Integer as u32, given as u32) as usize]
}

/// A scalar of this form. A reader may be given any.
#[inline]
pub(super) fn scalar<C: Coder>(
    predictor: &mut Predictor<'_, C>,
    place: Place,
    form: Form,
    given: Scalar,
) -> Scalar {
    let given = match given {
        Scalar::Unit => 0,
        Scalar::Bool(value) => value.into(),
        Scalar::Int(int, number) if int.signed => unzigzag(number) as u128,
        Scalar::Int(_, number) => number,
        Scalar::F32(bits) => bits.into(),
        Scalar::F64(bits) => bits.into(),
        Scalar::Char(value) => value.into(),
    };
    match form {
        Form::Bool => Scalar::Bool(predictor.choice(place, 2, given as u32) == 1),
        Form::Int(int) => {
            let value = if int.bits == 128 {
                let high = predictor.integer(place.content(), 64, int.signed, (given >> 64) as u64);
                u128::from(high) << 64
                    | u128::from(predictor.integer(place, 64, false, given as u64))
            } else {
                let value = predictor.integer(place, int.bits.into(), int.signed, given as u64);
                if int.signed { value as i64 as u128 } else { value.into() }
            };
            let number = if int.signed { zigzag(value as i128) } else { value };
            predictor.require(number >= int.least());
            Scalar::Int(Int { nonzero: false, ..int }, number.max(int.least()))
        }
        Form::F32 => Scalar::F32(predictor.float(place, 32, given as u64) as u32),
        Form::F64 => Scalar::F64(predictor.float(place, 64, given as u64)),
        Form::Char => {
            let value = char::from_u32(predictor.integer(place, 32, false, given as u64) as u32);
            predictor.require(value.is_some());
            Scalar::Char(value.unwrap_or_default())
        }
        _ => {
            predictor.charge(1);
            Scalar::Unit
        }
    }
}

/// The piece of a string or a byte string that starts at `done`. Returns whether another follows.
#[inline]
pub(super) fn piece<C: Coder>(
    predictor: &mut Predictor<'_, C>,
    place: Place,
    form: Form,
    rest: &[u8],
    out: &mut Vec<u8>,
) -> bool {
    let given = &rest[..rest.len().min(PIECE)];
    match form {
        Form::Text => predictor.text(place, given, out) == PIECE,
        _ => predictor.bytes(place, given, out) == PIECE,
    }
}

/// How the fields of a product are coded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fields {
    /// Each at a place of its own.
    Apart,
    /// As the items of a list: it is an array.
    Items,
    /// As a byte string of known length, such as a hash.
    Bytes,
}

impl Fields {
    #[inline]
    pub fn of(shape: &Shape, product: &Slot) -> Self {
        match shape.children(product) {
            [first, rest @ ..]
                if rest.len() >= 4
                    && !shape.node_of(product).has_names()
                    && rest.iter().all(|field| field.form == first.form) =>
            {
                let is_hash = is_byte(first) && (8..=PIECE).contains(&product.arity());
                if is_hash { Self::Bytes } else { Self::Items }
            }
            _ => Self::Apart,
        }
    }

    #[inline]
    pub fn place(self, place: Place, product: &Slot, field: &Slot) -> Place {
        match self {
            Self::Apart if product.arity() == 1 => place,
            Self::Apart => part(place, product, field),
            _ => place.item(field.part.into()),
        }
    }
}

#[inline]
fn is_byte(slot: &Slot) -> bool {
    slot.form == Form::Int(Int::new(8, false))
}

/// Whether this is a byte string, or a sequence that is coded as one.
#[inline]
pub(super) fn is_byte_string(shape: &Shape, slot: &Slot) -> bool {
    slot.form == Form::Bytes || (slot.form == Form::Seq && is_byte(&shape.children(slot)[0]))
}

/// The place of a field or a variant.
#[inline]
fn part(place: Place, parent: &Slot, part: &Slot) -> Place {
    let form = match part.form {
        Form::Unit => 0,
        Form::Bool => 1,
        Form::Int(_) | Form::Char => 2,
        Form::F32 | Form::F64 => 3,
        Form::Text => 4,
        Form::Any => 5,
        Form::Option => 6,
        Form::Enum => 7,
        Form::Product => 8,
        Form::Bytes | Form::Seq | Form::Set => 9,
        Form::Pairs | Form::Map => 10,
    };
    place.field(Place::id(parent.arity(), part.part as usize, form))
}

/// The place from which the parts of a sum or a collection are reached.
#[inline]
pub(super) fn inside(place: Place, slot: &Slot) -> Place {
    if slot.recursive { place.cut() } else { place }
}

/// The place of a sum's payload.
#[inline]
pub(super) fn payload(place: Place, sum: &Slot, payload: &Slot) -> Place {
    match sum.form {
        Form::Enum => part(inside(place, sum), sum, payload),
        _ => inside(place, sum).content(),
    }
}

/// Goes through the keys of a map or a set.
pub(super) struct Keys {
    map: Place,
    count: u64,
    /// The id of the latest key, if that is a known string.
    known: Option<u64>,
    /// The rank of the latest key, if that is an integer.
    rank: u64,
}

impl Keys {
    #[inline]
    pub fn new(place: Place, map: &Slot) -> Self {
        let map = if map.form == Form::Any { place.cut() } else { inside(place, map) };
        Self { map, count: 0, known: None, rank: 0 }
    }

    /// The place of the key that is due: a name is told by the one before it.
    #[inline]
    fn next(&self) -> Place {
        self.map.key(self.known.unwrap_or((self.count == 0).into()))
    }

    /// Whether another key follows.
    #[inline]
    pub fn more<C: Coder>(&self, predictor: &mut Predictor<'_, C>, given: bool) -> bool {
        predictor.more(self.next(), if self.known.is_some() { 0 } else { self.count }, given)
    }

    /// The place of a key's kind, and of a key that is neither a string nor an integer.
    #[inline]
    pub fn other(&self) -> Place {
        self.map.key(0)
    }

    /// The place of a key that is a string.
    #[inline]
    pub fn text(&self) -> Place {
        self.next()
    }

    /// Codes an integer key, by its rank.
    #[inline]
    pub fn integer<C: Coder>(
        &mut self,
        predictor: &mut Predictor<'_, C>,
        int: Int,
        given: u64,
    ) -> u64 {
        self.rank = predictor.integer_above(self.next(), int.bits.into(), self.rank, given);
        self.rank
    }

    /// Ends a key, which has the id `known` if it is a known string. Returns its value's place.
    #[inline]
    pub fn value(&mut self, known: Option<u64>) -> Place {
        (self.count, self.known) = (self.count + 1, known);
        known.map_or(self.map.value(), |id| self.map.field(id))
    }
}
