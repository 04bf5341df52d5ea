//! Each test runs the real thing, so it fails if serde or the compiler changes.

use alloc::borrow::Cow;
use alloc::collections::{BTreeMap, BTreeSet, VecDeque};
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::any::type_name;
use std::collections::{HashMap, HashSet};

use serde::de::value::{BytesDeserializer, MapDeserializer, StrDeserializer};
use serde::de::{DeserializeSeed, MapAccess};
use serde::{Deserialize, Serialize};

use super::*;
use crate::codes::encode::{Event, Head, Sink, Writable, watch};
use crate::ground::error::{Clue, Error, ErrorKind, Result};
use crate::learning::trace::Subject;
use crate::shape::ROOT;

/// The name that a value's outermost collection is collected under.
fn collected(value: &dyn Writable) -> &'static str {
    struct First(Option<&'static str>);

    impl Sink for First {
        fn hear(&mut self, event: Event<'_>) -> Result<()> {
            if let Event::Open(Head::Seq(name) | Head::Map(name)) = event {
                self.0.get_or_insert(name);
            }
            Ok(())
        }
    }

    let mut first = First(None);
    watch(value, &mut first).unwrap();
    first.0.unwrap()
}

fn root_form<'de, T: Deserialize<'de>>() -> Form {
    Subject::of::<T>().trace().unwrap().root().form
}

#[test]
fn collections_without_an_order_are_known_by_their_visitors_products() {
    assert_eq!(root_form::<HashSet<&str>>(), Form::Set);
    assert_eq!(root_form::<BTreeSet<Cow<'_, str>>>(), Form::Set);
    assert_eq!(root_form::<HashMap<u8, u8>>(), Form::Map);
    assert_eq!(root_form::<BTreeMap<u8, u8>>(), Form::Map);
    assert_eq!(root_form::<Vec<HashSet<u8>>>(), Form::Seq);
    assert!(is_unordered_set(type_name::<hashbrown::HashSet<&str, ()>>()));
    assert!(is_unordered_map(type_name::<hashbrown::HashMap<&str, u8, ()>>()));
}

#[test]
fn the_names_of_hash_collections_are_as_they_are_assumed_without_std() {
    let names = [type_name::<HashMap<u8, u8>>(), type_name::<HashSet<u8>>()];
    assert_eq!(names.map(family), STD_HASH_NAMES);
}

#[test]
fn collections_are_collected_by_reference() {
    assert!(is_hash_set_reference(collected(&&HashSet::<u8>::new())));
    assert!(is_hash_set_reference(type_name::<&hashbrown::HashSet<u8, ()>>()));
    assert!(!is_hash_set_reference(collected(&&BTreeSet::<u8>::new())));
    assert!(unordered_family(collected(&&BTreeSet::<u8>::new())).is_some());
    assert!(unordered_family(collected(&&HashMap::<u8, u8>::new())).is_some());
    assert!(unordered_family(collected(&&VecDeque::<HashSet<u8>>::new())).is_none());
}

#[test]
fn the_faithful_types_have_their_names() {
    assert!(reads_what_it_writes(type_name::<serde_json::Value>()));
    assert!(reads_what_it_writes(type_name::<rust_decimal::Decimal>()));
}

#[test]
fn a_raw_value_is_a_map_in_disguise() {
    let raw = serde_json::value::RawValue::from_string("[1]".into()).unwrap();
    let bytes = crate::any::to_bytes(&raw).unwrap();
    let back: alloc::boxed::Box<serde_json::value::RawValue> =
        crate::any::from_bytes(&bytes).unwrap();
    assert_eq!(back.get(), "[1]");
}

#[test]
fn borrowing_visitors_say_so() {
    let (text, bytes) =
        (|| StrDeserializer::<Error>::new("a"), BytesDeserializer::<Error>::new(b"a"));
    assert_eq!(<&str>::deserialize(text()).unwrap_err().kind(), ErrorKind::NeedsScratch);
    assert_eq!(<&[u8]>::deserialize(bytes).unwrap_err().kind(), ErrorKind::NeedsScratch);
    assert_eq!(
        <&std::path::Path>::deserialize(text()).unwrap_err().kind(),
        ErrorKind::NeedsScratch
    );
    assert_eq!(u8::deserialize(text()).unwrap_err().kind(), ErrorKind::Refused);
}

#[test]
fn adjacent_tagging_is_told_from_a_struct_like_it() {
    #[derive(Deserialize)]
    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        Unit,
    }
    #[derive(Deserialize)]
    #[expect(dead_code)]
    struct Alike {
        t: core::ops::Bound<u8>,
        c: serde::de::IgnoredAny,
    }
    for (subject, expected) in [(Subject::of::<Adjacent>(), true), (Subject::of::<Alike>(), false)]
    {
        let graph = subject.trace().unwrap().graph;
        assert_eq!(graph.is_adjacently_tagged(graph.at(ROOT)), expected);
    }
}

#[test]
fn a_struct_tag_is_told_from_a_field_that_holds_the_same() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    struct Tagged {
        name: String,
    }
    #[derive(Serialize, Deserialize)]
    #[serde(rename = "Tagged")]
    struct Renamed {
        #[serde(rename(serialize = "type"))]
        name: String,
    }
    let bytes = crate::to_bytes(&"Tagged".to_string()).unwrap();
    assert_eq!(crate::to_bytes(&Tagged { name: "Tagged".into() }).unwrap(), bytes);
    assert_eq!(crate::to_bytes(&Renamed { name: "Tagged".into() }).unwrap(), bytes);
}

/// Gives a struct one key, and sees what its identifier is.
struct OneKey<'a>(&'static str, &'a mut Option<(bool, u64)>);

impl<'de> MapAccess<'de> for OneKey<'_> {
    type Error = Error;

    fn next_key_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<Option<S::Value>> {
        let key = seed.deserialize(StrDeserializer::<Error>::new(self.0))?;
        *self.1 = Some((is_mere_tag::<S::Value>(), identity(&key)));
        Ok(None)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, _: S) -> Result<S::Value> {
        Err(Error::stop())
    }
}

#[test]
fn identifiers_are_mere_tags_that_tell_aliases_from_other_names() {
    #[derive(Debug, Deserialize)]
    #[expect(dead_code)]
    struct Aliased {
        #[serde(alias = "other")]
        one: Option<u8>,
        two: Option<u8>,
    }
    let [one, other, two] = ["one", "other", "two"].map(|name| {
        let mut seen = None;
        let map = serde::de::value::MapAccessDeserializer::new(OneKey(name, &mut seen));
        Aliased::deserialize(map).unwrap();
        seen.unwrap()
    });
    assert!(one.0 && one == other && one != two);
    assert_eq!((one.1, two.1), (0, 1));
    let by_bytes = [(&b"one"[..], ()), (b"other", ())].into_iter();
    let twice = Aliased::deserialize(MapDeserializer::<_, Error>::new(by_bytes)).unwrap_err();
    assert_eq!(twice.clue(), Some(Clue::DuplicateField("one")));
}

#[test]
fn an_options_name_shows_what_it_holds() {
    struct Own;
    let (list, byte) = (type_name::<VecDeque<u8>>(), Form::Int(crate::shape::Int::new(8, false)));
    assert!(option_holds(type_name::<Option<Box<Own>>>(), Form::Product, "Own", ""));
    assert!(option_holds(type_name::<Option<Rc<VecDeque<u8>>>>(), Form::Seq, "", list));
    assert!(option_holds(type_name::<Option<NonZero<u8>>>(), byte, "", ""));
    assert!(!option_holds(type_name::<Option<Own>>(), byte, "", ""));
    assert!(is_open_collection(list) && is_open_collection(type_name::<Vec<u8>>()));
}

#[test]
fn a_list_is_known_by_its_iterator() {
    let (list, map) = ([(1u8, 2u8)], HashMap::<u8, u8>::new());
    assert!(iterates_a_slice(core::any::type_name_of_val(&list.iter())));
    assert!(iterates_a_slice(core::any::type_name_of_val(&list.iter().map(|it| it.0).rev())));
    assert!(!iterates_a_slice(core::any::type_name_of_val(&map.iter().map(|it| it.0))));
    assert!(!iterates_a_slice(type_name::<&HashMap<u8, core::slice::Iter<'_, u8>>>()));
}

#[test]
fn serdes_buffer_names_a_wide_integer() {
    #[derive(Debug, Deserialize)]
    #[serde(untagged)]
    enum Buffered {
        Unit,
    }
    let unsigned = Buffered::deserialize(serde::de::value::U128Deserializer::<Error>::new(5));
    let signed = Buffered::deserialize(serde::de::value::I128Deserializer::<Error>::new(-5));
    for error in [unsigned.unwrap_err(), signed.unwrap_err()] {
        assert!(wording::is_too_wide_for_buffer(&alloc::format!("{error}")), "{error}");
    }
}
