//! Streams: their two histories, their failures and their frames.

use std::num::NonZeroU8;

use bytes::BytesMut;
use futures_util::{SinkExt, StreamExt};
use godel_serde::pack::{Model, Stream};
use godel_serde::{ErrorKind, Schema};
use serde::{Deserialize, Serialize};
use tokio_util::codec::{Decoder, Framed};

use crate::data::{LaterVisit, Visit, visits};
use crate::rng::Rng;

fn pair<T: for<'de> Deserialize<'de>>() -> (Stream<T>, Stream<T>) {
    (Stream::new().unwrap(), Stream::new().unwrap())
}

#[test]
fn each_direction_has_its_own_history() {
    let ((mut near, mut far), mut alone) = (pair::<Visit>(), pair::<Visit>().0);
    for (out, back) in visits(1, 50).iter().zip(&visits(2, 50)) {
        let (sent, returned) = (near.encode(out).unwrap(), far.encode(back).unwrap());
        assert_eq!(sent, alone.encode(out).unwrap());
        assert_eq!((&far.decode(&sent).unwrap(), &near.decode(&returned).unwrap()), (out, back));
    }
}

/// The table of guesses holds 80,000 entries, and each of these numbers is worth guessing.
#[test]
fn both_ends_forget_alike() {
    let ((mut near, mut far), mut rng) = (pair::<Vec<u64>>(), Rng(1));
    for _ in 0..100 {
        let numbers: Vec<_> = (0..400).flat_map(|_| [rng.next(); 2]).collect();
        assert_eq!(far.decode(&near.encode(&numbers).unwrap()).unwrap(), numbers);
    }
}

#[test]
fn it_starts_from_a_model_and_leaves_that_as_it_was() {
    let (model, visit) = (Model::train(&visits(1, 100)).unwrap(), &visits(2, 1)[0]);
    let (mut stream, alone) = (Stream::from_model(&model), model.encode(visit).unwrap());
    assert_eq!(stream.encode(visit).unwrap(), alone);
    assert_ne!(stream.encode(visit).unwrap(), alone);
    assert_eq!(model.encode(visit).unwrap(), alone);
}

#[test]
fn a_message_that_fails_to_encode_leaves_no_trace() {
    let (near, mut far) = pair::<Vec<String>>();
    let (mut near, mut wire) = (near.with_budget(0).with_size_limit(40), Vec::new());
    let long = vec![format!("{:?}", visits(1, 2))];
    assert_eq!(near.encode(&vec![String::new(); 9000]).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(near.encode_frame(&mut wire, &long).unwrap_err().kind(), ErrorKind::TooLong);
    let short = vec!["Visit".to_owned()];
    assert_eq!(
        near.put_frame(&mut &mut [0; 1][..], &short).unwrap_err().kind(),
        ErrorKind::TooLong
    );
    near.encode_frame(&mut wire, &short).unwrap();
    assert_eq!(far.decode_frame(&mut &wire[..]).unwrap(), Some(short));
}

#[test]
fn a_refused_value_leaves_the_stream_in_step() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(try_from = "(u8, String)")]
    struct Counted(NonZeroU8, String);

    impl TryFrom<(u8, String)> for Counted {
        type Error = &'static str;

        fn try_from((count, text): (u8, String)) -> Result<Self, Self::Error> {
            Ok(Self(NonZeroU8::new(count).ok_or("zero")?, text))
        }
    }

    let (mut near, mut far) = (pair::<(u8, String)>().0, pair::<Counted>().0);
    let mut send = |count| far.decode(&near.encode(&(count, "learnt once".into())).unwrap());
    assert_eq!(send(0).unwrap_err().kind(), ErrorKind::Refused);
    assert_eq!(send(1).unwrap(), Counted(NonZeroU8::MIN, "learnt once".into()));
}

#[test]
fn after_a_limit_or_a_torn_frame_it_refuses_all() {
    let (mut near, far) = pair::<Vec<String>>();
    let (huge, small) =
        (near.encode(&vec![String::new(); 9000]).unwrap(), near.encode(&vec![]).unwrap());
    let mut tight = far.clone().with_budget(100);
    assert_eq!(tight.decode(&huge).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(tight.decode(&small).unwrap_err().kind(), ErrorKind::Damaged);
    assert!(tight.encode(&vec![]).is_ok());

    let mut torn = far;
    assert_eq!(torn.read_frame(&mut &[5, 1][..]).unwrap_err().kind(), ErrorKind::Incomplete);
    assert_eq!(torn.decode(&small).unwrap_err().kind(), ErrorKind::Damaged);
    assert_eq!(near.write_frame(&mut &mut [][..], &vec![]).unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(near.encode(&vec![]).unwrap_err().kind(), ErrorKind::Damaged);
}

#[test]
fn a_timeout_between_frames_leaves_it_in_step() {
    struct Idle;

    impl std::io::Read for Idle {
        fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
            Err(std::io::ErrorKind::WouldBlock.into())
        }
    }

    let ((mut near, mut far), mut wire) = (pair::<String>(), Vec::new());
    near.write_frame(&mut wire, &"late".to_owned()).unwrap();
    assert_eq!(far.read_frame(&mut Idle).unwrap_err().kind(), ErrorKind::Io);
    assert_eq!(far.read_frame(&mut &wire[..]).unwrap().unwrap(), "late");
}

#[test]
fn frames_are_read_by_a_changed_type() {
    let (visits, mut near, mut wire) = (visits(1, 30), pair::<Visit>().0, Vec::new());
    visits.iter().for_each(|visit| near.write_frame(&mut wire, visit).unwrap());
    let theirs = Model::<LaterVisit>::from_schema(Schema::of::<Visit>().unwrap()).unwrap();
    let (mut far, mut reader) = (Stream::from_model(&theirs), &wire[..]);
    for visit in &visits {
        assert_eq!(far.read_frame(&mut reader).unwrap(), Some(visit.into()));
    }
    assert_eq!(far.read_frame(&mut reader).unwrap(), None);
}

#[tokio::test]
async fn it_is_a_codec_for_framed() {
    let (near, far) = tokio::io::duplex(1 << 16);
    let mut near = Framed::new(near, Stream::<String, Visit>::new().unwrap());
    let mut far = Framed::new(far, Stream::<Visit, String>::new().unwrap());
    for visit in visits(1, 30) {
        near.send(visit.clone()).await.unwrap();
        assert_eq!(far.next().await.unwrap().unwrap(), visit);
        far.send(visit.page.clone()).await.unwrap();
        assert_eq!(near.next().await.unwrap().unwrap(), visit.page);
    }
    drop(near);
    assert!(far.next().await.is_none());
    let cut = far.codec_mut().decode_eof(&mut BytesMut::from(&[5, 1][..]));
    assert_eq!(cut.unwrap_err().kind(), ErrorKind::Incomplete);
}
