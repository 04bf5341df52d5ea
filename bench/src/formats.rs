//! Each format's allocating encoder and owned decoder. godel comes first and its baseline second.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Result;

pub trait Data: Serialize + DeserializeOwned + PartialEq + 'static {}
impl<T: Serialize + DeserializeOwned + PartialEq + 'static> Data for T {}

/// Data that bitcode's own derive covers too, which recursive types are not.
#[cfg(feature = "peers")]
pub trait Derived: Data + bitcode::Encode + bitcode::DecodeOwned {}
#[cfg(feature = "peers")]
impl<T: Data + bitcode::Encode + bitcode::DecodeOwned> Derived for T {}
#[cfg(not(feature = "peers"))]
pub use Data as Derived;

pub struct Format<T> {
    pub name: &'static str,
    pub encode: fn(&T) -> Result<Vec<u8>>,
    pub decode: fn(&[u8]) -> Result<T>,
}

fn godel<T: Data>() -> Format<T> {
    Format {
        name: "godel",
        encode: |value| Ok(godel_serde::to_bytes(value)?),
        decode: |bytes| Ok(godel_serde::from_bytes(bytes)?),
    }
}

pub fn godel_and_postcard<T: Data>() -> Vec<Format<T>> {
    vec![
        godel(),
        Format {
            name: "postcard",
            encode: |value| Ok(postcard::to_allocvec(value)?),
            decode: |bytes| Ok(postcard::from_bytes(bytes)?),
        },
    ]
}

pub fn through_serde<T: Data>() -> Vec<Format<T>> {
    let peers = [
        #[cfg(feature = "peers")]
        Format {
            name: "bincode",
            encode: |value| Ok(bincode::serde::encode_to_vec(value, bincode::config::standard())?),
            decode: |bytes| {
                Ok(bincode::serde::decode_from_slice(bytes, bincode::config::standard())?.0)
            },
        },
        #[cfg(feature = "peers")]
        Format {
            name: "bcs",
            encode: |value| Ok(bcs::to_bytes(value)?),
            decode: |bytes| Ok(bcs::from_bytes(bytes)?),
        },
        #[cfg(feature = "peers")]
        Format {
            name: "bitcode-serde",
            encode: |value| Ok(bitcode::serialize(value)?),
            decode: |bytes| Ok(bitcode::deserialize(bytes)?),
        },
    ];
    godel_and_postcard().into_iter().chain(peers).collect()
}

pub fn typed<T: Derived>() -> Vec<Format<T>> {
    let derived = [
        #[cfg(feature = "peers")]
        Format {
            name: "bitcode-derive",
            encode: |value| Ok(bitcode::encode(value)),
            decode: |bytes| Ok(bitcode::decode(bytes)?),
        },
    ];
    through_serde().into_iter().chain(derived).collect()
}

/// These all keep the names of fields.
pub fn self_describing<T: Data>() -> Vec<Format<T>> {
    beside_self_describing(Format {
        name: "godel",
        encode: |value| Ok(godel_serde::any::to_bytes(value)?),
        decode: |bytes| Ok(godel_serde::any::from_bytes(bytes)?),
    })
}

/// For types that postcard cannot read.
pub fn typed_beside_self_describing<T: Data>() -> Vec<Format<T>> {
    beside_self_describing(godel())
}

fn beside_self_describing<T: Data>(ours: Format<T>) -> Vec<Format<T>> {
    vec![
        ours,
        #[cfg(feature = "peers")]
        Format {
            name: "rmp-serde",
            encode: |value| Ok(rmp_serde::to_vec_named(value)?),
            decode: |bytes| Ok(rmp_serde::from_slice(bytes)?),
        },
        #[cfg(feature = "peers")]
        Format {
            name: "ciborium",
            encode: |value| {
                let mut bytes = Vec::new();
                ciborium::into_writer(value, &mut bytes)?;
                Ok(bytes)
            },
            decode: |bytes| Ok(ciborium::from_reader(bytes)?),
        },
    ]
}

/// Whether an error is bcs saying that it has no floats.
pub fn is_unsupported(_error: &(dyn std::error::Error + 'static)) -> bool {
    #[cfg(feature = "peers")]
    if let Some(bcs::Error::NotSupported(_)) = _error.downcast_ref() {
        return true;
    }
    false
}
