//! Schemas that are damaged, huge, or made to do harm.

use std::fmt::Write;

use godel_serde::{Codec, ErrorKind, Schema, Value, file, to_bytes};
use serde::de::IgnoredAny;

use crate::rng::Rng;
use crate::{assert_fails, parse, schema, travelled};

/// Definitions `T0` to `T{len}`, each made of the next, which is `_` in `link`.
fn chain(len: usize, link: &str, last: &str) -> String {
    let mut text = String::new();
    for n in 0..len {
        writeln!(text, "T{n} = {}", link.replace('_', &format!("T{}", n + 1))).unwrap();
    }
    text + &format!("T{len} = {last}")
}

data! {
    struct Link { id: u32, next: Option<Box<Link>> }
    enum Mixed { A(Link), B { names: std::collections::BTreeMap<String, [i8; 3]> }, C(Value) }
}

#[test]
fn changed_bytes_are_refused_or_are_another_schema() {
    let (bytes, mut rng, mut accepted) = (schema::<Mixed>().to_bytes(), Rng(3), 0);
    for bit in 0..8 * bytes.len() {
        let mut changed = bytes.clone();
        changed[bit / 8] ^= 1 << (bit % 8);
        match Schema::from_bytes(&changed) {
            Ok(other) => {
                let other = travelled(other);
                assert_ne!(other.to_bytes(), bytes);
                if let Ok(value) = other.decode::<Value>(&rng.bytes(9)) {
                    assert_eq!(
                        other.decode::<Value>(&other.encode(&value).unwrap()).unwrap(),
                        value
                    );
                }
                accepted += 1;
            }
            Err(error) => assert_ne!(error.kind(), ErrorKind::Refused),
        }
    }
    assert!((100..6 * bytes.len()).contains(&accepted), "{accepted}");
    assert_fails(
        Schema::from_bytes(&[&bytes[..], &[0]].concat()),
        ErrorKind::InvalidSchema,
        "more",
    );
}

#[test]
fn huge_schemas_are_refused() {
    for body in [
        "[u8; 4000000000]".into(),
        "([u8; 200000], [i8; 200000])".into(),
        format!("struct {{ {}: u8 }}", "a".repeat(2000)),
        format!("T0 {}", chain(80, "(_, _)", "unit")),
        format!("T0 {}", chain(80, "(_, _)", "f64")),
        format!("seq<T0> {}", chain(30, "enum { A: (_, _), B }", "u16")),
    ] {
        assert_fails(parse(&body), ErrorKind::Limit, "too large");
    }
    assert_fails(parse(&"seq<".repeat(100_000)), ErrorKind::InvalidSchema, "nest");
}

#[test]
fn a_long_chain_is_data_and_is_not_followed() {
    let long = travelled(parse(&format!("T0 {}", chain(5000, "option<_>", "u8"))).unwrap());
    assert!(long.compare(&long).breaks().is_empty());
    assert_fails(long.decode::<Value>(&[0xFE; 9000]), ErrorKind::Limit, "with_nesting_limit");
    assert_fails(long.encode(&Value::None), ErrorKind::Limit, "with_nesting_limit");
}

#[test]
fn the_text_of_shared_parts_stays_short() {
    let shared = travelled(parse(&format!("T0 {}", chain(200, "map<_, _>", "u8"))).unwrap());
    assert!(shared.to_string().len() < 100_000);
}

#[test]
fn a_great_depth_limit_needs_the_readers_consent() {
    let codec = Codec::<Link>::new().unwrap().with_depth_limit(600);
    let chain = |len| {
        (0..len).fold(Link { id: 1, next: None }, |next, id| Link { id, next: Some(next.into()) })
    };
    let (own, short, long) = (codec.schema().unwrap(), chain(300), chain(590));
    let (theirs, bytes) = (travelled(own.clone()), codec.encode(&long).unwrap());
    assert!(own.decode::<Link>(&bytes).unwrap() == long);
    assert!(theirs.decode::<Link>(&codec.encode(&short).unwrap()).unwrap() == short);
    assert_fails(theirs.decode::<Link>(&bytes).map(drop), ErrorKind::Limit, "with_nesting_limit");
    assert!(theirs.with_nesting_limit(1300).decode::<Link>(&bytes).unwrap() == long);

    let values = Codec::<Value>::new().unwrap().with_depth_limit(u32::MAX);
    let nested = |len| (0..len).fold(Value::Unit, |inner, _| Value::Some(inner.into()));
    let any: Schema = "godel schema 1 depth 4294967295 root any".parse().unwrap();
    assert!(any.decode::<Value>(&values.encode(&nested(800)).unwrap()).unwrap() == nested(800));
    let read = any.decode::<Value>(&values.encode(&nested(1100)).unwrap());
    assert_fails(read.map(drop), ErrorKind::Limit, "with_nesting_limit");
    // A type that does not hold itself never meets its limit.
    let flat = travelled(schema::<Vec<u8>>().with_depth_limit(u32::MAX));
    assert_eq!(flat.decode::<Vec<u8>>(&to_bytes(&vec![1u8]).unwrap()).unwrap(), [1]);
}

#[test]
fn the_deepest_value_that_is_followed_fits_a_small_stack() {
    let deep = parse(&format!("T0 {}", chain(250, "struct { a: _ }", "u8"))).unwrap();
    let work = move || {
        let value = deep.decode::<Value>(&[6]).unwrap();
        assert_eq!(deep.encode(&value).unwrap(), [6]);
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn parts_that_take_no_input_run_out_of_budget() {
    data! { enum Few { #[serde(other)] Rest } }
    let (units, numbers) = (chain(20, "(_, _)", "unit"), chain(20, "(_, _)", "u16"));
    let input = [[0xFE; 100], [0x55; 100]].concat();
    let limited = |body: String| parse(&body).unwrap().with_budget(1 << 16);
    let silent = limited(format!("seq<T0> {units}"));
    assert_fails(silent.decode::<Value>(&[2]).map(drop), ErrorKind::Limit, "with_budget");
    for root in ["seq<T0>", "map<u16, T0>", "(string, T0)", "set<T0>"] {
        let read = limited(format!("{root} {numbers}")).decode::<IgnoredAny>(&input);
        assert_fails(read, ErrorKind::Limit, "with_budget");
        let skipped =
            limited(format!("enum {{ Unknown: {root} }} {numbers}")).decode::<Few>(&input);
        assert_fails(skipped, ErrorKind::Limit, "with_budget");
    }
}

#[test]
fn a_comparison_without_end_is_cut_short() {
    let ring = |len| parse(&format!("T0 {}", chain(len, "seq<_>", "set<T0>"))).unwrap();
    let found = ring(1000).compare(&ring(1002));
    assert!(found.breaks()[0].reason().contains("too large"));
}

#[test]
fn every_reader_by_a_schema_bounds_a_values_memory() {
    type Wide = Vec<Option<[[[u64; 32]; 32]; 32]>>;
    // 5,000 bits are as many `None`s, of 262 kB each.
    let message = to_bytes(&[vec![None; 5000], vec![Some(1u8)]].concat()).unwrap();
    let theirs = schema::<Vec<Option<u8>>>();
    let mut writer = file::Writer::new(Vec::new()).unwrap();
    writer.write(&vec![None::<u8>; 5000]).unwrap();
    let bytes = writer.finish().unwrap();
    let roomy = || std::thread::Builder::new().stack_size(64 << 20);
    std::thread::scope(|scope| {
        let refusals = || {
            let record = file::Reader::<_, Wide>::new(&bytes[..]).unwrap().next().unwrap();
            assert_fails(record.map(drop), ErrorKind::Limit, "`with_memory_limit`");
        };
        roomy().spawn_scoped(scope, refusals).unwrap();
    });

    type Narrow = Vec<Option<u64>>;
    assert_eq!(theirs.decode::<Narrow>(&message).unwrap().len(), 5001);
    let small = theirs.with_memory_limit(10_000);
    assert_fails(small.decode::<Narrow>(&message), ErrorKind::Limit, "`with_memory_limit`");
    assert_fails(small.decode::<Value>(&message), ErrorKind::Limit, "`with_memory_limit`");
    let mut reader = file::Reader::<_, Narrow>::new(&bytes[..]).unwrap().with_memory_limit(10_000);
    assert_fails(reader.next().unwrap(), ErrorKind::Limit, "`with_memory_limit`");
}
