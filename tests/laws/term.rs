//! Values as terms, and as the terms' numbers.

use std::collections::{BTreeMap, BTreeSet};

use godel_format::numbering::Numbering;
use godel_format::numbering::terms::separator_term;
use godel_serde::bitvec::prelude::{BitVec, Lsb0};
use godel_serde::term::{self, Options, Term, from_term, to_term};
use godel_serde::{BigUint, ErrorKind, Value};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use crate::rng::Rng;
use crate::self_describing::value;
use crate::zoo::Message;

fn fun(symbol: u32, arguments: impl IntoIterator<Item = Term>) -> Term {
    Term::Fun(symbol.into(), arguments.into_iter().collect())
}

fn var(index: u32) -> Term {
    Term::Var(index.into())
}

fn value_of(term: &Term) -> Value {
    let value = from_term(term).unwrap();
    assert!(to_term(&value).unwrap() == *term, "{value:?}");
    value
}

fn comes_back(value: &Value, options: Options) {
    let number = options.to_number(value).unwrap();
    assert_eq!(options.from_number::<Value>(&number).unwrap(), *value);
}

fn nested(levels: usize, leaf: Value) -> Value {
    (0..levels).fold(leaf, |inner, level| match level % 4 {
        0 => Value::Seq(vec![inner]),
        1 => Value::Some(inner.into()),
        2 => Value::Map([("k".into(), inner)].into()),
        _ => Value::Map([(inner, Value::Unit)].into()),
    })
}

#[test]
fn every_value_comes_back() {
    let (mut runner, values) = (TestRunner::deterministic(), value());
    for round in 0..400 {
        let value = values.new_tree(&mut runner).unwrap().current();
        assert_eq!(from_term::<Value>(&to_term(&value).unwrap()).unwrap(), value);
        comes_back(&value, Options::new().with_base([255, 3, 2, 256, u64::MAX - 1][round % 5]));
    }
}

#[test]
fn every_symbol_at_every_arity_is_one_value() {
    let mut seen = BTreeSet::new();
    // 257 and what follows spell lists of several keys, so both too few and too many occur.
    let symbols = (0..300).chain(65_780..65_800).chain([u32::MAX]);
    for (symbol, arity) in symbols.flat_map(|symbol| (0..6).map(move |arity| (symbol, arity))) {
        let value = value_of(&fun(symbol, (0..arity).map(var)));
        let parts = match &value {
            Value::Seq(items) => items.len(),
            Value::Map(entries) => entries.len(),
            Value::Some(_) => 1,
            Value::String(_) => 0,
            other => panic!("symbol {symbol} gives {other:?}"),
        };
        assert_eq!(parts, arity as usize);
        assert!(seen.insert(value));
    }
}

#[test]
fn variables_are_one_value_where_each_kind_runs_out() {
    let ends = [0, 0, 1, 32, 63, 64, 64, 128, 128u8].map(|bits| BigUint::from(1u8) << bits);
    for end in &ends {
        let turn = ends.iter().map(|other| other.min(end)).sum::<BigUint>() + end;
        let indices = (0..40u8).map(|step| &turn + step - turn.clone().min(20u8.into()));
        let values: BTreeSet<Value> = indices.map(|index| value_of(&Term::Var(index))).collect();
        assert_eq!(values.len(), 40);
    }
    let nan = f32::from_bits(u32::MAX);
    let greatest = [nan.into(), i64::MIN.into(), u64::MAX.into(), Value::U128(u128::MAX)];
    for value in greatest.into_iter().chain([Value::I128(i128::MIN), Value::Bytes(vec![9; 40])]) {
        comes_back(&value, Options::new());
    }
}

fn random_term(rng: &mut Rng, levels: usize) -> Term {
    let len = [0, 1, 1, 2, 9, 30][rng.below(6)];
    // In base 256 the digit 255 parts a list, and these bytes have many.
    let label = BigUint::from_bytes_le(&rng.sparse_bytes(len));
    match rng.below(3) {
        0 => Term::Var(label),
        _ => {
            Term::Fun(label, (0..rng.below(levels)).map(|_| random_term(rng, levels - 1)).collect())
        }
    }
}

#[test]
fn every_term_is_a_value() {
    let mut rng = Rng(1);
    (0..600).for_each(|_| drop(value_of(&random_term(&mut rng, 5))));
}

#[test]
fn every_number_and_bit_string_is_a_value() {
    let mut rng = Rng(2);
    let long = (0..300).map(|len| BigUint::from_bytes_le(&rng.sparse_bytes(len % 60)));
    for number in (0..600u32).map(BigUint::from).chain(long) {
        for options in [Options::new(), Options::new().with_base(3)] {
            let value: Value = options.from_number(&number).unwrap();
            assert_eq!(options.to_number(&value).unwrap(), number);
        }
    }
    for len in 0..200 {
        let bits: BitVec<u8, Lsb0> = (0..len).map(|_| rng.below(2) == 0).collect();
        assert_eq!(term::to_bits(&term::from_bits::<Value>(&bits).unwrap()).unwrap(), bits);
    }
}

#[test]
fn the_term_keeps_the_tree_and_its_number_is_the_published_one() {
    let value = (Some(()), [(); 0], BTreeMap::from([("a", false), ("b", false)]));
    let term = to_term(&value).unwrap();
    assert_eq!(term.children()[..2], [fun(1, [var(0)]), fun(0, [])]);
    assert_eq!(term.children()[2].children(), [var(2), var(2)]);
    assert_eq!(term::to_number(&value).unwrap(), separator_term(255).unwrap().rank(&term).unwrap());
    let in_base_3 = separator_term(3).unwrap().rank(&term).unwrap();
    assert_eq!(Options::new().with_base(3).to_number(&value).unwrap(), in_base_3);
}

#[test]
fn typed_values_come_back_or_are_refused_by_their_type() {
    let messages = vec![Message::Move { x: -1, y: 2 }, Message::Blob(1, vec![2], true)];
    let number = term::to_number(&messages).unwrap();
    assert_eq!(term::from_number::<Vec<Message>>(&number).unwrap(), messages);
    let error = term::from_number::<Vec<u8>>(&number).unwrap_err();
    assert_eq!((error.kind(), &*error.path()), (ErrorKind::Refused, "[0]"));
}

#[test]
fn elias_words_follow_one_another_and_a_cut_one_is_reported() {
    let values = [Value::Unit, "text".into(), nested(4, 7.into())];
    let bits: BitVec =
        values.iter().flat_map(|value| term::to_elias_bits(value).unwrap()).collect();
    let mut rest = &bits[..];
    for value in values {
        let (read, taken) = term::from_elias_bits::<Value>(rest).unwrap();
        assert_eq!(read, value);
        let error = term::from_elias_bits::<Value>(&rest[..taken - 1]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Incomplete);
        rest = &rest[taken..];
    }
    assert!(rest.is_empty());
}

#[test]
fn the_bijection_holds_at_the_depth_limit() {
    for leaf in [Value::Unit, 7.into(), "some text".into(), Value::Bytes(vec![0; 9])] {
        (126..=128).for_each(|levels| comes_back(&nested(levels, leaf.clone()), Options::new()));
    }
    assert_eq!(to_term(&nested(129, Value::Unit)).unwrap_err().kind(), ErrorKind::Limit);

    let chain = |levels, symbol| (0..levels).fold(fun(0, []), |inner, _| fun(symbol, [inner]));
    for (levels, symbol) in [(127, 0), (128, 0), (128, 1), (129, 2), (130, 700), (400, 0)] {
        value_of(&chain(levels, symbol));
    }
    assert_eq!(from_term::<Value>(&chain(100_000, 0)).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn what_is_too_large_is_refused() {
    // Its number would have some 10^11 bits.
    let deep = (0..100).fold(Value::Unit, |inner, _| Value::Seq(vec![inner]));
    assert_eq!(Options::new().with_base(3).to_number(&deep).unwrap_err().kind(), ErrorKind::Limit);

    let number = term::to_number(&deep).unwrap();
    let limited = |bits| Options::new().with_size_limit(bits);
    comes_back(&deep, limited(number.bits()));
    let tight = limited(number.bits() - 1);
    assert!(tight.to_number(&deep).unwrap_err().to_string().contains("with_size_limit"));
    assert_eq!(tight.from_number::<Value>(&number).unwrap_err().kind(), ErrorKind::Limit);

    let error = Options::new().with_base(0).to_number(&()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidOption);
}

#[test]
fn a_short_term_cannot_spell_endless_keys() {
    let long_key = Value::Map([(Value::Bytes(vec![7; 4000]), Value::Unit)].into());
    let Term::Fun(symbol, _) = &to_term(&long_key).unwrap() else { panic!("a map is no variable") };
    // With more arguments, the same symbol spells that key and the ones that follow it.
    let term = Term::Fun(symbol.clone(), vec![var(0); 50_000]);
    let error = Options::new().with_size_limit(1 << 20).from_term::<Value>(&term).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}
