//! A tokio server and its client, on loopback: `cargo run --example key_value`.

mod protocol;

use std::collections::BTreeMap;
use std::net::{Ipv4Addr, SocketAddr};

use futures_util::{SinkExt, TryStreamExt};
use godel_serde::Error;
use tokio::net::{TcpListener, TcpStream};

use crate::protocol::{Request, Response, open};

/// Each key's version and value.
type Store = BTreeMap<String, (u64, Vec<u8>)>;

fn answer(store: &mut Store, request: Request) -> Response {
    match request {
        Request::Ping(token) => Response::Pong(token),
        Request::Get { key } => match store.get(&key).cloned() {
            Some((version, value)) => Response::Found { version, value },
            None => Response::Missing,
        },
        Request::Set { key, value, if_version } => {
            let version = store.get(&key).map_or(0, |entry| entry.0);
            if if_version.is_some_and(|expected| expected != version) {
                return Response::Conflict { version };
            }
            store.insert(key, (version + 1, value));
            Response::Stored { version: version + 1 }
        }
        Request::List { prefix, limit } => {
            let entries = store.iter().filter(|(key, _)| key.starts_with(&prefix));
            let versions = entries.map(|(key, entry)| (key.clone(), entry.0));
            Response::Versions(versions.take(limit.into()).collect())
        }
    }
}

async fn serve_one_client(listener: TcpListener) -> Result<(), Error> {
    let mut client = open::<Request, Response>(listener.accept().await?.0).await?;
    let mut store = Store::new();
    while let Some(request) = client.try_next().await? {
        client.send(answer(&mut store, request)).await?;
    }
    Ok(())
}

async fn ask(address: SocketAddr) -> Result<(), Error> {
    let mut server = open::<Response, Request>(TcpStream::connect(address).await?).await?;
    let set = |key: &str, value: &str, if_version| Request::Set {
        key: key.into(),
        value: value.into(),
        if_version,
    };
    for request in [
        Request::Ping(7),
        set("door/front", "shut", None),
        set("door/back", "open", None),
        set("door/back", "shut", Some(0)),
        Request::Get { key: "door/back".into() },
        Request::Get { key: "window".into() },
        Request::List { prefix: "door/".into(), limit: 10 },
    ] {
        println!("> {request:?}");
        server.send(request).await?;
        let Some(response) = server.try_next().await? else { break };
        println!("< {response:?}");
    }
    Ok(())
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Error> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    let address = listener.local_addr()?;
    println!("listening on {address}");
    tokio::try_join!(serve_one_client(listener), ask(address)).map(drop)
}
