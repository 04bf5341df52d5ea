//! Files, whole and damaged.

use std::fs::OpenOptions;
use std::io::{self, Cursor, Read, Write};

use godel_serde::file::{Reader, Writer};
use godel_serde::{Codec, Error, ErrorKind, from_bytes, to_bytes};
use serde::de::DeserializeOwned;
use serde_bytes::ByteBuf;

use crate::rng::Rng;
use crate::{assert_fails, schema};

data! { struct Row { id: u32, name: String } }

const MARKER: [u8; 8] = [0xC7, 0xEF, 0xA4, 0xE5, 0x8C, 0xF9, 0xB1, 0xD3];

fn row(id: u32) -> Row {
    Row { id, name: "name".repeat(id as usize % 7) }
}

/// Rows 0 to 11 in blocks of three, and the offsets of those blocks, the end mark and the end.
fn small() -> (Vec<u8>, Vec<usize>) {
    let mut writer = Writer::new(Vec::new()).unwrap();
    let mut offsets = vec![writer.get_ref().len()];
    for block in 0..4 {
        (0..3).for_each(|index| writer.write(&row(3 * block + index)).unwrap());
        writer.flush().unwrap();
        offsets.push(writer.get_ref().len());
    }
    let bytes = writer.finish().unwrap();
    offsets.push(bytes.len());
    (bytes, offsets)
}

/// The ids of the rows that can be read, and the errors between them.
fn sift(reader: Reader<impl Read, Row>) -> (Vec<u32>, Vec<Error>) {
    let (mut ids, mut errors) = (Vec::new(), Vec::new());
    for item in reader {
        match item {
            Ok(read) => ids.push(Some(read.id).filter(|&id| read == row(id)).unwrap()),
            Err(error) => errors.push(error),
        }
    }
    (ids, errors)
}

fn salvage(bytes: &[u8]) -> (Vec<u32>, Vec<Error>) {
    Reader::new(bytes).map_or_else(|error| (Vec::new(), vec![error]), sift)
}

fn all<T: DeserializeOwned>(bytes: &[u8]) -> Result<Vec<T>, Error> {
    Reader::new(bytes)?.collect()
}

fn without_block(block: usize) -> Vec<u32> {
    (0..12).filter(|id| id / 3 != block as u32).collect()
}

#[test]
fn a_large_file_costs_under_two_percent_more_than_its_messages() {
    let mut rng = Rng(1);
    let text = |_| "x".repeat(20 + rng.below(60));
    let texts: Vec<_> = (0..20_000).map(text).collect();
    let mut writer = Writer::new(Vec::new()).unwrap();
    texts.iter().for_each(|text| writer.write(text).unwrap());
    let bytes = writer.finish().unwrap();
    assert_eq!(all::<String>(&bytes).unwrap(), texts);
    let messages: usize = texts.iter().map(|text| to_bytes(text).unwrap().len()).sum();
    assert!(bytes.len() * 100 < messages * 102, "{} {messages}", bytes.len());
}

#[test]
fn records_may_be_none_or_empty() {
    for count in [0, 1, 70_000] {
        let mut writer = Writer::new(Vec::new()).unwrap();
        (0..count).for_each(|_| writer.write(&()).unwrap());
        let bytes = writer.finish().unwrap();
        assert!(bytes.len() < 200);
        assert_eq!(all::<()>(&bytes).unwrap().len(), count);
    }
}

#[test]
fn a_refused_record_is_one_error() {
    data! { struct Later { name: char, rank: Option<u8> } }
    let mut writer = Writer::new(Vec::new()).unwrap();
    let offset = writer.get_ref().len() as u64;
    ["a", "bc", "d"]
        .iter()
        .for_each(|&name| writer.write(&Row { id: 0, name: name.into() }).unwrap());
    let bytes = writer.finish().unwrap();
    let reader = Reader::<_, Later>::new(&bytes[..]).unwrap();
    assert_eq!(*reader.schema(), schema::<Row>());
    let [Ok(first), Err(error), Ok(last)] = &reader.collect::<Vec<_>>()[..] else { panic!() };
    assert_eq!((first.name, last.name), ('a', 'd'));
    assert_eq!((error.offset(), &*error.path()), (Some(offset), "name"));
    assert!(error.to_string().contains("record 1"), "{error}");
}

#[test]
fn any_flipped_bit_is_an_error_that_costs_one_block() {
    let (bytes, offsets) = small();
    for bit in 0..8 * bytes.len() {
        let (mut changed, at) = (bytes.clone(), bit / 8);
        changed[at] ^= 1 << (bit % 8);
        let (ids, errors) = salvage(&changed);
        let [error] = &errors[..] else { panic!("{at}: {errors:?}") };
        let offset = error.offset().unwrap() as usize;
        assert!(error.to_string().starts_with(&format!("at offset {offset}: ")));
        match offsets.iter().rposition(|&start| start <= at) {
            Some(block) => {
                assert_eq!(
                    (ids, offset, error.kind()),
                    (without_block(block), offsets[block], ErrorKind::Damaged)
                );
            }
            None => assert_eq!((ids, offset), (vec![], at.min(9))),
        }
    }
}

#[test]
fn any_cut_is_an_error_after_the_whole_blocks() {
    let (bytes, offsets) = small();
    for cut in 0..bytes.len() {
        let (ids, errors) = salvage(&bytes[..cut]);
        let whole = offsets[1..].iter().filter(|&&end| end <= cut).count();
        assert!(ids.into_iter().eq(0..3 * whole as u32));
        let [error] = &errors[..] else { panic!("{cut}: {errors:?}") };
        assert_eq!(error.kind(), ErrorKind::Incomplete);
        assert!(error.offset().unwrap() <= cut as u64);
    }
}

#[test]
fn bytes_that_are_lost_added_or_moved_are_noticed() {
    let (bytes, at) = small();
    let (second, third) = (&bytes[at[1]..at[2]], &bytes[at[2]..at[3]]);
    let all: Vec<_> = (0..12).collect();
    for (parts, expected) in [
        (vec![&bytes[..at[1]], &bytes[at[2]..]], without_block(1)),
        (vec![&bytes[..at[1] + 40], &bytes[at[1] + 43..]], without_block(1)),
        (vec![&bytes[..at[1] + 9], &bytes[at[2]..]], without_block(1)),
        (vec![&bytes[..at[3]], &bytes[at[4]..]], without_block(3)),
        (vec![&bytes[..at[1]], &[0; 70_000], &bytes[at[1]..]], all.clone()),
        (vec![&bytes, b"\n"], all.clone()),
        (
            vec![&bytes[..at[1]], third, second, &bytes[at[3]..]],
            [&all[..3], &all[6..9], &all[3..6], &all[9..]].concat(),
        ),
    ] {
        let (ids, errors) = salvage(&parts.concat());
        assert_eq!(ids, expected);
        assert_eq!(errors[0].kind(), ErrorKind::Damaged);
    }
}

#[test]
fn blocks_of_another_schema_are_never_read() {
    let mut other = Writer::new(Vec::new()).unwrap();
    other.write(&(5u8, 6u8)).unwrap();
    let (ids, errors) = salvage(&[small().0, other.finish().unwrap()].concat());
    assert!(ids.into_iter().eq(0..12) && !errors.is_empty());
}

#[test]
fn a_file_of_another_kind_is_called_that() {
    for (bytes, clue) in [
        (&b"{\"id\": 1}"[..], "not a godel file: it looks like JSON"),
        (b"\x1f\x8b\x08", "gzip"),
        (b"\x89PNG\r\n\x1a\n", "not a godel file"),
        (b"\x89GODEL\r\n\x02", "version 2"),
    ] {
        assert_fails(all::<Row>(bytes), ErrorKind::UnknownFile, clue);
        let mut file = Cursor::new(bytes.to_vec());
        assert_fails(Writer::<_, Row>::append(&mut file), ErrorKind::UnknownFile, clue);
        assert_eq!(file.get_ref(), bytes);
    }
}

#[test]
fn ranges_that_meet_anywhere_give_each_record_once_and_miss_no_damage() {
    let (bytes, offsets) = small();
    let split = |bytes: &[u8], at: u64| {
        let part = |range| sift(Reader::new(Cursor::new(bytes)).unwrap().range(range).unwrap());
        let parts = [0..at, at..at + 30, at + 30..u64::MAX].map(part);
        let errors: usize = parts.iter().map(|part| part.1.len()).sum();
        (parts.map(|part| part.0).concat(), errors > 0)
    };
    let mut unmarked = bytes.clone();
    unmarked[offsets[2]] = 0;
    let shortened = [&bytes[..offsets[2]], &bytes[offsets[3]..]].concat();
    for at in 0..bytes.len() as u64 + 2 {
        assert_eq!(split(&bytes, at), ((0..12).collect(), false));
        assert_eq!(split(&unmarked, at), (without_block(2), true));
        assert_eq!(split(&shortened, at), (without_block(2), true));
        assert_eq!(split(&bytes[..offsets[3]], at), ((0..9).collect(), true));
    }
}

#[test]
fn a_record_cannot_pass_for_a_block() {
    let mut inner = Writer::new(Vec::new()).unwrap();
    inner.write(&ByteBuf::from([1])).unwrap();
    let inner = inner.finish().unwrap();
    let stems = [&MARKER[..7], &[0], &MARKER[..7], &MARKER, &MARKER[..7]].concat();
    // These are the records whose messages are those very bytes.
    let records: Vec<ByteBuf> = [inner, stems].map(|message| from_bytes(&message).unwrap()).into();
    let mut writer = Writer::new(Vec::new()).unwrap();
    records.iter().for_each(|record| writer.write(record).unwrap());
    let bytes = writer.finish().unwrap();
    assert_eq!(all::<ByteBuf>(&bytes).unwrap(), records);
    assert_eq!(bytes.windows(8).filter(|&window| window == MARKER).count(), 3);
}

#[test]
fn appending_goes_on_after_the_end_or_a_cut_anywhere() {
    let (bytes, offsets) = small();
    for cut in 0..=bytes.len() {
        let mut writer = Writer::append(Cursor::new(bytes[..cut].to_vec())).unwrap();
        writer.write(&row(50)).unwrap();
        let (ids, errors) = salvage(writer.finish().unwrap().get_ref());
        let whole = offsets[1..5].iter().filter(|&&end| end <= cut).count() as u32;
        assert!(ids.into_iter().eq((0..3 * whole).chain([50])) && errors.is_empty(), "{cut}");
    }
}

#[test]
fn appending_destroys_nothing_but_a_torn_block() {
    let (mut bytes, offsets) = small();
    bytes[offsets[3] + 40] ^= 1;
    bytes[offsets[4] + 10] ^= 1;
    let mut writer = Writer::append(Cursor::new(bytes.clone())).unwrap();
    writer.write(&row(50)).unwrap();
    let longer = writer.finish().unwrap().into_inner();
    assert!(longer.starts_with(&bytes));
    assert!(salvage(&longer).0.into_iter().eq((0..9).chain([50])));
}

#[test]
fn a_file_on_disk_is_appended_to_past_a_long_block() {
    let path = format!("{}/appended-{}.godel", env!("CARGO_TARGET_TMPDIR"), std::process::id());
    let open = || OpenOptions::new().read(true).append(true).create(true).open(&path).unwrap();
    let records = ["first".into(), "x".repeat(700_000), "last".to_owned()];
    for record in &records {
        // The writer is dropped, so there is no end mark; and a crash may leave zeros.
        Writer::append(open()).unwrap().write(record).unwrap();
        open().write_all(&[0; 100]).unwrap();
    }
    let before = std::fs::read(&path).unwrap();
    assert_fails(Writer::<_, Row>::append(open()), ErrorKind::Incompatible, "copy the records");
    assert_eq!(std::fs::read(&path).unwrap(), before);
    Writer::<_, String>::append(open()).unwrap().finish().unwrap();
    assert_eq!(all::<String>(&std::fs::read(&path).unwrap()).unwrap(), records);
    std::fs::remove_file(path).unwrap();
}

#[test]
fn the_size_limit_holds_on_both_sides() {
    let codec = Codec::<ByteBuf>::new().unwrap().with_size_limit(3 << 20);
    let mut writer = Writer::from_codec(Vec::new(), codec).unwrap();
    assert_fails(writer.write(&vec![1; 4 << 20].into()), ErrorKind::TooLong, "with_size_limit");
    [2 << 20, 500, 5].iter().for_each(|&len| writer.write(&vec![1; len].into()).unwrap());
    let bytes = writer.finish().unwrap();
    let reader = Reader::<_, ByteBuf>::new(&bytes[..]).unwrap().with_size_limit(100);
    let lengths = reader.map(|item| item.map(|it| it.len()).map_err(|error| error.kind()));
    assert!(lengths.eq([Err(ErrorKind::TooLong), Err(ErrorKind::TooLong), Ok(5)]));

    let mut writer = Writer::new(Vec::new()).unwrap().with_size_limit(100);
    assert_fails(writer.write(&"a".repeat(200)), ErrorKind::TooLong, "with_size_limit");
    writer.with_size_limit(200).write(&"a".repeat(200)).unwrap();
}

/// Passes a byte at a time, is interrupted in between, and fails at the end.
struct Faulty<T>(T, bool);

impl<T: Read> Read for Faulty<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 = !self.1;
        match self.1 {
            true => Err(io::ErrorKind::Interrupted.into()),
            false => self.0.read_exact(&mut buffer[..1]).map(|()| 1),
        }
    }
}

#[test]
fn a_failing_reader_or_writer_is_an_end() {
    let (bytes, offsets) = small();
    let (ids, errors) = sift(Reader::new(Faulty(&bytes[..offsets[2]], false)).unwrap());
    assert!(ids.into_iter().eq(0..6) && errors.iter().map(Error::kind).eq([ErrorKind::Io]));

    let mut disk = vec![0; offsets[0] + 20];
    let mut writer = Writer::new(&mut disk[..]).unwrap();
    writer.write(&row(0)).unwrap();
    assert_fails(writer.flush(), ErrorKind::Io, "I/O failed");
    assert_fails(writer.write(&row(1)), ErrorKind::Io, "Writer::append");
}
