//! The messages of a key-value store, and how either end opens a connection.

use std::collections::BTreeMap;

use godel_serde::frame::FrameCodec;
use godel_serde::{Codec, Error};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tokio::net::TcpStream;
use tokio_util::codec::Framed;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Request {
    Ping(u32),
    Get { key: String },
    Set { key: String, value: Vec<u8>, if_version: Option<u64> },
    List { prefix: String, limit: u16 },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Response {
    Pong(u32),
    Found { version: u64, value: Vec<u8> },
    Missing,
    Stored { version: u64 },
    Conflict { version: u64 },
    Versions(BTreeMap<String, u64>),
}

pub type Connection<In, Out> = Framed<TcpStream, FrameCodec<In, Out>>;

/// A short message can stand for a large value, so a stranger's is bounded both ways.
fn codec<In: DeserializeOwned, Out: DeserializeOwned>() -> Result<FrameCodec<In, Out>, Error> {
    let incoming = Codec::cached()?.with_size_limit(1 << 20).with_memory_limit(16 << 20);
    Ok(FrameCodec::from_codecs(incoming, Codec::cached()?))
}

/// For ends that must have the same types.
pub async fn open<In: DeserializeOwned, Out: DeserializeOwned>(
    mut socket: TcpStream,
) -> Result<Connection<In, Out>, Error> {
    let codec = codec()?;
    codec.write_fingerprint(&mut socket).await?;
    codec.check_fingerprint(&mut socket).await?;
    Ok(Framed::new(socket, codec))
}

/// For ends whose types may differ: each reads by the other's schema.
pub async fn open_with_schemas<In: DeserializeOwned, Out: Serialize + DeserializeOwned>(
    mut socket: TcpStream,
) -> Result<Connection<In, Out>, Error> {
    let mut codec = codec()?;
    codec.exchange_schemas(&mut socket).await?;
    Ok(Framed::new(socket, codec))
}
