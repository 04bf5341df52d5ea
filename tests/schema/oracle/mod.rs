//! Random pairs of shapes. A value is written as a message and as JSON, and one type reads both.

mod reader;
mod shapes;

use godel_serde::{Value, any};

use self::reader::{Read, install};
use self::shapes::Shape;
use crate::parse;
use crate::rng::Rng;

#[derive(Debug, Default)]
struct Tally {
    read: usize,
    refused: usize,
    without_breaks: usize,
    with_breaks: usize,
}

fn compare(seed: u64, tally: &mut Tally) {
    let mut rng = Rng(seed);
    let old = Shape::choose(&mut rng, 3);
    let new = old.changed(&mut rng);
    let [written, read] = [&old, &new].map(|shape| parse(&shape.to_string()).unwrap());
    let found = written.compare(&read);
    let is_safe = found.breaks().is_empty() && found.undecided().is_empty();
    *(if is_safe { &mut tally.without_breaks } else { &mut tally.with_breaks }) += 1;
    install(&new);
    for _ in 0..12 {
        let json = old.value(&mut rng);
        let value: Value = any::from_bytes(&any::to_bytes(&json).unwrap()).unwrap();
        let context = format!("seed {seed}: {json}\nof {old}\nas {new}\n{found}");
        let ours = written.decode::<Read>(&written.encode(&value).expect(&context));
        match (ours, serde_json::from_str::<Read>(&json.to_string())) {
            (Ok(ours), Ok(theirs)) => {
                assert_eq!(ours, theirs, "{context}");
                tally.read += 1;
            }
            (Err(error), Err(_)) => {
                assert!(!is_safe, "{context}\n{error}");
                tally.refused += 1;
            }
            (ours, theirs) => panic!("{context}\n{ours:?}\n{theirs:?}"),
        }
    }
}

#[test]
fn reading_by_a_schema_is_reading_json() {
    let mut tally = Tally::default();
    (0..3000).for_each(|seed| compare(seed, &mut tally));
    let Tally { read, refused, without_breaks, with_breaks } = tally;
    assert!(
        read > 15_000 && refused > 4000 && without_breaks > 1000 && with_breaks > 500,
        "{tally:?}"
    );
}
