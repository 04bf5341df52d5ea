//! Compiles only if nothing links `std`, whose panic handler would clash with the one here.
//!
//! It is a crate of its own, which `.ci/no-std` builds, and no module of these tests.

#![no_std]

extern crate alloc;

use alloc::string::String;
use alloc::vec::Vec;

use godel_serde::bitvec::vec::BitVec;
use godel_serde::pack::{Model, Stream};
use godel_serde::{Codec, Error, Fingerprint};

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}

pub fn relay(peer: Fingerprint, mut input: &[u8], bits: &mut BitVec) -> Result<Vec<u8>, Error> {
    let (codec, mut out) = (Codec::<(u8, String)>::new()?, Vec::new());
    codec.fingerprint().check(peer)?;
    while let Some(value) = codec.get_frame(&mut input)? {
        codec.encode_frame(&mut out, &value)?;
        codec.write_elias(bits, &value)?;
    }
    Ok(out)
}

pub fn pack(model: &[u8], value: &(u8, String), out: &mut Vec<u8>) -> Result<(), Error> {
    Stream::from_model(&Model::from_bytes(model)?).encode_frame(out, value)
}
