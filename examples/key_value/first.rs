//! The first version's server and client.

use std::collections::BTreeMap;

use futures_util::{SinkExt, TryStreamExt};
use godel_serde::Error;

use crate::protocol::{Connection, Request, Response};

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

pub async fn serve(mut client: Connection<Request, Response>) -> Result<(), Error> {
    let mut store = Store::new();
    while let Some(request) = client.try_next().await? {
        client.send(answer(&mut store, request)).await?;
    }
    Ok(())
}

pub async fn ask(mut server: Connection<Response, Request>) -> Result<(), Error> {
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
