//! Types that were first tried once the second batch met its targets.

use serde::{Deserialize, Serialize};

use crate::measure::{Case, case, case_through_any};

#[derive(Debug, Serialize, Deserialize, enumset::EnumSetType, enum_map::Enum)]
#[enumset(serialize_repr = "u16", serialize_deny_unknown)]
enum Side {
    North,
    East,
    South,
    West,
    Up,
    Down,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged)]
enum Reply {
    Done { success: monostate::MustBe!(true), kind: monostate::MustBe!("done"), count: u32 },
    Failed { success: monostate::MustBe!(false), kind: monostate::MustBe!("failed"), cause: String },
}

#[derive(Debug, Serialize, Deserialize)]
struct Query {
    #[serde(deserialize_with = "serde_aux::prelude::deserialize_number_from_string")]
    page: u16,
    #[serde(deserialize_with = "serde_aux::prelude::deserialize_bool_from_anything")]
    exact: bool,
    #[serde(deserialize_with = "serde_aux::prelude::deserialize_vec_from_string_or_vec")]
    ids: Vec<u32>,
}

pub fn cases() -> Vec<Case> {
    vec![
        case_through_any::<cargo_toml::Manifest>("cargo_toml `Manifest`, through `any`"),
        case::<cargo_platform::Platform>("cargo-platform `Platform`"),
        case_through_any::<sentry_types::protocol::v7::Event<'static>>(
            "sentry-types `Event`, through `any`",
        ),
        case::<sentry_types::Dsn>("sentry-types `Dsn`"),
        case::<debugid::DebugId>("debugid `DebugId`"),
        case::<target_lexicon::Triple>("target-lexicon `Triple`"),
        case::<pep440_rs::VersionSpecifiers>("pep440_rs `VersionSpecifiers`"),
        case::<unic_langid::LanguageIdentifier>("unic-langid `LanguageIdentifier`"),
        case::<iso8601::Duration>("iso8601 `Duration`"),
        case::<toml_datetime::Datetime>("toml_datetime `Datetime`"),
        case::<keyboard_types::KeyboardEvent>("keyboard-types `KeyboardEvent`"),
        case::<mime_serde_shim::Wrapper>("mime_serde_shim `Wrapper`"),
        case::<tinystr::TinyAsciiStr<8>>("tinystr `TinyAsciiStr`"),
        case::<enumset::EnumSet<Side>>("enumset `EnumSet`").of_few(64),
        case::<enum_map::EnumMap<Side, u8>>("enum-map `EnumMap`"),
        case::<Reply>("monostate `MustBe`"),
        case::<Query>("serde-aux, three adapters"),
        case::<isocountry::CountryCode>("isocountry `CountryCode`").of_few(249),
        case::<cidr::Ipv4Cidr>("cidr `Ipv4Cidr`"),
    ]
}
