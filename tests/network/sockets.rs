//! `Framed`, over loopback sockets and over slices.

use std::io::{BufReader, BufWriter, Write};
use std::net::Ipv4Addr;

use futures_util::{SinkExt, StreamExt, TryStreamExt, stream};
use godel_serde::frame::{self, FrameCodec};
use godel_serde::{Error, ErrorKind};
use tokio::net::{TcpListener, TcpStream};
use tokio_util::codec::{FramedRead, FramedWrite};

use crate::protocol::{Request, Response, open};
use crate::{Even, drain, kind, requests};

pub async fn connected() -> (TcpStream, TcpStream) {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await.unwrap();
    let client = TcpStream::connect(listener.local_addr().unwrap()).await.unwrap();
    (client, listener.accept().await.unwrap().0)
}

#[tokio::test]
async fn a_hundred_thousand_messages_go_there_and_back() {
    type Echo = (u64, Request);
    let (sent, (client, server)) = (requests(100_000), connected().await);
    // The server blocks, which shows that both kinds of end speak one protocol.
    let server = server.into_std().unwrap();
    server.set_nonblocking(false).unwrap();
    let server = std::thread::spawn(move || {
        let (mut reader, mut writer) = (BufReader::new(&server), BufWriter::new(&server));
        frame::write_fingerprint::<Echo>(&mut writer)?;
        frame::check_fingerprint::<Request>(&mut reader)?;
        let mut count = 0u64;
        while let Some(request) = frame::read::<Request>(&mut reader)? {
            frame::write(&mut writer, &(count, request))?;
            count += 1;
        }
        Ok::<_, Error>(writer.flush()?)
    });
    let (sink, echoes) = open::<Echo, Request>(client).await.unwrap().split();
    let sending = stream::iter(sent.clone()).map(Ok).forward(sink);
    let ((), echoes) = tokio::try_join!(sending, echoes.try_collect::<Vec<_>>()).unwrap();
    server.join().unwrap().unwrap();
    assert!(echoes.into_iter().eq((0..).zip(sent)));
}

#[tokio::test]
async fn ends_that_disagree_are_told_so() {
    let (client, server) = connected().await;
    let ends = (open::<Response, Request>(client), open::<Response, Request>(server));
    let (client, server) = tokio::join!(tokio::spawn(ends.0), tokio::spawn(ends.1));
    assert_eq!([client.unwrap(), server.unwrap()].map(kind), [ErrorKind::WrongFingerprint; 2]);
    let codec = FrameCodec::<Request>::new().unwrap();
    assert_eq!(kind(codec.check_fingerprint(&mut &[0; 15][..]).await), ErrorKind::Incomplete);
}

#[tokio::test]
async fn a_recovering_stream_goes_on_past_a_refusal_and_ends_at_a_cut() {
    let (mut bytes, codec) = (Vec::new(), FrameCodec::<Even, u32>::new().unwrap().recovering());
    let mut sink = tokio_util::codec::FramedWrite::new(&mut bytes, codec.clone());
    sink.send_all(&mut stream::iter([2, 3, 4, 70_000].map(Ok))).await.unwrap();
    bytes.pop();

    let items: Vec<_> = FramedRead::new(&bytes[..], codec).collect().await;
    let kinds = |error: Error| error.kind();
    let items = items.into_iter().map(|item| item.map(|item| item.map_err(kinds)).map_err(kinds));
    let refused = Ok(Err(ErrorKind::Refused));
    assert!(items.eq([Ok(Ok(Even(2))), refused, Ok(Ok(Even(4))), Err(ErrorKind::Incomplete)]));

    let plain = FramedRead::new(&bytes[..], FrameCodec::<Even>::new().unwrap());
    let mut items = plain.collect::<Vec<_>>().await.into_iter();
    assert_eq!(drain(|| items.next().transpose()), (vec![Even(2)], Some(ErrorKind::Refused)));
    assert!(items.next().is_none());
}

#[tokio::test]
async fn references_go_out_as_values_do() {
    let (sent, codec) = (requests(20), FrameCodec::<Request>::new().unwrap());
    let mut owned = FramedWrite::new(Vec::new(), codec.clone());
    let mut borrowed = FramedWrite::new(Vec::new(), codec.clone().borrowing());
    let mut recovering = FramedWrite::new(Vec::new(), codec.clone().recovering().borrowing());
    for request in &sent {
        owned.feed(request.clone()).await.unwrap();
        borrowed.feed(request).await.unwrap();
        recovering.send(request).await.unwrap();
    }
    // Neither call needs its item's type spelled out.
    owned.flush().await.unwrap();
    borrowed.flush().await.unwrap();
    assert_eq!([borrowed.get_ref(), recovering.get_ref()], [owned.get_ref(); 2]);
    let received = FramedRead::new(&borrowed.get_ref()[..], codec.borrowing());
    assert_eq!(received.try_collect::<Vec<_>>().await.unwrap(), sent);
}
