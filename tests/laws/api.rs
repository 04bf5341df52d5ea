//! `Codec` and `Error`.

use std::collections::BTreeMap;
use std::time::Duration;

use godel_serde::{Codec, Error, ErrorKind, any, from_bytes, from_bytes_strict, to_bytes};
use serde::{Deserialize, Serialize};

use crate::zoo::*;

#[test]
fn errors_are_small_and_codecs_can_be_shared() {
    fn is_shareable<T: Send + Sync + 'static>() {}
    is_shareable::<Error>();
    is_shareable::<Codec<std::rc::Rc<u8>>>();
    assert_eq!(size_of::<Result<(), Error>>(), size_of::<usize>());
}

#[test]
fn a_codec_appends_and_leaves_the_buffer_alone_on_failure() {
    let codec = Codec::<Node>::new().unwrap().with_depth_limit(1);
    let leaf = Node { children: vec![], flags: 9 };
    let parent = |child: &Node| Node { children: vec![child.clone()], flags: 1 };
    let mut out = vec![0xFF, 0];
    codec.encode_into(&parent(&leaf), &mut out).unwrap();
    let expected = [&[0xFF, 0], &codec.encode(&parent(&leaf)).unwrap()[..]].concat();
    assert_eq!(out, expected);
    assert!(codec.encode_into(&parent(&parent(&leaf)), &mut out).is_err());
    assert_eq!(out, expected);
}

#[test]
fn a_stand_in_gives_the_same_bytes() {
    #[derive(Serialize)]
    struct Borrowed<'a> {
        id: u8,
        name: &'a str,
        note: Option<&'a str>,
        port: u16,
        suit: &'a Suit,
    }
    let owned =
        Record { id: 1, name: "n".into(), note: Some("x".into()), port: 80, suit: Suit::Hearts };
    let borrowed = Borrowed { id: 1, name: "n", note: Some("x"), port: 80, suit: &Suit::Hearts };
    let records = Codec::<Vec<Record>>::new().unwrap();
    assert_eq!(records.encode_as(&[&borrowed][..]).unwrap(), to_bytes(&vec![owned]).unwrap());
    assert_eq!(
        records.encode_as(&[&borrowed]).unwrap(),
        records.encode_as(&vec![&borrowed]).unwrap()
    );

    let array = Codec::<[u8; 2]>::new().unwrap();
    assert_eq!(array.encode_as(&[1u8, 2][..]).unwrap(), to_bytes(&[1u8, 2]).unwrap());
    for wrong in
        [array.encode_as(&[1u8][..]), array.encode_as(&[1u8; 3][..]), array.encode_as(&(1u8, "2"))]
    {
        assert_eq!(wrong.unwrap_err().kind(), ErrorKind::Mismatch);
    }
}

#[test]
fn a_shape_prints_readably() {
    let shape = Codec::<(Vec<Statement>, Option<Record>)>::new().unwrap().shape().to_string();
    let expected = "(seq<Statement>, option<Record>)
Statement = enum { Block: seq<Statement>, Eval: Term, Pass }
Record = { id: u8, name: string, note: option<string>, port: u16, suit: Suit }
Term = enum { Lambda: Statement, Table: map<string, Term>, Number: i8 }
Suit = enum { Clubs, Diamonds, Hearts }";
    assert_eq!(shape, expected);

    #[derive(Deserialize)]
    struct Forest(#[expect(dead_code)] Vec<Forest>);
    assert_eq!(Codec::<Forest>::new().unwrap().shape().to_string(), "Rec\nRec = seq<Rec>");
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(try_from = "i32")]
struct Price(i32);

impl TryFrom<i32> for Price {
    type Error = &'static str;

    fn try_from(cents: i32) -> Result<Self, Self::Error> {
        if cents < 0 { Err("a price is not negative") } else { Ok(Self(cents)) }
    }
}

#[derive(Debug, Serialize, Deserialize)]
struct Order<P> {
    price: P,
}

#[derive(Debug, Serialize, Deserialize)]
struct Book<P> {
    orders: Vec<Order<P>>,
    by_name: BTreeMap<String, Result<(), P>>,
}

#[test]
fn a_refusal_names_its_place() {
    let book = |prices: &[i32], named| Book {
        orders: prices.iter().map(|&price| Order { price }).collect(),
        by_name: [("a b".to_owned(), Err(named))].into(),
    };
    for (book, path) in
        [(book(&[1, 2, 3, -4], 0), "orders[3].price"), (book(&[], -1), "by_name[\"a b\"].Err")]
    {
        let typed = from_bytes::<Book<Price>>(&to_bytes(&book).unwrap()).unwrap_err();
        let described = any::from_bytes::<Book<Price>>(&any::to_bytes(&book).unwrap()).unwrap_err();
        for error in [typed, described] {
            assert_eq!((error.kind(), error.path().as_str()), (ErrorKind::Refused, path));
            assert_eq!(error.to_string(), format!("at `{path}`: a price is not negative"));
        }
    }
}

#[test]
fn strict_decoding_refuses_a_spelling_that_the_type_normalises() {
    #[derive(Serialize, Deserialize)]
    struct Raw {
        secs: u64,
        nanos: u32,
    }
    let carried = to_bytes(&Raw { secs: 1, nanos: 1_500_000_000 }).unwrap();
    let value: Duration = from_bytes(&carried).unwrap();
    assert_eq!(value, Duration::from_millis(2500));
    assert_eq!(
        from_bytes_strict::<Duration>(&carried).unwrap_err().kind(),
        ErrorKind::NonCanonical
    );
    assert_eq!(from_bytes_strict::<Duration>(&to_bytes(&value).unwrap()).unwrap(), value);
}
