//! JSON as the numberings need it: integers of any size, and nesting of any depth.

use std::io;

use godel_format::numbering::numerals::positional_digits;
use godel_format::numbering::{Budget, Numbering, Result, Term};
use godel_format::{BigInt, BigUint};

use crate::syntax::{Writer, is_digits};

/// A JSON value. As a term it is dropped and compared without recursion.
pub type Json = Term<Container, Scalar>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Container {
    Array,
    /// The keys, one for each child.
    Object(Vec<String>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Scalar {
    Integer(BigInt),
    Text(String),
}

pub fn integer(integer: impl Into<BigInt>) -> Json {
    Term::Var(Scalar::Integer(integer.into()))
}

pub fn text(text: impl Into<String>) -> Json {
    Term::Var(Scalar::Text(text.into()))
}

pub fn array(members: impl IntoIterator<Item = Json>) -> Json {
    Term::Fun(Container::Array, members.into_iter().collect())
}

pub fn object<'a>(fields: impl IntoIterator<Item = (&'a str, Json)>) -> Json {
    let (keys, values) = fields.into_iter().map(|(key, value)| (key.to_owned(), value)).unzip();
    Term::Fun(Container::Object(keys), values)
}

/// The values of an object that has just these keys, in any order.
pub fn fields<'a, const N: usize>(json: &'a Json, wanted: [&str; N]) -> Option<[&'a Json; N]> {
    let Term::Fun(Container::Object(keys), values) = json else { return None };
    let value = |wanted: &&str| keys.iter().position(|key| key == wanted).map(|at| &values[at]);
    let found: Vec<&Json> = wanted.iter().map_while(value).collect();
    found.try_into().ok().filter(|_| keys.len() == N)
}

/// The integer that `text` spells in decimal, if it spells one.
pub fn decimal(text: &str, budget: &Budget) -> Result<Option<BigInt>> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    if !is_digits(digits) {
        return Ok(None);
    }
    let magnitude = match digits.parse::<u64>() {
        Ok(small) => BigUint::from(small),
        // Unlike `str::parse`, this is not quadratic.
        Err(_) => {
            let digits = digits.trim_start_matches('0');
            budget.check_bits(3 * (digits.len() as u64 - 1), "the decimal number")?;
            let digits = digits.bytes().rev().map(|byte| u64::from(byte - b'0')).collect();
            positional_digits(10)?.rank_within(&digits, budget)?
        }
    };
    let magnitude = BigInt::from(magnitude);
    Ok(Some(if digits.len() < text.len() { -magnitude } else { magnitude }))
}

/// Compact JSON. Integers that a double cannot be trusted with are written as strings.
pub fn write(json: &Json) -> String {
    let mut text = Vec::new();
    write_to(Writer::new(&mut text, false), json).expect("a Vec takes any bytes");
    String::from_utf8(text).expect("the writer writes text")
}

fn write_to(mut out: Writer<&mut Vec<u8>>, root: &Json) -> io::Result<()> {
    let largest_exact = BigUint::from(1u64 << 53);
    // The keys and the values that each open array or object has left.
    let mut open = vec![([].iter(), std::slice::from_ref(root).iter())];
    while let Some((keys, values)) = open.last_mut() {
        keys.next().map(|key: &String| out.string(key)).transpose()?;
        match values.next() {
            Some(Term::Var(Scalar::Integer(n))) if *n.magnitude() <= largest_exact => {
                out.word(n)?
            }
            Some(Term::Var(Scalar::Integer(n))) => out.string(&n.to_string())?,
            Some(Term::Var(Scalar::Text(text))) => out.string(text)?,
            Some(Term::Fun(Container::Array, members)) => {
                out.open_array()?;
                open.push(([].iter(), members.iter()));
            }
            Some(Term::Fun(Container::Object(keys), values)) => {
                out.open_object()?;
                open.push((keys.iter(), values.iter()));
            }
            None => {
                out.close()?;
                open.pop();
            }
        }
    }
    Ok(())
}
