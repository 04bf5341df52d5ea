//! Two versions of a tokio server and its client, on loopback: `cargo run --example key_value`.

mod first;
mod protocol;
mod second;

use std::net::Ipv4Addr;

use godel_serde::Error;
use tokio::net::{TcpListener, TcpStream};
use tokio::try_join;

use crate::protocol::{open, open_with_schemas};

/// A client's socket and the server's.
async fn connect(title: &str) -> Result<(TcpStream, TcpStream), Error> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    println!("\n{title}, on {}", listener.local_addr()?);
    let client = TcpStream::connect(listener.local_addr()?).await?;
    Ok((client, listener.accept().await?.0))
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Error> {
    let (client, server) = connect("One version, by fingerprints").await?;
    let (client, server) = try_join!(open(client), open(server))?;
    try_join!(first::ask(client), first::serve(server))?;

    let (client, server) = connect("An old client and a new server, by schemas").await?;
    let (client, server) = try_join!(open_with_schemas(client), open_with_schemas(server))?;
    try_join!(first::ask(client), second::serve(server))?;

    let (client, server) = connect("A new client and an old server, by schemas").await?;
    let (client, server) = try_join!(open_with_schemas(client), open_with_schemas(server))?;
    try_join!(second::ask(client), first::serve(server)).map(drop)
}
