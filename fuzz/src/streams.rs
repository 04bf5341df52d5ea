//! Frames and bit streams: noise is read and written back, and values are written, cut and read.

use std::io::{self, Read};
use std::sync::LazyLock;

use arbitrary::{Arbitrary, Unstructured};
use bytes::{Buf, BytesMut};
use godel_serde::bitvec::prelude::*;
use godel_serde::frame::FrameCodec;
use godel_serde::{Codec, Error, ErrorKind};
use serde::{Deserialize, Serialize};
use tokio_util::codec::Decoder;

use crate::types::Message;

/// Has the shape of a `Message`, and refuses one variant.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Message")]
struct Picky(Message);

impl TryFrom<Message> for Picky {
    type Error = &'static str;

    fn try_from(message: Message) -> Result<Self, Self::Error> {
        if matches!(message, Message::Move { .. }) { Err("no moves") } else { Ok(Self(message)) }
    }
}

static CODECS: LazyLock<(Codec<Message>, Codec<Picky>)> =
    LazyLock::new(|| (Codec::new().unwrap(), Codec::new().unwrap()));

/// The values of a stream, with `None` for a refused one, and the error that ended it.
type Outcome<T> = (Vec<Option<T>>, Option<ErrorKind>);

fn drain<T>(mut next: impl FnMut() -> Result<Option<T>, Error>) -> Outcome<T> {
    let mut values = Vec::new();
    loop {
        match next().map_err(|error| error.kind()) {
            Ok(Some(value)) => values.push(Some(value)),
            Err(ErrorKind::Refused) => values.push(None),
            end => return (values, end.err()),
        }
    }
}

/// What a `Picky` reader should make of a stream of `Message`s.
fn picked((messages, end): Outcome<Message>) -> Outcome<Picky> {
    (messages.into_iter().map(|message| message?.try_into().ok()).collect(), end)
}

/// Three bytes pick the size limit, the size of a read and a cut; the rest is the stream.
pub fn streams(input: &[u8]) {
    let Some((&[limit, step, cut], input)) = input.split_first_chunk() else { return };
    let limit = if limit == u8::MAX { usize::MAX } else { limit.into() };
    let ends = Ends {
        plain: CODECS.0.clone().with_size_limit(limit),
        picky: CODECS.1.clone().with_size_limit(limit),
        step: usize::from(step) + 1,
    };
    ends.noise_as_frames(input);
    ends.noise_as_bits(input.view_bits());
    if let Ok(messages) = Vec::arbitrary_take_rest(Unstructured::new(input)) {
        ends.values_survive_a_cut(messages, limit, cut.into());
    }
}

struct Ends {
    plain: Codec<Message>,
    picky: Codec<Picky>,
    step: usize,
}

impl Ends {
    /// Both the length and the message are bijective, so what was consumed can be written again.
    fn noise_as_frames(&self, input: &[u8]) {
        let (mut rest, mut again) = (input, Vec::new());
        let outcome = drain(|| self.plain.decode_frame(&mut rest));
        for message in &outcome.0 {
            self.plain.encode_frame(&mut again, message.as_ref().unwrap()).unwrap();
        }
        assert_eq!([&again, rest].concat(), input);
        assert_stops_rightly(outcome.1, rest.is_empty());
        self.frame_readers_agree(input, &picked(outcome));
    }

    fn frame_readers_agree(&self, input: &[u8], expected: &Outcome<Picky>) {
        let mut slice = input;
        assert_eq!(&drain(|| self.picky.decode_frame(&mut slice)), expected);

        let mut reader = Halting { input, step: self.step, is_interrupted: false };
        assert_eq!(&drain(|| self.picky.read_frame(&mut reader)), expected);

        let (front, back) = input.split_at(self.step.min(input.len()));
        let mut chain = Buf::chain(front, back);
        let (values, end) = drain(|| self.picky.get_frame(&mut chain));
        assert_eq!((&values, chain.remaining()), (&expected.0, slice.len()));
        assert_eq!(end, expected.1.filter(|&kind| kind != ErrorKind::Incomplete));

        let mut decoder = FrameCodec::from_codecs(self.picky.clone(), self.plain.clone());
        let (mut chunks, mut buf) = (input.chunks(self.step), BytesMut::new());
        let as_framed_does = || loop {
            match decoder.decode(&mut buf)? {
                None => match chunks.next() {
                    Some(chunk) => buf.extend_from_slice(chunk),
                    None => return decoder.decode_eof(&mut buf),
                },
                value => return Ok(value),
            }
        };
        assert_eq!(&drain(as_framed_does), expected);
    }

    fn noise_as_bits(&self, input: &BitSlice<u8>) {
        let (mut rest, mut again) = (input, BitVec::<u8>::new());
        let outcome = drain(|| self.plain.read_elias(&mut rest));
        for message in &outcome.0 {
            self.plain.write_elias(&mut again, message.as_ref().unwrap()).unwrap();
        }
        assert_eq!(again, input[..input.len() - rest.len()]);
        assert_stops_rightly(outcome.1, rest.is_empty());
        rest = input;
        assert_eq!(drain(|| self.picky.read_elias(&mut rest)), picked(outcome));
    }

    /// Cuts `cut` bytes off the frames, and `cut` bits off the bit stream.
    fn values_survive_a_cut(&self, mut messages: Vec<Message>, limit: usize, cut: usize) {
        let (mut bytes, mut bits) = (Vec::new(), BitVec::<u8>::new());
        let (mut byte_ends, mut bit_ends) = (vec![0], vec![0]);
        messages.retain(|message| {
            let fits = self.plain.encode(message).unwrap().len() <= limit;
            let framed = self.plain.encode_frame(&mut bytes, message);
            for written in [framed, self.plain.write_elias(&mut bits, message)] {
                assert_eq!(written.err().map(|e| e.kind()), (!fits).then_some(ErrorKind::TooLong));
            }
            byte_ends.extend(fits.then_some(bytes.len()));
            bit_ends.extend(fits.then_some(bits.len()));
            fits
        });
        let assert_is_prefix = |(values, end): Outcome<Message>, ends: &[usize], len: usize| {
            let whole = &messages[..ends.partition_point(|&end| end <= len) - 1];
            assert!(values.iter().map(Option::as_ref).eq(whole.iter().map(Some)));
            assert_eq!(end, (!ends.contains(&len)).then_some(ErrorKind::Incomplete));
        };
        let (byte_len, bit_len) = (bytes.len().saturating_sub(cut), bits.len().saturating_sub(cut));
        let (mut bytes, mut bits) = (&bytes[..byte_len], &bits[..bit_len]);
        assert_is_prefix(drain(|| self.plain.read_frame(&mut bytes)), &byte_ends, byte_len);
        assert_is_prefix(drain(|| self.plain.read_elias(&mut bits)), &bit_ends, bit_len);
    }
}

fn assert_stops_rightly(end: Option<ErrorKind>, is_used_up: bool) {
    assert!(matches!(end, None | Some(ErrorKind::Incomplete | ErrorKind::TooLong)), "{end:?}");
    assert_eq!(end.is_none(), is_used_up);
}

/// Gives at most `step` bytes a read, and every other read is interrupted.
struct Halting<'a> {
    input: &'a [u8],
    step: usize,
    is_interrupted: bool,
}

impl Read for Halting<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.is_interrupted = !self.is_interrupted;
        if self.is_interrupted {
            return Err(io::ErrorKind::Interrupted.into());
        }
        Read::take(&mut self.input, self.step as u64).read(buffer)
    }
}
