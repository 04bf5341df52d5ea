//! Readers and writers that are slow, or fail.

use std::error::Error as _;
use std::io::{self, Read, Write};

use godel_serde::{Error, ErrorKind, frame};
use serde_bytes::ByteBuf;

use crate::protocol::Request;
use crate::{drain, requests};

/// Moves one byte a call, and every other call is interrupted.
struct Trickle<Inner> {
    inner: Inner,
    calls: usize,
}

impl<Inner> Trickle<Inner> {
    fn step(&mut self) -> io::Result<&mut Inner> {
        self.calls += 1;
        if self.calls % 2 == 1 {
            Err(io::ErrorKind::Interrupted.into())
        } else {
            Ok(&mut self.inner)
        }
    }
}

impl Read for Trickle<&[u8]> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.step()?.read(&mut buffer[..1])
    }
}

impl Write for Trickle<Vec<u8>> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.step()?.write(&bytes[..1])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn one_byte_at_a_time_with_interruptions() {
    let (values, large) = (requests(100), ByteBuf::from(vec![0x5A; 1 << 20]));
    let mut writer = Trickle { inner: Vec::new(), calls: 0 };
    frame::write_fingerprint::<Request>(&mut writer).unwrap();
    frame::write(&mut writer, &large).unwrap();
    values.iter().for_each(|value| frame::write(&mut writer, value).unwrap());

    let mut reader = Trickle { inner: &writer.inner[..], calls: 0 };
    frame::check_fingerprint::<Request>(&mut reader).unwrap();
    assert!(frame::read::<ByteBuf>(&mut reader).unwrap() == Some(large));
    assert_eq!(drain(|| frame::read(&mut reader)), (values, None));
    assert_eq!(reader.calls, 2 * (writer.inner.len() + 1));
}

fn cause(error: Error) -> io::ErrorKind {
    assert_eq!(error.kind(), ErrorKind::Io);
    error.source().unwrap().downcast_ref::<io::Error>().unwrap().kind()
}

#[test]
fn a_failure_of_the_transport_is_the_source() {
    struct Reset;
    impl Read for Reset {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::ConnectionReset.into())
        }
    }
    for before in [&[][..], &[0x80], &[3, 0]] {
        let error = frame::read::<String>(&mut before.chain(Reset)).unwrap_err();
        assert_eq!(cause(error), io::ErrorKind::ConnectionReset);
    }
    let error = frame::write(&mut &mut [0; 2][..], &vec![1u8; 9]).unwrap_err();
    assert_eq!(cause(error), io::ErrorKind::WriteZero);
}

#[test]
fn an_error_is_one_pointer_and_crosses_threads() {
    fn size<E: Send + Sync + 'static>() -> usize {
        size_of::<E>()
    }
    assert_eq!(size::<Error>(), size_of::<usize>());
}
