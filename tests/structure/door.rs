//! A user's impls meet one `Serializer` and one `Deserializer`, whatever is done with the type.

use std::any::type_name;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashSet};

use godel_serde::{Codec, any, from_bytes, from_number, sample, term, to_bytes, to_number};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

thread_local!(static MET: RefCell<[BTreeSet<&'static str>; 2]> = RefCell::default());

/// Notes whom it meets. It is as large as a `u64`, but is not one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Spy(u64);

impl Serialize for Spy {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        MET.with_borrow_mut(|met| met[0].insert(type_name::<S>()));
        self.0.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Spy {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        MET.with_borrow_mut(|met| met[1].insert(type_name::<D>()));
        u64::deserialize(deserializer).map(Self)
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Everywhere {
    Pair(Spy, u8),
    Fields {
        plain: (Spy, [Spy; 2]),
        #[serde(skip_serializing_if = "Option::is_none")]
        skipped: Option<Spy>,
        many: Vec<Spy>,
        keys: BTreeMap<(Spy, bool), Spy>,
        set: HashSet<Spy>,
        checked: serde_json::Number,
        tail: Spy,
    },
}

#[test]
fn each_impl_meets_one_type_of_ours() {
    let value = vec![
        Everywhere::Pair(Spy(1), 2),
        Everywhere::Fields {
            plain: Default::default(),
            skipped: None,
            many: vec![Spy(3); 400],
            keys: [((Spy(4), true), Spy(5))].into(),
            set: [Spy(6), Spy(7)].into(),
            checked: 8.into(),
            tail: Spy(9),
        },
    ];
    type All = Vec<Everywhere>;
    assert_eq!(from_bytes::<All>(&to_bytes(&value).unwrap()).unwrap(), value);
    assert_eq!(any::from_bytes::<All>(&any::to_bytes(&value).unwrap()).unwrap(), value);
    assert_eq!(term::from_term::<All>(&term::to_term(&value).unwrap()).unwrap(), value);
    assert_eq!(from_number::<Spy>(&to_number(&Spy(5)).unwrap()).unwrap(), Spy(5));
    (0..=255).for_each(|byte| _ = sample::<All>(&[byte; 9]).unwrap());
    Codec::<All>::new().unwrap().explain(&value).unwrap();
    MET.with_borrow(|met| assert_eq!([met[0].len(), met[1].len()], [1, 1], "{met:?}"));
}
