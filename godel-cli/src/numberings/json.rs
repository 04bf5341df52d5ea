//! JSON as the numberings need it: integers of any size, and nesting of any depth.

use std::cell::RefCell;
use std::convert::Infallible;

use godel_format::numbering::numerals::positional_digits;
use godel_format::numbering::{Budget, Numbering, Result, Term, refold};
use godel_format::{BigInt, BigUint};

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
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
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
    let largest_exact = BigUint::from(1u64 << 53);
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    let out = RefCell::new(String::new());
    let Ok(()) = refold::<_, _, _, _, Infallible>(
        (0, None, json),
        |(position, key, json): (usize, Option<&String>, &Json)| {
            let mut out = out.borrow_mut();
            out.extend((position > 0).then_some(','));
            out.extend(key.map(|key| quoted(key) + ":"));
            let (opening, ending, keys) = match json {
                Term::Var(Scalar::Integer(n)) if *n.magnitude() <= largest_exact => {
                    (n.to_string(), "", &[][..])
                }
                Term::Var(Scalar::Integer(n)) => (format!("\"{n}\""), "", &[][..]),
                Term::Var(Scalar::Text(text)) => (quoted(text), "", &[][..]),
                Term::Fun(Container::Array, _) => ("[".into(), "]", &[][..]),
                Term::Fun(Container::Object(keys), _) => ("{".into(), "}", &keys[..]),
            };
            out.push_str(&opening);
            let children = json.children().iter().enumerate();
            Ok((ending, children.map(move |(at, child)| (at, keys.get(at), child))))
        },
        |ending, _| {
            out.borrow_mut().push_str(ending);
            Ok(())
        },
    );
    out.into_inner()
}
