//! The budget, the memory limit and the depth limit.

use godel_serde::pack::{self, Model, Stream};
use godel_serde::{Codec, Error, ErrorKind, Value};
use serde::{Deserialize, Serialize};

#[track_caller]
fn assert_names(error: Error, setter: &str) {
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains(setter), "{error}");
}

#[test]
fn the_budget_holds_on_both_sides_and_can_be_raised() {
    let (value, roomy) = (vec!["x".repeat(100); 2000], Model::<Vec<String>>::new().unwrap());
    let (bytes, tight) = (roomy.encode(&value).unwrap(), roomy.with_budget(10_000));
    assert_names(tight.encode(&value).unwrap_err(), "with_budget");
    assert_names(tight.decode(&bytes).unwrap_err(), "with_budget");
    assert_eq!(tight.with_budget(300_000).decode(&bytes).unwrap(), value);
}

#[test]
fn a_budget_that_was_set_is_kept_even_if_it_is_format_1s_default() {
    let has = |model: Result<Model<u8>, Error>, budget: u64| {
        assert!(format!("{:?}", model.unwrap()).contains(&format!("budget: {budget},")));
    };
    let (codec, stored) = (Codec::<u8>::new().unwrap(), Model::<u8>::new().unwrap().to_bytes());
    for (codec, budget) in [(codec.clone(), 512 << 20), (codec.with_budget(16 << 20), 16 << 20)] {
        has(Model::from_schema(codec.schema().unwrap()), budget);
        has(Model::from_bytes_with_codec(&stored, codec.clone()), budget);
        has(Model::from_codec(codec), budget);
    }
}

#[test]
fn an_error_names_a_setter_that_the_caller_has() {
    let deep = (0..200).fold(Value::Unit, |inner, _| Value::Seq(vec![inner]));
    assert_names(pack::to_bytes(&deep).unwrap_err(), "`Model::from_codec`");
    assert_names(pack::any::to_bytes(&deep).unwrap_err(), "`Model<Value>`");

    let model = Model::<Vec<u8>>::new().unwrap().with_budget(0);
    let over_budget = model.encode(&vec![0; 100_000]).unwrap_err().to_string();
    assert!(over_budget.ends_with("raise `with_budget` on both sides"), "{over_budget}");
    let mut stream = Stream::<u64>::new().unwrap().with_size_limit(1);
    for error in [
        stream.encode_frame(&mut Vec::new(), &u64::MAX).unwrap_err(),
        stream.decode_frame(&mut &[9; 20][..]).unwrap_err(),
    ] {
        assert!(error.to_string().contains("raise `with_size_limit`"), "{error}");
    }
}

/// The default budget is 512 Mi, so this is its share for a thousand of a million records.
#[test]
fn the_default_budget_admits_a_million_equal_records() {
    fn fits<T: Clone + Serialize + for<'de> Deserialize<'de>>(record: T) {
        let model = Model::<Vec<T>>::new().unwrap().with_budget((512 << 20) / 1000 - 100_000);
        let bytes = model.encode(&vec![record; 1000]).unwrap();
        assert!(bytes.len() < 512, "{}", bytes.len());
    }
    assert!(format!("{:?}", Model::<u8>::new().unwrap()).contains("budget: 536870912"));
    fits("x".repeat(100));
    fits([[true; 25]; 4]);
    fits(vec![7u16; 50]);
}

#[test]
fn the_memory_limit_stops_a_short_message_early() {
    let value = vec!["x".repeat(1000); 3000];
    let (bytes, model) = (pack::to_bytes(&value).unwrap(), Model::<Vec<String>>::new().unwrap());
    assert!(bytes.len() < 100);
    for limit in [1000, 2 << 20] {
        let error = model.clone().with_memory_limit(limit).decode(&bytes).unwrap_err();
        assert_names(error, "with_memory_limit");
    }
    assert_eq!(model.with_memory_limit(8 << 20).decode(&bytes).unwrap(), value);
}

#[test]
fn the_memory_limit_counts_the_format_1_message() {
    let value = vec![u64::MAX; 100_000];
    let (bytes, model) = (pack::to_bytes(&value).unwrap(), Model::<Vec<u64>>::new().unwrap());
    let error = model.clone().with_memory_limit(1 << 20).decode(&bytes).unwrap_err();
    assert_names(error, "with_memory_limit");
    assert_eq!(model.with_memory_limit(2 << 20).decode(&bytes).unwrap(), value);
}

#[test]
fn the_depth_limit_is_the_codecs() {
    #[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
    struct Link(Option<Box<Link>>);

    let chain = (0..2000).fold(Link(None), |next, _| Link(Some(next.into())));
    assert_names(pack::to_bytes(&chain).unwrap_err(), "with_depth_limit");
    let codec = Codec::<Link>::new().unwrap().with_depth_limit(3000);
    let model = Model::from_codec(codec.clone()).unwrap().with_examples([&chain]).unwrap();
    let (message, stored) = (model.encode(&chain).unwrap(), model.to_bytes());
    let wary = Model::<Link>::from_bytes(&stored).unwrap();
    assert_names(wary.decode(&message).unwrap_err(), "with_nesting_limit");
    assert!(wary.with_nesting_limit(10_000).decode(&message).unwrap() == chain);
    let deepest = Model::from_codec(codec.clone().with_depth_limit(1 << 30)).unwrap().to_bytes();
    assert_names(Model::<Link>::from_bytes(&deepest).unwrap_err(), "from_bytes_with_codec");
    assert!(
        Model::from_bytes_with_codec(&stored, codec).unwrap().decode(&message).unwrap() == chain
    );
}
