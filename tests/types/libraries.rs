//! Types from std and from widely used crates.

use std::collections::{BinaryHeap, HashMap, HashSet, LinkedList};
use std::ffi::{CString, OsString};
use std::net::{IpAddr, SocketAddr};
use std::num::{NonZeroI8, NonZeroU32, NonZeroU128, Wrapping};
use std::ops::Bound;
use std::path::PathBuf;
use std::rc::Rc;
use std::str::FromStr;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use godel_serde::{any, from_bytes, to_bytes};
use indexmap::{IndexMap, IndexSet};

use crate::nested::*;

fn parse<T: FromStr<Err: std::fmt::Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

/// Each type is checked ahead of the next, so each must yield to a sample.
fn compact<T: Subject + Ord>(values: &[T]) {
    also_as_keys(values);
    is_passable::<T>();
}

#[test]
fn uuid_url_and_semver() {
    compact(&[uuid::Uuid::nil(), uuid::Uuid::max(), uuid::Uuid::from_u128(77)]);
    compact::<(url::Url, semver::Version)>(&[
        (parse("https://example.org/a?b#c"), parse("1.2.3-rc.1+x")),
        (parse("file:///tmp"), parse("0.1.0")),
    ]);
    everywhere::<semver::VersionReq>(&[parse(">=1.2, <2")]);
}

#[test]
fn chrono() {
    use chrono::*;
    compact::<(NaiveDate, NaiveTime, NaiveDateTime, DateTime<Utc>, DateTime<FixedOffset>, TimeDelta)>(
        &[(
            parse("2024-02-29"),
            parse("23:59:59.5"),
            parse("2024-02-29T01:02:03"),
            parse("1969-07-20T20:17:40Z"),
            parse("2000-01-01T00:00:00+05:30"),
            TimeDelta::milliseconds(-1500),
        )],
    );
}

#[test]
fn time() {
    use time::*;
    let moment = OffsetDateTime::from_unix_timestamp_nanos(1_700_000_000_123_456_789).unwrap();
    let moment = moment.to_offset(UtcOffset::from_hms(-3, -30, 0).unwrap());
    let plain = PrimitiveDateTime::new(moment.date(), moment.time());
    compact(&[(
        moment,
        plain,
        moment.date(),
        moment.time(),
        moment.offset(),
        Duration::new(-5, -7),
    )]);
    everywhere(&[(Month::December, Weekday::Sunday)]);
}

#[test]
fn decimals() {
    compact::<rust_decimal::Decimal>(&[parse("0"), parse("-1.50"), rust_decimal::Decimal::MAX]);
}

#[test]
fn byte_containers_and_flags() {
    bitflags::bitflags! {
        #[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
        struct Flags: u16 {
            const READ = 1;
            const WRITE = 1 << 9;
        }
    }
    let array = serde_bytes::ByteArray::new([9; 5]);
    compact(&[(
        bytes::Bytes::from_static(b"\0abc\0"),
        serde_bytes::ByteBuf::new(),
        array,
        Flags::all(),
    )]);
}

#[test]
fn indexmap_keeps_its_order() {
    let map: IndexMap<String, u8> =
        ["z", "a", "m"].map(String::from).into_iter().zip(0..).collect();
    let set: IndexSet<u32> = [9, 1, 5].into();
    everywhere(&[(map.clone(), set.clone())]);
    let (map_back, set_back, last): (IndexMap<String, u8>, IndexSet<u32>, IndexMap<String, u8>) =
        from_bytes(&to_bytes(&(map.clone(), set.clone(), map.clone())).unwrap()).unwrap();
    assert!(map_back.iter().eq(&map) && set_back.iter().eq(&set) && last.iter().eq(&map));
}

#[test]
fn hashbrown_is_as_canonical_as_std() {
    let entries = || (0..100u32).map(|n| (n.to_string(), n));
    let theirs = || {
        (
            hashbrown::HashMap::<_, _>::from_iter(entries()),
            hashbrown::HashSet::<_>::from_iter(entries()),
        )
    };
    let ours = (HashMap::<_, _>::from_iter(entries()), HashSet::<_>::from_iter(entries()));
    assert_eq!(to_bytes(&theirs()).unwrap(), to_bytes(&ours).unwrap());
    assert_eq!(any::to_bytes(&theirs()).unwrap(), any::to_bytes(&ours).unwrap());
    comes_back(&theirs());
}

#[test]
fn std_numbers_and_times() {
    let nonzero = (NonZeroI8::MIN, NonZeroU32::MAX, NonZeroU128::MIN, Wrapping(3u8));
    compact(&[(nonzero, Duration::MAX, SystemTime::UNIX_EPOCH + Duration::from_nanos(1 << 60))]);
    also_as_keys(&[NonZeroI8::MIN, NonZeroI8::MAX, parse("-1")]);
}

#[test]
fn std_addresses_and_strings() {
    compact::<(IpAddr, SocketAddr)>(&[
        (parse("::1"), parse("192.0.2.1:80")),
        (parse("0.0.0.0"), parse("[2001:db8::1]:443")),
    ]);
    compact(&[(CString::from(c"text"), PathBuf::from("/a/é"), OsString::from("os"))]);
}

#[test]
fn std_containers() {
    let shared = (Rc::<str>::from("rc"), Arc::new([1u8, 2]), LinkedList::from([1i8]));
    everywhere(&[(1u8..5, -1i32..=1, 3u8.., Bound::Excluded(1u8), shared)]);
    let heap: BinaryHeap<u8> =
        from_bytes(&to_bytes(&BinaryHeap::from([1u8, 9, 9, 4])).unwrap()).unwrap();
    assert_eq!(heap.into_sorted_vec(), [1, 4, 9, 9]);
}
