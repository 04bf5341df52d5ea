//! `Codec::explain`.

use std::collections::{BTreeMap, BTreeSet};

use godel_serde::{Codec, Explanation, Value, to_bits};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::dynamic::{Dynamic, Spec};
use crate::rng::Rng;
use crate::zoo::{Message, Record, Suit};

fn explain<T: Serialize + DeserializeOwned>(value: &T) -> Explanation {
    let explanation = Codec::new().unwrap().explain(value).unwrap();
    assert_eq!(own_bits_in_all(&explanation), to_bits(value).unwrap().len() as u64);
    explanation
}

fn own_bits_in_all(part: &Explanation) -> u64 {
    assert!(part.parts().iter().map(Explanation::bits).sum::<u64>() <= part.bits());
    part.own_bits() + part.parts().iter().map(own_bits_in_all).sum::<u64>()
}

fn each<'a, T>(whole: &'a Explanation, property: impl Fn(&'a Explanation) -> T) -> Vec<T> {
    whole.parts().iter().map(property).collect()
}

#[test]
fn the_parts_add_up_on_random_shapes_and_values() {
    let mut explained = 0;
    for seed in 0..300 {
        let mut rng = Rng(seed);
        let spec = Spec::choose(&mut |n| rng.below(n));
        spec.install();
        let codec = Codec::<Dynamic>::new().unwrap().with_depth_limit(rng.below(9) as u32);
        for _ in 0..10 {
            let Some(value) = spec.value(&mut |n| rng.below(n)) else { continue };
            let Ok(bits) = codec.encode_bits(&value) else { continue };
            assert_eq!(own_bits_in_all(&codec.explain(&value).unwrap()), bits.len() as u64);
            explained += 1;
        }
        explain(&godel_serde::from_bytes::<Value>(&rng.sparse_bytes(seed as usize)).unwrap());
    }
    assert!(explained > 1000, "{explained}");
}

#[test]
fn fields_that_change_places_on_the_wire_keep_their_own_bits() {
    let text = "some text".to_owned();
    let whole = explain(&(1.5f32, text.clone(), true, 2.5f64));
    let text_bits = whole.bits() - 32 - 1 - 64;
    assert_eq!(each(&whole, Explanation::bits), [32, text_bits, 1, 64]);
    assert!(text_bits.abs_diff(to_bits(&text).unwrap().len() as u64) <= 1);
    assert_eq!(each(&whole, Explanation::summary), ["1.5", "\"some text\"", "true", "2.5"]);
}

#[test]
fn zeros_past_the_end_cost_nothing() {
    assert_eq!(each(&explain(&(-1.5f32, 0f64, 0u8)), Explanation::bits), [31, 0, 0]);
}

#[test]
fn keys_are_names_and_their_bits_are_the_maps() {
    let by_text = BTreeMap::from([("a".to_owned(), 1f32), ("b\n".to_owned(), 2.0)]);
    let by_pair = BTreeMap::from([((1u8, "x".to_owned()), 1f32), ((2, "y".to_owned()), 2.0)]);
    let whole = explain(&(by_text, by_pair, BTreeSet::from([1u32, 9]), "the end".to_owned()));
    let [by_text, by_pair, set, _] = whole.parts() else { panic!("{whole}") };
    assert_eq!(each(by_text, Explanation::name), [r#""a""#, r#""b\n""#]);
    let pairs: BTreeSet<_> = each(by_pair, Explanation::name).into_iter().collect();
    assert_eq!(pairs, [r#"(1, "x")"#, r#"(2, "y")"#].into());
    for map in [by_text, by_pair] {
        assert_eq!(each(map, Explanation::bits), [32, 32]);
        assert!(map.own_bits() > 16);
    }
    assert_eq!((set.summary(), set.parts().len()), ("set of 2", 0));
}

#[test]
fn fields_and_variants_go_by_their_names() {
    let whole = explain(&Message::Move { x: -3, y: 4 });
    assert_eq!(each(&whole, Explanation::name), ["Move"]);
    let fields = each(&whole.parts()[0], |field| (field.name(), field.summary()));
    assert_eq!(fields, [("x", "-3"), ("y", "4")]);
}

#[test]
fn a_long_sequence_folds_into_its_fields_and_its_outliers() {
    let record = |id: usize| {
        let name = if id == 70 { "long ".repeat(900) } else { "name".into() };
        Record { id: id as u8, name, note: None, port: 80, suit: Suit::Hearts }
    };
    let whole = explain(&(0..1001).map(record).collect::<Vec<_>>());
    let table = whole.folded(2, 8).to_string();
    let bits_in = |caption: &str| -> u64 {
        let row = table.lines().find(|row| row.ends_with(caption)).expect(&table);
        row.split_whitespace().next().unwrap().parse().unwrap()
    };
    assert_eq!(table.lines().count(), 2 + 2 * 6, "{table}");
    assert_eq!(bits_in("id ×1000"), 8000);
    assert_eq!(bits_in("[70]: struct") + bits_in("others ×1000") + whole.own_bits(), whole.bits());
    assert_eq!(whole.folded(0, 0).to_string().lines().count(), 2);
    assert_eq!(whole.folded(1, usize::MAX).to_string().lines().count(), 2 + 1001);
}
