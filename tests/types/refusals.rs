//! What would not come back is refused when encoding, with its place.

use std::collections::{BTreeMap, BTreeSet};
use std::marker::PhantomData;

use godel_serde::{ErrorKind, any, to_bytes};
use serde::ser::{SerializeMap, SerializeSeq};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::by_hand::Email;
use crate::nested::*;

fn points_to_any(error: godel_serde::Error) {
    assert!(error.to_string().contains("godel_serde::any"), "{error}");
}

#[test]
fn skip_serializing_if_with_another_predicate() {
    fn is_usual(port: &u16) -> bool {
        *port == 8080
    }
    fn is_small(n: &u8) -> bool {
        *n < 10
    }
    fn is_blank(text: &Option<String>) -> bool {
        text.as_deref().is_none_or(str::is_empty)
    }
    derived! {
        struct Usual { #[serde(skip_serializing_if = "is_usual")] port: u16 }
        struct Small { #[serde(skip_serializing_if = "is_small")] n: u8 }
        struct Blank { #[serde(skip_serializing_if = "is_blank")] text: Option<String> }
        struct Unsampled { email: Email, #[serde(skip_serializing_if = "is_usual")] port: u16 }
        struct InTuple(#[serde(skip_serializing_if = "Option::is_none")] Option<u8>, Option<u8>);
    }
    comes_back(&(Usual { port: 0 }, Small { n: 10 }, InTuple(Some(1), None)));
    points_to_any(is_refused(Usual { port: 8080 }, ".port"));
    points_to_any(is_refused(Small { n: 5 }, ".n"));
    points_to_any(is_refused(Blank { text: Some(String::new()) }, ".text"));
    is_refused(Unsampled { email: Email::new("@"), port: 8080 }, ".port");
    points_to_any(is_refused(InTuple(None, Some(1)), "[1]"));
}

#[test]
fn fields_that_are_skipped_on_one_side() {
    derived! {
        struct Unwritten { #[serde(skip_serializing)] a: u8, b: u8 }
        struct UnwrittenLast { a: u8, #[serde(skip_serializing)] b: serde_json::Value }
        struct Unread { a: u8, #[serde(skip_deserializing)] b: u8 }
        struct UnreadFirst { #[serde(skip_deserializing)] a: u8, b: u8 }
        struct OneOfEach { #[serde(skip_serializing)] a: u8, #[serde(skip_deserializing)] b: u8 }
        struct TupleOfEach(#[serde(skip_serializing)] u8, #[serde(skip_deserializing)] u8);
        enum Changes { Out(#[serde(skip_serializing)] u8), In(#[serde(skip_deserializing)] u8) }
    }
    points_to_any(is_refused(Unwritten { a: 1, b: 2 }, ".a"));
    points_to_any(is_refused(UnwrittenLast { a: 1, b: 2.into() }, ".b"));
    points_to_any(is_refused(Unread { a: 1, b: 2 }, ".b"));
    points_to_any(is_refused(UnreadFirst { a: 1, b: 2 }, ".a"));
    // With zeros the first message would look right.
    points_to_any(is_refused(OneOfEach { a: 7, b: 0 }, ".b"));
    points_to_any(is_refused(TupleOfEach(7, 0), "[0]"));
    points_to_any(is_refused(Changes::Out(1), ".Out"));
    points_to_any(is_refused(Changes::In(1), ".In"));
}

#[test]
fn variants_that_are_skipped_on_one_side() {
    derived! {
        enum Sided { #[serde(skip_serializing)] Out, #[serde(skip_deserializing)] In, Kept, #[serde(other)] Rest }
        enum Unread { #[serde(skip_deserializing)] In, Kept, Last }
    }
    everywhere(&[Sided::Kept, Sided::Rest]);
    assert_eq!(to_bytes(&Sided::Out).unwrap_err().kind(), ErrorKind::Refused);
    points_to_any(is_refused(Sided::In, ".In"));
    points_to_any(is_refused(Unread::In, ".In"));
}

#[test]
fn a_self_describing_position_that_would_change() {
    derived! {
        #[serde(untagged)]
        enum Overlapping { Narrow(u8), Wide(u16) }
        struct Wide { n: u128 }
        struct Flat { #[serde(flatten)] wide: Wide }
        struct Holder { item: Overlapping }
    }
    comes_back(&[Overlapping::Narrow(5), Overlapping::Wide(500)]);
    is_refused(Holder { item: Overlapping::Wide(5) }, ".item");
    let error = is_refused(Flat { wide: Wide { n: 1 } }, ".n");
    assert!(error.to_string().contains("write it as a string"), "{error}");
}

/// Announces one length and writes these keys, and is read as a `T`.
#[derive(Debug)]
struct Liar<T, const IS_MAP: bool>(Option<usize>, Vec<u32>, PhantomData<T>);

impl<T, const IS_MAP: bool> Serialize for Liar<T, IS_MAP> {
    fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
        if IS_MAP {
            let mut map = s.serialize_map(self.0)?;
            self.1.iter().try_for_each(|key| map.serialize_entry(&key.to_string(), key))?;
            return map.end();
        }
        let mut seq = s.serialize_seq(self.0)?;
        self.1.iter().try_for_each(|item| seq.serialize_element(item))?;
        seq.end()
    }
}

impl<'de, T: Deserialize<'de>, const IS_MAP: bool> Deserialize<'de> for Liar<T, IS_MAP> {
    fn deserialize<D: Deserializer<'de>>(d: D) -> Result<Self, D::Error> {
        T::deserialize(d).map(|_| Self(None, Vec::new(), PhantomData))
    }
}

#[test]
fn a_repeated_key() {
    let map = || Liar::<BTreeMap<String, u32>, true>(None, vec![2, 1, 2], PhantomData);
    is_refused(map(), ".2");
    is_refused(Liar::<BTreeSet<u32>, false>(None, vec![2, 2], PhantomData), "[2]");
    assert_eq!(any::to_bytes(&map()).unwrap_err().path(), "2");
}

#[test]
fn another_length_than_was_announced() {
    fn check<T: for<'de> Deserialize<'de>, const IS_MAP: bool>() {
        for (announced, written) in [(2, 3), (3, 2), (0, 1), (340, 341), (341, 340), (1000, 0)] {
            let liar = || Liar::<T, IS_MAP>(Some(announced), (0..written).collect(), PhantomData);
            for result in [to_bytes(&liar()), to_bytes(&(liar(), "x")), any::to_bytes(&[liar()])] {
                assert_eq!(result.unwrap_err().kind(), ErrorKind::Mismatch);
            }
        }
    }
    check::<Vec<u32>, false>();
    check::<BTreeSet<u32>, false>();
    check::<BTreeMap<String, u32>, true>();
    check::<indexmap::IndexMap<String, u32>, true>();
}

#[test]
fn an_unknown_length_gives_the_same_bytes() {
    for len in [0, 1, 339, 340, 341, 680, 1500] {
        let items: Vec<u32> = (0..len).collect();
        let unknown = || Liar::<Vec<u32>, false>(None, items.clone(), PhantomData);
        assert_eq!(
            to_bytes(&(unknown(), unknown())).unwrap(),
            to_bytes(&(items.clone(), items.clone())).unwrap()
        );
    }
}

#[test]
fn a_serialize_that_goes_on_after_an_error() {
    struct Deaf;
    impl Serialize for Deaf {
        fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
            let mut map = s.serialize_map(None)?;
            _ = map.serialize_entry("a", &Liar::<(), true>(None, vec![1, 1], PhantomData));
            _ = map.serialize_entry("b", &1);
            map.end()
        }
    }
    assert_eq!(any::to_bytes(&Deaf).unwrap_err().kind(), ErrorKind::Mismatch);
}
