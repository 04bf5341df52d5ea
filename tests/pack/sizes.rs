//! Each prediction finds what it is there for.

use godel_serde::pack::{self, Model, Stream};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::data::{Visit, visits};
use crate::rng::Rng;

/// The bits for each of 2,000 items, of which `item` is given the index.
#[track_caller]
fn assert_bits<T: Serialize + DeserializeOwned>(
    most: f64,
    mut item: impl FnMut(&mut Rng, usize) -> T,
) {
    let mut rng = Rng(1);
    let items: Vec<T> = (0..2000).map(|index| item(&mut rng, index)).collect();
    let bits = pack::to_bytes(&items).unwrap().len() as f64 * 8.0 / 2000.0;
    assert!(bits <= most, "{bits} bits");
}

#[test]
fn numbers_cost_about_what_is_new_in_them() {
    assert_bits(0.3, |_, index| 1_750_000_000 + 60 * index as u64);
    assert_bits(5.0, |rng, index| 1000 * (100 * index + rng.below(8)) as u64);
    assert_bits(11.0, |rng, _| rng.below(1024) as f64 / 100.0);
    for exponent in [-300, -30, 30, 300] {
        let text = |rng: &mut Rng| format!("{}e{exponent}", 1000 + rng.below(1024));
        assert_bits(12.0, |rng, _| text(rng).parse::<f64>().unwrap());
    }
    assert_bits(5.0, |rng, _| Rng(rng.below(16) as u64).next());
    assert_bits(34.0, |rng, _| [rng.next() >> 32].map(|start| (start, start + 7))[0]);
}

#[test]
fn a_run_that_came_before_is_nearly_free() {
    assert_bits(2.5, |_, index| Rng(index as u64 % 200).below(20) as u32 + 1000);
    assert_bits(60.0, |rng, _| {
        let mut row = Rng(rng.below(20) as u64);
        Vec::from_iter((0..40).map(|_| row.below(20) as u16))
    });
    let mut rng = Rng(1);
    let noise = Vec::from_iter((0..20_000).map(|_| rng.next() as u8));
    assert!(pack::to_bytes(&noise.repeat(5)).unwrap().len() < 22_000);
    assert!(pack::to_bytes(&noise[..6000].repeat(5)).unwrap().len() < 7700);
}

#[test]
fn strings_cost_about_what_is_new_in_them() {
    let name = |seed: usize| format!("{:x}", Rng(seed as u64).next());
    assert_bits(5.5, |rng, _| name(rng.below(16)));
    assert_bits(5.0, |rng, _| [rng.below(8)].map(|n| (name(n), name(n + 100)))[0].clone());
    assert_bits(1.0, |_, index| format!("2025-06-15T08:{:02}:{:02}Z", index / 60, index % 60));
    assert_bits(69.0, |_, index| name(index));
}

#[test]
fn noise_hardly_grows() {
    assert!(pack::to_bytes(&Rng(1).bytes(200_000)).unwrap().len() <= 200_400);
}

#[test]
fn models_and_streams_shrink_small_messages() {
    let (model, mut stream) =
        (Model::train(&visits(1, 500)).unwrap(), Stream::<Visit>::new().unwrap());
    let total = |encode: &mut dyn FnMut(&Visit) -> Result<Vec<u8>, _>| -> usize {
        visits(2, 300).iter().map(|visit| encode(visit).unwrap().len()).sum()
    };
    let plain = total(&mut godel_serde::to_bytes);
    assert!(total(&mut pack::to_bytes) < plain + plain / 10);
    assert!(total(&mut |visit| model.encode(visit)) < plain / 5);
    assert!(total(&mut |visit| stream.encode(visit)) < plain / 5);
}
