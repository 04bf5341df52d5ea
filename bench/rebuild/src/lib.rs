//! A program that round-trips sqlparser's syntax tree, in any format. See `run`.

use std::hint::black_box;
use std::time::{Duration, Instant};

use sqlparser::ast::Statement;
use sqlparser::dialect::GenericDialect;
use sqlparser::parser::Parser;

/// What is encoded.
pub type Script = Vec<Statement>;

fn least_time<R>(call: impl Fn() -> R) -> Duration {
    let (start, mut least) = (Instant::now(), Duration::MAX);
    while start.elapsed() < Duration::from_millis(200) {
        let round = Instant::now();
        let _result = black_box(call());
        least = least.min(round.elapsed());
    }
    least
}

/// Prints the bytes of a script, and the seconds for a first round trip, to encode and to decode.
pub fn measure(encode: fn(&Script) -> Vec<u8>, decode: fn(&[u8]) -> Script) {
    let parse = |sql: &str| Parser::parse_sql(&GenericDialect, sql).expect("the script is SQL");
    let (first, start) = (parse("SELECT 1"), Instant::now());
    assert_eq!(decode(&encode(&first)), first);
    let first_use = start.elapsed();

    let script = parse(&include_str!("script.sql").repeat(40));
    let bytes = encode(&script);
    assert_eq!(decode(&bytes), script);
    let times = [first_use, least_time(|| encode(&script)), least_time(|| decode(&bytes))];
    println!("{} {}", bytes.len(), times.map(|time| time.as_secs_f64().to_string()).join(" "));
}
