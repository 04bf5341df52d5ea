//! Values back to back in Elias omega.

use godel_format::numbering::Numbering;
use godel_format::numbering::numerals::elias_omega;
use godel_serde::bit_stream::{read, write};
use godel_serde::bitvec::prelude::*;
use godel_serde::{BigUint, Codec, ErrorKind, to_bytes, to_number};

use crate::protocol::Request;
use crate::rng::Rng;
use crate::{Even, before_cut, drain, kind, requests, with_message};

fn words(numbers: impl Iterator<Item = BigUint>) -> BitVec {
    numbers.flat_map(|number| elias_omega().unrank(&number).unwrap()).collect()
}

#[test]
fn a_stream_is_the_code_words_of_the_numbers_in_any_storage() {
    let values = requests(70);
    let expected = words(values.iter().map(|value| to_number(value).unwrap()));
    let (mut low, mut high) = (BitVec::<u32, Lsb0>::new(), BitVec::<u8, Msb0>::new());
    for value in &values {
        write(&mut low, value).and_then(|()| write(&mut high, value)).unwrap();
    }
    assert!(low == expected && high == expected);
    let mut rest = &high[..];
    assert_eq!(drain(|| read(&mut rest)), (values, None));
}

#[test]
fn a_finite_type_goes_by_its_message() {
    let value = (70_000u32, Some(-3i16));
    let digits = to_bytes(&value).unwrap();
    let number = digits.iter().rfold(BigUint::ZERO, |n, &digit| n * 256u32 + digit + 1u8);
    let mut bits: BitVec = BitVec::new();
    write(&mut bits, &value).unwrap();
    assert_eq!(bits, words([number].into_iter()));
    assert_eq!(read(&mut &bits[..]).unwrap(), Some(value));
}

#[test]
fn a_cut_at_any_bit_is_incomplete_and_stays_unread() {
    let values: Vec<_> = requests(8).into_iter().skip(3).collect();
    let mut bits: BitVec = BitVec::new();
    let append = |value| write(&mut bits, value).map(|()| bits.len()).unwrap();
    let ends: Vec<_> = values.iter().map(append).collect();
    for cut in 0..=bits.len() {
        let mut rest = &bits[..cut];
        assert_eq!(drain(|| read::<Request>(&mut rest)), before_cut(&values, &ends, cut));
        assert_eq!(cut - rest.len(), ends.iter().copied().rfind(|&end| end <= cut).unwrap_or(0));
    }
}

#[test]
fn any_bits_are_values_and_then_part_of_one() {
    let (mut rng, mut count) = (Rng(4), 0);
    for _ in 0..300 {
        let noise: BitVec = (0..200).map(|_| rng.below(3) == 0).collect();
        let (mut rest, mut again) = (&noise[..], BitVec::<usize, Lsb0>::new());
        let (values, end) = drain(|| read::<String>(&mut rest));
        assert_eq!(end, (!rest.is_empty()).then_some(ErrorKind::Incomplete));
        values.iter().for_each(|value| write(&mut again, value).unwrap());
        assert_eq!(again, noise[..noise.len() - rest.len()]);
        count += values.len();
    }
    assert!(count > 3000, "{count}");
}

#[test]
fn ones_never_end_a_number() {
    for len in (1..40).chain([100_000]) {
        assert_eq!(kind(read::<u8>(&mut &bitvec![1; len][..])), ErrorKind::Incomplete);
    }
}

#[test]
fn both_sides_keep_the_size_limit_to_the_byte() {
    for limit in [0, 1, 2, 40] {
        let codec = Codec::<serde_bytes::ByteBuf>::new().unwrap().with_size_limit(limit);
        let greatest = with_message(0xFF, limit);
        for over in [with_message(0, limit + 1), with_message(0, limit + 9)] {
            let mut bits: BitVec = BitVec::new();
            codec.write_elias(&mut bits, &greatest).unwrap();
            let start = bits.len();
            assert_eq!(kind(codec.write_elias(&mut bits, &over)), ErrorKind::TooLong);
            write(&mut bits, &over).unwrap();
            let mut rest = &bits[..];
            let expected = (vec![greatest.clone()], Some(ErrorKind::TooLong));
            assert_eq!(drain(|| codec.read_elias(&mut rest)), expected);
            assert_eq!(rest, bits[start..]);
        }
    }
}

#[test]
fn a_refused_value_does_not_lose_the_place() {
    let mut bits: BitVec = BitVec::new();
    [301u32, 302].iter().for_each(|number| write(&mut bits, number).unwrap());
    let mut rest = &bits[..];
    assert_eq!(kind(read::<Even>(&mut rest)), ErrorKind::Refused);
    assert_eq!(drain(|| read(&mut rest)), (vec![Even(302)], None));
}
