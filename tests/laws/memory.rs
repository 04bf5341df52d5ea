//! The memory limit follows what a value takes.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use godel_serde::{Codec, ErrorKind, Value};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::rng::Rng;

/// The value takes about `bytes`: it is refused at half of that, and read at three times as much.
fn takes<T: Serialize + DeserializeOwned>(value: T, bytes: usize) {
    let (codec, name) = (Codec::<T>::new().unwrap(), std::any::type_name::<T>());
    let message = codec.encode(&value).unwrap();
    assert!(codec.clone().with_memory_limit(3 * bytes).decode(&message).is_ok(), "{name}");
    let error = codec.with_memory_limit(bytes / 2).decode(&message).err().expect(name);
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.to_string().contains("with_memory_limit"), "{error}");
}

type Wide = Option<[u64; 32]>;
const WIDE: usize = size_of::<Wide>();

#[test]
fn elements_count_by_their_size() {
    takes(vec![None as Wide; 1000], 1000 * WIDE);
    takes(vec![Some([1u8; 32]); 1000], 1000 * 33);
    takes(vec![0.5f32; 10_000], 40_000);
    takes((vec![None as Wide; 1000], String::new()), 1000 * WIDE);
    takes(vec![vec![None as Wide; 30]; 30], 900 * WIDE);
    takes(vec!["twenty-four characters!!".to_owned(); 1000], 1000 * 56);
    takes(("é".repeat(5000), serde_bytes::ByteBuf::from([1; 10_000])), 20_000);
    takes(Value::Seq(vec![Value::Unit; 1000]), 1000 * size_of::<Value>());
}

#[test]
fn boxes_count_by_what_they_hold() {
    #[derive(Clone, Serialize, Deserialize)]
    #[expect(clippy::large_enum_variant)]
    enum Tree {
        Leaf(Wide),
        Node(Box<Tree>, Box<Tree>),
    }
    #[derive(Clone, Serialize, Deserialize)]
    struct Record {
        shared: Arc<(Wide, bool)>,
        #[expect(clippy::type_complexity)]
        absent: Option<Box<(Wide, Wide, Wide, Wide, Wide, Wide, Wide, Wide)>>,
    }
    let tree =
        (0..9).fold(Tree::Leaf(None), |half, _| Tree::Node(half.clone().into(), half.into()));
    takes(tree, 1022 * size_of::<Tree>());
    takes(vec![Record { shared: Arc::new((None, true)), absent: None }; 1000], 1000 * WIDE);
    takes(vec![Box::new(None as Wide); 1000], 1000 * WIDE);
    takes(vec![Box::new(true); 1000], 1000 * 32);
}

#[test]
fn maps_count_by_their_nodes() {
    takes(vec![BTreeMap::from([(String::new(), 1u8)]); 1000], 1000 * (24 + 11 * 25));
    takes((0..2000u32).map(|key| (key, None as Wide)).collect::<HashMap<_, _>>(), 4096 * WIDE);
    takes(((0..5000u64).collect::<BTreeSet<_>>(), String::new()), 5000 * 16);
    let long_keys = BTreeSet::from(["k".repeat(1000)]);
    takes(vec![long_keys; 100], 100 * 1300);
}

#[test]
fn a_large_message_is_refused_early() {
    fn is_refused<T: DeserializeOwned>(message: &[u8]) {
        let codec = Codec::<T>::new().unwrap().with_memory_limit(1 << 20);
        let error = codec.decode(message).err().unwrap();
        assert!(error.to_string().contains("with_memory_limit"), "{error}");
    }
    // Each would take gigabytes if it were read to its end.
    for message in [vec![0x6C; 8 << 20], Rng(1).bytes(8 << 20)] {
        is_refused::<Vec<BTreeMap<String, u8>>>(&message);
        is_refused::<Vec<Option<[[u64; 32]; 32]>>>(&message);
        is_refused::<Vec<Vec<Value>>>(&message);
    }
}

#[test]
fn boxed_elements_are_refused_as_they_come() {
    static BUILT: AtomicUsize = AtomicUsize::new(0);
    #[derive(Deserialize)]
    #[serde(from = "Wide")]
    struct Counted(#[expect(dead_code, reason = "it takes room")] Wide);
    impl From<Wide> for Counted {
        fn from(wide: Wide) -> Self {
            BUILT.fetch_add(1, Relaxed);
            Self(wide)
        }
    }
    let message = godel_serde::to_bytes(&vec![None as Wide; 20_000]).unwrap();
    let codec = Codec::<Vec<Box<Counted>>>::new().unwrap().with_memory_limit(1 << 20);
    assert_eq!(codec.decode(&message).err().unwrap().kind(), ErrorKind::Limit);
    assert!(BUILT.load(Relaxed) * WIDE <= 1 << 20);
}

#[test]
fn the_limit_is_not_held_against_encoding_or_sampling() {
    let codec = Codec::<Vec<serde_json::Number>>::new().unwrap().with_memory_limit(1000);
    let message = codec.encode(&vec![7.into(); 1000]).unwrap();
    assert!(codec.decode(&message).is_err() && codec.sample(&message).unwrap().len() < 100);
}
