//! Files with packed blocks.

use std::io::Cursor;

use godel_serde::file::{Reader, Writer};
use godel_serde::{Error, ErrorKind, Schema, Value};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::data::{LaterVisit, Visit, visits};
use crate::rng::Rng;

/// A block ends after every `each` records.
fn write<T: Serialize + DeserializeOwned>(
    mut writer: Writer<Vec<u8>, T>,
    records: &[T],
    each: usize,
) -> Vec<u8> {
    for records in records.chunks(each) {
        records.iter().for_each(|record| writer.write(record).unwrap());
        writer.flush().unwrap();
    }
    writer.finish().unwrap()
}

fn plain<T: Serialize + DeserializeOwned>() -> Writer<Vec<u8>, T> {
    Writer::new(Vec::new()).unwrap()
}

fn read<T: DeserializeOwned>(bytes: &[u8]) -> Result<Vec<T>, Error> {
    Reader::new(bytes)?.collect()
}

#[test]
fn packed_blocks_are_smaller_and_are_read_by_a_changed_type() {
    let visits = visits(1, 1000);
    let packed = write(plain().packed(), &visits, 1000);
    assert!(5 * packed.len() < write(plain(), &visits, 1000).len());
    assert_eq!(read::<Visit>(&packed).unwrap(), visits);
    assert!(
        read::<LaterVisit>(&packed).unwrap().into_iter().eq(visits.iter().map(LaterVisit::from))
    );
}

#[test]
fn threads_write_the_same_file() {
    let records: Vec<Vec<u8>> = (0..70).map(|n| vec![n / 30; 50_000]).collect();
    let alone = write(plain().packed(), &records, 70);
    assert_eq!(write(plain().packed().with_threads(3), &records, 70), alone);
    assert!(read::<Vec<u8>>(&alone).unwrap() == records);

    let mut unfinished = Vec::new();
    let mut writer = Writer::new(&mut unfinished).unwrap().packed().with_threads(3);
    records.iter().for_each(|record| writer.write(record).unwrap());
    drop(writer);
    assert!(alone.starts_with(&unfinished) && alone.len() - unfinished.len() < 40);
}

#[test]
fn noise_goes_in_plain_blocks() {
    let mut rng = Rng(1);
    let records: Vec<Vec<u8>> = (0..3).map(|_| rng.bytes(70_000)).collect();
    assert!(write(plain().packed(), &records, 3) == write(plain(), &records, 3));
}

#[test]
fn damage_costs_one_block_and_a_file_can_be_split_and_appended_to() {
    let visits = visits(1, 300);
    let mut bytes = write(plain().packed(), &visits, 100);
    let middle = bytes.len() as u64 / 2;
    let part = |range| Reader::<_, Visit>::new(Cursor::new(&bytes)).unwrap().range(range).unwrap();
    assert!(part(0..middle).chain(part(middle..u64::MAX)).map(Result::unwrap).eq(visits.clone()));

    let mut writer = Writer::append(Cursor::new(&mut bytes)).unwrap();
    writer.write(&visits[0]).unwrap();
    writer.finish().unwrap();
    bytes[middle as usize] ^= 1;
    let (whole, faults): (Vec<_>, Vec<_>) =
        Reader::<_, Visit>::new(&bytes[..]).unwrap().partition(Result::is_ok);
    assert_eq!((whole.len(), faults.len()), (201, 1));
}

#[test]
fn a_readers_limits_hold_for_packed_blocks() {
    let bytes = write(plain().packed(), &[vec![7u8; 3 << 20]], 1);
    let reader = || Reader::<_, Vec<u8>>::new(&bytes[..]).unwrap();
    let fault = |mut reader: Reader<_, _>| reader.next().unwrap().unwrap_err().to_string();
    let too_long = fault(reader().with_size_limit(1000));
    assert!(too_long.contains("with_size_limit") && too_long.contains("passed over"), "{too_long}");
    assert!(fault(reader().with_memory_limit(1000)).contains("with_memory_limit"));
}

#[test]
fn a_lowered_limit_costs_no_record_that_is_within_it() {
    let text = |n| if n == 15 { "x".repeat(2 << 20) } else { format!("record {n}") };
    let bytes = write(plain().packed(), &Vec::from_iter((0..30).map(text)), 30);
    let reader = Reader::new(&bytes[..]).unwrap().with_memory_limit(10_000).with_budget(100);
    let expected = (0..30).map(|n| if n == 15 { Err(ErrorKind::Limit) } else { Ok(text(n)) });
    assert!(reader.map(|record| record.map_err(|error| error.kind())).eq(expected));
}

#[test]
fn files_are_packed_and_unpacked_without_their_type() {
    let visits = visits(1, 200);
    let (unpacked, packed) = (write(plain(), &visits, 200), write(plain().packed(), &visits, 200));
    let untyped = || Writer::from_schema(Vec::new(), Schema::of::<Visit>().unwrap()).unwrap();
    let copy = |mut writer: Writer<Vec<u8>, Value>, bytes: &[u8]| {
        writer.copy_from(&mut Reader::<_, ()>::new(bytes)?).and_then(|()| writer.finish())
    };
    assert_eq!(copy(untyped().packed(), &unpacked).unwrap(), packed);
    assert_eq!(copy(untyped(), &packed).unwrap(), unpacked);
    assert_eq!(copy(plain(), &packed).unwrap_err().kind(), ErrorKind::Incompatible);
    assert_eq!(write(untyped().packed(), &read::<Value>(&packed).unwrap(), 200), packed);
}
