//! What the proptest strategy reaches, and where it shrinks to.

use std::collections::BTreeMap;
use std::fmt::Debug;

use godel_serde::{Codec, Value, strategy, to_bytes};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};
use serde::{Deserialize, Serialize};

use crate::sample::Sku;

fn runner(seed: u64) -> TestRunner {
    TestRunner::new(Config {
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..Config::default()
    })
}

pub fn drawn<S: Strategy>(strategy: S) -> Vec<S::Value> {
    let mut runner = runner(0);
    (0..500).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

pub fn shrinks_to<T: Debug + PartialEq>(
    strategy: impl Strategy<Value = T>,
    fails: impl Fn(&T) -> bool,
    least: T,
) {
    for seed in 0..10 {
        let property = |value| if fails(&value) { Err(TestCaseError::fail("")) } else { Ok(()) };
        let Err(TestError::Fail(_, found)) = runner(seed).run(&strategy, property) else {
            panic!("no failure")
        };
        assert_eq!(found, least, "seed {seed}");
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Expr {
    Add(Box<Expr>, Box<Expr>),
    Div(Box<Expr>, Box<Expr>),
    Call { name: String, args: Vec<Expr> },
    Lit(i64),
    Var(String),
}

impl Expr {
    fn count(&self, wanted: fn(&Self) -> bool) -> usize {
        usize::from(wanted(self))
            + match self {
                Self::Add(a, b) | Self::Div(a, b) => a.count(wanted) + b.count(wanted),
                Self::Call { args, .. } => args.iter().map(|arg| arg.count(wanted)).sum(),
                _ => 0,
            }
    }
}

#[test]
fn it_shrinks_by_the_shape() {
    shrinks_to(strategy::<Vec<u32>>(), |numbers| numbers.iter().any(|&n| n > 1000), vec![1001]);
    let divides = |expr: &Expr| expr.count(|expr| matches!(expr, Expr::Div(..))) > 0;
    shrinks_to(strategy(), divides, Expr::Div(Expr::Lit(0).into(), Expr::Lit(0).into()));
    shrinks_to(
        strategy::<(i64, String)>(),
        |(n, text)| *n < -77 && text.len() > 2 && text.is_ascii(),
        (-78, "aaa".into()),
    );
    shrinks_to(
        strategy::<BTreeMap<u8, Option<f64>>>(),
        |map| map.values().flatten().any(|&x| x >= 3.0),
        [(0, Some(3.0))].into(),
    );
    shrinks_to(
        strategy::<serde_json::Value>(),
        |json| json.as_array().is_some_and(|a| a.len() > 1),
        serde_json::json!([null, null]),
    );
    shrinks_to((strategy::<u16>(), strategy::<u16>()), |&(a, b)| a > 9 && b > 99, (10, 100));
}

#[test]
fn every_field_reaches_its_edges() {
    let rows = drawn(strategy::<(Vec<u8>, String, i32, f32, f64, Vec<String>)>());
    for len in [0, 64] {
        assert!(rows.iter().any(|row| row.0.len() == len));
        assert!(rows.iter().any(|row| row.1.chars().count() == len));
        assert!(rows.iter().any(|row| row.5.len() == len));
    }
    assert!([i32::MIN, -1, 0, i32::MAX].iter().all(|&edge| rows.iter().any(|row| row.2 == edge)));
    assert!(rows.iter().any(|row| !row.1.is_ascii()) && rows.iter().any(|row| row.3.is_nan()));
    assert!(rows.iter().any(|row| row.4 == f64::NEG_INFINITY));
}

#[test]
fn size_bounds_collections_and_trees() {
    assert_eq!(drawn(strategy::<Vec<bool>>().with_size(300)).iter().map(Vec::len).max(), Some(300));
    let largest = |size| {
        drawn(strategy::<Expr>().with_size(size)).iter().map(|e| e.count(|_| true)).max().unwrap()
    };
    assert!(largest(0) == 1 && (20..=130).contains(&largest(64)));
    let shallow = Codec::<Expr>::new().unwrap().with_depth_limit(3);
    assert!(drawn(shallow.strategy()).iter().all(|expr| shallow.encode(expr).is_ok()));
    assert!(drawn(strategy::<Value>()).iter().all(|value| to_bytes(value).is_ok()));
}

#[test]
fn refused_parts_are_repaired() {
    assert!(
        drawn(strategy::<Vec<(uuid::Uuid, url::Url)>>().with_size(4))
            .iter()
            .any(|ids| ids.len() > 1)
    );
    assert!(
        strategy::<Sku>().new_tree(&mut runner(0)).unwrap_err().message().contains("with_sample")
    );
    let codec = Codec::<(u8, Sku)>::new().unwrap().with_sample(&Sku("SKU-1".into())).unwrap();
    shrinks_to(codec.strategy(), |(n, _)| *n > 5, (6, Sku("SKU-".into())));
}
