//! Packed messages, models and blocks, which docs/packing-format.md defines.
//!
//! Long messages are pinned by their length and a hash. The data is made with integers alone, and
//! with divisions of floats, which all machines round alike.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use godel_serde::pack::{self, Model, Stream};
use godel_serde::{Value, file, from_bytes};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::schemas::unhex;

#[track_caller]
fn check<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T, pin: &str) {
    let pin = unhex(pin);
    assert_eq!(pack::to_bytes(&value).unwrap(), pin, "{value:?}");
    assert_eq!(pack::from_bytes::<T>(&pin).unwrap(), value);
}

fn digest(bytes: &[u8]) -> String {
    let add = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    format!("{} {:016x}", bytes.len(), bytes.iter().fold(0xCBF2_9CE4_8422_2325, add))
}

#[track_caller]
fn check_long<T: Serialize + DeserializeOwned + PartialEq>(value: T, pin: &str) {
    let bytes = pack::to_bytes(&value).unwrap();
    assert_eq!(digest(&bytes), pin);
    assert!(pack::from_bytes::<T>(&bytes).unwrap() == value);
}

/// A number below `limit` that looks random.
fn noise(seed: u64, limit: u64) -> u64 {
    let mixed = (seed + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 16) % limit
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Expr {
    Add(Box<Expr>, Box<Expr>),
    Literal(i8),
    Nil,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Record {
    time: u64,
    page: String,
    price: f64,
    flag: Option<bool>,
    hash: [u8; 8],
    levels: [i16; 5],
    counts: BTreeMap<i32, u8>,
    labels: BTreeMap<String, char>,
    expr: Expr,
}

fn expr(seed: u64, depth: u32) -> Expr {
    let part = |side| expr(2 * seed + side, depth - 1).into();
    match noise(seed, if depth == 0 { 2 } else { 3 }) {
        0 => Expr::Nil,
        1 => Expr::Literal(noise(seed, 7) as i8 - 3),
        _ => Expr::Add(part(1), part(2)),
    }
}

fn records(count: u64) -> Vec<Record> {
    const WORDS: [&str; 5] = ["home", "cart", "search", "помощь", "設定🙂"];
    let record = |n: u64| {
        let below = |field, limit| noise(16 * n + field, limit);
        let word = |field| WORDS[below(field, 5) as usize];
        Record {
            time: 1_750_000_000_000 + 60_000 * n + 500 * below(0, 4),
            page: format!("/{}/{}?page={}", word(1), word(2), below(3, 30)),
            price: below(4, 5000) as f64 / 100.0,
            flag: (below(5, 4) > 0).then(|| below(1, 5) == 0),
            hash: below(6, 1 << 48).to_le_bytes(),
            levels: [0, 1, 2, 3, 4].map(|k| 100 * k - below(7, 9) as i16),
            counts: [(below(8, 900) as i32 - 400, 1), (500, below(9, 3) as u8)].into(),
            labels: [("zone".into(), 'é'), (word(10).into(), 'x')].into(),
            expr: expr(n, 3),
        }
    };
    (0..count).map(record).collect()
}

#[test]
fn the_pages_examples() {
    check(true, "80");
    check(300u16, "82be");
    check(-2.5f64, "8c44ae");
    check("Hi".to_owned(), "4967");
    check(vec![7u32; 1000], "8b43753eb12c8b");
}

#[test]
fn short_messages() {
    check((), "");
    check(
        (u128::MAX, i128::MIN, i64::MIN, '🙂'),
        "
        ff3c78a0ee2199fffff9e65d3c7fc929ffff605826af0c33fffe07e67f502d53b5fffff12793
    ",
    );
    check(
        (0.1f32, f64::from(0.1f32), 0.1f64 + 0.2, f64::MAX, -0.0f32),
        "88159e068c23cfe2690ba39ff89f84cfff81a172ac18",
    );
    check((vec![0u8, 255, 7], String::new(), "né!".to_owned()), "17febb0a600e340d04");
    check(BTreeSet::from([(1u8, true), (2, false)]), "91d0");
    check(
        records(1),
        "
        d0d8688a05968b57d93ba05308f5701a33320c7ee58c6eb33ed5dbcd8277102ca300dc403af79607854aec95
        f80db547966d38a9c9bff0b7
    ",
    );
    let entries = [(Value::from(1), Value::None), ("k".into(), Value::from(u64::MAX))];
    check(Value::Map(entries.into()), "93491efba21146eac6fb8786ffff12");
}

#[test]
fn stray_input_and_escapes() {
    let text = |plain: &str| from_bytes::<String>(&unhex(plain)).unwrap();
    check(text("000000 3b"), "000000");
    check(text("ffff 0000 3bc1"), "ffff 0000");
    let spelling = pack::to_bytes(&"Hi".to_owned()).unwrap();
    let marked: String = from_bytes(&[&spelling[..], &[0x3B]].concat()).unwrap();
    assert_eq!(pack::to_bytes(&marked).unwrap(), [&[0xFF, 0xFF], &spelling[..]].concat());
}

#[test]
fn long_messages() {
    check_long(records(1000), "13523 a6e1a22292a0a11b");
    assert_eq!(digest(&pack::any::to_bytes(&records(300)).unwrap()), "4946 6b5a288ae24c93e8");
    let floats =
        (0..3000).map(|n| (noise(n, 1 << 40) as f64 / 7.0, n as f32 / 3.0, n as f64 / 10.0 + 64.0));
    check_long(floats.collect::<Vec<_>>(), "21240 93245d9d887f87bf");
    let bytes = (0..40_000).map(|n| if n < 20_000 { noise(n, 256) } else { n % 7 } as u8);
    check_long((bytes.collect::<Vec<_>>(), "ab€".repeat(5000)), "20194 1e1aa2b50b8f35c7");
}

/// Rows of numbers come again, and so do bytes that were copied. The trail fills, and is emptied.
#[test]
fn runs() {
    let row = |n| (0..50).map(move |at| noise(100 * noise(n, 30) + at, 40) as u16);
    check_long((0..3000).flat_map(row).collect::<Vec<_>>(), "8621 8c450e3c587f7f7f");
    check_long(
        (0..30_000).map(|n| noise(n % 6000, 256) as u8).collect::<Vec<_>>(),
        "6311 52dd76ec1137ee16",
    );
}

/// Decimals of every scale, dates with their carries, and text that comes again with small changes.
#[test]
fn far_decimals_dates_and_long_matches() {
    let decimal = |n| format!("{}e{}", noise(n, 9999), noise(n + 1, 640) as i32 - 330);
    let floats = (0..2000).map(decimal).map(|text| (text.parse().unwrap(), text.parse().unwrap()));
    check_long(floats.collect::<Vec<(f64, f32)>>(), "7166 e02427d6ff96c6e9");
    let date = |n: u64| format!("08:{:02}:{:02}", 7 * n / 60 % 60, 7 * n % 60);
    check_long((0..2000).map(date).collect::<Vec<_>>(), "448 c7f82c1cca3a6c3e");
    let letter = |n: u64, at| char::from(b'a' + noise(if at == 37 * n { 0 } else { at }, 26) as u8);
    let texts = (0..20).map(|n| (0..1000).map(|at| letter(n, at)).collect());
    check_long(texts.collect::<Vec<String>>(), "709 872a790a8c8bc2d6");
}

/// The table of guesses fills, and is emptied.
#[test]
fn a_message_that_forgets() {
    check_long(
        (0..100_000).map(|n| 7919 * noise(n / 2, 50_000)).collect::<Vec<_>>(),
        "102447 3618426d81b59290",
    );
}

#[test]
fn a_model() {
    let pinned = unhex(
        "
        8947444d018947445301150000008001030d000201010102100503629e90012303c94f66048462b0eac3f561
        245df619fbd33e87
    ",
    );
    let examples = [(7u8, "on".to_owned()), (7, "off".to_owned()), (8, "on".to_owned())];
    assert_eq!(Model::train(&examples).unwrap().to_bytes(), pinned);
    assert_eq!(Model::from_bytes(&pinned).unwrap().encode(&examples[0]).unwrap(), unhex("b0"));

    let records = records(300);
    let model = Model::train(&records[..200]).unwrap();
    assert_eq!(model.id().to_string(), "c2fdc12399b2a86ba90d2c020f8f4b3c");
    let messages = records[200..].iter().flat_map(|record| model.encode(record).unwrap());
    assert_eq!(digest(&messages.collect::<Vec<_>>()), "1575 97c89d2dc075bbe7");
}

#[test]
fn a_stream() {
    let (mut stream, mut frames) = (Stream::<Record>::new().unwrap(), Vec::new());
    records(200).iter().for_each(|record| stream.encode_frame(&mut frames, record).unwrap());
    assert_eq!(digest(&frames), "3187 62814c9b3a7782eb");
}

#[test]
fn a_packed_block() {
    let pinned = unhex(
        "
        89474f44454c0d0a01c7efa4e58cf9b1d3000d0000000000000000000000000000000000337b17140d177378
        5c0289474453010d00000080010112c7efa4e58cf9b1d3030a00000000640000000000000000000000003711
        5a2c082b621745034f5890c730a7ec090d45c7efa4e58cf9b1d3010000000000000000000064000000000000
        000000000000633d741f08
    ",
    );
    let mut writer = file::Writer::new(Vec::new()).unwrap().packed();
    (1000..1100u32).for_each(|n| writer.write(&n).unwrap());
    assert_eq!(writer.finish().unwrap(), pinned);
    assert!(file::Reader::<_, u32>::new(&pinned[..]).unwrap().map(Result::unwrap).eq(1000..1100));
}
