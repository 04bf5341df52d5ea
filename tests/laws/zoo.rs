//! Plain types that cover every shape.

use std::collections::{BTreeMap, BTreeSet};

use proptest::collection::{btree_map, btree_set, vec};
use proptest::prelude::*;
use serde::{Deserialize, Serialize};

macro_rules! plain {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        $item
    )*};
}

plain! {
    pub enum Never {}

    pub enum Suit { Clubs, Diamonds, Hearts }

    pub struct Unit;

    pub struct Record { pub id: u8, pub name: String, pub note: Option<String>, pub port: u16, pub suit: Suit }

    pub enum Message { Ping(u16), Move { x: i32, y: i32 }, Void(Never), Say(String), Blob(u8, Vec<u8>, bool) }

    pub enum Command { Stop, Go, Run(Vec<i64>), Name { name: String } }

    /// Its first variant recurses.
    pub enum Expr { Add(Box<Expr>, Box<Expr>), Neg(Box<Expr>), Lit(u16), Var(String) }

    pub struct Node { pub children: Vec<Node>, pub flags: u8 }

    pub struct Link { pub next: Option<Box<Link>>, pub text: String, pub weight: u32 }

    pub struct Chain { pub text: String, pub next: Option<Box<Chain>>, pub weight: u32 }

    pub enum Peano { Succ(Box<Peano>), Zero }

    pub enum Statement { Block(Vec<Statement>), Eval(Term), Pass }

    pub enum Term { Lambda(Box<Statement>), Table(BTreeMap<String, Term>), Number(i8) }

    pub struct Vast { pub name: String, pub members: BTreeSet<u32> }
}

pub fn text() -> impl Strategy<Value = String> {
    let scalar =
        prop_oneof![4 => proptest::char::range('a', 'c'), 1 => Just('\0'), 2 => any::<char>()];
    prop_oneof![8 => vec(scalar, 0..6), 1 => vec(proptest::char::range(' ', '~'), 50..420)]
        .prop_map(String::from_iter)
}

pub fn suit() -> impl Strategy<Value = Suit> {
    prop_oneof![Just(Suit::Clubs), Just(Suit::Diamonds), Just(Suit::Hearts)]
}

pub fn record() -> impl Strategy<Value = Record> {
    (any::<u8>(), text(), proptest::option::of(text()), any::<u16>(), suit())
        .prop_map(|(id, name, note, port, suit)| Record { id, name, note, port, suit })
}

pub fn message() -> impl Strategy<Value = Message> {
    prop_oneof![
        any::<u16>().prop_map(Message::Ping),
        any::<(i32, i32)>().prop_map(|(x, y)| Message::Move { x, y }),
        text().prop_map(Message::Say),
        (any::<u8>(), vec(0..2u8, 0..5), any::<bool>())
            .prop_map(|(a, b, c)| Message::Blob(a, b, c)),
    ]
}

pub fn command() -> impl Strategy<Value = Command> {
    prop_oneof![
        Just(Command::Stop),
        Just(Command::Go),
        vec(-1..2i64, 0..6).prop_map(Command::Run),
        text().prop_map(|name| Command::Name { name }),
    ]
}

pub fn expr() -> impl Strategy<Value = Expr> {
    let leaf = prop_oneof![any::<u16>().prop_map(Expr::Lit), text().prop_map(Expr::Var)];
    leaf.prop_recursive(6, 30, 2, |inner| {
        let boxed = inner.prop_map(Box::new);
        prop_oneof![
            boxed.clone().prop_map(Expr::Neg),
            (boxed.clone(), boxed).prop_map(|(a, b)| Expr::Add(a, b))
        ]
    })
}

pub fn node() -> impl Strategy<Value = Node> {
    Just(Node { children: Vec::new(), flags: 0 }).prop_recursive(5, 30, 4, |inner| {
        (vec(inner, 0..4), 0..2u8).prop_map(|(children, flags)| Node { children, flags })
    })
}

pub fn chain() -> impl Strategy<Value = Option<Box<Chain>>> {
    let link = |next, (text, weight)| Some(Box::new(Chain { text, next, weight }));
    vec((text(), any::<u32>()), 0..8).prop_map(move |links| links.into_iter().fold(None, link))
}

pub fn statement() -> impl Strategy<Value = Statement> {
    let number = any::<i8>().prop_map(Term::Number);
    prop_oneof![Just(Statement::Pass), number.prop_map(Statement::Eval)].prop_recursive(
        5,
        30,
        3,
        |inner| {
            let lambda = inner.clone().prop_map(|body| Term::Lambda(body.into()));
            let table = btree_map(text(), lambda, 0..3).prop_map(Term::Table);
            prop_oneof![
                vec(inner, 0..3).prop_map(Statement::Block),
                table.prop_map(Statement::Eval)
            ]
        },
    )
}

pub fn vast() -> impl Strategy<Value = Vast> {
    (text(), btree_set(any::<u32>(), 0..9)).prop_map(|(name, members)| Vast { name, members })
}
