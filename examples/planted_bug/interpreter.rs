//! A small interpreter, and an optimiser with a planted bug.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Expr {
    Number(i8),
    Input,
    Add(Box<Expr>, Box<Expr>),
    Multiply(Box<Expr>, Box<Expr>),
    Divide(Box<Expr>, Box<Expr>),
}

use Expr::{Add, Divide, Input, Multiply, Number};

/// `None` after a division by zero.
fn evaluate(expr: &Expr, input: i8) -> Option<i8> {
    match expr {
        Number(number) => Some(*number),
        Input => Some(input),
        Add(a, b) => Some(evaluate(a, input)?.wrapping_add(evaluate(b, input)?)),
        Multiply(a, b) => Some(evaluate(a, input)?.wrapping_mul(evaluate(b, input)?)),
        Divide(a, b) => evaluate(a, input)?.checked_div(evaluate(b, input)?),
    }
}

fn optimise(expr: &Expr) -> Expr {
    let inner = |expr| Box::new(optimise(expr));
    match expr {
        Add(a, b) if **b == Number(0) => optimise(a),
        Multiply(a, b) if **b == Number(1) => optimise(a),
        // The bug: x / x is not 1 where x is 0.
        Divide(a, b) if a == b => Number(1),
        Add(a, b) => Add(inner(a), inner(b)),
        Multiply(a, b) => Multiply(inner(a), inner(b)),
        Divide(a, b) => Divide(inner(a), inner(b)),
        Number(_) | Input => expr.clone(),
    }
}

/// The property that the bug breaks.
pub fn optimising_keeps_the_result(expr: &Expr, input: i8) -> bool {
    evaluate(&optimise(expr), input) == evaluate(expr, input)
}
