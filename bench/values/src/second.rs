//! Types that were first tried once the first batch met its targets.

use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use crate::first::wrapped;
use crate::measure::{Case, case};

wrapped! {
    HumanDuration(#[serde(with = "humantime_serde")] Duration);
    HumanTime(#[serde(with = "humantime_serde")] SystemTime);
    Checksum(#[serde(with = "hex")] [u8; 20]);
}

#[enumflags2::bitflags]
#[repr(u16)]
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
enum Right {
    Read = 1,
    Write = 4,
    Run = 32,
    Own = 256,
    Share = 4096,
}

pub fn cases() -> Vec<Case> {
    vec![
        case::<cargo_metadata::Metadata>("cargo_metadata `Metadata`"),
        case::<cargo_metadata::Message>("cargo_metadata `Message`"),
        case::<docker_compose_types::Compose>("docker-compose-types `Compose`")
            .or_with::<docker_compose_types::Compose>(
            [
                "services: {web: {image: nginx, ports: ['80:80']}}",
                "services: {db: {image: postgres, environment: {USER: ann}, restart: always}}",
                "{version: '3', services: {job: {command: [run, -v], depends_on: [db]}}}",
            ]
            .map(|yaml| serde_yaml_ng::from_str(yaml).expect("the example is valid")),
        ),
        case::<schemars::schema::RootSchema>("schemars `RootSchema`"),
        case::<jsonrpc_core::Request>("jsonrpc-core `Request`"),
        case::<jsonrpc_core::Response>("jsonrpc-core `Response`"),
        case::<json_patch::Patch>("json-patch `Patch`"),
        case::<jsonptr::PointerBuf>("jsonptr `PointerBuf`"),
        case::<serde_yaml_ng::Value>("serde_yaml_ng `Value`"),
        case::<HumanDuration>("humantime-serde `Duration`"),
        case::<HumanTime>("humantime-serde `SystemTime`"),
        case::<cron::Schedule>("cron `Schedule`"),
        case::<bytesize::ByteSize>("bytesize `ByteSize`"),
        case::<email_address::EmailAddress>("email_address `EmailAddress`"),
        case::<language_tags::LanguageTag>("language-tags `LanguageTag`"),
        case::<mediatype::MediaTypeBuf>("mediatype `MediaTypeBuf`"),
        case::<iri_string::types::UriString>("iri-string `UriString`"),
        case::<csscolorparser::Color>("csscolorparser `Color`"),
        case::<iso_currency::Currency>("iso_currency `Currency`").of_few(181),
        case::<log::LevelFilter>("log `LevelFilter`").of_few(6),
        case::<macaddr::MacAddr6>("macaddr `MacAddr6`"),
        case::<ipnetwork::IpNetwork>("ipnetwork `IpNetwork`"),
        case::<Checksum>("hex"),
        case::<bigdecimal::BigDecimal>("bigdecimal `BigDecimal`"),
        case::<ordered_float::NotNan<f32>>("ordered-float `NotNan`"),
        case::<bounded_integer::BoundedU32<70_000, 90_000>>("bounded-integer `BoundedU32`"),
        case::<enumflags2::BitFlags<Right>>("enumflags2 `BitFlags`").of_few(32),
        case::<arrayvec::ArrayString<8>>("arrayvec `ArrayString`"),
        case::<heapless::Vec<u16, 5>>("heapless `Vec`"),
        case::<nonempty::NonEmpty<u32>>("nonempty `NonEmpty`"),
        case::<bit_vec::BitVec>("bit-vec `BitVec`"),
        case::<roaring::RoaringBitmap>("roaring `RoaringBitmap`")
            .or_with::<roaring::RoaringBitmap>([
                [7].into(),
                [1, 20, 300, 4000].into(),
                [5, 70_000, 1 << 30].into(),
            ]),
        case::<rangemap::RangeMap<u32, bool>>("rangemap `RangeMap`"),
        case::<slotmap::SlotMap<slotmap::DefaultKey, u16>>("slotmap `SlotMap`"),
        case::<array2d::Array2D<u8>>("array2d `Array2D`"),
        case::<grid::Grid<i16>>("grid `Grid`"),
        case::<geo_types::Geometry<f64>>("geo-types `Geometry`"),
    ]
}
