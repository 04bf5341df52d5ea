use godel_format::BigUint;
use godel_format::numbering::numerals::*;
use godel_format::numbering::{Budget, ErrorKind, Limits, Numbering};

use crate::{assert_pairs, big, random_words, refusal};

#[test]
fn bijective_digits_agree_with_their_definition_at_every_size() {
    let mut random = random_words(1);
    for base in [2, 3, 8, 10, 255, 256, (1 << 32) + 1, 1 << 63, u64::MAX] {
        let numbering = bijective_digits(base).unwrap();
        for length in (0..70).chain([191, 192, 193, 385, 1000, 2500]) {
            let mixed = (0..length).map(|_| random() % base).collect();
            for digits in [mixed, vec![0; length], vec![base - 1; length]] {
                let number = digits.iter().rfold(BigUint::ZERO, |n, d| n * base + d + 1u8);
                assert_pairs(&numbering, &number, &digits);
            }
        }
    }
}

#[test]
fn the_limit_on_bits_is_exact() {
    let numbering = bijective_digits(10).unwrap();
    for length in 1..80 {
        let digits = vec![0; length];
        let bits = numbering.rank(&digits).unwrap().bits();
        let rank = |max| {
            numbering.rank_within(&digits, &Budget::new(Limits::default().with_max_bits(max)))
        };
        assert_eq!(refusal(rank(bits)), None);
        assert_eq!(refusal(rank(bits - 1)), Some(ErrorKind::TooManyBits));
    }
}

#[test]
fn unary_digits_of_a_large_number_are_refused() {
    let unary = bijective_digits(1).unwrap();
    assert_eq!(refusal(unary.unrank(&big(u64::MAX))), Some(ErrorKind::TooManyItems));
}

#[test]
fn elias_words_follow_each_other_in_a_stream() {
    let numbers = [big(0), big(29), big(1) << 300u32, big(1)];
    let mut bits = Vec::new();
    for number in &numbers {
        write_elias_omega(number, |bit| bits.push(bit));
    }
    let mut source = bits.into_iter();
    for number in numbers {
        assert_eq!(read_elias_omega(&mut source, &Budget::default()), Ok(number));
    }
    assert_eq!(source.len(), 0);
}

#[test]
fn elias_tells_an_early_end_from_a_number_over_the_limit() {
    let budget = Budget::new(Limits::default().with_max_bits(100));
    let read = |bits: &[bool]| refusal(read_elias_omega(bits.iter().copied(), &budget));
    let word = elias_omega().unrank(&((big(1) << 100u32) - 1u8)).unwrap();
    assert_eq!(read(&word), None);
    for length in 0..word.len() {
        assert_eq!(read(&word[..length]), Some(ErrorKind::Truncated));
    }
    assert_eq!(read(&[true; 60]), Some(ErrorKind::Truncated));
    let endless = read_elias_omega(std::iter::repeat(true), &budget);
    assert_eq!(refusal(endless), Some(ErrorKind::TooManyBits));
}

#[test]
fn values_can_start_anywhere() {
    let integers = signed_integer();
    let values = integers.values(big(3), Limits::default()).take(3).map(Result::unwrap);
    assert!(values.eq([(big(3), (-2).into()), (big(4), 2.into()), (big(5), (-3).into())]));
}

#[test]
fn random_draws_are_even_and_include_the_bound() {
    let mut random = random_words(2);
    let mut counts = [0; 5];
    for _ in 0..5000 {
        let drawn = natural().random(&big(4), &mut random, Limits::default()).unwrap();
        counts[usize::try_from(drawn).unwrap()] += 1;
    }
    assert!(counts.iter().all(|count| (900..1100).contains(count)), "{counts:?}");
    assert_eq!(natural().random(&big(0), random, Limits::default()), Ok(big(0)));
}

#[test]
fn hopeless_draws_and_searches_end() {
    let limits = Limits::default().with_max_work(100_000);
    let stuck = natural().random(&big(4), || u64::MAX, limits);
    assert_eq!(refusal(stuck), Some(ErrorKind::TooMuchWork));
    assert_eq!(refusal(natural().search(|_| false, limits)), Some(ErrorKind::TooMuchWork));
}
