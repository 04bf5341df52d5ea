//! The types that generation was developed with.

use std::collections::BTreeMap;
use std::net::{Ipv4Addr, SocketAddr};
use std::time::{Duration, SystemTime};

use petgraph::stable_graph::StableUnGraph;
use serde::{Deserialize, Serialize};
use serde_repr::{Deserialize_repr, Serialize_repr};
use serde_with::base64::Base64;
use serde_with::hex::Hex;
use serde_with::{Bytes, DisplayFromStr, DurationSeconds, OneOrMany, serde_as};

use crate::measure::{Case, case};

#[derive(Debug, Serialize_repr, Deserialize_repr)]
#[repr(u16)]
enum Status {
    Ok = 200,
    Created = 201,
    Moved = 301,
    NotFound = 404,
    Teapot = 418,
    Timeout = 50_400,
}

/// A newtype whose field has these attributes.
macro_rules! wrapped {
    ($($name:ident($(#[$attribute:meta])* $field:ty);)*) => {$(
        #[serde_with::serde_as]
        #[derive(Debug, serde::Serialize, serde::Deserialize)]
        struct $name($(#[$attribute])* $field);
    )*};
}
pub(crate) use wrapped;

wrapped! {
    Code(#[serde(with = "http_serde::status_code")] http::StatusCode);
    Headers(#[serde(with = "http_serde::header_map")] http::HeaderMap);
    Uri(#[serde(with = "http_serde::uri")] http::Uri);
    Rfc3339(#[serde(with = "time::serde::rfc3339")] time::OffsetDateTime);
}

#[serde_as]
#[derive(Debug, Serialize, Deserialize)]
struct Digest(#[serde_as(as = "Hex")] [u8; 32]);

#[serde_as]
#[derive(Debug, Serialize, Deserialize)]
struct Key(#[serde_as(as = "Base64")] [u8; 16]);

#[serde_as]
#[derive(Debug, Serialize, Deserialize)]
struct Signature(#[serde_as(as = "Bytes")] [u8; 65]);

#[serde_as]
#[derive(Debug, Serialize, Deserialize)]
struct Settings {
    #[serde_as(as = "DisplayFromStr")]
    address: Ipv4Addr,
    #[serde_as(as = "DurationSeconds<u64>")]
    timeout: Duration,
    #[serde_as(as = "OneOrMany<_>")]
    hosts: Vec<String>,
    #[serde_as(as = "BTreeMap<DisplayFromStr, _>")]
    ports: BTreeMap<u16, bool>,
}

pub fn cases() -> Vec<Case> {
    vec![
        case::<lsp_types::InitializeParams>("lsp-types `InitializeParams`"),
        case::<lsp_types::ServerCapabilities>("lsp-types `ServerCapabilities`"),
        case::<lsp_types::CompletionItem>("lsp-types `CompletionItem`"),
        case::<lsp_types::WorkspaceEdit>("lsp-types `WorkspaceEdit`"),
        case::<lsp_types::HoverContents>("lsp-types `HoverContents`"),
        case::<lsp_types::DocumentChangeOperation>("lsp-types `DocumentChangeOperation`"),
        case::<geojson::GeoJson>("geojson `GeoJson`"),
        case::<geojson::Geometry>("geojson `Geometry`"),
        case::<openapiv3::OpenAPI>("openapiv3 `OpenAPI`"),
        case::<jiff::Timestamp>("jiff `Timestamp`"),
        case::<jiff::ZonedDateTime>("jiff `ZonedDateTime`"),
        case::<jiff::Span>("jiff `Span`"),
        case::<jiff::civil::Date>("jiff `Date`"),
        case::<chrono::DateTime<chrono::FixedOffset>>("chrono `DateTime`"),
        case::<chrono::NaiveTime>("chrono `NaiveTime`"),
        case::<time::Date>("time `Date`"),
        case::<time::OffsetDateTime>("time `OffsetDateTime`"),
        case::<Rfc3339>("time `rfc3339`"),
        case::<ndarray::Array2<i32>>("ndarray `Array2`"),
        case::<ndarray::ArrayD<f32>>("ndarray `ArrayD`"),
        case::<petgraph::Graph<u8, u8>>("petgraph `Graph`"),
        // It reads edges to nodes that are not there, and then refuses what it writes.
        case::<StableUnGraph<String, ()>>("petgraph `StableUnGraph`")
            .or_with::<StableUnGraph<String, ()>>(
                [&[(0, 1)][..], &[(0, 1), (1, 2)], &[(0, 0), (3, 1)]]
                    .map(StableUnGraph::from_edges),
            ),
        case::<Status>("serde_repr enum").of_few(6),
        case::<Digest>("serde_with `Hex`"),
        case::<Key>("serde_with `Base64`"),
        case::<Signature>("serde_with `Bytes`"),
        case::<Settings>("serde_with, four adapters"),
        case::<Code>("http `StatusCode`").of_few(900),
        case::<Headers>("http `HeaderMap`"),
        case::<Uri>("http `Uri`"),
        case::<ulid::Ulid>("ulid `Ulid`"),
        case::<uuid::Uuid>("uuid `Uuid`"),
        case::<url::Url>("url `Url`"),
        case::<semver::Version>("semver `Version`"),
        case::<semver::VersionReq>("semver `VersionReq`"),
        case::<ipnet::IpNet>("ipnet `IpNet`"),
        case::<rust_decimal::Decimal>("rust_decimal `Decimal`"),
        case::<num_bigint::BigInt>("num-bigint `BigInt`"),
        case::<num_rational::Ratio<i32>>("num-rational `Ratio`"),
        case::<serde_json::Value>("serde_json `Value`"),
        case::<toml::Value>("toml `Value`"),
        case::<(SocketAddr, SystemTime)>("std `SocketAddr` and `SystemTime`"),
    ]
}
