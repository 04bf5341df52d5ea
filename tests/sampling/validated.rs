//! Types that check what they read.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use godel_serde::{sample, strategy};
use serde::de::{DeserializeOwned, Error as _};
use serde::{Deserialize, Deserializer, Serialize};

use crate::sample::{noise, sampled};
use crate::strategy::shrinks_to;

/// A newtype that accepts what a test does, and otherwise gives a text.
macro_rules! checked {
    ($name:ident($raw:ty), $accepts:expr, $refusal:literal) => {
        #[derive(Debug, PartialEq, serde::Serialize)]
        #[serde(transparent)]
        struct $name($raw);

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let (raw, accepts): ($raw, fn(&$raw) -> bool) =
                    (Deserialize::deserialize(deserializer)?, $accepts);
                if accepts(&raw) { Ok(Self(raw)) } else { Err(D::Error::custom($refusal)) }
            }
        }
    };
}
pub(crate) use checked;

/// How many of the 200 inputs give different values.
fn variety<T: Serialize + DeserializeOwned + PartialEq + Debug>() -> usize {
    BTreeSet::from_iter(sampled::<T>().iter().map(|value| format!("{value:?}"))).len()
}

checked!(Status(u16), |n| (100..1000).contains(n), "no status");

#[test]
fn numbers_keep_to_a_range_or_a_list() {
    checked!(
        Far(u64),
        |n| (7_000_000_123..7_000_100_000).contains(n),
        "expected 7000000123 or a little more"
    );
    checked!(
        Listed(i32),
        |n| [-77_001, 200, 50_404].contains(n),
        "expected one of: -77001, 200, 50404"
    );
    checked!(Share(f64), |x| (0.25..=0.75).contains(x), "out of range");
    assert!(variety::<Status>() > 100 && variety::<Far>() > 100 && variety::<Share>() > 100);
    checked!(Round(u64), |n| n % 1000 == 0, "bad");
    assert!(variety::<Round>() > 100);
    assert_eq!(variety::<Listed>(), 3);
    checked!(Flags(u64), |n| n & !0x8000_0F00_1005 == 0, "unknown bits");
    assert!(variety::<Flags>() > 100);
    checked!(UnixTime(u64), |n| (1_600_000_000..1_900_000_000).contains(n), "out of range");
    assert!(variety::<UnixTime>() > 100);
}

#[test]
fn strings_keep_to_a_length_an_alphabet_or_a_list() {
    checked!(
        Hex(String),
        |s| s.len() == 40 && s.bytes().all(|b| b.is_ascii_hexdigit()),
        "no digest"
    );
    checked!(Long(String), |s| s.len() == 700, "expected 700 characters");
    checked!(
        Base64(String),
        |s| s.len() == 24 && s.ends_with("==") && !s[..22].contains('='),
        "bad key"
    );
    checked!(Prefixed(String), |s| s.starts_with("zq7:"), "must start with `zq7:`");
    checked!(Named(String), |s| ["ash", "elm", "yew"].contains(&&**s), "expected ash, elm or yew");
    assert!(
        [variety::<Hex>(), variety::<Long>(), variety::<Base64>(), variety::<Prefixed>()]
            .iter()
            .all(|&n| n > 150)
    );
    assert_eq!(variety::<Named>(), 3);
}

#[test]
fn common_words_are_tried_where_a_refusal_names_none() {
    checked!(Level(String), |s| ["debug", "warning", "fatal"].contains(&&**s), "invalid level");
    checked!(Side(String), |s| ["Left", "Right"].contains(&&**s), "no match");
    assert_eq!((variety::<Level>(), variety::<Side>()), (3, 2));
}

#[test]
fn a_parser_that_ignores_the_rest_still_gets_different_numbers() {
    /// The hours, minutes and seconds of `PT1H2M3`, as far as they can be read.
    fn numbers(text: &str) -> Vec<u32> {
        text[2..].split(['H', 'M', '.']).take(3).map_while(|it| it.parse().ok()).collect()
    }
    checked!(Span(String), |s| s.starts_with("PT"), "bad");
    let spans = sampled::<Span>().into_iter().map(|it| numbers(&it.0));
    assert!(BTreeSet::from_iter(spans.filter(|it| it.len() == 3)).len() > 100);
}

#[test]
fn dates_versions_and_addresses_vary() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Buffered {
        Date { date: chrono::NaiveDate },
    }
    let varieties = [
        variety::<chrono::DateTime<chrono::Utc>>(),
        variety::<chrono::NaiveTime>(),
        variety::<time::OffsetDateTime>(),
        variety::<semver::Version>(),
        variety::<url::Url>(),
        variety::<Buffered>(),
    ];
    assert!(varieties.iter().all(|&count| count > 150), "{varieties:?}");
}

#[test]
fn parts_that_must_agree_do() {
    checked!(
        Matrix((u8, [u64; 2], Vec<i8>)),
        |(v, [r, c], all)| *v == 1 && r.checked_mul(*c) == Some(all.len() as u64),
        "bad"
    );
    checked!(Bits((Vec<u32>, u64)), |(words, len)| len.div_ceil(32) == words.len() as u64, "bad");
    checked!(
        Lower(BTreeMap<String, u8>),
        |map| map.keys().all(|key| key.bytes().all(|b| b.is_ascii_lowercase())),
        "bad"
    );
    checked!(Five(Vec<u16>), |all| all.len() == 5, "bad");
    assert!(sampled::<Matrix>().iter().filter(|it| it.0.1[0] > 1 && it.0.1[1] > 1).count() > 10);
    assert!(sampled::<Bits>().iter().filter(|it| it.0.0.len() > 1).count() > 20);
    checked!(Shares([u8; 3]), |all| all.iter().map(|&it| u32::from(it)).sum::<u32>() == 100, "bad");
    checked!(Chunk(([u8; 4], u32)), |(magic, _)| magic == b"RIFF", "expected `RIFF`");
    assert!(variety::<Shares>() > 50 && variety::<Chunk>() > 50);
    assert!(variety::<Lower>() > 100 && variety::<Five>() > 150);
}

#[test]
fn a_panic_is_a_refusal() {
    // `resume_unwind` does not print.
    checked!(Touchy(u8), |&n| n < 100 || std::panic::resume_unwind(Box::new(())), "");
    assert!(noise().all(|bytes| sample::<(u8, Touchy)>(&bytes).is_ok_and(|(_, it)| it.0 < 100)));
}

#[test]
fn shrinking_keeps_to_what_is_accepted() {
    checked!(Counted((Vec<u8>, u64)), |(all, len)| all.len() as u64 == *len, "bad");
    shrinks_to(strategy::<Status>(), |status| status.0 > 404, Status(405));
    shrinks_to(strategy::<Counted>(), |it| !it.0.0.is_empty(), Counted((vec![0], 1)));
}
