//! The syntax tree of a program in a small language.

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use super::{magnitude, pick, records, repeat, sometimes, word};

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Function {
    name: String,
    public: bool,
    parameters: Vec<String>,
    body: Vec<Statement>,
}

#[derive(PartialEq, Serialize, Deserialize)]
enum Statement {
    Let { name: String, mutable: bool, value: Expression },
    Evaluate(Expression),
    If { condition: Expression, then: Vec<Statement>, otherwise: Option<Vec<Statement>> },
    While { condition: Expression, body: Vec<Statement> },
    Return(Option<Expression>),
}

#[derive(PartialEq, Serialize, Deserialize)]
enum Expression {
    Integer(i64),
    Text(String),
    Variable(String),
    Not(Box<Expression>),
    Binary(Operator, Box<Expression>, Box<Expression>),
    Field(Box<Expression>, String),
    Call { function: String, arguments: Vec<Expression> },
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Operator {
    Add,
    Equal,
    Subtract,
    Less,
    Multiply,
    And,
}

fn expression(rng: &mut Rng, depth: u32) -> Expression {
    use Operator::*;
    let child = |rng: &mut Rng| expression(rng, depth - 1);
    match rng.u8(..if depth == 0 { 8 } else { 17 }) {
        0..2 => Expression::Integer(magnitude(rng, 10).into()),
        2 => Expression::Text(format!("no such {}", word(rng))),
        3..8 => Expression::Variable(word(rng).into()),
        8 => Expression::Not(child(rng).into()),
        9..13 => {
            let operator = pick(rng, &[Add, Equal, Subtract, Less, Multiply, And]);
            Expression::Binary(operator, child(rng).into(), child(rng).into())
        }
        13..15 => Expression::Field(child(rng).into(), word(rng).into()),
        _ => Expression::Call { function: word(rng).into(), arguments: repeat(rng, 0..4, child) },
    }
}

fn block(rng: &mut Rng, depth: u32) -> Vec<Statement> {
    let inner = |rng: &mut Rng| block(rng, depth - 1);
    let term = |rng: &mut Rng| expression(rng, 5);
    repeat(rng, 1..6, |rng| match rng.u8(..if depth == 0 { 7 } else { 10 }) {
        0..3 => Statement::Let { name: word(rng).into(), mutable: rng.bool(), value: term(rng) },
        3..6 => Statement::Evaluate(term(rng)),
        6 => Statement::Return(sometimes(rng, 0.8, term)),
        7..9 => Statement::If {
            condition: term(rng),
            then: inner(rng),
            otherwise: sometimes(rng, 0.4, inner),
        },
        _ => Statement::While { condition: term(rng), body: inner(rng) },
    })
}

pub fn program(functions: usize) -> Vec<Function> {
    records(functions, |rng, _| Function {
        name: format!("{}_{}", word(rng), word(rng)),
        public: rng.bool(),
        parameters: repeat(rng, 0..4, |rng| word(rng).to_owned()),
        body: block(rng, 3),
    })
}
