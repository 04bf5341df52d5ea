//! The JSON form of each type of value.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::fmt::Display;

use godel_format::numbering::dna::Direction;
use godel_format::numbering::logic::{Decision, Diagram};
use godel_format::numbering::numerals::Power;
use godel_format::numbering::{Budget, Error, ErrorKind, Result, Term, Tree, refold};
use godel_format::{BigInt, BigUint};

use super::json::{self, Container, Json, Scalar};

pub trait Form: Sized {
    fn write(&self) -> Json;
    fn read(json: &Json, budget: &Budget) -> Result<Self>;
}

fn expected(what: impl Display, found: &Json) -> Error {
    let found = match found {
        Term::Var(Scalar::Integer(n)) if n.bits() <= 128 => n.to_string(),
        Term::Var(Scalar::Integer(n)) => format!("an integer of {} bits", n.bits()),
        Term::Var(Scalar::Text(text)) if text.len() <= 40 => format!("{text:?}"),
        Term::Var(Scalar::Text(_)) => "a long string".into(),
        Term::Fun(Container::Array, members) => format!("an array of {}", members.len()),
        Term::Fun(Container::Object(_), _) => "another object".into(),
    };
    Error::new(ErrorKind::NotInDomain, format_args!("expected {what}, found {found}"))
}

fn at(place: &str, position: usize) -> impl FnOnce(Error) -> Error {
    move |error| Error::new(error.kind(), format_args!("{place} {position}: {error}"))
}

fn members(json: &Json) -> Result<&[Json]> {
    match json {
        Term::Fun(Container::Array, members) => Ok(members),
        _ => Err(expected("an array", json)),
    }
}

fn exactly<'a, const N: usize>(json: &'a Json, what: &str) -> Result<&'a [Json; N]> {
    members(json).ok().and_then(|all| all.try_into().ok()).ok_or_else(|| expected(what, json))
}

fn read_integer<T>(
    json: &Json,
    what: &str,
    narrow: impl FnOnce(BigInt) -> Option<T>,
    budget: &Budget,
) -> Result<T> {
    let integer = match json {
        Term::Var(Scalar::Integer(integer)) => Some(integer.clone()),
        Term::Var(Scalar::Text(text)) => json::decimal(text, budget)?,
        Term::Fun(..) => None,
    };
    integer.and_then(narrow).ok_or_else(|| expected(what, json))
}

macro_rules! integer_forms {
    ($($type:ty: $what:literal, $narrow:expr;)*) => {$(
        impl Form for $type {
            fn write(&self) -> Json {
                json::integer(self.to_owned())
            }

            fn read(json: &Json, budget: &Budget) -> Result<Self> {
                read_integer(json, $what, $narrow, budget)
            }
        }
    )*};
}

integer_forms! {
    BigInt: "an integer", Some;
    BigUint: "a natural number", |n| n.try_into().ok();
    u64: "a natural number below 2^64", |n| n.try_into().ok();
    usize: "a natural number that is not too large for a position", |n| n.try_into().ok();
    bool: "0 or 1", |n| u8::try_from(n).ok().filter(|&bit| bit < 2).map(|bit| bit == 1);
}

impl Form for String {
    fn write(&self) -> Json {
        json::text(self)
    }

    fn read(json: &Json, _: &Budget) -> Result<Self> {
        match json {
            Term::Var(Scalar::Text(text)) => Ok(text.clone()),
            _ => Err(expected("a string", json)),
        }
    }
}

impl Form for Direction {
    fn write(&self) -> Json {
        json::text(if *self == Self::ThreeToFive { "3to5" } else { "5to3" })
    }

    fn read(json: &Json, _: &Budget) -> Result<Self> {
        let found = [Self::ThreeToFive, Self::FiveToThree].into_iter().find(|d| d.write() == *json);
        found.ok_or_else(|| expected(r#""3to5" or "5to3""#, json))
    }
}

impl<A: Form, B: Form> Form for (A, B) {
    fn write(&self) -> Json {
        json::array([self.0.write(), self.1.write()])
    }

    fn read(json: &Json, budget: &Budget) -> Result<Self> {
        let [a, b] = exactly(json, "an array of 2")?;
        let a = A::read(a, budget).map_err(at("member", 0))?;
        Ok((a, B::read(b, budget).map_err(at("member", 1))?))
    }
}

impl<T: Form> Form for Vec<T> {
    fn write(&self) -> Json {
        json::array(self.iter().map(T::write))
    }

    fn read(json: &Json, budget: &Budget) -> Result<Self> {
        let read = |(position, member)| T::read(member, budget).map_err(at("member", position));
        members(json)?.iter().enumerate().map(read).collect()
    }
}

impl<T: Form + Ord> Form for BTreeSet<T> {
    fn write(&self) -> Json {
        json::array(self.iter().map(T::write))
    }

    fn read(json: &Json, budget: &Budget) -> Result<Self> {
        let members = Vec::<T>::read(json, budget)?;
        let Some(before) = members.windows(2).position(|pair| pair[0] >= pair[1]) else {
            return Ok(members.into_iter().collect());
        };
        let rule = "it is not above the one before; list a set in rising order, without repeats";
        Err(at("member", before + 1)(Error::new(ErrorKind::NotInDomain, rule)))
    }
}

/// Writes a tree from its leaves up.
fn write_tree<T>(root: &T, children: fn(&T) -> &[T], node: impl Fn(&T, Vec<Json>) -> Json) -> Json {
    let open = |tree| Ok::<_, Infallible>((tree, children(tree)));
    let Ok(json) = refold(root, open, |tree, written| Ok(node(tree, written)));
    json
}

/// Reads a tree. `open` parts a node's own label from its children.
fn read_tree<Label, T>(
    root: &Json,
    open: impl Fn(&Json) -> Result<(Label, &[Json])>,
    close: impl Fn(Label, Vec<T>) -> T,
) -> Result<T> {
    let mut opened = 0;
    let open = |json| {
        opened += 1;
        open(json).map_err(at("preorder node", opened - 1))
    };
    refold(root, open, |label, children| Ok(close(label, children)))
}

impl Form for Tree {
    fn write(&self) -> Json {
        write_tree(self, Self::children, |tree, children| match tree {
            Self::Atom(atom) => atom.write(),
            Self::Node(_) => json::array(children),
        })
    }

    fn read(json: &Json, budget: &Budget) -> Result<Self> {
        read_tree(
            json,
            |json| match json {
                Term::Var(_) => Ok((Some(BigUint::read(json, budget)?), &[])),
                Term::Fun(..) => Ok((None, members(json)?)),
            },
            |atom, children| atom.map_or(Self::Node(children), Self::Atom),
        )
    }
}

impl Form for Power {
    fn write(&self) -> Json {
        write_tree(
            self,
            |power| &power.exponent,
            |power, exponent| json::array([power.digit.write(), json::array(exponent)]),
        )
    }

    fn read(json: &Json, budget: &Budget) -> Result<Self> {
        read_tree(
            json,
            |json| {
                let [digit, exponent] = exactly(json, "[digit, exponent]")?;
                Ok((u64::read(digit, budget)?, members(exponent)?))
            },
            |digit, exponent| Self { digit, exponent },
        )
    }
}

impl Form for Decision {
    fn write(&self) -> Json {
        write_tree(self, Self::children, |tree, branches| match tree {
            Self::Leaf(result) => result.write(),
            Self::Test(variable, _) => json::array([variable.write()].into_iter().chain(branches)),
        })
    }

    fn read(json: &Json, budget: &Budget) -> Result<Self> {
        read_tree(
            json,
            |json| match json {
                Term::Var(_) => Ok(((BigUint::read(json, budget)?, 0), &[])),
                Term::Fun(..) => {
                    let test: &[_; 3] = exactly(json, "a leaf or [variable, if true, if false]")?;
                    Ok(((BigUint::ZERO, usize::read(&test[0], budget)?), &test[1..]))
                }
            },
            |(result, variable), branches| match branches.try_into() {
                Ok(branches) => Self::Test(variable, branches),
                Err(_) => Self::Leaf(result),
            },
        )
    }
}

impl Form for Diagram {
    fn write(&self) -> Json {
        json::object([("variables", self.variables.write()), ("tree", self.tree.write())])
    }

    fn read(json: &Json, budget: &Budget) -> Result<Self> {
        let [variables, tree] = json::fields(json, ["variables", "tree"])
            .ok_or_else(|| expected(r#"{"variables": count, "tree": tree}"#, json))?;
        Ok(Self { variables: Form::read(variables, budget)?, tree: Form::read(tree, budget)? })
    }
}

/// What a term's variables are, which tells an open signature from a fixed one.
pub trait Variable: Form {
    /// Whether a symbol without arguments is written `{"const": name}`.
    const HAS_CONSTANTS: bool;
    const SHAPES: &str;
}

impl Variable for BigUint {
    const HAS_CONSTANTS: bool = false;
    const SHAPES: &str = r#"{"var": index} or {"fun": symbol, "args": [terms]}"#;
}

impl Variable for String {
    const HAS_CONSTANTS: bool = true;
    const SHAPES: &str = r#"{"var": name}, {"const": name} or {"fun": name, "args": [term, ...]}"#;
}

impl<S: Form, V: Variable> Form for Term<S, V> {
    fn write(&self) -> Json {
        write_tree(self, Self::children, |term, arguments| match term {
            Self::Var(variable) => json::object([("var", variable.write())]),
            Self::Fun(symbol, _) if V::HAS_CONSTANTS && arguments.is_empty() => {
                json::object([("const", symbol.write())])
            }
            Self::Fun(symbol, _) => {
                json::object([("fun", symbol.write()), ("args", json::array(arguments))])
            }
        })
    }

    fn read(json: &Json, budget: &Budget) -> Result<Self> {
        read_tree(
            json,
            |json| {
                if let Some([variable]) = json::fields(json, ["var"]) {
                    return Ok((Err(V::read(variable, budget)?), &[]));
                }
                let application = match json::fields(json, ["fun", "args"]) {
                    Some([symbol, arguments]) => Some((symbol, members(arguments)?))
                        .filter(|(_, arguments)| !(V::HAS_CONSTANTS && arguments.is_empty())),
                    None => json::fields(json, ["const"])
                        .filter(|_| V::HAS_CONSTANTS)
                        .map(|[symbol]| (symbol, &[][..])),
                };
                let (symbol, arguments) = application.ok_or_else(|| expected(V::SHAPES, json))?;
                Ok((Ok(S::read(symbol, budget)?), arguments))
            },
            |head, arguments| head.map_or_else(Self::Var, |symbol| Self::Fun(symbol, arguments)),
        )
    }
}
