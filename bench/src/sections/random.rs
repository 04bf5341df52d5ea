//! Values from noise, against `#[derive(Arbitrary)]`.

use std::time::Duration;

use arbitrary::{Arbitrary, Unstructured};
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::formats::Data;
use crate::options::Options;
use crate::report::{table, verdict};
use crate::timing::{fastest, time_each};
use crate::workloads::rng;

const INPUTS: usize = 500;

#[derive(Arbitrary, PartialEq, Serialize, Deserialize)]
struct Header {
    id: u64,
    port: u16,
    offset: i32,
    urgent: bool,
    window: Option<u32>,
    address: [u8; 4],
}

#[derive(Arbitrary, PartialEq, Serialize, Deserialize)]
struct Account {
    id: u32,
    name: String,
    email: Option<String>,
    scores: Vec<u16>,
    active: bool,
}

#[derive(Arbitrary, PartialEq, Serialize, Deserialize)]
enum Expression {
    Number(i32),
    Variable(u8),
    Negate(Box<Expression>),
    Add(Box<Expression>, Box<Expression>),
    Divide(Box<Expression>, Box<Expression>),
}

fn by_godel<T: Data>(noise: &[u8]) -> Option<T> {
    godel_serde::sample(noise).ok()
}

/// As `fuzz_target!` does it.
fn by_arbitrary<T: for<'a> Arbitrary<'a>>(noise: &[u8]) -> Option<T> {
    T::arbitrary_take_rest(Unstructured::new(noise)).ok()
}

fn print_rows<T: Data + for<'a> Arbitrary<'a>>(name: &str, span: Duration) -> Result<()> {
    let makers = [by_godel::<T>, by_arbitrary::<T>];
    for length in [64, 1024] {
        let mut noise = vec![0; INPUTS * length];
        rng().fill(&mut noise);
        let inputs: Vec<&[u8]> = noise.chunks(length).collect();
        let seconds = fastest(2, span / 2, |index| time_each(&inputs, |it| makers[index](it)));
        print!("| {name} | {length} |");
        let mut byte_rates = Vec::new();
        for (make, seconds) in makers.iter().zip(seconds) {
            let (mut values, mut bytes) = (0, 0);
            for value in inputs.iter().filter_map(|noise| make(noise)) {
                values += 1;
                bytes += postcard::to_allocvec(&value)?.len();
            }
            let [value_rate, byte_rate] = [values, bytes].map(|sum| sum as f64 / seconds / 1e6);
            print!(" {value_rate:.2} | {byte_rate:.0} | {} |", INPUTS - values);
            byte_rates.push(byte_rate);
        }
        let ratio = byte_rates[0] / byte_rates[1];
        println!(" {ratio:.3} (≥ 0.5) {} |", verdict(ratio >= 0.5));
    }
    Ok(())
}

pub fn run(&Options { span, .. }: &Options) -> Result<()> {
    println!("\n## Random values\n");
    println!(
        "A value's bytes are its length in postcard. Of the {INPUTS} inputs, one that is refused"
    );
    println!("takes time and gives nothing.");
    table(
        1,
        "Type | Bytes of noise | godel M values/s | MB/s | Refused | \
                   Arbitrary M values/s | MB/s | Refused | Ratio of MB/s",
    );
    print_rows::<Header>("Struct of integers", span)?;
    print_rows::<Account>("Struct with strings", span)?;
    print_rows::<Vec<Account>>("`Vec` of those", span)?;
    print_rows::<Expression>("Expression tree", span)
}
