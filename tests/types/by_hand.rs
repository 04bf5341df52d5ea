//! Hand-written implementations.

use std::fmt;

use serde::de::{EnumAccess, Error, IgnoredAny, MapAccess, SeqAccess, VariantAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::nested::*;

/// Accepts none of the tracer's samples.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct Email(String);

impl Email {
    pub fn new(address: &str) -> Self {
        Self(address.into())
    }
}

impl TryFrom<String> for Email {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        if text.contains('@') { Ok(Self(text)) } else { Err("an address has an @") }
    }
}

#[test]
fn a_newtype_that_accepts_no_sample() {
    also_as_keys(&[Email::new("a@example.org"), Email::new("b@example.org")]);
    assert_eq!(shape::<(Email, After, u8)>(), "(string, any, any)");
}

const BY_MAP: u8 = 0;
const BY_SEQ: u8 = 1;
const BY_BARE_MAP: u8 = 2;

#[derive(Clone, Debug, PartialEq, Serialize)]
struct Pair<const HOW: u8> {
    text: String,
    number: u16,
}

struct PairVisitor<const HOW: u8>;

impl<'de, const HOW: u8> Deserialize<'de> for Pair<HOW> {
    fn deserialize<D: Deserializer<'de>>(d: D) -> Result<Self, D::Error> {
        match HOW {
            BY_BARE_MAP => d.deserialize_map(PairVisitor),
            _ => d.deserialize_struct("Pair", &["text", "number"], PairVisitor),
        }
    }
}

impl<'de, const HOW: u8> Visitor<'de> for PairVisitor<HOW> {
    type Value = Pair<HOW>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a pair")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Self::Value, A::Error> {
        if HOW != BY_SEQ {
            return Err(A::Error::custom("no sequences"));
        }
        let text = seq.next_element()?.ok_or(A::Error::missing_field("text"))?;
        Ok(Pair { text, number: seq.next_element()?.ok_or(A::Error::missing_field("number"))? })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        if HOW == BY_SEQ {
            return Err(A::Error::custom("no maps"));
        }
        let (mut text, mut number) = (None, None);
        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                "text" => text = Some(map.next_value()?),
                "number" => number = Some(map.next_value()?),
                _ => _ = map.next_value::<IgnoredAny>()?,
            }
        }
        let text = text.ok_or(A::Error::missing_field("text"))?;
        Ok(Pair { text, number: number.ok_or(A::Error::missing_field("number"))? })
    }
}

#[test]
fn struct_visitors_that_take_only_maps_or_only_sequences() {
    everywhere(&[Pair::<BY_MAP> { text: "x".into(), number: 300 }]);
    everywhere(&[Pair::<BY_SEQ> { text: "x".into(), number: 300 }]);
    everywhere(&[Pair::<BY_BARE_MAP> { text: "x".into(), number: 300 }]);
    assert_eq!(shape::<Pair<BY_MAP>>(), "Pair\nPair = { text: string, number: u16 }");
    assert_eq!(shape::<Pair<BY_SEQ>>(), shape::<Pair<BY_MAP>>());
}

/// Implements `Deserialize` by one call, with a visitor that has one method.
macro_rules! deserialize {
    ($type:ty, |$d:ident, $visitor:ident| $call:expr, fn $method:ident($access:ident: $bound:ident) $body:block) => {
        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>($d: D) -> Result<Self, D::Error> {
                struct Only;
                impl<'de> Visitor<'de> for Only {
                    type Value = $type;

                    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                        f.write_str(stringify!($type))
                    }

                    #[allow(unused_mut)]
                    fn $method<A: $bound<'de>>(self, mut $access: A) -> Result<$type, A::Error> $body
                }
                let $visitor = Only;
                $call
            }
        }
    };
}

fn next<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(seq: &mut A) -> Result<T, A::Error> {
    seq.next_element()?.ok_or(A::Error::custom("too short"))
}

#[test]
fn an_enum_that_takes_only_names() {
    #[derive(Clone, Debug, PartialEq, Serialize)]
    enum Named {
        Off,
        Level(u8),
    }
    deserialize!(
        Named,
        |d, v| d.deserialize_enum("Named", &["Off", "Level"], v),
        fn visit_enum(data: EnumAccess) {
            match data.variant::<String>()? {
                (name, variant) if name == "Off" => variant.unit_variant().map(|()| Named::Off),
                (_, variant) => variant.newtype_variant().map(Named::Level),
            }
        }
    );
    everywhere(&[Named::Off, Named::Level(3)]);
    assert_eq!(shape::<Named>(), "Named\nNamed = enum { Off, Level: u8 }");
}

#[test]
fn an_enum_that_lists_no_variants() {
    #[derive(Clone, Debug, PartialEq, Serialize)]
    enum Unlisted {
        Off,
        Level(u8),
    }
    #[derive(Deserialize)]
    #[serde(variant_identifier)]
    enum Which {
        Off,
        Level,
    }
    deserialize!(
        Unlisted,
        |d, v| d.deserialize_enum("Unlisted", &[], v),
        fn visit_enum(data: EnumAccess) {
            match data.variant()? {
                (Which::Off, variant) => variant.unit_variant().map(|()| Unlisted::Off),
                (Which::Level, variant) => variant.newtype_variant().map(Unlisted::Level),
            }
        }
    );
    everywhere(&[Unlisted::Off, Unlisted::Level(3)]);
}

#[test]
fn a_sequence_that_is_really_a_tuple() {
    #[derive(Clone, Debug, PartialEq, Serialize)]
    struct Mixed(u8, String);
    deserialize!(
        Mixed,
        |d, v| d.deserialize_seq(v),
        fn visit_seq(seq: SeqAccess) {
            Ok(Mixed(next(&mut seq)?, next(&mut seq)?))
        }
    );
    everywhere(&[Mixed(1, "x".into())]);
}

#[test]
fn a_map_read_key_by_key_keeps_its_order_and_its_repeats() {
    #[derive(Clone, Debug, PartialEq)]
    struct Headers(Vec<(String, u8)>);
    impl Serialize for Headers {
        fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
            s.collect_map(self.0.iter().map(|(key, value)| (key, value)))
        }
    }
    deserialize!(
        Headers,
        |d, v| d.deserialize_map(v),
        fn visit_map(map: MapAccess) {
            let mut entries = Vec::new();
            while let Some(key) = map.next_key()? {
                entries.push((key, map.next_value()?));
            }
            Ok(Headers(entries))
        }
    );
    everywhere(&[Headers(vec![("z".into(), 1), ("a".into(), 2), ("z".into(), 3)])]);
}

#[test]
fn a_long_array() {
    const LEN: usize = 20_000;
    #[derive(Clone, Debug, PartialEq)]
    struct Long(Vec<u8>);
    impl Serialize for Long {
        fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
            let mut tuple = s.serialize_tuple(LEN)?;
            self.0.iter().try_for_each(|byte| tuple.serialize_element(byte))?;
            tuple.end()
        }
    }
    deserialize!(
        Long,
        |d, v| d.deserialize_tuple(LEN, v),
        fn visit_seq(seq: SeqAccess) {
            (0..LEN).map(|_| next(&mut seq)).collect::<Result<_, _>>().map(Long)
        }
    );
    let value = (Long(vec![200; LEN]), After::Two(1));
    comes_back(&value);
    assert!(godel_serde::to_bytes(&value).unwrap().len() <= LEN + 2);
}

#[test]
fn a_shape_that_depends_on_the_data() {
    #[derive(Debug, PartialEq)]
    enum Either {
        Number(u32),
        Text(String),
    }
    impl Serialize for Either {
        fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
            match self {
                Self::Number(number) => (0u8, number).serialize(s),
                Self::Text(text) => (1u8, text).serialize(s),
            }
        }
    }
    deserialize!(
        Either,
        |d, v| d.deserialize_tuple(2, v),
        fn visit_seq(seq: SeqAccess) {
            match next::<u8, A>(&mut seq)? {
                0 => next(&mut seq).map(Either::Number),
                _ => next(&mut seq).map(Either::Text),
            }
        }
    );
    comes_back(&Either::Number(5));
    assert!(is_refused(Either::Text("x".into()), "[1]").to_string().contains("godel_serde::any"));
    let bytes = godel_serde::any::to_bytes(&Either::Text("x".into())).unwrap();
    assert_eq!(godel_serde::any::from_bytes::<Either>(&bytes).unwrap(), Either::Text("x".into()));
}
