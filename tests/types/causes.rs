//! Types that depart from their shape: they come back, or the error gives the true cause.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt;

use godel_serde::{ErrorKind, any, from_bytes, to_bytes};
use indexmap::{IndexMap, IndexSet};
use serde::de::{self, DeserializeSeed, SeqAccess, Visitor};
use serde::ser::{SerializeStruct, SerializeTuple};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::changes::Steps;
use crate::nested::*;

/// The error names the cause, and advises `any` exactly if that gives the value back.
fn is_refused_for<T: Subject>(value: T, path: &str, cause: &str) {
    let error = is_refused(value.clone(), path).to_string();
    assert!(error.contains(cause), "{error}");
    let back = any::to_bytes(&value).and_then(|bytes| any::from_bytes::<T>(&bytes));
    let is_advised = error.contains("encode it with `godel_serde::any`");
    assert_eq!(is_advised, back.is_ok_and(|back| back == value), "{error}");
}

fn or_default<'de, T: Deserialize<'de> + Default, D: Deserializer<'de>>(
    d: D,
) -> Result<T, D::Error> {
    Option::deserialize(d).map(Option::unwrap_or_default)
}

#[test]
fn null_as_the_default() {
    derived! {
        struct Lenient<T: Default>(
            #[serde(deserialize_with = "or_default", bound(deserialize = "T: Deserialize<'de>"))] T,
        );
        #[derive(Default)] enum Kind { #[default] Normal, Build(u8), Dev { locked: bool }, Pair(u8, u8) }
        #[derive(Default)] struct Point { x: u8, name: String, y: i8 }
    }
    everywhere(&[Lenient(3u32), Lenient(0)]);
    everywhere(&[Lenient("text".to_owned())]);
    everywhere(&[Lenient(serde_bytes::ByteBuf::from([1, 2]))]);
    everywhere(&[Lenient(vec![1u8; 20]), Lenient(vec![])]);
    everywhere(
        &[Kind::Normal, Kind::Build(1), Kind::Dev { locked: true }, Kind::Pair(1, 2)].map(Lenient),
    );
    everywhere(&[Lenient(Point { x: 1, name: "p".into(), y: -1 })]);
    everywhere(&[Lenient(BTreeMap::from([(1u8, true)]))]);
    everywhere(&[Lenient(BTreeSet::from([1u8]))]);
    everywhere(&[Lenient(Some(1u8)), Lenient(None)]);
    assert_eq!(to_bytes(&Lenient(0u32)).unwrap(), to_bytes(&Some(0u32)).unwrap());
}

#[test]
fn null_as_the_default_gives_its_levels_back() {
    derived! {
        #[derive(Default)]
        struct Node {
            #[serde(deserialize_with = "or_default")] list: Vec<Node>,
            #[serde(deserialize_with = "or_default")] named: BTreeMap<u8, Node>,
            #[serde(deserialize_with = "or_default")] group: Group,
            #[serde(deserialize_with = "or_default")] choice: Choice,
        }
        #[derive(Default)]
        struct Group { #[serde(skip_serializing_if = "Vec::is_empty")] members: Vec<Node>, size: u8 }
        #[derive(Default)]
        enum Choice { #[default] None, One(Box<Node>), Two { node: Box<Node> } }
    }
    let leaf = Node::default;
    let node = Node {
        list: vec![leaf()],
        named: [(1, leaf())].into(),
        group: Group { members: vec![leaf()], size: 1 },
        choice: Choice::Two { node: Node { choice: Choice::One(leaf().into()), ..leaf() }.into() },
    };
    // Were a level lost or gained each time, the last would be past the limit, or the chain within it.
    let chain = |len| (0..len).fold(leaf(), |inner, _| Node { list: vec![inner], ..leaf() });
    comes_back(&(vec![node.clone(); 200], chain(60)));
    assert_eq!(to_bytes(&(vec![node; 200], chain(65))).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn absent_null_or_set() {
    fn present<'de, D: Deserializer<'de>>(d: D) -> Result<Option<Option<u8>>, D::Error> {
        Option::deserialize(d).map(Some)
    }
    fn inner<S: Serializer>(age: &Option<Option<u8>>, s: S) -> Result<S::Ok, S::Error> {
        age.flatten().serialize(s)
    }
    derived! {
        struct Patch {
            #[serde(default, skip_serializing_if = "Option::is_none")]
            #[serde(serialize_with = "inner", deserialize_with = "present")]
            age: Option<Option<u8>>,
        }
    }
    everywhere(&[Patch { age: Some(None) }, Patch { age: Some(Some(1)) }]);
    is_refused_for(Patch { age: None }, ".age", "no absent fields");
}

#[test]
fn fields_in_another_order() {
    #[derive(Clone, Debug, PartialEq, Deserialize)]
    struct Swapped<T> {
        first: u8,
        second: T,
    }
    impl<T: Serialize> Serialize for Swapped<T> {
        fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
            let mut fields = s.serialize_struct("Swapped", 2)?;
            fields.serialize_field("second", &self.second)?;
            fields.serialize_field("first", &self.first)?;
            fields.end()
        }
    }
    is_refused_for(Swapped { first: 1, second: 2u8 }, ".first", "one order");
    // Here `any` would sort the list.
    is_refused_for(
        Swapped { first: 1, second: Steps(vec![(2u8, 0), (1, 0)]) },
        ".first",
        "one order",
    );
}

#[test]
fn dynamic_values_that_keep_widths_or_tags() {
    #[derive(Clone, Debug, PartialEq, Serialize)]
    enum Dynamic {
        Mark(u64),
        #[serde(untagged)]
        Byte(u8),
        #[serde(untagged)]
        Long(u64),
        #[serde(untagged)]
        Map(BTreeMap<String, u64>),
    }
    impl<'de> Deserialize<'de> for Dynamic {
        fn deserialize<D: Deserializer<'de>>(d: D) -> Result<Self, D::Error> {
            let json = serde_json::Value::deserialize(d)?;
            let map =
                || serde_json::from_value(json.clone()).map(Self::Map).map_err(de::Error::custom);
            json.as_u64().map_or_else(map, |number| Ok(Self::Long(number)))
        }
    }
    everywhere(&[Dynamic::Long(5)]);
    is_refused_for(Dynamic::Byte(5), "", "`u8` would be read back as `u64`");
    is_refused_for(Dynamic::Mark(1), ".Mark", "the variant `Mark` would be read back as a");
}

#[test]
fn one_visitor_at_places_of_different_shapes() {
    /// Reads a list of numbers, or of strings as their lengths.
    #[derive(Clone, Copy)]
    struct Erased(bool);
    impl<'de> DeserializeSeed<'de> for Erased {
        type Value = usize;
        fn deserialize<D: Deserializer<'de>>(self, d: D) -> Result<usize, D::Error> {
            if self.0 {
                String::deserialize(d).map(|text| text.len())
            } else {
                usize::deserialize(d)
            }
        }
    }
    impl<'de> Visitor<'de> for Erased {
        type Value = Vec<usize>;
        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a list")
        }
        fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Vec<usize>, A::Error> {
            std::iter::from_fn(|| seq.next_element_seed(self).transpose()).collect()
        }
    }
    fn numbers<'de, D: Deserializer<'de>>(d: D) -> Result<Vec<usize>, D::Error> {
        d.deserialize_seq(Erased(false))
    }
    fn texts<'de, D: Deserializer<'de>>(d: D) -> Result<Vec<String>, D::Error> {
        Ok(d.deserialize_seq(Erased(true))?.into_iter().map(|len| "x".repeat(len)).collect())
    }
    derived! {
        struct Lists {
            #[serde(deserialize_with = "numbers")] numbers: Vec<usize>,
            #[serde(deserialize_with = "texts")] texts: Vec<String>,
        }
    }
    is_refused_for(
        Lists { numbers: vec![1], texts: vec!["x".into()] },
        ".texts[0]",
        "one type of visitor",
    );
}

#[test]
fn a_count_and_its_elements_in_one_tuple() {
    #[derive(Clone, Debug, PartialEq)]
    struct Counted<const ASKED: usize>(Vec<u8>);
    impl<const ASKED: usize> Serialize for Counted<ASKED> {
        fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
            let mut tuple = s.serialize_tuple(1 + self.0.len())?;
            [self.0.len() as u8]
                .iter()
                .chain(&self.0)
                .try_for_each(|it| tuple.serialize_element(it))?;
            tuple.end()
        }
    }
    impl<'de, const ASKED: usize> Visitor<'de> for Counted<ASKED> {
        type Value = Self;
        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a count and elements")
        }
        fn visit_seq<A: SeqAccess<'de>>(self, mut seq: A) -> Result<Self, A::Error> {
            let mut next = || seq.next_element::<u8>()?.ok_or(de::Error::custom("too short"));
            (0..next()?).map(|_| next()).collect::<Result<_, _>>().map(Self)
        }
    }
    impl<'de, const ASKED: usize> Deserialize<'de> for Counted<ASKED> {
        fn deserialize<D: Deserializer<'de>>(d: D) -> Result<Self, D::Error> {
            d.deserialize_tuple(ASKED, Self(Vec::new()))
        }
    }
    everywhere(&[Counted::<{ usize::MAX }>(vec![4, 5]), Counted(vec![])]);
    is_refused_for(Counted::<1>(vec![4, 5]), "[1]", "more elements than the 1");
    is_refused_for(Counted::<4>(vec![4, 5]), "", "fewer elements than the 4");
}

#[test]
fn a_long_path_is_shortened_in_the_text() {
    derived! { enum Chain { Term, Or(Box<Chain>, u8) } }
    let error =
        to_bytes(&(0..200).fold(Chain::Term, |left, _| Chain::Or(left.into(), 0))).unwrap_err();
    assert!(error.to_string().len() < 400 && format!("{error:?}").len() < 400, "{error}");
    assert!(error.to_string().starts_with("at `Or[0].Or[0]") && error.path().len() > 700);

    let long_key = BTreeMap::from([("é".repeat(5000), serde_bytes::ByteBuf::from([0]))]);
    let error = from_bytes::<BTreeMap<String, std::ffi::CString>>(&to_bytes(&long_key).unwrap());
    assert!(error.unwrap_err().to_string().len() < 400);
}

#[test]
fn collections_that_are_said_to_have_no_order() {
    derived! {
        struct Loose<T>(
            #[serde(with = "godel_serde::with::unordered")]
            #[serde(bound = "T: Serialize + de::DeserializeOwned")] T,
        );
        #[serde(from = "Vec<(u8, String)>", into = "Vec<(u8, String)>")]
        struct AsPairs(HashMap<u8, String>);
        #[serde(tag = "type")]
        enum Tagged { Lists { loose: Loose<IndexSet<u8>>, kept: Vec<u8> } }
    }
    impl From<Vec<(u8, String)>> for AsPairs {
        fn from(pairs: Vec<(u8, String)>) -> Self {
            Self(pairs.into_iter().collect())
        }
    }
    impl From<AsPairs> for Vec<(u8, String)> {
        fn from(map: AsPairs) -> Self {
            map.0.into_iter().collect()
        }
    }
    fn alike<T: Subject>(one: T, other: T) {
        assert_eq!(to_bytes(&one).unwrap(), to_bytes(&other).unwrap());
        assert_eq!(any::to_bytes(&one).unwrap(), any::to_bytes(&other).unwrap());
        everywhere(&[one, other]);
    }
    let pairs = || (0..30u8).map(|n| (n, n.to_string()));
    let map = Loose(IndexMap::<_, _>::from_iter(pairs().rev()));
    assert_eq!(to_bytes(&map).unwrap(), to_bytes(&BTreeMap::from_iter(pairs())).unwrap());
    assert_eq!(serde_json::to_string(&map).unwrap(), serde_json::to_string(&map.0).unwrap());
    alike(map, Loose(pairs().collect()));
    alike(Loose(AsPairs(pairs().collect())), Loose(AsPairs(pairs().collect())));
    alike(Loose(Some(Box::new(IndexSet::from([2u8, 1])))), Loose(Some(Box::new([1, 2].into()))));
    let lists = |members: [u8; 2]| Tagged::Lists { loose: Loose(members.into()), kept: vec![2, 1] };
    alike(lists([1, 2]), lists([2, 1]));
    // The same type keeps its order elsewhere.
    assert_eq!(shape::<(Loose<Vec<u8>>, Vec<u8>)>(), "(set<u8>, seq<u8>)");
    is_refused(Loose(vec![1u8, 1]), "[1]");
}
