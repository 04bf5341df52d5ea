//! The laws for one type.

use std::fmt::Debug;

use godel_serde::{Codec, Error, ErrorKind};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Small, so that runs are quick and meet it often.
const BUDGET: u64 = 2_000;

pub trait Subject: Serialize + DeserializeOwned + PartialEq + Debug {}
impl<T: Serialize + DeserializeOwned + PartialEq + Debug> Subject for T {}

pub struct Laws<T> {
    codec: Codec<T>,
    /// The same with no budget: it encodes whatever was decoded, and decodes only that.
    unbudgeted: Codec<T>,
    depth: u32,
}

/// Whether the error is a limit that `setting` raises.
fn is_limit(error: &Error, setting: &str) -> bool {
    error.kind() == ErrorKind::Limit && error.to_string().contains(setting)
}

impl<T: Subject> Laws<T> {
    pub fn new(codec: &Codec<T>, depth: u32) -> Self {
        let codec = codec.clone().with_depth_limit(depth).with_budget(BUDGET);
        Self { unbudgeted: codec.clone().with_budget(u64::MAX), codec, depth }
    }

    /// Whether the value would not encode with two levels less. One is too few where the least
    /// value takes two choices, as an empty block does.
    pub fn is_at_depth_limit(&self, value: &T) -> bool {
        let shallower = |depth| self.unbudgeted.clone().with_depth_limit(depth);
        self.depth.checked_sub(2).is_none_or(|depth| shallower(depth).encode(value).is_err())
    }

    /// Totality and bijection, for a plain type that has values.
    pub fn bytes_come_back(&self, bytes: &[u8], may_leave_surplus: impl FnOnce(&T) -> bool) {
        let value = match self.codec.decode(bytes) {
            Ok(value) => value,
            Err(error) => return self.is_really_over_budget(bytes, &error),
        };
        let own = self.unbudgeted.encode(&value).expect("a decoded value encodes");
        if own != bytes {
            assert!(may_leave_surplus(&value), "{value:?} has two messages: {bytes:?}, {own:?}");
            let strict = self.unbudgeted.decode_strict(bytes).map_err(|error| error.kind());
            assert_eq!(strict, Err(ErrorKind::Surplus));
        }
        self.all_forms_come_back(&self.unbudgeted, &value, &own);
    }

    /// What encodes under a budget decodes under it, so these bytes are no value's message.
    fn is_really_over_budget(&self, bytes: &[u8], error: &Error) {
        assert!(is_limit(error, "with_budget"), "{bytes:?} does not decode: {error}");
        if let Ok(value) = self.codec.clone().with_budget(16 * BUDGET).decode(bytes) {
            assert_ne!(self.codec.encode(&value).ok().as_deref(), Some(bytes), "{error}");
        }
    }

    /// Round trip. Only a type that is not plain may refuse a value.
    pub fn value_comes_back(&self, value: &T, is_plain: bool) {
        let error = match self.codec.encode(value) {
            Ok(bytes) => return self.all_forms_come_back(&self.codec, value, &bytes),
            Err(error) => error,
        };
        if !is_plain && matches!(error.kind(), ErrorKind::Mismatch | ErrorKind::Refused) {
            return;
        }
        if is_limit(&error, "with_depth_limit") {
            // Each level shows as a bracket at least.
            let brackets = format!("{value:?}").matches(['(', '[', '{']).count();
            assert!(brackets >= self.depth as usize, "{value:?} is not too deep");
        } else {
            assert!(is_limit(&error, "with_budget"), "{value:?} does not encode: {error}");
        }
        // If the limit was all that stood in the way, the value comes back without it.
        let roomy = self.unbudgeted.clone().with_depth_limit(u32::MAX / 2);
        match roomy.encode(value) {
            Ok(bytes) => self.all_forms_come_back(&roomy, value, &bytes),
            Err(error) => assert!(!is_plain, "{value:?} does not encode: {error}"),
        }
    }

    fn all_forms_come_back(&self, codec: &Codec<T>, value: &T, bytes: &[u8]) {
        assert_eq!(&codec.decode_strict(bytes).expect("a message decodes"), value);
        // The other forms cost more, and differ only in how they write the number down.
        if bytes.len() < 24 {
            let (number, bits) = (codec.encode_number(value), codec.encode_bits(value));
            assert_eq!(&codec.decode_number(&number.unwrap()).unwrap(), value);
            assert_eq!(&codec.decode_bits(&bits.unwrap()).unwrap(), value);
        }
    }

    /// Strict decoding accepts the bytes that re-encoding gives, and no others.
    pub fn strict_agrees(&self, bytes: &[u8], is_plain: bool) {
        let strict = self.codec.decode_strict(bytes).map_err(|error| error.kind());
        let value = match self.codec.decode(bytes) {
            Ok(value) => value,
            Err(error) => {
                let is_refusal = !is_plain && error.kind() == ErrorKind::Refused;
                assert!(is_refusal || is_limit(&error, "with_budget"), "{bytes:?}: {error}");
                return assert_eq!(strict, Err(error.kind()));
            }
        };
        match (self.codec.encode(&value), strict) {
            (Ok(own), strict) if own == bytes => assert_eq!(strict.as_ref(), Ok(&value)),
            (_, Err(ErrorKind::Surplus)) => {}
            (Ok(_), Err(ErrorKind::NonCanonical)) if !is_plain => {}
            (Err(error), Err(kind)) if error.kind() == kind => {}
            (own, strict) => panic!("{bytes:?} re-encodes as {own:?}, but strictly is {strict:?}"),
        }
        self.value_comes_back(&value, is_plain);
    }
}
