//! `pack::Model::sample`.

use std::collections::BTreeSet;

use godel_serde::pack::Model;
use serde::{Deserialize, Serialize};

use crate::sample::Sku;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type")]
enum Store {
    Shop { sku: Sku, price: f64 },
    Disk { path: String, quota: Option<u64> },
    Bucket { port: u16 },
    Memory,
}

fn store(n: u32) -> Store {
    match n % 10 {
        0..3 => Store::Shop {
            sku: Sku(format!("SKU-{:06}", n * 7919 % 1_000_000)),
            price: f64::from(n * 7) / 100.0,
        },
        3..6 => Store::Disk { path: format!("/var/{}", n % 40), quota: Some(u64::from(n) * 7168) },
        6..9 => Store::Bucket { port: 9000 + (n / 10 % 5) as u16 },
        _ => Store::Memory,
    }
}

fn samples(model: &Model<Store>) -> Vec<Store> {
    (0..1000u32).map(|n| model.sample(&n.to_le_bytes()).unwrap()).collect()
}

#[test]
fn variants_and_common_values_are_as_frequent_as_in_the_examples() {
    let all = samples(&Model::train(&Vec::from_iter((0..500).map(store))).unwrap());
    let is_near = |expected: usize, is_it: &dyn Fn(&Store) -> bool| {
        let count = all.iter().filter(|it| is_it(it)).count();
        assert!(count.abs_diff(expected) <= 3 * expected.isqrt(), "{count} for {expected}");
    };
    is_near(300, &|it| matches!(it, Store::Shop { .. }));
    is_near(300, &|it| matches!(it, Store::Disk { .. }));
    is_near(100, &|it| *it == Store::Memory);
    (9000..9005).for_each(|port| is_near(60, &|it| *it == Store::Bucket { port }));
}

#[test]
fn leaves_that_seldom_repeat_are_new_and_keep_their_form() {
    let examples = Vec::from_iter((0..500).map(store));
    let model = Model::from_bytes(&Model::train(&examples).unwrap().to_bytes()).unwrap();
    let [known, drawn] = [examples, samples(&model)].map(|stores| {
        let (mut skus, mut quotas, mut paths) =
            <(BTreeSet<_>, BTreeSet<_>, BTreeSet<_>)>::default();
        for store in stores {
            match store {
                Store::Shop { sku, price } => {
                    assert!(sku.0.len() == 10 && price.to_string().len() <= 5, "{sku:?} {price}");
                    skus.insert(sku.0);
                }
                Store::Disk { path, quota } => {
                    _ = (paths.insert(path), quotas.insert(quota.unwrap()))
                }
                _ => {}
            }
        }
        (skus, quotas, paths)
    });
    assert!(drawn.0.difference(&known.0).count() > 100);
    assert!(drawn.1.difference(&known.1).count() > 30);
    assert!(drawn.1.iter().all(|quota| quota % 7168 == 0) && drawn.2 == known.2);
}

#[test]
fn a_model_without_examples_says_so() {
    for model in [Model::<u32>::new(), Model::train([])] {
        let error = model.unwrap().sample(b"noise").unwrap_err().to_string();
        assert!(error.contains("no examples") && error.contains("with_examples"), "{error}");
    }
}
