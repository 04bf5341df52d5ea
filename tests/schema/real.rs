//! What went wrong on other crates' types, cut down.

use std::io::Cursor;

use godel_serde::{Codec, ErrorKind, Schema, Value, file, to_bytes};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{assert_fails, schema, travelled};

fn stored<T: Serialize + DeserializeOwned>(records: &[T]) -> Vec<u8> {
    let mut writer = file::Writer::new(Vec::new()).unwrap();
    records.iter().for_each(|record| writer.write(record).unwrap());
    writer.finish().unwrap()
}

/// Reads as a type that nothing has traced, so that the schema alone leads.
fn read<T: DeserializeOwned>(bytes: &[u8]) -> Vec<T> {
    #[derive(Deserialize)]
    struct Untraced<T>(T);
    file::Reader::<_, Untraced<T>>::new(bytes).unwrap().map(|record| record.unwrap().0).collect()
}

/// A weekday accepts no sample, so what follows it in a tuple is self-describing.
#[test]
fn a_self_describing_element_is_never_read_by_its_types_own_code() {
    let records = [1, 2, 3].map(|n| (chrono::Weekday::Mon, n, 1.5, true));
    assert_eq!(read::<(chrono::Weekday, u32, f64, bool)>(&stored(&records)), records);
}

#[test]
fn later_records_are_read_as_the_first_was() {
    data! {
        enum Old { A(u8), B(i8, u16), C }
        enum New { C, B(i64, i32), Added, A(u64) }
    }
    let bytes = stored(&[[Old::A(200), Old::B(-128, u16::MAX), Old::C]].map(|it| vec![it; 3]));
    let expected = [New::A(200), New::B(-128, 65_535), New::C];
    assert_eq!(read::<Vec<[New; 3]>>(&bytes), [vec![expected; 3]]);
}

#[test]
fn a_self_describing_number_is_not_rounded() {
    let schema = schema::<(bool, Value)>();
    let read = |value: Value| schema.decode::<(bool, f32)>(&to_bytes(&(true, value)).unwrap());
    assert_eq!(read(Value::F64(0.5)).unwrap(), (true, 0.5));
    assert_eq!(read(16_777_216.into()).unwrap(), (true, 16_777_216.0));
    assert_fails(read(Value::F64(1e300)), ErrorKind::Refused, "not exactly");
    assert_fails(read(16_777_217.into()), ErrorKind::Refused, "not exactly");
}

#[test]
fn bytes_and_wide_integers_reach_types_that_take_neither() {
    data! { #[serde(untagged)] enum Loose { Number(u64) } }
    let bytes = stored(&[(serde_bytes::ByteBuf::from([1, 2]), 5u128)]);
    assert_eq!(read::<(serde_json::Value, Loose)>(&bytes), [([1, 2].into(), Loose::Number(5))]);
}

#[test]
fn a_variant_is_shown_by_its_own_name() {
    data! { enum State { Idle, #[serde(alias = "Active")] Running, #[serde(alias = "Busy")] Working(u8) } }
    let bytes = stored(&[State::Running, State::Working(2)]);
    let expected = [serde_json::json!("Running"), serde_json::json!({ "Working": 2 })];
    assert_eq!(read::<serde_json::Value>(&bytes), expected);

    let written = travelled(Codec::<State>::new().unwrap().schema().unwrap());
    assert!(written.to_string().contains("Active | Running!,"), "{written}");
    assert_eq!(written.fingerprint(), Schema::of::<State>().unwrap().fingerprint());
}

#[test]
fn a_type_that_could_nest_too_deep_is_read_while_it_does_not() {
    type Four<T> = [[[[T; 1]; 1]; 1]; 1];
    data! { struct Node { parts: Vec<Four<Four<Node>>> } }
    let nested = |len| {
        (0..len).fold(Node { parts: vec![] }, |it, _| Node { parts: vec![[[[[[[[[it]]]]]]]]] })
    };
    let bytes = stored(&[nested(90), nested(120)]);
    let mut records = file::Reader::<_, Node>::new(&bytes[..]).unwrap();
    assert!(records.next().unwrap().unwrap() == nested(90));
    assert_fails(records.next().unwrap().map(drop), ErrorKind::Limit, "with_nesting_limit");
}

#[test]
fn serdes_buffer_has_the_stack_for_a_deep_value() {
    #[derive(Serialize, Deserialize)]
    enum Wide {
        Leaf,
        Node(Box<Wide>, Box<Option<[[u64; 32]; 32]>>),
    }
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Buffered {
        Wide(#[expect(dead_code, reason = "it is only built")] Wide),
    }
    let deep = (0..60).fold(Wide::Leaf, |next, _| Wide::Node(next.into(), None.into()));
    let (schema, message) = (schema::<Wide>(), to_bytes(&deep).unwrap());
    let work = move || assert!(schema.decode::<Buffered>(&message).is_ok());
    std::thread::Builder::new().stack_size(1 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn appending_cuts_off_a_torn_block_and_keeps_a_damaged_one() {
    let mut writer = file::Writer::new(Vec::new()).unwrap();
    for text in ["kept".to_owned(), "the block in question".to_owned()] {
        writer.write(&text).and_then(|()| writer.flush()).unwrap();
    }
    let after = |harm: fn(&mut [u8])| {
        let mut bytes = writer.get_ref().clone();
        harm(bytes.last_chunk_mut::<10>().unwrap());
        let mut writer = file::Writer::append(Cursor::new(bytes)).unwrap();
        writer.write(&"new".to_owned()).unwrap();
        let bytes = writer.finish().unwrap().into_inner();
        Vec::from_iter(file::Reader::<_, String>::new(&bytes[..]).unwrap().map(Result::ok))
    };
    assert_eq!(after(|end| end.fill(0)), [Some("kept".into()), Some("new".into())]);
    assert_eq!(after(|end| end[0] ^= 1), [Some("kept".into()), None, Some("new".into())]);
}
