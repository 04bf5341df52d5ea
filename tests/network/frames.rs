//! What all ways to write and read frames have in common, and what is special to buffers.

use std::collections::{BTreeMap, VecDeque};

use bytes::{Buf, BytesMut};
use godel_serde::frame::{self, FrameCodec};
use godel_serde::{Codec, Error, ErrorKind, Value, any, to_bytes};
use serde::de::DeserializeOwned;
use serde_bytes::ByteBuf;
use tokio_util::codec::{Decoder, Encoder};

use crate::protocol::Request;
use crate::{Even, before_cut, drain, kind, requests, with_message};

type Read<T> = fn(&Codec<T>, &mut &[u8]) -> Result<Option<T>, Error>;
type Write<T> = fn(&Codec<T>, &mut Vec<u8>, &T) -> Result<(), Error>;

/// The readers that know where their input ends.
fn readers<T: DeserializeOwned>() -> [Read<T>; 3] {
    let framed: Read<T> = |codec, input| {
        let mut buf = BytesMut::from(*input);
        let result = FrameCodec::from_codecs(codec.clone(), codec.clone()).decode_eof(&mut buf);
        input.advance(input.len() - buf.len());
        result
    };
    [Codec::decode_frame, |codec, input| codec.read_frame(input), framed]
}

fn all_readers<T: DeserializeOwned>() -> impl Iterator<Item = Read<T>> {
    let get: Read<T> = |codec, input| codec.get_frame(input);
    readers().into_iter().chain([get])
}

fn writers() -> [Write<ByteBuf>; 5] {
    [
        Codec::encode_frame,
        |codec, out, value| codec.write_frame(out, value),
        |codec, out, value| codec.write_frame_as(out, serde_bytes::Bytes::new(value)),
        |codec, out, value| codec.put_frame(out, value),
        |codec, out, value| {
            let (mut buf, value) = (BytesMut::new(), value.clone());
            let result =
                FrameCodec::from_codecs(codec.clone(), codec.clone()).encode(value, &mut buf);
            out.extend(buf);
            result
        },
    ]
}

/// The frames, and where each ends.
fn stream(values: &[Request]) -> (Vec<u8>, Vec<usize>) {
    let mut bytes = Vec::new();
    let append = |value| frame::encode(&mut bytes, value).map(|()| bytes.len()).unwrap();
    let ends = values.iter().map(append).collect();
    (bytes, ends)
}

#[test]
fn a_frame_is_its_length_and_then_its_message() {
    let codec = Codec::<ByteBuf>::new().unwrap();
    for (len, length) in [
        (0, &[0x00][..]),
        (127, &[0x7F]),
        (128, &[0x80, 0x00]),
        (300, &[0xAC, 0x01]),
        (16_511, &[0xFF, 0x7F]),
        (16_512, &[0x80, 0x80, 0x00]),
        (2_113_663, &[0xFF, 0xFF, 0x7F]),
        (2_113_664, &[0x80, 0x80, 0x80, 0x00]),
    ] {
        let value = with_message(0xA5, len);
        let expected = [length, &to_bytes(&value).unwrap()].concat();
        for write in writers().into_iter().take(if len > 20_000 { 1 } else { 5 }) {
            let mut out = vec![9];
            write(&codec, &mut out, &value).unwrap();
            assert!(out[0] == 9 && out[1..] == expected, "{len}");
        }
        for read in all_readers() {
            let mut input = &expected[..];
            assert!(read(&codec, &mut input).unwrap().unwrap() == value && input.is_empty());
        }
    }
}

#[test]
fn lengths_of_two_bytes_count_on_with_no_gap_or_repeat() {
    let (codec, zeros) = (Codec::<()>::new().unwrap(), [0; 16_511]);
    let mut input = [&[0, 0][..], &zeros].concat();
    let lengths = (0..0x80).flat_map(|last| (0x80..=0xFF).map(move |first| [first, last]));
    for (length, len) in lengths.zip(128..) {
        input[..2].copy_from_slice(&length);
        let mut rest = &input[..];
        codec.decode_frame(&mut rest).unwrap();
        assert_eq!(zeros.len() - rest.len(), len);
    }
}

#[test]
fn a_cut_at_any_byte_is_an_error_after_the_whole_frames() {
    let (values, codec) = (requests(8), Codec::new().unwrap());
    let (bytes, ends) = stream(&values);
    for (cut, read) in (0..=bytes.len()).flat_map(|cut| readers().map(|read| (cut, read))) {
        let mut input = &bytes[..cut];
        assert_eq!(drain(|| read(&codec, &mut input)), before_cut(&values, &ends, cut));
    }
}

#[test]
fn nothing_is_consumed_until_a_frame_is_whole() {
    let values = requests(8);
    let (bytes, ends) = stream(&values);
    for cut in 0..=bytes.len() {
        let whole = before_cut(&values, &ends, cut).0;
        let rest = &bytes[whole.len().checked_sub(1).map_or(0, |last| ends[last])..cut];
        let (mut slice, mut buf) = (&bytes[..cut], BytesMut::from(&bytes[..cut]));
        assert_eq!(drain(|| frame::decode::<Request>(&mut slice)).0, whole);
        assert_eq!(drain(|| frame::get::<Request>(&mut buf)), (whole, None));
        assert_eq!((slice, &buf[..]), (rest, rest));
    }
}

#[test]
fn a_buffer_may_be_split_anywhere() {
    let values = requests(8);
    let bytes = stream(&values).0;
    for split in 0..=bytes.len() {
        let (front, back) = bytes.split_at(split);
        let mut ring = VecDeque::from(back.to_vec());
        front.iter().rev().for_each(|&byte| ring.push_front(byte));
        for buf in [&mut front.chain(back) as &mut dyn Buf, &mut ring] {
            assert_eq!(drain(|| frame::get(buf)), (values.clone(), None));
        }
    }
}

#[test]
fn a_split_length_is_refused_as_soon_as_it_has_come() {
    let mut buf = Buf::chain(&[0xFF][..], &[0xFF, 0xFF, 0x7F][..]);
    assert_eq!(kind(frame::get::<String>(&mut buf)), ErrorKind::TooLong);
}

#[test]
fn a_buffer_that_hides_a_length_is_an_error_and_no_stall() {
    struct Narrow<'a>(&'a [u8]);
    impl Buf for Narrow<'_> {
        fn remaining(&self) -> usize {
            self.0.len()
        }
        fn chunk(&self) -> &[u8] {
            &self.0[..self.0.len().min(1)]
        }
        fn advance(&mut self, count: usize) {
            self.0.advance(count);
        }
    }
    let values = requests(3);
    let (bytes, ends) = stream(&values);
    let mut buf = Narrow(&bytes);
    assert_eq!(drain(|| frame::get(&mut buf)), (values[..2].to_vec(), Some(ErrorKind::Io)));
    assert_eq!(buf.0, &bytes[ends[1]..]);
}

#[test]
fn a_full_buffer_is_an_error() {
    let mut room = [0; 4];
    assert_eq!(kind(frame::put(&mut &mut room[..], &with_message(1, 4))), ErrorKind::TooLong);
    assert_eq!(room, [0; 4]);
    frame::put(&mut &mut room[..], &with_message(1, 3)).unwrap();
    assert_eq!(frame::get(&mut &room[..]).unwrap(), Some(with_message(1, 3)));
}

#[test]
fn both_sides_keep_the_size_limit_to_the_byte() {
    for limit in [0, 5, 127, 128, 300] {
        let codec = Codec::<ByteBuf>::new().unwrap().with_size_limit(limit);
        let [fits, over] = [limit, limit + 1].map(|len| with_message(7, len));
        let mut bytes = Vec::new();
        for write in writers() {
            write(&codec, &mut bytes, &fits).unwrap();
            assert_eq!(kind(write(&codec, &mut bytes, &over)), ErrorKind::TooLong);
        }
        frame::encode(&mut bytes, &over).unwrap();
        for read in all_readers() {
            let mut input = &bytes[..];
            let expected = (vec![fits.clone(); writers().len()], Some(ErrorKind::TooLong));
            assert_eq!(drain(|| read(&codec, &mut input)), expected);
        }
    }
}

#[test]
fn a_length_alone_is_enough_to_refuse_a_frame() {
    let usual = Codec::<String>::new().unwrap();
    let unlimited = usual.clone().with_size_limit(usize::MAX);
    let (sixteen_mib, one_more) = ([0x80, 0xFF, 0xFE, 0x06], [0x81, 0xFF, 0xFE, 0x06]);
    for read in readers() {
        assert_eq!(kind(read(&usual, &mut &sixteen_mib[..])), ErrorKind::Incomplete);
        assert_eq!(kind(read(&usual, &mut &one_more[..])), ErrorKind::TooLong);
        assert_eq!(kind(read(&unlimited, &mut &[0x80; 40][..])), ErrorKind::TooLong);
    }
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_length_is_not_trusted_with_memory() {
    let unlimited = Codec::<String>::new().unwrap().with_size_limit(usize::MAX);
    let exabytes = [0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x3F, 1, 2, 3];
    for read in readers() {
        let error = read(&unlimited, &mut &exabytes[..]).unwrap_err();
        assert!(error.to_string().contains("after 3 of "), "{error}");
    }
}

#[test]
fn a_refused_value_does_not_lose_the_place() {
    let (codec, mut bytes) = (Codec::<Even>::new().unwrap(), Vec::new());
    [70_001u32, 70_002].iter().for_each(|number| frame::encode(&mut bytes, number).unwrap());
    for read in all_readers() {
        let mut input = &bytes[..];
        assert_eq!(kind(read(&codec, &mut input)), ErrorKind::Refused);
        assert_eq!(drain(|| read(&codec, &mut input)), (vec![Even(70_002)], None));
    }
}

#[test]
fn a_value_that_does_not_encode_leaves_no_trace() {
    let (codec, mut out) = (Codec::<Value>::new().unwrap().with_depth_limit(1), vec![1, 2]);
    let deep = (0..3).fold(Value::Unit, |inner, _| Value::Seq(vec![inner]));
    assert_eq!(kind(codec.encode_frame(&mut out, &deep)), ErrorKind::Limit);
    assert_eq!(out, [1, 2]);
}

#[test]
fn frames_can_describe_themselves() {
    let (row, mut bytes) = (BTreeMap::from([("id", 7u8)]), Vec::new());
    Codec::<Value>::new().unwrap().write_frame_as(&mut bytes, &row).unwrap();
    let expected = Value::Map([("id".into(), 7.into())].into());
    assert_eq!(frame::read::<Value>(&mut &bytes[..]).unwrap(), Some(expected));
    assert_eq!(bytes[1..], any::to_bytes(&row).unwrap());
}

#[test]
fn an_undecoded_frame_is_its_message() {
    let codec = Codec::<Request>::new().unwrap();
    for value in requests(70) {
        let mut bytes = Vec::new();
        frame::write(&mut bytes, &value).unwrap();
        assert_eq!(codec.read_frame_undecoded(&mut &bytes[..]).unwrap(), to_bytes(&value).ok());
    }
}

#[test]
fn chunks_that_are_shown_with_a_gap_give_no_wrong_value() {
    /// Three chunks, of which the second is not shown, as in a `Chain` of bytes 1.10.
    struct Gapped<'a>([&'a [u8]; 3]);
    impl bytes::Buf for Gapped<'_> {
        fn remaining(&self) -> usize {
            self.0.iter().map(|chunk| chunk.len()).sum()
        }
        fn chunk(&self) -> &[u8] {
            self.0.iter().find(|chunk| !chunk.is_empty()).unwrap_or(&self.0[2])
        }
        fn advance(&mut self, mut count: usize) {
            for chunk in &mut self.0 {
                count -= chunk.split_off(..count.min(chunk.len())).unwrap().len();
            }
        }
        fn chunks_vectored<'a>(&'a self, shown: &mut [std::io::IoSlice<'a>]) -> usize {
            shown[..2].copy_from_slice(&[self.0[0], self.0[2]].map(std::io::IoSlice::new));
            2
        }
    }
    let (value, mut wire) = ((0..=255).cycle().take(400).collect::<Vec<u8>>(), Vec::new());
    frame::encode(&mut wire, &value).unwrap();
    let outcomes = (2..wire.len()).map(|cut| {
        match frame::get::<Vec<u8>>(&mut Gapped([&wire[..1], &wire[1..cut], &wire[cut..]])) {
            Ok(read) => assert_eq!(read.as_ref(), Some(&value)),
            Err(error) => return Err(error.kind()),
        }
        Ok(())
    });
    let outcomes: std::collections::HashSet<_> = outcomes.collect();
    assert_eq!(outcomes, [Ok(()), Err(ErrorKind::Io)].into());
}
