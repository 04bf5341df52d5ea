//! Proportion, the depth limit and the budget.

use std::collections::{BTreeMap, BTreeSet};

use godel_serde::{
    Codec, ErrorKind, Value, any, from_bytes, from_bytes_strict, from_number, to_bytes, to_number,
};
use serde::{Deserialize, Serialize};

use crate::rng::Rng;
use crate::typed::Plain;
use crate::zoo::*;

fn nested_nodes(levels: usize) -> Node {
    let leaf = Node { children: Vec::new(), flags: 0xA5 };
    (1..levels).fold(leaf, |child, _| Node { children: vec![child], flags: 0xA5 })
}

fn peano(n: usize) -> Peano {
    (0..n).fold(Peano::Zero, |inner, _| Peano::Succ(inner.into()))
}

#[test]
fn nesting_adds_and_never_multiplies() {
    assert!(to_bytes(&nested_nodes(100)).unwrap().len() <= 200);
}

#[test]
fn a_value_past_the_depth_limit_is_an_error() {
    assert!(to_bytes(&nested_nodes(129)).is_ok());
    let error = to_bytes(&nested_nodes(130)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert!(error.path().starts_with("children[0].children[0]"));

    let deeper = Codec::<Node>::new().unwrap().with_depth_limit(200);
    assert_eq!(
        deeper.decode(&deeper.encode(&nested_nodes(200)).unwrap()).unwrap(),
        nested_nodes(200)
    );
}

#[test]
fn a_linked_list_has_surplus_past_the_depth_limit() {
    assert_eq!(to_number(&peano(128)).unwrap(), 128u8.into());
    assert_eq!(to_bytes(&peano(129)).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(from_number::<Peano>(&1000u32.into()).unwrap(), peano(128));
    assert_eq!(from_bytes_strict::<Peano>(&[200]).unwrap_err().kind(), ErrorKind::Surplus);
}

/// Its derived functions are large, and so are their stack frames.
macro_rules! wide {
    ($($variant:ident $field:ident)*) => {
        #[derive(Debug, PartialEq, Serialize, Deserialize)]
        enum Wide { Leaf, Row(Box<Row>), $($variant { a: u32, b: Vec<String>, c: Box<Wide> },)* }

        #[derive(Debug, PartialEq, Serialize, Deserialize)]
        struct Row { $($field: Option<u32>,)* next: Wide }

        fn row(next: Wide) -> Wide {
            Wide::Row(Box::new(Row { $($field: None,)* next }))
        }
    };
}

wide!(A a B b C c D d E e F f G g H h I i J j K k L l M m N n O o P p);

#[test]
fn the_deepest_values_fit_a_small_stack() {
    fn deepest<T: Plain>(leaf: T, wrap: impl Fn(T) -> T) {
        let (mut value, mut levels, mut bytes) = (leaf, 0, Vec::new());
        while let Ok(encoded) = to_bytes(&value) {
            (value, levels, bytes) = (wrap(value), levels + 1, encoded);
        }
        assert!(levels >= 42, "{levels}");
        assert_eq!(to_bytes(&from_bytes::<T>(&bytes).unwrap()).unwrap(), bytes);
    }
    let check = || {
        deepest(nested_nodes(1), |child| Node { children: vec![child], flags: 1 });
        deepest(Expr::Lit(1), |inner| Expr::Add(inner.into(), Expr::Lit(0).into()));
        let link =
            |next: Option<Link>| Link { next: next.map(Box::new), text: "x".into(), weight: 1 };
        deepest(link(None), |inner| link(Some(inner)));
        deepest(Term::Number(0), |inner| Term::Table([("k".into(), inner)].into()));
        deepest(Wide::Leaf, row);
        deepest(Wide::Leaf, |c| Wide::P { a: 1, b: Vec::new(), c: c.into() });
        deepest(Value::Unit, |inner| Value::Seq(vec![inner]));
        deepest(Value::Unit, |inner| Value::Map([("k".into(), inner)].into()));
        deepest(Value::Unit, |inner| Value::Map([(inner, Value::Unit)].into()));
        deepest(serde_json::Value::Null, |inner| serde_json::json!({ "k": inner }));
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_value_nests_as_deep_as_json_may() {
    let nested = |levels| (0..levels).fold(Value::from("leaf"), |inner, _| Value::Seq(vec![inner]));
    assert_eq!(
        any::from_bytes::<Value>(&any::to_bytes(&nested(128)).unwrap()).unwrap(),
        nested(128)
    );
    assert_eq!(any::to_bytes(&nested(129)).unwrap_err().kind(), ErrorKind::Limit);
}

/// The budget lets keys expand to 144 times a megabyte.
fn weigh_key(key: &str) -> usize {
    1 + key.len() / 10
}

/// `weigh` counts a value's parts and bytes, which is what its memory grows with.
fn a_megabyte_stays_in_proportion<T: Plain>(weigh: impl Fn(&T) -> usize) {
    const LEN: usize = 1 << 20;
    for bytes in [vec![0x00; LEN], vec![0x55; LEN], vec![0xFF; LEN], Rng(5).bytes(LEN)] {
        match from_bytes::<T>(&bytes) {
            Ok(value) => assert!(weigh(&value) <= 16 * LEN, "{}", weigh(&value)),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Limit),
        }
    }
}

#[test]
fn a_megabyte_as_nested_vectors() {
    let weigh = |rows: &Vec<Vec<u8>>| 1 + rows.iter().map(|row| 1 + row.len()).sum::<usize>();
    a_megabyte_stays_in_proportion(|value: &Vec<Vec<Vec<u8>>>| value.iter().map(weigh).sum());
}

#[test]
fn a_megabyte_as_a_recursive_enum() {
    fn weigh(statement: &Statement) -> usize {
        match statement {
            Statement::Block(block) => 1 + block.iter().map(weigh).sum::<usize>(),
            Statement::Eval(term) => weigh_term(term),
            Statement::Pass => 1,
        }
    }
    fn weigh_term(term: &Term) -> usize {
        match term {
            Term::Lambda(body) => 1 + weigh(body),
            Term::Table(table) => {
                1 + table.iter().map(|(k, v)| weigh_key(k) + weigh_term(v)).sum::<usize>()
            }
            Term::Number(_) => 1,
        }
    }
    a_megabyte_stays_in_proportion(|block: &Vec<Statement>| block.iter().map(weigh).sum());
}

#[test]
fn a_megabyte_as_units_and_sets_of_strings() {
    a_megabyte_stays_in_proportion(Vec::<()>::len);
    a_megabyte_stays_in_proportion(|(units, _): &(Vec<()>, String)| units.len());
    let weigh = |set: &BTreeSet<String>| set.iter().map(|key| weigh_key(key)).sum();
    a_megabyte_stays_in_proportion(weigh);
}

#[test]
fn a_megabyte_as_a_value() {
    fn weigh(value: &Value) -> usize {
        1 + match value {
            Value::Some(inner) => weigh(inner),
            Value::String(text) => text.len(),
            Value::Bytes(bytes) => bytes.len(),
            Value::Seq(items) => items.iter().map(weigh).sum(),
            Value::Map(entries) => entries.iter().map(|(k, v)| weigh(k) + weigh(v)).sum(),
            _ => 0,
        }
    }
    a_megabyte_stays_in_proportion(weigh);
    a_megabyte_stays_in_proportion(|items: &Vec<Value>| items.iter().map(weigh).sum());
}

#[test]
fn what_encodes_under_a_budget_decodes_under_it() {
    fn at_the_edge<T: Plain>(build: impl Fn(usize) -> T) {
        let generous = Codec::<T>::new().unwrap();
        let tight = generous.clone().with_budget(1000);
        let refused = (1..).find(|&size| tight.encode(&build(size)).is_err()).unwrap();
        assert_eq!(tight.encode(&build(refused)).unwrap_err().kind(), ErrorKind::Limit);
        let last = build(refused - 1);
        assert_eq!(tight.decode(&tight.encode(&last).unwrap()).unwrap(), last);
        let too_much = generous.encode(&build(2 * refused)).unwrap();
        assert_eq!(tight.decode(&too_much).unwrap_err().kind(), ErrorKind::Limit);
    }
    at_the_edge(|size| vec![(); size]);
    at_the_edge(|size| vec![BTreeSet::from(["k".repeat(200)]); size]);
    at_the_edge(|size| vec![BTreeMap::from([(vec![7u8; 30], true)]); size]);
    at_the_edge(|size| (0..size).map(|n| "k".repeat(700 + n)).collect::<BTreeSet<_>>());
}
