//! `godel_serde::term` beside the wire format: time for a document, and size by depth.

use godel_serde::term::Options;
use godel_serde::{Value, any};

use crate::numberings::{best_time, random_below};

/// Prints the measurements as Markdown tables.
pub fn run() {
    let document = orders(100_000);
    println!("| Encoding | Levels | Bytes | Encode | Decode |\n|---|--:|--:|--:|--:|");
    let message = any::to_bytes(&document).unwrap();
    let encode = best_time(&message, || any::to_bytes(&document).unwrap());
    let decode = best_time(&document, || any::from_bytes(&message).unwrap());
    println!("| `any` | 4 | {} | {encode:.1?} | {decode:.1?} |", message.len());
    for (base, levels) in [(255, 4), (255, 16), (3, 4)] {
        let (options, value) = (Options::new().with_base(base), wrap(&document, levels - 4));
        let number = options.to_number(&value).unwrap();
        let encode = best_time(&number, || options.to_number(&value).unwrap());
        let decode = best_time(&value, || options.from_number(&number).unwrap());
        let bytes = number.bits().div_ceil(8);
        println!("| Term, base {base} | {levels} | {bytes} | {encode:.1?} | {decode:.1?} |");
    }

    println!("\n| Levels | `any` | Base 255 | Base 15 | Base 3 |\n|--:|--:|--:|--:|--:|");
    let text = Value::from("0123456789".repeat(10));
    for levels in [0, 1, 2, 4, 8, 16, 32, 64, 127] {
        let value = wrap(&text, levels);
        let sizes =
            [255, 15, 3].map(|base| match Options::new().with_base(base).to_number(&value) {
                Ok(number) => number.bits().div_ceil(8).to_string(),
                Err(_) => "refused".into(),
            });
        let wire = any::to_bytes(&value).unwrap().len();
        println!("| {levels} | {wire} | {} |", sizes.join(" | "));
    }
}

fn wrap(value: &Value, levels: usize) -> Value {
    (0..levels).fold(value.clone(), |inner, _| Value::Seq(vec![inner]))
}

/// Orders with their lines, four levels deep, whose message has at least `bytes` bytes.
fn orders(bytes: usize) -> Value {
    let (mut random, mut orders) = (random_below(1), Vec::new());
    while any::to_bytes(&orders).unwrap().len() < bytes {
        let lines = (0..=random(5)).map(|_| {
            let price = random(100_000) as f64 / 100.0;
            let (item, count) = (words(3, &mut random), random(20).into());
            record([("item", item), ("count", count), ("price", price.into())])
        });
        let lines = Value::Seq(lines.collect());
        orders.push(record([
            ("id", random(1 << 32).into()),
            ("customer", words(2, &mut random)),
            ("paid", (random(2) == 0).into()),
            ("lines", lines),
        ]));
    }
    Value::Seq(orders)
}

fn record<const N: usize>(fields: [(&str, Value); N]) -> Value {
    Value::Map(fields.into_iter().map(|(name, value)| (name.into(), value)).collect())
}

fn words(count: usize, random: &mut impl FnMut(u64) -> u64) -> Value {
    let word = |_| (0..3 + random(6)).map(|_| char::from(b'a' + random(26) as u8)).collect();
    (0..count).map(word).collect::<Vec<String>>().join(" ").into()
}
