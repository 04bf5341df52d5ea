//! Types that could overflow the stack or panic while they are traced, written or read.

use std::collections::BTreeMap;

use godel_serde::{Codec, ErrorKind, any, from_bytes, sample, to_bytes};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::nested::*;

/// Makes its caller's frame large, in any build.
#[derive(Clone, Debug, PartialEq)]
struct Heavy<T>(Box<T>);

impl<T: Serialize> Serialize for Heavy<T> {
    fn serialize<S: Serializer>(&self, s: S) -> Result<S::Ok, S::Error> {
        let ballast = [0u8; 40 << 10];
        (std::hint::black_box(&ballast), self.0.serialize(s), std::hint::black_box(&ballast)).1
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Heavy<T> {
    fn deserialize<D: Deserializer<'de>>(d: D) -> Result<Self, D::Error> {
        let ballast = [0u8; 40 << 10];
        (
            std::hint::black_box(&ballast),
            Box::deserialize(d).map(Self),
            std::hint::black_box(&ballast),
        )
            .1
    }
}

fn heavy<T>(value: T) -> Heavy<T> {
    Heavy(value.into())
}

fn on_a_small_stack(run: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap();
}

/// 60 levels of 40 KiB are more than the stack.
fn deep<T: Subject + Send + 'static>(leaf: T, wrap: fn(Heavy<T>) -> T) {
    let value = (0..60).fold(leaf, |inner, _| wrap(heavy(inner)));
    on_a_small_stack(move || {
        comes_back(&vec![value.clone(); 2]);
        let bytes = to_bytes(&value).unwrap();
        assert_eq!(sample::<T>(&bytes).unwrap(), value);
        assert_eq!(any::from_bytes::<T>(&any::to_bytes(&value).unwrap()).unwrap(), value);
        Codec::<T>::new().unwrap().explain(&value).unwrap();
        // This one is refused, and so is built again from a tree.
        let refused = to_bytes(&(value.clone(), vec![0u8])).unwrap();
        assert_eq!(sample::<(T, std::ffi::CString)>(&refused).unwrap().0, value);
    });
}

#[test]
fn the_stack_grows_for_each_way_of_recursing() {
    derived! {
        enum Enum { Leaf, Newtype(Heavy<Enum>), Tuple(Heavy<Enum>, u8), Struct { next: Heavy<Enum> } }
        struct Link { next: Option<Heavy<Link>> }
        struct List { next: Vec<Heavy<List>> }
        struct Map { next: BTreeMap<u8, Heavy<Map>> }
        #[serde(tag = "type")] enum Tagged { Leaf, Node { next: Heavy<Tagged> } }
        #[serde(untagged)] enum Untagged { Leaf(u8), Node(Vec<Heavy<Untagged>>) }
    }
    deep(Enum::Leaf, Enum::Newtype);
    deep(Enum::Leaf, |next| Enum::Tuple(next, 1));
    deep(Enum::Leaf, |next| Enum::Struct { next });
    deep(Link { next: None }, |next| Link { next: Some(next) });
    deep(List { next: vec![] }, |next| List { next: vec![next] });
    deep(Map { next: [].into() }, |next| Map { next: [(1, next)].into() });
    deep(Tagged::Leaf, |next| Tagged::Node { next });
    deep(Untagged::Leaf(1), |next| Untagged::Node(vec![next]));
}

#[test]
fn fields_that_are_moved_at_each_level_need_no_larger_stack() {
    #[derive(Serialize, Deserialize)]
    struct Chain {
        z: String,
        next: Option<Box<Chain>>,
    }
    let link = |next| {
        Some(Box::new(Chain { z: "long enough not to be sorted in place. ".repeat(16), next }))
    };
    let value = (0..3000).fold(None, |next, _| link(next));
    let codec = Codec::<godel_serde::Value>::new().unwrap().with_depth_limit(10_000);
    let bytes = std::thread::scope(|scope| {
        let small = std::thread::Builder::new().stack_size(128 << 10);
        small.spawn_scoped(scope, || codec.encode_as(&value).unwrap()).unwrap().join().unwrap()
    });
    let back: Option<Box<Chain>> = codec.decode_seed(std::marker::PhantomData, &bytes).unwrap();
    assert_eq!(std::iter::successors(back.as_ref(), |link| link.next.as_ref()).count(), 3000);
}

#[test]
fn a_raised_depth_limit_needs_no_larger_stack() {
    #[derive(Serialize, Deserialize)]
    struct Link(Option<Box<Link>>);
    impl Drop for Link {
        fn drop(&mut self) {
            while let Some(mut next) = self.0.take() {
                self.0 = next.0.take();
            }
        }
    }
    on_a_small_stack(|| {
        let codec = Codec::<(Link, String)>::new().unwrap().with_depth_limit(50_000);
        let value =
            ((0..40_000).fold(Link(None), |next, _| Link(Some(next.into()))), String::new());
        let back = codec.decode(&codec.encode(&value).unwrap()).unwrap();
        assert_eq!(std::iter::successors(Some(&back.0), |link| link.0.as_deref()).count(), 40_001);
    });
}

/// Writes a value as a message inside a message.
fn enclose<T: Serialize + DeserializeOwned, S: Serializer>(
    inner: &T,
    s: S,
) -> Result<S::Ok, S::Error> {
    to_bytes(inner).map_err(serde::ser::Error::custom)?.serialize(s)
}

fn open<'de, T: DeserializeOwned, D: Deserializer<'de>>(d: D) -> Result<T, D::Error> {
    from_bytes(&Vec::deserialize(d)?).map_err(serde::de::Error::custom)
}

#[test]
fn a_type_may_call_godel_on_itself() {
    fn boxed<'de, T: DeserializeOwned, D: Deserializer<'de>>(d: D) -> Result<Box<T>, D::Error> {
        open(d).map(Box::new)
    }
    derived! {
        enum Envelope<const N: u8> {
            Ping,
            Signed(#[serde(serialize_with = "enclose", deserialize_with = "boxed")] Box<Self>, u64),
        }
    }
    fn twice<const N: u8>() -> Envelope<N> {
        Envelope::Signed(Envelope::Signed(Envelope::Ping.into(), 1).into(), 2)
    }
    // Each instance is first met in another way.
    let afresh = shape::<Envelope<0>>();
    comes_back(&twice::<1>());
    everywhere(&[twice::<2>()]);
    assert!(afresh.contains("(seq<u8>, u64)"), "{afresh}");
    assert_eq!(
        [shape::<Envelope<0>>(), shape::<Envelope<1>>(), shape::<Envelope<2>>()],
        [&*afresh; 3]
    );
    assert_eq!(to_bytes(&twice::<0>()).unwrap(), to_bytes(&twice::<2>()).unwrap());
}

#[test]
fn a_type_may_encode_itself_to_check_a_signature() {
    derived! {
        #[serde(try_from = "(u8, serde_json::Number, Option<u8>)")]
        struct Sealed(u8, serde_json::Number, Option<u8>);
    }
    impl TryFrom<(u8, serde_json::Number, Option<u8>)> for Sealed {
        type Error = godel_serde::Error;
        fn try_from((a, b, c): (u8, serde_json::Number, Option<u8>)) -> Result<Self, Self::Error> {
            let sealed = Self(a, b, c);
            to_bytes(&sealed).map(|_| sealed)
        }
    }
    everywhere(&[Sealed(1, 2.into(), Some(3))]);
}

#[test]
fn types_that_need_each_other_are_refused_whichever_comes_first() {
    derived! {
        enum Ask { Nothing, With(#[serde(serialize_with = "enclose", deserialize_with = "open")] Tell, u8) }
        enum Tell { Nothing, With(#[serde(serialize_with = "enclose", deserialize_with = "open")] Box<Ask>, u8) }
    }
    for _ in 0..2 {
        assert!(to_bytes(&Tell::Nothing).unwrap_err().to_string().contains("calls godel"));
        assert!(to_bytes(&Box::new(Ask::Nothing)).unwrap_err().to_string().contains("calls godel"));
    }
}

derived! {
    #[serde(from = "u8", into = "u8")]
    struct Opcode<const LEAST: u8>(u8);
    #[serde(from = "serde_bytes::ByteBuf", into = "serde_bytes::ByteBuf")]
    struct Key([u8; 4]);
}

impl<const LEAST: u8> From<u8> for Opcode<LEAST> {
    fn from(code: u8) -> Self {
        assert!(code >= LEAST, "no such opcode");
        Self(code)
    }
}

impl<const LEAST: u8> From<Opcode<LEAST>> for u8 {
    fn from(code: Opcode<LEAST>) -> Self {
        code.0
    }
}

impl From<serde_bytes::ByteBuf> for Key {
    fn from(bytes: serde_bytes::ByteBuf) -> Self {
        Self(bytes[..].try_into().unwrap())
    }
}

impl From<Key> for serde_bytes::ByteBuf {
    fn from(key: Key) -> Self {
        key.0.to_vec().into()
    }
}

#[test]
fn a_panic_on_a_made_up_value_passes_on_to_the_next() {
    everywhere(&[Opcode::<1>(7)]);
    everywhere(&[Key([1, 2, 3, 4])]);
    assert_eq!(shape::<(Opcode<1>, Key, u16)>(), "(u8, bytes, u16)");
}

#[test]
fn a_panic_decides_no_shape() {
    derived! { struct Named { code: Opcode<16>, operand: u16 } }
    comes_back(&Named { code: Opcode(16), operand: 1 });
    let error = to_bytes(&vec![(Named { code: Opcode(16), operand: 1 }, 2u8)]).unwrap_err();
    assert_eq!((error.kind(), &*error.path()), (ErrorKind::Refused, "[0][0]"));
    assert!(error.to_string().contains("panics"), "{error}");
}
