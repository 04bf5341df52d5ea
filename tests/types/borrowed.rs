//! Types that borrow from their input.

use std::borrow::Cow;
use std::collections::BTreeMap;

use godel_serde::{ErrorKind, Scratch, any, from_bytes, from_bytes_borrowed, to_bytes};
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type")]
enum Tagged<'a> {
    Say { text: &'a str },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct View<'a> {
    text: &'a str,
    #[serde(with = "serde_bytes")]
    bytes: &'a [u8],
    #[serde(borrow)]
    cow: Cow<'a, str>,
    tuple: (&'a str, Option<u8>),
    keys: BTreeMap<(&'a str, u8), BTreeMap<&'a str, &'a str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    absent: Option<&'a str>,
    tagged: Tagged<'a>,
}

#[test]
fn borrowed_fields_point_into_the_scratch() {
    let long = "long ".repeat(3000);
    let view = View {
        text: "é",
        bytes: &[0, 1],
        cow: Cow::Borrowed(&long),
        tuple: ("", Some(1)),
        keys: [(("a", 1), [("k", "v")].into()), (("b", 0), [("k", long.as_str())].into())].into(),
        absent: None,
        tagged: Tagged::Say { text: "hi" },
    };
    let (typed, described) = (to_bytes(&view).unwrap(), any::to_bytes(&view).unwrap());
    let mut scratch = Scratch::new();
    for _ in 0..2 {
        let back: View = from_bytes_borrowed(&typed, &mut scratch).unwrap();
        assert!(back == view && matches!(back.cow, Cow::Borrowed(_)));
        assert_eq!(any::from_bytes_borrowed::<View>(&described, &mut scratch).unwrap(), view);
    }
    let slices: Vec<&[u8]> = vec![&[1, 2, 0], &[], &[0]];
    let bytes = to_bytes(&(slices.clone(), slices[0])).unwrap();
    assert_eq!(
        from_bytes_borrowed::<(Vec<&[u8]>, &[u8])>(&bytes, &mut scratch).unwrap(),
        (slices.clone(), slices[0])
    );
}

#[test]
fn without_a_scratch_the_error_says_to_use_one() {
    let bytes = to_bytes(&(1u8, "text")).unwrap();
    let errors = [
        from_bytes::<(u8, &str)>(&bytes).unwrap_err(),
        from_bytes::<(u8, &[u8])>(&bytes).unwrap_err(),
    ];
    for error in errors {
        assert_eq!((error.kind(), error.path().as_str()), (ErrorKind::NeedsScratch, "[1]"));
        assert!(
            error.to_string().contains("scratch")
                && error.to_string().contains("from_bytes_borrowed")
        );
    }
    assert_eq!(from_bytes::<(u8, Cow<str>)>(&bytes).unwrap().1, "text");
}
