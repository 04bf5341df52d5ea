//! What a type costs the first time: tracing its shape, and the checks of a first encode.

use std::time::Duration;

use godel_serde::Codec;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::options::Options;
use crate::report::{table, time};
use crate::timing::{fastest, time_each};

#[derive(Serialize, Deserialize)]
struct Small {
    id: u32,
    name: String,
    score: Option<f32>,
    active: bool,
}

/// A recursive enum with five variants, one of each kind, for each row of names.
macro_rules! wide_enum {
    ($name:ident: $($unit:ident $leaf:ident $unary:ident $binary:ident $call:ident),*) => {
        #[derive(Serialize, Deserialize)]
        enum $name {$(
            $unit,
            $leaf(i64),
            $unary(Box<$name>),
            $binary(Box<$name>, Box<$name>),
            $call { name: String, arguments: Vec<$name> },
        )*}
    };
}

/// An enum for each name but the last two, holding the two that follow it. The list ends with its
/// first two names again, which closes the ring.
macro_rules! syntax_tree {
    ($name:ident $next:ident $after:ident $($rest:ident)*) => {
        #[derive(Serialize, Deserialize)]
        enum $name {
            Token(String),
            Wrap(Box<$next>),
            Node { line: u32, head: Option<Box<$name>>, children: Vec<$after> },
        }
        syntax_tree!($next $after $($rest)*);
    };
    ($first:ident $second:ident) => {};
}

wide_enum! {
    Enum50:
    A0 B0 C0 D0 E0, A1 B1 C1 D1 E1, A2 B2 C2 D2 E2, A3 B3 C3 D3 E3,
    A4 B4 C4 D4 E4, A5 B5 C5 D5 E5, A6 B6 C6 D6 E6, A7 B7 C7 D7 E7,
    A8 B8 C8 D8 E8, A9 B9 C9 D9 E9
}

wide_enum! {
    Enum200:
    A0 B0 C0 D0 E0, A1 B1 C1 D1 E1, A2 B2 C2 D2 E2, A3 B3 C3 D3 E3,
    A4 B4 C4 D4 E4, A5 B5 C5 D5 E5, A6 B6 C6 D6 E6, A7 B7 C7 D7 E7,
    A8 B8 C8 D8 E8, A9 B9 C9 D9 E9, A10 B10 C10 D10 E10, A11 B11 C11 D11 E11,
    A12 B12 C12 D12 E12, A13 B13 C13 D13 E13, A14 B14 C14 D14 E14, A15 B15 C15 D15 E15,
    A16 B16 C16 D16 E16, A17 B17 C17 D17 E17, A18 B18 C18 D18 E18, A19 B19 C19 D19 E19,
    A20 B20 C20 D20 E20, A21 B21 C21 D21 E21, A22 B22 C22 D22 E22, A23 B23 C23 D23 E23,
    A24 B24 C24 D24 E24, A25 B25 C25 D25 E25, A26 B26 C26 D26 E26, A27 B27 C27 D27 E27,
    A28 B28 C28 D28 E28, A29 B29 C29 D29 E29, A30 B30 C30 D30 E30, A31 B31 C31 D31 E31,
    A32 B32 C32 D32 E32, A33 B33 C33 D33 E33, A34 B34 C34 D34 E34, A35 B35 C35 D35 E35,
    A36 B36 C36 D36 E36, A37 B37 C37 D37 E37, A38 B38 C38 D38 E38, A39 B39 C39 D39 E39
}

syntax_tree! {
    S0 S1 S2 S3 S4 S5 S6 S7 S8 S9 S0 S1
}

syntax_tree! {
    T0 T1 T2 T3 T4 T5 T6 T7 T8 T9 T10 T11 T12 T13 T14 T15 T16 T17 T18 T19 T20 T21 T22 T23 T24
    T25 T26 T27 T28 T29 T30 T31 T32 T33 T34 T35 T36 T37 T38 T39 T40 T41 T42 T43 T44 T45 T46 T47
    T48 T49 T0 T1
}

/// The first encode is timed on a new codec each round, so that it can be repeated.
fn print_row<T: Serialize + DeserializeOwned>(
    name: &str,
    parts: u32,
    value: T,
    span: Duration,
) -> Result<()> {
    let used = Codec::<T>::new()?;
    used.encode(&value)?;
    let seconds = fastest(3, span / 4, |trial| match trial {
        0 => time_each(&[()], |()| Codec::<T>::new()),
        1 => time_each(&[Codec::<T>::new().expect("it traced before")], |new| new.encode(&value)),
        _ => time_each(&[&used], |used| used.encode(&value)),
    });
    let each = (seconds[0] + seconds[1]) / f64::from(parts);
    let cells = [seconds[0], seconds[1], seconds[2], each].map(time);
    println!("| {name} | {} |", cells.join(" | "));
    Ok(())
}

pub fn run(&Options { span, .. }: &Options) -> Result<()> {
    println!("\n## First use\n");
    println!(
        "The last column is `Codec::new` plus the first encode, for each field, variant or type."
    );
    table(1, "Type | `Codec::new` | First encode | Later encode | Each");
    let small = Small { id: 7, name: "seven".into(), score: Some(0.5), active: true };
    print_row("Struct of 4 fields", 4, small, span)?;
    print_row("Recursive enum of 50 variants", 50, Enum50::C9(Enum50::B0(1).into()), span)?;
    print_row("Recursive enum of 200 variants", 200, Enum200::C39(Enum200::B0(1).into()), span)?;
    print_row("10 mutually recursive types", 10, S0::Wrap(S1::Token("x".into()).into()), span)?;
    print_row("50 mutually recursive types", 50, T0::Wrap(T1::Token("x".into()).into()), span)
}
