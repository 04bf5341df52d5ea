//! Frames, bit streams, fingerprints and the exchange of schemas.

#[path = "../../examples/key_value/protocol.rs"]
mod protocol;
#[allow(dead_code, reason = "shared with other tests")]
#[path = "../support/rng.rs"]
mod rng;

mod bit_streams;
mod fingerprints;
mod frames;
mod io;
mod schemas;
mod sockets;

use std::fmt::Debug;

use godel_serde::{Error, ErrorKind, from_bytes};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

use crate::protocol::Request;
use crate::rng::Rng;

/// Mostly short, and now and then too long for a length of one byte.
fn requests(count: usize) -> Vec<Request> {
    let mut rng = Rng(11);
    let request = |index: usize| {
        let key = format!("clé/{}", rng.below(1000));
        let len = if index % 64 == 2 { 130 + rng.below(200) } else { rng.below(9) };
        match index % 4 {
            0 => Request::Ping(index as u32),
            1 => Request::Get { key },
            2 => Request::Set { key, value: rng.bytes(len), if_version: Some(rng.next()) },
            _ => Request::List { prefix: key, limit: len as u16 },
        }
    };
    (0..count).map(request).collect()
}

/// The value whose message is `len` times `byte`.
fn with_message(byte: u8, len: usize) -> ByteBuf {
    from_bytes(&vec![byte; len]).unwrap()
}

/// Has the shape of a `u32`, and refuses half of it.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "u32")]
struct Even(u32);

impl TryFrom<u32> for Even {
    type Error = &'static str;

    fn try_from(number: u32) -> Result<Self, Self::Error> {
        if number.is_multiple_of(2) { Ok(Self(number)) } else { Err("odd") }
    }
}

#[track_caller]
fn kind(result: Result<impl Debug, Error>) -> ErrorKind {
    result.unwrap_err().kind()
}

/// The values up to the end or the first error.
fn drain<T>(mut next: impl FnMut() -> Result<Option<T>, Error>) -> (Vec<T>, Option<ErrorKind>) {
    let mut values = Vec::new();
    loop {
        match next() {
            Ok(Some(value)) => values.push(value),
            end => return (values, end.err().map(|error| error.kind())),
        }
    }
}

/// What a stream gives if it is cut at `cut`, when its values end at `ends`.
fn before_cut<T: Clone>(values: &[T], ends: &[usize], cut: usize) -> (Vec<T>, Option<ErrorKind>) {
    let whole = ends.partition_point(|&end| end <= cut);
    let is_clean = cut == 0 || ends.contains(&cut);
    (values[..whole].to_vec(), (!is_clean).then_some(ErrorKind::Incomplete))
}
