//! Finds the first formula in two variables with a given truth table, by trying each in turn.
//!
//! The table is four digits, for `A, B` = 00, 01, 10 and 11; the default is exclusive or, `0110`.

use std::error::Error;

use serde::{Deserialize, Serialize};

#[derive(Debug, Serialize, Deserialize)]
enum Formula {
    A,
    B,
    Not(Box<Formula>),
    And(Box<Formula>, Box<Formula>),
    Or(Box<Formula>, Box<Formula>),
}

impl Formula {
    /// The first row is the highest bit.
    fn table(&self) -> u8 {
        match self {
            Self::A => 0b0011,
            Self::B => 0b0101,
            Self::Not(a) => a.table() ^ 0b1111,
            Self::And(a, b) => a.table() & b.table(),
            Self::Or(a, b) => a.table() | b.table(),
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let digits = std::env::args().nth(1).unwrap_or_else(|| "0110".into());
    let table = u8::from_str_radix(&digits, 2).ok().filter(|_| digits.len() == 4);
    let table = table.ok_or("give the table as four binary digits, such as 0110")?;
    let formula = godel_serde::enumerate::<Formula>()?.find(|formula| formula.table() == table);
    let formula = formula.ok_or("no formula has that table")?;
    println!("number {} is {formula:?}", godel_serde::to_number(&formula)?);
    Ok(())
}
