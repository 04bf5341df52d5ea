//! Recursive shapes and the depth limit.

use std::collections::{BTreeMap, BTreeSet};

use godel_serde::{ErrorKind, Value, to_bytes};
use serde::{Deserialize, Serialize};

use crate::any::some;
use crate::vector::{map, set, text};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Chain(Option<Box<Chain>>);

fn chain(links: usize) -> Chain {
    (0..links).fold(Chain(None), |next, _| Chain(Some(next.into())))
}

/// By height its choices are Name, Number, Pair, Not and Both.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Expr {
    Both(Box<Expr>, Box<Expr>),
    Not(Box<Expr>),
    Pair(bool, bool),
    Name(String),
    Number(u8),
}

fn name() -> Box<Expr> {
    Expr::Name(text("x")).into()
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Forest(Vec<Forest>);

fn forest(width: usize, levels: usize) -> Forest {
    (0..levels).fold(Forest(vec![]), |tree, _| Forest(vec![tree; width]))
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Trie(BTreeMap<u8, Trie>);

fn trie(path: &[u8]) -> Trie {
    path.iter().rfold(Trie(map([])), |below, &key| Trie(map([(key, below)])))
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Pure(BTreeSet<Pure>);

fn ordinal(n: usize) -> Pure {
    Pure(set((0..n).map(ordinal)))
}

fn somes(levels: usize) -> Value {
    (0..levels).fold(Value::Bool(true), |inner, _| some(inner))
}

vectors! {
    recursion {
        chain(0) => "0 - 01";
        chain(3) => "3 02 16";
        *name() => "1921 8006 0f7b";
        Expr::Number(5) => "20 13 1403";
        Expr::Pair(true, false) => "6 05 2a";
        Expr::Not(name()) => "7685 041d 41ef00";
        Expr::Both(Expr::Number(5).into(), name()) => "7868503 560f77 aeff800e";
        forest(2, 2) => "4104 070f 233f1f";
        trie(&[1, 2]) => "8707 0221 110f0001";
        trie(&[255, 255, 1]) => "262400 ffff02 f9d6be030f";
        ordinal(3) => "475145 083f06 40ff6e07";
    }

    the_default_limit {
        chain(127) => "127 7e ~34:19871b60";
        chain(128) => "128 7f ~34:a53ffd6d";
        forest(1, 127) => "~114:0941564b ~96:33c6b350 ~96:f7ef80e5";
        forest(1, 128) => "~115:3bf9b859 ~96:3bc6bfe8 ~96:e96bdd98";
        somes(127) => "~81:c770b0c3 ~68:765a666b ~130:cad4c53e";
        somes(128) => "~81:179a7b29 ~68:635f15bb ~130:bbef60bf";
    }

    no_levels at depth 0 {
        chain(0) => "0 - 00";
        *name() => "480 df00 031e";
        forest(0, 0) => "0 - 00";
        trie(&[]) => "0 - 00";
        // What is not recursive takes no level.
        vec![Some(vec![true])] => "42 29 a900";
    }

    two_levels at depth 2 {
        chain(1) => "1 00 04";
        chain(2) => "2 01 06";
        Expr::Not(Expr::Not(name()).into()) => "15373 0c3b 49ef00";
        Expr::Both(Expr::Not(name()).into(), name()) => "125956171 4aef8006 96df20f7";
        // The inner items are silent.
        forest(3, 1) => "7 06 45";
        forest(3, 2) => "3822 ed0d bdba";
        trie(&[1, 2]) => "8707 0221 110f40";
        trie(&[255, 255]) => "65792 ffff f9d67e";
        ordinal(2) => "9 08 20ff02";
    }
}

#[test]
fn one_level_more_has_no_message() {
    for refused in [to_bytes(&chain(129)), to_bytes(&forest(1, 129)), to_bytes(&somes(129))] {
        assert_eq!(refused.unwrap_err().kind(), ErrorKind::Limit);
    }
}
