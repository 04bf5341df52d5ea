//! What a fingerprint depends on, and how it is sent and checked.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::num::NonZeroU32;

use godel_serde::{Codec, ErrorKind, Fingerprint, Value, frame};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::kind;
use crate::protocol::{Request, Response};

fn of<T: DeserializeOwned>() -> Fingerprint {
    Codec::<T>::new().unwrap().fingerprint()
}

/// The fingerprint of the type `T` among these items.
macro_rules! declared {
    ($($item:item)*) => {{
        $(#[derive(Serialize, Deserialize)] $item)*
        of::<T>()
    }};
}

/// Deployed programs and stored files hold these: they change only with the format version.
#[test]
fn fingerprints_are_pinned() {
    type Leaves = ((), bool, i8, u128, NonZeroU32, f32, f64, char, serde_bytes::ByteBuf);
    type Collections = (Vec<u8>, BTreeSet<u8>, HashMap<u8, u8>, indexmap::IndexMap<u8, u8>);
    let found = [
        of::<u32>(),
        of::<Value>(),
        of::<Leaves>(),
        of::<Collections>(),
        declared! { struct T { id: u32, name: Option<String> } },
        declared! { enum T { Leaf, Pair(Box<T>, Box<T>) } },
    ];
    let pinned = [
        "16a1f9ca635adac56250d48a58c0393f",
        "164753b15e5adac56250d46e55f515a7",
        "63935a11654d85b2358c7a17a45e20ee",
        "9cba94199a7f21bab542ea99ec131a45",
        "5ec3cd2b541450329d2a159977c06320",
        "6705d554cc89ff562d338c8274edc03a",
    ];
    assert_eq!(found.map(|fingerprint| fingerprint.to_string()), pinned);
    assert_eq!(found[0].to_bytes(), u128::from_str_radix(pinned[0], 16).unwrap().to_be_bytes());
}

#[test]
fn rust_types_do_not_count() {
    let plain = declared! { struct T { id: u32, tags: Vec<String> } };
    let renamed = declared! {
        #[serde(rename = "Other")]
        struct T { #[serde(rename = "id", alias = "a")] key: Id, tags: VecDeque<Box<str>> }
        struct Id(u32);
    };
    assert_eq!(plain, renamed);
    assert_eq!(of::<HashMap<String, HashSet<u8>>>(), of::<BTreeMap<String, BTreeSet<u8>>>());
    assert_eq!(of::<[u16; 2]>(), of::<(u16, u16)>());
}

#[test]
fn which_parts_are_one_rust_type_does_not_count() {
    assert_eq!(
        declared! { struct T(A, A); struct A { x: Vec<u8> } },
        declared! { struct T(A, B); struct A { x: Vec<u8> } struct B { x: VecDeque<u8> } },
    );
    assert_eq!(
        declared! { enum T { End, More(Box<T>) } },
        declared! { enum T { End, More(Box<U>) } enum U { End, More(Box<T>) } },
    );
}

#[test]
fn names_widths_order_and_depth_count() {
    let all = [
        declared! { struct T { a: u32, b: u32 } },
        declared! { struct T { a: u32, c: u32 } },
        declared! { struct T { b: u32, a: u32 } },
        declared! { struct T { a: u32, b: u64 } },
        declared! { struct T { a: u64, b: u32 } },
        declared! { struct T { a: u32, b: i32 } },
        declared! { struct T { a: u32, b: NonZeroU32 } },
        declared! { struct T { a: u32, b: Option<u32> } },
        declared! { struct T { a: u32, b: u32, c: () } },
        declared! { enum T { A, B } },
        declared! { enum T { A, C } },
        declared! { enum T { B, A } },
        declared! { enum T { A, B, C } },
        declared! { enum T { A, B(Box<T>) } },
        // The same values, but the outermost level does not count towards the depth limit.
        declared! { enum T { A, B(U) } enum U { A, B(Box<U>) } },
        of::<(u32, u32)>(),
        of::<Vec<(u32, u32)>>(),
        of::<BTreeMap<u32, u32>>(),
        of::<Request>(),
        Codec::<Request>::new().unwrap().with_depth_limit(127).fingerprint(),
    ];
    assert_eq!(BTreeSet::from(all).len(), all.len());
}

#[test]
fn the_budget_and_the_size_limit_do_not_count() {
    let codec = Codec::<Request>::new().unwrap().with_budget(1).with_size_limit(1);
    assert_eq!(codec.fingerprint(), of::<Request>());
}

#[test]
fn a_mismatch_shows_both_and_a_cut_is_incomplete() {
    let mut writer = std::io::BufWriter::new(Vec::new());
    frame::write_fingerprint::<Request>(&mut writer).unwrap();
    let sent = writer.get_ref();
    assert_eq!(sent[..], of::<Request>().to_bytes());

    let error = frame::check_fingerprint::<Response>(&mut &sent[..]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WrongFingerprint);
    let both = format!("{} but received {}", of::<Response>(), of::<Request>());
    assert!(error.to_string().contains(&both), "{error}");
    for cut in 0..sent.len() {
        let result = frame::check_fingerprint::<Request>(&mut &sent[..cut]);
        assert_eq!(kind(result), ErrorKind::Incomplete);
    }
}
