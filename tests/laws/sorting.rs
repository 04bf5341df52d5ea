//! However a map's entries come, and however they are sorted, its bytes are those of a sorted map.

use std::collections::BTreeMap;

use godel_serde::{Codec, Value, any, to_bytes};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Serialize, Serializer};

use crate::rng::Rng;

/// Entries that are written as a map, in their order.
struct Listed<'a, K>(&'a [(K, u16)]);

impl<K: Serialize> Serialize for Listed<'_, K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

fn sorts<K: Clone + Ord + Serialize + for<'de> Deserialize<'de>>(key: impl Fn(&mut Rng) -> K) {
    let (mut rng, codec) = (Rng(8), Codec::<(BTreeMap<K, u16>, String)>::cached().unwrap());
    for count in [2, 3, 7, 16, 17, 100, 700] {
        let sorted: BTreeMap<K, u16> = (0..count).map(|value| (key(&mut rng), value)).collect();
        let mut entries: Vec<_> = sorted.clone().into_iter().collect();
        (1..entries.len()).for_each(|at| entries.swap(at, rng.below(at + 1)));
        let expected =
            (any::to_bytes(&sorted).unwrap(), to_bytes(&(sorted, String::new())).unwrap());
        let typed = codec.encode_as(&(Listed(&entries), "")).unwrap();
        assert!((any::to_bytes(&Listed(&entries)).unwrap(), typed) == expected, "{count}");

        entries.push(entries[0].clone());
        let error = codec.encode_as(&(Listed(&entries), "")).unwrap_err();
        assert!(error.to_string().contains("written twice"), "{error}");
    }
}

#[test]
fn entries_in_any_order() {
    let stems = ["", "a", "https://example.com/", "https://example.com/users/profile/", "é\0"];
    let text = |rng: &mut Rng| {
        let tail = (0..rng.below(14)).map(|_| ['\0', 'a', 'b'][rng.below(3)]);
        let tail: String = tail.collect();
        stems[rng.below(5)].to_owned() + &tail
    };
    sorts(text);
    sorts(|rng| text(rng).into_bytes());
    sorts(|rng| (rng.next() >> rng.below(64)) as i64);
    sorts(|rng| (rng.below(40) as u8, rng.below(40) as u8));
}

/// Fields that are written as a struct, in their order.
struct Named(Vec<(&'static str, Option<Named>)>);

impl Serialize for Named {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Named", self.0.len())?;
        self.0.iter().try_for_each(|(name, value)| fields.serialize_field(name, value))?;
        fields.end()
    }
}

#[test]
fn a_struct_in_a_value_is_the_map_of_its_fields() {
    // Names that share an address must be told apart by their lengths.
    const NAME: &str = "names";
    fn random(rng: &mut Rng, depth: usize) -> (Named, Value) {
        let mut names = vec![&NAME[..4], NAME, "b", "a", "a name of more than sixteen bytes"];
        let (mut fields, mut map) = (Vec::new(), BTreeMap::new());
        for _ in 0..rng.below(5) {
            let name = names.swap_remove(rng.below(names.len()));
            let (field, value) = (rng.below(depth + 1) > 0).then(|| random(rng, depth - 1)).unzip();
            fields.push((name, field));
            map.insert(name.into(), value.map_or(Value::None, |it| Value::Some(it.into())));
        }
        (Named(fields), Value::Map(map))
    }
    let mut rng = Rng(9);
    for depth in (0..300).map(|round| round % 8) {
        let (named, values): (Vec<_>, _) = (0..3).map(|_| random(&mut rng, depth)).unzip();
        assert_eq!(any::to_bytes(&named).unwrap(), to_bytes(&Value::Seq(values)).unwrap());
    }
    let twice = [Named(vec![("b", None), ("a", None), ("b", None)])];
    assert_eq!(any::to_bytes(&twice).unwrap_err().path(), "[0].b");
}
