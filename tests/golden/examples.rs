//! The examples of docs/format.md, in its order.

use godel_serde::bitvec::prelude::*;
use godel_serde::{Codec, from_bits, from_bytes, to_bits, to_bytes};
use serde::Deserialize;

use crate::any::entry;
use crate::vector::{map, text};

vectors! {
    the_table {
        true => "1 00 02";
        300u16 => "300 b001 b00100";
        Some(-2i8) => "4 06 0601";
        text("Hi") => "54048 1fd2 07980d";
        (text(""), true) => "1 00 5f";
        vec![true, false] => "5 04 2b";
        (vec![true; 5], text("")) => "1989 c406 c40600";
        (vec![true; 341], text("")) => "~107:050332d5 ~90:001974b0 ~90:10060628";
        text("né!") => "4436072165 e415680700 965aa3a04f";
        map([(3u8, true), (5, false)]) => "297 330f01 330f09";
        vec![map([(text("a"), true)]); 2] => "1978514 912f1d 4bc1f7";
        Ok::<_, Vec<()>>(true) => "2 01 05";
        Err::<bool, _>(vec![(); 2]) => "5 04 16";
        Err::<bool, _>(vec![(); 4]) => "4 03 5e";
        entry("a", 1) => "581924 23e007 8d831080";
    }
}

#[test]
fn numbers_as_bytes_and_as_bits() {
    // The message of n units is n.
    for (n, bytes) in [(0, &[][..]), (1, &[0x00]), (256, &[0xFF]), (257, &[0x00, 0x00])] {
        assert_eq!(to_bytes(&vec![(); n]).unwrap(), bytes);
        assert_eq!(from_bytes::<Vec<()>>(bytes).unwrap().len(), n);
    }
    for (n, bits) in [(0, bits![]), (1, bits![0]), (2, bits![1]), (5, bits![0, 1])] {
        assert_eq!(to_bits(&vec![(); n]).unwrap(), bits);
        assert_eq!(from_bits::<Vec<()>>(bits).unwrap().len(), n);
    }
}

#[test]
fn the_fingerprint() {
    #[derive(Deserialize)]
    #[expect(dead_code)]
    struct Link {
        id: u32,
        next: Option<Box<Link>>,
    }
    let fingerprint = Codec::<Link>::new().unwrap().fingerprint();
    assert_eq!(fingerprint.to_string(), "bad9cc797d4fd754ab055feab67d5327");
}
