//! The second version, which knows nothing of the first one's types.
//!
//! Its variants are in another order, two of them have a new field, and a token is wider.

use std::collections::BTreeMap;

use futures_util::{SinkExt, TryStreamExt};
use godel_serde::Error;
use serde::{Deserialize, Serialize};

use crate::protocol::Connection;

#[derive(Debug, Serialize, Deserialize)]
pub enum Request {
    Get { key: String },
    Set { key: String, author: Option<String>, value: Vec<u8>, if_version: Option<u64> },
    List { prefix: String, limit: u16 },
    Ping(u64),
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Response {
    Missing,
    Found { value: Vec<u8>, version: u64, author: Option<String> },
    Stored { version: u64 },
    Conflict { version: u64 },
    Versions(BTreeMap<String, u64>),
    Pong(u64),
}

#[derive(Clone)]
struct Entry {
    version: u64,
    value: Vec<u8>,
    author: Option<String>,
}

fn answer(store: &mut BTreeMap<String, Entry>, request: Request) -> Response {
    match request {
        Request::Ping(token) => Response::Pong(token),
        Request::Get { key } => match store.get(&key).cloned() {
            Some(Entry { version, value, author }) => Response::Found { value, version, author },
            None => Response::Missing,
        },
        Request::Set { key, author, value, if_version } => {
            let version = store.get(&key).map_or(0, |entry| entry.version);
            if if_version.is_some_and(|expected| expected != version) {
                return Response::Conflict { version };
            }
            store.insert(key, Entry { version: version + 1, value, author });
            Response::Stored { version: version + 1 }
        }
        Request::List { prefix, limit } => {
            let entries = store.iter().filter(|(key, _)| key.starts_with(&prefix));
            let versions = entries.map(|(key, entry)| (key.clone(), entry.version));
            Response::Versions(versions.take(limit.into()).collect())
        }
    }
}

pub async fn serve(mut client: Connection<Request, Response>) -> Result<(), Error> {
    let mut store = BTreeMap::new();
    while let Some(request) = client.try_next().await? {
        client.send(answer(&mut store, request)).await?;
    }
    Ok(())
}

pub async fn ask(mut server: Connection<Response, Request>) -> Result<(), Error> {
    let (key, author) = (String::from("door/side"), Some("porter".into()));
    for request in [
        Request::Ping(8),
        Request::Set { key: key.clone(), author, value: "ajar".into(), if_version: None },
        Request::Get { key },
    ] {
        println!("> {request:?}");
        server.send(request).await?;
        let Some(response) = server.try_next().await? else { break };
        println!("< {response:?}");
    }
    Ok(())
}
