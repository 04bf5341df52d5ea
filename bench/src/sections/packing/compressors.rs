//! The general compressors, at their usual levels.

use std::io::{Read, Result};

pub struct Compressor {
    pub name: &'static str,
    pub compress: fn(&[u8]) -> Result<Vec<u8>>,
    pub decompress: fn(&[u8]) -> Result<Vec<u8>>,
}

fn all_of(mut reader: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).map(|_| bytes)
}

/// The targets are set against this one.
pub const ZSTD_19: Compressor = Compressor {
    name: "peer + zstd -19",
    compress: |bytes| zstd::bulk::compress(bytes, 19),
    decompress: |bytes| zstd::decode_all(bytes),
};

pub const OTHERS: [Compressor; 3] = [
    Compressor {
        name: "peer + zstd -3",
        compress: |bytes| zstd::bulk::compress(bytes, 3),
        ..ZSTD_19
    },
    Compressor {
        name: "peer + xz -6",
        compress: |bytes| liblzma::encode_all(bytes, 6),
        decompress: |bytes| liblzma::decode_all(bytes),
    },
    Compressor {
        name: "peer + brotli -11",
        compress: |bytes| all_of(brotli::CompressorReader::new(bytes, 1 << 16, 11, 22)),
        decompress: |bytes| all_of(brotli::Decompressor::new(bytes, 1 << 16)),
    },
];
