//! Ends whose types differ.

use std::io::BufReader;

use futures_util::{SinkExt, StreamExt, TryStreamExt};
use godel_serde::frame::{self, FrameCodec};
use godel_serde::{Codec, Error, ErrorKind, Schema};
use serde::{Deserialize, Serialize};
use tokio_util::codec::FramedRead;

use crate::protocol::{Request, open_with_schemas};
use crate::sockets::connected;
use crate::{drain, kind};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Later {
    Get {
        stale: Option<bool>,
        key: String,
    },
    Ping(u64),
    Delete(String),
    #[serde(other)]
    Unknown,
}

#[tokio::test]
async fn a_blocking_old_end_talks_to_an_asynchronous_new_one() {
    let (client, server) = connected().await;
    let server = server.into_std().unwrap();
    server.set_nonblocking(false).unwrap();
    let server = std::thread::spawn(move || {
        let (mut reader, mut writer) = (BufReader::new(&server), &server);
        frame::write_schema::<Request>(&mut writer)?;
        let theirs = frame::read_schema(&mut reader)?;
        while let Some(request) = theirs.read_frame::<Request>(&mut reader).transpose() {
            let complaint = |error: Error| Request::List { prefix: error.path(), limit: 0 };
            frame::write(&mut writer, &request.unwrap_or_else(complaint))?;
        }
        Ok::<_, Error>(())
    });
    let mut client = open_with_schemas::<Later, Later>(client).await.unwrap();
    let get = |stale| Later::Get { stale, key: "k".into() };
    for (sent, echoed) in [
        (get(Some(true)), get(None)),
        (Later::Delete("k".into()), Later::Unknown),
        (Later::Ping(1 << 40), Later::Unknown),
        (Later::Ping(7), Later::Ping(7)),
    ] {
        client.send(sent).await.unwrap();
        assert_eq!(client.try_next().await.unwrap(), Some(echoed));
    }
    drop(client);
    server.join().unwrap().unwrap();
}

#[tokio::test]
async fn schemas_are_exchanged_through_a_pipe_that_holds_less_than_one() {
    let (mut left, mut right) = tokio::io::duplex(8);
    let mut ends =
        (FrameCodec::<Later, Request>::new().unwrap(), FrameCodec::<Later>::new().unwrap());
    let got =
        tokio::try_join!(ends.0.exchange_schemas(&mut left), ends.1.exchange_schemas(&mut right));
    assert_eq!(got.unwrap(), (Schema::of::<Later>().unwrap(), Schema::of::<Request>().unwrap()));
}

#[tokio::test]
async fn each_reader_of_frames_reads_by_a_schema() {
    let (writer, mut wire) = (FrameCodec::<u32>::new().unwrap(), Vec::new());
    writer.write_schema(&mut wire).await.unwrap();
    [1u32, 300, 2].iter().for_each(|number| frame::encode(&mut wire, number).unwrap());
    let expected = [Ok(1u8), Err(ErrorKind::Refused), Ok(2)];

    let (mut codec, mut frames) = (FrameCodec::<u8>::new().unwrap(), &wire[..]);
    let schema = codec.read_schema(&mut frames).await.unwrap();
    let items = FramedRead::new(frames, codec.clone().recovering()).collect::<Vec<_>>().await;
    assert!(items.into_iter().map(|item| item.unwrap().map_err(|e| e.kind())).eq(expected));

    type Read = fn(&Schema, &mut &[u8]) -> Result<Option<u8>, Error>;
    let readers: [Read; 3] =
        [Schema::decode_frame, |it, input| it.get_frame(input), |it, input| it.read_frame(input)];
    for read in readers {
        let mut input = frames;
        assert_eq!(drain(|| read(&schema, &mut input)), (vec![1], Some(ErrorKind::Refused)));
        assert_eq!(drain(|| read(&schema, &mut input)), (vec![2], None));
        assert_eq!(
            kind(read(&schema.clone().with_size_limit(0), &mut &*frames)),
            ErrorKind::TooLong
        );
    }
}

#[tokio::test]
async fn what_is_no_schema_is_refused_without_waiting_for_more() {
    let bytes = Schema::of::<Request>().unwrap().to_bytes();
    let fingerprint = Codec::<Request>::new().unwrap().fingerprint().to_bytes();
    let huge = [&bytes[..5], &[0xFF; 4]].concat();
    let cuts = (0..bytes.len()).map(|cut| (&bytes[..cut], ErrorKind::Incomplete));
    for (input, cause) in
        cuts.chain([(&fingerprint[..], ErrorKind::InvalidSchema), (&huge[..], ErrorKind::Limit)])
    {
        assert_eq!(kind(frame::read_schema(&mut &*input)), cause);
        let mut codec = FrameCodec::<Request>::new().unwrap();
        assert_eq!(kind(codec.read_schema(&mut &*input).await), cause);
    }
}
